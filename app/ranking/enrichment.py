"""The terms that are enriched among a disease's known genes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from brw.analysis.arrays import Mask, row
from brw.analysis.enrichment import Enrichment, among_all_terms, enriched_set
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters
from brw.data.assembly import Assembly
from brw.data.dataset import Dataset
from brw.data.inputs import Genes, gene_list
from brw.data.seeds.known import one_disease
from brw.data.seeds.placing import place, require
from brw.data.tables import Columns, frame, from_rows
from brw.loader.errors import InputError, listing
from brw.progress import log
from brw.ranking.record import ENRICHED_COLUMNS

if TYPE_CHECKING:
    import pandas as pd


def check_annotated(parts: Assembly, name: str) -> None:
    """Raise an error if the data has no annotations. ``name`` is what needs them."""
    if not parts.terms.ids:
        raise AnalysisError(
            f"{name} needs annotations. Add them with brw load annotations or --annotations-file, "
            "or use --method rwr."
        )


def testable_evidence(parts: Assembly) -> Evidence:
    """The evidence without the sources that are derived from known gene-disease links.

    A disease's genes have the terms of those sources by definition, so a test would mean nothing.
    """
    sources = zip(parts.terms.sources, parts.evidence.annotations.traits, strict=False)
    if telling := [name for name, traits in sources if traits.knows_diseases]:
        log.info(
            "These sources are not tested, because their terms come from the known diseases of "
            "each gene: %s.",
            listing(telling),
        )
    return parts.evidence.blind()


def _term_table(
    parts: Assembly, names: Sequence[str], evidence: Evidence, seeds: Seeds, found: Enrichment
) -> Columns:
    terms, annotations = parts.terms, evidence.annotations
    is_seed = seeds.vector(evidence.size) > 0
    q_all = np.ones(len(terms.ids))
    if len(found.terms):
        full = among_all_terms(evidence, seeds.genes)
        q_all[full.terms] = full.q
    table = []
    for i in np.argsort(found.p, kind="stable").tolist():
        term = int(found.terms[i])
        members = row(annotations.members, term)
        genes = [names[gene] for gene in members[is_seed[members]].tolist()]
        named = terms.ids[term], terms.name(term), terms.source(term)
        tests = float(found.p[i]), float(found.q[i])
        table.append((*named, *tests, len(genes), len(members), genes, float(q_all[term])))
    return from_rows(ENRICHED_COLUMNS, table)


def enriched_columns(
    parts: Assembly, seeds: Seeds, found: Enrichment, evidence: Evidence
) -> Columns:
    """The table of `enrich`, for terms found in ``evidence``."""
    return _term_table(parts, parts.genes, evidence, seeds, found)


def _background(parts: Assembly, given: Genes | None, seeds: Seeds) -> Mask:
    inside = np.full(len(parts.genes), given is None)
    if given is None:
        return inside
    listed = require(
        parts, place(parts, *gene_list(given, "candidates", parts)), "Background genes"
    )
    inside[listed.seeds.genes] = True
    lost = [parts.genes[gene] for gene in seeds.genes if not inside[gene]]
    if len(lost) == len(seeds.genes) or inside.sum() == inside[seeds.genes].sum():
        raise InputError(
            "The background must contain the seeds and also other genes. Give all the genes from "
            "which the seeds were chosen, such as all genes that were measured."
        )
    if lost:
        log.warning(
            "These seeds are left out, because they are not in the background: %s.",
            listing(lost, 20),
        )
    return inside


def _narrowed(evidence: Evidence, inside: Mask, least: int, most: int | None) -> Evidence:
    """The evidence for the genes ``inside``, with the terms that have an allowed number of them."""
    if inside.all() and least <= 1 and most is None:
        return evidence
    labels = evidence.annotations.labels[np.flatnonzero(inside)]
    sizes = labels.sum(axis=0)
    labels.data *= ((sizes >= least) & (most is None or sizes <= most))[labels.indices]
    labels.eliminate_zeros()
    if not labels.nnz:
        sized = f"{least} or more" if most is None else f"{least} to {most}"
        raise AnalysisError(f"No term has {sized} genes. Lower --min-size, or raise --max-size.")
    return Evidence(evidence.network.induced(inside), replace(evidence.annotations, labels=labels))


def enrich(
    data: Dataset,
    seeds: Genes | None = None,
    *,
    disease: str | None = None,
    alpha: float = 0.05,
    correction: str = "bh",
    family: str = "seeds",
    background: Genes | None = None,
    min_size: int = 1,
    max_size: int | None = None,
) -> pd.DataFrame:
    """List the terms that are enriched among the known genes.

    Sources that are derived from known gene-disease links, such as phenotypes, are not tested.

    Parameters
    ----------
    data : Dataset
        The network and the other evidence.
    seeds : list of str, dict, DataFrame or path, optional
        The known genes: a list of names, a mapping of names to weights, a table or a file. A single
        string is read as a path.
    disease : str, optional
        The name or ID of a disease in ``data``. Its genes are the seeds, together with any
        ``seeds``.
    alpha : float, default=0.05
        The significance threshold of the test.
    correction : {"bh", "none"}, default="bh"
        The correction for multiple testing: Benjamini-Hochberg, or none.
    family : {"seeds", "all"}, default="seeds"
        The terms that count in the correction: only those that annotate a seed, as in the BRW
        paper, or all terms.
    background : list of str or path, optional
        The genes from which the seeds were chosen, such as all measured genes. The default is all
        genes.
    min_size : int, default=1
        Test only the terms that have at least this many genes of the background.
    max_size : int, optional
        Test only the terms that have at most this many genes of the background.

    Returns
    -------
    pandas.DataFrame
        One row for each enriched term, with the most significant first. The columns are ``term``,
        ``name``, ``source``, ``p``, ``q``, ``seeds`` (the number of seeds with the term), ``size``
        (the number of all genes with it), ``genes`` (those seeds) and ``q_all``.

        In a publication, report ``q_all``, which is corrected for all terms. ``q`` is corrected
        only for the terms that ``family`` chooses.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> terms = brw.enrich(data, disease="Fanconi anemia")
    >>> terms["name"][0]
    'interstrand cross-link repair'
    """
    parts, parameters = data.parts, Parameters(alpha=alpha, correction=correction, family=family)
    check_annotated(parts, "Enrichment")
    known = one_disease(parts, seeds, disease).seeds
    inside = _background(parts, background, known)
    evidence = _narrowed(testable_evidence(parts), inside, min_size, max_size)
    known = Seeds(np.flatnonzero(known.vector(len(inside))[inside]))
    found = enriched_set(evidence, known, parameters)
    table = _term_table(parts, list(compress(parts.genes, inside)), evidence, known, found)
    count, sure = len(found.terms), sum(q <= alpha for q in table["q_all"])
    log.info("Enriched terms: %d.", count)
    if count > sure > 0:
        log.info(
            "After correction for all terms (the column q_all), %d of them are significant. To "
            "list only those, add --family all.",
            sure,
        )
    elif count > sure:
        log.warning(
            "After correction for all terms (the column q_all), no term is significant. This "
            "result could be due to chance."
        )
    return frame(table)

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
    """Refuse what is nothing without annotations."""
    if not parts.terms.ids:
        raise AnalysisError(
            f"{name} needs annotations. Add them with brw load annotations or --annotations-file, "
            "or use --method rwr."
        )


def testable_evidence(parts: Assembly) -> Evidence:
    """Without the sources that know diseases, whose terms a disease's genes have by definition."""
    sources = zip(parts.terms.sources, parts.evidence.annotations.traits, strict=False)
    if telling := [name for name, traits in sources if traits.knows_diseases]:
        log.info("Not tested, since genes have them from their diseases: %s.", listing(telling))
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
            "The background must hold the seeds and other genes. Give all the genes that the "
            "seeds were chosen from, such as those that were measured."
        )
    if lost:
        log.warning("Left out, as seeds that are not in the background: %s.", listing(lost, 20))
    return inside


def _narrowed(evidence: Evidence, inside: Mask, least: int, most: int | None) -> Evidence:
    """The genes ``inside``, with the terms that hold a fitting number of them."""
    if inside.all() and least <= 1 and most is None:
        return evidence
    labels = evidence.annotations.labels[np.flatnonzero(inside)]
    sizes = labels.sum(axis=0)
    labels.data *= ((sizes >= least) & (most is None or sizes <= most))[labels.indices]
    labels.eliminate_zeros()
    if not labels.nnz:
        sized = f"{least} or more" if most is None else f"{least} to {most}"
        raise AnalysisError(f"No term has {sized} genes. Widen --min-size and --max-size.")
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
    """The enriched terms, most significant first.

    Columns: ``term``, ``name``, ``source``, ``p``, ``q``, the numbers of ``seeds`` and of all genes
    (``size``) that the term annotates, those seeds (``genes``), and ``q_all``. Quote ``q_all``: it
    is adjusted for every term, while ``q`` follows the paper unless ``family`` is ``"all"``.

    ``background`` gives the genes that the seeds were chosen from. Only terms with ``min_size`` to
    ``max_size`` of them are tested, and none of a source that knows diseases.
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
            "Corrected for all terms (q_all), %d of them pass; --family all lists those.", sure
        )
    elif count > sure:
        log.warning("Corrected for all terms (q_all), none passes: chance would give as much.")
    return frame(table)

"""Enrichment, ranking and neighbourhoods for one disease."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.analysis import significance
from brw.analysis.arrays import Floats, Ints, row, rows
from brw.analysis.enrichment import Enrichment, benjamini_hochberg, enriched_set
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Seeds
from brw.analysis.order import best_first
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import method_named
from brw.assembly import Assembly
from brw.dataset import Dataset
from brw.known import Genes, Known, gene_list, given_terms, one_disease, place, require
from brw.loader.errors import listing
from brw.progress import log, task
from brw.ranking import ENRICHED_COLUMNS, Ranking, Record
from brw.reasons import reasons
from brw.settings import combine
from brw.tables import Columns, frame, from_rows

if TYPE_CHECKING:
    import pandas as pd

RESAMPLES = 100


def check_annotated(parts: Assembly, name: str) -> None:
    """Refuse what is nothing without annotations."""
    if not parts.terms.ids:
        raise AnalysisError(
            f"{name} needs annotations. Add them with brw load annotations or --annotations-file, "
            "or use --method rwr."
        )


def _enriched_columns(parts: Assembly, seeds: Seeds, found: Enrichment) -> Columns:
    terms, annotations = parts.terms, parts.evidence.annotations
    is_seed = seeds.vector(len(parts.genes)) > 0
    table = []
    for i in np.argsort(found.p, kind="stable").tolist():
        term = int(found.terms[i])
        members = row(annotations.members, term)
        genes = [parts.genes[gene] for gene in members[is_seed[members]].tolist()]
        named = terms.ids[term], terms.name(term), terms.source(term)
        table.append(
            (*named, float(found.p[i]), float(found.q[i]), len(genes), len(members), genes)
        )
    return from_rows(ENRICHED_COLUMNS, table)


def enrich(
    data: Dataset,
    seeds: Genes | None = None,
    *,
    disease: str | None = None,
    alpha: float = 0.05,
    correction: str = "bh",
) -> pd.DataFrame:
    """The enriched terms, most significant first.

    Columns: ``term``, ``name``, ``source``, ``p``, ``q``, the numbers of ``seeds`` and of all genes
    (``size``) that the term annotates, and those seeds (``genes``).
    """
    parts, parameters = data._parts, Parameters(alpha=alpha, correction=correction)
    check_annotated(parts, "Enrichment")
    known = one_disease(parts, seeds, disease).seeds
    found = enriched_set(parts.evidence, known, parameters)
    log.info("Enriched terms: %d.", len(found.terms))
    return frame(_enriched_columns(parts, known, found))


def _notes(
    parts: Assembly, name: str, parameters: Parameters, seeds: Seeds, found: Enrichment
) -> list[str]:
    method, notes = method_named(name), []
    if method.enriches and not len(found.terms):
        cause = (
            "No term is enriched"
            if parts.terms.ids
            else "No annotations are given, so no term is enriched"
        )
        if name == "bnr":
            raise AnalysisError(
                f"{cause}: BNR has nothing to rank. Raise --alpha, or use --method rwr."
            )
        notes.append(
            f"{cause}: "
            + ("BRW is plain RWR here." if name == "brw" else "annotations play no part.")
        )
    midpoint = parameters.node_sigmoid[1] if parameters.node_function == "inverse-sigmoid" else 0
    if name == "brw" and len(found.terms) and len(parts.genes) < 2 * midpoint:
        notes.append(
            f"The walk restarts from about {midpoint:g} genes, most of this network. Lower "
            "--node-translation, or use --method fusion."
        )
    if seeds.weights is not None and not method.weighs_seeds:
        notes.append(f"{name} does not use the seeds' weights.")
    if parts.evidence.other_networks and name != "fusion":
        notes.append(f"{name} uses only the first network, {parts.network_names[0]}.")
    return notes


def _significance(
    parts: Assembly,
    scorer: significance.Scorer,
    seeds: Seeds,
    scores: Floats,
    order: Ints,
    options: dict[str, Any],
) -> Columns:
    permutations, done = options["permutations"], 0
    random = np.random.default_rng(options["random_seed"])
    with task("Permutations") as advance:

        def counted(seed_sets: Any) -> Floats:
            nonlocal done
            advance(done, permutations + RESAMPLES)
            done += len(seed_sets)
            return scorer(seed_sets)

        p, z = significance.permutation_test(
            parts.evidence, counted, seeds, scores, permutations, random
        )
        tested = order[~np.isnan(p[order])]
        fdr, stability = np.full((2, len(scores)), np.nan)
        fdr[tested] = benjamini_hochberg(p[tested])
        top = options["stability_top"]
        stability[tested] = significance.stability(counted, seeds, tested, top, RESAMPLES, random)
    columns = {"p": p, "z": z, "fdr": fdr, "stability": stability}
    return {name: values[order].tolist() for name, values in columns.items()}


def _sources_used(
    parts: Assembly, name: str, known: Known, permutations: int
) -> list[dict[str, Any]]:
    reads_terms = method_named(name).reads_terms or permutations > 0
    main, *rest = parts.provenance
    wanted = {
        "network": name == "fusion",
        "annotations": reads_terms,
        "ontology": reads_terms or parts.shaping.propagate,
        "genes": True,
        "coexpression": name == "brw-multiomics",
        "expressed": name == "brw-multiomics",
    }
    return [main, *(s for s in rest if wanted.get(s["kind"], s["name"] in known.sources))]


def prioritize(
    data: Dataset,
    seeds: Genes | None = None,
    method: str = "brw",
    *,
    disease: str | None = None,
    parameters: Parameters | None = None,
    include_seeds: bool = False,
    candidates: Genes | None = None,
    enriched: Genes | None = None,
    permutations: int = 0,
    stability_top: int = 50,
    random_seed: int = 0,
    **changes: Any,
) -> Ranking:
    """Rank the network's genes from the ``seeds``, or from a loaded ``disease``.

    ``seeds`` is a list of names, a mapping of names to weights, or a file. ``candidates`` limits
    the ranking to some genes, and ``enriched`` gives the enriched terms in place of the test.
    ``permutations`` adds significance and stability. Other keywords change `Parameters`.
    """
    parts, chosen, parameters = data._parts, method_named(method), combine(parameters, changes)
    if permutations < 0 or stability_top < 1 or random_seed < 0:
        raise AnalysisError("Use 0 or more permutations, a top of 1 or more and a seed from 0.")
    if enriched is not None and (permutations or not chosen.enriches):
        raise AnalysisError(
            "A given enriched set is for brw, bnr and brw-multiomics, without permutations, "
            "which redo the enrichment. Drop one of the two."
        )
    known = one_disease(parts, seeds, disease)
    start = replace(
        known.seeds, enriched=None if enriched is None else given_terms(parts, enriched)
    )
    found = enriched_set(parts.evidence, start, parameters)
    if not chosen.reads_terms:
        found = Enrichment(found.terms[:0], found.seeds[:0], found.p[:0], found.q[:0])
    elif len(found.terms):
        log.info("Enriched terms: %d.", len(found.terms))
    notes = _notes(parts, method, parameters, start, found)
    for note in notes:
        log.warning("%s", note)

    scorer = partial(chosen.ranker.score, parts.evidence, parameters=parameters)
    (scores,) = scorer([start])
    eligible = np.full(len(scores), True) if chosen.ranks_all else scores > 0
    eligible[start.genes] = include_seeds
    listed = None
    if candidates is not None:
        listed = require(parts, place(parts, *gene_list(candidates, "candidates")), "Candidates")
        allowed = listed.seeds.vector(len(scores)) > 0
        if skipped := [parts.genes[i] for i in np.flatnonzero(allowed & ~eligible)]:
            log.warning(
                "Candidates not ranked, as seeds or beyond the method's reach: %s.",
                listing(skipped, 50),
            )
        eligible &= allowed
    order = best_first(scores, np.flatnonzero(eligible))

    options = {
        "include_seeds": include_seeds,
        "permutations": permutations,
        "stability_top": stability_top,
        "random_seed": random_seed,
        "weighted_seeds": start.weights is not None,
        "given_enriched": enriched is not None,
        "given_candidates": candidates is not None,
    }
    ranked = order.tolist()
    columns: Columns = {
        "rank": list(range(1, len(order) + 1)),
        "gene": [parts.genes[i] for i in ranked],
        "score": scores[order].tolist(),
        "symbol": [parts.symbols[i] for i in ranked],
    }
    if permutations:
        columns |= _significance(parts, scorer, start, scores, order, options)
    columns["reason"] = reasons(parts, chosen, start, found, ranked)
    seed_columns: Columns = {
        "gene": [parts.genes[i] for i in start.genes],
        "weight": (start.strengths if start.weights is None else start.weights).tolist(),
        "score": scores[start.genes].tolist(),
    }
    sources = _sources_used(parts, method, known, permutations)
    terms = _enriched_columns(parts, start, found)
    record = Record(
        columns,
        seed_columns,
        terms,
        known.fates,
        sources,
        parts.shaping,
        options,
        notes,
        parts=parts,
    )
    record.candidate_fates = listed.fates if listed else []
    return Ranking(method, known.label, parameters, record)


def neighbourhood(
    data: Dataset, seeds: Genes | None = None, *, disease: str | None = None, depth: int = 1
) -> pd.DataFrame:
    """The seeds and the genes within ``depth`` steps of them.

    Columns: ``gene``, ``distance``, ``symbol``, ``degree``, ``seed_links``, and ``via``, its
    neighbours one step nearer to the seeds.
    """
    if depth < 0:
        raise AnalysisError("The depth must be 0 or more.")
    parts = data._parts
    network, known = parts.evidence.network, one_disease(parts, seeds, disease).seeds.genes
    distance = network.distances(known, depth)
    links = np.bincount(rows(network.edge_numbers, known), minlength=network.size)
    table = []
    for gene in np.lexsort((-links, distance))[int((distance < 0).sum()) :].tolist():
        near, steps = row(network.edge_numbers, gene), int(distance[gene])
        via = [parts.genes[i] for i in near[distance[near] == steps - 1]] if steps else []
        table.append(
            (parts.genes[gene], steps, parts.symbols[gene], len(near), int(links[gene]), via)
        )
    return frame(from_rows(("gene", "distance", "symbol", "degree", "seed_links", "via"), table))

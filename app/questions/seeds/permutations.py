"""The significance and the stability that permutations add to a ranking."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.rankers import Method
from brw.analysis.statistics import significance
from brw.analysis.statistics.false_discovery import Pool, Rates
from brw.data.tables import Columns
from brw.progress import log, task

RESAMPLES = 100


def _top(options: dict[str, Any], listed: int) -> int:
    top: int = options["stability_top"]
    if options["given_candidates"] or top >= listed:
        top = significance.stability_top(top, listed)
    if top != options["stability_top"]:
        log.info("Stability is for the top %d of these %d genes.", top, listed)
    return top


def _stability_in_order(order: Ints, contests: Sequence[Ints], shares: list[Floats]) -> list[float]:
    """A gene that ``order`` repeats takes its contests in turn."""
    by_gene: dict[int, list[float]] = {}
    for genes, own in zip(contests, shares, strict=True):
        for gene, share in zip(genes.tolist(), own.tolist(), strict=True):
            by_gene.setdefault(gene, []).append(share)
    return [by_gene[gene].pop(0) if by_gene.get(gene) else np.nan for gene in order.tolist()]


def permutation_columns(
    evidence: Evidence,
    method: Method,
    scorer: significance.Scorer,
    seeds: Seeds,
    scores: Floats,
    order: Ints,
    options: dict[str, Any],
    allowed: Mask,
    loci: Sequence[Ints] | None = None,
) -> Columns:
    """``p``, ``z``, ``fdr`` and ``stability`` for the genes in ``order``.

    ``allowed`` holds the genes that other seeds might have ranked: all of them count as tests.
    ``options["stability_top"]`` becomes the top that was used, which in ``loci`` is 1.
    """
    permutations, done = options["permutations"], 0
    random = np.random.default_rng(options["random_seed"])
    groups = [np.flatnonzero(allowed)] if loci is None else loci
    contests = [np.setdiff1d(genes[allowed[genes]], seeds.genes) for genes in groups]
    top = options["stability_top"] = _top(options, len(contests[0])) if loci is None else 1
    pool = Pool(evidence, 1 + permutations, method.enriches)
    pool.add([seeds], scores[None])
    with task("Permutations") as advance:

        def counted(seed_sets: Sequence[Seeds]) -> Floats:
            nonlocal done
            advance(done, permutations + RESAMPLES)
            done += len(seed_sets)
            return scorer(seed_sets)

        def pooled(seed_sets: Sequence[Seeds]) -> Floats:
            pool.add(seed_sets, drawn := counted(seed_sets))
            return drawn

        p, z = significance.permutation_test(evidence, pooled, seeds, scores, permutations, random)
        shares = significance.stability(counted, seeds, contests, top, RESAMPLES, random)
        fdr = np.maximum(Rates(pool.tail_shares(), allowed).of(0), p)
    columns = {
        name: values[order].tolist() for name, values in {"p": p, "z": z, "fdr": fdr}.items()
    }
    return columns | {"stability": _stability_in_order(order, contests, shares)}

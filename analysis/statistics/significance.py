"""The significance of a score, and the stability of a gene's rank."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from brw.analysis.arrays import TIE, Floats, Ints, reciprocal
from brw.analysis.evidence import Evidence, Seeds

Scorer = Callable[[Sequence[Seeds]], Floats]

SMALLEST_STRATUM = 50
KEPT_SHARE = 0.8
_BATCH = 64


def _bins(values: Ints, smallest: int) -> Ints:
    """Cut sorted values into runs of at least ``smallest``, keeping equal values together."""
    distinct, position, counts = np.unique(values, return_inverse=True, return_counts=True)
    label, current, filled = np.zeros(len(distinct), dtype=int), 0, 0
    for i in reversed(range(len(distinct))):  # from the top, where values are furthest apart
        label[i] = current
        filled += counts[i]
        if filled >= smallest:
            current, filled = current + 1, 0
    result: Ints = np.minimum(label, max(current - 1, 0))[position]
    return result


def _smallest(size: int) -> int:
    return min(SMALLEST_STRATUM, max(size // 4, 2))


def strata(evidence: Evidence) -> Ints:
    """Number the genes so that those alike in degree and number of annotations share a number.

    Genes with a known disease are better studied than the rest, and are kept apart from them.
    """
    smallest = _smallest(evidence.size)
    known = evidence.known_disease
    groups = [np.full(evidence.size, True)]
    if known is not None and smallest <= known.sum() <= evidence.size - smallest:
        groups = [known, ~known]
    counts = np.diff(evidence.annotations.labels.indptr)
    stratum = np.zeros(evidence.size, dtype=int)
    for genes in map(np.flatnonzero, groups):
        by_degree = _bins(evidence.network.degrees[genes], 4 * smallest)
        for level in range(int(by_degree.max()) + 1):
            inside = genes[by_degree == level]
            stratum[inside] = stratum.max() + 1 + _bins(counts[inside], smallest)
    return stratum


def degree_strata(degrees: Ints) -> Ints:
    """Number the genes so that those alike in degree share a number."""
    return _bins(degrees, _smallest(len(degrees)))


def matched_genes(stratum: Ints, genes: Ints, count: int, random: np.random.Generator) -> Ints:
    """``count`` rows of distinct genes, with each given gene replaced by one of its stratum."""
    drawn = np.empty((count, len(genes)), dtype=int)
    for number in np.unique(stratum[genes]):
        pool, places = np.flatnonzero(stratum == number), stratum[genes] == number
        shuffled = random.permuted(np.tile(pool, (count, 1)), axis=1)
        drawn[:, places] = shuffled[:, : places.sum()]
    return drawn


def matched_seeds(
    evidence: Evidence, seeds: Seeds, count: int, random: np.random.Generator
) -> list[Seeds]:
    """Random seed sets that are like the seeds in their `strata` and weights."""
    drawn = matched_genes(evidence.derived(strata), seeds.genes, count, random)
    return [Seeds(genes, seeds.weights) for genes in drawn]


def _batches(total: int) -> Iterator[int]:
    return (min(_BATCH, total - start) for start in range(0, total, _BATCH))


def permutation_test(
    evidence: Evidence,
    scorer: Scorer,
    seeds: Seeds,
    observed: Floats,
    permutations: int,
    random: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Each gene's empirical p-value and z-score against matched random seed sets.

    A draw in which a gene is itself a seed says nothing of it as a candidate and is left out of
    that gene's null. Seeds get NaN, as does the z-score of a gene whose null never varies.
    """
    size = evidence.size
    draws, as_high = np.full(size, permutations), np.zeros(size, dtype=int)
    total, squares, margin = np.zeros(size), np.zeros(size), TIE * np.abs(observed)
    for count in _batches(permutations):
        seed_sets = matched_seeds(evidence, seeds, count, random)
        for scores, drawn in zip(scorer(seed_sets), seed_sets, strict=True):
            excess = scores - observed
            excess[drawn.genes] = 0.0
            as_high += excess >= -margin
            as_high[drawn.genes] -= 1
            draws[drawn.genes] -= 1
            total += excess
            squares += excess * excess
    mean = total * reciprocal(draws)
    spread = squares - total * mean
    deviation = np.sqrt(np.maximum(spread, 0) * reciprocal(draws - 1))
    varies = (spread > 1e-12 * squares) & (deviation > 0)
    z = np.where(varies, -mean * reciprocal(deviation), np.nan)
    p = (1 + as_high) / (1 + draws)
    p[seeds.genes] = z[seeds.genes] = np.nan
    return p, z


def stability_top(top: int, listed: int) -> int:
    """The top for a list of candidates: its best tenth, if ``top`` would hold over half of it."""
    return top if 2 * top <= listed else max(1, listed // 10)


def stability(
    scorer: Scorer,
    seeds: Seeds,
    contests: Sequence[Ints],
    top: int,
    resamples: int,
    random: np.random.Generator,
) -> list[Floats]:
    """How often each gene is in its contest's ``top`` when a fifth of the seeds is left out.

    Genes tied for the last places share them. It is NaN where nothing could change: with one
    seed, or in a contest that has a place for every gene.
    """
    size = len(seeds.genes)
    if size < 2:
        return [np.full(len(genes), np.nan) for genes in contests]
    kept = min(size - 1, round(KEPT_SHARE * size))
    places = [np.full(len(genes), 0.0 if len(genes) > top else np.nan) for genes in contests]
    for count in _batches(resamples):
        subsets = [seeds.subset(random.permutation(size)[:kept]) for _ in range(count)]
        for scores in scorer(subsets):
            for genes, won in zip(contests, places, strict=True):
                values = scores[genes]
                if len(genes) > top:
                    floor = np.partition(values, -top)[-top]
                    tied = np.abs(values - floor) <= TIE * abs(floor)
                    above = (values > floor) & ~tied
                    won += (above + tied * (top - above.sum()) / tied.sum()) * (values != 0)
    return [won / resamples for won in places]

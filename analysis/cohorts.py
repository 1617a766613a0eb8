"""Whether several cases point to one gene by more than chance; docs/cohorts.md has the reasons.

With candidates, the lists of candidates are shuffled among the cases. A gene then keeps its number
of cases, so a long gene that is on every list gains nothing. What counts is that its cases are
alike, and that it ranks higher for them than for other cases.

Without candidates, the phenotypes are shuffled among the cases, and those are ranked too. A gene
that ranks high for everyone does so for them as well.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from brw.analysis.annotations import incidence
from brw.analysis.arrays import Floats, Ints, Mask, Sparse, reciprocal
from brw.analysis.forecast.matrices import row_lengths

SHUFFLES = 1000
_DIMENSIONS = 256  # in which the cases are compared during the shuffles
_TRADES = 12  # for each shuffled case
_LEVELS = 12  # for each doubling of a rank, so that a byte holds any rank


def membership(lists: Sequence[Ints], width: int) -> Sparse:
    """A row for each list, with a 1 for each of its items."""
    owners = np.arange(len(lists)).repeat([len(each) for each in lists])
    return incidence(owners, np.concatenate([np.empty(0, int), *lists]), (len(lists), width))


def profiles(terms: Sparse, information: Floats) -> Sparse:
    """Each case's terms, which include their ancestors, weighted so that products are cosines."""
    weighted = terms @ sparse.diags_array(information)
    return (sparse.diags_array(reciprocal(row_lengths(weighted))) @ weighted).tocsr()


def mean_similarity(groups: Sparse, cases: Sparse) -> Floats:
    """For each row of cases in ``groups``, the mean cosine of the `profiles` of two of them."""
    counts, own = groups.sum(axis=1), groups @ row_lengths(cases) ** 2
    blocks = (groups[i : i + 512] @ cases for i in range(0, groups.shape[0], 512))
    squares = np.concatenate([np.empty(0), *(row_lengths(block) ** 2 for block in blocks)])
    mean: Floats = np.clip((squares - own) * reciprocal(counts * (counts - 1.0)), 0, 1)
    return mean


def rank_levels(scores: Floats, among: Mask, genes: Ints) -> Ints:
    """The logarithms of some genes' ranks ``among`` others, in one byte each."""
    if not len(genes):
        return np.empty(0, np.uint8)
    ordered = np.sort(scores[among])
    ranks = 1 + len(ordered) - np.searchsorted(ordered, scores[genes], side="right")
    levels: Ints = np.rint(_LEVELS * np.log2(ranks)).clip(max=255).astype(np.uint8)
    return levels


def typical_ranks(mean_levels: Floats) -> Floats:
    """The geometric mean of some ranks, from the mean of their `rank_levels`."""
    ranks: Floats = 2 ** (mean_levels / _LEVELS)
    return ranks


def _coordinates(cases: Sparse, random: np.random.Generator) -> Floats:
    """Short rows with the same products: exactly for few cases, and within about 0.06 for many."""
    used = cases[:, np.unique(cases.indices)]
    if min(used.shape) <= _DIMENSIONS:
        triangle = np.asarray(np.linalg.qr(used.T.toarray(), mode="r"))
        return np.ascontiguousarray(triangle.T, dtype=np.float32)
    directions = random.standard_normal((used.shape[1], _DIMENSIONS)) / np.sqrt(_DIMENSIONS)
    projected: Floats = (used @ directions).astype(np.float32)
    return projected


def _standardised(values: Floats) -> Floats:
    """Each column in standard deviations, in place. One that only rounding moves becomes 0."""
    size = np.abs(values[0])
    values -= values.mean(axis=0)
    spread = np.sqrt(np.einsum("ij,ij->j", values, values) / len(values))
    values *= reciprocal(np.where(spread > 1e-4 * (1 + size), spread, 0))
    return values


def shuffle_candidates(
    carriers: Sparse,
    cases: Sparse,
    levels: Ints,
    random: np.random.Generator,
    advance: Callable[[int, int], None] = lambda done, total: None,
) -> Floats:
    """For each gene, the share of the shuffles in which any gene at all does as well.

    ``carriers`` is genes by the cases in which they are candidates, and each has at least two.
    ``levels`` is genes by cases too, with their `rank_levels`; ``cases`` has their `profiles`.
    """
    (count, size), starts = carriers.shape, carriers.indptr[:-1]
    places = _coordinates(cases, random)
    places -= places.mean(axis=0)  # what all cases share would only add rounding
    own = np.einsum("ij,ij->i", places, places)
    carriers, genes = carriers.astype(np.float32), np.arange(count).repeat(np.diff(carriers.indptr))
    alike, high = np.empty((2, SHUFFLES + 1, count), dtype=np.float32)
    for shuffle in range(SHUFFLES + 1):  # the first is the cohort as it is
        order = random.permutation(size) if shuffle else np.arange(size)
        summed = carriers @ places[order]
        alike[shuffle] = np.einsum("ij,ij->i", summed, summed) - carriers @ own[order]
        high[shuffle] = -np.add.reduceat(levels[genes, order[carriers.indices]], starts, dtype=int)
        advance(shuffle, SHUFFLES)
    alike = _standardised(alike)
    alike += _standardised(high)
    best = np.sort(alike[1:].max(axis=1))
    as_good = SHUFFLES - np.searchsorted(best, alike[0] - 1e-3)  # with those that tie
    p: Floats = (1 + as_good) / (1 + SHUFFLES)
    return p


def shuffled_phenotypes(
    cases: Sequence[Ints], count: int, random: np.random.Generator
) -> list[Ints]:
    """So many made-up cases, which are real ones that have traded their terms in random pairs.

    A case keeps its number of terms and a term its number of cases, so what all cases have stays.
    """
    order = np.concatenate([random.permutation(len(cases)) for _ in range(-(-count // len(cases)))])
    found = [np.unique(cases[place]) for place in order[:count]]
    for _ in range(_TRADES):
        for first, second in random.permutation(count)[: count // 2 * 2].reshape(-1, 2):
            both = np.intersect1d(found[first], found[second], assume_unique=True)
            rest = random.permutation(np.setxor1d(found[first], found[second], assume_unique=True))
            own, other = np.split(rest, [len(found[first]) - len(both)])
            found[first], found[second] = np.concatenate([both, own]), np.concatenate([both, other])
    return found


def beyond_shuffled(counts: Ints, cases: int, shuffled_counts: Ints, shuffled: int) -> Floats:
    """For each gene, Fisher's exact test of its two counts, times the number of genes with any."""
    from scipy.stats import hypergeom

    both = counts + shuffled_counts
    pairs, place = np.unique(np.c_[counts, both], axis=0, return_inverse=True)
    tails = hypergeom.sf(pairs[:, 0] - 1, cases + shuffled, pairs[:, 1], cases)[place.ravel()]
    p: Floats = np.minimum(tails * np.count_nonzero(both), 1)
    return p

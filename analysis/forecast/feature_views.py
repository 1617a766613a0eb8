"""`forecast`'s views of a table of features, such as expression by tissue."""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats, Ints, reciprocal
from brw.analysis.forecast.views import SINGLE, Projection, SeedSet, View, Viewed, less_own

_LANDMARKS = 1000  # genes from which the crowding of profiles is estimated


def _standard(values: Floats, axis: int) -> Floats:
    centred = values - values.mean(axis=axis, keepdims=True)
    spread = centred.std(axis=axis, keepdims=True)
    standard: Floats = centred * reciprocal(np.where(spread > 1e-9, spread, 0.0))
    return standard


def levels(values: Floats, penalty: float) -> Projection:
    """Regression on the rank in each column, then on its square. ``penalty`` is for each gene.

    Ranks make units and outliers harmless, and a missing value is neutral.
    """
    size, width = values.shape
    matrix = np.zeros((size, 2 * width), dtype=SINGLE)
    for i, column in enumerate(values.T):
        given = ~np.isnan(column)
        if given.any():
            _, place, counts = np.unique(column[given], return_inverse=True, return_counts=True)
            ranks = _standard((np.cumsum(counts) - counts / 2)[place], 0)
            matrix[given, i], matrix[given, width + i] = ranks, _standard(ranks**2, 0)
    covered = np.asarray(~np.isnan(values).all(axis=1))
    return Projection(matrix, np.eye(2 * width, dtype=SINGLE), covered, penalty * size)


class Profile(View):
    """Similarity of a gene's profile across the columns to the seeds', relative to other genes.

    Similarity is ``exp(sharpness * (correlation - 1))``, so seeds of several kinds each count.
    """

    def __init__(self, values: Floats, sharpness: float) -> None:
        given = np.isfinite(values)
        logs = np.where(given, np.sign(values) * np.log1p(np.abs(values)), 0.0)
        means = logs.sum(axis=0) * reciprocal(given.sum(axis=0))
        shapes = _standard(_standard(np.where(given, logs, means), 0), 1)
        self._covered = shapes.any(axis=1) & (2 * given.sum(axis=1) > values.shape[1])
        self._shapes = (shapes * np.sqrt(sharpness / values.shape[1])).astype(SINGLE)
        self._sharpness = sharpness
        members = np.flatnonzero(self._covered)
        landmarks = members[:: len(members) // _LANDMARKS + 1]
        total = self._summed(landmarks, np.ones(len(landmarks), dtype=SINGLE))
        total[landmarks] -= 1
        crowding = (total + 1) / max(len(landmarks), 1)  # with the gene itself, once
        self._scale = (self._covered / crowding).astype(SINGLE)

    def _resemblance(self, genes: Ints | slice, seeds: Ints) -> Floats:
        products: Floats = self._shapes[genes] @ self._shapes[seeds].T
        products -= self._sharpness
        return np.exp(products, out=products)

    def _summed(self, seeds: Ints, strengths: Floats) -> Floats:
        starts = range(0, len(self._shapes), 1024)
        blocks = [self._resemblance(slice(i, i + 1024), seeds) @ strengths for i in starts]
        return np.concatenate(blocks)

    def of_sets(self, sets: Sequence[SeedSet]) -> list[Viewed]:
        totals = (self._summed(seeds, own * self._covered[seeds]) for seeds, own in sets)
        return [Viewed(self._excess(x, *each)) for x, each in zip(totals, sets, strict=True)]

    def of_overlapping_sets(self, sets: Sequence[SeedSet]) -> list[Viewed]:
        every = np.unique(np.concatenate([each.genes for each in sets]))
        if 2 * len(every) > sum(len(each.genes) for each in sets):
            return self.of_sets(sets)
        columns = np.zeros((len(every), len(sets)), dtype=SINGLE)
        for column, (seeds, strengths) in zip(columns.T, sets, strict=True):
            column[np.searchsorted(every, seeds)] = strengths * self._covered[seeds]
        totals = self._summed(every, columns).T
        return [Viewed(self._excess(x, *each)) for x, each in zip(totals, sets, strict=True)]

    def _excess(self, total: Floats, seeds: Ints, strengths: Floats) -> Floats:
        strengths = strengths * self._covered[seeds]
        total = less_own(total, seeds, strengths)
        expected = less_own(self._covered * strengths.sum(), seeds, strengths)
        excess: Floats = total * self._scale - expected
        return excess

    def to_many(self, seeds: Ints, strengths: Floats) -> Floats:
        strengths = (strengths * self._covered[seeds]).T
        expected = np.outer(self._covered, strengths.sum(axis=0))
        excess: Floats = self._summed(seeds, strengths) * self._scale[:, None] - expected
        return excess

    def between(self, genes: Ints, seeds: Ints) -> Floats:
        ratios = self._resemblance(genes, seeds) * self._scale[genes, None]
        similarity: Floats = (ratios - self._covered[genes, None]) * self._covered[seeds]
        return similarity

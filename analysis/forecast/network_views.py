"""`forecast`'s views of a network that reach beyond a gene's own neighbours."""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Floats, Ints, Sparse, reciprocal
from brw.analysis.forecast.matrices import even_steps, neighbour_means
from brw.analysis.forecast.views import (
    BLOCK,
    SINGLE,
    SeedSet,
    View,
    Viewed,
    compact,
    less_own,
    squared_lengths,
)
from brw.analysis.network import Network

_SKETCH = 48  # random directions from which lengths are estimated
_ROWS = 128  # rows of B that are held at once


class _Product(View):
    """The product ``B B'``, for a matrix ``B`` that is too dense to store."""

    def __init__(self, size: int) -> None:
        self._diagonal = np.full(size, np.nan, dtype=SINGLE)

    @abstractmethod
    def _rows(self, genes: Ints) -> Sparse:
        """Some rows of ``B``."""

    @abstractmethod
    def _times(self, columns: Floats) -> Floats:
        """``B B'`` times some columns."""

    def _to_themselves(self, genes: Ints) -> Floats:
        """A gene's similarity to itself is computed when it is first a seed, and then kept."""
        new = genes[np.isnan(self._diagonal[genes])]
        for start in range(0, len(new), _ROWS):
            some = new[start : start + _ROWS]
            self._diagonal[some] = squared_lengths(self._rows(some))
        return self._diagonal[genes]

    def of_sets(self, sets: Sequence[SeedSet]) -> list[Viewed]:
        columns = np.zeros((len(self._diagonal), len(sets)), dtype=SINGLE)
        for column, (seeds, strengths) in zip(columns.T, sets, strict=True):
            column[seeds] = strengths
        return [
            Viewed(less_own(scores, seeds, self._to_themselves(seeds) * strengths))
            for (seeds, strengths), scores in zip(sets, self._times(columns).T, strict=True)
        ]

    def to_many(self, seeds: Ints, strengths: Floats) -> Floats:
        columns = np.zeros((len(self._diagonal), len(strengths)), dtype=SINGLE)
        columns[seeds] = strengths.T
        return self._times(columns)

    def between(self, genes: Ints, seeds: Ints) -> Floats:
        similarity: Floats = (self._rows(genes) @ self._rows(seeds).T).toarray()
        return similarity


class Paths(_Product):
    """Diffusion ``(I - onward * S)^-1`` along up to four edges, ``S`` being `even_steps`.

    ``B`` is the start of the series of its square root: ``(1 - x)^-1/2 = 1 + x / 2 + 3 x^2 / 8``.
    """

    def __init__(self, network: Network, onward: float) -> None:
        super().__init__(network.size)
        self._step = compact(onward * even_steps(network))

    def _rows(self, genes: Ints) -> Sparse:
        one = self._step[genes]
        places = np.ones(len(genes), dtype=SINGLE), genes, np.arange(len(genes) + 1)
        rows = sparse.csr_array(places, shape=one.shape) + 0.5 * one + 0.375 * (one @ self._step)
        return rows.sorted_indices()  # a row is then summed in one order, whatever the other rows

    def _times(self, columns: Floats) -> Floats:
        for _ in range(2):  # B is symmetric
            columns = columns + self._step @ (0.5 * columns + 0.375 * (self._step @ columns))
        return columns


class NeighbourTerms(_Product):
    """Similarity of the terms on two genes' neighbours; it also reaches unannotated genes."""

    def __init__(self, network: Network, terms: Sequence[Sparse]) -> None:
        super().__init__(network.size)
        self._terms = terms
        mean, random = neighbour_means(network), np.random.default_rng(0)
        sketch = np.zeros((network.size, _SKETCH), dtype=SINGLE)
        for each in terms:
            for i in range(0, _SKETCH, BLOCK):
                directions = random.standard_normal((each.shape[1], BLOCK), dtype=SINGLE)
                sketch[:, i : i + BLOCK] += each @ directions
        scale = reciprocal((squared_lengths(mean @ sketch) / _SKETCH) ** 0.375)
        self._mean = compact(sparse.diags_array(scale) @ mean)

    def _rows(self, genes: Ints) -> Sparse:
        means = self._mean[genes]
        return sparse.hstack([means @ each for each in self._terms], format="csr")

    def _times(self, columns: Floats) -> Floats:
        seeds = np.flatnonzero(columns.any(axis=1))
        means = self._mean[seeds].T @ columns[seeds]
        near = np.flatnonzero(means.any(axis=1))
        summed = sum(each @ (each[near].T @ means[near]) for each in self._terms)
        product: Floats = self._mean @ summed
        return product

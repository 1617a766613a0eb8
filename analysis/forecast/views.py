"""The views that `forecast` combines: each scores a gene by its summed similarity to the seeds.

A gene is never compared with itself, so a seed gets the score that it would have if it were
hidden, and one pass hides every seed in turn. A gene that a view knows nothing of scores 0.
Views are plain data in single precision.

Several sets of seeds share each pass over a sparse matrix. Dense products stay apart, because BLAS
rounds a matrix's columns otherwise than a vector. So a set gets the same scores in any company.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Floats, Ints, Mask, Sparse, entries, reciprocal

SINGLE = np.float32
_PASSES = 3  # of subspace iteration
_SPARE = 8  # directions followed beyond those that are kept
BLOCK = 24  # columns multiplied at once, which bounds memory
_WIDE = 100_000  # columns; with more, the coefficients of many sets overflow the CPU cache
_SLIGHT = 0.2  # of the penalty: regression hardly shrinks a direction with a smaller eigenvalue


class SeedSet(NamedTuple):
    """Distinct genes, each with its strength in single precision."""

    genes: Ints
    strengths: Floats


class Viewed(NamedTuple):
    """What a view gives for one set of seeds."""

    scores: Floats
    coefficients: Floats | None = None  # of a regression


class Cells(NamedTuple):
    """The entries of a sparse table; a SciPy matrix of a few rows takes longer to make than use."""

    rows: Ints
    columns: Ints
    values: Floats


class View(ABC):
    """A similarity between genes."""

    @abstractmethod
    def of_sets(self, sets: Sequence[SeedSet]) -> list[Viewed]:
        """For each set, each gene's similarity to the seeds other than itself."""

    def of_overlapping_sets(self, sets: Sequence[SeedSet]) -> list[Viewed]:
        """`of_sets` up to rounding. A view may save the work that sets with common seeds repeat."""
        return self.of_sets(sets)

    def scores(self, seeds: Ints, strengths: Floats) -> Floats:
        """`of_sets`, for one set."""
        return self.of_sets([SeedSet(seeds, strengths)])[0].scores

    @abstractmethod
    def to_many(self, seeds: Ints, strengths: Floats) -> Floats:
        """A column of scores for each row of ``strengths``. Here a seed counts for itself too."""

    @abstractmethod
    def between(self, genes: Ints, seeds: Ints) -> Floats:
        """The similarity of each of some genes to each seed."""


def less_own(scores: Floats, seeds: Ints, own: Floats) -> Floats:
    """Subtract each seed's similarity to itself, together with the rounding error that remains."""
    left = scores[seeds] - own
    scores[seeds] = np.where(np.abs(left) > 1e-5 * np.abs(own), left, 0)
    return scores


class Regression(View):
    """A view whose score is a gene's row of ``matrix`` times coefficients fitted to the seeds."""

    matrix: Sparse  # or dense
    diagonal: Floats  # each gene's similarity to itself

    @abstractmethod
    def coefficients(self, seeds: Ints, strengths: Floats) -> Floats:
        """The weight learned for each column; several, for several rows of ``strengths``."""

    def of_sets(self, sets: Sequence[SeedSet]) -> list[Viewed]:
        coefficients = [self.coefficients(*each) for each in sets]
        if isinstance(self.matrix, np.ndarray) or self.matrix.shape[1] > _WIDE:
            fitted = [self.matrix @ each for each in coefficients]
        else:
            fitted = list((self.matrix @ np.column_stack(coefficients)).T)
        return [
            Viewed(less_own(scores, seeds, self.diagonal[seeds] * strengths), own)
            for (seeds, strengths), scores, own in zip(sets, fitted, coefficients, strict=True)
        ]

    def to_many(self, seeds: Ints, strengths: Floats) -> Floats:
        fitted: Floats = self.matrix @ self.coefficients(seeds, strengths)
        return fitted

    @abstractmethod
    def _own(self, genes: Ints, columns: Ints, values: Floats) -> Floats:
        """What each of these genes, as a seed, adds to the coefficient of the column beside it."""

    def cells(self, genes: Ints) -> Cells:
        """The entries of some genes' rows of ``matrix``."""
        if isinstance(self.matrix, np.ndarray):
            rows, columns = np.nonzero(own := self.matrix[genes])
            return Cells(rows, columns, own[rows, columns])
        places, counts = entries(self.matrix, genes)
        rows = np.arange(len(genes)).repeat(counts)
        return Cells(rows, self.matrix.indices[places], self.matrix.data[places])

    def by_column(self, genes: Ints, given: SeedSet, coefficients: Floats | None = None) -> Cells:
        """Some genes' `scores`, column by column."""
        rows, columns, values = self.cells(genes)
        weights = (self.coefficients(*given) if coefficients is None else coefficients)[columns]
        own = np.bincount(*given, len(self.diagonal))[genes][rows]
        if (on := own > 0).any():
            weights[on] -= own[on] * self._own(genes[rows[on]], columns[on], values[on])
        return Cells(rows, columns, values.astype(float) * weights)


def compact(matrix: Sparse) -> Sparse:
    """The same matrix in half the memory."""
    rows = matrix.tocsr()
    rows.sort_indices()
    arrays = rows.data.astype(SINGLE), rows.indices.astype(np.int32), rows.indptr.astype(np.int32)
    return sparse.csr_array(arrays, shape=rows.shape)


def squared_lengths(matrix: Sparse | Floats) -> Floats:
    """The squared length of each row."""
    if isinstance(matrix, np.ndarray):
        squares: Floats = np.square(matrix).sum(axis=1)
        return squares
    arrays = np.square(matrix.data), matrix.indices, matrix.indptr  # `power` would sort each row
    squares = sparse.csr_array(arrays, shape=matrix.shape).sum(axis=1)
    return squares


def _gram_times(matrix: Sparse, vectors: Floats) -> Floats:
    starts = range(0, max(vectors.shape[1], 1), BLOCK)
    return np.hstack([matrix @ (matrix.T @ vectors[:, i : i + BLOCK]) for i in starts])


def leading_directions(matrix: Sparse, count: int) -> tuple[Floats, Floats, Floats]:
    """The largest eigenvalues of ``K = X X'``, their vectors ``U``, and ``K U``."""
    shape = matrix.shape[0], min(count + _SPARE, *matrix.shape)
    vectors: Floats = np.random.default_rng(0).standard_normal(shape, dtype=SINGLE)
    for _ in range(_PASSES):
        image = _gram_times(matrix, vectors).astype(float)
        squares, turn = np.linalg.eigh(image.T @ image)
        kept = squares > 1e-11 * squares.max(initial=0.0)
        vectors = (image @ (turn[:, kept] / np.sqrt(squares[kept]))).astype(SINGLE)
    image = _gram_times(matrix, vectors)
    values, turn = np.linalg.eigh(vectors.T.astype(float) @ image)
    turn = turn[:, ::-1][:, :count].astype(SINGLE)
    return values[::-1][:count], vectors @ turn, image @ turn


class SetRidge(Regression):
    """Ridge regression on sparse memberships ``X``, without a solve.

    ``X (X'X + penalty I)^-1 X'`` is, but for its scale, plain similarity ``K = X X'`` with each
    eigenvalue ``e`` lowered by ``e^2 / (e + penalty)``. That matters for the few largest alone.
    """

    def __init__(self, matrix: Sparse, penalty: float, rank: int) -> None:
        self.matrix = compact(matrix)
        values, vectors, images = leading_directions(self.matrix, rank)
        kept = values > _SLIGHT * penalty
        scale = np.sqrt(values[kept] / (values[kept] + penalty)).astype(SINGLE)
        self._basis = np.ascontiguousarray(vectors[:, kept] * scale)
        self._common = self.matrix.T @ self._basis  # each column's place in those directions
        self.diagonal = squared_lengths(self.matrix) - (images[:, kept] * scale * self._basis).sum(
            axis=1
        )

    def coefficients(self, seeds: Ints, strengths: Floats) -> Floats:
        if strengths.ndim > 1:
            plain = self.matrix[seeds].T @ strengths.T
        else:
            rows, columns, values = self.cells(seeds)
            plain = np.zeros(self.matrix.shape[1], dtype=SINGLE)
            np.add.at(plain, columns, values * strengths[rows])
        weights: Floats = plain - self._common @ (strengths @ self._basis[seeds]).T
        return weights

    def _own(self, genes: Ints, columns: Ints, values: Floats) -> Floats:
        own: Floats = values - (self._common[columns] * self._basis[genes]).sum(axis=1)
        return own

    def between(self, genes: Ints, seeds: Ints) -> Floats:
        rows = self.matrix[genes]
        common = rows @ self._common @ self._basis[seeds].T
        similarity: Floats = (rows @ self.matrix[seeds].T).toarray() - common
        return similarity


class Projection(Regression):
    """Ridge regression on the few dense columns ``matrix @ turn``, centred on the covered genes."""

    def __init__(
        self, matrix: Sparse | Floats, turn: Floats, covered: Mask, penalty: float
    ) -> None:
        self.matrix = matrix
        self._centre = (covered / max(int(covered.sum()), 1)).astype(SINGLE) @ matrix
        centred = (matrix @ turn - self._centre @ turn)[covered].astype(float)
        values, vectors = np.linalg.eigh(centred.T @ centred)
        self._turn = (turn @ (vectors / np.sqrt(values + penalty))).astype(SINGLE)
        self._covered = covered
        everyone = np.arange(len(covered))
        self.diagonal = ((matrix @ self._turn) * self._places(everyone)).sum(axis=1)

    def _places(self, genes: Ints) -> Floats:
        centred: Floats = self.matrix[genes] @ self._turn - self._centre @ self._turn
        return centred * self._covered[genes, None]

    def coefficients(self, seeds: Ints, strengths: Floats) -> Floats:
        weights: Floats = self._turn @ (strengths @ self._places(seeds)).T
        return weights

    def _own(self, genes: Ints, columns: Ints, values: Floats) -> Floats:
        distinct, place = np.unique(genes, return_inverse=True)
        own: Floats = (self._turn[columns] * self._places(distinct)[place]).sum(axis=1)
        return own

    def between(self, genes: Ints, seeds: Ints) -> Floats:
        similarity: Floats = self.matrix[genes] @ self._turn @ self._places(seeds).T
        return similarity


def themes(matrix: Sparse, count: int, penalty: float) -> Projection:
    """Regression on the leading combinations of terms, so that related terms stand for each other.

    ``penalty`` is for each covered gene.
    """
    matrix, covered = compact(matrix), np.diff(matrix.indptr) > 0
    values, vectors, _ = leading_directions(matrix[covered], count)
    turn = (matrix[covered].T @ vectors) / np.sqrt(values).astype(SINGLE)
    lengths = np.sqrt(squared_lengths(matrix @ turn))
    scale = reciprocal(lengths + 0.2 * lengths.sum() / max(int(covered.sum()), 1))
    scaled = compact(sparse.diags_array(scale) @ matrix)
    return Projection(scaled, turn, covered, penalty * max(int(covered.sum()), 1))

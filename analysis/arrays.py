"""Array types and the few operations that several modules share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = Any  # a scipy.sparse.csr_array
TIE = 1e-11  # scores this close, relatively, differ only by the order of additions


def row(matrix: Sparse, index: int) -> Ints:
    """The columns stored in one row."""
    columns: Ints = matrix.indices[matrix.indptr[index] : matrix.indptr[index + 1]]
    return columns


def entries(matrix: Sparse, indices: Ints) -> tuple[Ints, Ints]:
    """Where the entries of several rows are stored, end to end, and how many each row has."""
    starts = matrix.indptr[indices]
    lengths = matrix.indptr[indices + 1] - starts
    shifts = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
    return shifts + np.arange(len(shifts)), lengths


def rows(matrix: Sparse, indices: Ints) -> Ints:
    """The columns stored in several rows, end to end; much quicker than ``matrix[indices]``."""
    columns: Ints = matrix.indices[entries(matrix, indices)[0]]
    return columns


def reciprocal(values: Floats | Ints) -> Floats:
    """``1 / values``, with 0 for 0."""
    result: Floats = np.divide(1.0, values, out=np.zeros(values.shape), where=values != 0)
    return result


def sigmoid(values: Floats) -> Floats:
    """The logistic function, without overflow."""
    result: Floats = np.exp(-np.logaddexp(0.0, -values))
    return result


def best_first(scores: Floats, candidates: Ints, count: int | None = None) -> Ints:
    """The candidates by falling score, or the first ``count`` of them.

    Ties go by gene number, which follows the gene's name.
    """
    if count and count < len(candidates):
        least = np.partition(own := scores[candidates], -count)[-count]
        candidates = candidates[own >= least - len(own) * TIE * abs(least)]  # with all its ties
    order = candidates[np.argsort(-scores[candidates], kind="stable")]
    ordered = scores[order]
    drops = np.diff(ordered, prepend=ordered[:1]) < -TIE * np.abs(ordered)
    result: Ints = order[np.lexsort((order, np.cumsum(drops)))]
    return result[:count]

"""The views that `fusion` combines: each is a symmetric linear map from seeds to gene scores.

Vectors are the columns of a genes-by-sets array. No view is ever made dense.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from brw.analysis.annotations import Annotations
from brw.analysis.arrays import Floats, Sparse, reciprocal
from brw.analysis.errors import ConvergenceError
from brw.analysis.forecast import matrices
from brw.analysis.forecast.matrices import features, row_lengths
from brw.analysis.network import Network

_TOLERANCE = 1e-3  # of a residual's length, relative to the seeds'; the order settles well before
_MOST_STEPS = 500


def term_features(annotations: Annotations) -> Sparse:
    """`features` for each source alone, weighted by the number of genes that it covers.

    Pooled as they are, a source with many terms for each gene would drown the others.
    """
    total, squares = sparse.csr_array(annotations.labels.shape), 0.0
    for source in range(annotations.source_count):
        own = annotations.labels @ sparse.diags_array(1.0 * (annotations.sources == source))
        covered = float(np.count_nonzero(np.diff(own.indptr)))
        total, squares = total + covered * features(own), squares + covered**2
    return total / (squares**0.5 or 1.0)


def _dot(left: Floats, right: Floats) -> Floats:
    products: Floats = np.einsum("ij,ij->j", left, right)
    return products


def _solve(factors: list[Sparse], shift: float, target: Floats) -> Floats:
    """Conjugate gradients for ``(shift * I + product of factors) x = target``.

    A column stops on its own residual, so it does not depend on the columns beside it.
    """
    solution, residual, direction = np.zeros_like(target), target.copy(), target.copy()
    square = _dot(residual, residual)
    goal = _TOLERANCE**2 * square
    for _ in range(_MOST_STEPS):
        active = square > goal
        if not active.any():
            return solution
        image = direction
        for factor in reversed(factors):
            image = factor @ image
        image += shift * direction
        length = active * square * reciprocal(_dot(direction, image))
        solution += length * direction
        residual -= length * image
        square, before = _dot(residual, residual), square
        direction *= square * reciprocal(before)
        direction += residual
    raise ConvergenceError(
        "The method fusion did not converge. Check whether the network has extremely large or "
        "small weights."
    )


@dataclass(frozen=True, eq=False)
class Ridge:
    """Ridge regression of being a seed on the features: ``X (X'X + penalty I)^-1 X' y``.

    Plain similarity would count each of many near-identical terms in full; regression counts
    what they have in common once.
    """

    matrix: Sparse
    penalty: float

    @cached_property
    def _transposed(self) -> Sparse:
        return self.matrix.T.tocsr()

    def coefficients(self, seeds: Floats) -> Floats:
        """The weight learned for each feature."""
        dual = _solve([self.matrix, self._transposed], self.penalty, seeds)
        weights: Floats = self._transposed @ dual
        return weights

    def __call__(self, seeds: Floats) -> Floats:
        fitted: Floats = self.matrix @ self.coefficients(seeds)
        return fitted


class Diffusion:
    """``(I - onward * D^-1/2 A D^-1/2)^-1 y``: a walk that does not favour hubs."""

    def __init__(self, network: Network, onward: float) -> None:
        self._step = (-onward * matrices.even_steps(network)).tocsr()

    def __call__(self, seeds: Floats) -> Floats:
        return _solve([self._step], 1.0, seeds)


class Context:
    """Similarity of the terms on two genes' neighbours; it also reaches unannotated genes."""

    def __init__(self, network: Network, labels: Sparse) -> None:
        self._terms = (labels @ sparse.diags_array(matrices.rarity(labels))).tocsr()
        mean = matrices.neighbour_means(network)
        starts = range(0, network.size, 500)  # the whole product can be nearly dense
        lengths = np.concatenate([row_lengths(mean[i : i + 500] @ self._terms) for i in starts])
        self._mean = (sparse.diags_array(matrices.row_scale(lengths, 0.75)) @ mean).tocsr()

    def __call__(self, seeds: Floats) -> Floats:
        scores: Floats = self._mean @ (self._terms @ (self._terms.T @ (self._mean.T @ seeds)))
        return scores

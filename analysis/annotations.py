"""Which terms annotate which genes: the paper's ``labels(i)``."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Ints, Sparse, rows


def incidence(first: Ints, second: Ints, shape: tuple[int, int]) -> Sparse:
    """A matrix with a one for each distinct pair."""
    ends = first.astype(np.int32), second.astype(np.int32)
    matrix = sparse.csr_array((np.ones(len(first)), ends), shape=shape)
    matrix.data[:] = 1.0
    return matrix


def with_ancestors(labels: Sparse, parents: Sparse) -> Sparse:
    """Give each gene the ancestors of its terms; ``parents[t, p]`` links a term to a parent."""
    front = labels
    while front.nnz:
        front = (front @ parents).sign()
        front = front - front.multiply(labels)
        labels = labels + front
    labels.sort_indices()
    return labels


@dataclass(frozen=True, eq=False)
class Annotations:
    """A genes-by-terms matrix of ones, and the number of each term's source."""

    labels: Sparse
    sources: Ints

    def __reduce__(self) -> tuple[Any, ...]:
        return Annotations, (self.labels, self.sources)

    @cached_property
    def members(self) -> Sparse:
        """Terms by genes."""
        return self.labels.T.tocsr()

    @cached_property
    def sizes(self) -> Ints:
        """The number of genes of each term."""
        sizes: Ints = np.diff(self.members.indptr)
        return sizes

    @cached_property
    def source_count(self) -> int:
        """The number of annotation sources."""
        return int(self.sources.max(initial=-1)) + 1

    def count_per_gene(self, terms: Ints) -> Ints:
        """How many of the terms annotate each gene."""
        return np.bincount(rows(self.members, terms), minlength=self.labels.shape[0])

"""An undirected network without self-loops or duplicate edges."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Floats, Ints, Mask, Sparse, rows


@dataclass(frozen=True, eq=False)
class Network:
    """Edge ``e`` joins ``first[e] < second[e]``; edges are sorted. Build one with `from_pairs`."""

    size: int
    first: Ints
    second: Ints
    weights: Floats | None = None

    @classmethod
    def from_pairs(
        cls, size: int, first: Ints, second: Ints, weights: Floats | None = None
    ) -> "Network":
        """Drop self-loops and ends below 0; a repeated pair keeps its largest weight."""
        low, high = np.minimum(first, second), np.maximum(first, second)
        keep = (low != high) & (low >= 0)
        keys = low[keep].astype(np.int64) * size + high[keep]
        order = np.argsort(keys)
        keys = keys[order]
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        if weights is not None:
            weights = np.maximum.reduceat(weights[keep][order], starts)
        low, high = np.divmod(keys[starts], max(size, 1))
        return cls(size, low.astype(np.int32), high.astype(np.int32), weights)

    def __reduce__(self) -> tuple[Any, ...]:
        return Network, (self.size, self.first, self.second, self.weights)

    @cached_property
    def edge_numbers(self) -> Sparse:
        """The symmetric matrix that holds each edge's number."""
        numbers = np.tile(np.arange(len(self.first), dtype=np.int32), 2)
        ends = np.r_[self.second, self.first], np.r_[self.first, self.second]
        return sparse.csr_array((numbers, ends), shape=(self.size, self.size))

    @cached_property
    def adjacency(self) -> Sparse:
        """The symmetric matrix of the network's own weights, or of ones."""
        return self.matrix(np.ones(len(self.first)))

    @cached_property
    def degrees(self) -> Ints:
        """The number of neighbours of each gene."""
        degrees: Ints = np.diff(self.edge_numbers.indptr)
        return degrees

    def matrix(self, values: Floats) -> Sparse:
        """The symmetric matrix with a value for each edge, times the network's own weight."""
        if self.weights is not None:
            values = values * self.weights
        numbers = self.edge_numbers
        return sparse.csr_array(
            (values[numbers.data], numbers.indices, numbers.indptr), shape=numbers.shape
        )

    def largest_component(self) -> Mask:
        """The genes of the largest connected component; the earliest gene breaks a tie."""
        # Hooking and pointer jumping: scipy.sparse.csgraph takes longer to import than this runs.
        label = np.arange(self.size, dtype=np.int32)
        a, b = self.first, self.second
        while len(a):
            np.minimum.at(label, np.maximum(a, b), np.minimum(a, b))
            while not np.array_equal(label, jumped := label[label]):
                label = jumped
            a, b = label[a], label[b]
            apart = a != b
            a, b = a[apart], b[apart]
        inside: Mask = label == np.bincount(label).argmax()
        return inside

    def induced(self, keep: Mask) -> "Network":
        """The network among the kept genes, numbered again in the same order."""
        number = (np.cumsum(keep) - 1).astype(np.int32)
        edges = keep[self.first] & keep[self.second]
        weights = None if self.weights is None else self.weights[edges]
        return Network(
            int(keep.sum()), number[self.first[edges]], number[self.second[edges]], weights
        )

    def distances(self, sources: Ints, depth: int) -> Ints:
        """Steps from the nearest source, or -1 beyond ``depth``."""
        distance = np.full(self.size, -1)
        distance[sources] = 0
        for step in range(1, min(depth, self.size) + 1):
            reached = rows(self.edge_numbers, np.flatnonzero(distance == step - 1))
            distance[reached[distance[reached] < 0]] = step
        return distance

"""Which terms annotate which genes: the paper's ``labels(i)``."""

from collections.abc import Set
from dataclasses import dataclass, replace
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


@dataclass(frozen=True)
class Traits:
    """What the methods need to know of one annotation source."""

    aspect: str = ""  # process, function or component, if it is one aspect of a bundle's GO
    knows_diseases: bool = False  # only genes with a known disease have its terms
    classic: bool = True  # the paper's methods read it
    papers: bool = False  # its terms are papers, from which lists of known genes are made


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """An ontology: each term's node, or -1; and ``parents[a, b]``, which links a node upwards."""

    nodes: Ints
    parents: Sparse


@dataclass(frozen=True, eq=False)
class Annotations:
    """A genes-by-terms matrix of ones, and the number of each term's source."""

    labels: Sparse
    sources: Ints
    traits: tuple[Traits, ...] = ()  # by source; empty if none has any
    hierarchy: Hierarchy | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Annotations, (self.labels, self.sources, self.traits, self.hierarchy)

    def without(self, sources: Set[int]) -> "Annotations":
        """The same terms with the same numbers, but the terms of these sources annotate no gene."""
        if not sources:
            return self
        labels = self.labels.copy()
        labels.data *= ~np.isin(self.sources, list(sources))[labels.indices]
        labels.eliminate_zeros()
        return replace(self, labels=labels)

    @cached_property
    def members(self) -> Sparse:
        """The matrix of terms by genes."""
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

    def inherited(self, source: int) -> tuple[Sparse, Ints] | None:
        """A source's terms with their ancestors, and each column's number, if that adds any.

        An ancestor that is not itself one of the source's terms is numbered past all terms.
        """
        if self.hierarchy is None:
            return None
        nodes, count = self.hierarchy.nodes, self.hierarchy.parents.shape[0]
        terms = np.flatnonzero((self.sources == source) & (nodes >= 0))
        placed = incidence(np.arange(len(terms)), nodes[terms], (len(terms), count))
        given = self.labels[:, terms]
        labels = (given @ with_ancestors(placed, self.hierarchy.parents)).sign()
        numbers = len(self.sources) + source * count + np.arange(count)
        numbers[nodes[terms]] = terms
        return (labels, numbers) if labels.nnz > given.nnz else None

    def ancestor(self, number: int) -> tuple[int, int] | None:
        """The source and the node of a number that `inherited` gave past all terms."""
        if self.hierarchy is None or number < len(self.sources):
            return None
        return divmod(number - len(self.sources), int(self.hierarchy.parents.shape[0]))

    def count_per_gene(self, terms: Ints) -> Ints:
        """How many of the terms annotate each gene."""
        return np.bincount(rows(self.members, terms), minlength=self.labels.shape[0])

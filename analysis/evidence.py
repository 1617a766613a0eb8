"""The inputs of a ranker."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from brw.analysis.annotations import Annotations
from brw.analysis.arrays import Floats, Ints
from brw.analysis.network import Network

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Evidence:
    """All that is known before a disease is chosen, over the genes of ``network``."""

    network: Network
    annotations: Annotations
    other_networks: tuple[Network, ...] = ()
    coexpression: Network | None = None
    expressed: Ints | None = None
    _derived: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        parts = self.other_networks, self.coexpression, self.expressed
        return Evidence, (self.network, self.annotations, *parts)

    @property
    def size(self) -> int:
        """The number of genes."""
        return self.network.size

    def derived(self, build: Callable[..., T], *arguments: Hashable) -> T:
        """``build(self, *arguments)``, computed once. It must not depend on the seeds."""
        key = build, arguments
        if key not in self._derived:
            self._derived[key] = build(self, *arguments)
        result: T = self._derived[key]
        return result


@dataclass(frozen=True, eq=False)
class Seeds:
    """Distinct known genes, with optional weights and an optional given enriched set."""

    genes: Ints
    weights: Floats | None = None
    enriched: Ints | None = None

    @property
    def strengths(self) -> Floats:
        """Each seed's weight, scaled to a mean of 1."""
        if self.weights is None:
            return np.ones(len(self.genes))
        return self.weights / float(self.weights.mean())

    def vector(self, size: int) -> Floats:
        """The strengths on the seeds, and 0 elsewhere."""
        vector = np.zeros(size)
        vector[self.genes] = self.strengths
        return vector

    def subset(self, positions: Ints) -> "Seeds":
        """Some of the seeds. A given enriched set was made with all of them, so it is dropped."""
        weights = None if self.weights is None else self.weights[positions]
        return Seeds(self.genes[positions], weights)

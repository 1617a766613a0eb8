"""The inputs of a ranker."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

import numpy as np

from brw.analysis.annotations import Annotations
from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.network import Network

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Features:
    """A numeric table: genes by columns, with NaN where a value is not known."""

    values: Floats
    knows_diseases: bool = False


@dataclass(frozen=True, eq=False)
class Evidence:
    """All that is known before a disease is chosen, over the genes of ``network``."""

    network: Network
    annotations: Annotations
    other_networks: tuple[Network, ...] = ()
    coexpression: Network | None = None
    expressed: Ints | None = None
    features: tuple[Features, ...] = ()
    known_disease: Mask | None = None  # the genes that already have some disease
    disease_networks: tuple[int, ...] = ()  # those of `other_networks` that know diseases
    bundled: bool = False  # the genes are a bundle's, and need have no edge
    _derived: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)
    _kept: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)
    _kept_blind: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        given = tuple(getattr(self, each.name) for each in fields(self) if each.init)
        return Evidence, given, {"_kept": self._kept, "_kept_blind": self._kept_blind}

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

    def kept(self, build: Callable[["Evidence"], T], *, blind: bool = False) -> T:
        """`derived`, for what is slow enough to be worth pickling with the evidence.

        With ``blind`` it is built from `blind`, once for this evidence and both its narrower ones.
        """
        store = self._kept_blind if blind else self._kept
        if build not in store:
            store[build] = build(self.blind() if blind else self)
        result: T = store[build]
        return result

    def blind(self) -> "Evidence":
        """Without all that tells which genes have a known disease. Nothing is numbered anew."""
        return self._sharing(self.derived(_blind))

    def for_novel(self) -> "Evidence":
        """`blind`, but for the list of disease genes, which are then no candidates."""
        return self._sharing(self.derived(_for_novel))

    def _sharing(self, narrower: "Evidence") -> "Evidence":
        vars(narrower)["_kept_blind"] = self._kept_blind
        return narrower

    def classic(self) -> "Evidence":
        """With only the annotations that the paper's methods read. Nothing is numbered anew."""
        return self.derived(_classic)


def _blind(evidence: Evidence) -> Evidence:
    annotations = evidence.annotations.only(lambda traits: not traits.knows_diseases)
    tells = evidence.disease_networks or any(each.knows_diseases for each in evidence.features)
    if annotations is evidence.annotations and evidence.known_disease is None and not tells:
        return evidence
    nothing = Network(evidence.size, evidence.network.first[:0], evidence.network.second[:0])
    return replace(
        evidence,
        annotations=annotations,
        other_networks=tuple(
            nothing if number in evidence.disease_networks else network
            for number, network in enumerate(evidence.other_networks)
        ),
        features=tuple(
            Features(each.values[:, :0]) if each.knows_diseases else each
            for each in evidence.features
        ),
        known_disease=None,
        disease_networks=(),
    )


def _for_novel(evidence: Evidence) -> Evidence:
    return replace(evidence.blind(), known_disease=evidence.known_disease)


def _classic(evidence: Evidence) -> Evidence:
    annotations = evidence.annotations.only(lambda traits: traits.classic)
    same = annotations is evidence.annotations
    return evidence if same else replace(evidence, annotations=annotations)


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
        scaled: Floats = np.ldexp(self.weights, -np.frexp(self.weights.max())[1])  # exactly
        return scaled / float(scaled.mean())

    def vector(self, size: int) -> Floats:
        """The strengths on the seeds, and 0 elsewhere."""
        vector = np.zeros(size)
        vector[self.genes] = self.strengths
        return vector

    def subset(self, positions: Ints) -> "Seeds":
        """Some of the seeds. A given enriched set was made with all of them, so it is dropped."""
        weights = None if self.weights is None else self.weights[positions]
        return Seeds(self.genes[positions], weights)

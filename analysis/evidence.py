"""The inputs of a ranker."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from brw.analysis.annotations import Annotations
from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.network import Network

T = TypeVar("T")
_MOST_NARROWED = 12  # how many selections of sources keep their prepared data in memory


@dataclass(frozen=True, eq=False)
class Features:
    """A numeric table: genes by columns, with NaN where a value is not known."""

    values: Floats
    knows_diseases: bool = False


class LeftOut(NamedTuple):
    """Sources by their numbers. Among the networks, the main one is 0."""

    terms: frozenset[int] = frozenset()
    networks: frozenset[int] = frozenset()
    features: frozenset[int] = frozenset()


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
    whole: "Evidence | None" = None  # what this was made from by `without`
    left_out: LeftOut = field(default_factory=LeftOut)
    _derived: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)
    _kept: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)
    _kept_blind: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)
    _narrowed: dict[LeftOut, Any] = field(default_factory=dict, init=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        given = tuple(getattr(self, each.name) for each in fields(self) if each.init)
        return (
            Evidence,
            given,
            {name: vars(self)[name] for name in ("_kept", "_kept_blind", "_narrowed")},
        )

    @property
    def size(self) -> int:
        """The number of genes."""
        return self.network.size

    def derived(self, build: Callable[..., T], *arguments: Hashable) -> T:
        """``build(self, *arguments)``, computed once. It must not depend on the seeds."""
        key = build, arguments
        result: T = self._derived[key] if key in self._derived else build(self, *arguments)
        if result is not self:  # a cycle would keep all of its arrays until a rare collection
            self._derived[key] = result
        return result

    def kept(self, build: Callable[["Evidence"], T], *, blind: bool = False) -> T:
        """Like `derived`, for results that are slow enough to be worth pickling with the evidence.

        With ``blind`` the result is built from `blind`, and is shared with the narrower copies.
        """
        store = self._kept_blind if blind else self._kept
        if build not in store:
            store[build] = build(self.blind() if blind else self)
        result: T = store[build]
        return result

    def without(self, sources: LeftOut) -> "Evidence":
        """The evidence as if some sources had never been given. All numbers stay the same."""
        whole = self.whole or self
        sources = LeftOut(*map(frozenset.union, sources, self.left_out))
        if sources == self.left_out:
            return self
        narrower = replace(_blanked(whole, sources), whole=whole, left_out=sources)
        remembered = vars(whole)["_narrowed"]
        if sources in remembered or len(remembered) < _MOST_NARROWED:
            vars(narrower)["_kept_blind"] = remembered.setdefault(sources, {})
        return narrower

    def blind(self) -> "Evidence":
        """The evidence without anything that shows which genes have a known disease."""
        return self._sharing(self.derived(_blind))

    def for_novel(self) -> "Evidence":
        """Like `blind`, but with the list of disease genes, so that they are not candidates."""
        return self._sharing(self.derived(_for_novel))

    def _sharing(self, narrower: "Evidence") -> "Evidence":
        vars(narrower)["_kept_blind"] = self._kept_blind
        return narrower

    def classic(self) -> "Evidence":
        """The evidence with only the annotations that the paper's methods read."""
        return self.derived(_classic)


def how_studied(evidence: Evidence) -> Floats:
    """How well studied each gene is: the sum of the logarithms of its links to each source."""
    labels, sources = evidence.annotations.labels, evidence.annotations.sources
    genes = np.repeat(np.arange(evidence.size), np.diff(labels.indptr))
    width = max(evidence.annotations.source_count, 1)
    links = np.bincount(genes * width + sources[labels.indices], minlength=evidence.size * width)
    degrees = [network.degrees for network in (evidence.network, *evidence.other_networks)]
    amount: Floats = np.log1p(np.column_stack([links.reshape(-1, width), *degrees])).sum(axis=1)
    return amount


def _blanked(evidence: Evidence, sources: LeftOut) -> Evidence:
    nothing = Network(evidence.size, evidence.network.first[:0], evidence.network.second[:0])
    main, *others = (
        nothing if number in sources.networks else network
        for number, network in enumerate((evidence.network, *evidence.other_networks))
    )
    return replace(
        evidence,
        network=main,
        annotations=evidence.annotations.without(sources.terms),
        other_networks=tuple(others),
        features=tuple(
            Features(each.values[:, :0]) if number in sources.features else each
            for number, each in enumerate(evidence.features)
        ),
        disease_networks=tuple(
            n for n in evidence.disease_networks if n + 1 not in sources.networks
        ),
    )


def knowing_diseases(evidence: Evidence) -> LeftOut:
    """The sources that reveal which genes have a known disease."""
    return LeftOut(
        frozenset(i for i, each in enumerate(evidence.annotations.traits) if each.knows_diseases),
        frozenset(number + 1 for number in evidence.disease_networks),
        frozenset(i for i, each in enumerate(evidence.features) if each.knows_diseases),
    )


def _blind(evidence: Evidence) -> Evidence:
    if not any(sources := knowing_diseases(evidence)) and evidence.known_disease is None:
        return evidence
    return replace(_blanked(evidence, sources), known_disease=None)


def _for_novel(evidence: Evidence) -> Evidence:
    return replace(evidence.blind(), known_disease=evidence.known_disease)


def _classic(evidence: Evidence) -> Evidence:
    traits = evidence.annotations.traits
    annotations = evidence.annotations.without({i for i, t in enumerate(traits) if not t.classic})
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
        """A subset of the seeds. A given enriched set is dropped: it came from all seeds."""
        weights = None if self.weights is None else self.weights[positions]
        return Seeds(self.genes[positions], weights)

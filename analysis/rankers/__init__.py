"""The ranking methods. Each is a module with the two functions of `Ranker`, listed in `METHODS`.

The command line reads the list, so a module is imported only when its method is used.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

from brw.analysis.errors import AnalysisError

if TYPE_CHECKING:
    from brw.analysis.arrays import Floats, Ints, Mask
    from brw.analysis.attribution import Attribution
    from brw.analysis.evidence import Evidence, Seeds
    from brw.analysis.parameters import Parameters


class Ranker(Protocol):
    """What a method's module provides."""

    def score(
        self, evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters
    ) -> Floats:
        """A row of scores for each seed set, with a column for each gene; higher is better."""

    def explain(
        self, evidence: Evidence, seeds: Seeds, gene: int, value: float, parameters: Parameters
    ) -> Attribution:
        """Split ``value``, the gene's score, among its causes.

        In its place a module may have ``explain_many``, the same for arrays of genes and values.
        """


@dataclass(frozen=True)
class Method:
    """A method's module, and what the layers above need to know of it."""

    module: str
    title: str
    parameters: tuple[str, ...] = ()  # the fields of `Parameters` that it reads
    reads_terms: bool = False
    reads_expression: bool = False  # co-expression and differentially expressed genes
    reads_all_sources: bool = False  # otherwise one network, and of a bundle's terms GO's processes
    needs_enrichment: bool = False  # has nothing to rank by if no term is enriched
    unenriched: str = "annotations play no part"  # what it means if none is
    weighs_seeds: bool = True
    weighs_edges: bool = True
    ranks_all: bool = True  # otherwise only the genes that score above 0
    needs_edge: bool = False  # cannot rank those of a bundle's genes that have none
    reads_features: bool = False
    learns_weights: bool = False  # and keeps them, with its scores' parts, in a `Forecast`

    def view(self, evidence: Evidence) -> Evidence:
        """The evidence that the method is given."""
        return evidence if self.reads_all_sources else evidence.classic()

    def reach(self, evidence: Evidence, scores: Floats) -> Mask:
        """The genes that the method can rank, given its scores."""
        reached: Mask = (scores > 0) | self.ranks_all
        if self.needs_edge and evidence.bundled:
            reached &= evidence.network.degrees > 0
        return reached

    def explain(
        self, evidence: Evidence, seeds: Seeds, genes: Ints, values: Floats, parameters: Parameters
    ) -> list[Attribution]:
        """Split each gene's score, all at once if the module can."""
        if many := getattr(self.ranker, "explain_many", None):
            return list(many(evidence, seeds, genes, values, parameters))
        pairs = zip(genes.tolist(), values.tolist(), strict=True)
        return [self.ranker.explain(evidence, seeds, *pair, parameters) for pair in pairs]

    @property
    def enriches(self) -> bool:
        """Whether it builds on the enriched set."""
        return "alpha" in self.parameters

    @property
    def ranker(self) -> Ranker:
        """The imported module."""
        return cast(Ranker, import_module(f"{__name__}.{self.module}"))


_WALK, _TEST = ("restart", "tolerance"), ("alpha", "correction", "family")
_NODES = ("node_function", "node_exponent", "node_steepness", "node_translation", "cap")
_EDGES = ("edge_function", "edge_constant", "edge_exponent", "edge_steepness", "edge_translation")

BEST = "forecast"
METHODS = {
    "brw": Method(
        "brw",
        "Biological Random Walk",
        (*_WALK, *_TEST, *_NODES, *_EDGES),
        reads_terms=True,
        unenriched="BRW is the same as a plain random walk with restart (RWR) here",
    ),
    "fusion": Method(
        "fusion",
        "Fusion of annotation and network evidence",
        reads_terms=True,
        reads_all_sources=True,
    ),
    "forecast": Method(
        "forecast",
        "all sources, with weights that are learned from the seeds",
        reads_terms=True,
        reads_all_sources=True,
        reads_features=True,
        learns_weights=True,
    ),
    "rwr": Method("rwr", "Random Walk with Restart", _WALK, needs_edge=True),
    "bnr": Method(
        "bnr",
        "Biological Node Relevance",
        _TEST,
        reads_terms=True,
        needs_enrichment=True,
        unenriched="BNR has nothing to rank",
        weighs_seeds=False,
        weighs_edges=False,
    ),
    "diamond": Method(
        "diamond",
        "DIAMOnD",
        ("module_size", "seed_weight"),
        weighs_seeds=False,
        weighs_edges=False,
        ranks_all=False,
        needs_edge=True,
    ),
    "brw-multiomics": Method(
        "multiomics",
        "Multi-omics Biological Random Walk",
        (*_WALK, *_TEST, "restart_mix", "network_mix"),
        reads_terms=True,
        reads_expression=True,
    ),
    "degree": Method(
        "degree", "Degree alone", weighs_seeds=False, weighs_edges=False, needs_edge=True
    ),
}


def method_named(name: str) -> Method:
    """Look a method up, with an error that lists the choices."""
    if name not in METHODS:
        raise AnalysisError(f"There is no method {name!r}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name]

"""The paper's Biological Transition Matrix: how a walk steps along edges."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from brw.analysis.arrays import Floats, Ints, Sparse, reciprocal, row, sigmoid
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Evidence
from brw.analysis.parameters import Parameters


@dataclass(eq=False)
class Transition:
    """``W``, kept as its weights before each column is normalised."""

    weights: Sparse
    symmetric: bool = True
    unweighted: bool = False
    walks: int = 0  # how often it has been walked

    @cached_property
    def scale(self) -> Floats:
        """What normalises each column; 0 for a gene with no outgoing weight."""
        with np.errstate(over="ignore"):
            sums = self.weights.sum(axis=0)
            scale = reciprocal(sums)
        if not (np.isfinite(sums).all() and np.isfinite(scale).all()):
            raise AnalysisError(
                "Some edge weights are too large or too small to compute with. Give the edge "
                "function less extreme parameters, or rescale the network's weights."
            )
        return scale

    @cached_property
    def interleaved(self) -> tuple[Ints, Ints, Ints]:
        """The layout that the compiled walk reads."""
        from brw.analysis.walks.kernels import interleave

        return interleave(self.weights)


def plain_transition(evidence: Evidence) -> Transition:
    """The network's own ``W``, as RWR walks it."""
    network = evidence.network
    return Transition(network.adjacency, unweighted=network.weights is None)


def shared_terms(evidence: Evidence, enriched: Ints) -> Ints:
    """``DSI`` times the size of the enriched set: the terms on both ends of each edge."""
    network = evidence.network
    counts = np.zeros(len(network.first), dtype=np.int32)
    for start in range(0, len(enriched), 64):
        bits = np.zeros(network.size, dtype=np.uint64)
        for bit, term in enumerate(enriched[start : start + 64].tolist()):
            bits[row(evidence.annotations.members, term)] |= np.uint64(1 << bit)
        counts += np.bitwise_count(bits[network.first] & bits[network.second])
    return counts


def edge_scores(enriched_count: int, parameters: Parameters) -> Floats:
    """The weight of an edge whose ends share 0, 1, 2 ... enriched terms."""
    if enriched_count == 0:
        return np.ones(1)
    dsi = np.linspace(0.0, 1.0, enriched_count + 1)
    match parameters.edge_function:
        case "power":
            return dsi**parameters.edge_exponent
        case "sigmoid":
            scores = sigmoid(parameters.edge_steepness * (dsi - parameters.edge_translation))
            if not scores.any():
                raise AnalysisError(
                    "The edge scoring function is 0 for every edge. Lower its steepness, or "
                    "change its midpoint (translation)."
                )
            return scores
        case _:
            return dsi + parameters.edge_constant


def transition_matrix(evidence: Evidence, enriched: Ints, parameters: Parameters) -> Transition:
    """``W`` with each edge weighed by the enriched terms that its ends share."""
    weights = edge_scores(len(enriched), parameters)[shared_terms(evidence, enriched)]
    return Transition(evidence.network.matrix(weights))

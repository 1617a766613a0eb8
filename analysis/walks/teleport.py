"""The paper's Biological Teleporting Probability: where a walk restarts."""

import numpy as np

from brw.analysis.annotations import Annotations
from brw.analysis.arrays import Floats, Ints, sigmoid
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Seeds
from brw.analysis.parameters import Parameters


def node_relevance(annotations: Annotations, enriched: Ints, seeds: Seeds) -> Ints:
    """``NR`` times the size of the enriched set: a gene's enriched terms, or all for a seed."""
    counts = annotations.count_per_gene(enriched)
    counts[seeds.genes] = len(enriched)
    return counts


def node_scores(genes_at_level: Ints, parameters: Parameters) -> Floats:
    """``min(cap, f)`` for each level of relevance, given how many genes stand at each."""
    relevance = np.linspace(0.0, 1.0, len(genes_at_level))
    size = int(genes_at_level.sum())
    rank = size - np.cumsum(genes_at_level) + (genes_at_level + 1) / 2
    steepness, midpoint = parameters.node_sigmoid
    scores: Floats
    match parameters.node_function:
        case "power":
            scores = relevance**parameters.node_exponent
        case "sigmoid":
            scores = sigmoid(steepness * (relevance - midpoint))
        case "linear":
            scores = (size - rank + 1) / size
        case _:
            scores = sigmoid(steepness * (midpoint - rank))
    return np.minimum(parameters.cap, scores)


def teleport_vector(
    annotations: Annotations, enriched: Ints, seeds: Seeds, parameters: Parameters
) -> Floats:
    """``q``: each gene's node score, normalised; the seeds alone if nothing is enriched."""
    if len(enriched) == 0:
        weights = seeds.vector(annotations.labels.shape[0])
    else:
        level = node_relevance(annotations, enriched, seeds)
        weights = node_scores(np.bincount(level), parameters)[level]
        weights[seeds.genes] *= seeds.strengths
    total = float(weights.sum())
    if total == 0:
        raise AnalysisError(
            "The node scoring function is 0 for every gene. Lower its steepness, or change its "
            "midpoint (translation)."
        )
    return weights / total

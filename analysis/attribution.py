"""Splitting a gene's score among its causes."""

from dataclasses import dataclass, field

import numpy as np

from brw.analysis.arrays import Floats, Ints, reciprocal, row
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters
from brw.analysis.walks.transition import Transition
from brw.analysis.walks.walk import influence


@dataclass(frozen=True)
class Share:
    """One part of a score. ``index`` numbers the seed, term, source or network, if it is one."""

    kind: str
    index: int | None
    value: float


@dataclass(frozen=True)
class Attribution:
    """The shares that add up to a score, and the part of it that is due to each seed and term."""

    shares: list[Share]
    seeds: dict[int, float] = field(default_factory=dict)
    terms: dict[int, float] = field(default_factory=dict)
    transition: Transition | None = None
    holders: dict[int, list[int]] = field(default_factory=dict)  # the seeds that have a term
    other_terms: dict[int, float] = field(default_factory=dict)  # by source: those on no seed
    features: dict[int, dict[int, float]] = field(default_factory=dict)  # by table and column


def nonzero(indices: Ints, values: Floats) -> dict[int, float]:
    """The values by index, without the zeros."""
    keep = values != 0
    return dict(zip(indices[keep].tolist(), values[keep].tolist(), strict=True))


def attribute_walk(
    evidence: Evidence,
    transition: Transition,
    teleport: Floats,
    seeds: Seeds,
    enriched: Ints,
    gene: int,
    score: float,
    parameters: Parameters,
    expression: Floats | None = None,
) -> Attribution:
    """Split a walk's score by where the walker last restarted.

    The restart vector is ``teleport``, plus ``expression`` if given. What restarts at an annotated
    gene is divided evenly among that gene's enriched terms.
    """
    reach = influence(transition, gene, parameters)
    expressed = 0.0 if expression is None else float(reach @ expression)
    total = float(reach @ teleport) + expressed
    unit = score / total if total else 0.0
    parts = reach * teleport * unit
    by_seed = nonzero(seeds.genes, parts[seeds.genes])
    parts[seeds.genes] = 0.0
    counts = evidence.annotations.count_per_gene(enriched)
    by_term = evidence.annotations.members[enriched] @ (parts * reciprocal(counts))
    own = float(parts[gene]) if counts[gene] else 0.0
    parts[gene] -= own
    rest = {
        "own annotations": own,
        "other annotated genes": float(parts[counts > 0].sum()),
        "genes without an enriched term": float(parts[counts == 0].sum()),
        "differentially expressed genes": expressed * unit,
    }
    shares = [Share("seed", seed, value) for seed, value in by_seed.items()]
    shares += [Share(kind, None, value) for kind, value in rest.items() if value > 1e-15 * score]
    return Attribution(shares, by_seed, nonzero(enriched, by_term), transition)


def strongest_paths(
    transition: Transition, seeds: Ints, gene: int, onward: float, count: int
) -> list[tuple[list[int], float]]:
    """The likeliest path to the gene from each seed, best first, with its probability."""
    from scipy.sparse.csgraph import dijkstra

    # Row i holds the steps into gene i, so a search from the gene runs along them backwards.
    costs = transition.weights.copy()
    costs.data = costs.data * onward * transition.scale[costs.indices]
    costs.eliminate_zeros()
    costs.data = -np.log(costs.data)
    distance, toward = dijkstra(costs, indices=gene, return_predecessors=True)
    starts = seeds[np.isfinite(distance[seeds]) & (seeds != gene)]
    paths = []
    for seed in starts[np.argsort(distance[starts], kind="stable")][:count].tolist():
        path = [seed]
        while path[-1] != gene:
            path.append(int(toward[path[-1]]))
        paths.append((path, float(np.exp(-distance[seed]))))
    return paths


def linked_seeds(evidence: Evidence, gene: int, seeds: Ints) -> Ints:
    """The seeds among a gene's neighbours."""
    return np.intersect1d(row(evidence.network.edge_numbers, gene), seeds, assume_unique=True)

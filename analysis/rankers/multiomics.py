"""The BRW authors' later model, with co-expression and differentially expressed genes.

``p = (1 - r) W p + r (a b + (1 - a) d)``. ``b`` is node relevance summed over annotation sources,
``d`` favours expressed genes near the seeds, and ``W`` mixes the co-expression network with the
interactome, whose edges weigh 1 plus the number of enriched terms that their ends share.

>>> import brw
>>> data = brw.Dataset.from_files(
...     network=[("A", "B"), ("A", "C")], annotations=[[("A", "repair")]], expressed=["C"]
... )
>>> brw.prioritize(data, ["A"], method="brw-multiomics").table["gene"].tolist()
['C', 'B']
"""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats, Ints, Sparse, reciprocal, row, rows
from brw.analysis.attribution import Attribution, attribute_walk
from brw.analysis.enrichment import enriched_set
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters
from brw.analysis.walks.transition import Transition, shared_terms
from brw.analysis.walks.walk import walk


def _by_column(matrix: Sparse) -> Sparse:
    return matrix.multiply(reciprocal(matrix.sum(axis=0))).tocsr()


def _transition(evidence: Evidence, enriched: Ints, mix: float) -> Transition:
    interactome = evidence.network.matrix(1.0 + shared_terms(evidence, enriched))
    if evidence.coexpression is None:
        return Transition(interactome)
    coexpression = _by_column(evidence.coexpression.adjacency)
    return Transition(mix * _by_column(interactome) + (1 - mix) * coexpression, symmetric=False)


def _biological_restart(evidence: Evidence, enriched: Ints, seeds: Seeds) -> Floats:
    annotations = evidence.annotations
    sources = np.unique(annotations.sources[enriched])
    weights = np.zeros(evidence.size)
    for source in sources:
        terms = enriched[annotations.sources[enriched] == source]
        weights += annotations.count_per_gene(terms) / len(terms)
    weights[seeds.genes] = max(len(sources), 1) * seeds.strengths
    return weights / float(weights.sum())


def _surroundings(evidence: Evidence) -> tuple[Sparse, Ints]:
    """The mixed network's links, and how many other genes each expressed gene has two steps off."""
    assert evidence.expressed is not None
    links = evidence.network.adjacency
    if evidence.coexpression is not None:
        links = links + evidence.coexpression.adjacency
    counts = np.zeros(evidence.size, dtype=int)
    for gene in evidence.expressed.tolist():
        counts[gene] = np.count_nonzero(_second_ring(links, gene))
    return links, counts


def _second_ring(links: Sparse, gene: int) -> Ints:
    """1 for the genes reached in two steps and not in one, the gene itself among them."""
    near = row(links, gene)
    ring = np.zeros(links.shape[0], dtype=np.int8)
    ring[rows(links, near)] = 1
    ring[near] = 0
    return ring


def _expression_restart(evidence: Evidence, seeds: Seeds) -> Floats:
    weights = np.zeros(evidence.size)
    if evidence.expressed is None:
        return weights
    links, ring_sizes = evidence.derived(_surroundings)
    first = np.bincount(rows(links, seeds.genes), minlength=evidence.size)
    second = np.sum([_second_ring(links, seed) for seed in seeds.genes.tolist()], axis=0)
    shares = first * reciprocal(np.diff(links.indptr)) + second * reciprocal(ring_sizes)
    weights[evidence.expressed] = shares[evidence.expressed]
    return weights / (float(weights.sum()) or 1.0)


def _model(
    evidence: Evidence, seeds: Seeds, parameters: Parameters
) -> tuple[Ints, Transition, Floats, Floats]:
    enriched = enriched_set(evidence, seeds, parameters).terms
    expression = _expression_restart(evidence, seeds)
    mix = parameters.restart_mix if expression.any() else 1.0
    biological = _biological_restart(evidence, enriched, seeds)
    transition = _transition(evidence, enriched, parameters.network_mix)
    return enriched, transition, mix * biological, (1 - mix) * expression


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """The stationary distribution of each seed set's walk."""
    models = (_model(evidence, seeds, parameters) for seeds in seed_sets)
    return np.array([walk(matrix, b + d, parameters) for _, matrix, b, d in models])


def explain_many(
    evidence: Evidence, seeds: Seeds, genes: Ints, values: Floats, parameters: Parameters
) -> list[Attribution]:
    """The shares of the seeds, annotated genes and expressed genes."""
    terms, transition, b, d = _model(evidence, seeds, parameters)
    return [
        attribute_walk(evidence, transition, b, seeds, terms, gene, value, parameters, d)
        for gene, value in zip(genes.tolist(), values.tolist(), strict=True)
    ]

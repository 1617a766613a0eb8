"""Biological Random Walk (Gentili et al., 2019).

``p = (1 - r) W p + r q``, where the enriched set shapes both ``q`` (`teleport_vector`) and
``W`` (`transition_matrix`). With an empty enriched set it is RWR.

>>> import brw
>>> brw.prioritize(brw.Dataset.example(), disease="Fanconi anemia").table["gene"][0]
'XRCC1'
"""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Attribution, attribute_walk
from brw.analysis.enrichment import enriched_set
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters
from brw.analysis.walks.batch import walk_many
from brw.analysis.walks.teleport import teleport_vector
from brw.analysis.walks.transition import transition_matrix


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """The stationary distribution of each seed set's walk."""
    enriched = [enriched_set(evidence, seeds, parameters).terms for seeds in seed_sets]
    teleports = np.empty((len(seed_sets), evidence.size))
    for teleport, terms, seeds in zip(teleports, enriched, seed_sets, strict=True):
        teleport[:] = teleport_vector(evidence.annotations, terms, seeds, parameters)
    return walk_many(evidence, teleports, parameters, enriched)


def explain_many(
    evidence: Evidence, seeds: Seeds, genes: Ints, values: Floats, parameters: Parameters
) -> list[Attribution]:
    """The shares of each seed, the gene's own annotations and other annotated genes."""
    terms = enriched_set(evidence, seeds, parameters).terms
    transition = transition_matrix(evidence, terms, parameters)
    teleport = teleport_vector(evidence.annotations, terms, seeds, parameters)
    return [
        attribute_walk(evidence, transition, teleport, seeds, terms, gene, value, parameters)
        for gene, value in zip(genes.tolist(), values.tolist(), strict=True)
    ]

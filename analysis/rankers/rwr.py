"""Random Walk with Restart (Köhler et al., 2008).

``p = (1 - r) W p + r q``, with ``W`` the adjacency normalised by column and ``q`` uniform on
the seeds.

>>> import brw
>>> data = brw.Dataset.from_files(network=[("A", "B"), ("B", "C")])
>>> brw.prioritize(data, ["A"], method="rwr").table["score"].round(3).tolist()
[0.2, 0.025]
"""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats
from brw.analysis.attribution import Attribution, attribute_walk
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters
from brw.analysis.walks.batch import walk_many
from brw.analysis.walks.transition import plain_transition


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """The stationary distribution of each seed set's walk."""
    teleports = np.zeros((len(seed_sets), evidence.size))
    for teleport, seeds in zip(teleports, seed_sets, strict=True):
        teleport[seeds.genes] = seeds.strengths / len(seeds.genes)
    return walk_many(evidence, teleports, parameters)


def explain(
    evidence: Evidence, seeds: Seeds, gene: int, value: float, parameters: Parameters
) -> Attribution:
    """Each seed's share."""
    transition, no_terms = evidence.derived(plain_transition), np.empty(0, dtype=int)
    teleport = seeds.vector(evidence.size)
    return attribute_walk(evidence, transition, teleport, seeds, no_terms, gene, value, parameters)

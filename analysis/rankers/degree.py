"""The baseline that ignores the seeds: ``score(i)`` is the number of neighbours of ``i``.

>>> import brw
>>> data = brw.Dataset.from_files(network=[("A", "B"), ("B", "C"), ("C", "D"), ("C", "E")])
>>> brw.prioritize(data, ["A"], method="degree").table["gene"].tolist()
['C', 'B', 'D', 'E']
"""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats
from brw.analysis.attribution import Attribution, Share
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """The degrees, once for each seed set."""
    return np.tile(evidence.network.degrees.astype(float), (len(seed_sets), 1))


def explain(
    evidence: Evidence, seeds: Seeds, gene: int, value: float, parameters: Parameters
) -> Attribution:
    """All of the score is the degree."""
    return Attribution([Share("degree", None, value)])

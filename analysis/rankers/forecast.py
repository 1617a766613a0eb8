"""Forecast: a few views of each source, weighted by how well they find the disease's own seeds.

`brw.analysis.forecast` has the method.

>>> import brw
>>> ranking = brw.prioritize(brw.Dataset.example(), disease="Fanconi anemia", method="forecast")
>>> "FAAP100" in list(ranking.table["gene"][:3])
True
"""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Attribution
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast import fit, fit_many, prepare
from brw.analysis.forecast.shares import attributions
from brw.analysis.parameters import Parameters


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """The scores of each seed set."""
    prepare(evidence)
    return np.array(fit_many(evidence, seed_sets, lambda _, found: found.scores))


def explain_many(
    evidence: Evidence, seeds: Seeds, genes: Ints, values: Floats, parameters: Parameters
) -> list[Attribution]:
    """Each source's part, also divided among its terms or features, and among the seeds."""
    return attributions(fit(evidence, seeds), genes, values)

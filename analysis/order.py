"""From scores to an order."""

import numpy as np

from brw.analysis.arrays import Floats, Ints

TIE = 1e-11  # scores this close, relatively, differ only by the order of additions


def best_first(scores: Floats, candidates: Ints) -> Ints:
    """The candidates by falling score. Ties go by gene number, which follows the gene's name."""
    order = candidates[np.argsort(-scores[candidates], kind="stable")]
    ordered = scores[order]
    drops = np.diff(ordered, prepend=ordered[:1]) < -TIE * np.abs(ordered)
    result: Ints = order[np.lexsort((order, np.cumsum(drops)))]
    return result

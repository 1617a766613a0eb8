"""How well a ranking finds held-out genes. A tie counts as its expected value."""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.order import TIE

CUTOFFS = (10, 20, 40, 50, 60, 70, 80, 90, 100, 150, 200)
METRICS = ("recall", "auroc", "average_precision", "ndcg")


def _above_and_tied(ascending: Floats, values: Floats) -> tuple[Ints, Ints]:
    margin = TIE * np.abs(values)
    top = np.searchsorted(ascending, values + margin, side="right")
    return len(ascending) - top, top - np.searchsorted(ascending, values - margin, side="left")


class Judge:
    """Measures rankings of ``size`` genes at the given cut-offs."""

    def __init__(self, size: int, cutoffs: Sequence[int] = CUTOFFS) -> None:
        self._cutoffs = np.minimum(cutoffs, size)
        ranks = np.arange(1, size + 1)
        self._harmonic = np.r_[0.0, np.cumsum(1 / ranks)]
        self._gain = np.r_[0.0, np.cumsum(1 / np.log2(ranks + 1))]

    def measure(self, scores: Floats, training: Ints, held_out: Ints) -> Floats:
        """A row for each of `METRICS` and a column for each cut-off; seeds are not candidates.

        AUROC and average precision cover the whole ranking, so they repeat along their rows.
        """
        values, count = scores[held_out], len(held_out)
        candidates = np.sort(np.delete(scores, training))
        above, tied = _above_and_tied(candidates, values)
        hits_above, hits_tied = _above_and_tied(np.sort(values), values)
        k = self._cutoffs[:, None]

        recall = ((k - above) / tied).clip(0, 1).mean(axis=1)

        others = len(candidates) - count
        ahead = above - hits_above + (tied - hits_tied) / 2
        auroc = 1 - ahead.mean() / others if others else np.nan

        # At place j of its tie, a hit expects 1 + hits_above + slope * (j - 1) hits up to itself.
        slope = (hits_tied - 1) / np.maximum(tied - 1, 1)
        inverse_rank = (self._harmonic[above + tied] - self._harmonic[above]) / tied
        precision = slope + (1 + hits_above - slope * (above + 1)) * inverse_rank

        gain = self._gain[np.minimum(above + tied, k)] - self._gain[np.minimum(above, k)]
        ndcg = (gain / tied).sum(axis=1) / self._gain[np.minimum(self._cutoffs, count)]
        return np.array(np.broadcast_arrays(recall, auroc, precision.mean(), ndcg))

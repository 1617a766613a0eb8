"""How well a ranking finds held-out genes. A tie counts as its expected value."""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import TIE, Floats, Ints, Mask
from brw.analysis.errors import AnalysisError

CUTOFFS = (10, 20, 40, 50, 60, 70, 80, 90, 100, 150, 200)
METRICS = ("recall", "auroc", "average_precision", "ndcg")


def checked(scores: Floats) -> Floats:
    """The scores, if all of them are numbers."""
    if not np.isfinite(scores).all():
        raise AnalysisError(
            "Some scores could not be computed as finite numbers. Use less extreme parameters, or "
            "rescale the weights."
        )
    return scores


def _above_and_tied(ascending: Floats, values: Floats) -> tuple[Ints, Ints]:
    margin = TIE * np.abs(values)
    top = np.searchsorted(ascending, values + margin, side="right")
    return len(ascending) - top, top - np.searchsorted(ascending, values - margin, side="left")


class Judge:
    """Measures rankings of ``size`` genes at the given cut-offs."""

    def __init__(self, size: int, cutoffs: Sequence[int] = CUTOFFS) -> None:
        self._cutoffs = np.array([min(k, size) for k in cutoffs])
        ranks = np.arange(1, size + 1)
        self._harmonic = np.r_[0.0, np.cumsum(1 / ranks)]
        self._gain = np.r_[0.0, np.cumsum(1 / np.log2(ranks + 1))]

    def measure(
        self, scores: Floats, training: Ints, held_out: Ints, reached: Mask | None = None
    ) -> Floats:
        """A row for each of `METRICS` and a column for each cut-off; seeds are not candidates.

        AUROC and average precision cover the whole ranking, so they repeat along their rows.
        """
        means: Floats = self.each(scores, training, held_out, reached).mean(axis=0)
        return means

    def each(
        self,
        scores: Floats,
        excluded: Ints,
        wanted: Ints,
        reached: Mask | None = None,
        outside: int = 0,
    ) -> Floats:
        """`measure` for each wanted gene, and for ``outside`` more that are not among the genes.

        Those earn nothing. Nor does a gene that is not ``reached``, except that AUROC takes all
        such genes as tied for the last place.
        """
        if reached is not None and not reached.all():
            scores = np.where(reached, scores, -1 - 2 * np.abs(scores).max())
        values, count = scores[wanted], len(wanted)
        candidates = np.sort(np.delete(scores, excluded))
        above, tied = _above_and_tied(candidates, values)
        hits_above, hits_tied = _above_and_tied(np.sort(values), values)
        k, ranked = self._cutoffs[:, None], True if reached is None else reached[wanted]

        recall = ((k - above) / tied).clip(0, 1) * ranked

        others = len(candidates) - count
        ahead = above - hits_above + (tied - hits_tied) / 2
        auroc = 1 - ahead / others if others else np.nan

        # At place j of its tie, a hit expects 1 + hits_above + slope * (j - 1) hits up to itself.
        slope = (hits_tied - 1) / np.maximum(tied - 1, 1)
        inverse_rank = (self._harmonic[above + tied] - self._harmonic[above]) / tied
        precision = (slope + (1 + hits_above - slope * (above + 1)) * inverse_rank) * ranked

        total = count + outside
        gain = self._gain[np.minimum(above + tied, k)] - self._gain[np.minimum(above, k)]
        ndcg = gain / tied * ranked * total / self._gain[np.minimum(k, total)]
        found = np.array(np.broadcast_arrays(recall, auroc, precision, ndcg)).transpose(2, 0, 1)
        return np.concatenate([found, np.zeros((outside, *found.shape[1:]))])

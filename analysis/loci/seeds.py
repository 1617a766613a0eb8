"""Which loci give seeds, and which of their genes."""

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.evidence import Seeds
from brw.analysis.loci.genome import Leads

FEWEST_LOCI = 60  # a list of no more gives seeds from all its loci
MOST_LOCI = 1_000  # which keeps time and memory in proportion to the loci
SMALL_SET = 5  # variants
_LIKELY = 0.15  # the probability from which a gene is a seed


def _as_good_as(values: Floats, count: int, limit: float = -np.inf) -> Mask:
    """The ``count`` smallest with their ties, all up to ``limit``, and those that are not known."""
    known = np.sort(values[~np.isnan(values)])
    kept: Mask = ~(values > known[:count].max(initial=limit))
    return kept


def best_loci(usable: Mask, along: Ints, sizes: Floats, strengths: Floats) -> Mask:
    """Of the usable loci, the small credible sets, or else the quarter with the smallest p-values.

    ``along`` orders the loci along the genome, and NaN is a size or a -log10 p that is not known.
    """
    loci = along[usable[along]]
    if not np.isnan(sizes[loci]).all():
        loci = loci[_as_good_as(sizes[loci], FEWEST_LOCI, SMALL_SET)]
    else:
        loci = loci[_as_good_as(-strengths[loci], max(FEWEST_LOCI, len(loci) // 4))]
    if len(loci) > MOST_LOCI:
        loci = loci[np.arange(MOST_LOCI) * len(loci) // MOST_LOCI]
    best: Mask = np.bincount(loci, minlength=len(usable)) > 0
    return best


def likely_genes(size: int, leads: Leads, probabilities: Floats, known: Seeds) -> Seeds:
    """The known genes, and the probable genes of the best loci, weighted by probability."""
    weights = known.vector(size)
    counts = leads.votes[leads.nearby.leads] & (probabilities >= _LIKELY)
    np.maximum.at(weights, leads.nearby.genes, probabilities * counts)
    return Seeds(np.flatnonzero(weights), weights[weights > 0])

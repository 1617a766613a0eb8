"""False discovery rates from a permutation null that is pooled over similar genes.

A gene's own draws cannot show a p-value small enough for thousands of tests. Its stratum's draws
together can. The real run is one row among the random ones and every step treats all rows alike,
so under random seeds no row is favoured, however the scores are distributed or correlated.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from brw.analysis.arrays import Floats, Mask, rows
from brw.analysis.enrichment import among_all_terms
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.statistics.significance import strata
from brw.analysis.walks.batch import thread_count

MOST_RUNS = 2001  # bounds the memory: 160 MB for 20,000 genes
_STRIDE = 512


def term_support(evidence: Evidence, seeds: Seeds) -> Floats:
    """For each gene, 1 plus the sum of ``-ln q`` over its terms, adjusted among all terms."""
    tested = among_all_terms(evidence, seeds.genes)
    held = tested.q < 1
    weights = -np.log(np.maximum(tested.q[held], np.finfo(float).tiny))
    annotations, terms = evidence.annotations, tested.terms[held]
    each = np.repeat(weights, annotations.sizes[terms])
    support: Floats = 1.0 + np.bincount(rows(annotations.members, terms), each, evidence.size)
    return support


class Pool:
    """The test statistic of every gene in up to ``runs`` runs.

    It is the score, times `term_support` if the method ``enriches``. Such a method takes as much
    from terms that are enriched by chance as from certain ones, so its scores do not show which.
    """

    def __init__(self, evidence: Evidence, runs: int, enriches: bool) -> None:
        self._evidence, self._enriches, self._filled = evidence, enriches, 0
        self._values = np.empty((min(runs, MOST_RUNS), evidence.size), dtype=np.float32)

    def add(self, seed_sets: Sequence[Seeds], scores: Floats) -> None:
        """Add runs until the pool is full. A run gives no values for its own seeds."""
        for values, seeds, own in zip(
            self._values[self._filled :], seed_sets, scores, strict=False
        ):
            values[:] = own * term_support(self._evidence, seeds) if self._enriches else own
            values[seeds.genes] = np.nan
            self._filled += 1

    def tail_shares(self) -> Floats:
        """Runs by genes: the share of a stratum's values that lie as far above their own mean."""
        shares, stratum = self._values[: self._filled].copy(), self._evidence.derived(strata)

        def rank_within(number: int) -> None:
            genes = np.flatnonzero(stratum == number)
            values = shares.take(genes, axis=1).astype(float)
            tested = ~np.isnan(values)
            values -= np.nansum(values, axis=0) / np.maximum(tested.sum(axis=0), 1)
            _, place, counts = np.unique(-values[tested], return_inverse=True, return_counts=True)
            values[tested] = np.cumsum(counts)[place] / len(place)
            shares[:, genes] = values

        with ThreadPoolExecutor(thread_count()) as pool:
            list(pool.map(rank_within, np.unique(stratum).tolist()))
        return shares


class Rates:
    """False discovery rates among the ``family`` of genes, from `Pool.tail_shares`."""

    def __init__(self, shares: Floats, family: Mask) -> None:
        self._shares, self._family = shares, family
        null = shares.compress(family, axis=1).ravel()
        null.sort()  # NaN goes last
        self._null = null[: np.count_nonzero(~np.isnan(null))]
        self._marks = self._null[::_STRIDE].copy()
        with ThreadPoolExecutor(thread_count()) as pool:
            self._least = np.array(list(pool.map(self._least_rate, range(len(shares)))))

    def _pooled_p(self, shares: Floats) -> Floats:
        return np.searchsorted(self._null, shares, side="right") / max(len(self._null), 1)

    def _tested(self, run: int) -> Mask:
        tested: Mask = self._family & ~np.isnan(self._shares[run])
        return tested

    def _least_rate(self, run: int) -> float:
        shares = np.sort(self._shares[run, self._tested(run)])
        factors = len(shares) / np.arange(1, len(shares) + 1)
        # The whole null is slow to search, so its marks first show which genes can have the least.
        most = np.searchsorted(self._marks, shares, side="right") * _STRIDE
        near = (most - _STRIDE) * factors <= (most * factors).min(initial=np.inf)
        places = np.flatnonzero(near) + 1
        return float((self._pooled_p(shares[near]) * len(shares) / places).min(initial=1.0))

    def of(self, run: int) -> Floats:
        """Each gene's rate in a run; NaN for its seeds and outside the family.

        It is Benjamini and Hochberg's, and at least the share of runs whose least rate is as low.
        So at most 5% of random runs have any gene at 0.05.
        """
        from statsmodels.stats.multitest import fdrcorrection

        tested, rates = self._tested(run), np.full(len(self._family), np.nan)
        adjusted = fdrcorrection(self._pooled_p(self._shares[run, tested]))[1]
        rates[tested] = np.maximum(adjusted, np.mean(self._least <= self._least[run]))
        return rates

"""Cross-validation of the seeds: whether a method finds hidden seeds from the others."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.evidence import Evidence, LeftOut, Seeds, how_studied

FOLDS = 5
_PEERS = 0.1  # the share of genes that count as about as much studied as a seed
_FEWEST_PEERS = 100


@dataclass(frozen=True, eq=False)
class Recovery:
    """Each seed's rank, when hidden, among itself and the ``others``, with a p-value.

    A tied seed gets the middle rank of its tie.
    """

    genes: Ints
    above: Ints
    tied: Ints
    others: int
    p: float

    @property
    def ranks(self) -> Floats:
        """The rank of each seed, from 1."""
        return 1 + self.above + self.tied / 2

    def found(self, top: int) -> int:
        """The number of seeds that are in the top, however their ties are broken."""
        return int((self.above + self.tied < top).sum())


def without_papers(evidence: Evidence) -> Evidence:
    """The evidence without publications, which name a disease's genes together because of it."""
    papers = (i for i, traits in enumerate(evidence.annotations.traits) if traits.papers)
    return evidence.without(LeftOut(terms=frozenset(papers)))


def _fisher(tails: Floats) -> float:
    """Fisher's combined p-value. Two seeds count as one, since if A finds B, then B finds A."""
    count = (len(tails) + 1) // 2
    total = -float(np.log(tails).mean()) * count
    if total <= 0:
        return 1.0
    terms = (i * math.log(total) - total - math.lgamma(i + 1) for i in range(count))
    return min(sum(map(math.exp, terms)), 1.0)


def hide_in_turn(
    evidence: Evidence, scorer: Callable[[Sequence[Seeds]], Floats], seeds: Seeds
) -> Recovery:
    """Rank from all but a fold of the seeds, for each fold. All learning is done anew each time.

    The p-value compares a seed with genes that are about as much studied, which any method finds
    about as easily.
    """
    count = len(seeds.genes)
    order = np.argsort(seeds.genes)
    folds = np.empty(count, dtype=int)  # at random, as neighbours by name are often paralogues
    folds[order] = np.random.default_rng(0).permutation(count) % FOLDS
    scores = scorer([seeds.subset(order[folds[order] != f]) for f in range(min(FOLDS, count))])
    study = evidence.derived(how_studied)
    others = np.delete(np.arange(evidence.size), seeds.genes)
    others = np.random.default_rng(0).permutation(others)
    others = others[np.argsort(study[others], kind="stable")]
    width = min(max(int(_PEERS * len(others)), _FEWEST_PEERS), len(others))
    places = np.searchsorted(study[others], study[seeds.genes[order]])
    starts = np.clip(places - width // 2, 0, len(others) - width)
    rest, rows = scores[:, others], []
    ordered = np.sort(rest)
    for gene, fold, start in zip(seeds.genes[order], folds[order], starts, strict=True):
        value, peers = scores[fold, gene], rest[fold, start : start + width]
        tail = (1 + (peers >= value).sum()) / (1 + width)
        below, not_above = (ordered[fold].searchsorted(value, side) for side in ("left", "right"))
        rows.append((len(others) - not_above, not_above - below, tail))
    above, tied, tails = map(np.array, zip(*rows, strict=True))
    return Recovery(seeds.genes[order], above, tied, len(others), _fisher(tails))

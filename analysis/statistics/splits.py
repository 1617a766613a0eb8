"""Splitting known genes into seeds and held-out genes, and intervals over such splits."""

from dataclasses import dataclass

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Seeds

SCHEMES = ("split", "kfold", "loo")
FEWEST_SEEDS = 2
MOST_REPEATS = 100_000
_Z = 1.959964


@dataclass(frozen=True, eq=False)
class Fold:
    """The seeds that a ranker sees, and the genes that it should find."""

    training: Seeds
    held_out: Ints
    outside: int = 0  # further genes to find, which the data does not hold


@dataclass(frozen=True)
class Protocol:
    """How known genes are split."""

    scheme: str = "split"
    repeats: int = 100
    folds: int = 5
    training_share: float = 0.7
    random_seed: int = 0

    def __post_init__(self) -> None:
        if self.scheme not in SCHEMES:
            raise AnalysisError(f"scheme must be one of {', '.join(SCHEMES)}, not {self.scheme!r}.")
        if self.repeats < 1 or self.folds < 2 or self.random_seed < 0:
            raise AnalysisError(
                "Use 1 or more repeats, 2 or more folds, and a random seed of 0 or more."
            )
        if self.repeats > MOST_REPEATS:
            raise AnalysisError(
                f"{self.repeats:,} repeats are too many. Use at most {MOST_REPEATS:,}. More "
                "repeats cannot compensate for a small number of genes."
            )
        if not 0 < self.training_share < 1:
            raise AnalysisError(
                "The share of genes that is used for training must be above 0 and below 1."
            )

    def split(self, known: Seeds) -> list[Fold]:
        """The folds, which depend on the random seed and these genes alone; none if too few."""
        count = len(known.genes)
        by_gene = np.argsort(known.genes)
        random = np.random.default_rng([self.random_seed, *known.genes[by_gene].tolist()])
        if self.scheme == "loo":
            held = list(by_gene[:, None])
        else:
            orders = [random.permutation(by_gene) for _ in range(self.repeats)]
            if self.scheme == "kfold":
                held = [part for order in orders for part in np.array_split(order, self.folds)]
            else:
                held = [order[round(self.training_share * count) :] for order in orders]
        if any(not 0 < len(part) <= count - FEWEST_SEEDS for part in held):
            return []
        return [
            Fold(known.subset(by_gene[~np.isin(by_gene, part)]), known.genes[part]) for part in held
        ]


def overlap_ratio(folds: list[Fold]) -> float:
    """Held-out genes for each training gene: how strongly the folds' results are correlated."""
    return sum(len(f.held_out) for f in folds) / sum(len(f.training.genes) for f in folds)


def estimate(
    values: Floats, overlap: float = 0.0, genes: float = np.inf
) -> tuple[Floats, Floats, Floats]:
    """The mean over the first axis, the half-width of its 95% interval, and p for a mean of 0.

    Splits share genes, so their variance is scaled by ``1 / splits + overlap`` in place of
    ``1 / splits`` (Nadeau and Bengio, 2003): more repeats cannot make up for few genes.

    Samples that agree prove no more than the ``genes`` behind them can. Where the error is
    less than one gene makes, the interval is as wide as Wilson's when all genes agree; and p is
    never below the sign test's.
    """
    from scipy.special import stdtr, stdtrit

    count, mean = len(values), values.mean(axis=0)
    if count < 2:
        return mean, np.full_like(mean, np.nan), np.full_like(mean, np.nan)
    error = np.sqrt(values.var(axis=0, ddof=1) * (1 / count + overlap))
    one_gene = 1 / (genes + _Z**2)
    error = np.where(error < one_gene, _Z * one_gene, error)
    with np.errstate(divide="ignore", invalid="ignore"):
        t = np.where(mean == 0, 0.0, np.abs(mean) / error)
    least = 0.5 ** min(genes - 1, 1000)
    return mean, stdtrit(count - 1, 0.975) * error, np.maximum(2 * stdtr(count - 1, -t), least)

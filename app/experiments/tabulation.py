"""From each method's measurements to the tables of an evaluation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from brw.analysis.arrays import Floats
from brw.analysis.statistics.metrics import METRICS
from brw.analysis.statistics.splits import estimate

OVERALL = "all diseases"
_DIFFERENCES = ["disease", "method", "other", "metric", "k", "difference", "low", "high", "p"]


@dataclass(frozen=True, eq=False)
class Sample:
    """One disease's measurements: for each method, splits or genes by metrics by cut-offs."""

    label: str
    values: dict[str, Floats]
    genes: int
    outside: int = 0
    overlap: float = 0.0  # see `estimate`
    counted: Floats | float = 1.0  # the share of the genes that the values cover

    def estimate(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean, margin and p of some of its values."""
        covered = self.genes + self.outside * bool(np.all(self.counted == 1))
        return estimate(values, self.overlap, covered)

    def bounds(self, name: str, values: Floats) -> dict[str, Floats]:
        """The columns of one metric, from samples by cut-offs."""
        mean, margin, _ = self.estimate(values)
        low, high = (mean - margin).clip(0, 1), (mean + margin).clip(0, 1)
        return {name: mean, f"{name}_low": low, f"{name}_high": high}


def overall(samples: Sequence[Sample]) -> Sample:
    """Several diseases as one sample, of their means."""
    if len(samples) == 1:
        return samples[0]
    means = {
        method: np.array([each.values[method].mean(axis=0) for each in samples])
        for method in samples[0].values
    }
    genes, outside = sum(each.genes for each in samples), sum(each.outside for each in samples)
    return Sample(OVERALL, means, genes, outside, 0.0, np.c_[[each.counted for each in samples]])


def _table(samples: Sequence[Sample], cutoffs: Sequence[int], novel: bool = False) -> pd.DataFrame:
    rows = []
    for sample in samples:
        for method, values in sample.values.items():
            row: dict[str, Any] = {"disease": sample.label, "method": method, "k": cutoffs}
            if novel:
                row |= sample.bounds("novel_recall", values[:, 0])
                row["novel_genes"] = sample.genes + sample.outside
            else:
                for i, name in enumerate(METRICS):
                    row |= sample.bounds(name, values[:, i])
                row["samples"] = len(values)
                row |= sample.bounds("recall_all", values[:, 0] * sample.counted)
                row |= {"genes": sample.genes, "outside": sample.outside}
            rows += [
                {name: x if np.isscalar(x) else x[j] for name, x in row.items()}
                for j in range(len(cutoffs))
            ]
    return pd.DataFrame(rows)


def _difference_rows(
    samples: Sequence[Sample], cutoffs: Sequence[int], metrics: Sequence[str]
) -> Iterator[tuple[Any, ...]]:
    for sample in [*samples, overall(samples)] if len(samples) > 1 else samples:
        for method, other in combinations(sample.values, 2):
            mean, margin, p = sample.estimate(sample.values[method] - sample.values[other])
            for i, metric in enumerate(metrics):
                whole = metric in ("auroc", "average_precision")
                for j, k in enumerate([None] if whole else cutoffs):
                    low, high = mean[i, j] - margin[i, j], mean[i, j] + margin[i, j]
                    yield sample.label, method, other, metric, k, mean[i, j], low, high, p[i, j]


def tabulate(
    samples: Sequence[Sample], cutoffs: Sequence[int], novel: Sequence[Sample] = ()
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The table, summary and differences. ``novel`` has some of the diseases' novel genes."""
    table, summary = _table(samples, cutoffs), _table([overall(samples)], cutoffs)
    rows = list(_difference_rows(samples, cutoffs, METRICS))
    if novel:
        table = table.merge(_table(novel, cutoffs, True), "left", ["disease", "method", "k"])
        table = table.astype({"novel_genes": "Int64"})
        means = _table([overall(novel)], cutoffs, True).drop(columns="disease")
        summary = summary.merge(means, "left", ["method", "k"])
        rows += _difference_rows(novel, cutoffs, ["novel_recall"])
    return table, summary, pd.DataFrame(rows, columns=_DIFFERENCES).astype({"k": "Int64"})

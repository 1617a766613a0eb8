"""How much of a method's recall survives when the network or the annotations are randomised."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from brw.analysis.errors import AnalysisError
from brw.analysis.parameters import Parameters
from brw.analysis.statistics.metrics import CUTOFFS
from brw.analysis.statistics.noise import Noise
from brw.analysis.statistics.splits import Protocol, estimate
from brw.data.dataset import Dataset
from brw.experiments import overview, plots
from brw.experiments.cases import (
    PAPER_METHODS,
    SeedSets,
    blind_evidence,
    cases,
    checked_methods,
    checked_settings,
    share_inside,
    split_cases,
)
from brw.experiments.runner import run_trials
from brw.experiments.work import Trial
from brw.experiments.workers import Workers
from brw.ranking.display import as_html
from brw.ranking.pictures import figures
from brw.ranking.settings import combine

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REWIRE = (0.1, 0.5, 10.0)
SHUFFLE = (0.25, 0.5, 1.0)


@dataclass(frozen=True, eq=False)
class Robustness:
    """What `robustness` measured."""

    table: pd.DataFrame
    """``disease``, ``method``, ``k``, ``recall``, ``noise``, ``strength`` and a 95% interval
    across the randomised copies. Strength 0 is the real data, on the same splits.
    ``recall_all`` counts the known genes outside the network as missed."""

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw recall against each noise as PNG, SVG or PDF; with no path, return the figure."""
        return figures.finish(plots.robustness_curves(self.table), path)

    def _facts(self) -> str:
        table = self.table
        methods, noises = (", ".join(table[name].unique()) for name in ("method", "noise"))
        return f"{methods} on {overview.subject(table['disease'].unique())}, under {noises}"

    def __repr__(self) -> str:
        return f"<Robustness: {self._facts()}>"

    def _repr_html_(self) -> str:
        title = f"Recall@{self.table['k'].max()} on randomised data"
        return as_html(title, self._facts(), overview.of_noise(self.table), 20)


def robustness(
    data: Dataset,
    seeds: SeedSets = None,
    methods: str | Sequence[str] | None = None,
    *,
    diseases: str | Sequence[str] | None = None,
    rewire: Sequence[float] = REWIRE,
    shuffle: Sequence[float] = SHUFFLE,
    shuffles: int = 8,
    repeats: int = 25,
    k: Sequence[int] = CUTOFFS,
    random_seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    parameters: Parameters | None = None,
    **changes: Any,
) -> Robustness:
    """Evaluate on ``shuffles`` randomised copies at each strength, with ``repeats`` splits each.

    ``rewire`` gives degree-preserving swaps for each edge, and ``shuffle`` the shares of genes
    whose annotation sets and features are permuted.
    """
    parts, workers = data.parts, Workers(jobs, scheduler)
    strengths = {"rewire": rewire, "shuffle": shuffle if parts.terms.ids or parts.features else ()}
    if shuffles < 1 or not any(strengths.values()):
        raise AnalysisError("Use 1 or more shuffles, and a strength for rewiring or shuffling.")
    names = checked_methods(parts, methods, PAPER_METHODS)
    cutoffs, parameters = checked_settings(parts, names, k, combine(parameters, changes))
    protocol = Protocol(repeats=repeats * shuffles, random_seed=random_seed)
    known = cases(parts, seeds, diseases)
    folds, _ = split_cases(known, protocol)

    levels = [(kind, float(x)) for kind, own in strengths.items() for x in sorted(set(own) - {0})]
    keys, trials = [], []
    for level in [None, *levels]:
        for copy in range(shuffles):
            noise = level and Noise(*level, copy, random_seed)
            for label, own in folds.items():
                for name in names:
                    keys.append((label, name, level))
                    trials.append(Trial(name, parameters, own[copy::shuffles], cutoffs, noise))
    recalls = defaultdict(list)
    results = run_trials(blind_evidence(parts), trials, workers, "Randomising")
    for key, result in zip(keys, results, strict=True):
        recalls[key].append(result[:, 0].mean(axis=0))

    rows = []
    hidden = {label: sum(len(fold.held_out) for fold in own) for label, own in folds.items()}
    for (label, name, level), copies in recalls.items():
        mean, margin, _ = estimate(np.array(copies), genes=hidden[label])
        for kind, strength in (
            [level] if level else [(kind, 0.0) for kind in strengths if strengths[kind]]
        ):
            low, high = (mean - margin).clip(0, 1), (mean + margin).clip(0, 1)
            rows += [
                (label, name, k, mean[j], kind, strength, low[j], high[j])
                for j, k in enumerate(cutoffs)
            ]
    columns = ["disease", "method", "k", "recall", "noise", "strength", "recall_low", "recall_high"]
    table = pd.DataFrame(rows, columns=columns)
    shares = {each.label: share_inside(each) for each in known if each.label in folds}
    table["recall_all"] = table["recall"] * table["disease"].map(shares)
    return Robustness(
        table.sort_values(["disease", "noise", "strength"], kind="stable", ignore_index=True)
    )

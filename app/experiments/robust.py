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
    """The recall of each method on randomised data.

    `robustness` returns an object of this class. You do not create one yourself.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> result = brw.robustness(
    ...     data, diseases="Fanconi anemia", methods="rwr", rewire=[1], shuffle=[], shuffles=2
    ... )
    >>> result
    <Robustness: rwr on Fanconi anemia, randomised by rewire>
    """

    table: pd.DataFrame
    """The recall for each disease, method, value of k and strength of randomisation.

    The columns are ``disease``, ``method``, ``k``, ``recall``, ``noise`` (``"rewire"`` or
    ``"shuffle"``) and ``strength``. Strength 0 is the real data, on the same splits. ``recall_low``
    and ``recall_high`` give a 95% interval across the randomised copies. ``recall_all`` counts the
    known genes that are not in the network as missed.
    """

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw each method's recall against the strength of each kind of randomisation.

        Parameters
        ----------
        path : str or path, optional
            The file in which to save the figure. Its name must end in ``.png``, ``.svg`` or
            ``.pdf``.

        Returns
        -------
        matplotlib.figure.Figure or None
            The figure, or None if it was saved to ``path``.
        """
        return figures.finish(plots.robustness_curves(self.table), path)

    def _facts(self) -> str:
        table = self.table
        methods, noises = (", ".join(table[name].unique()) for name in ("method", "noise"))
        return f"{methods} on {overview.subject(table['disease'].unique())}, randomised by {noises}"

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
    """Measure how the recall falls when the network or the annotations are randomised.

    Parameters
    ----------
    data : Dataset
        The network and the other evidence.
    seeds : list of str, dict or path, optional
        The known genes of one disease, as in `prioritize`. For several diseases, give a mapping of
        their names to their genes, or a list of `pathlib.Path` objects.
    methods : str or list of str, optional
        The methods to test. The default is the same as in `compare`.
    diseases : str or list of str, optional
        The names or IDs of diseases in ``data``. If neither ``seeds`` nor ``diseases`` is given,
        all diseases in ``data`` are used.
    rewire : list of float, default=(0.1, 0.5, 10.0)
        How strongly to rewire the network, in swaps per edge. Every gene keeps its degree.
    shuffle : list of float, default=(0.25, 0.5, 1.0)
        The fractions of genes whose annotations and features are shuffled.
    shuffles : int, default=8
        The number of randomised copies of the data at each strength.
    repeats : int, default=25
        The number of random splits of the known genes on each copy.
    k : list of int, optional
        The numbers of top genes among which the recall is measured. The default is the eleven
        values of the BRW paper.
    random_seed : int, default=0
        The seed of the random number generator. The same number gives the same result.
    jobs : int, default=1
        The number of processes on this computer, or -1 for one on each core. The result does not
        depend on it.
    scheduler : str, optional
        The address of a Dask cluster on which to compute.
    parameters : Parameters, optional
        The parameters of the method. The default is ``Parameters()``.
    **changes
        Single fields of `Parameters` to change, such as ``restart=0.5``.

    Returns
    -------
    Robustness
        The recall on the real data and at each strength of randomisation.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> result = brw.robustness(
    ...     data, diseases="Fanconi anemia", methods="rwr", rewire=[1], shuffle=[], shuffles=2
    ... )
    >>> result.table.query("k == 50")[["noise", "strength", "recall"]].round(1)
         noise  strength  recall
    3   rewire       0.0     0.9
    14  rewire       1.0     0.2
    """
    parts, workers = data.parts, Workers(jobs, scheduler)
    strengths = {"rewire": rewire, "shuffle": shuffle if parts.terms.ids or parts.features else ()}
    if shuffles < 1 or not any(strengths.values()):
        raise AnalysisError(
            "--shuffles must be 1 or more, and --rewire or --shuffle must give a strength."
        )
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

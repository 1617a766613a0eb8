"""A grid search for parameters, which are then tested on genes that were held out of it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from brw.analysis.arrays import Mask
from brw.analysis.errors import AnalysisError
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import method_named
from brw.analysis.statistics.splits import Fold, Protocol
from brw.data.dataset import Dataset
from brw.data.seeds.placing import Known
from brw.data.tables import from_frame
from brw.data.toml import read_toml
from brw.experiments import plots
from brw.experiments.cases import (
    SeedSets,
    blind_evidence,
    cases,
    checked_settings,
    share_inside,
    split_cases,
)
from brw.experiments.grid import PAPER_GRID, expand
from brw.experiments.runner import run_trials
from brw.experiments.work import Trial
from brw.experiments.workers import Workers
from brw.home import whole_file
from brw.loader.errors import InputError
from brw.progress import log
from brw.ranking.display import as_html
from brw.ranking.notes import flags
from brw.ranking.pictures import figures
from brw.ranking.settings import as_toml, combine

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LOCKED_SHARE = 0.3
_OTHER_GRIDS: dict[str, dict[str, Any]] = {
    "rwr": {"restart": PAPER_GRID["restart"]},
    "bnr": {name: PAPER_GRID[name] for name in ("alpha", "correction")},
    "diamond": {"seed_weight": [1, 2, 5, 10]},
    "brw-multiomics": {
        name: [0.25, 0.5, 0.75] for name in ("restart", "restart_mix", "network_mix")
    },
}


@dataclass(frozen=True, eq=False)
class Tuning:
    """The result of a search for the best parameters of a method.

    `tune` returns an object of this class. You do not create one yourself.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> grid = {"restart": [0.25, 0.75]}
    >>> tuning = brw.tune(data, diseases="Fanconi anemia", method="rwr", grid=grid, repeats=4)
    >>> tuning.save("best.toml")
    >>> brw.read_parameters("best.toml") == tuning.best
    True
    """

    best: Parameters
    """The parameters that had the best recall in the search."""
    table: pd.DataFrame
    """All combinations that were tried, with the best first.

    The columns are ``rank``, ``recall`` (in the search) and the parameters that vary.
    """
    held_out: pd.DataFrame
    """The recall of the known genes that were held out of the search.

    One row is for the ``tuned`` parameters, and one is for the ``starting`` parameters.
    ``recall_all`` counts the known genes that are not in the network as missed.
    """

    def save(self, path: str | Path) -> None:
        """Save the best parameters as a TOML file.

        Parameters
        ----------
        path : str or path
            The file to write. `read_parameters` and the option ``--parameters`` can read it.
        """
        with whole_file(path) as draft:
            draft.write_text(as_toml(self.best), encoding="utf-8")

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw the recall of every combination against the value of each parameter.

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
        return figures.finish(plots.grid_search(self.table, int(self.held_out["k"].iloc[0])), path)

    def __repr__(self) -> str:
        (tuned, starting), k = self.held_out["recall"], self.held_out["k"].iloc[0]
        recall = f"held-out Recall@{k} {tuned:.3f} after tuning, {starting:.3f} before"
        return f"<Tuning: {len(self.table):,} combinations tried; {recall}>"

    def _repr_html_(self) -> str:
        values = ", ".join(
            f"{name} = {getattr(self.best, name)}" for name in self.table.columns[2:]
        )
        facts = (
            f"The best of {len(self.table):,} combinations: {values or 'the starting parameters'}"
        )
        return as_html(
            "Recall of the known genes that were held out of the search",
            facts,
            from_frame(self.held_out),
        )


def _hold_out(known: list[Known], size: int, random_seed: int) -> Mask:
    """Choose the known genes to hold out. A gene is held out for all its diseases or for none."""
    genes = np.unique(np.concatenate([each.seeds.genes for each in known]))
    locked = np.zeros(size, dtype=bool)
    locked[
        np.random.default_rng(random_seed).permutation(genes)[: round(LOCKED_SHARE * len(genes))]
    ] = True
    return locked


def _grid_points(
    grid: Mapping[str, Any] | str | Path | None, method: str, base: Parameters
) -> list[Parameters]:
    if isinstance(grid, str | Path):
        try:
            return expand(read_toml(grid), base)
        except AnalysisError as error:
            raise InputError(str(error), str(grid)) from None
    if grid is None and method != "brw" and method not in _OTHER_GRIDS:
        log.warning(
            "The method %s has no parameters to tune, so brw only measures its recall of the "
            "held-out genes.",
            method,
        )
    return expand(
        grid
        if grid is not None
        else PAPER_GRID
        if method == "brw"
        else _OTHER_GRIDS.get(method, {}),
        base,
    )


def _wilson(share: float, count: int) -> tuple[float, float]:
    from statsmodels.stats.proportion import proportion_confint

    low, high = proportion_confint(share * count, count, method="wilson")
    return max(0.0, float(low)), min(1.0, float(high))


def tune(
    data: Dataset,
    seeds: SeedSets = None,
    method: str = "brw",
    *,
    diseases: str | Sequence[str] | None = None,
    grid: Mapping[str, Any] | str | Path | None = None,
    k: int = 200,
    repeats: int = 24,
    random_seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    parameters: Parameters | None = None,
    **changes: Any,
) -> Tuning:
    """Search for the parameters that give a method the best recall.

    First, 30% of the known genes are held out. The search cross-validates on the other known genes,
    and treats the held-out genes like any unknown gene. The best parameters are then tested on the
    held-out genes.

    Parameters
    ----------
    data : Dataset
        The network and the other evidence.
    seeds : list of str, dict or path, optional
        The known genes of one disease, as in `prioritize`. For several diseases, give a mapping of
        their names to their genes, or a list of `pathlib.Path` objects.
    method : str, default="brw"
        The method whose parameters are tuned.
    diseases : str or list of str, optional
        The names or IDs of diseases in ``data``. If neither ``seeds`` nor ``diseases`` is given,
        all diseases in ``data`` are used.
    grid : dict or path, optional
        The values to try for each parameter, as a mapping or a TOML file. Every combination is
        tried. The default for ``"brw"`` is the grid of the BRW paper, and other methods have a
        small grid of their own.
    k : int, default=200
        The parameters are chosen by the recall among this number of top genes.
    repeats : int, default=24
        The number of random splits for each combination.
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
    Tuning
        The best parameters, the recall of every combination, and the test on the held-out genes.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> grid = {"restart": [0.25, 0.75]}
    >>> tuning = brw.tune(data, diseases="Fanconi anemia", method="rwr", grid=grid, repeats=4)
    >>> sorted(tuning.table["restart"])
    [0.25, 0.75]
    >>> tuning.held_out["parameters"].tolist()
    ['tuned', 'starting']
    """
    read = method_named(method).parameters
    parts, workers = data.parts, Workers(jobs, scheduler)
    cutoffs, base = checked_settings(parts, [method], [k], combine(parameters, changes))
    points, protocol = (
        _grid_points(grid, method, base),
        Protocol(repeats=repeats, random_seed=random_seed),
    )
    varied = [name for name, x in vars(base).items() if any(vars(p)[name] != x for p in points)]
    if unread := [name for name in varied if name not in read]:
        log.warning("The grid varies %s, with no effect on the method %s.", flags(unread), method)
    known, evidence = cases(parts, seeds, diseases), blind_evidence(parts)
    locked = _hold_out(known, evidence.size, random_seed)
    free = [
        replace(each, seeds=each.seeds.subset(np.flatnonzero(~locked[each.seeds.genes])))
        for each in known
    ]
    folds, _ = split_cases(free, protocol)
    judged = [
        (each, rest)
        for each, rest in zip(known, free, strict=True)
        if each.label in folds and locked[each.seeds.genes].any()
    ]
    final = [Fold(rest.seeds, each.seeds.genes[locked[each.seeds.genes]]) for each, rest in judged]
    if not final:
        raise AnalysisError(
            "Too few known genes are left to test the best parameters. Give more genes."
        )

    inner = [fold for own in folds.values() for fold in own]
    log.info("Trying %d combinations of parameters, on %d splits each.", len(points), len(inner))
    results = run_trials(
        evidence,
        [Trial(method, point, inner, cutoffs) for point in points],
        workers,
        "Tuning",
    )
    recalls = np.array([result[:, 0, 0].mean() for result in results]).round(12)
    order = np.lexsort(
        (np.array([point != base for point in points]), -recalls)
    )  # in a tie, the starting parameters win
    table = pd.DataFrame([asdict(points[i]) for i in order])
    table = table.loc[:, table.nunique(dropna=False) > 1]
    table.insert(0, "recall", recalls[order])
    table.insert(0, "rank", np.arange(1, len(points) + 1))

    best = points[order[0]]
    checks = [Trial(method, point, final, cutoffs) for point in (best, base)]
    count, rows = len({gene for fold in final for gene in fold.held_out.tolist()}), []
    for name, result in zip(
        ("tuned", "starting"),
        run_trials(evidence, checks, Workers(), "Testing the best parameters"),
        strict=True,
    ):
        recall = float(result[:, 0, 0].mean())
        of_all = float(np.mean(result[:, 0, 0] * [share_inside(each) for each, _ in judged]))
        rows.append((name, k, recall, *_wilson(recall, count), count, of_all))
    columns = ["parameters", "k", "recall", "recall_low", "recall_high", "genes", "recall_all"]
    return Tuning(best, table, pd.DataFrame(rows, columns=columns))

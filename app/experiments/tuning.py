"""Grid search, judged on genes that took no part in it."""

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
    """What `tune` found."""

    best: Parameters
    """The winner."""
    table: pd.DataFrame
    """Each combination's ``rank``, ``recall`` in the search, and the parameters that vary."""
    held_out: pd.DataFrame
    """The ``tuned`` and ``starting`` parameters' ``recall`` of the genes that were locked away.
    ``recall_all`` counts the known genes outside the network as missed."""

    def save(self, path: str | Path) -> None:
        """Write the winner as TOML, for ``--parameters`` and `read_parameters`."""
        with whole_file(path) as draft:
            draft.write_text(as_toml(self.best), encoding="utf-8")

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw recall by parameter as PNG, SVG or PDF; with no path, return the figure."""
        return figures.finish(plots.grid_search(self.table, int(self.held_out["k"].iloc[0])), path)

    def __repr__(self) -> str:
        (tuned, starting), k = self.held_out["recall"], self.held_out["k"].iloc[0]
        recall = f"held-out Recall@{k} {tuned:.3f} tuned, {starting:.3f} at the start"
        return f"<Tuning: {len(self.table):,} tried; {recall}>"

    def _repr_html_(self) -> str:
        values = ", ".join(
            f"{name} = {getattr(self.best, name)}" for name in self.table.columns[2:]
        )
        facts = f"Best of {len(self.table):,}: {values or 'the starting parameters'}"
        return as_html(
            "On the genes that took no part in the search", facts, from_frame(self.held_out)
        )


def _lock_away(known: list[Known], size: int, random_seed: int) -> Mask:
    """A share of all known genes. Diseases share genes, so a gene is locked in all or in none."""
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
            "%s has no parameters to tune, so only its held-out recall is measured.", method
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
    """Find the parameters with the best Recall@k, from a ``grid`` or the paper's.

    30% of the known genes are locked away first. The search splits the rest ``repeats`` times and
    treats the locked genes like any unknown gene; the winner is then measured on them.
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
        log.warning("The grid varies %s, with no effect on %s.", flags(unread), method)
    known, evidence = cases(parts, seeds, diseases), blind_evidence(parts)
    locked = _lock_away(known, evidence.size, random_seed)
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
        raise AnalysisError("Too few known genes are left to judge a winner. Give more genes.")

    inner = [fold for own in folds.values() for fold in own]
    log.info("Trying %d combinations on %d splits each.", len(points), len(inner))
    results = run_trials(
        evidence,
        [Trial(method, point, inner, cutoffs) for point in points],
        workers,
        "Tuning",
    )
    recalls = np.array([result[:, 0, 0].mean() for result in results]).round(12)
    order = np.lexsort(
        (np.array([point != base for point in points]), -recalls)
    )  # a tie changes nothing
    table = pd.DataFrame([asdict(points[i]) for i in order])
    table = table.loc[:, table.nunique(dropna=False) > 1]
    table.insert(0, "recall", recalls[order])
    table.insert(0, "rank", np.arange(1, len(points) + 1))

    best = points[order[0]]
    checks = [Trial(method, point, final, cutoffs) for point in (best, base)]
    count, rows = len({gene for fold in final for gene in fold.held_out.tolist()}), []
    for name, result in zip(
        ("tuned", "starting"),
        run_trials(evidence, checks, Workers(), "Checking"),
        strict=True,
    ):
        recall = float(result[:, 0, 0].mean())
        of_all = float(np.mean(result[:, 0, 0] * [share_inside(each) for each, _ in judged]))
        rows.append((name, k, recall, *_wilson(recall, count), count, of_all))
    columns = ["parameters", "k", "recall", "recall_low", "recall_high", "genes", "recall_all"]
    return Tuning(best, table, pd.DataFrame(rows, columns=columns))

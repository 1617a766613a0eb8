"""Which method finds a disease's held-out or later genes best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.analysis.statistics.metrics import CUTOFFS
from brw.analysis.statistics.splits import Protocol, overlap_ratio
from brw.data.assembly import Assembly
from brw.data.dataset import Dataset
from brw.data.inputs import Input
from brw.data.seeds.placing import Known
from brw.experiments import overview, plots
from brw.experiments.cases import (
    PAPER_METHODS,
    SeedSets,
    blind_evidence,
    cases,
    checked_methods,
    checked_settings,
    named_cases,
    outside,
    share_inside,
    split_cases,
)
from brw.experiments.later import later_folds, measure_later
from brw.experiments.runner import run_trials
from brw.experiments.tabulation import Sample, tabulate
from brw.experiments.work import Trial
from brw.experiments.workers import Workers
from brw.progress import log
from brw.ranking.display import as_html
from brw.ranking.notes import flags
from brw.ranking.pictures import figures
from brw.ranking.settings import combine

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNREAD = {
    "split": ["folds"],
    "kfold": ["training_share"],
    "loo": ["repeats", "folds", "training_share", "random_seed"],
}


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What `evaluate` measured. Every interval is a 95% one."""

    table: pd.DataFrame
    """``disease``, ``method``, ``k``, then each metric with its ``_low`` and ``_high``.

    ``genes`` counts those to find that the data holds, and ``outside`` the rest, which
    ``recall_all`` counts as missed. Later genes with no known disease add ``novel_recall``."""
    summary: pd.DataFrame
    """The same over all diseases, with intervals across diseases; for one disease, its table."""
    differences: pd.DataFrame
    """``method`` less ``other`` on the same splits, for each ``metric``, with ``p``."""
    skipped: list[str]
    """The diseases too small to split, or with no later genes."""
    later: bool = False
    """Whether the genes to find were later discoveries."""

    @property
    def title(self) -> str:
        """Which genes were looked for."""
        subject = overview.subject(self.table["disease"].unique())
        return f"{'Later' if self.later else 'Hidden'} genes of {subject}"

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw the summary's recall curves as PNG, SVG or PDF; with no path, return the figure."""
        return figures.finish(plots.recall_curves(self.summary, self.title), path)

    def __repr__(self) -> str:
        last = self.summary[self.summary["k"] == (k := self.summary["k"].max())]
        recalls = ", ".join(f"{row.method} {row.recall:.3f}" for row in last.itertuples())
        return f"<Evaluation: {self.title}; Recall@{k} {recalls}>"

    def _repr_html_(self) -> str:
        facts = " ".join(overview.footnotes(self.summary, self.later))
        return as_html(self.title, facts, overview.of_methods(self.summary, self.differences))


def evaluate_known(
    parts: Assembly,
    known: list[Known],
    methods: list[str],
    protocol: Protocol,
    cutoffs: Sequence[int],
    parameters: Parameters,
    workers: Workers,
) -> Evaluation:
    """`evaluate` on random splits, once its diseases and methods are settled."""
    cutoffs, parameters = checked_settings(parts, methods, cutoffs, parameters)
    folds, skipped = split_cases(known, protocol)
    names = list(dict.fromkeys([*methods, "degree"]))
    trials = [Trial(name, parameters, own, cutoffs) for own in folds.values() for name in names]
    outcomes, samples = iter(run_trials(blind_evidence(parts), trials, workers, "Evaluating")), []
    for each in known:
        if own := folds.get(each.label):
            values = {name: next(outcomes) for name in names}
            counts = len(each.seeds.genes), outside(each)
            samples.append(
                Sample(each.label, values, *counts, overlap_ratio(own), share_inside(each))
            )
    return Evaluation(*tabulate(samples, cutoffs), skipped)


def _warn_of_unread(protocol: Protocol, later: bool) -> None:
    names = list(vars(protocol)) if later else _UNREAD[protocol.scheme]
    if given := [name for name in names if getattr(protocol, name) != getattr(Protocol, name)]:
        cause = "--later" if later else f"--scheme {protocol.scheme}"
        log.warning("With %s there is no effect of %s.", cause, flags(given))


def evaluate(
    data: Dataset,
    seeds: SeedSets = None,
    methods: str | Sequence[str] | None = None,
    *,
    diseases: str | Sequence[str] | None = None,
    later: Input = None,
    scheme: str = "split",
    repeats: int = 100,
    folds: int = 5,
    training_share: float = 0.7,
    k: Sequence[int] = CUTOFFS,
    random_seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    parameters: Parameters | None = None,
    **changes: Any,
) -> Evaluation:
    """Hide some known genes, rank from the rest, and measure how many come back.

    With neither ``seeds`` nor ``diseases`` it takes every loaded disease. ``scheme`` is ``split``,
    ``kfold`` (both repeated) or ``loo``. Every method gets the same splits, beside ``degree``, and
    enrichment is redone on each. Sources that know diseases are left out.

    With ``later`` nothing is hidden: it ranks from all known genes, and looks for those found
    since. Give a table of disease and gene, a mapping of diseases to genes, or one disease's list.
    A later gene that the method cannot rank, or that the data does not hold, counts as missed.
    """
    parts, protocol = data.parts, Protocol(scheme, repeats, folds, training_share, random_seed)
    usual = (*PAPER_METHODS, "fusion")
    names = checked_methods(parts, methods, usual if later is None else (BEST, *usual))
    parameters, workers = combine(parameters, changes), Workers(jobs, scheduler)
    _warn_of_unread(protocol, later is not None)
    if later is None:
        known = cases(parts, seeds, diseases)
        return evaluate_known(parts, known, names, protocol, k, parameters, workers)
    cutoffs, parameters = checked_settings(parts, names, k, parameters)
    found = named_cases(parts, seeds, diseases)
    own, fresh, skipped = later_folds(parts, found, later, seeds is None and not diseases)
    names = list(dict.fromkeys([*names, "degree"]))
    trials = [Trial(name, parameters, [], cutoffs, later=True) for name in names]
    samples = measure_later(parts, own, trials, workers)
    novel = measure_later(parts, fresh, [replace(each, novel=True) for each in trials], workers)
    return Evaluation(*tabulate(samples, cutoffs, novel), skipped, True)

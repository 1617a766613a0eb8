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
    """How well each method recovered known or later genes. All intervals are 95% intervals.

    `evaluate` returns an object of this class. You do not create one yourself.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> evaluation = brw.evaluate(data, diseases="Fanconi anemia", methods="rwr", repeats=5)
    >>> evaluation.title
    'Held-out genes of Fanconi anemia'
    >>> evaluation.plot("recall.png")
    """

    table: pd.DataFrame
    """The results for each disease, method and value of k.

    After ``disease``, ``method`` and ``k`` come the metrics, each with its interval: for example
    ``recall``, ``recall_low`` and ``recall_high``.

    ``genes`` is the number of genes to recover that are in the data, and ``outside`` is the number
    that are not. ``recall_all`` counts the latter as missed. ``novel_recall`` is the recall of the
    later genes that had no known disease, if there are any.
    """
    summary: pd.DataFrame
    """The means over all diseases, with the same columns as `table`.

    The intervals are computed across the diseases. With one disease, this equals `table`.
    """
    differences: pd.DataFrame
    """The paired differences between the methods, on the same splits.

    Each row gives the ``difference`` of ``method`` minus ``other`` in one ``metric``, with its
    interval and its ``p`` value.
    """
    skipped: list[str]
    """The diseases that were skipped, because they have too few known genes or no later genes."""
    later: bool = False
    """Whether the genes to recover were later discoveries, and not held-out known genes."""

    @property
    def title(self) -> str:
        """A title that says which genes the methods had to recover."""
        subject = overview.subject(self.table["disease"].unique())
        return f"{'Later' if self.later else 'Held-out'} genes of {subject}"

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw each method's recall against the number of top genes, from `summary`.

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
        log.warning("With %s, these options have no effect: %s.", cause, flags(given))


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
    """Measure how well each method recovers the genes of a disease.

    By default this is a cross-validation: some known genes are held out, and the methods rank from
    the others. All methods get the same splits, and the enriched terms are computed again for each
    split. Sources that are derived from known gene-disease links are left out.

    With ``later``, no gene is held out. The methods rank from all known genes, and must recover the
    genes that were discovered later.

    Parameters
    ----------
    data : Dataset
        The network and the other evidence.
    seeds : list of str, dict or path, optional
        The known genes of one disease, as in `prioritize`. For several diseases, give a mapping of
        their names to their genes, or a list of `pathlib.Path` objects.
    methods : str or list of str, optional
        The methods to test. The default is those of the BRW paper that the data allows and
        ``"fusion"``, and with a bundle or with ``later`` also ``"forecast"``. The baseline
        ``"degree"`` is always added.
    diseases : str or list of str, optional
        The names or IDs of diseases in ``data``. If neither ``seeds`` nor ``diseases`` is given,
        all diseases in ``data`` are used.
    later : path, DataFrame, dict or list of str, optional
        The genes that were discovered later: a table of diseases and genes, a mapping of diseases
        to genes, or a list for one disease. A later gene counts as missed if the method cannot rank
        it, or if it is not in the data.
    scheme : {"split", "kfold", "loo"}, default="split"
        The kind of cross-validation: random splits, k-fold, or leave-one-out.
    repeats : int, default=100
        How many times to repeat the random split or the k-fold cross-validation.
    folds : int, default=5
        The number of folds for ``scheme="kfold"``.
    training_share : float, default=0.7
        The fraction of the known genes that a random split uses as seeds.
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
    Evaluation
        The recall and the other metrics of each method, and the differences between the methods.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> result = brw.evaluate(data, diseases="Fanconi anemia", methods="rwr", repeats=5, k=[50])
    >>> result.table[["method", "k", "recall"]].round(2)
       method   k  recall
    0     rwr  50    0.93
    1  degree  50    0.00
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

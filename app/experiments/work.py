"""A unit of work: one method on a few folds. Workers import this module and little else."""

from dataclasses import dataclass, replace

import numpy as np

from brw.analysis.arrays import Floats
from brw.analysis.evidence import Evidence
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS
from brw.analysis.statistics.metrics import Judge, checked
from brw.analysis.statistics.noise import Noise
from brw.analysis.statistics.splits import Fold

CHUNK = 64  # folds; fixed, so that no result depends on the number of workers


@dataclass(frozen=True, eq=False)
class Trial:
    """A method and its parameters on some folds, and on randomised data if ``noise`` is set."""

    method: str
    parameters: Parameters
    folds: list[Fold]
    cutoffs: tuple[int, ...]
    noise: Noise | None = None
    later: bool = False  # the genes to find are later discoveries, and each gets its own row
    novel: bool = False  # only genes with no known disease are ranked

    def identity(self) -> bytes:
        """All that its result depends on, beside the data."""
        arrays = [(f.training.genes, f.training.strengths, f.held_out) for f in self.folds]
        folds = [[part.tolist() for part in fold] for fold in arrays]
        return repr((replace(self, folds=[]), folds, [f.outside for f in self.folds])).encode()


def _last_noise(_: Evidence) -> dict[Noise, Evidence]:
    return {}


def perform(evidence: Evidence, trial: Trial) -> Floats:
    """Run one trial. The result is an array with the axes folds, metrics and cut-offs.

    The ranker is given only the training genes.
    """
    if trial.noise is not None:
        kept = evidence.derived(_last_noise)
        if trial.noise not in kept:
            kept.clear()
            kept[trial.noise] = trial.noise.apply(evidence)
        evidence = kept[trial.noise]
    method = METHODS[trial.method]
    evidence = method.view(evidence.for_novel() if trial.novel else evidence)
    training = [fold.training for fold in trial.folds]
    scores = checked(method.ranker.score(evidence, training, trial.parameters))
    judge, rows = Judge(evidence.size, trial.cutoffs), list[Floats]()
    for own, fold in zip(scores, trial.folds, strict=True):
        excluded = fold.training.genes
        reached = method.reach(evidence, own) if trial.later or evidence.bundled else None
        if trial.novel and evidence.known_disease is not None:
            excluded = np.union1d(excluded, np.flatnonzero(evidence.known_disease))
        if trial.later:
            rows.extend(judge.each(own, excluded, fold.held_out, reached, fold.outside))
        else:
            rows.append(judge.measure(own, excluded, fold.held_out, reached))
    return np.array(rows)

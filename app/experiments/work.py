"""A unit of work: one method on a few folds. Workers import this module and little else."""

import pickle
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from brw.analysis.arrays import Floats
from brw.analysis.evidence import Evidence
from brw.analysis.metrics import Judge
from brw.analysis.noise import Noise
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS
from brw.analysis.splits import Fold

CHUNK = 64  # folds; fixed, so that no result depends on the number of workers


@dataclass(frozen=True, eq=False)
class Trial:
    """A method and its parameters on some folds, and on randomised data if ``noise`` is set."""

    method: str
    parameters: Parameters
    folds: list[Fold]
    cutoffs: tuple[int, ...]
    noise: Noise | None = None

    def identity(self) -> bytes:
        """All that its result depends on, beside the data."""
        arrays = [(f.training.genes, f.training.strengths, f.held_out) for f in self.folds]
        folds = [[part.tolist() for part in fold] for fold in arrays]
        return repr((self.method, self.parameters, self.cutoffs, self.noise, folds)).encode()


def _last_noise(_: Evidence) -> dict[Noise, Evidence]:
    return {}


def perform(evidence: Evidence, trial: Trial) -> Floats:
    """Folds by metrics by cut-offs. The ranker is handed the training genes and nothing else."""
    if trial.noise is not None:
        kept = evidence.derived(_last_noise)
        if trial.noise not in kept:
            kept.clear()
            kept[trial.noise] = trial.noise.apply(evidence)
        evidence = kept[trial.noise]
    training = [fold.training for fold in trial.folds]
    scores = METHODS[trial.method].ranker.score(evidence, training, trial.parameters)
    judge = Judge(evidence.size, trial.cutoffs)
    folds = zip(scores, trial.folds, strict=True)
    return np.array([judge.measure(row, fold.training.genes, fold.held_out) for row, fold in folds])


@lru_cache(maxsize=1)
def _stored(path: Path) -> Evidence:
    evidence: Evidence = pickle.loads(path.read_bytes())
    return evidence


def perform_stored(path: Path, number: int, trial: Trial) -> tuple[int, Floats]:
    """`perform` in a local worker, which reads the data once from its parent's private folder."""
    return number, perform(_stored(path), trial)

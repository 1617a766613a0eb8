"""Running trials in chunks, and resuming after an interruption."""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from itertools import chain
from typing import Any

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Floats
from brw.analysis.evidence import Evidence
from brw.experiments.work import CHUNK, Trial, perform
from brw.experiments.workers import Workers
from brw.home import home
from brw.progress import log, task
from brw.version import __version__


def _contents(value: Any) -> Iterator[bytes]:
    """All that the evidence, or a part of it, holds."""
    if is_dataclass(value):
        value = tuple(getattr(value, each.name) for each in fields(value) if each.init)
    elif sparse.issparse(value):
        value = value.shape, value.indptr, value.indices
    if isinstance(value, tuple):
        yield f"({len(value)}".encode()
        for part in value:
            yield from _contents(part)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode() + value.tobytes()
    else:
        yield repr(value).encode()


def _fingerprint(evidence: Evidence, trials: list[Trial]) -> str:
    digest = hashlib.sha256(__version__.encode())
    for part in chain(_contents(evidence), (trial.identity() for trial in trials)):
        digest.update(part)
    return digest.hexdigest()[:24]


def run_trials(
    evidence: Evidence, trials: list[Trial], workers: Workers, title: str
) -> list[Floats]:
    """Run the trials. Each result is an array with the axes folds, metrics and cut-offs.

    Finished chunks are kept under ``BRW_HOME`` until all are done, so that the same call resumes
    after an interruption.
    """
    owners, chunks = [], []
    for owner, trial in enumerate(trials):
        for start in range(0, len(trial.folds), CHUNK):
            owners.append(owner)
            chunks.append(replace(trial, folds=trial.folds[start : start + CHUNK]))
    folder = home() / "unfinished" / _fingerprint(evidence, chunks)
    done: dict[int, Floats] = {}
    for path in folder.glob("*.npy"):
        with suppress(OSError, ValueError, EOFError):  # a file cut short is done again
            done[int(path.stem)] = np.load(path)
    if done:
        log.info(
            "Resuming an interrupted run: %d of %d parts are already done.", len(done), len(chunks)
        )
    waiting = {number: chunk for number, chunk in enumerate(chunks) if number not in done}
    with task(title) as advance:
        for number, result in workers.results(perform, evidence, waiting):
            done[number] = result
            with suppress(OSError):  # without a writable home the work runs, but cannot resume
                folder.mkdir(parents=True, exist_ok=True)
                np.save(folder / f"{number}.npy", result)
            advance(len(done), len(chunks))
    shutil.rmtree(folder, ignore_errors=True)
    grouped: list[list[Floats]] = [[] for _ in trials]
    for number, owner in enumerate(owners):
        grouped[owner].append(done[number])
    return [np.concatenate(parts) for parts in grouped]

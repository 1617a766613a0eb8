"""Doing many pieces of work on the same data: here, on several cores, or on a Dask cluster."""

import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from brw.analysis.errors import AnalysisError
from brw.data.cache import dump_for_this_machine, mapped

Data = TypeVar("Data")
Piece = TypeVar("Piece")
Result = TypeVar("Result")
_stored = lru_cache(maxsize=1)(mapped.load)


def _perform_stored(
    perform: Callable[[Any, Piece], Result], path: Path, number: int, piece: Piece
) -> tuple[int, Result]:
    """In a local worker, which reads the data once from its parent's private folder."""
    return number, perform(_stored(path), piece)


@dataclass(frozen=True)
class Workers:
    """``jobs`` local processes (-1 for one a core), or the Dask cluster at ``scheduler``."""

    jobs: int = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs < 1 and self.jobs != -1:
            raise AnalysisError("Use 1 or more jobs (--jobs), or -1 for one job on each core.")

    def results(
        self, perform: Callable[[Data, Piece], Result], data: Data, pieces: Mapping[int, Piece]
    ) -> Iterator[tuple[int, Result]]:
        """Each piece's number and what ``perform`` makes of it, in any order."""
        if self.scheduler:
            from brw.experiments.cluster import on_cluster

            yield from on_cluster(perform, data, pieces, self.scheduler)
        elif self.jobs == 1 or len(pieces) < 2:
            yield from ((number, perform(data, piece)) for number, piece in pieces.items())
        else:
            from joblib import Parallel, delayed

            # Windows cannot remove a file that a worker still has mapped.
            temporary = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
            with temporary as folder, warnings.catch_warnings():
                # joblib takes a worker's growing caches for a leak, and replaces it; no harm done.
                warnings.filterwarnings("ignore", "A worker stopped while")
                dump_for_this_machine(data, path := Path(folder) / "data")
                calls = (delayed(_perform_stored)(perform, path, *item) for item in pieces.items())
                yield from Parallel(self.jobs, return_as="generator_unordered", batch_size=1)(calls)

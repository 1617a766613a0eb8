"""The same work on a Dask cluster."""

import secrets
from collections.abc import Iterator
from typing import Any

from brw.analysis.arrays import Floats
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Evidence
from brw.experiments.work import Trial, perform

try:
    import distributed
except ImportError:
    raise AnalysisError("--scheduler needs Dask: install brw with its [dask] extra.") from None


class _Data(distributed.WorkerPlugin):  # type: ignore[misc]
    """A plugin reaches each worker once, also one that joins or restarts later."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence


def _perform(plugin: str, number: int, trial: Trial) -> tuple[int, Floats]:
    return number, perform(distributed.get_worker().plugins[plugin].evidence, trial)


def on_cluster(
    evidence: Evidence, trials: dict[int, Trial], address: str
) -> Iterator[tuple[int, Floats]]:
    """Each trial's result as it ends. Dask runs a lost worker's trials again elsewhere."""
    try:
        client = distributed.Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError):
        message = f"No Dask scheduler answers at {address}. Check the address, or drop --scheduler."
        raise AnalysisError(message) from None
    name = f"brw-{secrets.token_hex(8)}"
    with client:
        try:
            client.register_plugin(_Data(evidence), name=name)
            futures: list[Any] = client.map(
                _perform, [name] * len(trials), list(trials), list(trials.values()), pure=False
            )
            for future in distributed.as_completed(futures, loop=client.loop):
                yield future.result()
            client.unregister_worker_plugin(name)
        except (
            OSError,
            ImportError,
            distributed.KilledWorker,
            distributed.CancelledError,
        ) as error:
            raise AnalysisError(
                f"The cluster failed ({error}). Its workers need the same brw. Finished work is "
                "kept: run the command again to resume."
            ) from None

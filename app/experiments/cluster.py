"""The same work on a Dask cluster."""

import secrets
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from brw.analysis.errors import AnalysisError

try:
    import distributed
except ImportError:
    raise AnalysisError("--scheduler needs Dask. Install brw with its [dask] extra.") from None


class _Data(distributed.WorkerPlugin):  # type: ignore[misc]
    """A plugin reaches each worker once, also one that joins or restarts later."""

    def __init__(self, data: Any) -> None:
        self.data = data


def _perform(number: int, piece: Any, perform: Callable[..., Any], plugin: str) -> tuple[int, Any]:
    return number, perform(distributed.get_worker().plugins[plugin].data, piece)


def on_cluster(
    perform: Callable[..., Any], data: Any, pieces: Mapping[int, Any], address: str
) -> Iterator[tuple[int, Any]]:
    """Each piece's result as it ends. Dask runs a lost worker's pieces again elsewhere."""
    try:
        client = distributed.Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError):
        message = (
            f"No Dask scheduler answers at {address}. Check the address, or remove --scheduler."
        )
        raise AnalysisError(message) from None
    name = f"brw-{secrets.token_hex(8)}"
    with client:
        try:
            client.register_plugin(_Data(data), name=name)
            futures: list[Any] = client.map(
                _perform,
                list(pieces),
                list(pieces.values()),
                perform=perform,
                plugin=name,
                pure=False,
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
                f"The cluster failed ({error}). Check that its workers have the same version of "
                "brw, and run the command again. An experiment then resumes where it stopped."
            ) from None

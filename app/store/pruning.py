"""Deleting old runs in bulk."""

from datetime import UTC, datetime

from brw.cypher.client import Client
from brw.data import access
from brw.loader.errors import InputError
from brw.loader.graph.stored import Record, Stored
from brw.progress import task
from brw.store import runs

_DAY = 86_400  # seconds


def _is_spared(run: Record) -> bool:
    return bool(run["active"] or run["name"])


def stale(stored: Stored, older_than: float | None, keep: int | None) -> list[Record]:
    """The runs beyond the newest ``keep`` and over ``older_than`` days old, the oldest first."""
    if older_than is None and keep is None:
        raise InputError("Say which runs to delete with --older-than DAYS, --keep N, or both.")
    if not ((older_than or 0) >= 0 and (keep or 0) >= 0):
        raise InputError(
            "The number of days and the number of runs to keep must both be 0 or more."
        )
    now = datetime.now(UTC).timestamp()
    listed = sorted(stored.transaction.run("runs/list"), key=lambda run: -run["made"])
    old = (run for run in listed[keep:] if not older_than or now - run["made"] > older_than * _DAY)
    return [run for run in old if not _is_spared(run)][::-1]


def delete_all(client: Client, ids: list[str]) -> list[str]:
    """Delete runs, each in one transaction. Keep any that was named or activated meanwhile."""
    gone = []
    with task("Deleting runs") as advance:
        for done, id_ in enumerate(ids, 1):
            with access.write(client) as stored:
                for run in stored.transaction.run("runs/list"):
                    if run["id"] == id_ and not _is_spared(run):
                        runs.delete(stored, run, sweep=done == len(ids))
                        gone.append(id_)
            advance(done, len(ids))
    return gone

"""Telling a failure of the database of brw's own server, such as a full disk, from a refusal."""

from pathlib import Path

from brw.server import room

# After these the server stays up, but refuses everything until it is started again.
_FATAL = ("TransactionLogError", "critical error", "DatabaseUnavailable", "No space left")


def is_fatal(said: str, folder: Path) -> bool:
    """Whether the server in ``folder`` must be started again after saying this."""
    if said.startswith("Neo.ClientError"):  # a fault of the query, which it may quote
        return False
    is_full = said.startswith("Neo.DatabaseError") and room.full_disk(folder)
    return bool(is_full) or any(sign in said for sign in _FATAL)


def advice(said: str, folder: Path, log_file: Path) -> str:
    """What to tell the user, once the server is stopped."""
    return room.full_disk(folder) or (
        "The Neo4j database failed. The usual cause is a full disk or a full disk quota. Stored "
        "data is kept. Check that there is free space and try again, and the database will "
        f"recover. If it fails again, see {log_file}. Neo4j said: {said[:300]}"
    )

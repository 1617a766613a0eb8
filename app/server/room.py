"""Checking the free space on the disk that holds brw's own server."""

import shutil
from pathlib import Path

from brw.cypher.errors import DatabaseError

_MEGABYTE = 1_000_000
_RESERVE = 20 * _MEGABYTE  # for a start: Neo4j's logs, indexes and checkpoints
PER_RELATIONSHIP = 500  # bytes in the store and the transaction log, with a margin
_REMEDY = (
    "Free some space on that disk, or move the folder to a larger disk and set BRW_HOME to its new "
    "location. Then try again."
)


def _free(folder: Path) -> int:
    return shutil.disk_usage(next(p for p in (folder, *folder.parents) if p.exists())).free


def size_of(folder: Path) -> int:
    """The bytes in a folder's files."""
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def require(folder: Path, size: int = 0) -> None:
    """Refuse work that writes about ``size`` bytes under ``folder``, unless they fit."""
    if (free := _free(folder)) < (needed := size + _RESERVE):
        raise DatabaseError(
            f"The disk that holds {folder} is too full: this needs about {needed // _MEGABYTE:,} "
            f"MB of space, and {free // _MEGABYTE:,} MB are free. Stored data is kept. {_REMEDY}"
        )


def full_disk(folder: Path) -> str | None:
    """What to say of a failure, if the disk is full."""
    if _free(folder) < _MEGABYTE:
        return f"The disk that holds {folder} is full. Stored data is kept. {_REMEDY}"
    return None

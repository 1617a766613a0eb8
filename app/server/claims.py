"""Keeping two machines that share one folder from both using its store.

Neither sees the other's processes, and a network file system may keep locks to each machine. So a
machine that uses the store also leaves an empty file with its name, which fits on a full disk.
"""

import socket
import sys
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, unquote

import psutil

from brw.cypher.errors import DatabaseError

_PREFIX = "used-by-"
_OWN_DISKS = {"apfs", "btrfs", "ext3", "ext4", "f2fs", "hfs", "overlay", "tmpfs", "xfs", "zfs"}


def _is_own_disk(folder: Path) -> bool:
    """Whether the folder is on a local disk. There, Neo4j's own lock is reliable.

    A claim under another name on such a disk is from this machine, before it was renamed.
    """
    mounts = [m for m in psutil.disk_partitions(all=True) if folder.is_relative_to(m.mountpoint)]
    inner = max(reversed(mounts), key=lambda mount: len(mount.mountpoint), default=None)
    return inner is not None and (inner.fstype in _OWN_DISKS or "fixed" in inner.opts.split(","))


def _is_locked(folder: Path) -> bool:
    """Whether a Neo4j has the store open. A killed one lets go a moment after it has vanished."""
    if sys.platform == "win32":
        return False
    import fcntl

    with suppress(OSError), (folder / "data" / "databases" / "store_lock").open() as file:
        for _ in range(30):
            with suppress(BlockingIOError, PermissionError):
                fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                return False
            time.sleep(0.1)
        return True
    return False


class Claim:
    """This machine's claim on a server's folder."""

    def __init__(self, folder: Path, log_file: Path) -> None:
        self._folder, self._log = folder, log_file
        self._own = folder / f"{_PREFIX}{quote(socket.gethostname(), safe='')}"

    def _others(self) -> list[Path]:
        return [path for path in self._folder.glob(f"{_PREFIX}*") if path != self._own]

    def _has_lapsed(self, claim: Path) -> bool:
        """Whether its server has since shut down, as one does when its job ends."""
        with suppress(OSError):
            is_later = self._log.stat().st_mtime >= claim.stat().st_mtime
            return is_later and self._log.read_bytes().rstrip().endswith(b"Stopped.")
        return False

    def holder(self) -> str | None:
        """The other machine that uses the store, if any. Ask only when no server runs here."""
        names = {path: unquote(path.name.removeprefix(_PREFIX)) for path in self._others()}
        if _is_locked(self._folder):
            return next(iter(names.values()), "another machine or container")
        live = [name for path, name in names.items() if not self._has_lapsed(path)]
        return live[0] if live and not _is_own_disk(self._folder) else None

    def take(self) -> None:
        """Claim the store. Each machine checks after claiming, so two cannot both succeed."""
        self._own.touch()
        if holder := self.holder():
            self.release()
            raise DatabaseError(
                f"The database in {self._folder} is in use on {holder}. Run `brw db stop` there, "
                "or give each machine its own BRW_HOME. If you are sure that no server runs there "
                "any more, run `brw db stop --force` here."
            )
        self.forget_others()

    def release(self) -> None:
        """Give the store up."""
        self._own.unlink(missing_ok=True)

    def forget_others(self) -> None:
        """Drop the claims of machines that are gone."""
        for path in self._others():
            path.unlink(missing_ok=True)

"""Backing up, restoring and erasing the store of brw's own server. Each leaves it stopped.

A backup is Neo4j's own dump, followed by a seal: a Zstandard frame that decoders skip, which holds
the dump's checksum and the versions that wrote it.
"""

import hashlib
import json
import struct
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from brw.cypher.client import SCHEMA_VERSION
from brw.cypher.errors import DatabaseError
from brw.home import check_writable, whole_file
from brw.loader.errors import InputError
from brw.progress import task
from brw.server import room
from brw.server.jars import VERSION
from brw.server.java import admin
from brw.server.local import LocalServer

_SEAL_SIZE = 512
_SEAL_START = struct.pack("<II", 0x184D2A50, _SEAL_SIZE - 8)


def _versions() -> dict[str, list[int]]:
    return {"neo4j": [int(part) for part in VERSION.split(".")[:2]], "schema": [SCHEMA_VERSION]}


def _checksum(path: Path, size: int) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        for start in range(0, size, 2**20):
            digest.update(file.read(min(2**20, size - start)))
    return digest.hexdigest()


def check_backup(path: str | Path) -> int:
    """The room that a backup takes once restored; an error unless it is whole and can be opened."""
    path = Path(path)
    if not path.is_file():
        raise InputError("There is no such file. Name one that `brw db backup` wrote.", str(path))
    size, seal = max(path.stat().st_size - _SEAL_SIZE, 0), None
    with path.open("rb") as file, suppress(ValueError, TypeError, KeyError):
        file.seek(size)
        said: dict[str, Any] = json.loads(file.read().removeprefix(_SEAL_START))
        is_newer = any(said[name] > own for name, own in _versions().items())
        seal = said["sha256"], int(said["bytes"])
    if seal is None:
        problem = (
            "This file is not a backup from brw, or it is incomplete. Name a file that `brw db "
            "backup` wrote."
        )
    elif seal[0] != _checksum(path, size):
        problem = "The backup is damaged. Use another copy."
    elif is_newer:
        problem = "A newer version of brw made this backup. Upgrade brw."
    else:
        return seal[1]
    raise InputError(f"{problem} Nothing was changed.", str(path))


def backup(path: str | Path, server: LocalServer | None = None) -> None:
    """Write the whole graph to one file, with whatever the user added to it."""
    server = server or LocalServer()
    check_writable(path)
    if Path(path).resolve().is_relative_to(server.folder):
        raise InputError(
            "A backup cannot be written into the server's own folder. Choose another location.",
            str(path),
        )
    if Path(path).exists() and not Path(path).is_file():
        raise InputError("This is a pipe or a device. Name a file to write.", str(path))
    with server.held():
        if server.is_new:
            raise DatabaseError(
                f"There is no database in {server.folder}, so there is nothing to back up."
            )
        if server.pid is not None and server.start() is False and server.is_busy():
            raise DatabaseError(
                "Another command or program is using Neo4j. Try again when it has finished."
            )
        server.stop()
        server.install()
        try:
            _dump(server, path)
        except DatabaseError as error:
            if "Active logical log" not in str(error):
                raise
            server.start()  # replays the log of a server that was killed
            server.stop()
            _dump(server, path)


def _dump(server: LocalServer, path: str | Path) -> None:
    with server.staging.work() as work, whole_file(path) as draft, task("Backing up"):
        with tempfile.TemporaryDirectory(prefix=".brw-", dir=draft.parent) as beside:
            command = "dump", "neo4j", f"--to-path={beside}"
            admin(server.jars, server.folder, work, "No backup was made.", *command)
            Path(beside, "neo4j.dump").rename(draft)
        stored = sum(map(room.size_of, server.folder.glob("data/*/neo4j")))
        seal = {"sha256": _checksum(draft, draft.stat().st_size), "bytes": stored, **_versions()}
        with draft.open("ab") as file:
            file.write((_SEAL_START + json.dumps(seal).encode()).ljust(_SEAL_SIZE))


def restore(path: str | Path, server: LocalServer | None = None) -> None:
    """Replace the graph with a backup's. The old one goes only when the new one is unpacked."""
    server, size = server or LocalServer(), check_backup(path)
    with server.held():
        server.install()
        room.require(server.folder, size)
        with (
            server.staging.work() as work,
            Path(path).open("rb") as file,
            task("Restoring the backup"),
        ):
            failure = "The backup cannot be restored, and nothing was changed."
            admin(server.jars, work, work, failure, "load", "neo4j", "--from-stdin", stdin=file)
            server.stop()
            server.staging.commit()


def reset(server: LocalServer | None = None) -> None:
    """Erase the graph and the password. Neo4j's jars stay."""
    server = server or LocalServer()
    with server.held():
        server.stop()
        server.staging.erase()

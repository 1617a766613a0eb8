"""Filling an empty store through Neo4j's own importer, many times faster than transactions."""

from collections.abc import Callable
from pathlib import Path

from brw.progress import task
from brw.server import room
from brw.server.java import admin
from brw.server.local import LocalServer

_OPTIONS = {
    "id_type": "integer",
    "array_delimiter": "U+001F",
    "multiline_fields": "true",
    "bad_tolerance": "0",
}
_GROWTH = 6  # the store's size over that of its CSV files, with a margin
_PADDED_LOG, _SHORT_LOG = 2**28, 2**16
_LOGS = "data/transactions/neo4j/neostore.transaction.db.*"
_CONTENTS = (
    "MATCH (n) WHERE NOT n:BrwSchema RETURN 1 LIMIT 1",
    "SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP' AND NOT name STARTS WITH 'brw_' RETURN 1",
)


def _trim(log_file: Path) -> None:
    """Shorten the importer's log, which it pads with zeros whatever the settings say."""
    with log_file.open("rb+") as file:
        used = len(file.read(_SHORT_LOG * 16).rstrip(b"\0"))
        if used < _SHORT_LOG < log_file.stat().st_size:
            file.truncate(used + 64)  # the last entry may end in zeros


def _stop_if_empty(server: LocalServer) -> bool:
    """Stop the server if its store is empty. The log shows whether a client wrote just before."""

    def log_end() -> tuple[int, int, int]:
        files = ((file, file.stat()) for file in server.folder.glob(_LOGS))
        return max((int(file.suffix[1:]), it.st_size, it.st_mtime_ns) for file, it in files)

    server.start()
    before = log_end()
    if server.is_busy() or any(map(server.query, _CONTENTS)):
        return False
    server.stop()
    return log_end() == before


def import_graph(server: LocalServer, write: Callable[[Path], object], **options: str) -> bool:
    """Fill an empty store, and leave the server stopped. One that holds anything stays: False.

    ``write`` puts ``nodes*.csv`` and ``relationships*.csv`` in the folder that it is given, and
    ``options`` are the importer's.
    """
    with server.held():
        if not server.is_new and not _stop_if_empty(server):
            return False
        server.stop()
        server.install()
        with server.staging.work() as work:
            (tables := work / "tables").mkdir()
            write(tables)
            room.require(server.folder, _GROWTH * room.size_of(tables) + _PADDED_LOG)
            chosen = {**_OPTIONS, **options}
            flags = [f"--{name.replace('_', '-')}={value}" for name, value in chosen.items()]
            for kind in ("nodes", "relationships"):
                files = sorted(tables.glob(f"{kind}*.csv"))
                flags += [f"--{kind}=tables/{file.name}" for file in files]
            with task("Importing the data into Neo4j"):
                failure = "The import failed, and nothing was changed."
                admin(server.jars, work, work, failure, "import", "full", "neo4j", *flags)
            for log_file in work.glob(_LOGS):
                _trim(log_file)
            server.staging.commit()
    return True

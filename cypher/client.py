"""The connection to Neo4j."""

import base64
import logging
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from urllib.parse import urlsplit

import neo4j
from neo4j import exceptions

from brw.cypher.errors import DatabaseError, ReadOnlyError
from brw.cypher.queries import statements
from brw.cypher.values import plain

SCHEMA_VERSION = 1
PATIENCE = 4.0  # seconds to wait for a connection
# A bookmark of one database: its UUID, then a transaction's number as PackStream writes it.
_BOOKMARK = re.compile(
    rb"\x91\xcc\x10.{16}(?:([\0-\x7f])|\xc9(..)|\xca(.{4})|\xcb(.{8}))\x90", re.S
)
_NO_RIGHTS = ("Security.Forbidden", "ReadOnly", "NotALeader")
_NO_ROOM = ("No space left", "not enough space", "quota exceeded")

logging.getLogger("neo4j").addHandler(logging.NullHandler())  # its errors reach users as ours


@dataclass(frozen=True)
class Address:
    """Where a server is, and how to sign in."""

    uri: str
    username: str = "neo4j"
    password: str = field(default="", repr=False)
    database: str | None = None
    after_refusal: Callable[[str], str | None] = field(
        default=lambda said: None, repr=False, compare=False
    )
    """Gives a better message for a refusal. Whoever runs the server sets it, and may repair it."""


@cache
def _shared_bookmarks(uri: str, database: str | None) -> neo4j.api.BookmarkManager:
    return neo4j.GraphDatabase.bookmark_manager()


class Client:
    """A connection whose failures are `DatabaseError`s that say what to do."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self._where = address.uri.rpartition("@")[2]
        # Bookmarks make each transaction see those before it. A cluster's hold for the whole
        # process; a single server's store may be restored or erased under one address.
        self._bookmarks = (
            _shared_bookmarks(address.uri, address.database)
            if address.uri.startswith("neo4j")
            else neo4j.GraphDatabase.bookmark_manager()
        )
        try:
            urlsplit(address.uri).port  # noqa: B018
            self._driver = neo4j.GraphDatabase.driver(
                address.uri,
                auth=(address.username, address.password) if address.password else None,
                connection_timeout=PATIENCE,
                connection_acquisition_timeout=PATIENCE + 1,
                notifications_min_severity="OFF",
                telemetry_disabled=True,
            )
        except (exceptions.DriverError, ValueError):
            raise DatabaseError(
                f"{self._where!r} is not a Neo4j address. Set NEO4J_URI to an address such as "
                "bolt://localhost:7687, and also set NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from None

    def close(self) -> None:
        """Close the connection."""
        self._driver.close()

    @contextmanager
    def session(self, write: bool) -> Iterator[neo4j.Session]:
        """A session of the driver, for this package's own use."""
        mode = neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS
        try:
            with self._driver.session(
                database=self.address.database,
                default_access_mode=mode,
                fetch_size=-1,
                bookmark_manager=self._bookmarks,
            ) as session:
                yield session
        except exceptions.AuthError:
            raise DatabaseError(
                f"Neo4j at {self._where} refused the user {self.address.username!r} or the "
                "password. Check NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from None
        except exceptions.Neo4jError as error:
            advice = self.address.after_refusal(f"{error.code} {error.message}")
            raise (DatabaseError(advice) if advice else _refusal(error)) from error
        except exceptions.DriverError as error:
            raise DatabaseError(
                f"Neo4j at {self._where} cannot be reached. Stored data is not affected. Check "
                "that the server is running (brw db status) and that NEO4J_URI is right, then try "
                "again."
            ) from error

    def state(self, leader: bool = False) -> tuple[dict[str, Any], int | None]:
        """The schema node's properties, and the number of the last transaction that anyone made.

        A single server tells that number only in its bookmarks. If they have another form than
        the known one, it is None, and nothing is taken on trust. In a cluster only the ``leader``
        is sure to know of other programs' writes.
        """
        with self.session(write=leader) as session:
            found = session.run(statements("schema/state")[0]).value()
            marks = [mark for mark in session.last_bookmarks().raw_values if mark[:3] == "FB:"]
        known = _BOOKMARK.fullmatch(base64.b64decode(marks[0][3:])) if len(marks) == 1 else None
        position = int.from_bytes(b"".join(known.groups(b"")), "big") if known else None
        return check_version(found[0]) if found else {}, position

    def check_schema(self) -> bool:
        """Whether brw has written to this database; an error if a newer brw has."""
        return bool(self.state()[0])

    def query(
        self, text: str, values: Mapping[str, Any], write: bool = False
    ) -> tuple[list[str], list[list[Any]]]:
        """Any Cypher's columns and rows as plain values. The server enforces read-only."""
        with self.session(write) as session:
            result = session.run(text, dict(values))
            return list(result.keys()), [list(map(plain, record)) for record in result]


def check_version(state: dict[str, Any]) -> dict[str, Any]:
    """The schema node's properties, unless a newer brw wrote them."""
    if state["version"] != SCHEMA_VERSION:
        raise DatabaseError(
            f"The database has schema version {state['version']}, newer than the version "
            f"{SCHEMA_VERSION} that this brw knows. Nothing was changed. Upgrade brw."
        )
    return state


def _refusal(error: exceptions.Neo4jError) -> DatabaseError:
    code, message = error.code or "", error.message or ""
    if "AccessMode" in code:
        return ReadOnlyError(
            "This query would change the database, but queries are read-only by default. To allow "
            "the change, use --write."
        )
    if any(sign in code for sign in _NO_RIGHTS):
        return ReadOnlyError(
            "This Neo4j user or database may only read, and nothing was changed. Sign in as a "
            f"user who may write. Neo4j said: {message}"
        )
    if any(sign in message for sign in _NO_ROOM):
        return DatabaseError(
            "The disk that holds Neo4j's data is full. What was stored before is kept. Free some "
            "space on that disk, restart the server (brw db stop), and try again."
        )
    if "TransactionLogError" in code or "critical error" in message:
        return DatabaseError(
            "Neo4j could not write its log, most likely because its disk is full. What was stored "
            "before is kept. Free some space on that disk, restart the server (brw db stop), and "
            f"try again. Neo4j said: {message}"
        )
    if "Memory" in code:
        return DatabaseError(
            "Neo4j ran out of memory, and nothing was changed. To give it more memory, run brw db "
            "stop and set a larger heap, such as BRW_HEAP=8g. To work without Neo4j, use "
            "--network-file."
        )
    if "DatabaseNotFound" in code:
        return DatabaseError(f"{message} Check NEO4J_DATABASE.")
    return DatabaseError(f"Neo4j refused the request: {message}")

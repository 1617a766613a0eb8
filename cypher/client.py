"""The one place that speaks to Neo4j."""

import logging
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

import neo4j
from neo4j import exceptions

from brw.cypher.errors import DatabaseError
from brw.cypher.queries import statements
from brw.cypher.values import plain

SCHEMA_VERSION = 1
_PATIENCE = 4.0  # seconds to wait for a connection

logging.getLogger("neo4j").addHandler(logging.NullHandler())  # its errors reach users as ours


@dataclass(frozen=True)
class Address:
    """Where a server is, and how to sign in."""

    uri: str
    username: str = "neo4j"
    password: str = field(default="", repr=False)
    database: str | None = None


class Transaction:
    """Runs named queries inside one transaction."""

    def __init__(self, transaction: neo4j.Transaction) -> None:
        self._transaction = transaction

    def run(
        self, query: str, identifiers: Mapping[str, str] | None = None, /, **values: Any
    ) -> list[dict[str, Any]]:
        """The records of ``cypher/<query>.cypher``."""
        (statement,) = statements(query, identifiers)
        result = self._transaction.run(statement, values)
        keys = result.keys()
        return [dict(zip(keys, record, strict=True)) for record in result]


class Client:
    """A connection whose failures are `DatabaseError`s that say what to do."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self._where = address.uri.rpartition("@")[2]
        try:
            urlsplit(address.uri).port  # noqa: B018
            self._driver = neo4j.GraphDatabase.driver(
                address.uri,
                auth=(address.username, address.password) if address.password else None,
                connection_timeout=_PATIENCE,
                connection_acquisition_timeout=_PATIENCE + 1,
                notifications_min_severity="OFF",
                telemetry_disabled=True,
            )
        except (exceptions.DriverError, ValueError):
            raise DatabaseError(
                f"{self._where!r} is not a Neo4j address. Set NEO4J_URI to one like "
                "bolt://localhost:7687, with NEO4J_USERNAME and NEO4J_PASSWORD beside it."
            ) from None

    def close(self) -> None:
        """Close the connection."""
        self._driver.close()

    @contextmanager
    def _session(self, mode: str = neo4j.WRITE_ACCESS) -> Iterator[neo4j.Session]:
        try:
            with self._driver.session(
                database=self.address.database, default_access_mode=mode, fetch_size=-1
            ) as session:
                yield session
        except exceptions.AuthError:
            raise DatabaseError(
                f"Neo4j at {self._where} refused the user {self.address.username!r} or the "
                "password. Check NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from None
        except exceptions.Neo4jError as error:
            raise DatabaseError(_refusal(error)) from error
        except exceptions.DriverError as error:
            raise DatabaseError(
                f"Neo4j at {self._where} cannot be reached. Stored data is unharmed. Check that "
                "the server runs (brw db status) and that NEO4J_URI is right, then try again."
            ) from error

    def _run_each(self, query: str, identifiers: Mapping[str, str] | None = None) -> None:
        """Run schema changes. Two commands that make the same one at once can collide."""
        with self._session() as session:
            for statement in statements(query, identifiers):
                for retries_left in reversed(range(20)):
                    try:
                        session.run(statement, version=SCHEMA_VERSION).consume()
                        break
                    except exceptions.Neo4jError as error:
                        if not retries_left or not (
                            error.is_retryable() or "Schema" in str(error.code)
                        ):
                            raise
                        time.sleep(0.2)

    def check_schema(self) -> bool:
        """Whether brw has written to this database; an error if a newer brw has."""
        found = self.query(statements("schema/version")[0], {})[1]
        return _check_version([{"version": row[0]} for row in found])

    def index_scores(self, method: str) -> None:
        """Index a method's two properties, unless they are already."""
        if [f"brw_{method}_score"] not in self.query(statements("schema/indexes")[0], {})[1]:
            self.check_schema()
            self._run_each("schema/index_scores", {"method": method})

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """All or nothing, and one at a time: others wait until it ends."""
        if not self.check_schema():
            self._run_each("schema/create")
        with self._session() as session, session.begin_transaction() as open_transaction:
            transaction = Transaction(open_transaction)
            _check_version(transaction.run("schema/lock"))
            yield transaction

    def query(
        self, text: str, values: Mapping[str, Any], write: bool = False
    ) -> tuple[list[str], list[list[Any]]]:
        """Any Cypher's columns and rows as plain values. The server enforces read-only."""
        with self._session(neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS) as session:
            result = session.run(text, dict(values))
            return list(result.keys()), [list(map(plain, record)) for record in result]


def _check_version(records: list[dict[str, Any]]) -> bool:
    if records and records[0]["version"] != SCHEMA_VERSION:
        raise DatabaseError(
            f"The database has schema version {records[0]['version']}, newer than the version "
            f"{SCHEMA_VERSION} that this brw knows. Nothing was changed. Upgrade brw."
        )
    return bool(records)


def _refusal(error: exceptions.Neo4jError) -> str:
    code = error.code or ""
    if "AccessMode" in code:
        return "The query writes, and queries are read-only by default. Allow it with --write."
    if "Memory" in code:
        return (
            "Neo4j ran out of memory, and nothing was changed. Load fewer rows (--min-score), "
            "give the server more heap (BRW_HEAP=8g, after brw db stop) or use --network-file."
        )
    if "DatabaseNotFound" in code:
        return f"{error.message} Check NEO4J_DATABASE."
    return f"Neo4j refused the request: {error.message}"

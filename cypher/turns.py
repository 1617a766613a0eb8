"""Transactions that take turns, and that know whether anyone else has written in between.

Neo4j numbers the transactions that write. Each of ours leaves on the schema node the number that it
will get if no other comes first. While that is the database's last number, nobody else has written,
and what we noted there of the sources still holds. Any other write makes the two differ for good.
"""

import json
import logging
import os
import secrets
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import neo4j

from brw.cypher import schema
from brw.cypher.client import Client, check_version
from brw.cypher.errors import DatabaseError, ReadOnlyError
from brw.cypher.queries import statements, with_one_parameter

STAGE = 200_000  # how many records a long change writes before it commits them
QUIET_WAIT = 1.0  # seconds
T = TypeVar("T")

_log = logging.getLogger("brw.cypher")


def _badge(writes: bool) -> dict[str, Any]:
    """The metadata by which other commands can identify a transaction."""
    words = ["find"] if "find" in sys.argv else sys.argv[1:3]  # what follows may name a case
    command = " ".join([Path(sys.argv[0]).name.replace("__main__.py", "brw"), *words])
    who = f"{command[:80]} (process {os.getpid()} on {socket.gethostname()})"
    return {
        "brw": who.encode(errors="replace").decode(),
        "writes": writes,
        "id": secrets.token_hex(),
    }


def _at_work(client: Client) -> list[dict[str, Any]]:
    """The badges of the commands that have a transaction open, and whether each is blocked."""
    with suppress(DatabaseError):
        rows = client.query(statements("schema/at_work")[0], {})[1]
        return [badge | {"blocked": blocked} for badge, blocked in rows]
    return []


def _say_waiting(others: list[dict[str, Any]]) -> None:
    who = others[0]["brw"] if others else "another program's transaction"
    _log.warning("Waiting for %s to finish with the database.", who)


@contextmanager
def _waiting(client: Client, badge: Mapping[str, Any]) -> Iterator[None]:
    """Log which command holds the database, if this block has to wait."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(QUIET_WAIT):
            badges = _at_work(client)
            blocked = {each.get("id") for each in badges if each["blocked"]}
            if badge["id"] in blocked and not done.is_set():
                return _say_waiting([each for each in badges if each.get("id") not in blocked])

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()


class Transaction:
    """Runs named queries, and carries the notes that the schema node keeps between commands."""

    def __init__(self, client: Client, session: neo4j.Session, badge: dict[str, Any]) -> None:
        self._client, self._session, self._badge = client, session, badge
        self._open = session.begin_transaction(metadata=badge)
        self._keeper: neo4j.Transaction | None = None
        self._position: int | None = None
        self._written, self._changed, self._noted = 0, False, "{}"
        self.may_write = False
        self.checked: dict[str, str] = {}
        """By source, how its relationships differ from what was loaded: "" if they do not."""
        self.unfinished: list[list[str]] = []
        """The kinds and names of the sources that a long change is in the middle of."""

    def stream(
        self, query: str, identifiers: Mapping[str, str] | None = None, /, **values: Any
    ) -> Iterator[neo4j.Record]:
        """The records of ``cypher/<query>.cypher``, as they come."""
        result = self._open.run(with_one_parameter(query, identifiers), given=values)
        yield from result
        self._changed |= result.consume().counters.contains_updates

    def run(
        self, query: str, identifiers: Mapping[str, str] | None = None, /, **values: Any
    ) -> list[dict[str, Any]]:
        """`stream`, as a list of mappings."""
        return [dict(record) for record in self.stream(query, identifiers, **values)]

    def take_notes(self, state: Mapping[str, Any], position: int | None) -> None:
        """Start from the schema node's properties, and the database's last transaction."""
        self._position = position
        if position is not None and state.get("position") == position:
            self._noted = state["checked"]
        self.checked = json.loads(self._noted)
        self.unfinished = json.loads(state.get("unfinished", "[]"))

    def lock(self, keeper: neo4j.Transaction | None) -> None:
        """Wait for the write lock. A ``keeper`` transaction holds it between commits."""
        self._keeper, self.may_write = keeper, True
        with _waiting(self._client, self._badge):
            (keeper or self._open).run(statements("schema/gate")[0]).consume()
            found = self.run("schema/lock")
        if not found:
            raise DatabaseError("The database was emptied while this command ran. Try again.")
        self._changed = False
        self.take_notes(check_version(found[0]["state"]), self._client.state(leader=True)[1])

    def commit(self) -> None:
        """Commit, with the notes; or roll back if there is nothing to keep."""
        checked = json.dumps(self.checked, sort_keys=True)
        if not self._changed and (checked == self._noted or self._position is None):
            return self._open.rollback()
        self._position = self._position and self._position + 1
        unfinished = json.dumps(self.unfinished) if self.unfinished else None
        self.run("schema/note", position=self._position, checked=checked, unfinished=unfinished)
        self._open.commit()
        self._written, self._changed, self._noted = 0, False, checked

    def make_room(self, records: int) -> None:
        """Before writing more records: commit, if a long change would otherwise hold too many.

        From the first such commit, `unfinished` is all that tells the next command what to mend.
        """
        if self._keeper and self.unfinished and self._written and self._written + records > STAGE:
            self._keeper.run("RETURN 1").consume()  # fails if the turn was lost
            self.commit()
            self._open, self._written = self._session.begin_transaction(metadata=self._badge), 0
            self.run("schema/lock")
        self._written += records


@contextmanager
def _turn(
    client: Client, badge: dict[str, Any], long: bool, method: str = "", keys: Sequence[str] = ()
) -> Iterator[Transaction]:
    with ExitStack() as stack:
        keeper = None
        if long:  # its session's end rolls it back
            keeper = stack.enter_context(client.session(True)).begin_transaction(metadata=badge)
        with _waiting(client, badge):
            schema.declare(client, badge, method, keys)
        transaction = Transaction(client, stack.enter_context(client.session(True)), badge)
        transaction.lock(keeper)
        yield transaction
        transaction.commit()


@contextmanager
def writing(
    client: Client, long: bool = False, method: str = "", keys: Sequence[str] = ()
) -> Iterator[Transaction]:
    """A writing transaction: atomic, and one at a time. A ``long`` change may commit in stages.

    ``method`` and ``keys`` name the scores and the further properties that it will write.
    """
    with _turn(client, _badge(writes=True), long, method, keys) as transaction:
        yield transaction


def _between_writers(client: Client, work: Callable[[Transaction], T]) -> T:
    """Read with no lock: wait until none of ours writes, and start again if one did meanwhile."""
    badge, began, said = _badge(writes=False), time.monotonic(), False

    def writers() -> list[dict[str, Any]]:
        return [other for other in _at_work(client) if other.get("writes")]

    def undisturbed() -> bool:
        return not writers() and client.state()[0] == state

    while True:
        state, position = client.state()
        if others := writers():
            if not said and time.monotonic() - began > QUIET_WAIT:
                _say_waiting(others)
                said = True
            time.sleep(0.2)
            continue
        try:
            with client.session(write=False) as session:
                transaction = Transaction(client, session, badge)
                transaction.take_notes(state, position)
                result = work(transaction)
        except Exception:
            if undisturbed():
                raise
        else:
            if undisturbed():
                return result


def reading(client: Client, work: Callable[[Transaction], T]) -> T:
    """What ``work`` reads from one state of the database; it may be called more than once.

    Neo4j shows each commit as it happens, so a reader takes its turn too, where it may.
    """
    if client.check_schema():
        with suppress(ReadOnlyError), _turn(client, _badge(writes=False), False) as transaction:
            return work(transaction)
    return _between_writers(client, work)

"""Reading and changing the sources in Neo4j, after cleaning up any interrupted change."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from brw.cypher import turns
from brw.cypher.client import Client
from brw.cypher.errors import DatabaseError, ReadOnlyError
from brw.data import example
from brw.loader.graph import ingest
from brw.loader.graph.stored import Stored
from brw.progress import log
from brw.version import __version__

CONTEXT = ingest.Context(example.gene_table, example.go_names, __version__)
T = TypeVar("T")


def _finish(client: Client) -> None:
    try:
        with turns.writing(client, long=True) as transaction:
            if transaction.unfinished:
                log.info(
                    "An earlier load or removal of a source was interrupted. brw is cleaning up "
                    "the database."
                )
                ingest.finish(Stored(transaction), CONTEXT)
    except ReadOnlyError:
        raise DatabaseError(
            "An earlier load or removal of a source was interrupted, and this Neo4j user has no "
            "permission to clean up the database. Run brw sources as a user who may write."
        ) from None


def read(client: Client, work: Callable[[Stored], T]) -> T:
    """What ``work`` reads from one whole state of the database. It needs no right to write."""
    while True:
        found = turns.reading(
            client, lambda open_: [] if open_.unfinished else [work(Stored(open_))]
        )
        if found:
            return found[0]
        _finish(client)


@contextmanager
def write(
    client: Client, long: bool = False, method: str = "", keys: Sequence[str] = ()
) -> Iterator[Stored]:
    """A turn to write; see `brw.cypher.turns.writing`."""
    while True:
        with turns.writing(client, long, method, keys) as transaction:
            if not transaction.unfinished:
                yield Stored(transaction)
                return
        _finish(client)

"""Reading and changing the sources in Neo4j, once any change that was stopped is dealt with."""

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
                log.info("Clearing up after a load or a removal that was stopped.")
                ingest.finish(Stored(transaction), CONTEXT)
    except ReadOnlyError:
        raise DatabaseError(
            "A load or a removal was stopped, and this user may not clear up after it. Run "
            "brw sources as a user who may write."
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

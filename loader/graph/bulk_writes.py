"""Writing and deleting in batches, between which a long change may commit."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from brw.cypher import vocabulary
from brw.loader.graph.projection import Pairs
from brw.loader.graph.shapes import shapes

if TYPE_CHECKING:
    from brw.cypher.turns import Transaction

BATCH = 50_000
_COLUMNS = ("frequency", "weight", "input", "collection", "evidence", "score", "values")
T = TypeVar("T")


def in_batches(transaction: Transaction, rows: Iterable[tuple[T, int]]) -> Iterator[list[T]]:
    """Rows, each given with the number of records that it writes, in lists of bounded work."""
    batch: list[T] = []
    size = 0
    for row, records in rows:
        if batch and size + records > BATCH:
            transaction.make_room(size)
            yield batch
            batch, size = [], 0
        batch.append(row)
        size += records
    if batch:
        transaction.make_room(size)
        yield batch


def existing(transaction: Transaction, label: str, keys: list[str]) -> set[str]:
    """The given keys that already have a node."""
    found: set[str] = set()
    for start in range(0, len(keys), BATCH):
        part = keys[start : start + BATCH]
        found.update(transaction.run("sources/existing", {"label": label}, keys=part)[0]["keys"])
    return found


def create_nodes(
    transaction: Transaction, label: str, keys: set[str], names: Mapping[str, str]
) -> set[str]:
    """Create the nodes that are missing, and return their keys."""
    new = keys - existing(transaction, label, sorted(keys))
    go = {key for key in new if key.startswith("GO:")} if label == "Term" else set()
    for also, part in (label, new - go), ("GOTerm", go):
        for batch in in_batches(transaction, ((key, 1) for key in sorted(part))):
            transaction.run(
                "sources/create_genes" if label == "Gene" else "sources/create_sets",
                {"label": label, "also": also},
                keys=batch,
                names=[names.get(key, None if label == "Gene" else key) for key in batch],
            )
    return new


def create_relationships(
    transaction: Transaction, pairs: Pairs, name: str, load: int | None, done: Callable[[int], None]
) -> None:
    """Write a source's relationships. ``load`` tells them from those of its earlier version."""
    values = pairs.properties.get("values")
    cost = 1 if values is None else 1 + values.shape[1] // 10
    step = max(1, BATCH // cost)
    for start in range(0, len(pairs), step):
        part = pairs[start : start + step]
        transaction.make_room(len(part) * cost)
        columns: dict[str, Any] = dict.fromkeys(_COLUMNS)
        columns |= {key: column.tolist() for key, column in part.properties.items()}
        transaction.run(
            "sources/create_pairs" if part.among_equals else "sources/create_links",
            part.shape,
            name=name,
            load=load,
            starts=part.starts,
            ends=None if part.among_equals else part.ends,
            start=part.start.tolist(),
            end=part.end.tolist(),
            **columns,
        )
        done(len(part))


def delete_relationships(transaction: Transaction, keep: Mapping[tuple[str, str], int]) -> None:
    """Delete the relationships of some kinds and names, but for those of one load; -1 for none."""
    for kind in dict.fromkeys(kind for kind, _ in keep):
        loads = {name: load for (own, name), load in keep.items() if own == kind}
        for shape in shapes(kind):
            counted = transaction.run("sources/count_stale", shape, keep=loads)
            for keys in in_batches(transaction, ((row["key"], row["count"]) for row in counted)):
                transaction.run(
                    "sources/delete_relationships",
                    shape,
                    keys=keys,
                    keep=loads,
                    ours=vocabulary.LINK_KEYS,
                )


def delete_unused(transaction: Transaction) -> None:
    """Delete the nodes that no source, run or user needs."""
    count = BATCH
    while count == BATCH:
        (deleted,) = transaction.run(
            "sources/delete_unused",
            labels=[label for label in vocabulary.LABELS if label != "Protein"],
            keys=vocabulary.NODE_KEYS,
            gene_keys=[key for key in vocabulary.NODE_KEYS if key != "name"],
            source_keys=vocabulary.SOURCE_KEYS,
            limit=BATCH,
        )
        transaction.make_room(count := deleted["count"])

"""From Neo4j back to the tidy tables that the files gave."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.loader.shapes import EDGES, LINKS, source_key
from brw.loader.tidy import Codes, Edges, Facts, GeneList, Links, Source, Tidy

if TYPE_CHECKING:
    from brw.cypher.client import Transaction

Record = dict[str, Any]


def listed(transaction: Transaction) -> list[Record]:
    """The properties of every loaded source."""
    return [record["source"] for record in transaction.run("sources/list")]


def is_current(source: Record, loaded: list[Record]) -> bool:
    """Whether this very file, read in the same way, is loaded under this name."""
    same = "kind", "name", "checksum", "options"
    return any(all(other[key] == source[key] for key in same) for other in loaded)


def network_genes(transaction: Transaction, name: str) -> list[str]:
    """A network's genes, with those that have no edge."""
    return sorted(transaction.run("sources/network_genes", name=name)[0]["genes"])


def _codes(names: list[str], groups: list[list[str]]) -> Codes:
    place = {name: i for i, name in enumerate(names)}
    return np.fromiter(map(place.__getitem__, chain.from_iterable(groups)), np.int32)


def _edges(transaction: Transaction, kind: str, name: str, weighted: bool) -> Edges:
    query = "sources/pull_weighted_edges" if weighted else "sources/pull_edges"
    records = transaction.run(query, EDGES[kind], name=name)
    owners = [record["gene"] for record in records]
    partners = [list(filter(None, record["partners"])) for record in records]
    lone = network_genes(transaction, name) if kind == "network" else []
    genes = sorted({*lone, *owners, *chain.from_iterable(partners)})
    first = np.repeat(_codes(genes, [owners]), list(map(len, partners)))
    weights = np.array([w for r in records for w in r["weights"]], float) if weighted else None
    return Edges(genes, first, _codes(genes, partners), weights)


def _links(transaction: Transaction, source: Record) -> Links:
    shape, name = LINKS[source["kind"]], source["name"]
    (record,) = transaction.run("sources/pull_links", shape, name=name)
    members = [list(filter(None, genes)) for genes in record["genes"]]
    sets, genes = sorted(record["sets"]), sorted(set(chain.from_iterable(members)))
    keys = np.repeat(_codes(sets, [record["sets"]]), list(map(len, members))).astype(np.int64)
    keys = np.sort(keys * len(genes) + _codes(genes, members))
    set_, gene = np.divmod(keys[np.diff(keys, prepend=-1) > 0], max(len(genes), 1))
    titles = {
        t: title for t, title in zip(record["sets"], record["titles"], strict=True) if t != title
    }
    collections = {}
    if source["mixed"]:
        collections = dict(
            transaction.run("sources/pull_collections", shape, name=name)[0]["pairs"]
        )
    return Links(genes, sets, gene, set_, titles, collections)


def facts(transaction: Transaction, source: Record) -> Facts:
    """A gene table or an ontology."""
    parts = transaction.run("sources/pull_facts", key=source_key(source["kind"], source["name"]))
    cells = "\t".join(part["lines"] for part in parts).replace("\n", "\t").split("\t")
    return Facts(list(zip(cells[::3], cells[1::3], cells[2::3], strict=True)))


def pull(transaction: Transaction, source: Record, weighted: bool) -> Source:
    """One listed source. A network's weights are read only if ``weighted``."""
    kind = source["kind"]
    table: Tidy
    if kind in EDGES:
        wanted = source["weighted"] and (weighted or kind == "coexpression")
        table = _edges(transaction, kind, source["name"], wanted)
    elif kind in LINKS:
        table = _links(transaction, source)
        table = GeneList(table.genes) if kind == "expressed" else table
    else:
        table = facts(transaction, source)
    names = "checksum", "file", "format", "version", "options", "species", "example"
    return Source(kind, source["name"], table, **{name: source.get(name) for name in names})

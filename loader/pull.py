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


def _gene_names(transaction: Transaction) -> dict[int, str]:
    (record,) = transaction.run("sources/gene_numbers")
    return dict(zip(record["numbers"], record["genes"], strict=True))


def _encode(
    ends: list[int | str], names: dict[int, str], more: list[str]
) -> tuple[list[str], Codes]:
    """The sorted names behind node numbers, and each end's place; -1 if not one of ours."""
    named = {end: end if isinstance(end, str) else names.get(end) for end in set(ends)}
    genes = sorted({*more, *filter(None, named.values())})
    place = {gene: i for i, gene in enumerate(genes)}
    codes = {end: place[name] if name else -1 for end, name in named.items()}
    return genes, np.fromiter(map(codes.__getitem__, ends), np.int32, len(ends))


def _edges(transaction: Transaction, kind: str, name: str, weighted: bool) -> Edges:
    (record,) = transaction.run("sources/pull_edges", EDGES[kind], name=name, weighted=weighted)
    lone = network_genes(transaction, name) if kind == "network" else []
    genes, ends = _encode(record["first"] + record["second"], _gene_names(transaction), lone)
    first, second = ends.reshape(2, -1)
    ours = (first >= 0) & (second >= 0)
    weights = np.array(record["weights"], float)[ours] if weighted else None
    return Edges(genes, first[ours], second[ours], weights)


def _links(transaction: Transaction, source: Record) -> Links:
    shape, name = LINKS[source["kind"]], source["name"]
    (record,) = transaction.run("sources/pull_links", shape, name=name)
    genes, gene = _encode(list(chain.from_iterable(record["genes"])), _gene_names(transaction), [])
    sets, set_ = _encode(record["sets"], {}, [])
    set_ = np.repeat(set_, list(map(len, record["genes"]))).astype(np.int64)
    keys = np.sort((set_ * len(genes) + gene)[gene >= 0])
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
    details: Record = {name: source.get(name) for name in names}
    return Source(kind, source["name"], table, **details)

"""Writing tidy tables to Neo4j, and removing them. The caller's transaction makes each whole."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from brw.loader import pull
from brw.loader.linking import GeneTables, Linker
from brw.loader.resolve import Fate
from brw.loader.shapes import EDGES, LINKS, PARENTS, source_key
from brw.loader.tidy import Edges, Facts, GeneList, Links, Source

if TYPE_CHECKING:
    from brw.cypher.client import Transaction

BATCH = 50_000
Advance = Callable[[int, int], None]


def _batches(total: int, advance: Advance) -> Iterator[slice]:
    for start in range(0, total, BATCH):
        advance(start, total)
        yield slice(start, start + BATCH)
    advance(total, total)


def _write_edges(transaction: Transaction, source: Source, advance: Advance) -> None:
    edges: Edges = source.table
    transaction.run("sources/merge_genes", genes=edges.genes)
    if source.kind == "network":
        transaction.run("sources/join_network", genes=edges.genes, name=source.name)
    for part in _batches(len(edges), advance):
        used, ends = np.unique([edges.first[part], edges.second[part]], return_inverse=True)
        first, second = ends.reshape(2, -1).tolist()
        transaction.run(
            "sources/create_edges",
            EDGES[source.kind],
            name=source.name,
            genes=[edges.genes[i] for i in used.tolist()],
            first=first,
            second=second,
            weights=None if edges.weights is None else edges.weights[part].tolist(),
        )


def _as_links(source: Source) -> Links:
    if not isinstance(source.table, GeneList):
        links: Links = source.table
        return links
    genes = sorted(set(source.table.genes))
    return Links(genes, [source.name], np.arange(len(genes)), np.zeros(len(genes), dtype=int))


def _write_links(
    transaction: Transaction, source: Source, linker: Linker, advance: Advance
) -> None:
    links, shape = _as_links(source), LINKS[source.kind]
    targets = [linker.genes(name) for name in links.genes]
    pairs = [
        (name, gene) for name, genes in zip(links.genes, targets, strict=True) for gene in genes
    ]
    transaction.run("sources/merge_genes", genes=sorted({gene for _, gene in pairs}))
    transaction.run(
        "sources/merge_sets", shape, rows=[[s, links.titles.get(s)] for s in links.sets]
    )

    # A name that means a gene in each of several networks is linked to each.
    counts = np.array(list(map(len, targets)))
    row = np.repeat(np.arange(len(links)), counts[links.gene])
    copy = np.arange(len(row)) - np.searchsorted(row, row)
    pair = (np.cumsum(counts) - counts)[links.gene[row]] + copy
    for part in _batches(len(row), advance):
        rows = row[part]
        used_pairs, gene = np.unique(pair[part], return_inverse=True)
        used_sets, set_ = np.unique(links.set[rows], return_inverse=True)
        named, sets = [pairs[i] for i in used_pairs], [links.sets[i] for i in used_sets]
        transaction.run(
            "sources/create_links",
            shape,
            name=source.name,
            genes=[target for _, target in named],
            inputs=[None if name == target else name for name, target in named],
            sets=sets,
            collections=list(map(links.collections.get, sets)),
            gene=gene.tolist(),
            set=set_.tolist(),
            evidence=links.evidence and [links.evidence[i] or None for i in rows.tolist()],
            scores=None if links.scores is None else links.scores[rows].tolist(),
        )


def _write_facts(transaction: Transaction, source: Source, advance: Advance) -> None:
    facts: Facts = source.table
    key = source_key(source.kind, source.name)
    for part in _batches(len(facts), advance):
        rows = ("\t".join(cell.replace("\t", " ") for cell in row) for row in facts.rows[part])
        transaction.run("sources/put_facts", key=key, part=part.start, lines="\n".join(rows))
    if source.kind == "ontology":
        names, obsolete = dict(facts.pairs("name")), dict(facts.pairs("obsolete"))
        terms = [[t, names.get(t, t), t in obsolete or None] for t in dict(facts.pairs("term"))]
        transaction.run("sources/join_ontology", name=source.name, rows=terms)
        for relation, shape in PARENTS.items():
            pairs = sorted(set(facts.pairs(relation)))
            transaction.run("sources/create_parents", shape, name=source.name, rows=pairs)


def _erase(transaction: Transaction, kind: str, name: str) -> None:
    shapes = PARENTS.values() if kind == "ontology" else filter(None, [(EDGES | LINKS).get(kind)])
    for shape in shapes:
        transaction.run("sources/delete_relationships", shape, name=name)
    if kind in ("network", "ontology"):
        transaction.run(f"sources/leave_{kind}", name=name)
    transaction.run("sources/retire", key=source_key(kind, name))


def _settle(transaction: Transaction, kind: str, linker: Linker) -> None:
    if kind in ("network", "genes"):
        linker.move_links()
    transaction.run("sources/delete_unused")
    transaction.run("sources/label_go_terms")
    linker.set_symbols()


def ingest(
    transaction: Transaction, source: Source, gene_tables: GeneTables, advance: Advance
) -> dict[str, list[Fate]]:
    """Write a source in place of any of its kind and name. Returns its genes' fates by network."""
    kind, table = source.kind, source.table
    if any((s["kind"], s["name"]) == (kind, source.name) for s in pull.listed(transaction)):
        _erase(transaction, kind, source.name)
    properties = source.provenance | {
        "species": source.species,
        "example": source.example,
        "records": len(table),
        "weighted": getattr(table, "weights", None) is not None,
        "mixed": bool(getattr(table, "collections", None)),
    }
    transaction.run("sources/put", key=source_key(kind, source.name), properties=properties)
    if kind in EDGES:
        _write_edges(transaction, source, advance)
    elif kind not in LINKS:
        _write_facts(transaction, source, advance)
    linker = Linker(transaction, gene_tables)
    if kind in LINKS:
        _write_links(transaction, source, linker, advance)
    _settle(transaction, kind, linker)
    return fates(source, linker)


def fates(source: Source, linker: Linker) -> dict[str, list[Fate]]:
    """What becomes of a source's genes in each network; a network's own are looked at in itself."""
    if isinstance(source.table, Facts):
        return {}
    if source.kind == "network":
        return {source.name: [Fate(gene, "matched", gene) for gene in source.table.genes]}
    return linker.fates(source.table.genes)


def remove(transaction: Transaction, kind: str, name: str, gene_tables: GeneTables) -> None:
    """Remove a source, and the nodes that nothing else needs."""
    _erase(transaction, kind, name)
    _settle(transaction, kind, Linker(transaction, gene_tables))

"""Attaching annotations and diseases to the networks' genes, whatever the order of loading.

A link keeps the name that its file used. When a network or a gene table comes or goes, names are
resolved again and the links whose gene has changed are moved.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from brw.loader import pull
from brw.loader.genes import GeneTable
from brw.loader.resolve import Fate, Resolver
from brw.loader.shapes import LINKS
from brw.loader.tidy import Facts

if TYPE_CHECKING:
    from brw.cypher.client import Transaction

GeneTables = Callable[[int | None, list[Facts]], GeneTable]


class Linker:
    """Resolves names against every loaded network."""

    def __init__(self, transaction: Transaction, gene_tables: GeneTables) -> None:
        self._transaction, self._sources = transaction, pull.listed(transaction)
        loaded = [pull.facts(transaction, s) for s in self._sources if s["kind"] == "genes"]
        self._table = cache(lambda species: gene_tables(species, loaded))
        self._networks = {
            s["name"]: (pull.network_genes(transaction, s["name"]), self._table(s.get("species")))
            for s in self._sources
            if s["kind"] == "network"
        }
        self._resolvers = {name: Resolver(*network) for name, network in self._networks.items()}

    def fates(self, names: list[str]) -> dict[str, list[Fate]]:
        """What becomes of the names in each network."""
        return {network: list(map(r.resolve, names)) for network, r in self._resolvers.items()}

    def genes(self, name: str) -> list[str]:
        """The network genes that a name means; a gene of its own if there is none."""
        return sorted({r.resolve(name).gene for r in self._resolvers.values()} - {""}) or [name]

    def move_links(self) -> None:
        """Bring every source's links up to date with the networks and gene tables."""
        run = self._transaction.run
        for source in self._sources:
            if (shape := LINKS.get(source["kind"])) is None:
                continue
            holders = defaultdict(list)
            for name, gene in run("sources/link_ends", shape, name=source["name"])[0]["pairs"]:
                holders[name].append(gene)
            copies, drops = [], []
            for name, old in holders.items():
                new = self.genes(name)
                copies += [[name, old[0], gene] for gene in new if gene not in old]
                drops += [[name, gene] for gene in old if gene not in new]
            run("sources/merge_genes", genes=sorted({row[2] for row in copies}))
            run("sources/copy_links", shape, name=source["name"], rows=copies)
            run("sources/drop_links", shape, name=source["name"], rows=drops)

    def set_symbols(self) -> None:
        """Give genes that are named by identifier their symbol."""
        wanted: dict[str, str] = {}
        for genes, table in self._networks.values():
            for gene, symbol in zip(genes, table.display_all(genes), strict=True):
                if wanted.get(gene) != gene:  # a network of symbols keeps its own names
                    wanted[gene] = symbol
        (record,) = self._transaction.run("sources/symbols")
        rows = [
            [gene, symbol]
            for gene, old in zip(record["genes"], record["symbols"], strict=True)
            if (symbol := wanted.get(gene) or self._table(None).display(gene)) != old
        ]
        self._transaction.run("sources/set_symbols", rows=rows)

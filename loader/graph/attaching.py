"""Attaching annotations and diseases to the networks' genes, whatever the order of loading.

A link keeps the name that its file used. When a network or a gene table comes or goes, names are
resolved again and the links whose gene has changed are moved. Bundles take no part: their names
are settled, and they settle nobody else's.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from brw.loader.genes.gene_table import GeneTable
from brw.loader.genes.resolve import Fate, Resolver, by_other_names
from brw.loader.graph.bulk_writes import create_nodes, in_batches
from brw.loader.graph.scanning import network_genes
from brw.loader.graph.shapes import LINKS
from brw.loader.graph.stored import Record, Stored
from brw.loader.tidy import Facts, Links, Source

GeneTables = Callable[[int | None, list[Facts]], GeneTable]


class Linker:
    """Resolves names against the networks among some listed sources and some new ones."""

    def __init__(
        self,
        stored: Stored,
        gene_tables: GeneTables,
        listed: Iterable[Record],
        new: Sequence[Source] = (),
    ) -> None:
        self._stored, self._transaction, listed = stored, stored.transaction, list(listed)
        self._fates: dict[Source, dict[str, list[Fate]]] = {}
        self._sources = [source for source in listed if not source.get("bundle")]
        self._bundled = len(self._sources) < len(listed) or any(s.bundle for s in new)
        new = [source for source in new if not source.bundle]
        loaded = [stored.as_loaded(s).table for s in self._sources if s["kind"] == "genes"]
        loaded += [source.table for source in new if source.kind == "genes"]
        self._table = cache(lambda species: gene_tables(species, loaded))
        networks = {
            s["name"]: (network_genes(self._transaction, s["name"]), self._table(s.get("species")))
            for s in self._sources
            if s["kind"] == "network"
        } | {s.name: (s.table.genes, self._table(s.species)) for s in new if s.kind == "network"}
        self._networks: dict[str, tuple[list[str], GeneTable]] = dict(sorted(networks.items()))
        self._resolvers = {name: Resolver(*network) for name, network in self._networks.items()}

    def network(self, name: str) -> list[str]:
        """A network's genes."""
        return self._networks[name][0]

    def fates(self, source: Source) -> dict[str, list[Fate]]:
        """What becomes of a source's genes in each network; a network's own, in itself."""
        if isinstance(table := source.table, Facts):
            return {}
        names = table.genes
        if source.kind == "network":
            return {source.name: [Fate(gene, "matched", gene) for gene in names]}
        if source not in self._fates:
            found = {network: list(map(r.resolve, names)) for network, r in self._resolvers.items()}
            for network, resolver in self._resolvers.items() if isinstance(table, Links) else ():
                found[network] = by_other_names(table, found[network], resolver.resolve)
            self._fates[source] = found
        return self._fates[source]

    def genes_of(self, source: Source) -> Callable[[str], list[str]]:
        """A function from a name to its network genes, or to itself if there are none."""
        known = dict(
            zip(source.table.genes, zip(*self.fates(source).values(), strict=True), strict=False)
        )

        def genes(name: str) -> list[str]:
            fates = known.get(name) or [r.resolve(name) for r in self._resolvers.values()]
            return sorted({fate.gene for fate in fates} - {""}) or [name]

        return genes

    def move_links(self) -> bool:
        """Bring the listed sources' links up to date with the networks; whether any moved."""
        transaction, moved = self._transaction, False
        for kind, shape in LINKS.items():
            if not (listed := {s["name"]: s for s in self._sources if s["kind"] == kind}):
                continue
            holders: dict[str, dict[str, dict[str, int]]] = defaultdict(lambda: defaultdict(dict))
            for source, name, gene, links in transaction.stream(
                "sources/link_ends", shape, names=list(listed)
            ):
                holders[source][name][gene] = links
            for source, held in holders.items():
                genes = self.genes_of(self._stored.as_loaded(listed[source]))
                copies, drops = [], []
                for name, old in held.items():
                    new, (holder, links) = genes(name), next(iter(old.items()))
                    copies += [([name, holder, gene], links) for gene in new if gene not in old]
                    drops += [([name, gene], links) for gene in old if gene not in new]
                create_nodes(transaction, "Gene", {row[2] for row, _ in copies}, {})
                for query, rows in ("copy_links", copies), ("drop_links", drops):
                    for batch in in_batches(transaction, rows):
                        transaction.run(f"sources/{query}", shape, name=source, rows=batch)
                moved |= bool(drops)
        return moved

    def _approved(self) -> dict[str, str]:
        """The approved symbols, which show that different networks' names mean the same gene."""
        found = {}
        if len(self._networks) + self._bundled > 1:
            for network, (genes, table) in self._networks.items():
                for gene in genes:
                    if len(meant := table.lookup(gene)[1]) == 1:
                        symbol = table.symbol(meant[0])
                        if self._resolvers[network].resolve(symbol).gene == gene:
                            found[gene] = symbol
        return found

    def set_symbols(self) -> None:
        """Give genes that are named by identifier their symbol, and renamed ones their new one."""
        wanted: dict[str, str] = {}
        for genes, table in self._networks.values():
            for gene, symbol in zip(genes, table.display_all(genes), strict=True):
                if wanted.get(gene) != gene:  # a network of symbols keeps its own names
                    wanted[gene] = symbol
        approved, rows = self._approved(), []
        (record,) = self._transaction.run("sources/symbols")
        for gene, *old in zip(*record.values(), strict=True):
            symbol = wanted.get(gene) or self._table(None).display(gene)
            current = "" if approved.get(gene, symbol) == symbol else approved[gene]
            if [symbol, current] != old:
                rows.append(([gene, symbol, current or None], 1))
        for batch in in_batches(self._transaction, rows):
            self._transaction.run("sources/set_symbols", rows=batch)

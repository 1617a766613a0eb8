"""The genes of a dataset: their numbers, their symbols, and the gene that a name means."""

import pickle
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from brw.analysis.arrays import Ints
from brw.data import example
from brw.loader.genes.gene_table import GeneTable
from brw.loader.genes.resolve import AMBIGUOUS, OUTSIDE, RENAMED, Fate, Resolver
from brw.loader.tidy import Facts


class GeneIndex:
    """The genes with these names. With ``merge_genes``, two names of one gene become one gene."""

    def __init__(
        self, names: list[str], species: int | None, facts: list[Facts], merge_genes: bool
    ) -> None:
        self.species, self._facts, self._all_names = species, facts, names
        self._merged = self._resolver.duplicates() if merge_genes else {}
        self._keep(names)

    def _keep(self, genes: list[str]) -> None:
        """Number these genes. The other genes are still recognised, and reported as outside."""
        self.genes = genes
        self.position = {name: i for i, name in enumerate(genes)}

    def __getstate__(self) -> dict[str, Any]:
        """Pickle without the indexes and with the facts packed, since few runs look a name up."""
        late = "gene_table", "_resolver", "_facts"
        kept = {name: value for name, value in vars(self).items() if name not in late}
        return kept | {"_packed_facts": pickle.dumps(self._facts)}

    @cached_property
    def _facts(self) -> list[Facts]:
        facts: list[Facts] = pickle.loads(vars(self)["_packed_facts"])
        return facts

    @cached_property
    def gene_table(self) -> GeneTable:
        """The gene tables that names are resolved by."""
        return example.gene_table(self.species, self._facts)

    @cached_property
    def _resolver(self) -> Resolver:
        return Resolver(self._all_names, self.gene_table)

    def _narrow(self, fate: Fate) -> Fate:
        """Convert a fate among all genes of the network file to a fate among the kept genes."""
        if fate.gene in self.position:
            return fate
        if fate.gene in self._merged:
            fate = Fate(fate.input, RENAMED, self._merged[fate.gene], "merged")
        if fate.gene and fate.gene not in self.position:
            return Fate(fate.input, OUTSIDE, "", "not in the largest connected component")
        return fate

    def resolve(self, name: str) -> Fate:
        """What becomes of a name."""
        fate = self._resolver.resolve(name)
        if self._merged and fate.fate == AMBIGUOUS:
            merged = {self._merged.get(gene, gene) for gene in fate.detail.split(" or ")}
            if len(merged) == 1 and merged <= self.position.keys():
                return Fate(name, RENAMED, merged.pop(), "merged")
        return self._narrow(fate)

    def positions(self, fates: Iterable[Fate]) -> Ints:
        """The genes' numbers, or -1."""
        return np.array([self.position.get(fate.gene, -1) for fate in fates], dtype=int)

    def _position_of(self, name: str) -> int:
        return self.position.get(name if name in self.position else self.resolve(name).gene, -1)

    @cached_property
    def symbols(self) -> list[str]:
        """The genes' symbols, where the network names them by identifier; else their own names."""
        shown = dict(
            zip(self._all_names, self.gene_table.display_all(self._all_names), strict=True)
        )
        return [shown[gene] for gene in self.genes]

    @cached_property
    def full_names(self) -> list[str]:
        """The genes' full names, as far as the dataset's own gene tables give them."""
        titles = {gene: title for facts in self._facts for gene, title in facts.pairs("name")}
        named = {
            symbol: titles.get(gene, "")
            for facts in self._facts
            for gene, symbol in facts.pairs("approved")
        }
        return [named.get(symbol, "") for symbol in self.symbols]

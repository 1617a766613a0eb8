"""Which gene a name stands for, by the bundled table and any loaded ones."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from itertools import chain

from brw.loader.genes.names import is_identifier, key
from brw.loader.tidy import Facts

TIERS = ("approved", "id", "former", "alias")
Rows = list[tuple[str, str, str]]
Index = dict[str, dict[str, str]]  # tier -> a name's key -> its genes, joined by tabs


def _add(index: dict[str, str], name: str, gene: str) -> None:
    known = index.setdefault(name, gene)
    if known != gene and gene not in known.split("\t"):
        index[name] = f"{known}\t{gene}"


def _index(rows: Rows, symbols: dict[str, str], current: Callable[[str], str]) -> Index:
    """A gene that is known by its symbol alone is also added to ``symbols``."""
    tiers: Index = {tier: {} for tier in TIERS}
    for gene, relation, name in rows:
        if relation == "name":
            continue
        gene = current(gene)
        if gene not in symbols and not gene.isdigit() and not is_identifier(gene):
            symbols[gene] = gene
            _add(tiers["approved"], key(gene), gene)
        tiers["id"].setdefault(gene, gene)
        _add(tiers["id" if relation == "retired" else relation], key(name), gene)
    return tiers


@cache
def _read(bundled: Callable[[], Facts] | None) -> Rows:
    return bundled().rows if bundled else []


@cache
def _bundled_index(bundled: Callable[[], Facts] | None) -> Index:
    """It takes a second to make, so all tables share it."""
    return _index(_read(bundled), {}, str)


class GeneTable:
    """Nothing is read or indexed until a name is looked up.

    A gene is known by its NCBI Gene ID, or by its symbol if it has none. Within a tier a loaded
    table goes before the bundled one; loaded tables count alike, in whatever order they came.
    """

    def __init__(
        self,
        bundled: Callable[[], Facts] | None = None,
        loaded: Iterable[Facts] = (),
        hgnc: Callable[[], dict[str, str]] = dict,
    ) -> None:
        """``hgnc`` gives the gene of each HGNC ID, and is asked only for one that no table has."""
        self._bundled, self._loaded, self._hgnc = bundled, loaded, hgnc

    @cached_property
    def _rows(self) -> tuple[Rows, Rows]:
        return _read(self._bundled), sorted(row for facts in self._loaded for row in facts.rows)

    @cached_property
    def _tables(self) -> tuple[list[Index], dict[str, str], Callable[[str], str]]:
        bundled, loaded = self._rows
        successors = {old: gene for gene, relation, old in loaded if relation == "retired"}
        symbols: dict[str, str] = {}
        by_symbol: dict[str, str] = {}
        for gene, relation, name in (*bundled, *loaded):
            if relation == "approved" and gene.isdigit():
                gene = successors.get(gene, gene)
                symbols[gene], by_symbol[name] = name, gene

        def current(gene: str) -> str:
            return successors.get(gene) or by_symbol.get(gene, gene)

        own = _index(loaded, symbols, current)
        # The bundled genes are NCBI Gene IDs, so only a retired ID can change their index.
        shared = _index(bundled, symbols, current) if successors else _bundled_index(self._bundled)
        return [own, shared], symbols, current

    def _stated(self, wanted: str) -> dict[str, list[str]]:
        """Each gene's values of one relation; those of loaded tables come last."""
        found, current = defaultdict(list), self._tables[2]
        for gene, relation, value in chain(*self._rows):
            if relation == wanted:
                found[current(gene)].append(value)
        return dict(found)

    @cached_property
    def _full_names(self) -> dict[str, list[str]]:
        return self._stated("name")

    @cached_property
    def _identifiers(self) -> dict[str, list[str]]:
        return self._stated("id")

    def _gene(self, name: str) -> str:
        """The one gene of an approved symbol or an identifier, or nothing."""
        rank, genes = self.lookup(name)
        return genes[0] if rank <= TIERS.index("id") and len(genes) == 1 else ""

    def full_name(self, name: str) -> str:
        """The full name behind an approved symbol or an identifier; empty if there is none."""
        return self._full_names.get(self._gene(name), [""])[-1]

    def identifiers(self, name: str) -> list[str]:
        """A gene's NCBI Gene ID, then its other identifiers: HGNC, Ensembl, UniProt."""
        gene = self._gene(name)
        own = [gene] if gene.isdigit() else []
        return list(dict.fromkeys(own + self._identifiers.get(gene, [])))

    def lookup(self, name: str) -> tuple[int, list[str]]:
        """The best tier that has the name, and its genes there; none if it is unknown."""
        wanted = key(name)
        for rank, tier in enumerate(TIERS):
            for index in self._tables[0]:
                if genes := index[tier].get(wanted):
                    return rank, sorted(genes.split("\t"))
        if wanted.startswith("HGNC:") and (gene := self._hgnc().get(wanted)):
            return TIERS.index("id"), self.lookup(gene)[1] or [gene]
        return len(TIERS), []

    def is_gene(self, name: str) -> bool:
        """Whether a name is an approved symbol or an identifier."""
        return self.lookup(name)[0] <= TIERS.index("id")

    def symbol(self, gene: str) -> str:
        """A gene's approved symbol."""
        return self._tables[1].get(gene, gene)

    def display(self, name: str) -> str:
        """The symbol behind an identifier; any other name as it is."""
        if not is_identifier(name):
            return name
        rank, genes = self.lookup(name)
        return self.symbol(genes[0]) if TIERS[rank:][:1] == ("id",) and len(genes) == 1 else name

    def display_all(self, network: list[str]) -> list[str]:
        """`display` for a network of identifiers; one of symbols keeps its own names throughout."""
        sample = network[:: max(1, len(network) // 200)]
        if 2 * sum(map(is_identifier, sample)) <= len(sample):
            return network
        return [self.display(name) for name in network]

"""The gene universe from HGNC, and the translation of other names into its symbols."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set

from rebuild.human.packages import Packages
from rebuild.human.writing import table

_COLUMNS = {
    "hgnc_id": "HGNC ID",
    "symbol": "Approved symbol",
    "name": "Approved name",
    "prev_symbol": "Previous symbols",
    "alias_symbol": "Alias symbols",
    "entrez_id": "NCBI Gene ID(supplied by NCBI)",
    "ensembl_gene_id": "Ensembl gene ID",
    "uniprot_ids": "UniProt ID(supplied by UniProt)",
}
_LISTS = ("prev_symbol", "alias_symbol", "uniprot_ids")


def unambiguous(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """The keys that have one value only."""
    values = defaultdict(set)
    for key, value in pairs:
        values[key].add(value)
    return {key: found.pop() for key, found in values.items() if len(found) == 1}


def _codes_protein(record: dict[str, str]) -> bool:
    # HGNC files genes that share exons, such as UGT1A1, under a type of their own.
    shares_exons = record["Locus type"] == "complex locus constituent"
    return record["Locus type"] == "gene with protein product" or (
        shares_exons and bool(record[_COLUMNS["uniprot_ids"]])
    )


def _row(record: dict[str, str]) -> dict[str, str]:
    row = {column: record[heading].strip() for column, heading in _COLUMNS.items()}
    return row | {c: "|".join(name.strip() for name in row[c].split(",")) for c in _LISTS}


class Genes:
    """Protein-coding genes, those that GenCC has curated, and the NCBI Gene IDs in ``also``."""

    def __init__(self, packages: Packages, also: Set[str]) -> None:
        records = packages.records("indra/resources/hgnc_entries.tsv")
        approved = [(_row(r), _codes_protein(r)) for r in records if r["Status"] == "Approved"]
        later = packages.records("pheval/resources/hgnc_complete_set.txt")
        gencc = {record["hgnc_id"] for record in later if record["gencc"]}
        self._rows = [
            row
            for row, coding in approved
            if coding or row["entrez_id"] in also or row["hgnc_id"] in gencc
        ]
        self.curated = frozenset(row["symbol"] for row in self._rows if row["hgnc_id"] in gencc)
        self.symbols = frozenset(row["symbol"] for row in self._rows)
        self.coding = frozenset(row["symbol"] for row, coding in approved if coding)
        self.by_entrez = unambiguous(self._pairs("entrez_id"))
        self.by_ensembl = unambiguous(self._pairs("ensembl_gene_id"))
        self.by_uniprot: dict[str, list[str]] = defaultdict(list)
        for accession, symbol in self._pairs("uniprot_ids"):
            self.by_uniprot[accession].append(symbol)
        # A symbol that is now approved for any gene, coding or not, is no longer a former one.
        taken = {row["symbol"] for row, _ in approved}
        former = unambiguous(pair for pair in self._pairs("prev_symbol") if pair[0] not in taken)
        self.by_symbol = former | {symbol: symbol for symbol in self.symbols}

    def _pairs(self, column: str) -> Iterator[tuple[str, str]]:
        return ((v, row["symbol"]) for row in self._rows for v in row[column].split("|") if v)

    def named(self, pairs: Iterable[tuple[str, ...]]) -> set[tuple[str, str]]:
        """Pairs that start with an NCBI Gene ID, by symbol and within the universe."""
        return {(self.by_entrez[gene], value) for gene, value in pairs if gene in self.by_entrez}

    def lines(self) -> Iterator[str]:
        """The table in HGNC's layout."""
        rows = sorted(self._rows, key=lambda row: row["symbol"])
        return table(list(_COLUMNS), (list(row.values()) for row in rows))

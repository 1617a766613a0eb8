"""miRTarBase's tables: a miRNA is a term that annotates its targets."""

from collections.abc import Iterator

from brw.loader.genes.names import tidy
from brw.loader.genes.species import taxon
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links


def recognise(table: Table) -> bool:
    """Recognise the format by its header."""
    return table.has("miRTarBase ID")


def read(reading: Reading) -> Links:
    """Genes are NCBI Gene IDs. Evidence is ``strong`` or ``weak``; refuted rows are dropped."""
    table = reading.table
    mirna, symbol, support = map(table.need, ("miRNA", "Target Gene", "Support Type"))
    gene = table.need("Target Gene (Entrez ID)", "Target Gene (Entrez Gene ID)")
    species = table.need("Species (miRNA)"), table.need("Species (Target Gene)")

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, cells in table.rows(needed=max(species) + 1):
            kind, name = cells[support].lower(), tidy(cells[mirna])
            strength = "weak" if "weak" in kind else "strong"
            taxa = [taxon(cells[i]) for i in species]
            if (own := taxon(name.partition("-")[0])).isdigit():  # mmu- names labelled hsa
                taxa.append(own)
            if (
                reading.keep(not kind.startswith("non"), "not functional")
                and reading.keep_evidence(strength)
                and reading.keep_species(*taxa)
            ):
                yield line, cells[gene] or cells[symbol], name, "", strength

    return LinkBuilder(reading).add_rows(links()).finish()

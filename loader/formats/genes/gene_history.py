"""NCBI's gene_history: retired IDs and symbols, after the ID that replaces them."""

from brw.loader.genes.names import tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Facts


def recognise(table: Table) -> bool:
    """Recognise the format by its header."""
    old = any("Discontinued_GeneID" in line for _, line in table.comments)
    return old or table.has("Discontinued_GeneID")


def read(reading: Reading) -> Facts:
    """A gene retired without a successor is left out."""
    rows = []
    places = reading.table.places("tax_id", "GeneID", "Discontinued_GeneID", "Discontinued_Symbol")
    for _, cells in reading.table.rows(needed=max(places) + 1):
        taxon, gene, retired, symbol = (tidy(cells[i]) for i in places)
        if reading.keep(gene != "-", "without a successor") and reading.keep_species(taxon):
            rows += [(gene, "retired", retired), (gene, "former", symbol)]
    return Facts(rows)

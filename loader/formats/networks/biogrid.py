"""BioGRID's TAB3, and TAB2, whose columns have the same names."""

from collections.abc import Iterator

from brw.loader.genes.names import tidy
from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """Recognise the format by its header."""
    return table.has("BioGRID Interaction ID")


def read(reading: Reading) -> Edges:
    """Genes are official symbols. Scores can filter but differ by paper, so they are no weights."""
    table, physical = reading.table, reading.physical_only(True)
    symbols = [table.need(f"Official Symbol Interactor {end}") for end in "AB"]
    taxa = [table.need(f"Organism ID Interactor {e}", f"Organism Interactor {e}") for e in "AB"]
    kind, score = table.need("Experimental System Type"), table.need("Score")

    def edges() -> Iterator[tuple[int, str, str, None]]:
        for line, cells in table.rows(needed=max(taxa) + 1):
            first, second = (cells[i] for i in symbols)
            value = None if cells[score] in ("", "-") else reading.number(cells[score], line, True)
            if (
                reading.keep(not physical or cells[kind].lower() == "physical", "not physical")
                and reading.keep("-" not in (first, second), "without a symbol")
                and reading.keep_score(value)
                and reading.keep_species(*(tidy(cells[i]) for i in taxa))
            ):
                yield line, first, second, None

    return EdgeBuilder(reading).add_rows(edges()).finish()

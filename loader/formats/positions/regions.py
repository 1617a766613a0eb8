"""Regions, as BED, as columns of chromosome, start and end, or as ``chr1:100-200``."""

from brw.loader.columns.place_columns import are_regions, place_columns, plain_places
from brw.loader.formats.positions.place_rows import PlaceRows
from brw.loader.genes.names import tidy
from brw.loader.genes.tokens import NO_GENES, classify
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Places


def _names_genes(table: Table, place: int) -> bool:
    cells = [cell for cell in table.sample(place) if not cell.replace(",", "").isdigit()]
    cells = [cell for cell in cells if classify(tidy(cell)) not in NO_GENES]
    cells = [cell for cell in cells if not cell.startswith("rs")]  # rs1 is not RS1
    known = sum(any(map(table.genes.is_gene, table.genes.split(cell))) for cell in cells)
    return 4 * known > len(table.head)


def names_genes(table: Table) -> bool:
    """Whether any column holds genes."""
    return any(_names_genes(table, place) for place in range(table.width))


def recognise(table: Table) -> bool:
    """Whether the table holds regions. If it also has genes, it is read as a list of genes."""
    if (at := plain_places(table)) is None:
        return False
    wide = at.end is not None or are_regions(table, at)
    return wide and not names_genes(table)


def read(reading: Reading) -> Places:
    """Each row is a region."""
    if (at := place_columns(reading.table, reading.options.build)) is None:
        raise reading.table.error(
            "Each region needs a chromosome, a start and an end, but these columns were not "
            "found. Check the file."
        )
    rows = PlaceRows(reading, at)
    found = (rows.place(*row) for row in reading.table.rows(rows.needed))
    return rows.finish([place for place in found if place])

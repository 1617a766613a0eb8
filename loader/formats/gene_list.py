"""Genes as a list, on one line or many, or as a table's column with optional weights."""

import re

from brw.loader import header
from brw.loader.errors import listing
from brw.loader.names import tidy
from brw.loader.reading import Reading
from brw.loader.table import Table
from brw.loader.tidy import GeneList


def _gene_column(reading: Reading) -> int | None:
    """None means that every cell is a gene."""
    table, chosen = reading.table, reading.options.column
    if chosen is not None:
        if chosen.isdecimal() and int(chosen) > 0:
            return int(chosen) - 1
        if not table.has(chosen):
            names = listing(table.header) or "it has no header, so give a number"
            raise table.error(f"No column is named {chosen!r}: {names}.")
        return table.find(chosen)
    if named := table.named_by(header.GENE_WORDS):
        return named[0]
    if table.header:
        if sum(map(bool, table.header)) > 2:
            raise table.error(f"Choose the genes with --column: {listing(table.header)}.")
        return table.spare_columns()[0]
    if table.delimiter == "\t" and len(table.head) > 1:
        return 0 if table.mostly(1, bool) else None
    pairs = all(len(cells) <= 2 for _, cells in table.head) and table.mostly(1, header.is_number)
    return 0 if pairs and (len(table.head) > 1 or not table.mostly(0, header.is_number)) else None


def _weight_column(table: Table, genes: int) -> int | None:
    if table.header:
        return table.find("weight", "weights")
    pairs = genes == 0 and all(len(cells) <= 2 for _, cells in table.head)
    return 1 if pairs and any(map(header.is_number, table.sample(1))) else None


def read(reading: Reading) -> GeneList:
    """Weights come from a column named ``weight``, or the second of two without a header."""
    table = reading.table
    column = _gene_column(reading)
    if column is None:
        cells = (cell for _, row in table.rows() for cell in row)
        parts = (part for cell in cells for part in re.split(r"[\s;]+|,(?!0+$)", cell))
        return GeneList([name for name in map(tidy, parts) if name])
    weight = _weight_column(table, column) if reading.kind == "seeds" else None
    if (
        not table.header
        and weight is None
        and reading.options.column is None
        and reading.kind == "seeds"
    ):
        reading.notes.append("Genes are read from the first column. See --column.")
    genes, weights = [], []
    for line, row in table.rows(width=max(column, weight or 0) + 1):
        if reading.keep(name := tidy(row[column]), "without a gene"):
            genes.append(name)
            if weight is not None:
                weights.append(reading.number(row[weight], line))
    return GeneList(genes, weights or None)

"""The probability, credible set size and protein change that a row gives for a variant."""

import math

from brw.loader.columns.fine_mapping import FineMappingColumns
from brw.loader.columns.p_values import PColumn, strength_of
from brw.loader.columns.place_columns import whole_number
from brw.loader.formats.positions.place_rows import Place
from brw.loader.formats.positions.sifting import NO_VALUE
from brw.loader.genes.names import plain_number, tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import ProteinChange

_ROUNDING = 1e-3  # by which a probability may exceed 1
_LEAST_CHANGE = 0.01  # the probability below which a protein change is not worth a mention


def strength_in(
    table: Table, line: int, cells: list[str], p: PColumn | None, needed: bool = False
) -> float | None:
    """-log10 p. A list of leads can do without a p-value that is a word, such as NS."""
    if p is None or (cell := tidy(cells[p.place])) in NO_VALUE:
        return None
    if not math.isnan(strength := strength_of(cell, p.is_logarithm)):
        return strength
    if needed or not math.isnan(strength_of(cell, True)):
        problem = f"{cell[:40]!r} in column {table.title(p.place)} is not a p-value."
        table.bad_row(f"{problem} If the column holds -log10 p, give it the heading LOG10P.", line)
    return None


def probability_in(table: Table, line: int, cells: list[str], place: int | None) -> float | None:
    """A posterior probability, unless the cell is empty or the row is bad."""
    if place is None or (cell := tidy(cells[place])) in NO_VALUE:
        return None
    try:
        number = plain_number(cell).lstrip("<>= ")
        is_percent = number.endswith("%") or "(%)" in table.header[place]
        value = float(number.removesuffix("%")) / (100 if is_percent else 1)
    except ValueError:
        value = math.nan
    if 0 <= value <= 1 + _ROUNDING:
        return min(value, 1.0)
    problem = f"{cell[:40]!r} in column {table.title(place)} is not a posterior probability."
    table.bad_row(f"{problem} Write a number from 0 to 1.", line)
    return None


def _size(table: Table, line: int, cells: list[str], place: int | None) -> int | None:
    if place is None or (cell := tidy(cells[place])) in NO_VALUE:
        return None
    if not (size := whole_number(cell.removesuffix(".0"))):
        problem = f"{cell[:40]!r} in column {table.title(place)} is not the size of a credible set."
        table.bad_row(
            f"{problem} Write the number of variants in the set, or rename the column.", line
        )
    return size or None


def fine_mapped(
    reading: Reading, variant: Place, cells: list[str], columns: FineMappingColumns
) -> Place | None:
    """A variant with what fine-mapping says of it, unless its row is bad."""
    table, changes = reading.table, list[ProteinChange]()
    pip = probability_in(table, variant.line, cells, columns.probability)
    size = _size(table, variant.line, cells, columns.size)
    if pip is not None and pip >= _LEAST_CHANGE and columns.alters_protein(cells):
        cell = "" if columns.gene is None else tidy(cells[columns.gene])
        genes = [""] if cell in NO_VALUE else table.genes.split(cell)
        changes = [ProteinChange(gene, variant.start, pip) for gene in genes]
    if variant.line in table.bad_lines:
        return None
    return variant._replace(pip=pip, size=size, changes=tuple(changes))

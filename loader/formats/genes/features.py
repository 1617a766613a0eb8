"""Numbers that describe genes: a gene on each row, and one or more numeric columns."""

import re
from collections.abc import Sequence

import numpy as np

from brw.loader.columns.diagnosis import refuse_other_things
from brw.loader.columns.gene_columns import gene_column, identified
from brw.loader.columns.profile import Column, profile, titles
from brw.loader.conventions import MOST
from brw.loader.genes.names import is_missing, tidy
from brw.loader.rows.column_batch import batches
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tidy import Matrix, Values

# Numbers that a spreadsheet has formatted give an error on their line, and are not ignored.
_DRESSED = re.compile(r"\([\d.,]+\)|[\d.,]+ ?[-%]|-?\d{1,3}([ ,.']\d{3})+([.,]\d+)?")
_LONG = 3  # rows for each gene, as when each tissue has its own


def _values(reading: Reading, cells: list[str], lines: Sequence[int]) -> Values:
    try:
        values = np.fromiter(map(float, cells), float, len(cells))
        if not np.isinf(values).any():
            return values
    except ValueError:
        pass
    values = np.full(len(cells), np.nan)
    given = [i for i, cell in enumerate(cells) if not is_missing(cell.strip())]
    values[given] = reading.numbers([cells[i] for i in given], [lines[i] for i in given], True)
    return values


def _is_feature(column: Column, genes: Column) -> bool:
    """Whether a column holds numbers other than row numbers, gene IDs or positions."""
    if column.says_position:
        return False
    if not column.values:
        return bool(column.heading)
    if not column.whole:
        return column.numeric or column.mostly(_DRESSED.fullmatch)
    named = column.names_genes or "id" in column.words
    unnamed = not column.heading and (
        column.place < genes.place or (column.counts and len(column.cells) > 9)
    )
    return not (named or unnamed or (len(set(column.cells[:50])) > 1 and _beside(column, genes)))


def _beside(column: Column, genes: Column) -> bool:
    return len(column.values) > MOST * len(genes.values) and bool(column.agrees(genes))


def _columns(reading: Reading) -> tuple[Column, list[Column]]:
    table, columns = reading.table, profile(reading.table)
    if (place := reading.given_column("column")) is None:
        shaped = [column for column in columns if column.could_be_genes and not column.counts]
        shaped = [column for column in shaped if not column.whole] or shaped
        genes = gene_column(table, columns, "--column") or (shaped[0] if len(shaped) == 1 else None)
        refuse_other_things(table, genes)
    else:
        genes = columns[place]
    if genes is None:
        raise table.error(
            f"It is not clear which column holds the genes: {titles(table, columns)}. Choose it "
            "with --column."
        )
    given = reading.given_columns(range(1, len(columns)), "the columns of numbers")
    kept = [columns[i] for i in given] or [
        c for c in columns if c is not genes and _is_feature(c, genes)
    ]
    if not kept:
        raise table.error(
            "Each row needs a gene and one or more numbers, but no column of numbers was found. "
            "Name such columns with --columns."
        )
    if left := [column for column in columns if column is not genes and column not in kept]:
        reading.taken.append(f"genes from column {table.title(genes.place)}")
        reading.taken.append(f"no features from {titles(table, left)}")
    return genes, kept


def _main_first(reading: Reading, matrix: Matrix, main: list[bool]) -> Matrix:
    """Put the row of each gene's main transcript first, since only a gene's first row is used."""
    if any(main):
        reading.taken.append("each gene's row from its main transcript")
        order = sorted(range(len(matrix)), key=lambda i: not main[i])
        return Matrix([matrix.genes[i] for i in order], matrix.values[order], matrix.columns)
    if len(genes := set(matrix.genes)) < len(matrix):
        rows = len(set(zip(matrix.genes, map(bytes, matrix.values), strict=True)))
        said = f"{len(genes):,} genes have {rows:,} different rows"
        if rows >= _LONG * len(genes):
            raise reading.table.error(
                f"{said}, but each gene must have only one. Remove the extra rows from the file. "
                "You can also choose rows with --where."
            )
        if rows > len(genes):
            reading.notes.append(
                f"{said}. Only the first row of each gene is used. To choose other rows, use "
                "--where."
            )
    return matrix


def read(reading: Reading) -> Matrix:
    """An empty or NA cell is NaN."""
    table = reading.table
    first = table.head[0][1][1:] if len(table.head) > 1 else []
    worded = first and not any(header.is_number(cell) or is_missing(cell) for cell in first)
    if worded and not table.header and reading.options.header is None:
        table.take_first_row()
    column, kept = _columns(reading)
    genes: list[str] = []
    parts: list[Values] = [np.empty((0, len(kept)))]
    main: list[bool] = []
    reading.doubt_thousands(*(c.place for c in kept))
    optional = {str(c.place): c.place for c in kept} | {
        "main": table.find("canonical", "mane_select")
    }
    for batch in batches(reading, {"gene": column.place}, optional):
        batch.split("gene", table.genes.split)
        batch.keep("gene", lambda cell: not is_missing(cell), "without a gene")
        batch.change("gene", identified(reading, column))
        values = [_values(reading, batch.cells[str(c.place)], batch.lines) for c in kept]
        sound = [i for i, line in enumerate(batch.lines) if line not in table.bad_lines]
        genes += [tidy(batch.cells["gene"][i]) for i in sound]
        if "main" in batch.cells:
            main += [batch.cells["main"][i].strip().lower() in ("true", "yes", "1") for i in sound]
        parts.append(np.column_stack(values)[sound])
    names = [c.heading or f"column {c.place + 1}" for c in kept]
    if np.isnan(numbers := np.concatenate(parts)).all() and genes:
        raise table.error(
            f"There are no numbers in column {titles(table, kept)}. Fill them in. To use other "
            "columns, name them with --columns."
        )
    return _main_first(reading, Matrix(genes, numbers, names), main)

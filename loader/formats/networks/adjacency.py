"""An adjacency matrix: the same genes across and down, and a weight or 0 for each pair."""

import re

import numpy as np

from brw.loader.columns.profile import TRUTH
from brw.loader.genes.names import is_missing, tidy
from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def _rows(table: Table) -> list[list[str]]:
    """The first rows, from the one that may name the columns."""
    rows = [cells for _, cells in table.head]
    return [table.header, *rows] if table.header else rows


def _numeric(cells: list[str]) -> bool:
    return all(
        header.is_number(cell) or is_missing(cell) or cell.lower() in TRUTH for cell in cells
    )


def _spelling(name: str) -> str:
    """A name in a form that survives R, which writes the heading HLA-A as HLA.A and 472 as X472."""
    return re.sub(r"^x(?=\d+$)", "", header.plain(tidy(name)))


def _is_symmetric(rows: list[list[str]]) -> bool:
    size = min(len(rows), 30)
    square = size > 3 and all(len(row) == len(rows[0]) and _numeric(row) for row in rows[:size])
    square = square and (len(rows[0]) == len(rows) or len(rows[0]) > len(rows) > 250)
    return square and all(rows[i][j] == rows[j][i] for i in range(size) for j in range(i))


def recognise(table: Table) -> bool:
    """The first row names the rows below it, which hold numbers; or the numbers are symmetric."""
    first, *body = _rows(table)
    if (
        len(body) > (2 if first[0] else 1)
        and len(first) > 2
        and all(_numeric(row[1:]) for row in body[:20])
    ):
        down = [_spelling(row[0]) for row in body]
        if len(set(down)) == len(down) and set(down) <= set(map(_spelling, first)):
            if not all(map(_numeric, (first[:1], *body))) or len(first) > len(down) > 3:
                return True
            return not first[0] and down == list(map(_spelling, first[1:])) and down != ["0", "1"]
    return _is_symmetric(body) or _is_symmetric([first, *body])


def read(reading: Reading) -> Edges:
    """A pair takes the larger of its two cells. A matrix of 0 and 1 has no weights."""
    table, builder = reading.table, EdgeBuilder(reading)
    if _is_symmetric(rows := _rows(table)) and rows[0][0]:
        raise table.error("This adjacency matrix has no gene names. Add them as its first row.")
    if not table.header:
        table.take_first_row()
    names, down = table.header, {_spelling(row[0]): row[0] for _, row in table.head}
    labelled = not _is_symmetric([cells for _, cells in table.head])
    if labelled:
        down = {_spelling(row[0]): row[0] for _, row in table.rows()}
        names = names if names[0] and _spelling(names[0]) in down else names[1:]
        exact = set(down.values())
        names = [name if name in exact else down.get(_spelling(name), name) for name in names]
    binary = True
    for i, (line, cells) in enumerate(table.rows()):
        if len(cells) > len(names) + labelled or (not labelled and i >= len(names)):
            table.bad_row(
                "This row does not match the genes in the first row of the matrix. Correct it.",
                line,
            )
            continue
        gene, cells = (cells[0], cells[1:]) if labelled else (names[i], cells)
        cells = ["0" if is_missing(cell) else TRUTH.get(cell.lower(), cell) for cell in cells]
        weights = np.abs(reading.numbers(cells, [line] * len(cells), reading.kind != "network"))
        ends = np.flatnonzero(weights).tolist()
        binary = binary and bool((weights[ends] == 1).all())
        builder.add_gene(line, gene)
        builder.add([line] * len(ends), [gene] * len(ends), [names[j] for j in ends], weights[ends])
    edges = builder.finish()
    return Edges(edges.genes, edges.first, edges.second) if binary else edges

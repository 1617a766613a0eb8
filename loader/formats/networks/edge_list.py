"""Two gene columns and an optional weight, among any others."""

import re

import numpy as np

from brw.loader.columns.edge_doubts import doubt_edges, refuse_tgf
from brw.loader.columns.gene_columns import gene_pair, identified
from brw.loader.columns.profile import Column, look_like_p_values, profile
from brw.loader.conventions import END_WORDS, HEADINGS, NO_WEIGHTS, SCORE_WORDS
from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.column_batch import Batch, batches
from brw.loader.rows.single_pass import Reading
from brw.loader.tidy import Edges

_EDGE_NAME = re.compile(r"(.+?) \([^()]*\) (.+)")  # Cytoscape's: BRCA1 (interacts with) BARD1
_ODD_NUMBER = re.compile(r"-?((?i:inf)|\d{1,3}([ ']\d{3})+([.,]\d+)?)")  # to be refused by line


def _holds_numbers(column: Column) -> bool:
    odd = sum(bool(_ODD_NUMBER.fullmatch(cell)) for cell in column.filled)
    return (
        bool(column.filled)
        and not column.chromosomes
        and 2 * (len(column.numbers) + odd) >= len(column.filled)
    )


def _weight_column(reading: Reading, columns: list[Column], genes: list[int]) -> int | str:
    """The column of weights, or a text that says why there is none."""
    numeric = [c for c in columns if c.place not in genes and _holds_numbers(c)]
    for heading in HEADINGS["weight"].split():
        if named := [column for column in numeric if column.is_headed(heading)]:
            return named[0].place
    if named := [c for c in numeric if c.words & SCORE_WORDS and not c.says_p]:
        return named[0].place
    after = next((c for c in columns[max(genes) + 1 :] if c.values), None)
    if after is None or after not in numeric or len(reading.table.header) > 4:
        return "no weights"
    if sum(bool(c.values) for c in columns) > 5 and not reading.table.header and genes != [0, 1]:
        return "no weights"
    if after.flags and (after.heading or (len(after.values) > 1 and len(numeric) > 1)):
        return f"no weights, because column {reading.table.title(after.place)} holds only 0 and 1"
    crowded = reading.kind == "network" and look_like_p_values(after.numbers, surely=True)
    if after.says_p or crowded:
        return f"no weights, because column {reading.table.title(after.place)} looks like p-values"
    beside = len(columns) > 3 and after.whole and any(after.agrees(columns[i]) for i in genes)
    counted = after.counts and len(after.cells) > 4
    return "no weights" if beside or counted or after.words & NO_WEIGHTS else after.place


def _edge_names(columns: list[Column]) -> Column | None:
    """The column of a Cytoscape edge table that names both ends, if no others do."""
    ends = [c for c in columns if c.words & END_WORDS or c.names_genes]
    for column in columns:
        if column.is_headed("name", "sharedname") and column.mostly(_EDGE_NAME.fullmatch):
            keys = [c for c in ends if c.whole and not c.names_genes]  # Cytoscape's own numbers
            return column if len(ends) - len(keys) < 2 else None
    return None


def _part_names(reading: Reading, batch: Batch) -> None:
    ends = [_EDGE_NAME.fullmatch(cell.strip()) for cell in batch.cells["first"]]
    for line, found in zip(batch.lines, ends, strict=True):
        if found is None:
            reading.table.bad_row("This row needs the name of an edge, such as ATM (pp) NBN.", line)
    batch.cells["first"] = [found[1] if found else "" for found in ends]
    batch.cells["second"] = [found[2] if found else "" for found in ends]


def read(reading: Reading) -> Edges:
    """Co-expression keeps the absolute value of a weight; a network refuses a negative one."""
    table, builder, columns = reading.table, EdgeBuilder(reading), profile(reading.table)
    refuse_tgf(table)
    given = reading.given_columns(range(2, 4), "two genes and an optional weight")
    names = None if given else _edge_names(columns)
    genes = given[:2] or ([names.place] * 2 if names else gene_pair(table, columns))
    if not (given or names):
        doubt_edges(reading, columns, genes)
    weight: int | str = given[2] if len(given) > 2 else "no weights"
    if (named := reading.given_column("weight_column")) is not None:
        weight = named
    elif reading.options.weight_column is None and len(given) < 3:
        weight = _weight_column(reading, columns, genes)
    needed = {"first": genes[0], "second": genes[1]}
    if isinstance(weight, int):
        needed["weight"] = weight
        reading.doubt_thousands(weight)
        weight = f"weights from column {table.title(weight)}"
    if len(columns) > len(needed) or names:
        places = " and ".join(dict.fromkeys(map(table.title, genes)))
        reading.taken += [f"genes from column{'' if names else 's'} {places}", weight]
    identify = [identified(reading, columns[i] if i < len(columns) else None) for i in genes]
    for batch in batches(reading, needed, {}, gaps=False):
        if names:
            _part_names(reading, batch)
        for role, change in zip(("first", "second"), identify, strict=True):
            batch.split(role, lambda cell: table.genes.split(cell, surely=False))
            batch.change(role, change)
        cells, weights = batch.cells, None
        if "weight" in cells:
            signed = reading.kind == "coexpression"
            weights = np.abs(reading.numbers(cells["weight"], batch.lines, signed))
        builder.add(batch.lines, cells["first"], cells["second"], weights)
    return builder.finish()

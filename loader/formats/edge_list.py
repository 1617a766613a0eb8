"""Two gene columns and an optional weight."""

import re

import numpy as np

from brw.loader import header
from brw.loader.build import EdgeBuilder
from brw.loader.reading import Reading
from brw.loader.table import Table
from brw.loader.tidy import Edges


def _gene_columns(table: Table) -> list[int]:
    named = table.named_by(header.GENE_WORDS)
    stems = [re.sub(r"(?i)[\W_]*([12]|(?<![a-z])[ab])\b|[AB]$", "", table.header[i]) for i in named]
    for stem in stems:  # gene1 and gene2, among other columns on the same genes
        if stems.count(stem) == 2:
            return [i for i, other in zip(named, stems, strict=True) if other == stem]
    for columns in (named, table.named_by(header.END_WORDS)):
        if len(columns) == 2:
            return columns
    return table.spare_columns()[:2]


def _weight_column(table: Table, genes: list[int]) -> int | None:
    if named := [i for i in table.named_by(header.SCORE_WORDS) if i not in genes]:
        return named[0]
    following = table.spare_columns(*range(max(genes) + 1))[0]
    cells = table.sample(following)
    numeric = sum(header.is_number(c) or c.lower().lstrip("-") in ("nan", "inf") for c in cells)
    return following if cells and 2 * numeric >= len(cells) and len(table.header) <= 4 else None


def read(reading: Reading) -> Edges:
    """Co-expression keeps the absolute value of a weight; a network refuses a negative one."""
    table, builder = reading.table, EdgeBuilder(reading)
    genes, signed = _gene_columns(table), reading.kind == "coexpression"
    weight = _weight_column(table, genes)
    for lines, cells in table.columns(*genes, *([] if weight is None else [weight])):
        weights = None if weight is None else np.abs(reading.numbers(cells[2], lines, signed))
        builder.add(lines, cells[0], cells[1], weights)
    return builder.finish()

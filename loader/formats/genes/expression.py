"""An expression table: a header of samples, then a gene and its values on each row."""

import numpy as np

from brw.loader.columns.gene_columns import gene_column
from brw.loader.columns.profile import Column, profile
from brw.loader.errors import listing
from brw.loader.genes.names import tidy
from brw.loader.genes.recognition import is_no_gene
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tidy import Matrix


def _is_aside(column: Column, located: bool) -> bool:
    if column.says_position or (column.values and not column.numbers):
        return True
    named = column.plainly_genes or column.says_ncbi or column.is_headed("id")
    return column.whole and (named or (located and column.is_headed("length")))


def _columns(reading: Reading) -> tuple[int, list[int]]:
    """The column of genes, and the other columns that are not samples: names, IDs and positions."""
    table = reading.table
    if not table.header:
        return 0, []
    columns = profile(table)
    located = any(column.says_position for column in columns)  # as featureCounts writes
    aside = [column for column in columns[1:] if _is_aside(column, located)]
    first = columns[0]
    if not aside:
        return 0, []
    if first.could_be_genes or not first.numeric:
        aside.insert(0, first)
    genes = gene_column(table, aside, "one column of genes") or aside[0]
    if (
        first is not genes
        and first.whole
        and first.heading
        and not (first.counts or _is_aside(first, located))
    ):
        aside.remove(first)  # a sample of counts
    return genes.place, [column.place for column in aside if column is not genes]


def read(reading: Reading) -> Matrix:
    """Every row must have a value for every sample."""
    table = reading.table
    if not table.header and not any(map(header.is_number, table.head[0][1][1:])):
        table.take_first_row()
    gene, aside = _columns(reading)
    width = max(len(table.head[0][1]) if table.head else 0, len(table.header))
    samples = [i for i in range(width) if i != gene and i not in aside]
    if aside:
        reading.taken.append(f"genes from column {table.title(gene)}")
        reading.taken.append(f"no samples from {listing(list(map(table.title, aside)))}")
    reading.doubt_thousands(*samples[:3])
    genes, values = [], []
    for line, cells in table.rows():
        if len(cells) != width or len(samples) < 2:
            message = (
                "Each gene needs a value for every sample, and there must be at least two samples. "
                "Complete or remove this line."
            )
            raise table.error(message, line)
        if reading.keep(not is_no_gene(name := tidy(cells[gene])), "without a gene"):
            row = reading.numbers([cells[i] for i in samples], [line] * len(samples), signed=True)
            if line not in table.bad_lines:
                genes.append(name)
                values.append(row)
    return Matrix(genes, np.array(values))

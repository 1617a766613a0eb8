"""HIPPIE's tab format: entry name and NCBI Gene ID twice, a score, the evidence."""

import re
from collections.abc import Iterator

from brw.loader.genes.names import tidy
from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """Entry names such as ``AL1A1_HUMAN`` beside numbers."""
    named = table.mostly(0, re.compile("_HUMAN").search) or table.mostly(
        5, re.compile("pmids:").search
    )
    return named and table.mostly(4, header.is_number)


def read(reading: Reading) -> Edges:
    """Genes are NCBI Gene IDs; a cell that lists several gives an edge for each."""

    def edges() -> Iterator[tuple[int, str, str, float]]:
        for line, cells in reading.table.rows(needed=5):
            first, second = (re.findall(r"\d+", tidy(cells[i])) for i in (1, 3))
            if reading.keep(first and second, "without a gene ID"):
                score = reading.number(cells[4], line)
                yield from ((line, a, b, score) for a in first for b in second)

    return EdgeBuilder(reading).add_rows(edges()).finish()

"""Cytoscape's SIF: a gene, a relation and one or more genes; or a gene alone."""

import re
from collections.abc import Iterator

from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges

_RELATIONS = frozenset(["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "binds"])


def recognise(table: Table) -> bool:
    """The second column holds a few lower-case words that are never genes."""
    if table.mostly(3, header.is_number) and not table.mostly(2, header.is_number):
        return False  # a weight follows
    if table.label.lower().removesuffix(".gz").endswith(".sif"):
        return not table.mostly(2, re.compile(r"\d*[.,]\d+").fullmatch)
    relations = set(table.sample(1))
    if (
        table.header
        or not table.sample(2)
        or not relations
        or any(len(cells) == 2 for _, cells in table.head)
    ):
        return False
    if relations <= _RELATIONS:
        return True
    wordy = all(re.fullmatch(r"[a-z][a-z_ -]+", relation) for relation in relations)
    ends = table.sample(0) + table.sample(2) + table.sample(3)
    return wordy and not any(cell.islower() for cell in ends) and not _is_table(table)


def _is_table(table: Table) -> bool:
    """Whether the words are a note among other columns, as in ``plate1 bait BRCA1 BARD1``."""
    rows = [cells for _, cells in table.head]
    even = len(rows) > 1 and len({len(cells) for cells in rows}) == 1 and len(rows[0]) > 3
    return even or not all(all(cells[:3]) for cells in rows)


def read(reading: Reading) -> Edges:
    """Relations are ignored."""
    table, builder = reading.table, EdgeBuilder(reading)

    def edges() -> Iterator[tuple[int, str, str, None]]:
        for line, (source, *rest) in table.rows():
            if len(rest) == 1:
                table.bad_row("A SIF line needs a gene after the relation. Add it.", line)
            builder.add_gene(line, source)
            yield from ((line, source, target, None) for target in rest[1:] if target)

    if table.delimiter in " \t":  # one tab anywhere makes tabs the delimiter
        tabbed = any("\t" in block for _, block in table.text.blocks())
        table.delimiter = "\t" if tabbed else " "
    return builder.add_rows(edges()).finish()

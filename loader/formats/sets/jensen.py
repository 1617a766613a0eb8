"""The Jensen lab's DISEASES: its knowledge, experiments, text-mining and integrated channels."""

import re

from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.table import Table
from brw.loader.tidy import Links


def recognise(table: Table) -> bool:
    """No header, and a disease ID in column 3 of five or more."""
    identified = table.mostly(2, re.compile("DOID:|ICD10:|AmyCo:").match)
    return (
        identified
        and not table.header
        and (table.mostly(5, bool) or table.mostly(4, header.is_number))
    )


def read(reading: Reading) -> Links:
    """Genes are symbols, and the score is the confidence, up to 5."""
    table = reading.table
    score = 5 if table.mostly(4, header.is_number) else 6  # text mining has a z-score before it
    score = score if table.mostly(5, bool) or table.mostly(6, bool) else 4  # the integrated file
    links = (
        (line, cells[1], cells[2], cells[3], value)
        for line, cells in table.rows(needed=score + 1)
        if reading.keep_score(value := reading.number(cells[score], line))
    )
    return LinkBuilder(reading).add_rows(links).finish()

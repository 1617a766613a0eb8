"""GMT: a set's name, a description that may be empty, then its genes."""

import re
from collections.abc import Iterator

from brw.loader.build import LinkBuilder
from brw.loader.reading import Reading
from brw.loader.table import Table
from brw.loader.tidy import Links

_STABLE_ID = re.compile(r"R-[A-Z]{3}-\d+(\.\d+)?|[A-Za-z]+:[A-Z]?\d+")
_WEIGHT = re.compile(r",\d+\.\d+$")


def recognise(table: Table) -> bool:
    """By its name, or by rows of uneven length that each start with a new set."""
    if table.label.lower().removesuffix(".gz").removesuffix(".zip").endswith(".gmt"):
        return True
    widths, names = {len(cells) for _, cells in table.head}, table.sample(0)
    if table.header or len(set(names)) < len(names) or table.delimiter == " " or not widths:
        return False
    described = table.mostly(1, re.compile(r"https?:|(?i:na|desc\w*)$").match) or not table.sample(
        1
    )
    return max(widths) > 2 and (
        described or (max(widths) > 3 and len(widths) > 1) or max(widths) > 9
    )


def read(reading: Reading) -> Links:
    """A description that is an accession, as in Reactome's file, becomes the set's ID."""
    table = reading.table
    table.keep_first_row()

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, (name, description, *genes) in table.rows(width=2):
            reading.keep(any(genes), "without genes")
            term, title = (description, name) if _STABLE_ID.fullmatch(description) else (name, "")
            yield from ((line, _WEIGHT.sub("", gene), term, title, "") for gene in genes if gene)

    return LinkBuilder(reading).add_rows(links()).finish()

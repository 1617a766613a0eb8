"""GMT: a set's name, a description that may be empty, then its genes."""

import re
from collections.abc import Iterator

from brw.loader.genes.names import is_missing
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links

_STABLE_ID = re.compile(r"R-[A-Z]{3}-\d+(\.\d+)?|[A-Za-z]+:[A-Z]?\d+")
_NAME = re.compile(r"[A-Za-z\d][A-Za-z\d.@-]*|(HGNC|NCBIGene|MGI):\d+")
_NO_MEMBER = re.compile(r"(GO|HP|MP):\d|-?\d*\.\d*[1-9]\d*$|\d[\d.]*e-\d|rs\d+$|[a-z]+ [a-z]")
_WEIGHT = re.compile(r",\d+\.\d+$")


def is_named(table: Table) -> bool:
    """Whether the file's name says GMT."""
    return table.label.lower().removesuffix(".gz").removesuffix(".zip").endswith(".gmt")


def recognise(table: Table) -> bool:
    """Recognise the format by the file's name, or by uneven rows that each start with a new set."""
    if is_named(table):
        return True
    widths, names = {len(cells) for _, cells in table.head}, table.sample(0)
    if table.header or len(set(names)) < len(names) or table.delimiter == " " or not widths:
        return False
    described = table.mostly(1, re.compile(r"https?:|(?i:na|desc\w*)$").match) or not table.sample(
        1
    )
    if max(widths) < 3 or not (
        described or (max(widths) > 3 and len(widths) > 1) or max(widths) > 9
    ):
        return False
    if any(table.mostly(i, _NO_MEMBER.match) for i in range(2, min(max(widths), 20))):
        return False
    return max(widths) - min(widths) > 1 or not table.mostly(0, table.genes.is_gene)


def _lacks_descriptions(table: Table) -> bool:
    """Whether the second column holds each set's first gene."""
    rows = [cells for _, cells in table.head if len(cells) > 1]
    seconds = [cells[1] for cells in rows]
    if 2 * sum(
        bool(_NAME.fullmatch(cell)) and not is_missing(cell.upper()) for cell in seconds
    ) <= len(rows):
        return False
    if all(cells[1] in (cells[0], str(len(cells) - 2)) for cells in rows):  # the name, or the size
        return False
    members = {gene for cells in rows for gene in cells[2:]}
    numbered = 2 * sum(map(str.isdigit, members)) > len(members)
    if members and numbered != table.mostly(1, str.isdigit):
        return False
    return table.mostly(1, lambda cell: cell in members or table.genes.is_alike(cell))


def read(reading: Reading) -> Links:
    """A description that is an accession, as in Reactome's file, becomes the set's ID."""
    table = reading.table
    table.keep_first_row()
    if bare := _lacks_descriptions(table):
        reading.taken.append("genes from column 2 onwards, because the sets have no descriptions")

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, (name, description, *genes) in table.rows(width=2):
            description, genes = ("", [description, *genes]) if bare else (description, genes)
            reading.keep(any(genes), "without genes")
            term, title = (description, name) if _STABLE_ID.fullmatch(description) else (name, "")
            yield from ((line, _WEIGHT.sub("", gene), term, title, "") for gene in genes if gene)

    return LinkBuilder(reading).add_rows(links()).finish()

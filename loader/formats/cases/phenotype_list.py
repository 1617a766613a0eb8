"""A case's phenotypes as text: IDs anywhere on the lines, or one name on each."""

import re

from brw.loader.genes.names import is_missing, tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import GeneList

PHENOTYPE = re.compile(r"(?<![A-Za-z])HP[:_] ?(\d+)", re.IGNORECASE)
_DENIED = re.compile(r"\s*(not?|excluded|absent|negated|negative)", re.IGNORECASE)
_SAYS_ABSENT = re.compile(r"not?|excluded|absent|negated|negative|false", re.IGNORECASE)
_AFTERWORD = re.compile(r"\d\W+(excluded|absent|negated|negative|not present)\W*$", re.IGNORECASE)


def holds_ids(table: Table) -> bool:
    """Whether most of the first rows have a phenotype's ID."""
    return 2 * sum(any(map(PHENOTYPE.search, cells)) for _, cells in table.head) > len(table.head)


def _may_be_absent(table: Table, cells: list[str]) -> bool:
    """Many names start with "absent", so a word counts only alone in a cell, or beside an ID."""
    line = " ".join(cells)
    if _AFTERWORD.search(line) or _DENIED.fullmatch(PHENOTYPE.split(line)[0].rstrip(" :(")):
        return True
    marked = table.find("excluded", "negated", "absent")
    if marked is not None and cells[marked].lower() not in ("", "false", "no", "n", "0"):
        return True
    others = [cell for place, cell in enumerate(cells) if place != marked]
    alone = table.delimiter != " " and any(map(_SAYS_ABSENT.fullmatch, others))
    return alone or bool(re.search(r"(?:^|[\s,;])[-!~]HP", line))


def read(reading: Reading) -> GeneList:
    """A row that may say its term is absent stops the reading: it must not count as present."""
    table, terms = reading.table, list[str]()
    place = reading.given_column("column")
    if any(map(PHENOTYPE.search, table.header)):
        table.keep_first_row()
    coded = any(PHENOTYPE.search(cell) for _, cells in table.head for cell in cells)
    if not coded and place is None and table.delimiter == "\t" and table.width > 1:
        raise table.error("No cell has a phenotype's ID. Name the column of names with --column.")
    lines = dict(table.lines)
    for line, cells in table.rows():
        if not reading.options.where and _may_be_absent(table, cells):
            raise table.error(
                "This row may say that its phenotype is absent, and every row counts as present. "
                "Remove it, choose rows with --where, or give a Phenopacket.",
                line,
            )
        text = " ".join(cells) if place is None else "".join(cells[place : place + 1])
        whole = lines.get(line, text).strip('" \t,;') if place is None else text
        ids = [f"HP:{number}" for number in PHENOTYPE.findall(text)]
        terms += ids or [name for name in [tidy(whole)] if not is_missing(name)]
    return GeneList(terms)

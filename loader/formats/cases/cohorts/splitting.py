"""A cohort's table as one small table, or one list of terms, for each case."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from brw.loader.errors import InputError
from brw.loader.formats.cases import lines, words
from brw.loader.formats.cases.cohorts.candidates import genes_in
from brw.loader.formats.cases.cohorts.cells import NO, YES, is_mark, is_term
from brw.loader.formats.cases.cohorts.parts import Choices, Part
from brw.loader.formats.cases.cohorts.roles import Roles
from brw.loader.formats.cases.columns import NOT_UNDERSTOOD
from brw.loader.genes.names import is_missing
from brw.loader.genes.tokens import HPO_ID
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.containers import Container
from brw.loader.tables.table import Row
from brw.loader.tables.workbook import CELL_BREAK
from brw.loader.tidy import GeneList

_NOT_KNOWN = re.compile(r"unknown|not (assessed|examined|known|tested)|n/?a|nd|\?")
_NO_PHENOTYPES = "It has no phenotypes. Add some, or remove the case."
_SPACES = re.compile(rf"[^\S{CELL_BREAK}]+")


def _as_file(rows: list[list[str]]) -> Container:
    text = io.StringIO()
    plain = ([_SPACES.sub(" ", cell).strip() for cell in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(plain)
    return Container("", data=text.getvalue().encode(errors="replace"))


def _has_several_terms(roles: Roles, cells: list[str]) -> bool:
    texts = [cells[place] for place in roles.of_terms]
    if count := len(HPO_ID.findall(" ".join(texts))):
        return count > 1
    return any(re.search(f"[,;|{CELL_BREAK}]", x) and not is_term(x, roles.table) for x in texts)


def _check_one_person(roles: Roles, rows: list[Row], has_a_row_each: bool) -> None:
    """Two people may have got the same label, and their terms must not be mixed."""
    for place in sorted(roles.of_person):
        if other := next((x for x in rows if x[1][place] != rows[0][1][place]), None):
            raise InputError(
                f"This row has the same label as line {rows[0][0]}, but differs from it in "
                f"column {place + 1}. Give each case its own label, or correct that column.",
                line=other[0],
            )
    places = sorted(roles.of_terms | roles.matrix)
    lists = {
        tuple(cells[x] for x in places): line
        for line, cells in rows[::-1]
        if not any(words.has_denial(cells[x]) or cells[x].lower() in NO for x in roles.differing)
    }
    is_whole = roles.matrix or any(_has_several_terms(roles, cells) for _, cells in rows)
    listed = sorted(line for terms, line in lists.items() if any(terms))
    if len(listed) > 1 and has_a_row_each and is_whole:
        raise InputError(
            f"This row has the same label as line {listed[0]}, but other phenotypes. If they "
            "are one case, join the rows. If not, give each case its own label.",
            line=listed[1],
        )


def _of_matrix(roles: Roles, rows: list[Row]) -> GeneList:
    terms, weights = [], []
    for line, cells in rows:
        for place, term in roles.heading_terms.items():
            if is_mark(mark := cells[place].casefold()):
                terms.append(term)
                weights.append(float(mark in YES))
            elif not (is_missing(cells[place]) or _NOT_KNOWN.fullmatch(mark)):
                raise InputError(
                    f"Column {place + 1} does not say whether its phenotype is present. Write "
                    "yes or no there, or leave it empty.",
                    line=line,
                )
    if not terms:
        raise InputError(_NO_PHENOTYPES)
    return GeneList(terms, weights)


def _of_list(roles: Roles, rows: list[Row]) -> tuple[Any, list[int]]:
    shown, headings = roles.shown, roles.table.header
    if roles.with_ids and not any(cells[x] for _, cells in rows for x in roles.with_ids):
        # A column such as "family history" must not take the place of the missing IDs.
        shown = shown - {x for x in roles.of_terms if not lines.heading(headings[x]).is_understood}
    rows = [row for row in rows if any(row[1][place] for place in shown)]
    if not rows:
        raise InputError(_NO_PHENOTYPES)
    for place in sorted(roles.ticked):
        if not any(cells[place] for _, cells in rows):
            raise InputError(
                f"Column {place + 1} marks the terms of other cases as present, but is empty "
                "here. Write yes or no in it, or remove the column.",
                line=rows[0][0],
            )
    own = [
        [x if i in shown else "case" if i == roles.cases else "" for i, x in enumerate(row)]
        for row in (headings, *(cells for _, cells in rows))
    ]
    return (_as_file(own), roles.options), [0, *(line for line, _ in rows)]


def _doubts(roles: Roles, rows: list[Row]) -> dict[str, str]:
    """A column that is the same in all of a case's rows may still say that they are absent."""
    denied = {x for x in roles.unsettled if rows[0][1][x].casefold() in NO - {"-"}}
    return {
        NOT_UNDERSTOOD.format(place + 1): (
            f"Column {place + 1} may say which terms are absent, and brw does not understand "
            "it. Write present or absent in it, or remove it."
        )
        for place in roles.differing | denied
    }


def _parts(roles: Roles) -> Iterator[Part]:
    has_a_row_each = 2 * sum(len(x) == 1 for x in roles.rows.values()) >= len(roles.rows)
    for label, rows in roles.rows.items():
        part = Part(label, None, f"line {rows[0][0]}", doubts=_doubts(roles, rows))
        part.candidates = genes_in(roles.table, rows, roles.genes) or None
        try:
            _check_one_person(roles, rows, has_a_row_each)
            if roles.matrix:
                part.phenotypes = _of_matrix(roles, rows)
            else:
                part.phenotypes, part.lines = _of_list(roles, rows)
        except InputError as error:
            part.phenotypes = error
        yield part


def table_rows(reading: Reading, choices: Choices) -> Iterator[Part]:
    """Each case's rows as a table of their own, without its label and its candidates."""
    return _parts(Roles(reading, choices))

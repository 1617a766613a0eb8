"""Splitting a file of many cases, so that each is then read just as it would be alone."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from brw.loader.conventions import GENE_WORDS
from brw.loader.errors import InputError
from brw.loader.formats.cases import phenopacket, words
from brw.loader.formats.cases.columns import NOT_UNDERSTOOD
from brw.loader.genes.names import is_missing
from brw.loader.genes.recognition import is_no_gene
from brw.loader.genes.tokens import HPO_ID
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.conditions import condition
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.table import Row, Table, is_content

_PACKETS = 24  # a cohort's file may be as large as so many of the largest Phenopackets
_OF_CASES = {
    "case",
    "patient",
    "proband",
    "individual",
    "subject",
    "participant",
    "sample",
    "person",
}
_OF_LABELS = {"id", "ids", "identifier", "label", "name", "number", "no", "code"}
_OF_CANDIDATES = {"candidate", "candidates"}


@dataclass(eq=False)
class Part:
    """One case of a cohort, not yet read. Only ``place``, and never ``label``, is for messages."""

    label: str
    phenotypes: Any  # as a single case is given, or the `InputError` that says what is wrong
    place: str = ""
    lines: list[int] = field(default_factory=list)  # in the cohort's file, of those in its own
    candidates: Any = None
    doubts: frozenset[str] = frozenset()  # the warnings that are errors in this cohort


def packets(table: Table) -> Iterator[Part]:
    """The members of a Phenopacket cohort, or of a plain list of Phenopackets."""
    whole = phenopacket.document(table, _PACKETS)
    members = whole.get("members", [whole]) if isinstance(whole, dict) else whole
    if not isinstance(members, list):
        raise table.error("Its members are not a list of Phenopackets. Export the cohort again.")
    for number, packet in enumerate(members, 1):
        named = [packet, packet.get("subject")] if isinstance(packet, dict) else []
        label = next((x["id"] for x in named if isinstance(x, dict) and x.get("id")), number)
        try:
            yield Part(str(label), phenopacket.terms_of(table, packet))
        except InputError as error:
            yield Part(str(label), error)


def case_column(table: Table, name: str | None) -> int:
    """The column that says whose a row is."""
    if name is not None:
        return table.place(name, "--case-column")
    headings = [header.words(cell) for cell in table.header]
    found = [
        i for i, own in enumerate(headings) if own & _OF_CASES and own <= _OF_CASES | _OF_LABELS
    ]
    found = found or [i for i, own in enumerate(headings) if own == {"id"}]
    found = [place for place in found if not table.mostly(place, HPO_ID.search)]
    if len(found) != 1:
        doubt = "Several columns may name the cases" if found else 'No column is headed "case"'
        raise table.error(f"{doubt}. Give the name or number of that column with --case-column.")
    return found[0]


def rows_by_case(table: Table, place: int, notes: list[str]) -> dict[str, list[Row]]:
    """A row without a case may belong to the case above it, so it stops the whole table."""
    found = defaultdict(list)
    for line, cells in table.rows(width=table.width):
        if not cells[place]:
            raise table.error(
                f"This row has no case in column {place + 1}. Write the case in every row.", line
            )
        found[cells[place]].append((line, cells))
    below = ((line, text) for line, text in table.text.lines() if line > table.lines[0][0])
    if remarks := [line for line, text in below if _is_remark(text, table)]:
        notes.append(
            f"Rows that begin with # or ! are left out as comments, from line {remarks[0]} "
            "on. If that is how a case's label begins, change the label."
        )
    return found


def _is_remark(text: str, table: Table) -> bool:
    return (
        not is_content(text) and text.lstrip(' "')[:1] in "#!" and table.delimiter in text.strip()
    )


def genes_in(table: Table, rows: list[Row], place: int) -> list[str]:
    """The names in one column of a case's rows. A cell may have several."""
    cells = dict.fromkeys(cells[place] for _, cells in rows if not is_no_gene(cells[place]))
    pieces = (name for cell in cells for name in table.genes.split(cell))
    return [x for piece in pieces for x in (piece.split() if "(" not in piece else [piece])]


def _candidate_column(table: Table, name: str | None, cases: int) -> int | None:
    if name is not None:
        return None if name.lower() == "none" else table.place(name, "--candidate-column")
    found = table.named_by(frozenset(_OF_CANDIDATES))
    if len(found) == 1:
        return found[0]
    named = [i for i in table.named_by(GENE_WORDS) if table.mostly(i, table.genes.is_known)]
    named += [i for i, cell in enumerate(table.header) if header.plain(cell) in ("gene", "genes")]
    if doubted := [place for place in found or named if place != cases]:
        raise table.error(
            f"Column {doubted[0] + 1} has genes. If they are each case's candidates, give "
            f"--candidate-column {doubted[0] + 1}. If not, give --candidate-column none."
        )
    return None


def _as_file(rows: list[list[str]]) -> Container:
    text = io.StringIO()
    plain = ([" ".join(cell.split()) for cell in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(plain)
    return Container("", data=text.getvalue().encode(errors="replace"))


def _term_columns(table: Table) -> list[int]:
    """Those of a matrix, which has a column for each phenotype."""
    vocabulary = table.genes.phenotypes
    found = [
        place
        for place, cell in enumerate(table.header)
        if HPO_ID.search(cell) or words.is_plain_name(cell, vocabulary)
    ]
    return found if len(found) > 1 else []


def _of_matrix(table: Table, rows: list[Row], places: list[int]) -> tuple[Container, list[int]]:
    marks = [(line, table.header[i], cells[i]) for line, cells in rows for i in places]
    marks = [mark for mark in marks if mark[2] == "-" or not is_missing(mark[2])]
    own = [["term", "observed"], *([term, mark] for _, term, mark in marks)]
    return _as_file(own), [0, *(line for line, _, _ in marks)]


def table_rows(
    reading: Reading, case_name: str | None, candidate_name: str | None
) -> Iterator[Part]:
    """Each case's rows as a table of their own, without its label and its candidates."""
    table, options = reading.table, reading.options
    cases = case_column(table, case_name)
    genes = _candidate_column(table, candidate_name, cases)
    reading.choose_rows()
    by_case, terms = rows_by_case(table, cases, reading.notes), _term_columns(table)
    hidden = {cases: "case", genes: ""}

    def shown(cells: list[str]) -> list[str]:
        return [hidden.get(place, cell) for place, cell in enumerate(cells)]

    where = [x for x in options.where if table.place(condition(x).column, "--where") not in hidden]
    own_options = replace(ReadOptions(), column=options.column, where=tuple(where))
    # A column that differs within any case is about the terms, even where it is the same.
    differing = (
        place
        for rows in by_case.values()
        for place, column in enumerate(zip(*(cells for _, cells in rows), strict=False))
        if len(set(column)) > 1 and options.column is None
    )
    doubts = frozenset(NOT_UNDERSTOOD.format(place + 1) for place in set(differing))
    if terms and (others := set(range(table.width)) - {*terms, *hidden}):
        numbers = ", ".join(str(place + 1) for place in sorted(others))
        reading.notes.append(f"These columns are headed by no phenotype, and not used: {numbers}.")
    for label, rows in by_case.items():
        part = Part(label, None, f"line {rows[0][0]}", doubts=doubts)
        part.candidates = None if genes is None else genes_in(table, rows, genes) or None
        if terms:
            part.phenotypes, part.lines = _of_matrix(table, rows, terms)
        else:
            rows = [x for x in rows if any(x[1][i] for i in range(len(x[1])) if i not in hidden)]
            own = [shown(table.header), *(shown(cells) for _, cells in rows)]
            part.phenotypes, part.lines = (_as_file(own), own_options), [0, *(n for n, _ in rows)]
        if len(part.lines) == 1:
            part.phenotypes = InputError("It has no phenotypes. Add some, or remove the case.")
        yield part

"""Splitting a file of many cases, so that each is then read just as it would be alone.

One case's rows often cannot show what a column means. So the columns are judged here, on all rows.
"""

import csv
import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from brw.loader.conventions import GENE_WORDS, MOST
from brw.loader.errors import InputError
from brw.loader.formats.cases import lines, phenopacket, words
from brw.loader.formats.cases.columns import NOT_UNDERSTOOD
from brw.loader.genes.names import SPREADSHEET_ERRORS, is_missing
from brw.loader.genes.recognition import is_no_gene
from brw.loader.genes.tokens import HPO_ID
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header, layout
from brw.loader.tables.conditions import condition
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.table import Row, Table, is_content
from brw.loader.tables.workbook import CELL_BREAK
from brw.loader.tidy import GeneList


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_PACKETS = 24  # a cohort's file may be as large as so many of the largest Phenopackets
_SAMPLE = 300  # cells of a column in which names are looked up
_OF_CASES = _set("case patient proband individual subject participant sample person pseudonym")
_OF_LABELS = _set("id ids identifier label name number no code")
_OF_CANDIDATES = _set("candidate candidates")
_OF_GENES = _OF_CANDIDATES | {"gene", "genes"}
# Columns that describe a person, and no term. One person has only one value in the first ones.
_OF_IDENTITY = _set("sex gender dob family pedigree")
_OF_A_PERSON = _OF_IDENTITY | _set(
    "age ancestry ethnicity consanguinity consanguineous solved unsolved site centre center "
    "hospital clinician batch cohort consent inheritance"
)
_OF_MODIFIERS = _set("onset frequency severity modifier")
_YES = _set("yes y true 1 1.0 x + present observed \u2713 \u2714")
_NO = _set("no n false 0 0.0 - absent excluded")
_NOT_KNOWN = re.compile(r"unknown|not (assessed|examined|known|tested)|n/?a|nd|\?")
_NO_PHENOTYPES = "It has no phenotypes. Add some, or remove the case."
_SPACES = re.compile(rf"[^\S{CELL_BREAK}]+")
_DITTO = _set("\" '' \u201d \u3003 ditto")


@dataclass(frozen=True)
class Choices:
    """What the user says of a cohort's table. Columns are given by name or by number."""

    case_column: str | None = None
    candidate_column: str | None = None
    fill_down: bool = False


@dataclass(eq=False)
class Part:
    """One case of a cohort, not yet read. Only ``place``, and never ``label``, is for messages."""

    label: str
    phenotypes: Any  # as a single case is given, or the `InputError` that says what is wrong
    place: str = ""
    lines: list[int] = field(default_factory=list)  # in the cohort's file, of those in its own
    candidates: Any = None  # or the `InputError` that says what is wrong with them
    doubts: dict[str, str] = field(default_factory=dict)  # warnings, and the errors they stand for
    warnings: list[str] = field(default_factory=list)
    file: Path | None = None  # if it has one of its own


def as_label(name: object) -> str:
    """Labels that look the same are the same, although macOS and Excel may store them otherwise."""
    return " ".join(unicodedata.normalize("NFC", str(name)).split())


def packets(table: Table) -> Iterator[Part]:
    """The members of a Phenopacket cohort, or of a plain list of Phenopackets."""
    whole = phenopacket.document(table, _PACKETS)
    members = whole.get("members", [whole]) if isinstance(whole, dict) else whole
    if not isinstance(members, list):
        raise table.error("Its members are not a list of Phenopackets. Export the cohort again.")
    for number, packet in enumerate(members, 1):
        label = as_label(id_of(packet)) or str(number)
        try:
            yield Part(label, phenopacket.terms_of(table, packet))
        except InputError as error:
            yield Part(label, error)


def id_of(packet: Any) -> str:
    """The ID of a Phenopacket, or else of its subject. It is empty if there is none."""
    named = [packet, packet.get("subject")] if isinstance(packet, dict) else []
    return str(next((x["id"] for x in named if isinstance(x, dict) and x.get("id")), ""))


def _is_term(text: str, table: Table) -> bool:
    return bool(HPO_ID.search(text)) or words.is_plain_name(text, table.genes.phenotypes)


def _is_mark(cell: str) -> bool:
    return cell.casefold() in _YES or cell.casefold() in _NO


def _is_data(table: Table, place: int) -> bool:
    """Whether the first cell of a column is a term or a gene, like those below it."""
    cell, below = table.header[place], table.sample(place)
    if cell.isupper() and not header.is_label(cell) and table.genes.is_gene(cell):
        return any(map(table.genes.is_gene, below))
    if not HPO_ID.search(cell) and header.words(cell) & words.FILLERS:
        return False
    vocabulary = table.genes.phenotypes
    is_list = any(lines.has_term(x, vocabulary) for x in below if not _is_mark(x))
    return is_list and bool(HPO_ID.search(cell) or _is_term(re.split("[,;|]", cell)[0], table))


def _check_header(table: Table) -> None:
    """A first row of data must not be taken for the headings, which may stand in a comment."""
    if not any(_is_data(table, place) for place in range(len(table.header))):
        return
    comment = table.comments[-1][1].lstrip("# ") if table.comments else ""
    names = layout.split(comment, table.delimiter) or []
    if len(names) < 2 or not _case_places(names):
        raise table.error(
            "The table seems to have no headings. Add a first row that names the columns, such as "
            '"case", "phenotypes" or "gene".'
        )
    table.keep_first_row()
    table.header = names


def _case_places(headings: list[str]) -> list[int]:
    named = [header.words(cell) for cell in headings]
    found = [i for i, own in enumerate(named) if own & _OF_CASES and own <= _OF_CASES | _OF_LABELS]
    return found or [i for i, own in enumerate(named) if own == {"id"}]


def _numbers_the_terms(table: Table, place: int) -> bool:
    """Whether a column "id" may only count the terms of one case."""
    cells, counts = table.sample(place), (len(HPO_ID.findall(" ".join(x))) for _, x in table.head)
    is_count = len(cells) > 1 and cells == [str(i + 1) for i in range(len(cells))]
    return header.plain(table.header[place]) == "id" and is_count and set(counts) == {1}


def _case_column(table: Table, name: str | None, remedy: str) -> int:
    """The column that says whose a row is."""
    _check_header(table)
    if name is not None:
        return table.place(name, "--case-column")
    found = [x for x in _case_places(table.header) if not table.mostly(x, HPO_ID.search)]
    if len(found) == 1 and not _numbers_the_terms(table, found[0]):
        return found[0]
    if len(found) == 1:
        doubt = f"Column {found[0] + 1} may name the cases, or it may only number the rows"
    elif found:
        doubt = "Several columns may name the cases"
    else:
        doubt = 'No column is headed "case"'
    if sum(table.mostly(place, _is_mark) for place in range(table.width)) > 1:
        remedy += " If each case has a column of its own, transpose the table."
    raise table.error(f"{doubt}. {remedy}")


def _rows_by_case(reading: Reading, place: int, fill_down: bool) -> dict[str, list[Row]]:
    """A row without a case may belong to the case above it, so it stops the whole table."""
    table, found, label = reading.table, defaultdict(list), ""
    rows = list(table.rows())
    width = max((len(cells) for _, cells in rows), default=0)
    for line, cells in rows:
        cells += [""] * (width - len(cells))
        is_blank = not cells[place] or cells[place] in _DITTO
        if is_blank and not (fill_down and label):
            raise table.error(
                f"This row has no case in column {place + 1}. If such a row belongs to the case "
                "above it, give --fill-down. If not, write its case.",
                line,
            )
        label = label if is_blank else as_label(cells[place])
        if is_missing(label) or label in SPREADSHEET_ERRORS:
            raise table.error(
                f"Column {place + 1} has a sign for a missing value, in place of the row's case. "
                "Write the case, or give it another label.",
                line,
            )
        cells[place] = label
        found[label].append((line, cells))
    table.header += [""] * (width - len(table.header))
    below = ((line, text) for line, text in table.text.lines() if line > table.lines[0][0])
    if remarks := [line for line, text in below if _is_remark(text, table)]:
        reading.notes.append(
            f"Rows that begin with # or ! are left out as comments, from line {remarks[0]} "
            "on. If that is how a case's label begins, change the label."
        )
    return found


def _is_remark(text: str, table: Table) -> bool:
    return (
        not is_content(text) and text.lstrip(' "')[:1] in "#!" and table.delimiter in text.strip()
    )


def _genes_in(table: Table, rows: list[Row], places: list[int]) -> list[str]:
    """The names in some columns of a case's rows. A cell may have several."""
    cells = dict.fromkeys(cells[place] for _, cells in rows for place in places)
    filled = (x for x in cells if not (is_no_gene(x) or is_missing(x) or x.lower() == "none"))
    parted = (re.sub(r"\)\s+(?=\w)", "); ", cell) for cell in filled)  # "A (het) B (hom)"
    pieces = (name for cell in parted for name in table.genes.split(cell))
    return [x for piece in pieces for x in (piece.split() if "(" not in piece else [piece])]


def _holds_genes(table: Table, place: int) -> bool:
    """Plain numbers do not count, because nearly every number is the ID of some gene."""
    names = [_genes_in(table, [(0, [cell])], [0]) for cell in table.sample(place)]
    known = (any(table.genes.is_known(x) and not x.isdecimal() for x in own) for own in names)
    return 2 * sum(known) > sum(map(bool, names))


def _series(table: Table, place: int) -> list[int]:
    """A column, with those that continue it: "gene 2" after "gene 1", or one with no heading."""
    stems = [re.sub(r"\d+$", "", header.plain(cell)) for cell in table.header]
    found = [i for i, stem in enumerate(stems) if stem == stems[place] != "" or i == place]
    while stems[found[-1] + 1 : found[-1] + 2] == [""] and not table.header[found[-1] + 1]:
        if table.sample(found[-1] + 1) and not _holds_genes(table, found[-1] + 1):
            break
        found.append(found[-1] + 1)
    return found


def _headed_as_candidates(table: Table) -> list[int]:
    found = [
        place
        for place in table.named_by(_OF_CANDIDATES)
        if header.words(table.header[place]) <= _OF_GENES or _holds_genes(table, place)
    ]
    series = _series(table, found[0]) if found else []
    return series if set(found) <= set(series) else []


def _candidate_columns(table: Table, name: str | None, cases: int) -> tuple[list[int], list[int]]:
    """The columns of the candidates, and the other columns of genes, which are not used."""
    named = [
        place
        for place in table.named_by(GENE_WORDS)
        if header.words(table.header[place]) & _OF_GENES or _holds_genes(table, place)
    ]
    others = [place for place in named if place != cases]
    if name is not None and name.lower() == "none":
        return [], others
    if name is not None:
        if (place := table.place(name, "--candidate-column")) == cases:
            raise table.error("--candidate-column names the column of the cases. Correct it.")
        return _series(table, place), others
    if (found := _headed_as_candidates(table)) or not others:
        return found, others
    raise table.error(
        f"Column {others[0] + 1} seems to have genes. If they are each case's candidates, give "
        f"--candidate-column {others[0] + 1}. If not, give --candidate-column none."
    )


def _name_the_same_genes(table: Table, first: int, second: int) -> bool:
    """Whether two columns agree, as those of a gene's symbol and of its ID do."""
    rows = (cells for _, cells in table.head if len(cells) > max(first, second))
    pairs = [[set(table.genes.meaning(cells[i])) for i in (first, second)] for cells in rows]
    known = [not own.isdisjoint(other) for own, other in pairs if own and other]
    return sum(known) > MOST * len(known)


def candidates_by_case(reading: Reading, choices: Choices) -> dict[str, list[str]]:
    """From a table of cases and genes. It may head its cases as the cohort's table does."""
    table, name = reading.table, choices.case_column
    is_named = name is not None and not name.isdecimal() and table.has(name)
    remedy = 'Give the heading "case" to the column of the cases, and to no other.'
    is_plain = sum(header.plain(cell) == "case" for cell in table.header) == 1
    cases = _case_column(table, name if is_named else "case" if is_plain else None, remedy)
    by_case = _rows_by_case(reading, cases, choices.fill_down)
    if not (places := _headed_as_candidates(table)):
        others = [i for i, cell in enumerate(table.header) if cell and i != cases]
        named = [i for i in others if i in table.named_by(GENE_WORDS) or len(others) == 1]
        if not named:
            raise table.error('No column is headed "gene". Give that heading to the candidates.')
        best = max(named, key=lambda place: sum(map(table.genes.is_gene, table.sample(place))))
        places = _series(table, best)
        for other in (i for i in named if i not in places and _holds_genes(table, i)):
            if not _name_the_same_genes(table, best, other):
                raise table.error(
                    f"Columns {min(best, other) + 1} and {max(best, other) + 1} have different "
                    'genes. Give the heading "candidates" to the one that brw should use.'
                )
    return {label: _genes_in(table, rows, places) for label, rows in by_case.items()}


def _as_file(rows: list[list[str]]) -> Container:
    text = io.StringIO()
    plain = ([_SPACES.sub(" ", cell).strip() for cell in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(plain)
    return Container("", data=text.getvalue().encode(errors="replace"))


def _numbers(places: set[int]) -> str:
    return ", ".join(str(place + 1) for place in sorted(places))


class _Cohort:
    """A table of many cases, with what each of its columns is for."""

    def __init__(self, reading: Reading, choices: Choices) -> None:
        self._reading, self._table = reading, reading.table
        table, options = reading.table, reading.options
        remedy = "Give the name or number of the column of the cases with --case-column."
        self._cases = _case_column(table, choices.case_column, remedy)
        self._rows = _rows_by_case(reading, self._cases, choices.fill_down)
        self._genes, unused = _candidate_columns(table, choices.candidate_column, self._cases)
        self._given = reading.given_column("column")
        chosen_by = {x: table.place(condition(x).column, "--where") for x in options.where}
        others = set(range(len(table.header))) - {self._cases, *self._genes, *unused}
        self._of_terms = {x for x in others if self._holds_terms(x)}
        self._matrix = {x for x in others - self._of_terms if self._is_of_matrix(x)}
        others -= self._of_terms | self._matrix
        self._of_person = {x for x in others if self._describes_the_person(x)}
        self._with_ids = {x for x in self._of_terms if any(map(HPO_ID.search, self._values(x)))}
        others -= self._of_person | self._of_variants(others)
        self._others = others - self._passed_over(others)
        self._shown = self._of_terms | self._others
        self._choose_rows()
        self._restore_cell_lines()
        where = tuple(text for text, place in chosen_by.items() if place in self._shown)
        self._options = ReadOptions(header=True, column=options.column, where=where)
        self._unsettled = self._others - set(chosen_by.values()) if self._given is None else set()
        self._check_columns()
        self._heading_terms = {place: self._term_of(place) for place in sorted(self._matrix)}
        self._differing = {x for x in self._unsettled if self._differs(x)}
        self._ticked = set(filter(self._is_ticked, self._unsettled))
        self._has_a_row_each = 2 * sum(len(x) == 1 for x in self._rows.values()) >= len(self._rows)

    def _values(self, place: int) -> list[str]:
        cells = (cells[place] for rows in self._rows.values() for _, cells in rows)
        return [cell for cell in dict.fromkeys(cells) if cell]

    def _differs(self, place: int) -> bool:
        """Whether any case has two values in a column, so that it is about the terms."""
        return any(len({cells[place] for _, cells in rows}) > 1 for rows in self._rows.values())

    def _holds_terms(self, place: int) -> bool:
        if self._given is not None or header.words(self._table.header[place]) & _OF_MODIFIERS:
            return place == self._given
        cells, vocabulary = self._values(place), self._table.genes.phenotypes
        if any(map(HPO_ID.search, cells)):
            return True
        sample = [cell for cell in cells[:_SAMPLE] if not is_missing(cell)]
        return 2 * sum(lines.has_term(cell, vocabulary) for cell in sample) > len(sample)

    def _is_of_matrix(self, place: int) -> bool:
        """Whether a column is headed by a phenotype, and says which cases have it."""
        heading, values = self._table.header[place], self._values(place)
        named = header.words(heading)
        if self._given is not None or (named and named <= _OF_A_PERSON):
            return False
        is_empty = all(map(is_missing, values)) and not self._of_terms
        return (is_empty or any(map(_is_mark, values))) and _is_term(heading, self._table)

    def _describes_the_person(self, place: int) -> bool:
        named = header.words(self._table.header[place])
        if named & _OF_IDENTITY and named <= _OF_IDENTITY | _OF_LABELS:
            return True
        each = ({cells[place] for _, cells in rows} - {""} for rows in self._rows.values())
        return bool(named & _OF_A_PERSON) and all(len(values) < 2 for values in each)

    def _of_variants(self, places: set[int]) -> set[int]:
        """The columns about the candidates, where each row repeats all of its case's terms."""
        repeats = self._genes and not any(map(self._differs, self._of_terms | self._matrix))
        return set(filter(self._differs, places)) if repeats else set()

    def _passed_over(self, places: set[int]) -> set[int]:
        """The columns that list terms, although --column names another."""
        headed = (x for x in places if not header.words(self._table.header[x]) & _OF_MODIFIERS)
        if found := {x for x in headed if any(map(HPO_ID.search, self._values(x)))}:
            self._reading.notes.append(
                f"Because of --column, the terms in these columns are not used: {_numbers(found)}."
            )
        return found

    def _choose_rows(self) -> None:
        """What is said of a person in one row holds for the others too, before any is chosen."""
        for rows in self._rows.values():
            for place in self._of_person:
                value = next((cells[place] for _, cells in rows if cells[place]), "")
                for _, cells in rows:
                    cells[place] = cells[place] or value
        self._reading.choose_rows()
        if accept := self._table.accept:
            chosen = {x: [row for row in rows if accept(*row)] for x, rows in self._rows.items()}
            self._rows = {label: rows for label, rows in chosen.items() if rows}
            if not self._rows:
                raise self._table.error("No row meets the condition of --where. Check it.")

    def _restore_cell_lines(self) -> None:
        """The table has joined the lines of each cell, but in a cell of terms they may be items."""
        broken = {line: text for line, text in self._table.records() if CELL_BREAK in text}
        for line, cells in (row for rows in self._rows.values() for row in rows):
            own = layout.split(broken.get(line, ""), self._table.delimiter) or []
            for place, cell in enumerate(own):
                if place in self._of_terms and cell.split() == cells[place].split():
                    cells[place] = cell

    def _check_columns(self) -> None:
        table, with_terms = self._table, {x for x in self._of_terms if self._values(x)}
        if self._rows and not (self._of_terms or self._matrix):
            raise table.error(
                "No column beside that of the cases has phenotypes that brw knows. Give HPO IDs or "
                "names, or name their column with --column."
            )
        if self._matrix and with_terms:
            raise table.error(
                f"Column {min(self._matrix) + 1} is headed by a phenotype, while column "
                f"{min(with_terms) + 1} lists phenotypes. Use one of the two forms, or give "
                f"--column {min(with_terms) + 1} to read the list alone."
            )
        listed = self._with_ids or with_terms
        for place in sorted(listed) if len(listed) > 1 else ():
            if table.header[place] and not lines.heading(table.header[place]).is_understood:
                raise table.error(
                    f"It is not clear whether the terms in column {place + 1} are present, or "
                    'whose they are. Head the columns "present" and "absent", or name the column '
                    "of the present terms with --column."
                )
        for place in sorted(self._unsettled):
            heading, values = table.header[place], self._values(place)
            is_status = "status" in header.words(heading) and lines.heading(heading).present is None
            if is_status and len(values) > 1 and all(map(str.isdecimal, values)):
                raise table.error(
                    f"Column {place + 1} gives a status as a number. Write present or absent in "
                    f'it, or choose the present terms with --where "{place + 1} == VALUE".'
                )
        if self._matrix and self._others:
            self._reading.notes.append(
                f"These columns are headed by no phenotype, and not used: {_numbers(self._others)}."
            )

    def _is_ticked(self, place: int) -> bool:
        """Whether a column says of some terms that they are present, so that a gap is a doubt."""
        heading = self._table.header[place]
        is_yes = (x.casefold() in _YES and not x[0].isdigit() for x in self._values(place))
        is_headed = bool(header.words(heading) & words.AFFIRMATIONS and self._values(place))
        return not words.has_denial(heading) and (is_headed or any(is_yes))

    def _has_several_terms(self, cells: list[str]) -> bool:
        texts = [cells[place] for place in self._of_terms]
        if count := len(HPO_ID.findall(" ".join(texts))):
            return count > 1
        return any(
            re.search(f"[,;|{CELL_BREAK}]", x) and not _is_term(x, self._table) for x in texts
        )

    def _check_one_person(self, rows: list[Row]) -> None:
        """Two people may have got the same label, and their terms must not be mixed."""
        for place in sorted(self._of_person):
            if other := next((x for x in rows if x[1][place] != rows[0][1][place]), None):
                raise InputError(
                    f"This row has the same label as line {rows[0][0]}, but differs from it in "
                    f"column {place + 1}. Give each case its own label, or correct that column.",
                    line=other[0],
                )
        places = sorted(self._of_terms | self._matrix)
        lists = {
            tuple(cells[x] for x in places): line
            for line, cells in rows[::-1]
            if not any(
                words.has_denial(cells[x]) or cells[x].lower() in _NO for x in self._differing
            )
        }
        is_whole = self._matrix or any(self._has_several_terms(cells) for _, cells in rows)
        listed = sorted(line for terms, line in lists.items() if any(terms))
        if len(listed) > 1 and self._has_a_row_each and is_whole:
            raise InputError(
                f"This row has the same label as line {listed[0]}, but other phenotypes. If they "
                "are one case, join the rows. If not, give each case its own label.",
                line=listed[1],
            )

    def _term_of(self, place: int) -> str:
        """The ID or the name that heads a column of a matrix."""
        with suppress(words.UnexplainedError):
            said = lines.parts_of(self._table.header[place], self._table.genes.phenotypes)
            if (
                len(said) == 1
                and isinstance(said[0], lines.Mention)
                and said[0].present is not False
            ):
                return said[0].term
        raise self._table.error(
            f"The heading of column {place + 1} has more than a phenotype, so yes and no are not "
            "clear there. Head it with one phenotype's ID or name alone."
        )

    def _of_matrix(self, rows: list[Row]) -> GeneList:
        terms, weights = [], []
        for line, cells in rows:
            for place, term in self._heading_terms.items():
                if _is_mark(mark := cells[place].casefold()):
                    terms.append(term)
                    weights.append(float(mark in _YES))
                elif not (is_missing(cells[place]) or _NOT_KNOWN.fullmatch(mark)):
                    raise InputError(
                        f"Column {place + 1} does not say whether its phenotype is present. Write "
                        "yes or no there, or leave it empty.",
                        line=line,
                    )
        if not terms:
            raise InputError(_NO_PHENOTYPES)
        return GeneList(terms, weights)

    def _of_list(self, rows: list[Row]) -> tuple[Any, list[int]]:
        shown, headings = self._shown, self._table.header
        if self._with_ids and not any(cells[x] for _, cells in rows for x in self._with_ids):
            # A column such as "family history" must not take the place of the missing IDs.
            shown = shown - {
                x for x in self._of_terms if not lines.heading(headings[x]).is_understood
            }
        rows = [row for row in rows if any(row[1][place] for place in shown)]
        if not rows:
            raise InputError(_NO_PHENOTYPES)
        for place in sorted(self._ticked):
            if not any(cells[place] for _, cells in rows):
                raise InputError(
                    f"Column {place + 1} marks the terms of other cases as present, but is empty "
                    "here. Write yes or no in it, or remove the column.",
                    line=rows[0][0],
                )
        own = [
            [x if i in shown else "case" if i == self._cases else "" for i, x in enumerate(row)]
            for row in (headings, *(cells for _, cells in rows))
        ]
        return (_as_file(own), self._options), [0, *(line for line, _ in rows)]

    def _doubts(self, rows: list[Row]) -> dict[str, str]:
        """A column that is the same in all of a case's rows may still say that they are absent."""
        denied = {x for x in self._unsettled if rows[0][1][x].casefold() in _NO - {"-"}}
        return {
            NOT_UNDERSTOOD.format(place + 1): (
                f"Column {place + 1} may say which terms are absent, and brw does not understand "
                "it. Write present or absent in it, or remove it."
            )
            for place in self._differing | denied
        }

    def parts(self) -> Iterator[Part]:
        for label, rows in self._rows.items():
            part = Part(label, None, f"line {rows[0][0]}", doubts=self._doubts(rows))
            part.candidates = _genes_in(self._table, rows, self._genes) or None
            try:
                self._check_one_person(rows)
                if self._matrix:
                    part.phenotypes = self._of_matrix(rows)
                else:
                    part.phenotypes, part.lines = self._of_list(rows)
            except InputError as error:
                part.phenotypes = error
            yield part


def table_rows(reading: Reading, choices: Choices) -> Iterator[Part]:
    """Each case's rows as a table of their own, without its label and its candidates."""
    return _Cohort(reading, choices).parts()

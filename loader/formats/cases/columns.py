"""A case as a table. Each column must hold terms, have a known meaning, or be constant."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from brw.loader.formats.cases import lines, words
from brw.loader.formats.cases.lines import Heading, Mention
from brw.loader.formats.cases.words import HOW, UnexplainedError, Vocabulary
from brw.loader.genes.names import is_missing
from brw.loader.genes.tokens import HPO_ID
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.conditions import condition

_TRUTH = dict.fromkeys(["yes", "y", "true", "t", "1", "1.0", "x", "+", "\u2713", "\u2714"], True)
_TRUTH |= dict.fromkeys(["no", "n", "false", "f", "0", "0.0", "-", "none"], False)
_SIGNS = {"yes": True, "+": True, "no": False, "-": False}  # these need no heading
_NOT_KNOWN = re.compile(r"unknown|not (assessed|examined|known|tested)|n/?a|nd|\?", re.IGNORECASE)
_OF_STATUS = words.FILLERS | words.AFFIRMATIONS | words.DENIALS | words.PEOPLE
_OF_STATUS |= {"value", "result", "qualifier", "assertion", "note", "notes", "comment", "comments"}
_OF_THE_CASE = words.AFFIRMATIONS | {"patient", "proband", "y", "true"}
_FROM_ZERO = {"age", "onset", "start", "offset", "row", "index"}
_DIGITS = re.compile(r"[-\d.,/: %]+")
NOT_ASSESSED = "whose phenotype was not assessed"
NO_TERM = "without a phenotype"
NOT_UNDERSTOOD = "Column {} is not understood, and is not used."
UNUSED = 'that are marked in the column "unused"'
_OF_A_LETTER = {"term", "excluded", "words"}  # the headings that `brw phenotypes` writes
Statuses = list[bool | None]


def _polarity(heading: str) -> bool | None:
    """Whether a heading says "present" or "absent"."""
    return lines.heading(
        re.sub(r"\?|\((y|yes|1|0)\W.*\)", "", heading, flags=re.IGNORECASE)
    ).present


class CaseColumns:
    """The rows that the user has chosen, with the columns that give their terms."""

    def __init__(self, reading: Reading, vocabulary: Vocabulary, has_ids: bool) -> None:
        self._reading, self._vocabulary, table = reading, vocabulary, reading.table
        self._given, width = reading.given_column("column"), table.width
        reading.choose_rows()
        padded = ((line, cells + [""] * (width - len(cells))) for line, cells in table.head)
        self._rows = [row for row in padded if table.accept is None or table.accept(*row)]
        self._headings = table.header + [""] * (width - len(table.header))
        if set(self._headings) >= _OF_A_LETTER:
            self._rows = list(self._of_a_letter())
        chosen_by = (condition(text).column for text in reading.options.where)
        self._settled = {table.place(name, "--where") for name in chosen_by}
        found = (place for place in range(width) if self._holds_terms(place, has_ids))
        self._of_terms = list(found) if self._given is None else [self._given]
        if has_ids and self._given is None:
            self._of_terms = sorted({*self._of_terms, *filter(self._is_other_side, range(width))})
        self._unassessed: set[int] = set()

    def _of_a_letter(self) -> Iterator[tuple[int, list[str]]]:
        """The rows that are used, without the columns that only quote the letter."""
        for line, cells in self._rows:
            named = list(zip(self._headings, cells, strict=True))
            if self._reading.keep(is_missing(dict(named).get("unused", "")), UNUSED):
                yield line, ["" if x in ("words", "cue", "unused") else cell for x, cell in named]

    def _cells(self, place: int) -> list[str]:
        return [cells[place] for _, cells in self._rows]

    def _holds_terms(self, place: int, has_ids: bool) -> bool:
        filled = list(filter(None, self._cells(place)))
        if header.words(self._headings[place]) & {"onset", "frequency", "severity", "modifier"}:
            return False
        if has_ids:
            return any(map(HPO_ID.search, filled))
        return 2 * sum(lines.has_term(cell, self._vocabulary) for cell in filled) > len(filled)

    def _is_other_side(self, place: int) -> bool:
        """Whether a column names the absent terms beside the present IDs, or the reverse."""
        own = _polarity(self._headings[place])
        sides = {_polarity(self._headings[x]) is not False for x in self._of_terms}
        return own is not None and own not in sides and self._holds_terms(place, has_ids=False)

    def _says_of_terms(self, place: int) -> bool | None:
        """What the heading of a column of terms says. Of several columns, each must be clear."""
        text, table = self._headings[place], self._reading.table
        title = lines.heading(text)
        is_list = not text and not any(len(lines.ids_in(cell)) > 1 for cell in self._cells(place))
        is_alone = len(self._of_terms) == 1 and not words.has_denial(text)
        if not (title.is_understood or is_list or is_alone or place == self._given):
            raise table.error(
                f"It is not clear whether the terms in column {place + 1} are present, or which "
                'person has them. Give the columns the headings "present" and "absent". You can '
                "also name the column of the present terms with --column."
            )
        return title.present

    def _in_cell(self, cell: str, line: int, said: bool | None) -> list[Mention]:
        found: list[Mention] = []
        if is_missing(cell) or cell.casefold() == "none":
            return found
        with suppress(UnexplainedError):
            parts = lines.parts_of(cell, self._vocabulary)
            if said is None and lines.shared_denial(parts):
                raise UnexplainedError
            for part in parts:
                if isinstance(part, Heading):
                    if len(self._of_terms) > 1 or said is False:
                        raise UnexplainedError
                    said = words.heading_status(part.text)
                elif said is False and part.present:
                    raise UnexplainedError
                else:
                    found.append(replace(part, present=False) if said is False else part)
            if found:
                return found
        raise self._reading.table.error(f"brw does not understand part of this line. {HOW}", line)

    def _as_status(self, place: int) -> Statuses | None:
        """The status of each row, if the column says whether its terms are present."""
        heading, cells = self._headings[place], self._cells(place)
        polarity = _polarity(heading)
        if polarity is None and header.words(heading) - _OF_STATUS:
            return None
        said: dict[str, bool | None] = {}
        for cell in {cell for cell in cells if cell and not _NOT_KNOWN.fullmatch(cell)}:
            if polarity is not None and (truth := _TRUTH.get(cell.casefold())) is not None:
                said[cell] = truth == polarity
            elif (own := _SIGNS.get(cell.casefold(), lines.heading(cell).present)) is None:
                return None
            else:
                said[cell] = own
        if polarity is None and (not said or said.keys() <= {"-", "none", "None", "nil"}):
            return None  # which may just be a way to leave a cell empty
        if (
            "" in cells
            and polarity is not False
            and (any(said.values()) or place < self._of_terms[0])
        ):
            raise UnexplainedError
        if polarity is not False:
            self._unassessed |= {i for i, cell in enumerate(cells) if cell and cell not in said}
        return [said.get(cell) for cell in cells]

    def _are_facts(self, heading: set[str], cells: list[str]) -> bool:
        """Whether a column such as "onset" or "source" says no more than its heading promises."""
        said = [header.words(cell) for cell in cells]
        if any(words.has_denial(cell) or lines.EXCLUDED_ID in cell for cell in cells):
            return False
        if any(own & words.RELATIVES for own in said):
            return False
        # One "confirmed" or "proband" shows that the other cells may say the opposite.
        if "severity" in heading or any(own and own <= _OF_THE_CASE for own in said):
            return all(
                all(words.is_understood(token[0]) for token in words.tokens(cell))
                or self._vocabulary.is_name(cell)
                for cell in cells
            )
        return True

    def _may_be_people(self, terms: list[list[Mention]]) -> bool:
        """Whether rows have several terms each, as in a table with one row for each patient."""
        sides = len({_polarity(self._headings[place]) is False for place in self._of_terms})
        longer = sum(len(own) > sides for own in terms)
        return longer > 1 or (longer == 1 and len(terms) == 2)

    def _as_remarks(self, place: int, terms: list[list[Mention]]) -> Statuses:
        """The status of each row, for a column of names, descriptions, numbers or other facts."""
        named, cells = header.words(self._headings[place]), self._cells(place)
        filled = [cell for cell in cells if not is_missing(cell)]
        nothing: Statuses = [None] * len(cells)
        if not filled or named & words.DEFINITIONS:
            if "-" in cells and "" in cells and not named - _OF_STATUS:
                raise UnexplainedError
            return nothing
        are_people = self._may_be_people(terms)
        starts_count = cells == [str(i) for i in range(len(cells))] and place < self._of_terms[0]
        if any(map(words.is_zero, filled)) and not (named & _FROM_ZERO or starts_count):
            raise UnexplainedError
        if named & words.FACTS and not (are_people and not named & {"system", "category"}):
            if not self._are_facts(named, filled):
                raise UnexplainedError
            return nothing
        if all(map(_DIGITS.fullmatch, filled)):
            is_measured = any(re.fullmatch(r"\d*[.,]\d+", cell) for cell in filled)
            if are_people or not (is_measured or len(set(filled)) == len(cells)):
                raise UnexplainedError
            return nothing
        named_only = _polarity(self._headings[place]) is not None  # any other text may mean yes
        found: Statuses = []
        for i, (cell, own) in enumerate(zip(cells, terms, strict=True)):
            ids = [each.term for each in own if HPO_ID.fullmatch(each.term)]
            is_group = header.words(cell) and header.words(cell) <= words.SYSTEMS | {"and"}
            if not own or is_missing(cell) or is_group:
                found.append(None)
                continue
            present, is_relabelled = lines.beside(ids, cell, self._vocabulary)
            if (named_only and not lines.has_term(cell, self._vocabulary)) or (
                present is False and named - _OF_STATUS
            ):
                raise UnexplainedError
            terms[i] = [replace(each, is_relabelled=True) for each in own] if is_relabelled else own
            found.append(present)
        return found

    def _statuses(self, place: int, terms: list[list[Mention]]) -> Statuses:
        table, cells, number = self._reading.table, self._cells(place), place + 1
        choose = f'--where "{number} == VALUE"'
        try:
            if (found := self._as_status(place)) is not None:
                return found
            people = {cell for cell in cells if cell}
            if (
                header.words(self._headings[place]) & words.PEOPLE
                and _polarity(self._headings[place]) is None
            ):
                if len(people) > 1:
                    raise table.error(
                        f"Column {number} has {len(people)} different values, so this seems to be "
                        f"a table of several cases. Choose one case with {choose}. To rank the "
                        "genes of every case, use brw cohort."
                    )
                if "" in cells and any(cell.casefold() in _TRUTH for cell in people):
                    raise UnexplainedError  # these are ticks, and some rows have none
                return [None] * len(cells)
            return self._as_remarks(place, terms)
        except UnexplainedError:
            is_constant = len(set(cells)) == 1 and not words.has_denial(cells[0])
            is_constant &= _polarity(self._headings[place]) is not False
            if (is_constant or self._given is not None) and place not in self._settled:
                self._reading.notes.append(NOT_UNDERSTOOD.format(number))
            if is_constant or place in self._settled or self._given is not None:
                return [None] * len(cells)
            present = [x for x in self._of_terms if _polarity(self._headings[x]) is not False]
            ignore = f"give --column {present[0] + 1}" if len(present) == 1 else "remove the column"
            raise table.error(
                f"Column {number} may say which terms are absent, or which person has them. If it "
                f"does, choose the present terms of one case with {choose}. If it does not, "
                f"{ignore}."
            ) from None

    def _named_elsewhere(self, cells: list[str]) -> list[Mention]:
        """The term of a row that lacks its ID, if a column of names has it."""
        titled = zip(self._headings, cells, strict=True)
        texts = (
            cell
            for title, cell in titled
            if not title or (lines.heading(title).is_understood and _polarity(title) is None)
        )
        return list(filter(None, (lines.by_name(text, self._vocabulary) for text in texts)))[:1]

    def mentions(self) -> dict[int, list[Mention]]:
        """The terms of each row, by its line."""
        said = {place: self._says_of_terms(place) for place in self._of_terms}
        terms = [
            [x for place in said for x in self._in_cell(cells[place], line, said[place])]
            or (
                self._named_elsewhere(cells)
                if len(said) == 1 and False not in said.values()
                else []
            )
            for line, cells in self._rows
        ]
        others = [place for place in range(len(self._headings)) if said and place not in said]
        statuses = {place: self._statuses(place, terms) for place in others}
        found = {}
        for i, (line, _) in enumerate(self._rows):
            own = {column[i] for column in statuses.values()} - {None}
            if len(own) > 1:
                numbers = [place + 1 for place, column in statuses.items() if column[i] is not None]
                raise self._reading.table.error(
                    f"Columns {numbers[0]} to {numbers[-1]} disagree on whether this term is "
                    "present, so the table may hold several cases. Keep only the column of one "
                    "case.",
                    line,
                )
            if self._reading.keep(terms[i], NO_TERM) and self._reading.keep(
                i not in self._unassessed, NOT_ASSESSED
            ):
                found[line] = [replace(x, present=False) if False in own else x for x in terms[i]]
        return found

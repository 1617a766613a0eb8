"""What each column of a cohort's table is for.

One case's rows often cannot show what a column means. So the columns are judged here, on all rows.
"""

from contextlib import suppress

from brw.loader.conventions import word_set
from brw.loader.formats.cases import lines, words
from brw.loader.formats.cases.cohorts.candidates import candidate_columns
from brw.loader.formats.cases.cohorts.cells import OF_LABELS, YES, is_mark, is_term
from brw.loader.formats.cases.cohorts.labels import case_column, rows_by_case
from brw.loader.formats.cases.cohorts.parts import Choices
from brw.loader.genes.names import is_missing
from brw.loader.genes.tokens import HPO_ID
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header, layout
from brw.loader.tables.conditions import condition
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.workbook import CELL_BREAK

_SAMPLE = 300  # cells of a column in which names are looked up
# Columns that describe a person, and no term. One person has only one value in the first ones.
_OF_IDENTITY = word_set("sex gender dob family pedigree")
_OF_A_PERSON = _OF_IDENTITY | word_set(
    "age ancestry ethnicity consanguinity consanguineous solved unsolved site centre center "
    "hospital clinician batch cohort consent inheritance"
)
_OF_MODIFIERS = word_set("onset frequency severity modifier")


def _numbers(places: set[int]) -> str:
    return ", ".join(str(place + 1) for place in sorted(places))


class Roles:
    """A table of many cases, with what each of its columns is for."""

    def __init__(self, reading: Reading, choices: Choices) -> None:
        self._reading = reading
        self.table = reading.table
        table, options = reading.table, reading.options
        remedy = "Give the name or number of the column of the cases with --case-column."
        self.cases = case_column(table, choices.case_column, remedy)
        self.rows = rows_by_case(reading, self.cases, choices.fill_down)
        self.genes, unused = candidate_columns(table, choices.candidate_column, self.cases)
        self._given = reading.given_column("column")
        chosen_by = {x: table.place(condition(x).column, "--where") for x in options.where}
        others = set(range(len(table.header))) - {self.cases, *self.genes, *unused}
        self.of_terms = {x for x in others if self._holds_terms(x)}
        self.matrix = {x for x in others - self.of_terms if self._is_of_matrix(x)}
        others -= self.of_terms | self.matrix
        self.of_person = {x for x in others if self._describes_the_person(x)}
        self.with_ids = {x for x in self.of_terms if any(map(HPO_ID.search, self._values(x)))}
        others -= self.of_person | self._of_variants(others)
        self._others = others - self._passed_over(others)
        self.shown = self.of_terms | self._others
        self._choose_rows()
        self._restore_cell_lines()
        where = tuple(text for text, place in chosen_by.items() if place in self.shown)
        self.options = ReadOptions(header=True, column=options.column, where=where)
        self.unsettled = self._others - set(chosen_by.values()) if self._given is None else set()
        self._check_columns()
        self.heading_terms = {place: self._term_of(place) for place in sorted(self.matrix)}
        self.differing = {x for x in self.unsettled if self._differs(x)}
        self.ticked = set(filter(self._is_ticked, self.unsettled))

    def _values(self, place: int) -> list[str]:
        cells = (cells[place] for rows in self.rows.values() for _, cells in rows)
        return [cell for cell in dict.fromkeys(cells) if cell]

    def _differs(self, place: int) -> bool:
        """Whether any case has two values in a column, so that it is about the terms."""
        return any(len({cells[place] for _, cells in rows}) > 1 for rows in self.rows.values())

    def _holds_terms(self, place: int) -> bool:
        if self._given is not None or header.words(self.table.header[place]) & _OF_MODIFIERS:
            return place == self._given
        cells, vocabulary = self._values(place), self.table.genes.phenotypes
        if any(map(HPO_ID.search, cells)):
            return True
        sample = [cell for cell in cells[:_SAMPLE] if not is_missing(cell)]
        return 2 * sum(lines.has_term(cell, vocabulary) for cell in sample) > len(sample)

    def _is_of_matrix(self, place: int) -> bool:
        """Whether a column is headed by a phenotype, and says which cases have it."""
        heading, values = self.table.header[place], self._values(place)
        named = header.words(heading)
        if self._given is not None or (named and named <= _OF_A_PERSON):
            return False
        is_empty = all(map(is_missing, values)) and not self.of_terms
        return (is_empty or any(map(is_mark, values))) and is_term(heading, self.table)

    def _describes_the_person(self, place: int) -> bool:
        named = header.words(self.table.header[place])
        if named & _OF_IDENTITY and named <= _OF_IDENTITY | OF_LABELS:
            return True
        each = ({cells[place] for _, cells in rows} - {""} for rows in self.rows.values())
        return bool(named & _OF_A_PERSON) and all(len(values) < 2 for values in each)

    def _of_variants(self, places: set[int]) -> set[int]:
        """The columns about the candidates, where each row repeats all of its case's terms."""
        repeats = self.genes and not any(map(self._differs, self.of_terms | self.matrix))
        return set(filter(self._differs, places)) if repeats else set()

    def _passed_over(self, places: set[int]) -> set[int]:
        """The columns that list terms, although --column names another."""
        headed = (x for x in places if not header.words(self.table.header[x]) & _OF_MODIFIERS)
        if found := {x for x in headed if any(map(HPO_ID.search, self._values(x)))}:
            self._reading.notes.append(
                f"Because of --column, the terms in these columns are not used: {_numbers(found)}."
            )
        return found

    def _choose_rows(self) -> None:
        """What is said of a person in one row holds for the others too, before any is chosen."""
        for rows in self.rows.values():
            for place in self.of_person:
                value = next((cells[place] for _, cells in rows if cells[place]), "")
                for _, cells in rows:
                    cells[place] = cells[place] or value
        self._reading.choose_rows()
        if accept := self.table.accept:
            chosen = {x: [row for row in rows if accept(*row)] for x, rows in self.rows.items()}
            self.rows = {label: rows for label, rows in chosen.items() if rows}
            if not self.rows:
                raise self.table.error("No row meets the condition of --where. Check it.")

    def _restore_cell_lines(self) -> None:
        """The table has joined the lines of each cell, but in a cell of terms they may be items."""
        broken = {line: text for line, text in self.table.records() if CELL_BREAK in text}
        for line, cells in (row for rows in self.rows.values() for row in rows):
            own = layout.split(broken.get(line, ""), self.table.delimiter) or []
            for place, cell in enumerate(own):
                if place in self.of_terms and cell.split() == cells[place].split():
                    cells[place] = cell

    def _check_columns(self) -> None:
        table, with_terms = self.table, {x for x in self.of_terms if self._values(x)}
        if self.rows and not (self.of_terms or self.matrix):
            raise table.error(
                "No column beside that of the cases has phenotypes that brw knows. Give HPO IDs or "
                "names, or name their column with --column."
            )
        if self.matrix and with_terms:
            raise table.error(
                f"Column {min(self.matrix) + 1} is headed by a phenotype, while column "
                f"{min(with_terms) + 1} lists phenotypes. Use one of the two forms, or give "
                f"--column {min(with_terms) + 1} to read the list alone."
            )
        listed = self.with_ids or with_terms
        for place in sorted(listed) if len(listed) > 1 else ():
            if table.header[place] and not lines.heading(table.header[place]).is_understood:
                raise table.error(
                    f"It is not clear whether the terms in column {place + 1} are present, or "
                    'whose they are. Head the columns "present" and "absent", or name the column '
                    "of the present terms with --column."
                )
        for place in sorted(self.unsettled):
            heading, values = table.header[place], self._values(place)
            is_status = "status" in header.words(heading) and lines.heading(heading).present is None
            if is_status and len(values) > 1 and all(map(str.isdecimal, values)):
                raise table.error(
                    f"Column {place + 1} gives a status as a number. Write present or absent in "
                    f'it, or choose the present terms with --where "{place + 1} == VALUE".'
                )
        if self.matrix and self._others:
            self._reading.notes.append(
                f"These columns are headed by no phenotype, and not used: {_numbers(self._others)}."
            )

    def _is_ticked(self, place: int) -> bool:
        """Whether a column says of some terms that they are present, so that a gap is a doubt."""
        heading = self.table.header[place]
        is_yes = (x.casefold() in YES and not x[0].isdigit() for x in self._values(place))
        is_headed = bool(header.words(heading) & words.AFFIRMATIONS and self._values(place))
        return not words.has_denial(heading) and (is_headed or any(is_yes))

    def _term_of(self, place: int) -> str:
        """The ID or the name that heads a column of a matrix."""
        with suppress(words.UnexplainedError):
            said = lines.parts_of(self.table.header[place], self.table.genes.phenotypes)
            if (
                len(said) == 1
                and isinstance(said[0], lines.Mention)
                and said[0].present is not False
            ):
                return said[0].term
        raise self.table.error(
            f"The heading of column {place + 1} has more than a phenotype, so yes and no are not "
            "clear there. Head it with one phenotype's ID or name alone."
        )

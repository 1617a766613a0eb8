"""A case's phenotypes as text: a list, some lines under headings, or a table.

A term counts as present only if all that stands with it is accounted for; see docs/formats.md.
"""

import re
from collections.abc import Callable
from itertools import islice, takewhile

from brw.loader.errors import InputError, WhichPhenotypeError
from brw.loader.formats.cases import cell_lines, lines, words
from brw.loader.formats.cases.columns import CaseColumns
from brw.loader.formats.cases.sections import (
    COMMENT,
    EMPTY,
    LONGEST_LINE,
    MOST_TERMS,
    TOO_MANY,
    Sections,
)
from brw.loader.formats.cases.words import HOW, UnexplainedError, Vocabulary
from brw.loader.genes.names import plain_characters
from brw.loader.genes.tokens import HPO_ID
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header, layout
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.table import Table
from brw.loader.tidy import GeneList

_MOST_LINES = 200_000  # of a table, from which --where may choose one case
_HEADING_WORDS = words.FILLERS | words.PEOPLE | words.AFFIRMATIONS | words.DENIALS | words.FACTS
_OF_TERMS = {"hpo", "hp", "term", "terms", "phenotype", "phenotypes", "feature", "features"}
_SAMPLE = 300  # lines that the layout is told from
_GENES = "Candidate genes go in --candidates."
_CELL = re.compile(r"\S+(?: \S+)*")
Split = Callable[[str], list[str]]


def _at(mark: str) -> Split:
    def split(text: str) -> list[str]:
        text = text.strip().removeprefix("|") if mark == "|" else text
        return layout.split(text, mark) or [text]

    return split


def _at_gaps(text: str) -> list[str]:
    return re.split(r" {2,}", text.strip())


def _under_headings(top: str) -> Split:
    """In a table that is aligned by spaces, only a cell's place shows which others are empty."""
    headings = [found.span() for found in _CELL.finditer(top)]

    def split(text: str) -> list[str]:
        cells, placed = _at_gaps(text), {}
        for cell in _CELL.finditer(text):
            for place, (start, end) in enumerate(headings):
                if start < cell.end() and cell.start() < end:
                    placed[place] = cell[0]
                    break
        if len(cells) < len(headings) and len(placed) == len(cells):
            return [placed.get(place, "") for place in range(len(headings))]
        return cells

    return split


def _at_numbers(text: str) -> list[str]:
    """A bare number at either end of a line is a cell, since it may be a status or a person."""
    return re.sub(r"^(\d+):? +|(?<!HP:) +(-?\d+)$", r"\t\1\2\t", text.strip()).strip().split("\t")


def _is_header(cells: list[str]) -> bool:
    return len(cells) > 1 and any(header.words(cell) & _HEADING_WORDS for cell in cells)


def _uncommented(text: str) -> str:
    return text[comment.end() :] if (comment := COMMENT.match(text)) else text


def _has_headings(text: str) -> bool:
    return any(_is_header(_at(mark)(text)) for mark in "\t|;,")


def _side_by_side(text: str, row: str) -> list[tuple[str, str]]:
    """The cells of a line, each with the cell of a row that is in the same column."""
    splits = (x for x in (*map(_at, "\t|;,"), _at_gaps) if len(x(text)) > 1)
    split = next(splits, None)
    return list(zip(split(text), split(row), strict=False)) if split else []


def _may_be_row(text: str, row: str) -> bool:
    """Whether all that looks like a heading in a line, such as "yes", may be a value too."""
    of_headings = _HEADING_WORDS - words.AFFIRMATIONS - words.DENIALS
    pairs = _side_by_side(text, row)
    return not any(header.words(cell) & of_headings for cell, below in pairs[1:] if cell != below)


class _Layout:
    """Whether the lines of a case are a table, and if so its header and its rows."""

    def __init__(self, texts: dict[int, str], vocabulary: Vocabulary, has_ids: bool) -> None:
        self._vocabulary, self._has_ids = vocabulary, has_ids
        self._filled = {line: text for line, text in texts.items() if not EMPTY.fullmatch(text)}
        self._content = {n: text for n, text in self._filled.items() if not COMMENT.match(text)}

    def _holds(self, text: str) -> bool:
        return (
            bool(HPO_ID.search(text)) if self._has_ids else lines.has_term(text, self._vocabulary)
        )

    def _is_term(self, text: str) -> bool:
        """Whether a line, or one of its cells, is a term by its name."""
        cells = re.split(r"[\t|;,]| {2,}", lines.without_bullet(text))
        return any(lines.by_name(x, self._vocabulary) for x in (text, *cells))

    def _has_term(self, text: str) -> bool:
        return lines.has_term(text, self._vocabulary) or self._is_term(text)

    def _heads_the_terms(self, text: str, row: str) -> bool:
        """Whether a line has a heading such as "hpo" just above the term of a row."""
        cells = [cell for cell, below in _side_by_side(text, row) if self._holds(below)]
        if HPO_ID.search(text) or any(cell.casefold() in ("none", "nil") for cell in cells):
            return False
        titles = list(map(lines.heading, cells))
        named = [title for title in titles if header.words(title.text) & _OF_TERMS]
        if self._has_term(text):  # the heading of another column may be a term, as "Affected" is
            return any(title.is_understood and title.present is None for title in named)
        return bool(named) or any(title.is_understood for title in titles)

    def _top(self, first_row: int, is_declared: bool) -> tuple[int, str]:
        """The line that may be the header. It is never a term, by name or by ID.

        Rows with a name, or with a mistyped one, may stand between it and the first sure row.
        """
        first, row = next(iter(self._content.items())), self._content[first_row]
        if is_declared and _has_headings(first[1]):
            return first
        above = [(n, _uncommented(x)) for n, x in self._filled.items() if n < first_row][::-1]
        for line, text in above[:_SAMPLE]:
            if self._heads_the_terms(text, row):
                return line, text
            if not (self._has_term(text) or _may_be_row(text, row)):
                break
        others = list(islice((x for x in above if not self._has_term(x[1])), 3))
        return next((x for x in others if _has_headings(x[1])), others[0] if others else (0, ""))

    def _start(self, first_row: int, split: Split) -> int:
        """Where a table without a header begins. Its first rows may name their terms."""

        def is_row(line: int) -> bool:
            text = self._content[line]
            return len(split(text)) > 1 and ":" not in text and self._has_term(text)

        above = [line for line in self._content if line < first_row]
        return min(takewhile(is_row, reversed(above)), default=first_row)

    def _is_headerless(self, rows: list[str], split: Split) -> bool:
        """Whether all the rows have a column that holds no terms."""
        if len(rows) < 2 or any(words.is_plain_name(text, self._vocabulary) for text in rows):
            return False
        columns = zip(*map(split, rows), strict=False)
        return any(not any(map(self._holds, column)) for column in columns)

    def _is_grid(self, rows: list[str], top: str, split: Split) -> bool:
        """Whether several columns of terms each have a heading, whether or not it is understood."""
        cells, width = list(map(split, rows)), len(split(top))
        is_even = len(rows) > 1 and width > 1 and ":" not in top and {*map(len, cells)} == {width}
        return is_even and all(self._holds(cell) for row in cells for cell in row)

    def _split(self, rows: list[str], top: str) -> Split | None:
        starts = (re.match(r"([A-Za-z ]+): +\S", text) for text in rows)
        if any(start and lines.heading(start[1]).is_understood for start in starts):
            return None  # as in "Absent: ataxia, tremor"
        if any("\t" in text.strip() for text in rows) or _is_header(_at("\t")(top)):
            return _at("\t")
        for split in (*map(_at, "|;,"), _at_gaps):
            widest, headings = max(map(len, map(split, rows))), split(top)
            is_headed = _is_header(headings) and ":" not in top and widest <= len(headings) + 1
            if (is_headed and widest > 1) or (
                is_headed and top.count(",") == rows[0].count(",") > 0
            ):
                return _under_headings(top) if split is _at_gaps else split
            if self._is_headerless(rows, split) or self._is_grid(rows, top, split):
                return split
        is_even = {len(text.split()) for text in rows} == {len(top.split())}
        is_titled = _is_header(top.split()) or self._is_grid(rows, top, str.split)
        if is_even and is_titled and not lines.heading(top).is_understood:
            return _at(" ")
        return _at_numbers if self._is_headerless(rows, _at_numbers) else None

    def fill(self, table: Table, options: ReadOptions) -> list[int]:
        """Give the table its header and its rows, and return their lines. A list has none."""
        first = islice(self._content.items(), bool(options.header), _SAMPLE)
        with_terms = {line: text for line, text in first if self._holds(text)}
        if not (rows := list(with_terms.values())):
            return []
        sure = min(with_terms)
        line, top = (0, "") if options.header is False else self._top(sure, bool(options.header))
        is_asked = bool(options.where or options.column)
        if not (split := self._split(rows, top) or (_at("\t") if is_asked else None)):
            return []
        cells, headings = list(map(split, rows)), [] if split is _at_numbers else split(top)
        width = max(map(len, cells))
        if (
            _is_header(headings)
            or options.header
            or (len(headings) >= width and (width > 1 or is_asked))
        ):
            lacks_first = len(headings) == width - 1 and header.lacks_first_heading(headings, cells)
            table.header = ["", *headings] if lacks_first else headings
        start = line if table.header else self._start(sure, split) - 1
        below = ((number, split(text)) for number, text in self._content.items() if number > start)
        table.head = [
            (number, row)
            for number, row in below
            if (len(row) > 1 and row != headings)
            or self._holds(self._content[number])
            or (row != headings and table.header and self._is_term(self._content[number]))
        ]
        numbers = [number for number, _ in table.head]
        return [line, *numbers] if table.header else numbers


def _texts(table: Table, vocabulary: Vocabulary) -> dict[int, str]:
    """The lines of the file, by their numbers."""
    texts = dict(islice(table.records(), _MOST_LINES + 1))
    if len(texts) > _MOST_LINES:
        raise table.error(
            f"The file has more than the limit of {_MOST_LINES:,} lines. Give the phenotypes of "
            "one case only."
        )
    for line, text in texts.items():
        try:
            texts[line] = cell_lines.as_items(plain_characters(text), vocabulary)
        except UnexplainedError:
            raise table.error(cell_lines.TWO_READINGS, line) from None
    return texts


def read(reading: Reading) -> GeneList:
    """The terms by ID or name, with the weight 0 for those that are absent."""
    table, vocabulary = reading.table, reading.table.genes.phenotypes
    if vocabulary is None:
        raise table.error(
            "This data bundle has no phenotypes of diseases, so it cannot rank genes for a case. "
            "Use the bundle named human."
        )
    texts = _texts(table, vocabulary)
    has_ids = any(HPO_ID.search(text) and not COMMENT.match(text) for text in texts.values())
    in_table = set(_Layout(texts, vocabulary, has_ids).fill(table, reading.options))
    rows = CaseColumns(reading, vocabulary, has_ids).mentions() if in_table else {}
    sections = Sections(vocabulary, table.label, has_ids)
    for line, text in texts.items():
        if line not in in_table:
            sections.read_line(text, line)
        for place, mention in enumerate(rows.get(line, ())):
            sections.add(mention, line, starts_line=not place)
    found = sections.finish()
    reading.notes += sections.notes
    if not len(found) and not reading.dropped.total():
        raise table.error(f"No line has a phenotype that brw knows. {HOW}")
    return found


def _not_understood(text: str, piece: str, vocabulary: Vocabulary) -> InputError:
    """The error for a piece of text. It is quoted only if it must be a mistyped phenotype."""
    name = re.sub(r"^\W*((no|not)\s+)?", "", piece, flags=re.IGNORECASE)
    is_name = bool(name) and not HPO_ID.search(name) and not re.search(r":|\d{3}", name)
    near = vocabulary.suggestions(name) if is_name else []
    if near or (is_name and not HPO_ID.search(text) and ":" not in text):
        ask = (
            "Did you mean:"
            if near
            else f"Give its ID or its name in the Human Phenotype Ontology (HPO). {_GENES}"
        )
        return WhichPhenotypeError(
            f"No phenotype is named {name[:80]!r}. {ask}", near, whole=text, part=name
        )
    item = len(re.findall("[,;]", text[: text.find(piece)])) + 1
    return InputError(f"brw does not understand part of item {item}. {HOW} {_GENES}")


def read_typed(text: str, vocabulary: Vocabulary) -> tuple[GeneList, list[str]]:
    """The terms of one typed line, and any warnings."""
    text, sections = plain_characters(text).strip(), Sections(vocabulary, None, True)
    if len(text) > LONGEST_LINE or len(HPO_ID.findall(text)) > MOST_TERMS:
        raise InputError(TOO_MANY)
    try:
        parts = lines.parts_of(text, vocabulary)
    except UnexplainedError as error:
        raise _not_understood(text, error.text, vocabulary) from None
    sections.add_line(parts, 0)
    if not len(found := sections.finish()):
        raise _not_understood(text, text, vocabulary)
    return found, sections.notes

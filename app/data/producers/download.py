"""Reading a producer's table strictly, so that a damaged download is never taken for a release."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from brw.loader.errors import InputError, listing
from brw.loader.tables.containers import Container
from brw.loader.tables.header import plain
from brw.loader.tables.markup import markup_of
from brw.loader.tables.text import Text

CUT_SHORT = "The download seems to have stopped early. Download the file again."
DATE = re.compile(r"\d{4}-\d\d-\d\d")
_TITLE_LINES = 30
_REMEMBERED = 5_000  # values of the last column
_CHANGED = (
    "The provider may have changed the format. Check the file, or install a newer version of brw."
)


class Release(NamedTuple):
    """The version and the number of records of a complete download."""

    version: str
    records: int


class Derived(NamedTuple):
    """A table for a bundle, with its header first, and a sentence on what it brings."""

    rows: list[tuple[str, ...]]
    summary: str


GeneNamer = Callable[[str], str]
"""Gives the bundle's symbol for a gene's name or ID, or nothing if the bundle lacks the gene."""


class Download:
    """A table with a header, which may follow some ``titles``."""

    def __init__(self, path: Path, columns: Sequence[str], optional: Sequence[str] = ()) -> None:
        self._path, self._text = path, Text(Container(path))
        if markup := markup_of(self._text.start()):
            raise self.error(f"This is {markup}, not the expected table. Check the address.")
        self.titles: list[str] = []
        for _, line in islice(self._text.lines(), _TITLE_LINES):
            self._delimiter = max("\t,;", key=line.count)
            header = [plain(cell) for cell in line.split(self._delimiter)]
            if {plain(name) for name in columns}.intersection(header):
                break
            self.titles.append(line)
        else:
            raise self.error(
                f"The file has no header with the columns {listing(list(columns))}. {_CHANGED}"
            )
        if missing := [name for name in columns if plain(name) not in header]:
            raise self.unexpected(f"The header lacks {listing(missing)}.", len(self.titles) + 1)
        while not header[-1]:
            header.pop()
        self._width, self._needed = len(header), max(header.index(plain(x)) for x in columns) + 1
        wanted = map(plain, (*columns, *optional))
        self._places = [header.index(name) if name in header else -1 for name in wanted]

    def error(self, message: str, line: int | None = None) -> InputError:
        """An error that names this file."""
        return InputError(message, self._text.label, line)

    def unexpected(self, what: str, line: int) -> InputError:
        """The error for something that the producer's files did not have before."""
        return self.error(f"{what} {_CHANGED}", line)

    def _split(self, has_quotes: bool) -> Iterator[tuple[int, list[str]]]:
        start = len(self.titles) + 1
        rest = islice(self._text.lines(), start, None)
        first = next(rest, (0, ""))
        lines = chain([first], rest)
        if not (has_quotes or self._delimiter != "\t" or first[1].startswith('"')):
            yield from ((number, line.split("\t")) for number, line in lines)
            return
        texts = (f"{line}\n" for _, line in lines)
        reader = csv.reader(texts, delimiter=self._delimiter)
        try:
            yield from ((start + reader.line_num, cells) for cells in reader)
        except csv.Error as error:
            raise self.unexpected(
                f"A row cannot be read ({error}).", start + reader.line_num
            ) from None

    def _ends_in_a_line(self) -> bool:
        """Whether the text stops within a line. A compressed file has its own checksum."""
        with self._path.open("rb") as file:
            is_packed = file.read(2) in (b"\x1f\x8b", b"PK")
            file.seek(max(self._path.stat().st_size - 4, 0))
            return not is_packed and not {*b"\r\n"}.intersection(file.read())

    def _wanted(self, line: int, cells: list[str]) -> tuple[int, list[str]]:
        if len(cells) < self._needed:
            raise self.unexpected("The row has too few columns.", line)
        return line, [cells[i].strip() if 0 <= i < len(cells) else "" for i in self._places]

    def rows(self, has_quotes: bool = False) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and its wanted cells. With ``has_quotes`` a cell may span lines.

        A row is held back until the next is read, so that the last is first checked for a cut.
        """
        last: list[str] = []
        endings: set[str] = set()
        line = 0
        for number, cells in self._split(has_quotes):
            if not any(map(str.strip, cells)) or cells[0].startswith("+++"):
                continue  # an empty line, or one of the rows of plus signs that ClinGen writes
            if last:
                yield self._wanted(line, last)
                if len(endings) < _REMEMBERED:
                    endings.add(last[-1])
            line, last = number, cells
        if not last:
            raise self.error(f"The file has a header but no rows. {CUT_SHORT}")
        is_begun = last[-1] not in endings and any(x.startswith(last[-1]) for x in endings)
        is_open = last[-1].endswith("\n")  # a quote that is never closed takes in the line's end
        is_cut = self._ends_in_a_line() and (len(last) < self._width or is_begun)
        if is_cut or is_open or len(last) < self._needed:
            raise self.error(f"The last row is incomplete. {CUT_SHORT}", line)
        yield self._wanted(line, last)

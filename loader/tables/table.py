"""From lines to cells: delimiters, quotes, comments, titles and headers."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from brw.loader.errors import InputError, listing
from brw.loader.genes.names import NO_ERROR_CELL
from brw.loader.genes.recognition import Recogniser
from brw.loader.tables import header as headers
from brw.loader.tables import layout
from brw.loader.tables.markup import markup_of
from brw.loader.tables.text import Text, numbered
from brw.loader.tables.workbook import CELL_BREAK

Row = tuple[int, list[str]]

LINES = "lines of text"
_LIST = re.compile(r"""\s*\[\s*["']""")
_HEAD = 300  # lines that the layout is told from
_RULE = r'[-+=_*|]{3}[-+=_*|:",;\s]*$|\+{4}|```'
_COMMENT = re.compile(rf'\s*"?({NO_ERROR_CELL}#|!|//|{_RULE})')
_ODD_START = re.compile(r'\n\s*["#!/`]')
_GCT = re.compile(r"#1\.[23][\s,]*\n\d+[\t ,]+\d+[\s,]")
_FILLER = ' \t,;\xa0"'


def is_content(line: str) -> bool:
    """Whether a line is neither empty, a comment nor a ruled line."""
    return bool(line.strip(_FILLER)) and not _COMMENT.match(line)


class Table:
    """A delimited text file. ``head`` holds its first rows of data, ``header`` its column names.

    A file of ``markup`` has neither, and neither has one that is taken ``as_lines``.
    """

    def __init__(
        self,
        text: Text,
        header: bool | None,
        genes: Recogniser,
        skipping: bool = False,
        as_lines: bool = False,
    ) -> None:
        self.text, self.label, self.genes, self.skipping = text, text.label, genes, skipping
        self.comments: list[tuple[int, str]] = []
        self.lines: list[tuple[int, str]] = []
        self.head: list[Row] = []
        self.header: list[str] = []
        self.titles: list[int] = []
        self.bad_lines: dict[int, str] = {}  # the rows that are skipped, with the cause
        self.accept: Callable[[int, list[str]], bool] | None = None  # the user's choice of rows
        self._header_row: Row | None = None
        self.markup = markup_of(text.start())
        if as_lines and (self.markup in ("", "YAML") or _LIST.match(text.start())):
            self.markup = LINES
        if self.markup:
            return
        self.lines = list(islice(self._content(), _HEAD))
        self.delimiter = layout.delimiter([line for _, line in self.lines])
        self.head = self._split_all(self.lines)
        if not self.head:
            raise self.error("The file holds no data. Check that it is the right one.")
        if _GCT.match(text.start()) and len(self.head) > 1:  # its first row gives its size
            del self.head[0]
        count = layout.titles([cells for _, cells in self.head], self.delimiter, genes.is_gene)
        self.titles, self.head = [number for number, _ in self.head[:count]], self.head[count:]
        self.comments = [comment for comment in self.comments if comment[0] < self._start]
        self._take_header(header)

    def _content(self) -> Iterator[tuple[int, str]]:
        for number, line in numbered(layout.whole_records(self.text.blocks())):
            if is_content(line) and not line.lower().startswith("sep="):
                yield number, line
            elif line.strip(_FILLER + "#`"):
                self.comments = [*self.comments[-_HEAD:], (number, line)]

    def error(self, message: str, line: int | None = None) -> InputError:
        """An error that names this file."""
        return InputError(message, self.label, line)

    def bad_row(self, message: str, line: int) -> None:
        """Refuse the file for one row, or note the row if such rows are skipped."""
        if not self.skipping:
            raise self.error(
                f"{message} To leave out such rows, use --skip-bad-rows.", line
            ) from None
        self.bad_lines.setdefault(line, message)

    def split(self, line: str, number: int) -> list[str]:
        """A line's cells, trimmed, without the empty ones at its end; none for a bad row."""
        cells = layout.split(line, self.delimiter)
        if cells is None:
            self.bad_row(
                "A quotation mark on this line is not closed. Add the closing mark.", number
            )
        return cells or []

    def _split_all(self, lines: list[tuple[int, str]]) -> list[Row]:
        return [(number, cells) for number, line in lines if (cells := self.split(line, number))]

    def _take_header(self, declared: bool | None) -> None:
        first, body = self.head[0][1], [cells for _, cells in self.head[1:]]
        if declared or (declared is None and headers.is_header(first, body, self.genes.is_gene)):
            line = dict(self.lines)[self.head[0][0]]
            self.take_first_row()
            padded = self.delimiter != " " and line.rstrip('" ').endswith(self.delimiter)
            if not padded and headers.lacks_first_heading(first, body):
                self.header = ["", *first]
            elif len(first) == 1 and self.delimiter in set(";,|") - set(line):  # it parts genes
                self.delimiter = "\t"
                self.head = self._split_all([x for x in self.lines if x[0] >= self._start])
        elif declared is None:
            comments = [line for _, line in self.comments]
            self.header = layout.commented_header(comments, [first, *body], self.delimiter)

    @property
    def _start(self) -> float:
        return self.head[0][0] if self.head else float("inf")

    @property
    def width(self) -> int:
        """How many columns the header and the first rows have."""
        return max([len(self.header), *(len(cells) for _, cells in self.head)])

    def title(self, place: int) -> str:
        """A column's number and heading, for a message."""
        heading = "".join(self.header[place : place + 1])[:60]
        return (
            f"{place + 1} {heading!r}" if heading and not self.text.is_private else str(place + 1)
        )

    def place(self, name: str, flag: str) -> int:
        """The column that a user gave by its heading, or by its number from 1."""
        if name.isdecimal() and len(name) < 9 and 0 < int(name) <= self.width:
            return int(name) - 1
        if headers.plain(name) and not name.isdecimal():
            self.has(name)
        for fold in (str, str.casefold, headers.plain):
            found = [i for i, cell in enumerate(self.header) if fold(cell) == fold(name) != ""]
            if len(found) > 1:
                numbers = listing([str(i + 1) for i in found])
                raise self.error(
                    f"Columns {numbers} are all named {name!r}. Give {flag} the number of one "
                    "column."
                )
            if found:
                return found[0]
        names = listing([cell or str(i) for i, cell in enumerate(self.header, 1)], 40)
        no_header = f"The file has no header, so give a column number up to {self.width}"
        names = f"The columns are: {names}" if names else no_header
        names = f"Give a column number up to {self.width}" if self.text.is_private else names
        raise self.error(f"No column is named {name!r}. {names}. Correct the value of {flag}.")

    def take_first_row(self) -> None:
        """Make the first row the header."""
        self._header_row = self.head.pop(0)
        self.header = self._header_row[1]

    def keep_first_row(self) -> None:
        """Treat the first row as data, for formats that never have a header."""
        if self._header_row:
            self.head.insert(0, self._header_row)
        self.header, self._header_row = [], None

    def find(self, *names: str) -> int | None:
        """The first of these columns that the header has, ignoring case and punctuation."""
        plain = list(map(headers.plain, self.header))
        return next(
            (plain.index(name) for name in map(headers.plain, names) if name in plain), None
        )

    def has(self, *names: str) -> bool:
        """Whether the header has all these columns; a row or comment with them becomes it."""
        wanted = set(map(headers.plain, names))
        if not self.header and self.head and wanted <= set(map(headers.plain, self.head[0][1])):
            self.take_first_row()
        for _, line in self.comments[-1:] * (not self.header):
            cells = line.split() if self.delimiter == " " else line.split(self.delimiter)
            if wanted <= set(map(headers.plain, cells)):
                self.header = cells
        return wanted <= set(map(headers.plain, self.header))

    def need(self, *names: str) -> int:
        """Like `find`, for a column that the format must have."""
        place = self.find(*names) if any(map(self.has, names)) else None
        if place is None:
            message = (
                f"The header has no column {names[0]!r}. Add that column. If the file has another "
                "format, name it with --format."
            )
            raise self.error(message, self.lines[0][0])
        return place

    def places(self, *names: str) -> list[int]:
        """Columns that the format must have: by heading, or in this order without a header."""
        return list(map(self.need, names) if self.has(names[1]) else range(len(names)))

    def named_by(self, vocabulary: frozenset[str]) -> list[int]:
        """The columns whose names hold one of these words."""
        return [i for i, cell in enumerate(self.header) if headers.words(cell) & vocabulary]

    def sample(self, place: int) -> list[str]:
        """A column's first cells."""
        return [cells[place] for _, cells in self.head if place < len(cells) and cells[place]]

    def mostly(self, place: int, test: Callable[[str], object]) -> bool:
        """Whether more than half of the first rows pass a test in this column."""
        return 2 * sum(bool(test(cell)) for cell in self.sample(place)) > len(self.head)

    def blocks(self) -> Iterator[tuple[int, str]]:
        """The lines from the first row on, in runs, each with its first line's number."""
        if not self.head:
            return
        start = self.head[0][0]
        for first, block in layout.whole_records(self.text.blocks()):
            if first >= start:
                yield first, block
            elif first + block.count("\n") > start:
                yield start, block.split("\n", start - first)[-1]

    def records(self) -> Iterator[tuple[int, str]]:
        """Every line of the file with its number. `CELL_BREAK` parts the lines within a cell."""
        return numbered(layout.whole_records(self.text.blocks(cell_breaks=True), CELL_BREAK))

    def scan(self, count: int, each: int | None = None) -> Iterator[list[str]]:
        """Sample later rows: the first ``count`` blocks, or the last ``each`` rows of each."""
        for _, block in islice(self.blocks(), count):
            for line in filter(is_content, block[:-1].split("\n")[-(each or 0) :]):
                if cells := layout.split(line, self.delimiter):
                    yield cells

    def block_rows(
        self, first: int, block: str, needed: int, width: int, gaps: bool = False
    ) -> Iterator[Row]:
        """`rows`, for one of the `blocks`."""
        for number, line in enumerate(block[:-1].split("\n"), first):
            if not is_content(line) or not (cells := self.split(line, number)):
                continue
            if self._header_row and cells == self._header_row[1]:  # files joined end to end
                continue
            if len(cells) == 1 and len(line.split()) == needed and self.delimiter not in line:
                cells = line.split()  # spaces typed for tabs
            if len(cells) < needed and not (gaps and line.count(self.delimiter) >= needed - 1):
                self.bad_row(
                    f"This line needs at least {needed} columns, but has {len(cells)}: "
                    f"{line[:60]!r}. Complete or remove the line. If the file has another format, "
                    "name it with --format.",
                    number,
                )
                continue
            cells += [""] * (width - len(cells))
            if self.accept is None or self.accept(number, cells):
                yield number, cells

    def rows(self, needed: int = 1, width: int = 0) -> Iterator[Row]:
        """Each row with its line. It must have ``needed`` cells, and is padded to ``width``."""
        for first, block in self.blocks():
            yield from self.block_rows(first, block, needed, max(width, len(self.header)))

    def _plain_columns(self, block: str, places: Sequence[int]) -> list[list[str]] | None:
        """Split a block into columns in one step, or return None if any line needs special care."""
        delimiter, count = self.delimiter, block.count("\n")
        if self._header_row and delimiter.join(self._header_row[1]) in block:
            return None
        if any(mark in block for mark in '"#!/`\xa0') and self._needs_care(block):
            return None
        spaced = "\n" + block.replace("\n", f"{delimiter}\n{delimiter}")
        padded = f"{delimiter} " in spaced or block[0] == " "  # a cell may be nothing but spaces
        if delimiter == " ":  # which stands for any white space
            padded = padded or "\t" in block or not block.isascii()
        if padded:
            return None
        cells = spaced[1:-1].split(delimiter)
        stride = block.count(delimiter, 0, block.index("\n")) + 2
        even = len(cells) == count * stride and cells[stride - 1 :: stride].count("\n") == count
        if even and stride >= max(places) + 2:
            return [cells[place::stride] for place in places]
        width = max(places) + 1
        filler = delimiter * width
        rows = [(line + filler).split(delimiter, width) for line in block[:-1].split("\n")]
        return [[row[place] for row in rows] for place in places]

    def _needs_care(self, block: str) -> bool:
        quoted = '"' in block and (block[0] == '"' or f'{self.delimiter}"' in block)
        return quoted or "\xa0" in block or bool(_ODD_START.search("\n" + block))

    def columns(
        self, *places: int, optional: Sequence[int] = (), gaps: bool = False
    ) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
        """The same rows in bulk: line numbers and the chosen columns, whose cells may be padded.

        The ``optional`` columns follow; a row may lack them. With ``gaps`` any cell may be empty.
        """
        needed, wanted = max(places, default=0) + 1, (*places, *optional)
        for first, block in self.blocks():
            picked = None if self.accept else self._plain_columns(block, wanted)
            if picked and all(map(all, picked[: len(places) or 1])):
                yield range(first, first + len(picked[0])), picked
            else:
                rows = list(self.block_rows(first, block, needed, max(wanted) + 1, gaps))
                yield [number for number, _ in rows], [[row[i] for _, row in rows] for i in wanted]

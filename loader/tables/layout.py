"""What a table's first lines show: its delimiter, its titles, and a header among its comments."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator

from brw.loader.conventions import DISEASE_WORDS, GENE_WORDS, TERM_WORDS
from brw.loader.genes.names import plain_characters
from brw.loader.tables import header

_QUOTED = re.compile(r'"[^"]*"')
# The commas or spaces of chr1:55,505,647 do not separate cells.
_GROUPED = re.compile(r"(?<=[\dXY]): ?\d{1,3}([, ]\d{3})+\b( ?- ?\d{1,3}([, ]\d{3})+\b)?")
_TIMES_TEN = re.compile(
    r"(?<=\d) ?[x*\u00d7] 10(?=\^?[-\u2212\u2013\u207b])"
)  # 2.1 x 10-20 is one cell
_INSIDE = re.compile(r'(?:[^"\t]|"")*+')  # a quoted cell's text; in a TSV, lone quotes are text
_OPENS = re.compile(r'(?:^|[\t,;])"((?:[^"]|"")*+)$')
_CLOSES = re.compile(rf'{_INSIDE.pattern}"([\t,;]|$)')
_LONGEST_CELL = 100  # lines
_MOST_TITLES = 10
_NAMING = GENE_WORDS | TERM_WORDS | DISEASE_WORDS


def _are_aligned(lines: list[str], mark: str) -> bool:
    """Whether spaces separate the columns and the mark is inside cells, as in PLINK's clumps."""
    widths = {len(_TIMES_TEN.sub("x10", line).split()) for line in lines}
    is_padded = mark not in lines[0] or all("  " in line for line in lines)
    return (
        is_padded
        and len(widths) == 1
        and min(widths) > 2
        and not any(f"{mark} " in x for x in lines)
    )


def delimiter(lines: list[str]) -> str:
    """The first of tab, semicolon, comma, bar and space that most lines have."""
    bare = [_QUOTED.sub("x", line.replace("\xa0", " ").strip(" ")) for line in lines]
    bare = [_GROUPED.sub(":1", plain_characters(line)) if ":" in line else line for line in bare]
    common = [mark for mark in "\t;,| " if 2 * sum(mark in line for line in bare) > len(bare)]
    if common[:1] == ["\t"] and not any("\t" in line.strip() for line in bare):
        common.pop(0)  # only a margin
    if " " in common[1:] and common[0] != "\t" and _are_aligned(bare, common[0]):
        return " "
    if common[:2] == [";", ","] and len({line.count(",") for line in bare}) == 1:
        worded = any(re.search(r"\D,|,\D", line) for line in bare)
        if worded and not all(";" in line for line in bare):
            return ","  # the semicolons part the values of a cell
    return next(iter(common), "\t")


def split(line: str, mark: str) -> list[str] | None:
    """A line's cells, trimmed, without the empty ones at its end. None if a quote stays open."""
    if mark == " ":
        line = " ".join(line.split())
        line = _TIMES_TEN.sub("x10", line) if " 10" in line else line
    cells = line.split(mark)
    if '"' in line and any(cell.lstrip().startswith('"') for cell in cells):
        try:
            cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True, strict=True))
        except csv.Error:
            if mark != "\t" and line.count('"') % 2:  # in a TSV, quotes can be plain text
                return None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _join_lines(lines: list[str], joint: str) -> int:
    """Move each cell that spans lines to its last line. Return the number of complete lines."""
    for start, line in enumerate(lines):
        if line.count('"') % 2 and (opened := _OPENS.search(line)) and "\t" not in opened[1]:
            following = lines[start + 1 : start + _LONGEST_CELL]
            count = next(
                (i for i, text in enumerate(following) if not _INSIDE.fullmatch(text)), None
            )
            if count is None and len(following) < _LONGEST_CELL - 1:
                return start
            if count is not None and _CLOSES.match(following[count]):
                end = start + count + 1
                lines[end] = joint.join(lines[start : end + 1])
                lines[start:end] = [""] * (end - start)
    return len(lines)


def whole_records(blocks: Iterator[tuple[int, str]], joint: str = " ") -> Iterator[tuple[int, str]]:
    """The same blocks, with quoted cells that span lines joined. Lines keep their numbers."""
    waiting, first = list[str](), 0
    for number, block in blocks:
        if not waiting and '"' not in block:
            yield number, block
            continue
        first, lines = number - len(waiting), waiting + block[:-1].split("\n")
        settled = _join_lines(lines, joint)
        if settled:
            yield first, "\n".join(lines[:settled]) + "\n"
        waiting, first = lines[settled:], first + settled
    if waiting:
        yield first, "\n".join(waiting) + "\n"


def _is_title(cells: list[str], following: list[list[str]], width: int, mark: str) -> bool:
    """Whether a row is prose that does not have the table's shape."""
    count = sum(map(bool, cells))
    before_header = any(
        all(map(header.is_label, filter(None, later))) and sum(map(bool, later)) >= width
        for later in following
        if later != cells
    )
    labels = len(cells) > 1 and all(map(header.is_label, filter(None, cells)))
    prose = sum(header.is_prose(word) for cell in cells for word in cell.split())
    misshapen = count == 1 < width or (mark == " " and count != width and prose > 1)
    return bool(prose) and not labels and (misshapen or before_header)


def _spans(rows: list[list[str]], is_gene: Callable[[str], bool]) -> bool:
    """Whether the first row is merged cells that group the headings below it."""
    if len(rows) < 3 or all(rows[0][1:]) or sum(map(bool, rows[0])) >= sum(map(bool, rows[1])):
        return False
    named = any(header.is_label(cell) and header.words(cell) & _NAMING for cell in rows[1])
    return named and header.is_header(rows[1], rows[2:], is_gene)


def titles(rows: list[list[str]], mark: str, is_gene: Callable[[str], bool]) -> int:
    """How many leading rows are titles: prose, or short rows of any kind above a header."""
    count = _titles(rows, mark, is_gene)
    return count + _spans(rows[count:], is_gene)


def _titles(rows: list[list[str]], mark: str, is_gene: Callable[[str], bool]) -> int:
    filled = [sum(map(bool, cells)) for cells in rows]
    width = max(Counter(filled).items(), key=lambda item: item[::-1])[0]
    most = min(_MOST_TITLES, len(rows) - 1)
    if len(set(filled[:most])) > 1 or filled[0] != width:
        widest = max(filled)
        short = next((i for i, count in enumerate(filled[: most + 1]) if 2 * count > widest), 0)
        if short and widest > 2 and header.is_header(rows[short], rows[short + 1 :], is_gene):
            return short
    for i in range(most):
        r_header = width > 2 and header.lacks_first_heading(rows[i], rows[i + 1 :])
        if r_header and header.is_header(["", *rows[i]], rows[i + 1 :], is_gene):
            return i
        if not _is_title(rows[i], rows[i + 1 : i + 4], width, mark):
            return i
    return most


def commented_header(comments: list[str], rows: list[list[str]], mark: str) -> list[str]:
    """The column names in the comments above a table, if they are there."""
    width = max(map(len, rows))
    for age, line in enumerate(reversed(comments)):
        line = line.replace("#", "", 1).replace('"', "").replace("<tab>", "\t")
        names = split(re.sub(r"^\s*(Format|Fields|Columns):", "", line), mark) or []
        if not age and len(names) >= len(rows[0]) and any(map(header.is_label, names[:2])):
            whole = mark != " " or all(map(header.is_label, names))
            if whole and (len(names) > 1) == (len(rows[0]) > 1):
                return names
        fits = len(names) >= width > 1 if mark == "\t" else len(names) == width > 2
        short = all(len(name.split()) <= (6 if mark == "\t" and width > 3 else 4) for name in names)
        short = short and (mark != " " or line.isupper())
        data = any(map(header.is_number, names))
        if fits and short and not data and any(header.words(name) & _NAMING for name in names):
            return names
    return []

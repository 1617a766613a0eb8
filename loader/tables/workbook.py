"""A workbook's sheet as tab-separated text."""

import datetime
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any
from xml.parsers.expat import ExpatError

from brw.loader.errors import InputError, listing
from brw.loader.tables.markup import xml_parser

CELL_BREAK = "\x1f"  # stands for the end of a line within a cell, and counts as white space
_MOST_ROWS = 2**20  # Excel's own limit
_WIDEST_PADDING = 256
_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)""")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def _refuse_entities(archive: zipfile.ZipFile, label: str) -> None:
    """Refuse a workbook that declares XML entities. Each part is parsed up to its first element."""
    for name in archive.namelist():
        parser, started = xml_parser(label), list[object]()
        parser.StartElementHandler = lambda tag, _, seen=started: seen.append(tag)
        with archive.open(name) as part:
            try:
                while not started and (chunk := part.read(4096)):
                    parser.Parse(chunk)
            except ExpatError:  # a picture, or damage that openpyxl reports
                continue


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.date):  # what a spreadsheet made of SEPT2 or MARCH1
        return f"{value.day}-{_MONTHS[value.month - 1]}"
    own = () if value is None else str(value).splitlines()
    return CELL_BREAK.join(" ".join(line.split()) for line in own if line.strip())


def _merged(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """By first row, the column and the last row of each cell that is merged downwards."""
    from openpyxl.utils.cell import range_boundaries

    found, rest = defaultdict(list), b""
    with sheet._get_source() as source:  # noqa: SLF001  a streamed sheet lists no merged cells
        while chunk := source.read(2**20):
            whole, _, rest = (rest + chunk).rpartition(b">")
            rest = rest[-_WIDEST_PADDING:]
            for cells in _MERGE.findall(whole) if b"mergeCell" in whole else ():
                left, top, _, bottom = range_boundaries(cells.decode())
                found[top].append((left - 1, bottom))
    return found


def _lines(sheet: Any) -> Iterator[str]:
    """The lines of a sheet. A cell that is merged downwards is repeated on each non-empty row."""
    merged, running = _merged(sheet), dict[int, tuple[str, int]]()
    for number, row in enumerate(sheet.values, 1):
        cells = list(map(_cell_text, row))
        for place, (text, last) in running.items() if any(cells) else ():
            if number <= last:
                cells += [""] * (place + 1 - len(cells))
                cells[place] = text
        for place, last in merged.get(number, ()):
            running[place] = "".join(cells[place : place + 1]), last
        yield "\t".join(cells)


def _text(sheet: Any) -> str:
    sheet.reset_dimensions()  # some writers declare a wrong size
    lines = list(islice(_lines(sheet), _MOST_ROWS + 1))
    if len(lines) > _MOST_ROWS:
        raise ValueError(f"it has over {_MOST_ROWS:,} rows")
    widths = (line.count("\t") for line in islice(filter(None, lines), 20))
    tabs = max((width for width in widths if width < _WIDEST_PADDING), default=0)
    return "\n".join(line and line + "\t" * (tabs - line.count("\t")) for line in lines)


def _chosen(sheets: list[Any], wanted: str | None) -> list[Any]:
    """The wanted sheet, by its name or else by its number from 1. All sheets if none is named."""
    if wanted is None:
        return sheets
    name = str(wanted).strip().casefold()
    named = [sheet for sheet in sheets if sheet.title == wanted]
    named = named or [sheet for sheet in sheets if sheet.title.strip().casefold() == name]
    return named or [sheet for i, sheet in enumerate(sheets, 1) if str(i) == name]


def sheet_text(
    raw: IO[bytes], archive: zipfile.ZipFile, wanted: str | None, label: str, is_private: bool
) -> str:
    """The wanted sheet, or the only one that is filled."""
    import openpyxl

    _refuse_entities(archive, label)
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles, which are not read
            book = openpyxl.load_workbook(raw, read_only=True, data_only=True)
            sheets = list(map(_text, _chosen(book.worksheets, wanted)))
    except Exception as error:  # openpyxl raises whatever its XML parser meets
        raise InputError(f"The workbook is damaged ({error}). Save it again.", label) from None
    filled = [text for text in sheets if text.strip()]
    if len(filled) > 1 or not sheets:
        names = f"1 to {len(book.sheetnames)}" if is_private else listing(book.sheetnames)
        raise InputError(
            f"It is not clear which sheet of the workbook to read. Its sheets are: {names}. "
            "Choose one with --sheet.",
            label,
        )
    return "".join(filled)

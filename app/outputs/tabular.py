"""Tables as TSV, CSV, JSON and xlsx, written so that a spreadsheet reads no text as a formula."""

import csv
import gzip
import io
import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from brw.data.tables import Columns, finite, is_missing, printable, records
from brw.home import whole_file
from brw.loader.errors import InputError

FORMATS = ("tsv", "csv", "json", "xlsx")
_FORMULA = re.compile(r"\0\s*[-=+@]")
_SHEET_ROWS = 1_048_575


def as_cell(value: Any) -> Any:
    """A list of names joined by commas, other structures as JSON, and None for a missing value."""
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return ", ".join(value)
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return None if is_missing(value) else value


def _guarded(values: list[Any]) -> list[Any]:
    """Spreadsheets take a cell that starts with an apostrophe as text."""
    kinds = set(map(type, values))
    if kinds <= {int, float} and all(map(math.isfinite, values)):
        return values
    if kinds <= {str} and not _FORMULA.search("\0" + "\0".join(values)):
        return values
    cells = map(as_cell, values)
    return [f"'{x}" if isinstance(x, str) and _FORMULA.match(f"\0{x}") else x for x in cells]


def _rows(columns: Columns) -> Iterator[Any]:
    yield list(columns)
    yield from zip(*columns.values(), strict=True)


def as_text(columns: Columns, format_name: str) -> str:
    """A table as TSV, CSV or JSON."""
    if format_name == "json":
        return json.dumps(finite(records(columns)), indent=1, ensure_ascii=False) + "\n"
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if format_name == "csv" else "\t", lineterminator="\n")
    writer.writerow(_guarded(list(columns)))
    writer.writerows(zip(*map(_guarded, columns.values()), strict=True))
    return text.getvalue()


def _write_workbook(sheets: dict[str, Columns], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    for title, columns in sheets.items():
        if any(len(values) > _SHEET_ROWS for values in columns.values()):
            raise InputError(
                "The table has more rows than an Excel sheet can hold. Write a .tsv file instead."
            )
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for row in _rows(columns):
            cells = list(map(as_cell, row))
            for i, value in enumerate(cells):
                if isinstance(value, str) and value:
                    cells[i] = WriteOnlyCell(
                        sheet, printable(value.encode(errors="replace").decode())
                    )
                    cells[i].data_type, cells[i].number_format = "s", "@"
            sheet.append(cells)
    book.save(path)


def format_of(path: str | Path) -> str:
    """The format that a file's ending asks for; TSV if it names none."""
    ending = str(path).lower().removesuffix(".gz").rpartition(".")[2]
    return ending if ending in FORMATS else "tsv"


def write_table(
    columns: Columns, path: str | Path, format_name: str | None = None, **more_sheets: Columns
) -> None:
    """Write a table. If the name ends in ``.gz``, the file is compressed."""
    format_name = format_name or format_of(path)
    with whole_file(path) as draft:
        if format_name == "xlsx":
            _write_workbook({"results": columns, **more_sheets}, draft)
        else:
            data = as_text(columns, format_name).encode(errors="replace")
            draft.write_bytes(gzip.compress(data, mtime=0) if str(path).endswith(".gz") else data)

"""Results on standard output: aligned for a terminal, TSV for a pipe."""

import sys
from pathlib import Path
from typing import Any

from brw.data.tables import Columns, from_frame, head, printable
from brw.outputs.tabular import as_cell, as_text, write_table
from brw.progress import log


def is_terminal() -> bool:
    """Whether a person reads standard output."""
    return sys.stdout.isatty()


def _captioned(value: Any) -> Any:
    if isinstance(value, list) and not hasattr(value, "caption"):
        return list(map(_captioned, value))
    return getattr(value, "caption", value)


def _text(value: Any) -> str:
    value = as_cell(_captioned(value))
    if isinstance(value, float):
        return f"{value:.4g}"
    return "" if value is None else printable(str(value))


def aligned(columns: Columns, title: str | None = None) -> None:
    """Print a table with aligned columns, for a person to read."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if columns.get("symbol", ()) == columns.get("gene"):
        columns = {name: values for name, values in columns.items() if name != "symbol"}
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for name, values in columns.items():
        numeric = any(isinstance(value, int | float) for value in values)
        short = all(len(_text(value)) <= 16 for value in values)
        table.add_column(
            Text(name), justify="right" if numeric else "left", no_wrap=short, overflow="fold"
        )
    for row in zip(*columns.values(), strict=True):
        table.add_row(*(Text(_text(value)) for value in row))
    console = Console(width=None if sys.stdout.isatty() else 100)
    if title:
        console.print(Text(f"\n{printable(title)}", style="bold"))
    console.print(table)


def show(table: Any, top: int = 0) -> None:
    """Print a DataFrame or columns, or the first ``top`` rows."""
    columns = table if isinstance(table, dict) else from_frame(table)
    total = len(next(iter(columns.values()), ()))
    columns = head(columns, top or total)
    if is_terminal():
        aligned(columns)
    else:
        sys.stdout.write(as_text(columns, "tsv"))
    if 0 < top < total:
        log.info(
            "These are the first %d of %s rows. To save all rows, add -o FILE.", top, f"{total:,}"
        )


def save(table: Any, path: Path | None, **more_sheets: Columns) -> None:
    """Write a DataFrame or columns, if a file is named; ``-`` is standard output."""
    if path is None:
        return
    columns = table if isinstance(table, dict) else from_frame(table)
    if str(path) == "-":
        sys.stdout.write(as_text(columns, "tsv"))
    else:
        write_table(columns, path, None, **more_sheets)
        log.info("Wrote %s.", path)


def deliver(table: Any, output: Path | None, top: int = 0) -> None:
    """Write the whole table if asked to, and otherwise print its first rows."""
    if output is None:
        show(table, top)
    else:
        save(table, output)


def draw(result: Any, plot: Path | None) -> None:
    """Write a result's plot, if a file is named."""
    if plot is not None:
        result.plot(plot)
        log.info("Wrote %s.", plot)

"""Results for a notebook or a terminal. Text from users is escaped, and never run."""

from collections.abc import Iterable
from html import escape
from typing import Any, NamedTuple

from brw.data.tables import Columns, head, is_missing, printable

ROWS = 10


class Line(NamedTuple):
    """A paragraph for the terminal. Its later lines are indented by the width of ``start``."""

    text: str
    start: str = ""
    is_heading: bool = False


def count_of(things: Any, noun: str, plural: str = "") -> str:
    """A number, or the length of a list, with its noun."""
    count = things if isinstance(things, int) else len(things)
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def as_words(value: Any) -> str:
    """A value for a reader: three significant digits, and a list joined by commas."""
    if isinstance(value, list | tuple):
        return ", ".join(map(as_words, value))
    if is_missing(value):
        return ""
    if isinstance(value, float):
        whole = abs(value) < 1e9 and (abs(value) >= 99.95 or value.is_integer())
        return f"{value:,.0f}" if whole else f"{value:#.3g}"
    return printable(str(value))


def as_percent(probability: float) -> str:
    """A probability. Rounding never makes it look impossible or certain."""
    return {"0%": "<1%", "100%": ">99%"}.get(rounded := f"{probability:.0%}", rounded)


def _row(tag: str, values: Iterable[Any], sides: list[str]) -> str:
    cells = (
        f'<{tag} style="text-align: {side}">{escape(as_words(value))}</{tag}>'
        for value, side in zip(values, sides, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"


def _table(columns: Columns, rows: int) -> str:
    shown, total = head(columns, rows), len(next(iter(columns.values())))
    sides = [
        "left" if any(isinstance(value, str | list | tuple) for value in values) else "right"
        for values in shown.values()
    ]
    body = "".join(_row("td", row, sides) for row in zip(*shown.values(), strict=True))
    rest = f"<p>The first {rows} of {total:,} rows.</p>" if total > rows else ""
    return f"<table><thead>{_row('th', shown, sides)}</thead><tbody>{body}</tbody></table>{rest}"


def as_html(title: str, facts: str, columns: Columns | None = None, rows: int = ROWS) -> str:
    """A title, a line of facts and the first rows of a table, for ``_repr_html_``."""
    heading = f"<p><strong>{escape(printable(title))}</strong><br>{escape(printable(facts))}</p>"
    # The classes keep a notebook from reading text between dollar signs as mathematics.
    table = _table(columns, rows) if columns else ""
    return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{table}</div>'

"""Tables as plain columns. pandas is imported late, since that takes as long as a ranking."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import pandas as pd

Columns: TypeAlias = dict[str, list[Any]]
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def from_rows(names: Sequence[str], rows: Iterable[Sequence[Any]]) -> Columns:
    """Columns from rows."""
    listed = list(rows)
    return {name: [row[i] for row in listed] for i, name in enumerate(names)}


def records(columns: Columns) -> list[dict[str, Any]]:
    """Rows from columns."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def head(columns: Columns, count: int) -> Columns:
    """The first rows."""
    return {name: values[:count] for name, values in columns.items()}


def frame(columns: Columns) -> pd.DataFrame:
    """The columns as a DataFrame."""
    import pandas as pd

    return pd.DataFrame(columns)


def from_frame(table: pd.DataFrame) -> Columns:
    """A DataFrame as columns."""
    plain = table.astype(object).where(table.notna(), None)
    return {str(name): plain[name].tolist() for name in table.columns}


def fate_table(fates: Mapping[str, Iterable[Sequence[str]]]) -> Columns:
    """One table from the fates of several sources' genes."""
    rows = ((source, *fate) for source, group in fates.items() for fate in group)
    return from_rows(("source", "input", "fate", "gene", "detail"), rows)


def printable(text: str) -> str:
    """Text without the control characters that XML refuses and a terminal obeys."""
    return _CONTROL.sub("\ufffd", text)


def is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def finite(value: Any) -> Any:
    """The same structure with None for what JSON cannot hold."""
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(finite, value))
    return None if is_missing(value) else value


def property_names(columns: Columns, without: Collection[str]) -> list[str]:
    """The columns whose names can be those of properties in the graph."""
    return [name for name in columns if name not in without and re.fullmatch(r"\w+", name)]


def as_properties(columns: Columns, without: Collection[str]) -> list[dict[str, Any]]:
    """Each row's properties, without the empty ones."""
    rows: list[dict[str, Any]] = [{} for _ in next(iter(columns.values()), ())]
    for name in property_names(columns, without):
        for row, value in zip(rows, columns[name], strict=True):
            if value is not None and value != "" and value == value:
                row[name] = value
    return rows

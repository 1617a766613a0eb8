"""Tables as plain columns. pandas takes as long to import as a ranking takes, so it waits."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import pandas as pd

Columns: TypeAlias = dict[str, list[Any]]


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

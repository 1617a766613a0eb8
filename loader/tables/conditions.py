"""Conditions on rows, such as ``padj < 0.05``. They are parsed, and never run as code."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass

from brw.loader.errors import InputError
from brw.loader.genes.names import is_missing, plain_number
from brw.loader.tables.header import is_number

_ORDERS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_SIGNS = re.compile(r"""((?:"[^"]*"|`[^`]*`|[^<>=!])+)(<=|>=|==|!=|<|>|=)(.*)""", re.DOTALL)
_WORDS = re.compile(r"(.+?)\s(not in|in|contains)\s(.*)", re.DOTALL)
_SIZE = re.compile(r"abs\((.+)\)|\|(.+)\|", re.IGNORECASE)
_HELP = (
    'Write a column, an operator and a value, as in "padj < 0.05". The operators are: < <= > >= == '
    "!= in contains. Repeat --where for each further condition."
)


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'`" else text


def column_and_size(text: str) -> tuple[str, bool]:
    """The column in ``logFC`` or ``abs(logFC)``, and whether its sign is to be dropped."""
    size = _SIZE.fullmatch(text.strip())
    return _unquoted((size[1] or size[2]) if size else text), bool(size)


def _number(text: str) -> float:
    return float(plain_number(text))


@dataclass(frozen=True)
class Condition:
    """A column, a comparison, and the values to compare with."""

    column: str
    absolute: bool
    comparison: str
    values: tuple[str, ...]

    @property
    def is_numeric(self) -> bool:
        """Whether it needs numbers."""
        return self.comparison in _ORDERS

    def holds(self, cell: str) -> bool:
        """Whether a cell passes. Raises ValueError if a number is needed and it is none."""
        if self.is_numeric:
            if is_missing(cell):
                return False
            value = abs(_number(cell)) if self.absolute else _number(cell)
            return _ORDERS[self.comparison](value, _number(self.values[0]))
        if self.comparison == "contains":
            return self.values[0].casefold() in cell.casefold()
        return any(_same(cell, value) for value in self.values) == (self.comparison == "in")


def _same(cell: str, value: str) -> bool:
    if is_number(cell) and is_number(value):
        return _number(cell) == _number(value)
    return cell.casefold() == value.casefold() or (not value and is_missing(cell))


def condition(text: str) -> Condition:
    """Parse one condition."""
    found = _SIGNS.fullmatch(text) or _WORDS.fullmatch(text)
    if found is None:
        raise InputError(f"The condition {text!r} has no comparison. {_HELP}")
    (column, absolute), comparison, given = column_and_size(found[1]), found[2], found[3].strip()
    value = _unquoted(given)
    if comparison in _ORDERS:
        if not is_number(value):
            raise InputError(f"The condition {text!r} must end in one number. {_HELP}")
        return Condition(column, absolute, comparison, (value,))
    joined = re.search(r"[<>=]", given) and (value == given or given[0] in value)
    if absolute or joined or not given:
        raise InputError(f"The condition {text!r} cannot be read. {_HELP}")
    if comparison.endswith("in"):
        values = tuple(map(_unquoted, given.strip("()[]").split(",")))
        return Condition(column, False, comparison, values)
    comparison = {"==": "in", "=": "in", "!=": "not in"}.get(comparison, comparison)
    return Condition(column, False, comparison, (value,))

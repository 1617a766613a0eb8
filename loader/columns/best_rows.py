"""A list's best genes by one of its columns."""

import re
from collections import defaultdict

import numpy as np

from brw.loader.columns.profile import Column, is_about_p_values, look_like_p_values
from brw.loader.conventions import EFFECT_WORDS, MOST, SCORE_WORDS, SMALL_IS_GOOD
from brw.loader.genes.names import is_missing
from brw.loader.rows.column_batch import Batch
from brw.loader.rows.single_pass import BEYOND_THE_TOP, Reading
from brw.loader.tables import header
from brw.loader.tables.conditions import column_and_size

_DIRECTION = re.compile(r"(.+?)[ :](asc|desc)", re.IGNORECASE)


def _rise_together(one: Column, other: Column) -> bool:
    rows = [
        pair
        for pair in zip(one.cells, other.cells, strict=True)
        if all(map(header.is_number, pair))
    ]
    values = np.array([[float(cell.replace(",", ".")) for cell in pair] for pair in rows])
    if len(rows) < 4:
        return False
    signs = np.sign(values[:, None] - values).prod(axis=2)
    return bool((signs > 0).sum() > MOST * np.count_nonzero(signs))


class Top:
    """Selects rows by the options ``top`` and ``by``. ``place`` is None if they are not given."""

    def __init__(self, reading: Reading, columns: list[Column]) -> None:
        self._reading, self._columns, by = reading, columns, reading.options.by
        self.place: int | None = None
        if by is not None:
            stated = _DIRECTION.fullmatch(by)
            self._direction = stated[2].lower() if stated else ""
            name, self._absolute = column_and_size(stated[1] if stated else by)
            self.place = reading.table.place(name, "--by")
            reading.applied.add("by")

    def _smallest_first(self, column: Column, values: list[float]) -> bool:
        if self._direction or self._absolute:
            return self._direction == "asc"
        if is_about_p_values(column.heading):  # or log p, or -log p
            return (column.says_p and max(values) <= 1) or max(values) <= 0
        if column.words & SMALL_IS_GOOD or column.counts:
            return True
        if column.words & EFFECT_WORDS and not look_like_p_values(values):
            return False
        if look_like_p_values(values) and not column.heading:
            return True
        if doubt := self._doubt(column, values):
            name = column.heading or column.place + 1
            raise self._reading.table.error(
                f"Column {self._reading.table.title(column.place)} {doubt}, so it is not clear "
                f'whether its small or its large values are best. Use --by "{name} asc" if the '
                f'smallest are best, or --by "{name} desc" if the largest are.'
            )
        return False

    def _doubt(self, column: Column, values: list[float]) -> str:
        """Why the largest values may not be the best. Empty if the table is sorted by them."""
        for other in self._columns:
            if (other.says_p or "rank" in other.words) and _rise_together(column, other):
                return f"is smallest where column {other.heading!r} is best"
        if column.words & SCORE_WORDS and values == sorted(values, reverse=True):
            return ""
        if look_like_p_values(values):
            return "may hold p-values"
        return "has negative numbers" if min(values) < 0 else ""

    def choose(self, rows: Batch) -> list[str]:
        """Keep the rows of the best genes. Returns what was done, in words."""
        reading, count = self._reading, self._reading.options.top
        if self.place is None or count is None:
            return []
        title = reading.table.title(self.place)
        rows.keep("by", lambda cell: not is_missing(cell), f"without a value in column {title}")
        cells = [re.sub(r"(?i)\binf(inity)?$", "1e308", cell) for cell in rows.cells["by"]]
        reading.doubt_thousands(self.place)
        values = reading.numbers(cells, rows.lines, signed=True)
        if not (sound := values[np.isfinite(values)].tolist()):
            return []
        smallest = self._smallest_first(self._columns[self.place], sound)
        keys = (np.abs(values) if self._absolute else values) * (1 if smallest else -1)
        named, best = defaultdict(list), dict[tuple[str, ...], int]()
        for line, gene in zip(rows.lines, rows.cells["gene"], strict=True):
            named[line].append(gene)  # a row counts once, however many names its cell has
        for row in np.argsort(keys, kind="stable")[: len(sound)].tolist():
            best.setdefault(tuple(named[rows.lines[row]]), row)
        ranked = list(best.values())
        if len(ranked) > count and keys[ranked[count - 1]] == keys[ranked[count]]:
            reading.notes.append(
                f"Several genes have the same value at rank {count}. Of these tied genes, brw "
                "keeps those that come first in the file."
            )
        kept = {rows.lines[row] for row in ranked[:count]}
        rows.keep_rows([line in kept for line in rows.lines], BEYOND_THE_TOP)
        way = (
            ("smallest" if smallest else "largest") + " absolute value" * self._absolute + " first"
        )
        if min(sound) < 0 < max(sound) and not (self._absolute or self._direction):
            way += " (to rank by absolute value, write abs(COLUMN))"
        return [f"the top {len(kept):,} by column {title}, {way}"]

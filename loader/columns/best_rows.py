"""A list's best genes by one of its columns."""

import re

import numpy as np

from brw.loader.columns.profile import Column, is_about_p_values, look_like_p_values
from brw.loader.genes.names import is_missing
from brw.loader.rows.column_batch import Batch
from brw.loader.rows.single_pass import BEYOND_THE_TOP, Reading
from brw.loader.tables import header
from brw.loader.tables.conditions import column_and_size

_DIRECTION = re.compile(r"(.+?)[ :](asc|desc)", re.IGNORECASE)
_SMALL_IS_GOOD = header.word_set("rank ranking order distance loeuf")


class Top:
    """What ``top`` and ``by`` ask for. ``place`` is None if they ask for nothing."""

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
        if column.words & _SMALL_IS_GOOD or column.counts:
            return True
        if look_like_p_values(values) and not column.words & header.SCORE_WORDS:
            if column.heading:
                raise self._reading.table.error(
                    f"Column {column.heading!r} may hold p-values. Say which end is best: "
                    f'--by "{column.heading} asc" for the smallest, or "{column.heading} desc".'
                )
            return True
        return False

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
        best: dict[str, int] = {}
        for row in np.argsort(keys, kind="stable")[: len(sound)].tolist():
            best.setdefault(rows.cells["gene"][row], row)
        ranked = list(best.values())
        if len(ranked) > count and keys[ranked[count - 1]] == keys[ranked[count]]:
            reading.notes.append(f"--top {count} cuts through a tie, and the earlier rows win.")
        kept = set(ranked[:count])
        rows.keep_rows([row in kept for row in range(len(keys))], BEYOND_THE_TOP)
        way = ("smallest" if smallest else "largest") + " size" * self._absolute + " first"
        if min(sound) < 0 < max(sound) and not (self._absolute or self._direction):
            way += " (abs(COLUMN) takes both signs)"
        return [f"the top {len(kept):,} by column {title}, {way}"]

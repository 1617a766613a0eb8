"""A table's rows in bulk, as named columns that are filtered and split together."""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress

from brw.loader.genes.recognition import may_hold_several
from brw.loader.rows.single_pass import Reading


class Batch:
    """Some rows: their line numbers, and their cells by the part that each column plays."""

    def __init__(self, reading: Reading, lines: Sequence[int], cells: dict[str, list[str]]) -> None:
        self._reading, self.lines, self.cells = reading, lines, cells

    def keep_rows(self, kept: list[bool], otherwise: str) -> None:
        """Keep these rows, and count the others."""
        self._reading.dropped[otherwise] += kept.count(False)
        self.lines = list(compress(self.lines, kept))
        self.cells = {name: list(compress(cells, kept)) for name, cells in self.cells.items()}

    def keep(self, role: str, wanted: Callable[[str], object], otherwise: str) -> None:
        """Keep the rows whose cell is wanted, if there is such a column."""
        column = self.cells.get(role, ())
        if unwanted := {cell for cell in set(column) if not wanted(cell.strip())}:
            self.keep_rows([cell not in unwanted for cell in column], otherwise)

    def drop(self, role: str, blanks: frozenset[str], why: str) -> None:
        """`keep` for long columns: all rows but those with one of these cells."""
        if not blanks.isdisjoint(map(str.strip, set(self.cells[role]))):
            self.keep(role, lambda cell: cell not in blanks, why)

    def fill(self, role: str, blanks: frozenset[str], source: str) -> None:
        """Give a column's blank cells those of another, if there is one."""
        if source in self.cells and not blanks.isdisjoint(map(str.strip, set(self.cells[role]))):
            pairs = zip(self.cells[role], self.cells[source], strict=True)
            self.cells[role] = [other if cell.strip() in blanks else cell for cell, other in pairs]

    def change(self, role: str, changed: Callable[[str], str] | None) -> None:
        """Rewrite a column's cells."""
        if changed is not None:
            new = {cell: changed(cell) for cell in set(self.cells[role])}
            self.cells[role] = [new[cell] for cell in self.cells[role]]

    def split(
        self, role: str, parts: Callable[[str], list[str]], beside: str = "", every: bool = False
    ) -> None:
        """Give each part of a cell its own row. If there are several, ``beside`` is emptied.

        Only cells with a usual separator are examined, unless ``every`` is true.
        """
        column = self.cells[role]
        if not every and not may_hold_several(column):
            return
        found = {x: parts(x) or [""] for x in set(column) if every or may_hold_several([x])}
        if all(names == [cell] for cell, names in found.items()):
            return
        rows = [(i, name) for i, cell in enumerate(column) for name in found.get(cell, (cell,))]
        self.lines = [self.lines[i] for i, _ in rows]
        if beside in self.cells:
            said = zip(column, self.cells[beside], strict=True)
            self.cells[beside] = [x if len(found.get(c, ())) < 2 else "" for c, x in said]
        self.cells = {name: [cells[i] for i, _ in rows] for name, cells in self.cells.items()}
        self.cells[role] = [name for _, name in rows]


def batches(
    reading: Reading, needed: dict[str, int], optional: dict[str, int | None], gaps: bool = True
) -> Iterator[Batch]:
    """The table's rows. An optional column may be absent; with ``gaps`` any cell may be empty."""
    present = {role: place for role, place in optional.items() if place is not None}
    columns = reading.table.columns(*needed.values(), optional=[*present.values()], gaps=gaps)
    for lines, cells in columns:
        yield Batch(reading, lines, dict(zip([*needed, *present], cells, strict=True)))

"""Columns in which a source marks a row as doubtful or refuted, and the warning about them."""

import re
from collections import Counter

from brw.loader.columns.profile import Column
from brw.loader.conventions import DISEASE_WORDS, VERDICT_WORDS
from brw.loader.errors import listing
from brw.loader.rows.column_batch import Batch
from brw.loader.rows.single_pass import Reading

_GRADE = re.compile(r"\b(definitive|limited|refuted|disputed|amber|expert review)\b", re.IGNORECASE)
_AGAINST = re.compile(
    r"\b(refuted|disputed|no known disease relationship|no reported evidence|review red)\b"
    r"|^red\b|^lowevidence$|(?-i:^NOT(\||$))",
    re.IGNORECASE,
)
_PANEL_LEVELS = ("gelstatus", "confidencelevel")  # PanelApp: 3 is green, 2 amber, 1 and 0 red


def _judges(column: Column) -> bool:
    if column.is_headed("directevidence", *_PANEL_LEVELS):
        return True
    if column.numeric or column.names_genes or column.words & DISEASE_WORDS - {"disease"}:
        return False
    lights = {value.lower() for value in column.values} <= {"green", "amber", "red"}
    graded = column.mostly(lambda cell: len(cell) < 40 and _GRADE.search(cell), 0)
    return bool(column.values) and bool(column.words & VERDICT_WORDS or lights or graded)


def _is_against(column: Column, cell: str) -> bool:
    if column.is_headed("directevidence"):  # CTD leaves it empty on the rows that it infers
        return not cell
    return cell in ("0", "1") if column.numeric else bool(_AGAINST.search(cell))


class Verdicts:
    """Counts the rows that are kept although such a column marks them as doubtful."""

    def __init__(self, reading: Reading, columns: list[Column]) -> None:
        self._reading = reading
        self._columns = {f"verdict {c.place}": c for c in columns if _judges(c)}
        self._against = {role: Counter[str]() for role in self._columns}
        self.places = {role: column.place for role, column in self._columns.items()}

    def count(self, batch: Batch) -> None:
        """Look at rows that were read with `places`."""
        for role, column in self._columns.items():
            for cell, count in Counter(map(str.strip, batch.cells[role])).items():
                if _is_against(column, cell):
                    self._against[role][cell] += count

    def tell(self) -> None:
        """Add one warning, about the column with the shortest labels."""
        found = [(role, cells) for role, cells in self._against.items() if cells]
        if not found:
            return
        role, cells = min(found, key=lambda pair: max(map(len, pair[1])))
        column, values = self._columns[role], sorted(cells)
        name, title = column.heading or column.place + 1, self._reading.table.title(column.place)
        if column.numeric:
            marks, test = "red", ">= 3"
        elif values == [""]:
            marks, test = "only inferred", "!= ''"
        else:
            marks, test = listing(values, 4), f"not in {','.join(values[:4])}"
        self._reading.notes.append(
            f"Column {title} marks {cells.total():,} of the rows as {marks}, but brw still uses "
            f'these rows. To leave them out, use --where "{name} {test}".'
        )

"""The state of one pass over a file: its filters, its numbers, and what it leaves out."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from brw.loader.genes.names import is_missing, tidy
from brw.loader.tables.conditions import condition
from brw.loader.tables.header import is_number
from brw.loader.tables.options import HUMAN, ReadOptions
from brw.loader.tables.table import Table
from brw.loader.tidy import Values

NOT_CHOSEN = "not chosen by --where"
BEYOND_THE_TOP = "beyond --top"
SKIPPED = "that cannot be read"
_GROUPED = re.compile(r"\s*-?\d+,\d{3}\s*")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_POINTED = re.compile(r"-?\d*\.\d+")


class Reading:
    """One pass over a file: its table, its options, and the tally of what is left out."""

    def __init__(self, table: Table, options: ReadOptions, kind: str, species: int | None) -> None:
        self.table, self.options, self.kind = table, options, kind
        self.species = str(species or HUMAN)
        self.other_species: Counter[str] = Counter()
        self.dropped: Counter[str] = Counter()
        self.notes: list[str] = []
        self.version = ""
        self.applied: set[str] = set()  # the options that the format could act on
        self.taken: list[str] = []  # which columns were read, where there was a choice

    def given_column(self, option: str) -> int | None:
        """The column that an option such as ``weight_column`` names, unless it says ``none``."""
        self.applied.add(option)
        name: str | None = getattr(self.options, option)
        if name is None or name.lower() == "none":
            return None
        return self.table.place(name, "--" + option.replace("_", "-"))

    def given_columns(self, counts: range, what: str) -> list[int]:
        """The places that ``columns`` names, if any."""
        self.applied.add("columns")
        places = [self.table.place(name, "--columns") for name in self.options.columns]
        if places and (len(places) not in counts or len(set(places)) < len(places)):
            raise self.table.error(
                f"For this file, --columns takes {what}. Name each column once, with commas "
                "between them."
            )
        return places

    def choose_rows(self) -> None:
        """From now on the table gives only the rows that meet the ``where`` conditions."""
        table = self.table
        tests = [
            (table.place(each.column, "--where"), each)
            for each in map(condition, self.options.where)
        ]

        for place, each in tests:
            if each.is_numeric:
                self.doubt_thousands(place)

        def accept(line: int, cells: list[str]) -> bool:
            self.applied.add("where")
            for place, each in tests:
                cell = tidy(cells[place]) if place < len(cells) else ""
                if "," in cell and each.is_numeric:
                    self.doubt_commas([cell], [line])
                try:
                    if not each.holds(cell):
                        return self.keep(False, NOT_CHOSEN)
                except ValueError:
                    problem = f"{cell[:40]!r} in column {table.title(place)} is not a number."
                    table.bad_row(
                        f"{problem} Correct it. To compare text, use == in --where.", line
                    )
                    return False
            return True

        table.accept = accept if tests else None

    def keep(self, wanted: object, otherwise: str) -> bool:
        """Count a row under ``otherwise`` unless it is wanted."""
        if not wanted:
            self.dropped[otherwise] += 1
        return bool(wanted)

    def keep_species(self, *taxa: str) -> bool:
        """Whether all of a row's taxa are the chosen species. Call this after the other filters."""
        if all(taxon == self.species for taxon in taxa):
            self.applied.add("species")
            return True
        if len(set(taxa)) == 1 and taxa[0].isdigit():
            self.other_species[taxa[0]] += 1
        return self.keep(False, "of other species")

    def wants_evidence(self, code: str) -> bool:
        """Whether a code passes the evidence filters."""
        self.applied.update(("evidence", "exclude_evidence"))
        code, only = code.lower(), self.options.evidence
        return (not only or code in only) and code not in self.options.exclude_evidence

    def keep_evidence(self, code: str) -> bool:
        """Apply the evidence filters."""
        return self.keep(self.wants_evidence(code), "with other evidence")

    def keep_score(self, score: float | None) -> bool:
        """Apply the score filter, which a row without a score fails."""
        self.applied.add("min_score")
        lowest = self.options.min_score
        return self.keep(
            lowest is None or (score is not None and not score < lowest), "below the score"
        )

    def physical_only(self, default: bool) -> bool:
        """Whether to drop evidence that is not physical."""
        self.applied.add("physical")
        return default if self.options.physical is None else self.options.physical

    def number(self, cell: str, line: int, signed: bool = False) -> float:
        """A finite number, with a decimal point or comma; not negative unless ``signed``.

        Anything else makes a bad row, and NaN if such rows are skipped.
        """
        try:
            value = float(tidy(cell).replace(",", ".").replace("_", " "))
        except ValueError:
            problem = f"{cell.strip()[:40]!r} is not a number. Correct it or remove the line."
        else:
            if value - value != 0:
                problem = f"The value {cell.strip()} is not a finite number. Correct it."
            elif value < 0 and not signed:
                problem = f"The weight {cell.strip()} is negative. Use 0 or more."
                if self.kind == "network" and "weight_column" in self.applied:
                    problem += " To read no weights, give --weight-column none."
            else:
                return value
        self.table.bad_row(problem, line)
        return np.nan

    @cached_property
    def _has_points(self) -> bool:
        return any(_POINTED.fullmatch(cell) for _, cells in self.table.head for cell in cells)

    @cached_property
    def _has_fractions(self) -> bool:
        """Whether some number has a point that cannot be a thousands separator."""
        cells = (cell for _, cells in self.table.head for cell in cells)
        return any(_POINTED.fullmatch(cell) and not _THOUSANDS.fullmatch(cell) for cell in cells)

    @cached_property
    def _has_commas(self) -> bool:
        cells = (cell for _, cells in self.table.head for cell in cells)
        return any("," in cell and is_number(cell) for cell in cells)

    def doubt_commas(self, cells: Sequence[str], lines: Sequence[int]) -> None:
        """Refuse ``1,000`` in a table that writes its decimals with points."""
        at = next((i for i, cell in enumerate(cells) if _GROUPED.fullmatch(cell)), None)
        if at is not None and (self._has_points or any("." in cell for cell in cells)):
            message = (
                f"The comma in {cells[at]!r} may be a decimal comma or a thousands separator. "
                "Write decimals with a point, and use no thousands separators."
            )
            raise self.table.error(message, lines[at]) from None

    def doubt_thousands(self, *places: int) -> None:
        """Warn of a column whose only fractions, such as ``27.001``, may be whole thousands."""
        for place in places:
            cells = [cell for cell in self.table.sample(place) if not is_missing(cell)]
            marked = list(filter(_THOUSANDS.fullmatch, cells))
            small = sum(cell.isdecimal() and len(cell) < 4 for cell in cells)
            if (
                marked
                and len(marked) + small == len(cells)
                and (small or "," in marked[0] or self._has_commas or not self._has_fractions)
            ):
                self.notes.append(
                    f"{marked[0]} in column {self.table.title(place)} is read as a decimal "
                    "number. If its point or comma is a thousands separator, save the numbers "
                    "without it."
                )
                return

    def numbers(self, cells: Sequence[str], lines: Sequence[int], signed: bool = False) -> Values:
        """Apply `number` to a whole column."""
        try:
            values = np.fromiter(map(float, cells), float, len(cells))
            if np.isfinite(values).all() and (signed or (values >= 0).all()):
                return values
        except ValueError:
            self.doubt_commas(cells, lines)
        return np.array([self.number(*pair, signed) for pair in zip(cells, lines, strict=True)])

"""What tables of variants and of regions share: their places, names and build."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from brw.loader.columns.place_columns import PlaceColumns, name_column, stated_builds, whole_number
from brw.loader.errors import listing
from brw.loader.genes import places
from brw.loader.genes.names import is_missing, tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.header import words
from brw.loader.tidy import Places, ProteinChange

MOST_PLACES = 10_000
_THREE_DECIMALS = re.compile(r"\d{1,3}\.\d{3}")


class Place(NamedTuple):
    """One row."""

    name: str
    chromosome: str
    start: int
    end: int
    line: int
    strength: float | None = None
    pip: float | None = None
    size: int | None = None  # of its credible set
    changes: tuple[ProteinChange, ...] = ()


def merged(rows: list[Place]) -> Place:
    """Merge the rows of one variant into the first, keeping the best value of each field."""
    if len(rows) == 1:
        return rows[0]
    likeliest = sorted((x for row in rows for x in row.changes), key=lambda x: x.probability)
    return rows[0]._replace(
        strength=max((row.strength for row in rows if row.strength is not None), default=None),
        pip=max((row.pip for row in rows if row.pip is not None), default=None),
        size=min((row.size for row in rows if row.size is not None), default=None),
        changes=tuple({(x.gene, x.position): x for x in likeliest}.values()),
    )


def counted_once(reading: Reading, leads: list[Place]) -> list[Place]:
    """One lead for each position, in the order of the file."""
    rows = defaultdict(list)
    for lead in leads:
        rows[lead.chromosome, lead.start].append(lead)
    if again := [own[0].name for own in rows.values() if len(own) > 1]:
        reading.dropped["that repeat a lead"] += len(leads) - len(rows)
        reading.notes.append(
            "These lead variants are listed more than once, and each is used only once: "
            f"{listing(again)}."
        )
    return list(map(merged, rows.values()))


class PlaceRows:
    """Reads rows by some columns."""

    def __init__(self, reading: Reading, at: PlaceColumns) -> None:
        self._reading, self._at, table = reading, at, reading.table
        given = reading.given_column("locus_column")
        self._name = (
            given if reading.options.locus_column else name_column(table, at, reading.options.build)
        )
        own = [place for place in (at.chromosome, at.start, at.end) if place is not None]
        self.needed = max(own) + 1
        said = f"positions from column{'s' * (len(own) > 1)} {', '.join(map(table.title, own))}"
        cells, heading = table.sample(at.start), "".join(table.header[at.start : at.start + 1])
        has_unit = at.chromosome is not None and words(heading) & {"mb", "kb", "cm"}
        if has_unit or (cells and all(map(_THREE_DECIMALS.fullmatch, cells))):
            raise table.error(
                f"The positions in column {table.title(at.start)} seem to be in megabases or in "
                "another unit. Write them in base pairs, as whole numbers without a decimal point."
            )
        reading.taken.append(said + ", counted from 0 as in BED" * at.from_zero)

    def _pieces(self, cells: list[str]) -> Sequence[str]:
        at = self._at
        if at.chromosome is not None:
            return [tidy(cells[at.chromosome]), cells[at.start], cells[at.end or at.start]]
        cell = tidy(cells[at.start])
        if found := places.REGION.fullmatch(cell):
            return found.groups()
        return (*found.groups(), found[2]) if (found := places.VARIANT.fullmatch(cell)) else ()

    def place(self, line: int, cells: list[str], strength: float | None = None) -> Place | None:
        """A row's place, unless it is a bad row."""
        chromosome, *texts = self._pieces(cells) or ("", "", "")
        start, end = map(whole_number, texts)
        if start is None or end is None or is_missing(chromosome) or end < start:
            shown = (
                " ".join(filter(None, dict.fromkeys([chromosome, *texts]))) or cells[self._at.start]
            )
            remedy = (
                "Write the position as a whole number of base pairs, with all its digits, and not "
                "in megabases."
            )
            message = f"{shown[:60]!r} is not a position on a chromosome. {remedy}"
            self._reading.table.bad_row(message, line)
            return None
        start += self._at.from_zero
        chromosome, end = places.chromosome_name(chromosome), max(start, end)
        name = tidy(cells[self._name]) if self._name is not None and self._name < len(cells) else ""
        if is_missing(name):
            name = f"{chromosome}:{start}" + f"-{end}" * (end > start)
        return Place(name, chromosome, start, end, line, strength)

    def finish(
        self, rows: list[Place], furthest: dict[str, int] | None = None, independent: bool = False
    ) -> Places:
        """The rows as a table, on the build that the file or the user states."""
        stated = stated_builds(self._reading.table, self._at)
        return finished(self._reading, rows, stated, furthest or {}, independent)


def _known(values: Iterable[float | None]) -> list[float] | None:
    numbers = [math.nan if value is None else value for value in values]
    return None if all(map(math.isnan, numbers)) else numbers


def finished(
    reading: Reading,
    rows: list[Place],
    stated: set[str],
    furthest: dict[str, int],
    independent: bool = False,
) -> Places:
    """Some rows as a table. A name that comes again is numbered, since each row is a locus."""
    reading.applied.add("build")
    if (given := reading.options.build) and stated and given not in stated:
        raise reading.table.error(
            f"The file states the genome build {' and '.join(sorted(stated))}, but the build "
            f"{given} was requested. Remove --build, or correct the file."
        )
    if len(rows) > MOST_PLACES:
        limit = f"The file has {len(rows):,} loci, which is more than the limit of {MOST_PLACES:,}."
        raise reading.table.error(
            f"{limit} Give only one lead variant for each locus. For summary statistics, give a "
            "lower --p."
        )
    seen, names = Counter[str](), []
    for row in rows:
        seen[row.name] += 1
        names.append(f"{row.name} ({seen[row.name]})" if seen[row.name] > 1 else row.name)
    columns: Iterator[list[Any]] = ([row[i] for row in rows] for i in range(1, 5))
    chromosomes, starts, ends, lines = columns
    return Places(
        names,
        chromosomes,
        starts,
        ends,
        lines,
        strengths=_known(row.strength for row in rows),
        build=given or (min(stated) if len(stated) == 1 else ""),
        furthest=furthest,
        independent=independent,
        sizes=_known(row.size for row in rows),
        pips=_known(row.pip for row in rows),
        changes={i: row.changes for i, row in enumerate(rows) if row.changes},
    )

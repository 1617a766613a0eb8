"""Finding the columns that give a place on the genome, its name and its p-value."""

import re
from dataclasses import dataclass
from functools import partial
from statistics import median

from brw.loader.conventions import HEADINGS
from brw.loader.genes import places
from brw.loader.genes.names import tidy
from brw.loader.tables.header import is_number, plain
from brw.loader.tables.table import Table

WIDEST_VARIANT = 1_000  # bases
_LOOKED_AT = 30  # columns
_CHROMOSOME_WORDS = frozenset(["chr", "chrom", "chromosome"])
_POSITION_WORDS = frozenset(["pos", "position", "bp", "mb", "kb"])
_LEAD_WORDS = frozenset(["lead", "index", "sentinel", "top"])  # beside a column of proxies
_WHOLE = re.compile(r"\d+(\.0)?|\d{1,3}([,. ']\d{3})+|\d(\.\d+)?[eE]\+?\d\d?")


@dataclass(frozen=True)
class PlaceColumns:
    """Column numbers. With no ``chromosome``, the ``start`` column holds the whole place."""

    chromosome: int | None
    start: int
    end: int | None = None
    from_zero: bool = False  # as BED counts


def whole_number(cell: str) -> int | None:
    """A position, also with thousands marks, or as R writes round ones."""
    cell = tidy(cell) if not re.fullmatch(r"\d+[.,]000", cell.strip()) else cell.strip()
    if not _WHOLE.fullmatch(cell):
        return None
    if "e" in cell.lower():  # a spreadsheet rounds to three digits, and R never does
        return int(float(cell)) if "e" in cell and float(cell).is_integer() else None
    return int(re.sub(r"\D", "", cell))


def _heading(cell: str) -> str:
    return re.sub(r"(grch|hg|b|build)(3[678]|1[89])", "", plain(cell))


def _headed(table: Table, what: str, build: str | None = None) -> int | None:
    """Of several columns of one name, that of the build which is asked for."""
    for name in HEADINGS[what].split():
        found = [i for i, cell in enumerate(table.header) if _heading(cell) == name]
        own = [i for i in found if build in places.builds_in(table.header[i])]
        if len(found) > 1 and not own and any(places.builds_in(table.header[i]) for i in found):
            raise table.error(
                "The file has positions on several genome builds. Choose one with --build."
            )
        if found:
            return (own or found)[0]
    return None


def _is_whole(table: Table, place: int) -> bool:
    return table.mostly(place, lambda cell: whole_number(cell) is not None)


def _matches(pattern: re.Pattern[str], cell: str) -> bool:
    return bool(pattern.fullmatch(tidy(cell)))


def _by_content(table: Table) -> PlaceColumns | None:
    """Find a column of chromosomes followed by one of positions. With an end too, it is BED."""
    for place in range(min(table.width - 1, _LOOKED_AT)):
        if table.mostly(place, places.CHROMOSOME.fullmatch) and _is_whole(table, place + 1):
            starts = [whole_number(cell) or 0 for cell in table.sample(place + 1)]
            if max(starts) < 1000 and not table.sample(place)[0].lower().startswith(
                "chr"
            ):  # row numbers before the chromosomes, or counts
                continue
            ends = [whole_number(cell) or 0 for cell in table.sample(place + 2)]
            if place or len(ends) != len(starts) or any(map(int.__gt__, starts, ends)):
                return PlaceColumns(place, place + 1)
            return PlaceColumns(0, 1, 2, from_zero=starts != ends)
    return None


def place_columns(table: Table, build: str | None = None) -> PlaceColumns | None:
    """Find the columns by heading, or else by content. Positions are preferred to regions."""
    for name in HEADINGS["chromosome"].split():
        table.has(name)  # which makes a header of a first row or a comment that has it
    if (chromosome := _headed(table, "chromosome", build)) is not None:
        position, start = (_headed(table, names, build) for names in ("position", "start"))
        if position is not None and not table.mostly(position, places.VARIANT.fullmatch):
            return PlaceColumns(chromosome, position)
        if start is not None:
            is_bed = plain(table.header[start]) == "chromstart" or ".bed" in table.label.lower()
            return PlaceColumns(chromosome, start, _headed(table, "end", build), is_bed)
    if not table.header and (found := _by_content(table)):
        return found
    for pattern in places.VARIANT, places.REGION:
        first = range(min(table.width, _LOOKED_AT))
        own = [i for i in first if table.mostly(i, partial(_matches, pattern))]
        own.sort(key=lambda i: i not in table.named_by(_LEAD_WORDS))
        own.sort(key=lambda i: build not in places.builds_in("".join(table.header[i : i + 1])))
        if own:
            return PlaceColumns(None, own[0])
    return None


def plain_places(table: Table) -> PlaceColumns | None:
    """A stricter `place_columns`, because ``25 7157 7200`` may be three NCBI Gene IDs."""
    if (at := place_columns(table)) is None or table.header or at.chromosome is None:
        return at
    starts = [whole_number(cell) or 0 for cell in table.sample(at.start)]
    named = table.mostly(at.chromosome, lambda cell: not cell.isdigit())
    return at if named or (len(starts) > 1 and median(starts) > 10**6) else None


def are_regions(table: Table, at: PlaceColumns) -> bool:
    """Whether any of the first places is wider than a variant."""
    if at.end is None:
        return table.mostly(at.start, partial(_matches, places.REGION))
    starts, ends = ([whole_number(x) or 0 for x in table.sample(i)] for i in (at.start, at.end))
    return any(end - start > WIDEST_VARIANT for start, end in zip(starts, ends, strict=False))


def name_column(table: Table, at: PlaceColumns, build: str | None) -> int | None:
    """What the places are called: a column so headed, BED's fourth, or one of rs numbers."""
    if table.header and (named := _headed(table, "locus", build)) is not None:
        return named
    if at.end is not None and not table.header and table.width > 3:
        return 3
    return next(
        (i for i in range(table.width) if table.mostly(i, places.RS_NUMBER.fullmatch)), None
    )


def loosely_headed(table: Table) -> PlaceColumns | None:
    """Find columns whose headings have extra words, as in ``chr.exposure``, if their cells fit."""
    chromosomes = [
        i for i in table.named_by(_CHROMOSOME_WORDS) if table.mostly(i, places.CHROMOSOME.fullmatch)
    ]
    positions = [
        i
        for i in table.named_by(_POSITION_WORDS)
        if table.mostly(i, is_number) or _is_whole(table, i)
    ]
    positions = [i for i in positions if i not in chromosomes]
    if any(len({tuple(table.sample(i)) for i in own}) != 1 for own in (chromosomes, positions)):
        return None
    return PlaceColumns(chromosomes[0], positions[0])


def stated_builds(table: Table, at: PlaceColumns) -> set[str]:
    """The builds that are named in the heading, the comments, a column of builds or the IDs."""
    if own := places.builds_in("".join(table.header[at.start : at.start + 1])):
        return own
    said = [line for _, line in table.comments if line.split(table.delimiter) != table.header]
    said += [line for number, line in table.lines if number in table.titles]
    said += table.sample(at.start) if at.chromosome is None else []
    found = places.builds_in("\n".join(said))
    if (place := table.find("build", "genome_build", "assembly", "genome_assembly")) is not None:
        found |= set(map(places.build_name, table.sample(place)))
    return found

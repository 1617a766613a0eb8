"""Lead variants, each a locus as given; or whole summary statistics, which are cut and clumped."""

import math
import re
from bisect import bisect, insort
from collections import defaultdict
from decimal import Decimal, InvalidOperation
from itertools import islice, pairwise

from brw.loader.columns.diagnosis import diagnosis
from brw.loader.columns.place_columns import WIDEST_VARIANT, PlaceColumns, p_column, place_columns
from brw.loader.formats.positions.place_rows import MOST_PLACES, Place, PlaceRows
from brw.loader.formats.positions.sifting import NO_VALUE, Sieve
from brw.loader.genes.names import tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tidy import Places

GENOME_WIDE = 5e-8
CLUMP = 500_000  # bases
_MOST_LEADS = 5_000  # a longer table with p-values is summary statistics
_TINY = 1e-300
_LEAD_P = 4  # -log10 of a p-value that no list of leads would mostly exceed
_CROWDED = 10_000  # bases; leads are rarely so close to each other
_OF_THE_VARIANT = re.compile(
    r"(ADD|DOM|REC|HET|HOM|TREND|ALLELIC)(-WGR.*)?|GENO(_2DF)?", re.IGNORECASE
)


def strength_of(cell: str, logs: bool) -> float:
    """-log10 p, also of a p-value below the smallest float; NaN if it is none."""
    try:
        value = Decimal(tidy(cell).replace(",", ".").lstrip("<"))
        if logs:
            return abs(float(value))  # METAL writes the logarithm itself
        if not 0 <= value <= 1:
            return math.nan
        return abs(math.log10(value) if value > _TINY else float(value.log10()))
    except InvalidOperation:
        return math.nan


def _strength(reading: Reading, line: int, cells: list[str], p: tuple[int, bool]) -> float | None:
    if (cell := tidy(cells[p[0]])) in NO_VALUE:
        return None
    if math.isnan(strength := strength_of(cell, p[1])):
        problem = f"{cell[:40]!r} in column {reading.table.title(p[0])} is no p-value."
        reading.table.bad_row(f"{problem} If these are -log10 p, head them LOG10P.", line)
        return None
    return strength


def clumped(hits: list[Place]) -> list[Place]:
    """The strongest, then each that is not near a stronger lead; in the file's order."""
    taken: dict[str, list[int]] = defaultdict(list)
    leads = []
    for hit in sorted(hits, key=lambda hit: (-(hit.strength or 0), hit.chromosome, hit.start)):
        own = taken[hit.chromosome]
        at = bisect(own, hit.start)
        if all(abs(other - hit.start) > CLUMP for other in own[max(at - 1, 0) : at + 1]):
            insort(own, hit.start)
            leads.append(hit)
    return sorted(leads, key=lambda lead: lead.line)


def _is_whole(reading: Reading, p: tuple[int, bool]) -> bool:
    """Whether the rows are all the variants that were tested."""
    table = reading.table
    weak = table.mostly(
        p[0], lambda cell: not strength_of(cell, p[1]) >= _LEAD_P and cell not in NO_VALUE
    )
    return weak or len(list(islice(table.scan(200), _MOST_LEADS + 1))) > _MOST_LEADS


def _summary_statistics(
    reading: Reading, rows: PlaceRows, at: PlaceColumns, p: tuple[int, bool]
) -> Places:
    table, threshold, hits = reading.table, reading.options.p or GENOME_WIDE, []
    sieve, test, least = Sieve(table, at, *p, threshold), table.find("TEST"), -math.log10(threshold)
    reading.applied.add("p")
    width = table.width
    for first, block in sieve.lines():
        for line, cells in table.block_rows(first, block, rows.needed, width):
            strength = _strength(reading, line, cells, p)
            own = test is None or _OF_THE_VARIANT.fullmatch(cells[test])
            if strength is None or strength < least - 1e-9:
                reading.dropped[f"with p above {threshold:g}, or none"] += 1
            elif reading.keep(own, "that test a covariate") and (
                hit := rows.place(line, cells, strength)
            ):
                hits.append(hit)
    reading.dropped[f"with p above {threshold:g}, or none"] += sieve.passed_over
    if not hits:
        raise table.error(f"No variant has a p-value of {threshold:g} or less. Raise --p.")
    if zeros := sum(hit.strength == math.inf for hit in hits):
        reading.notes.append(
            f"{zeros:,} p-values are written as 0, so the best of them cannot be told, and the "
            "first is the lead. Give -log10 p."
        )
    leads = clumped(hits)
    reading.taken.append(
        f"summary statistics, with p-values from column {table.title(p[0])}; {len(hits):,} at "
        f"{threshold:g} or less make {len(leads):,} loci"
    )
    return rows.finish(leads, sieve.furthest)


def _doubt(reading: Reading, leads: list[Place]) -> None:
    table, ordered = reading.table, sorted((lead.chromosome, lead.start) for lead in leads)
    if wide := [lead for lead in leads if lead.end - lead.start > WIDEST_VARIANT]:
        raise table.error(
            "This is a region, and a locus needs its lead variant. Give that, or rank a region's "
            "genes with brw find DISEASE --candidates FILE.",
            wide[0].line,
        )
    close = sum(a[0] == b[0] and b[1] - a[1] < _CROWDED for a, b in pairwise(ordered))
    if 2 * close > len(leads):
        reading.notes.append(
            "Most rows lie within 10 kb of another, and each is taken as a locus. With a column "
            "of p-values, --p 5e-8 keeps the best of each."
        )
    trait = table.find("trait", "phenotype", "disease", "disease_trait", "mapped_trait")
    if trait is not None and not reading.options.where and len({*table.sample(trait)}) > 1:
        reading.notes.append(
            f"Column {table.title(trait)} has several traits, which are taken as one. Choose with "
            f'--where "{table.header[trait]} == NAME".'
        )


def read(reading: Reading) -> Places:
    """``--columns`` names the chromosome and the position, or one column with both; then p."""
    table, given = reading.table, reading.given_columns(range(1, 4), "CHROMOSOME,POSITION[,P]")
    at = place_columns(table, reading.options.build) if not given else None
    if given:
        at = PlaceColumns(given[0], given[1]) if len(given) > 1 else PlaceColumns(None, given[0])
    if at is None:
        raise table.error(
            diagnosis(table)
            or "No column gives positions. Head two chromosome and position, write them as "
            "chr1:12345, or name them with --columns."
        )
    p = (given[2], "log" in table.title(given[2]).lower()) if given[2:] else p_column(table)
    rows = PlaceRows(reading, at)
    if p is not None and (reading.options.p or _is_whole(reading, p)):
        return _summary_statistics(reading, rows, at, p)
    found = (
        rows.place(line, cells, p and _strength(reading, line, cells, p))
        for line, cells in table.rows(rows.needed, table.width)
    )
    leads = [lead for lead in islice(found, 10 * MOST_PLACES) if lead]
    _doubt(reading, leads)
    return rows.finish([lead._replace(end=lead.start) for lead in leads])

"""Fine-mapping's credible sets, with a row for each variant or for each set.

Each set becomes one lead, at its likeliest variant.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from brw.loader.columns.fine_mapping import (
    NO,
    FineMappingColumns,
    has_repeats,
    has_set_sizes,
    is_from_finemap,
    worded_probabilities,
)
from brw.loader.columns.p_values import PColumn
from brw.loader.errors import listing
from brw.loader.formats.positions.clumping import Hits
from brw.loader.formats.positions.place_rows import Place, PlaceRows, merged
from brw.loader.formats.positions.sifting import NO_VALUE
from brw.loader.formats.positions.variant_rows import fine_mapped, probability_in, strength_in
from brw.loader.genes.names import tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table

TRAITS = ("trait", "phenotype", "disease", "disease_trait", "mapped_trait")
_ANALYSES = (*TRAITS, "pheno", "endpoint", "study_id", "molecular_trait_id", "method")
IN_NO_SET = "in no credible set"
_COVERAGE = 0.95  # the probability that a credible set holds
_WHOLE = (0.9, 1.1)  # the probabilities of a whole set add up to between these
_SEVERAL = 1.5  # probabilities that add up to more are those of several signals
_NEGLIGIBLE = 1e-4  # a probability; it bounds the memory for a file of all variants
# Sets with the same number on one chromosome are in different regions if they are this far apart.
# The second distance applies where the probabilities do not show that they are several.
_GAP, _WIDE_GAP = 1_000_000, 3_000_000


class Key(NamedTuple):
    """Identifies a credible set. Its number alone is often unique only within its region."""

    chromosome: str
    region: str
    number: str
    size: int | None  # as the file states it, where the others may not tell the sets apart


def _total(variants: list[Place]) -> float:
    return sum(each.pip or 0 for each in variants)


def _is_whole(variants: list[Place]) -> bool:
    return _WHOLE[0] <= _total(variants) <= _WHOLE[1]


def _cell(cells: list[str], place: int | None) -> str:
    cell = "" if place is None else tidy(cells[place])
    return "" if cell in NO_VALUE else cell.removesuffix(".0")


def are_in(table: Table, columns: FineMappingColumns) -> bool:
    """Whether a table groups its variants, by set or by region."""
    if columns.credible_set is not None or has_set_sizes(table):
        return True
    return columns.probability is not None and (
        has_repeats(table, columns.region) or is_from_finemap(table)
    )


def _rows(table: Table, needed: int) -> Iterator[tuple[int, list[str]]]:
    """The rows of one analysis. Several traits or methods would count one signal several times."""
    places = {place for name in _ANALYSES if (place := table.find(name)) is not None}
    first: dict[int, str] = {}
    for line, cells in table.rows(needed, table.width):
        for place in places:
            if cells[place] and first.setdefault(place, cells[place]) != cells[place]:
                raise table.error(
                    f"Column {table.title(place)} has several values, but all credible sets must "
                    "come from one analysis. Choose one value, as in --where "
                    f'"{table.header[place]} == {first[place][:60]}".',
                    line,
                )
        yield line, cells


def _groups(
    reading: Reading, rows: PlaceRows, columns: FineMappingColumns, p: PColumn | None
) -> dict[Key, list[Place]]:
    table, groups, impure = reading.table, defaultdict(list), dict[Key, str]()
    by_size = has_set_sizes(table) and None in (columns.region, columns.credible_set)
    for line, cells in _rows(table, rows.needed):
        number = _cell(cells, columns.credible_set)
        is_outside = number in ("", "-1") or number.lower() in NO
        if not reading.keep(columns.credible_set is None or not is_outside, IN_NO_SET):
            continue
        if number in ("", "0") and columns.probability is not None:
            pip = probability_in(table, line, cells, columns.probability)
            if not reading.keep((pip or 0) >= _NEGLIGIBLE or by_size, IN_NO_SET):
                continue
        place = rows.place(line, cells, strength_in(table, line, cells, p))
        if variant := place and fine_mapped(reading, place, cells, columns):
            size = variant.size if by_size else None
            key = Key(variant.chromosome, _cell(cells, columns.region), number, size)
            groups[key].append(variant)
            if condition := columns.against_low_purity(table, cells):
                impure[key] = condition
    if impure:
        reading.notes.append(
            f"The file marks {len(impure):,} of its credible sets as having low purity, so they "
            f'may not be real signals. To leave them out, use --where "{min(impure.values())}".'
        )
    return groups


def _once(variants: list[Place]) -> list[Place]:
    """Merge the rows of each variant, which may have one for each transcript or gene."""
    rows = defaultdict(list)
    for variant in variants:
        rows[variant.start, variant.pip].append(variant)
    return list(map(merged, rows.values()))


def _by_distance(variants: list[Place]) -> list[list[Place]]:
    """Split variants into regions by distance, for a file with no column of regions."""
    gap = _WIDE_GAP if 0 < _total(variants) <= _WHOLE[1] else _GAP
    runs: list[list[Place]] = []
    for variant in sorted(variants, key=lambda each: each.start):
        if not runs or variant.start - runs[-1][-1].start > gap:
            runs.append([])
        runs[-1].append(variant)
    return runs


def _without_leftovers(
    reading: Reading, sets: list[tuple[Key, list[Place]]]
) -> list[tuple[Key, list[Place]]]:
    """Drop set 0 if it holds the variants outside all sets, as in PolyFun's output."""
    zeros = [variants for key, variants in sets if key.number == "0"]
    is_a_row_each = all(len(variants) == 1 for _, variants in sets)
    if is_a_row_each or all(map(_is_whole, zeros)):
        return sets
    reading.dropped[IN_NO_SET] += sum(map(len, zeros))
    return [(key, variants) for key, variants in sets if key.number != "0"]


def lead_of(variants: list[Place], is_listed_whole: bool) -> Place:
    """The likeliest variant, with the size of its set and all the protein changes in it."""
    ordered = sorted(variants, key=lambda x: (-(x.pip or 0), -(x.strength or 0), x.start))
    lead, size = ordered[0], len(variants)
    if not is_listed_whole:
        held = accumulate(each.pip or 0 for each in ordered)
        size = next((i for i, total in enumerate(held, 1) if total >= _COVERAGE), size)
    # A lone row with a small probability is the lead of a set whose other variants are not listed.
    is_size_known = len(variants) > 1 or (lead.pip or 0) >= _WHOLE[0]
    return lead._replace(
        line=min(each.line for each in variants),
        size=lead.size or (size if is_size_known else None),
        strength=merged(variants).strength,
        changes=tuple(change for each in ordered for change in each.changes),
    )


def _signals(variants: list[Place]) -> list[Place]:
    """The leads of a region with several signals. Each PIP above 0.5 is a separate signal."""
    likely = [each for each in variants if (each.pip or 0) > 0.5]
    likely = likely or [max(variants, key=lambda each: each.pip or 0)]
    return [lead_of([each], is_listed_whole=True) for each in likely]


def _are_leads_alone(sets: list[tuple[Key, list[Place]]]) -> bool:
    """Whether a region has sets of several sizes, and most of the larger sets have one row."""
    keys = {key for key, _ in sets}
    has_several = len({(key.chromosome, key.region) for key in keys}) < len(keys)
    counts = [len(variants) for key, variants in sets if (key.size or 0) > 1]
    return has_several and 2 * counts.count(1) > len(counts)


def _sets(
    reading: Reading, rows: PlaceRows, columns: FineMappingColumns, p: PColumn | None
) -> list[tuple[Key, list[Place]]]:
    sets = []
    for key, variants in _groups(reading, rows, columns, p).items():
        distinct = _once(variants)
        sets += [(key, each) for each in ([distinct] if key.region else _by_distance(distinct))]
    sets = _without_leftovers(reading, sets)
    if columns.credible_set is None and _are_leads_alone(sets):
        return [(key, [each]) for key, variants in sets for each in variants]
    return sets


def _check_regions(table: Table, sets: list[tuple[Key, list[Place]]]) -> None:
    """Refuse a region that is named only on its first row, which would split its sets."""
    named = {(key.chromosome, key.number) for key, _ in sets if key.region}
    nameless = [
        own for key, own in sets if not key.region and (key.chromosome, key.number) in named
    ]
    if nameless:
        raise table.error(
            "This row names no locus, but other rows do, so it is not clear which credible set it "
            "belongs to. Write the locus on every row.",
            min(each.line for variants in nameless for each in variants),
        )


def _named(lead: Place, key: Key, is_only_set: bool) -> Place:
    """Name a lead after its region, with the number of its set if the region has several."""
    if lead.name.removesuffix(".0") != key.region or is_only_set or not key.number:
        return lead
    is_in_number = key.number.startswith(key.region) and not key.number.isdecimal()
    return lead._replace(name=key.number if is_in_number else f"{lead.name} set {key.number}")


def leads(
    reading: Reading, rows: PlaceRows, columns: FineMappingColumns, p: PColumn | None
) -> list[Place] | None:
    """A lead for each set; or None if the rows of a region are, as the user says, its signals."""
    table = reading.table
    if columns.probability is None and (rivals := worded_probabilities(table)):
        raise table.error(
            "It is not clear which column has the posterior probabilities: "
            f"{listing(list(map(table.title, rivals)))}. Change the heading of the right column "
            "to pip."
        )
    sets = _sets(reading, rows, columns, p)
    has_sets = columns.credible_set is not None
    long = [variants for _, variants in sets if len(variants) > 1]
    could_be_leads = not has_sets and not is_from_finemap(table)
    could_be_leads &= not has_set_sizes(table) and 2 * sum(map(_is_whole, long)) <= len(long)
    if could_be_leads and reading.options.independent:
        reading.dropped.clear()
        return None
    _check_regions(table, sets)
    if could_be_leads and long:
        reading.notes.append(
            "The rows of each locus are read as the variants of one credible set, but at many "
            "loci their probabilities do not add up to 1. If each row is an independent signal, "
            "give --independent."
        )
    if unordered := [own for own in long if all(x.pip is None and x.strength is None for x in own)]:
        raise table.error(
            "This credible set has several variants, but no column says which is the most "
            "probable. Give the column of posterior probabilities the heading pip.",
            unordered[0][0].line,
        )
    blank = [each.line for own in long for each in own if each.pip is None]
    if blank and columns.probability is not None:
        reading.notes.append(
            f"Some variants of credible sets have no posterior probability ({len(blank):,}, the "
            f"first on line {min(blank)}). They count as the least probable variants of their "
            "sets."
        )
    found, mixed, numbers = [], [], defaultdict(set)
    for key, _ in sets:
        numbers[key.region].add(key.number)
    for key, variants in sets:
        if _total(variants) > _SEVERAL:
            mixed.append(key.region or variants[0].name)
            found += _signals(variants)
        else:
            found.append(_named(lead_of(variants, has_sets), key, len(numbers[key.region]) == 1))
    if mixed:
        reading.notes.append(
            f"The probabilities of {listing(mixed)} add up to more than 1.5, so there are several "
            "signals, but no column says which variants form each credible set. Each variant with "
            "a probability above 0.5 is used as a signal. If there is none, the most probable "
            "variant is used. To use every signal, give the number of each set in a column with "
            "the heading cs."
        )
    named = columns.region, columns.credible_set if has_sets else columns.size, columns.probability
    used = [place for place in named if place is not None]
    reading.taken.append(
        f"credible sets, by column{'s' * (len(used) > 1)} {', '.join(map(table.title, used))}; "
        f"{sum(len(variants) for _, variants in sets):,} variants make {len(found):,} loci"
    )
    if reading.options.p and p is not None:
        hits = Hits(reading)
        found = [lead for lead in found if hits.is_significant(lead.strength or -math.inf)]
    return sorted(found, key=lambda lead: lead.line)

"""Lead variants, each a locus as given; or whole summary statistics, which are cut and clumped."""

import math
import re
from itertools import islice

from brw.loader.columns import p_values
from brw.loader.columns.diagnosis import diagnosis
from brw.loader.columns.p_values import PColumn, strength_of
from brw.loader.columns.place_columns import (
    WIDEST_VARIANT,
    PlaceColumns,
    loosely_headed,
    place_columns,
)
from brw.loader.errors import listing
from brw.loader.formats.positions.clumping import Hits, check_spacing
from brw.loader.formats.positions.place_rows import MOST_PLACES, Place, PlaceRows
from brw.loader.formats.positions.sifting import NO_VALUE, Sieve
from brw.loader.genes.names import tidy
from brw.loader.genes.places import VARIANT
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Places

_MOST_LEADS = 5_000  # a longer table with p-values is summary statistics
_OF_A_SET = ("pip", "prob", "posterior", "posterior_probability", "posterior_prob", "cs", "cs_id")
_OF_THE_VARIANT = re.compile(
    r"(ADD|DOM|REC|HET|HOM|TREND|ALLELIC)(-WGR.*)?|GENO(_2DF)?", re.IGNORECASE
)


def _is_whole(table: Table, p: PColumn) -> bool:
    """Whether the rows are all the variants that were tested."""
    return (
        p_values.is_mostly_weak(table, p)
        or len(list(islice(table.scan(200), _MOST_LEADS + 1))) > _MOST_LEADS
    )


def _strength(table: Table, line: int, cells: list[str], p: PColumn, needed: bool) -> float | None:
    """A list of leads can do without a p-value that is a word, such as NS."""
    if (cell := tidy(cells[p.place])) in NO_VALUE:
        return None
    if not math.isnan(strength := strength_of(cell, p.is_logarithm)):
        return strength
    if needed or not math.isnan(strength_of(cell, True)):
        problem = f"{cell[:40]!r} in column {table.title(p.place)} is no p-value."
        table.bad_row(f"{problem} If these are -log10 p, head them LOG10P.", line)
    return None


def _summary_statistics(reading: Reading, rows: PlaceRows, at: PlaceColumns, p: PColumn) -> Places:
    table, hits = reading.table, Hits(reading)
    sieve, test, width = Sieve(table, at, *p, hits.threshold), table.find("TEST"), table.width
    for first, block in sieve.lines():
        for line, cells in table.block_rows(first, block, rows.needed, width):
            strength = _strength(table, line, cells, p, needed=True)
            if not hits.is_significant(strength):
                continue
            own = test is None or _OF_THE_VARIANT.fullmatch(cells[test])
            if reading.keep(own, "whose TEST is not of the variant itself"):
                hits.found += filter(None, [rows.place(line, cells, strength)])
    reading.dropped[hits.too_weak] += sieve.passed_over
    return rows.finish(hits.leads(f"column {table.title(p.place)}"), sieve.furthest)


def _how_to_get_leads(table: Table, p: PColumn | None) -> str:
    if table.find(*_OF_A_SET) is not None:
        return "If these are credible sets, keep only the likeliest variant of each set."
    if p is not None:
        return "To keep the strongest variant of each locus, give --p 5e-8."
    return "If a column has p-values, give --columns CHROMOSOME,POSITION,P --p 5e-8."


def _check(reading: Reading, leads: list[Place], p: PColumn | None) -> None:
    table = reading.table
    if wide := [lead for lead in leads if lead.end - lead.start > WIDEST_VARIANT]:
        raise table.error(
            "This is a region, and a locus needs its lead variant. Give that, or rank a region's "
            "genes with brw find DISEASE --candidates FILE.",
            wide[0].line,
        )
    trait = table.find("trait", "phenotype", "disease", "disease_trait", "mapped_trait")
    if trait is not None and not reading.options.where and len({*table.sample(trait)}) > 1:
        several = f"Column {table.title(trait)} has several traits"
        choose = f'Choose with --where "{table.header[trait]} == NAME".'
        reading.notes.append(f"{several}, which are taken as one. {choose}")
        check_spacing(reading, leads, f"{several}. {choose}")
    else:
        check_spacing(reading, leads, _how_to_get_leads(table, p))
    if weak := sum(lead.strength is not None and lead.strength < p_values.WEAK for lead in leads):
        reading.notes.append(
            f"Rows with p above 1e-4 are taken as loci too: {weak:,}. --p 5e-8 leaves them out."
        )


def _unusual_p_column(reading: Reading, at: PlaceColumns) -> PColumn | None:
    """The one column that speaks of p-values. Any other matters only if it would drop rows."""
    table = reading.table
    named, others = p_values.possible_p_columns(table)
    if len(named) == 1:
        return named[0]
    weak = [each for each in named or others if reading.options.p or _is_whole(table, each)]
    if weak and not (reading.options.independent and not reading.options.p):
        places = ",".join(str(i + 1) for i in (at.chromosome, at.start) if i is not None)
        titles = listing([table.title(each.place) for each in named or others])
        raise table.error(
            f"It is not clear whether these are summary statistics, with p-values in column "
            f"{titles}. If so, name the column, as in --columns {places},{weak[0].place + 1}. If "
            "each row is a lead, give --independent."
        )
    if not reading.options.independent and (place := p_values.weak_statistic(table)) is not None:
        raise table.error(
            f"By column {table.title(place)}, most rows show no association, and no column has "
            "p-values to choose by. Add one, headed P. If each row is a lead, give --independent."
        )
    return None


def _columns(reading: Reading) -> tuple[PlaceColumns, PColumn | None]:
    """``--columns`` names the chromosome and the position, or one column with both; then p."""
    table, given = reading.table, reading.given_columns(range(1, 4), "CHROMOSOME,POSITION[,P]")
    if not given:
        at = place_columns(table, reading.options.build) or loosely_headed(table)
    elif len(given) == 1 or table.mostly(given[0], lambda cell: VARIANT.fullmatch(tidy(cell))):
        at, given = PlaceColumns(None, given[0]), given[1:]
    else:
        at, given = PlaceColumns(given[0], given[1]), given[2:]
    if at is None:
        raise table.error(
            diagnosis(table)
            or "No column gives positions. Head two chromosome and position, write them as "
            "chr1:12345, or name them with --columns."
        )
    first = "".join(table.head[0][1][at.start : at.start + 1]) if table.head else ""
    if (
        not table.header
        and table.head[1:]
        and re.fullmatch(r"\D*(\(\w+\))?", first)
        and reading.options.header is None
    ):
        table.take_first_row()  # it has a word where the other rows have positions
    if given:
        return at, p_values.named_p_column(table, given[-1])
    return at, p_values.usual_p_column(table) or _unusual_p_column(reading, at)


def read(reading: Reading) -> Places:
    """Each row as a locus, or the leads of the significant rows."""
    table, options, (at, p) = reading.table, reading.options, _columns(reading)
    rows = PlaceRows(reading, at)
    if p is not None and (options.p or (not options.independent and _is_whole(table, p))):
        return _summary_statistics(reading, rows, at, p)
    found = (
        rows.place(line, cells, p and _strength(table, line, cells, p, needed=False))
        for line, cells in table.rows(rows.needed, table.width)
    )
    leads = [lead for lead in islice(found, 10 * MOST_PLACES) if lead]
    _check(reading, leads, p)
    if p is None and table.width > rows.needed:
        reading.taken.append("no p-values, so each row is a locus")
    return rows.finish([lead._replace(end=lead.start) for lead in leads])

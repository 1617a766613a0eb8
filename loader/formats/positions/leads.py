"""Lead variants, each a locus as given; credible sets; or summary statistics, which are clumped."""

import re
from itertools import islice

from brw.loader.columns import p_values
from brw.loader.columns.diagnosis import diagnosis
from brw.loader.columns.fine_mapping import (
    FineMappingColumns,
    fine_mapping_columns,
    has_repeats,
    name_uk_biobank_columns,
)
from brw.loader.columns.p_values import PColumn
from brw.loader.columns.place_columns import (
    WIDEST_VARIANT,
    PlaceColumns,
    loosely_headed,
    place_columns,
    plain_places,
)
from brw.loader.errors import listing
from brw.loader.formats.positions import credible_sets, finemap_cred
from brw.loader.formats.positions.clumping import Hits, are_independent, check_spacing
from brw.loader.formats.positions.place_rows import MOST_PLACES, Place, PlaceRows, counted_once
from brw.loader.formats.positions.sifting import Sieve
from brw.loader.formats.positions.variant_rows import fine_mapped, strength_in
from brw.loader.genes.names import tidy
from brw.loader.genes.places import VARIANT
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Places

_MOST_LEADS = 5_000  # a longer table with p-values is summary statistics
_OF_THE_VARIANT = re.compile(
    r"(ADD|DOM|REC|HET|HOM|TREND|ALLELIC)(-WGR.*)?|GENO(_2DF)?", re.IGNORECASE
)


def _is_whole(table: Table, p: PColumn) -> bool:
    """Whether the rows are all the variants that were tested."""
    return (
        p_values.is_mostly_weak(table, p)
        or len(list(islice(table.scan(200), _MOST_LEADS + 1))) > _MOST_LEADS
    )


def _several_traits(reading: Reading, place: int | None, traits: set[str], count: int) -> str:
    """If the leads belong to several traits, warn of it and return advice on choosing one.

    ``count`` is the number of leads. If they are also too many, the file is refused.
    """
    if place is None or len(traits - {""}) < 2:
        return ""
    table, taken = reading.table, "analysed together as one trait"
    several = f"Column {table.title(place)} has several traits"
    choose = f'Choose one trait with --where "{table.header[place]} == NAME".'
    if count > MOST_PLACES:
        raise table.error(f"{several}, with more than {MOST_PLACES:,} loci in total. {choose}")
    if reading.options.independent:
        taken += ", so their signals do not count as independent support for a gene"
    reading.notes.append(f"{several}, which are {taken}. {choose}")
    return f"{several}. {choose}"


def _summary_statistics(
    reading: Reading, rows: PlaceRows, at: PlaceColumns, columns: FineMappingColumns, p: PColumn
) -> Places:
    """The significant rows are clumped, unless the user says that each is a signal."""
    table, hits, traits = reading.table, Hits(reading), set()
    sieve, test, width = Sieve(table, at, *p, hits.threshold), table.find("TEST"), table.width
    trait = table.find(*credible_sets.TRAITS)
    for first, block in sieve.lines():
        for line, cells in table.block_rows(first, block, rows.needed, width):
            strength = strength_in(table, line, cells, p, needed=True)
            if not hits.is_significant(strength):
                continue
            own = test is None or _OF_THE_VARIANT.fullmatch(cells[test])
            if not reading.keep(own, "whose TEST is not of the variant itself"):
                continue
            place = rows.place(line, cells, strength)
            if place and reading.options.independent:
                place = fine_mapped(reading, place, cells, columns)
            hits.found += filter(None, [place])
            traits.add("" if trait is None else cells[trait])
    reading.dropped[hits.too_weak] += sieve.passed_over
    leads = hits.leads(f"column {table.title(p.place)}")
    choose_a_trait = _several_traits(reading, trait, traits, len(leads))
    independent = not choose_a_trait and are_independent(reading, leads)
    return rows.finish(leads, sieve.furthest, independent)


def _how_to_get_leads(table: Table, columns: FineMappingColumns, p: PColumn | None) -> str:
    if columns.probability is not None:
        return (
            "If these are credible sets, name the column that identifies the sets with "
            "--locus-column. You can also keep only the probable variants with --where "
            f'"{table.header[columns.probability]} > 0.5" --independent.'
        )
    if p is not None:
        return "To keep the strongest variant of each locus, give --p 5e-8."
    return "If a column has p-values, give --columns CHROMOSOME,POSITION,P --p 5e-8."


def _refuse_regions(table: Table, leads: list[Place]) -> None:
    if wide := [lead for lead in leads if lead.end - lead.start > WIDEST_VARIANT]:
        raise table.error(
            "This row is a region, but a locus needs the position of its lead variant. Give that "
            "position. To rank the genes in a region, use brw find DISEASE --candidates FILE.",
            wide[0].line,
        )


def _listed_leads(
    reading: Reading, rows: PlaceRows, columns: FineMappingColumns, p: PColumn | None
) -> Places:
    table, leads, traits = reading.table, [], set()
    trait, remedy = table.find(*credible_sets.TRAITS), _how_to_get_leads(table, columns, p)
    if columns.of_proteins is None and not reading.options.independent:
        # The probabilities are then not used, so a bad cell among them must not stop the reading.
        columns = columns._replace(probability=None)
    for line, cells in islice(table.rows(rows.needed, table.width), 10 * MOST_PLACES):
        place = rows.place(line, cells, strength_in(table, line, cells, p))
        if lead := place and fine_mapped(reading, place, cells, columns):
            leads.append(lead)
            traits.add("" if trait is None else cells[trait])
    _refuse_regions(table, leads)
    leads = counted_once(reading, [lead._replace(end=lead.start) for lead in leads])
    choose_a_trait = _several_traits(reading, trait, traits, len(leads))
    check_spacing(reading, leads, choose_a_trait or remedy)
    independent = not choose_a_trait and are_independent(reading, leads)
    if weak := sum(lead.strength is not None and lead.strength < p_values.WEAK for lead in leads):
        reading.notes.append(
            f"Rows with p above 1e-4 are also used as loci: {weak:,}. To leave them out, give --p "
            "5e-8."
        )
    if table.find("pJ") is not None and not reading.options.independent:
        reading.notes.append(
            "The file looks like the output of GCTA-COJO. If its rows are independent signals, "
            "give --independent."
        )
    if p is None and table.width > rows.needed:
        reading.taken.append("no p-values, so each row is a locus")
    return rows.finish(leads, independent=independent)


def _unusual_p_column(reading: Reading, at: PlaceColumns, pip: int | None) -> PColumn | None:
    """The one column whose heading suggests p-values. Refuse the file if that is unclear."""
    table = reading.table
    named, others = p_values.possible_p_columns(table)
    others = [each for each in others if each.place != pip]
    if len(named) == 1:
        return named[0]
    weak = [each for each in named or others if reading.options.p or _is_whole(table, each)]
    if weak and not (reading.options.independent and not reading.options.p):
        places = ",".join(str(i + 1) for i in (at.chromosome, at.start) if i is not None)
        titles = listing([table.title(each.place) for each in named or others])
        raise table.error(
            "It is not clear whether these are summary statistics, with p-values in column "
            f"{titles}. If they are, name that column, as in --columns "
            f"{places},{weak[0].place + 1}. If each row is a lead variant, give --independent."
        )
    if not reading.options.independent and (place := p_values.weak_statistic(table)) is not None:
        raise table.error(
            f"Column {table.title(place)} shows no association for most rows, and there are no "
            "p-values by which to select the significant variants. Add a column of p-values with "
            "the heading P. If each row is a lead variant, give --independent."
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
            or "No column with positions was found. Give two columns the headings chromosome and "
            "position, or write each position as in chr1:12345. You can also name the columns "
            "with --columns."
        )
    first = "".join(table.head[0][1][at.start : at.start + 1]) if table.head else ""
    if (
        not table.header
        and table.head[1:]
        and re.fullmatch(r"\D*(\(\w+\))?", first)
        and reading.options.header is None
    ):
        table.take_first_row()  # it has a word where the other rows have positions
    return at, p_values.named_p_column(table, given[-1]) if given else p_values.usual_p_column(
        table
    )


def is_fine_mapping(table: Table) -> bool:
    """Whether a table has positions with posterior probabilities or credible sets."""
    if table.markup:
        return False
    name_uk_biobank_columns(table)
    columns = fine_mapping_columns(table)
    has_any = columns.probability is not None or credible_sets.are_in(table, columns)
    return finemap_cred.recognise(table) or (has_any and plain_places(table) is not None)


def _loci(
    reading: Reading,
    rows: PlaceRows,
    at: PlaceColumns,
    columns: FineMappingColumns,
    p: PColumn | None,
) -> Places:
    table, options = reading.table, reading.options
    if credible_sets.are_in(table, columns):
        leads = credible_sets.leads(reading, rows, columns, p)
        if leads is not None:
            _refuse_regions(table, leads)
            leads = counted_once(reading, [lead._replace(end=lead.start) for lead in leads])
            return rows.finish(leads, independent=are_independent(reading, leads, are_sets=True))
    p = p or _unusual_p_column(reading, at, columns.probability)
    if p is not None and (options.p or (not options.independent and _is_whole(table, p))):
        return _summary_statistics(reading, rows, at, columns, p)
    return _listed_leads(reading, rows, columns, p)


def read(reading: Reading) -> Places:
    """Each row as a locus, the lead of each credible set, or the leads of the significant rows."""
    table, options = reading.table, reading.options
    if finemap_cred.recognise(table):
        return finemap_cred.read(reading)
    at, p = _columns(reading)
    rows, columns = PlaceRows(reading, at), fine_mapping_columns(table, options.independent)
    if columns.region == at.start:  # Hail heads a variant's own place "locus"
        columns = columns._replace(region=None)
    if columns.credible_set is None and options.locus_column:
        named = reading.given_column("locus_column")
        columns = columns._replace(region=named) if has_repeats(table, named) else columns
    found = _loci(reading, rows, at, columns, p)
    if found.changes and columns.of_proteins is not None:
        reading.taken.append(f"protein changes from column {table.title(columns.of_proteins)}")
    return found

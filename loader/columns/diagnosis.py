"""Explaining what a table holds in place of genes, and which command reads such a table."""

from functools import partial

from brw.loader.columns.place_columns import are_regions, plain_places
from brw.loader.columns.profile import Column
from brw.loader.conventions import HALF
from brw.loader.genes.names import tidy
from brw.loader.genes.places import CHROMOSOME, RS_NUMBER
from brw.loader.genes.tokens import NO_GENES, REMEDIES, Token, classify
from brw.loader.tables.table import Table


def _is(form: Token, cell: str) -> bool:
    return (
        bool(RS_NUMBER.fullmatch(cell)) if form is Token.RS_NUMBER else classify(tidy(cell)) is form
    )


def _form_of(table: Table) -> Token | None:
    """What a column holds, if that cannot be genes."""
    if at := plain_places(table):
        return Token.REGION if are_regions(table, at) else Token.POSITION
    for form in NO_GENES:
        if any(table.mostly(place, partial(_is, form)) for place in range(table.width)):
            return form
    return None


def _genes_across(table: Table) -> bool:
    top = table.header or table.head[0][1]
    genes = sum(
        any(map(table.genes.is_gene, table.genes.split(cell))) for cell in top if not cell.isdigit()
    )
    return genes > 1 and 2 * genes > len(top) and len(table.head) > (not table.header)


def diagnosis(table: Table) -> str:
    """Say what the table holds and what to do, or return "" if it is not a known mistake."""
    if table.markup or not table.head:
        return ""
    if form := _form_of(table):
        return f"The file holds {form.value}, not genes. {REMEDIES[form]}"
    if _genes_across(table):
        return (
            "The genes are in the header row of this table, but brw needs them in a column. "
            "Transpose the table, so that each gene has its own row."
        )
    return ""


def _is_no_gene(cell: str) -> bool:
    return (
        bool(CHROMOSOME.fullmatch(cell) or RS_NUMBER.fullmatch(cell)) or classify(cell) in NO_GENES
    )


def _are_samples(table: Table, column: Column) -> bool:
    first = column.values[:3]  # only a few, so that the gene table is often not needed
    if not column.counts and all(map(table.genes.is_gene, first)):
        return False
    return _genes_across(table) and (column.counts or column.known < HALF)


def refuse_other_things(table: Table, genes: Column | None) -> None:
    """Stop if the column that was taken for genes, if any was, holds something else that brw knows.

    Names that are merely unknown pass: they may be another species'.
    """
    if genes is not None and not genes.mostly(_is_no_gene):
        at = plain_places(table) if genes.whole else None
        placed = at is not None and genes.place in (at.start, at.end)
        if not placed and not (table.width > 2 and _are_samples(table, genes)):
            return
    elif genes is not None and not genes.whole and genes.mostly(table.genes.is_gene):
        return  # the network's own names
    if said := diagnosis(table):
        raise table.error(said)

"""Telling a table's genes from its terms or diseases."""

from brw.loader.columns.gene_columns import gene_column
from brw.loader.columns.profile import Column, titles
from brw.loader.columns.set_columns import (
    DISEASES,
    TERMS,
    Sets,
    aspect_letter,
    holds_accessions,
    is_database,
    is_evidence,
    set_column,
)
from brw.loader.conventions import HALF, NEARLY_ALL, SOME
from brw.loader.genes.names import has_gene_form
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table


def gene_and_set(reading: Reading, columns: list[Column], sets: Sets) -> tuple[Column, Column]:
    """A table's two columns. If nothing else tells, the gene is before a term, after a disease."""
    table, flag = reading.table, f"--columns GENE,{sets.what.upper()}"
    given = reading.given_columns(range(2, 3), f"a gene and a {sets.what}")
    used = [columns[i] for i in given] or [column for column in columns if column.values]
    if len(used) < 2:
        raise table.error(
            f"The table needs two columns: a gene and its {sets.what}.", table.lines[0][0]
        )
    if (place := reading.given_column("column")) is not None:
        gene: Column | None = columns[place]
    else:
        open_to = [c for c in used if not c.words & sets.words or c.plainly_genes]
        open_to = [c for c in open_to if not holds_accessions(c, sets)]
        gene = next(iter(open_to), None)
        if len(open_to) != 1:
            by_place = used[sets is DISEASES] if len(open_to) in (0, len(used)) else open_to[0]
            rivals = [c for c in open_to or used if not _is_namesake(c, by_place, sets)]
            gene = _gene_among(table, rivals, by_place, flag)
    if gene is None:
        raise table.error(
            f"No column of genes was found among these columns: {titles(table, used)}. Choose the "
            f"columns with {flag}."
        )
    return gene, set_column(table, used, sets, gene, flag)


def _is_namesake(column: Column, by_place: Column, sets: Sets) -> bool:
    """Whether a column has so few names that they may be sets named like genes, such as CAD."""
    if column is by_place or column.names_genes or not by_place.could_be_genes or by_place.counts:
        return False
    few = len(column.values) <= min(len(by_place.values), 2) and not column.mostly(has_gene_form)
    return few and (sets is TERMS or by_place.names_genes or by_place.alike >= HALF)


def _one_of_two(columns: list[Column], by_place: Column) -> Column:
    """The genes in a table of two columns, neither of which is headed so."""
    other = columns[columns[0] is by_place]
    if by_place.could_be_genes != other.could_be_genes:
        return by_place if by_place.could_be_genes else other
    if other.whole and by_place is columns[0]:  # any number may pass for an NCBI Gene ID
        return by_place
    ahead = other.alike - by_place.alike > SOME or (by_place.whole and not other.whole)
    return other if ahead and other.displaces(by_place) else by_place


def _gene_among(table: Table, columns: list[Column], by_place: Column, flag: str) -> Column | None:
    if len(columns) == 2 == table.width and not any(column.names_genes for column in columns):
        return _one_of_two(columns, by_place)
    shaped = [c for c in columns if c.could_be_genes and not c.counts and not is_evidence(c)]
    if found := gene_column(table, columns, flag):
        plain = found is by_place or found.names_genes or by_place not in shaped
        if plain or found.displaces(by_place):
            return found
        return by_place if len(found.values) < 4 else None
    if by_place in shaped:
        return by_place
    shaped = [c for c in shaped if not is_database(c) and not c.mostly(aspect_letter, NEARLY_ALL)]
    return shaped[0] if len(shaped) == 1 else None

"""A given enriched set: a list of terms, or the table of an enrichment tool."""

from brw.loader.columns.profile import Column, profile
from brw.loader.columns.set_cells import splitter
from brw.loader.columns.set_columns import TERMS, holds_accessions, set_column
from brw.loader.conventions import SIGNIFICANT
from brw.loader.genes.names import is_missing, tidy
from brw.loader.rows.column_batch import batches
from brw.loader.rows.single_pass import Reading
from brw.loader.tidy import GeneList


def _doubt_significance(reading: Reading, columns: list[Column]) -> None:
    """Warn if some terms are not significant. Enrichr and DAVID list every term that they test."""
    if reading.options.where or reading.table.find("significant") is not None:
        return
    tested = [c for c in columns if c.says_p and c.numeric and "old" not in c.words]
    column = max(tested, key=lambda c: max(c.numbers), default=None)  # the corrected one
    if column is not None and SIGNIFICANT < max(column.numbers) <= 1:
        reading.notes.append(
            f"Column {reading.table.title(column.place)} has values above 0.05, but every term is "
            f'used. To keep only the significant terms, use --where "terms:{column.heading} < '
            '0.05".'
        )


def read(reading: Reading) -> GeneList:
    """Read the terms into a `GeneList`, which here holds terms in place of genes."""
    table, columns = reading.table, profile(reading.table)
    coded = [column for column in columns if holds_accessions(column, TERMS)]
    if (place := reading.given_column("column")) is not None:
        chosen = [columns[place]]
    elif not table.header:
        chosen = coded or [next((c for c in columns if c.values), columns[0])]
    else:
        chosen = [set_column(table, columns, TERMS, None, "--columns terms:COLUMN")]
    if len(columns) > len(chosen):
        reading.taken.append(f"terms from column {table.title(chosen[0].place)}")
    _doubt_significance(reading, columns)
    terms: list[str] = []
    for column in chosen:
        optional = {"term": column.place, "significant": table.find("significant")}
        for batch in batches(reading, {}, optional):
            batch.keep("significant", lambda cell: cell.lower() != "false", "not significant")
            batch.split("term", splitter(column, TERMS))
            terms += [name for name in map(tidy, batch.cells["term"]) if not is_missing(name)]
    return GeneList(terms)

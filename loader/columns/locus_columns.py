"""The column that puts candidates into loci, if its grouping makes sense."""

import re
from collections import defaultdict

from brw.loader.columns.profile import Column
from brw.loader.conventions import ABOUT_GENES, HALF, LOCUS_WORDS, SOME
from brw.loader.genes.names import is_missing, tidy
from brw.loader.rows.column_batch import Batch
from brw.loader.rows.single_pass import Reading

NO_LOCUS = "no locus"
_LOCUS = re.compile(
    r"rs\d+|(chr)?[\dXY]+([:_][\d,]{4,}.*|[pq]\d.*)|(locus|region)[ _]?\d+", re.IGNORECASE
)
_BETWEEN = re.compile(r"\s*(?:[;|]|,(?!\d{3}(?![\d:pq])))\s*")  # but not at a thousands mark


def locus_column(reading: Reading, columns: list[Column], genes: Column) -> int | None:
    """The column of loci: the one that the user names, or one found by its heading or values."""
    place = reading.given_column("locus_column")
    if reading.options.locus_column is not None:
        return place
    free = [c for c in columns if c is not genes and c.values]
    named = [c for c in free if c.words & LOCUS_WORDS and not c.words & ABOUT_GENES - {"number"}]
    for words in ({"locus", "loci"}, {"region", "signal"}, {"lead", "index", "sentinel"}):
        if found := [
            c for c in named if c.words & words and not any("." in x for x in c.filled if c.numeric)
        ]:
            return found[0].place
    return next((c.place for c in free if c.mostly(_holds_loci)), None)


def _holds_loci(cell: str) -> bool:
    return all(map(_LOCUS.fullmatch, _BETWEEN.split(cell)))


def _makes_sense(reading: Reading, rows: Batch, column: Column) -> bool:
    """Whether a column really groups the genes into loci.

    A column of variants gives each gene its own locus. Merged cells that were saved as text leave
    most genes without a locus.
    """
    members = defaultdict(set)
    for locus, gene in zip(rows.cells["locus"], rows.cells["gene"], strict=True):
        members[locus].add(gene)
    genes, placeless = set(rows.cells["gene"]), members.pop(NO_LOCUS, set())
    company = set().union(*(own for own in members.values() if len(own) > 1))
    if len(company) < HALF * len(genes - placeless) and not column.words & {
        "locus",
        "loci",
        "region",
    }:
        reading.taken.append(
            f"no loci, because most values in column {reading.table.title(column.place)} have "
            "only one gene"
        )
        return False
    if len(placeless) > SOME * len(genes):
        reading.notes.append(
            f"Column {reading.table.title(column.place)} is empty for {len(placeless):,} of the "
            f"{len(genes):,} genes, so it is not used to group the genes into loci. Fill in the "
            f"empty cells. To use the column as it is, give --locus-column {column.place + 1}."
        )
        return False
    return True


def loci_of(reading: Reading, rows: Batch, column: Column) -> list[str] | None:
    """Each row's locus. A cell that names several gets a row for each."""
    rows.change("locus", lambda cell: NO_LOCUS if is_missing(tidy(cell)) else tidy(cell))
    cells = set(rows.cells["locus"])
    is_numbered = any(map(str.isdigit, cells))

    def parts(cell: str) -> list[str]:
        if is_numbered and re.fullmatch(r"\d{1,3}(:\d{1,3})+", cell):  # as FUMA joins two loci
            return cell.split(":")
        names = list(filter(None, _BETWEEN.split(cell)))
        plain = all(name in cells or name.isdigit() or _LOCUS.fullmatch(name) for name in names)
        return names if plain else [cell]

    rows.split("locus", parts, every=True)
    if reading.options.locus_column is None and not _makes_sense(reading, rows, column):
        return None
    reading.taken.append(f"loci from column {reading.table.title(column.place)}")
    return rows.cells["locus"]

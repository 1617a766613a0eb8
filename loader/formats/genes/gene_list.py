"""Genes as a list, on one line or many, or as a table's column with optional weights or loci."""

import re
from statistics import median

from brw.loader.columns.best_rows import Top
from brw.loader.columns.diagnosis import refuse_other_things
from brw.loader.columns.gene_columns import gene_column, identified
from brw.loader.columns.locus_columns import loci_of, locus_column
from brw.loader.columns.profile import Column, look_like_p_values, profile, titles
from brw.loader.columns.verdicts import Verdicts
from brw.loader.conventions import HALF, MOST, SCORE_WORDS, SOME
from brw.loader.errors import InputError
from brw.loader.formats.sets import gmt
from brw.loader.genes.names import is_missing, tidy
from brw.loader.genes.recognition import is_no_gene
from brw.loader.rows.column_batch import Batch, batches
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tidy import GeneList

_PRINTED_BY_R = re.compile(r"\[\d+\]")
_SENTENCE = re.compile(r"[a-z]{2} [a-z]+ [a-z]{2}|, [a-z]+ [a-z]+[;.]")
_ASK = "--column"


def _is_grid(reading: Reading, used: list[Column]) -> bool:
    """Whether a table without a header has a gene in every cell."""
    table = reading.table
    if len(used) < 2 or used[0].mostly(_PRINTED_BY_R.fullmatch):
        return True
    if len(table.head) == 1:
        return not (table.width == 2 and used[1].numeric and not used[0].numeric)
    if any(c.counts or c.chromosomes or (c.numeric and not c.whole) for c in used):
        return False
    if any(2 * len(column.values) <= len(column.filled) > 3 for column in used):  # a category
        return False
    if not table.mostly(used[1].place, bool):
        return all(column.could_be_genes for column in used)
    if table.delimiter == "\t" or (len(used) == 2 and used[1].numeric):
        return False
    if len({column.whole for column in used}) > 1 or used[0].agrees(used[1]):
        ragged = len({len(cells) for _, cells in table.head}) > 1 and len(used) > 2
        return ragged and all(column.could_be_genes for column in used)
    full = [column for column in used if 2 * len(column.filled) > len(column.cells)]
    return len({column.alike >= SOME for column in full}) == 1 and all(
        c.could_be_genes for c in full
    )


def _gene_column(reading: Reading, columns: list[Column]) -> Column | None:
    """The column of genes, or None if every cell is a gene."""
    table = reading.table
    if (reading.options.column or "").lower() == "all" and table.find("all") is None:
        reading.applied.add("column")
        return None
    if (place := reading.given_column("column")) is not None:
        return columns[place]
    used = [column for column in columns if column.values] or columns[:1]
    if not table.header and _is_grid(reading, used):
        return None
    texts = [column for column in used if not column.numeric]
    simple = len(used) == 1 or (texts == used[:1] and len(used) == 2)
    if simple and not any(column.names_genes for column in columns if column is not used[0]):
        return used[0]
    if found := gene_column(table, columns, _ASK if table.header else f"{_ASK} N, or {_ASK} all"):
        return found
    left = [c for c in used if c.could_be_genes and not c.words & SCORE_WORDS]
    left = [column for column in left if not column.counts] or [c for c in left if c.heading]
    if left and not texts and table.header and not left[0].heading:  # R's row names, or numbers
        left = left[:1] if left[0].known >= MOST else []
    if len(left) == 1 or (left and len(used) <= 2 + used[0].counts and left[0].heading):
        return left[0]
    names = [c for c in texts if c in left and len(c.values) > max(MOST * len(c.filled), 2)]
    if left and not table.header and (not left[0].whole or not names or left[0].known >= HALF):
        return left[0]
    if len(texts) == 1 and texts[0] in left and table.header:
        return texts[0]
    raise table.error(
        f"It is not clear which column holds the genes: {titles(table, used)}. Choose it with "
        f"{_ASK}."
    )


def _weight_column(reading: Reading, columns: list[Column], genes: Column) -> int | None:
    table, place = reading.table, reading.given_column("weight_column")
    if reading.options.weight_column is not None:
        return place
    if table.header:
        return table.find("weight", "weights")
    after = [c for c in columns if c.values and not (c.counts and c.place < genes.place)]
    paired = len(after) == 2 and after[0] is genes and after[1].numbers and not reading.options.by
    return after[1].place if paired and not after[1].chromosomes else None


def _not_weights(reading: Reading, genes: Column, column: Column, values: list[float]) -> str:
    """What the numbers beside the genes look like, if not like weights."""
    if look_like_p_values(values):
        return "p-values"
    if column.counts and len(values) > 2:
        return "row numbers"
    distinct = column.whole and len(set(values)) > MOST * len(values)
    if column.whole and reading.table.delimiter == "|":
        return "gene IDs"
    if distinct and max(values) >= 100 and (median(values) >= 1000 or column.agrees(genes)):
        return "gene IDs"
    return ""


def _every_cell(reading: Reading) -> GeneList:
    names: list[str] = []
    for _, row in reading.table.rows():
        for cell in row:
            parts = re.split(r"[\s;]+|,(?!0+$)", cell)
            names += [name for part in parts if part for name in reading.table.genes.split(part)]
    identify = identified(reading, None) or str
    return GeneList(
        [identify(name) for name in names if not is_no_gene(name)],
        has_ncbi_ids=reading.options.id_type == "ncbi",
    )


def _rows(reading: Reading, genes: Column, optional: dict[str, int | None]) -> Batch:
    """The whole table, with one gene on each row."""
    places = {"gene": genes.place} | optional
    rows = Batch(reading, [], {role: [] for role, place in places.items() if place is not None})
    lines: list[int] = []
    for batch in batches(reading, {}, places):
        lines += batch.lines
        for role, cells in batch.cells.items():
            rows.cells[role] += cells
    rows.lines = lines
    if reading.table.header and genes.could_be_genes:  # MAF, minor allele frequency
        rows.keep("gene", lambda cell: not _SENTENCE.search(cell), "of prose")
    rows.split("gene", reading.table.genes.split)
    rows.change("gene", tidy)
    marks_none = rows.cells["gene"].count("NA") > 1
    rows.keep(
        "gene", lambda c: not ((is_missing(c) and marks_none) or is_no_gene(c)), "without a gene"
    )
    rows.change("gene", identified(reading, genes))
    return rows


def _weights(reading: Reading, rows: Batch, genes: Column, column: Column) -> list[float] | None:
    cells, title = rows.cells["weight"], reading.table.title(column.place)
    if not reading.table.header and reading.options.weight_column is None:
        values = [float(c.replace(",", ".")) for c in map(tidy, cells) if header.is_number(c)]
        if values and (what := _not_weights(reading, genes, column, values)):
            if what != "gene IDs" or not column.agrees(genes):
                reading.notes.append(
                    f"The numbers in column {title} look like {what}, so they are not used as "
                    "weights and every gene has the same weight. If they are weights, give "
                    f"--weight-column {column.place + 1}."
                )
            return None
        if values and min(values) < 0 and sum(value < 0 for value in values) > 1:
            raise reading.table.error(
                f"Column {title} has negative numbers, which cannot be weights. To use no "
                "weights, give --weight-column none. You can then choose rows with --where or "
                "with --top N --by COLUMN.",
                rows.lines[next(i for i, cell in enumerate(cells) if tidy(cell).startswith("-"))],
            )
    reading.doubt_thousands(column.place)
    weights = reading.numbers(cells, rows.lines)
    if not all(sound := (weights == weights).tolist()):
        rows.keep_rows(sound, "")
        del reading.dropped[""]
    return [weight for weight in weights.tolist() if weight == weight]


def _gene_set(reading: Reading) -> GeneList:
    """Read a GMT file with a single set, as MSigDB provides."""
    links = gmt.read(reading)
    if len(links.sets) > 1:
        raise reading.table.error(
            f"This GMT file has {len(links.sets):,} gene sets, but only one can be used here. "
            'Choose it with --where "1 == NAME".'
        )
    return GeneList(links.genes)


def read(reading: Reading) -> GeneList:
    """Weights come from a column named ``weight``, or the second of two without a header."""
    table = reading.table
    if gmt.is_named(table) and table.width > 2 and reading.options.column is None:
        return _gene_set(reading)
    columns = profile(table)
    try:
        genes = _gene_column(reading, columns)
    except InputError:
        if (
            not any(
                column.names_genes or column.known >= SOME
                for column in columns
                if not column.numeric
            )
            and not reading.options.column
        ):
            refuse_other_things(table, None)
        raise
    if reading.options.column is None:
        refuse_other_things(table, genes or next((c for c in columns if c.values), None))
    if genes is None:
        return _every_cell(reading)
    weight = _weight_column(reading, columns, genes) if reading.kind == "seeds" else None
    locus = locus_column(reading, columns, genes) if reading.kind == "candidates" else None
    top, verdicts = Top(reading, columns), Verdicts(reading, [c for c in columns if c is not genes])
    optional = {"weight": weight, "locus": locus, "by": top.place}
    rows = _rows(reading, genes, optional | verdicts.places)
    order = top.choose(rows)
    weights = None if weight is None else _weights(reading, rows, genes, columns[weight])
    verdicts.count(rows)
    verdicts.tell()

    names, several = rows.cells["gene"], sum(bool(column.values) for column in columns) > 1
    if several and reading.kind != "expressed":
        known = sum(map(table.genes.is_known, distinct := set(names)))
        share = f"with {known:,} of {len(distinct):,} names recognised"
        reading.taken += [f"genes from column {table.title(genes.place)}, {share}", *order]
        if reading.kind == "seeds":
            said = weights and weight is not None and f"weights from column {table.title(weight)}"
            reading.taken.append(said or "no weights")
    groups = None if locus is None else loci_of(reading, rows, columns[locus])
    asked = bool(
        reading.options.where
        or order
        or (weights and (table.header or reading.options.weight_column))
    )
    return GeneList(
        rows.cells["gene"],
        weights or None,
        groups or None,
        several and not asked and reading.kind == "seeds",
        reading.options.id_type == "ncbi" or genes.names_genes,
    )

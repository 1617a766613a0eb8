"""A disease column and a gene column, with optional names, relations, evidence and scores."""

from dataclasses import replace

from brw.loader.columns.profile import Column
from brw.loader.columns.set_columns import DISEASES
from brw.loader.conventions import NEARLY_ALL, SCORE_WORDS
from brw.loader.formats.sets.link_table import LinkTable
from brw.loader.genes.names import MISSING
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.column_batch import Batch
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tidy import ABOUT, GRADES, Links

_GRADES = {grade: float(number) for number, grade in enumerate(GRADES, 1)}


def _is_grade(column: Column) -> bool:
    return column.is_headed("grade") and all(cell.lower() in _GRADES for cell in column.filled)


def _is_score(column: Column) -> bool:
    named = column.words & SCORE_WORDS if column.heading else column.place == 2
    if "inference" in column.words:  # CTD's, which its curated rows lack
        return False
    return bool(named) and column.numeric and len(column.filled) > NEARLY_ALL * len(column.cells)


def read(reading: Reading) -> Links:
    """Without a header the disease comes first, unless the first column is the one with genes.

    Scores are kept only if every row has one.
    """
    plain = reading.table
    scored = not plain.header and plain.mostly(2, header.is_number)
    if plain.delimiter == " " and not scored and plain.width > (len(plain.header) or 2):
        message = (
            "The columns are separated by spaces, so brw cannot tell where the name of a disease "
            "ends. Separate the columns with tabs."
        )
        raise plain.error(message, plain.head[0][0])
    table, builder = LinkTable(reading, DISEASES), LinkBuilder(reading)
    score, itself = table.find(test=_is_score), table.set.is_headed("disease", "diseasename")

    def keep(batch: Batch) -> None:
        batch.keep("via", reading.wants_evidence, "with other evidence")
        if score is not None and (lowest := reading.options.min_score) is not None:
            reading.applied.add("min_score")
            batch.drop("score", MISSING, "without a score")
            low = reading.numbers(batch.cells["score"], batch.lines) < lowest
            batch.keep_rows((~low).tolist(), "below the score")

    graded = table.find(test=_is_grade) if score is None else None
    about = {what: table.find(what) for what in ("synonyms", *ABOUT)}
    optional = {"via": table.find("via"), "score": score, "grade": graded, **about}
    for batch in table.batches(keep, **optional):
        cells = batch.cells
        given = [i for i, cell in enumerate(cells.get("score", ())) if cell.strip() not in MISSING]
        scores = reading.numbers(
            [cells["score"][i] for i in given], [batch.lines[i] for i in given]
        ).tolist()
        scores += [_GRADES.get(cell.strip().lower(), 0.0) for cell in cells.get("grade", ())]
        builder.add(batch.lines, cells["gene"], cells["set"], cells.get("via", ()), scores)
        builder.describe("title", cells["set"], cells.get("title", cells["set"] if itself else ()))
        for what in about:
            builder.describe(what, cells["set"], cells.get(what, ()))
    return replace(builder.finish(), graded=graded is not None)

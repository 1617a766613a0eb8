"""A gene column and a term column, with optional names, evidence, aspects and databases."""

from brw.loader.columns.profile import Column
from brw.loader.columns.set_columns import TERMS, aspect_letter, is_database, is_evidence
from brw.loader.conventions import NEARLY_ALL
from brw.loader.formats.sets.link_table import LinkTable
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.column_batch import Batch
from brw.loader.rows.single_pass import Reading
from brw.loader.tidy import Links


def read(reading: Reading) -> Links:
    """A database column, as in the BRW authors' files, makes each database a source of its own."""
    table, builder = LinkTable(reading, TERMS), LinkBuilder(reading)

    def holds_aspects(column: Column) -> bool:
        pairs = zip(table.set.cells, column.cells, strict=True)
        of_go = [aspect_letter(cell) for term, cell in pairs if term.startswith("GO:") and cell]
        return sum(map(bool, of_go)) > NEARLY_ALL * len(of_go)

    aspect = table.find("aspect", "goaspect", "godomain", "namespace", test=holds_aspects)
    evidence = table.find("evidence", "evidencecode", test=is_evidence)
    database = table.find(
        *("db", "database", "dataset", "datasetname", "source"),
        test=lambda column: not column.heading and is_database(column),
    )
    wanted = reading.options.aspect_letters | {""}

    def keep(batch: Batch) -> None:
        batch.keep("aspect", lambda cell: aspect_letter(cell) in wanted, "of other aspects")
        batch.keep("evidence", "ND".__ne__, "without data (ND)")
        batch.keep("evidence", reading.wants_evidence, "with other evidence")

    for batch in table.batches(keep, evidence=evidence, database=database, aspect=aspect):
        cells = batch.cells
        builder.add(batch.lines, cells["gene"], cells["set"], cells.get("evidence", ()))
        builder.describe("title", cells["set"], cells.get("title", ()))
        if aspect is not None:
            stated = dict(zip(cells["set"], cells["aspect"], strict=True))
            letters = {cell: aspect_letter(cell) for cell in set(stated.values())}
            builder.describe("aspect", list(stated), [letters[cell] for cell in stated.values()])
        if database is not None:
            builder.collect(cells["set"], cells["database"])
    return builder.finish()

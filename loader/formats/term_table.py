"""A gene column and a term column, with optional term names, evidence and databases."""

import re
from collections.abc import Iterator

from brw.loader import header
from brw.loader.build import LinkBuilder
from brw.loader.names import tidy
from brw.loader.reading import Reading
from brw.loader.table import Table
from brw.loader.tidy import Links

_TERM = re.compile(r"(GO|HP|path):|R-[A-Z]{3}-\d|hsa\d{5}|[a-z]{3}-(miR|let)-")
_DATABASES = frozenset(["go", "kegg", "reactome"])


def _columns(table: Table) -> tuple[int, int]:
    terms = table.named_by(header.TERM_WORDS)
    terms.sort(key=lambda i: bool(header.words(table.header[i]) & {"name", "description"}))
    genes = [i for i in table.named_by(header.GENE_WORDS) if i not in terms]
    free = table.spare_columns(*terms, *genes)
    if not terms and not genes and table.mostly(free[0], _TERM.match):
        return free[1], free[0]
    return (genes or [free.pop(0)])[0], (terms or free)[0]


def read(reading: Reading) -> Links:
    """A database column, as in the BRW authors' files, makes each database a source of its own."""
    table, builder = reading.table, LinkBuilder(reading)
    gene, term = _columns(table)
    title = table.find("term name", "go term", "pathway name", "description", "name")
    evidence = table.find("evidence", "evidence code")
    database = table.find("db", "database", "dataset", "dataset name", "source")
    if not table.header and table.mostly(2, lambda cell: cell.lower() in _DATABASES):
        database = 2
    if title in (gene, term):
        title = None
    if title is None and evidence is None:
        for lines, cells in table.columns(gene, term, *([] if database is None else [database])):
            builder.add(lines, cells[0], cells[1])
            if database is not None:
                builder.collect(cells[1], cells[2])
        return builder.finish()

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, cells in table.rows(needed=max(gene, term) + 1):
            code, name = ("" if i is None else cells[i] for i in (evidence, title))
            if evidence is None or (
                reading.keep(code != "ND", "without data (ND)") and reading.keep_evidence(code)
            ):
                if database is not None:
                    builder.collect([cells[term]], [cells[database]])
                yield line, cells[gene], tidy(cells[term]), name, code

    return builder.add_rows(links()).finish()

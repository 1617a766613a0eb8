"""A disease column and a gene column, with optional disease names and scores."""

from collections.abc import Iterator

from brw.loader import header
from brw.loader.build import LinkBuilder
from brw.loader.reading import Reading
from brw.loader.table import Table
from brw.loader.tidy import Links


def _columns(table: Table) -> tuple[int, int]:
    diseases = table.named_by(header.DISEASE_WORDS | {"set"})
    diseases.sort(key=lambda i: "name" in header.words(table.header[i]))
    genes = [i for i in table.named_by(header.GENE_WORDS) if i not in diseases]
    free = table.spare_columns(*diseases, *genes)
    if not diseases and not genes:
        first, second = (sum(map(table.is_gene, table.sample(i))) for i in free[:2])
        if first > second:
            return free[1], free[0]
    return (diseases or [free.pop(0)])[0], (genes or free)[0]


def read(reading: Reading) -> Links:
    """Without a header the disease comes first, unless the first column is the one with genes."""
    table = reading.table
    disease, gene = _columns(table)
    title = table.find("disease name", "name", "disease")
    scores = table.named_by(header.SCORE_WORDS)
    if not table.header and table.mostly(2, header.is_number):
        scores = [2]
    if table.delimiter == " " and not scores and any(len(cells) > 2 for _, cells in table.head):
        raise table.error(
            "Spaces cannot part a disease's name from its gene. Use tabs.", table.head[0][0]
        )

    def links() -> Iterator[tuple[int, str, str, str, str | float]]:
        for line, cells in table.rows(needed=max(disease, gene, *scores[:1]) + 1):
            name = "" if title is None or title == gene else cells[title]
            score = reading.number(cells[scores[0]], line) if scores else ""
            if isinstance(score, str) or reading.keep_score(score):
                yield line, cells[gene], cells[disease], name, score

    return LinkBuilder(reading).add_rows(links()).finish()

"""Lines of the form ``disease name  672/675/7157``."""

from collections.abc import Iterator
from itertools import takewhile

from brw.loader.conventions import GENE_WORDS
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.table import Table, is_content
from brw.loader.tidy import Links


def _split(line: str) -> tuple[str, str]:
    """The name, and the last word."""
    line = line.strip(' \t,;"')
    cut = max(map(line.rfind, ' \t,;"')) + 1
    return line[:cut].strip(' \t,;"'), line[cut:]


def recognise(table: Table) -> bool:
    """At least half of the lines end in names joined by slashes, and no other column has genes."""
    ends = [_split(line)[1] for _, line in table.lines]
    if 2 * sum("/" in end and "//" not in end for end in ends) < len(ends):
        return False
    last = table.width - 1
    if len(table.header) > 2 or any(i < last for i in table.named_by(GENE_WORDS)):
        return False
    if table.delimiter == " " or last < 1:
        return True
    genes = table.mostly(last, lambda cell: all(map(table.genes.is_gene, cell.split("/"))))
    return (genes and last == 1) or not any(
        table.mostly(i, table.genes.is_gene) for i in range(last)
    )


def _ends_in_gene(table: Table, text: str) -> bool:
    """Whether a line ends in a gene. A title, a header or "Table 1" does not."""
    name, last = _split(text)
    if not name or header.is_label(last) or (last.isdigit() and len(last) < 3):
        return False
    below = _split(table.lines[-1][1])[1].partition("/")[0]
    if table.genes.is_known(below):
        return last.isdigit() == below.isdigit() and table.genes.is_known(last)
    return last.isdigit() == below.isdigit() and header.is_prose(last) <= header.is_prose(below)


def read(reading: Reading) -> Links:
    """The last word of a line holds the genes, and all before it is the name."""
    table = reading.table
    leading = takewhile(lambda line: "/" not in _split(line[1])[1], table.lines[:-1])
    table.titles = [number for number, text in leading if not _ends_in_gene(table, text)]

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, text in table.text.lines():
            name, genes = _split(text)
            if not is_content(text) or line in table.titles:
                continue
            if not name:
                table.bad_row(
                    "Each line needs the name of a disease and then its genes, written as in "
                    "672/675/7157.",
                    line,
                )
                continue
            yield from ((line, gene, name, "", "") for gene in genes.split("/") if gene)

    return LinkBuilder(reading).add_rows(links()).finish()

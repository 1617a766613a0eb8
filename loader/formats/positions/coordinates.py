"""Where genes lie: columns ``gene``, ``chromosome``, ``start``, ``end``, ``strand``, ``build``."""

from brw.loader.columns.place_columns import whole_number
from brw.loader.genes.names import tidy
from brw.loader.genes.places import build_name, chromosome_name
from brw.loader.rows.single_pass import Reading
from brw.loader.tidy import Facts

_STRANDS = {"+": "+", "1": "+", "+1": "+", "-": "-", "-1": "-", ".": ".", "": "."}


def read(reading: Reading) -> Facts:
    """A fact is a gene, a build, and its chromosome, start, end and strand parted by spaces."""
    table, rows = reading.table, []
    gene, chromosome = table.need("gene", "symbol"), table.need("chromosome", "chr", "chrom")
    ends, strand, build = (
        (table.need("start"), table.need("end")),
        table.need("strand"),
        table.find("build"),
    )
    reading.applied.add("build")
    if build is None and not reading.options.build:
        raise table.error(
            'The genome build is not stated. Add a column "build", or state the build together '
            "with the file."
        )
    for line, cells in table.rows(needed=max(gene, chromosome, *ends) + 1):
        start, end = (whole_number(cells[place]) or 0 for place in ends)
        own = "" if build is None else build_name(cells[build])
        if not 0 < start <= end < 2**40 or tidy(cells[strand]) not in _STRANDS:
            table.bad_row(
                "Each row needs a start of 1 or more, an end that is not before the start, and a "
                "strand of + or -.",
                line,
            )
        elif reading.keep(not own or reading.options.build in (None, own), "of other builds"):
            name = chromosome_name(tidy(cells[chromosome])).replace(" ", "")
            where = f"{name} {start} {end} {_STRANDS[tidy(cells[strand])]}"
            rows.append((tidy(cells[gene]), own or reading.options.build or "", where))
    return Facts(rows)

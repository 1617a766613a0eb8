"""KEGG's REST ``link`` output, with its two columns in either order."""

import re
from collections.abc import Iterator

from brw.loader.genes.species import taxon
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links

_GENE = re.compile(r"(?!path:)([a-z]{3,4}):(\S+)")
_PATHWAY = re.compile(r"(?:path:)?([a-z]{3,4}\d{5})")


def recognise(table: Table) -> bool:
    """Recognise the format by rows such as ``hsa:10327 path:hsa00010``."""
    return any(
        table.mostly(i, _GENE.fullmatch) and table.mostly(1 - i, _PATHWAY.fullmatch) for i in (0, 1)
    )


def read(reading: Reading) -> Links:
    """Genes lose their species prefix, which for human leaves the NCBI Gene ID."""

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, cells in reading.table.rows(needed=2):
            first, second = cells[1::-1] if _PATHWAY.fullmatch(cells[0]) else cells[:2]
            gene, pathway = _GENE.fullmatch(first), _PATHWAY.fullmatch(second)
            if not (gene and pathway):
                reading.table.bad_row(
                    "Each row needs a gene and a pathway, as in hsa:10327 path:hsa00010.", line
                )
                continue
            species = taxon(gene[1])
            if not species.isdigit() or reading.keep_species(species):
                yield line, gene[2], pathway[1], "", ""

    return LinkBuilder(reading).add_rows(links()).finish()

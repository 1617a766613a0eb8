"""NCBI's gene2go, which holds every species."""

import re
from collections.abc import Iterator

from brw.loader.formats.sets.gaf import keep_go
from brw.loader.genes.names import tidy
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links


def recognise(table: Table) -> bool:
    """A GO term in column 3 and its category in column 8."""
    categories = {"Process", "Function", "Component"}
    return table.mostly(2, re.compile(r"GO:\d").match) and table.mostly(7, categories.__contains__)


def read(reading: Reading) -> Links:
    """Genes are NCBI Gene IDs."""
    aspects, builder = reading.options.aspect_letters, LinkBuilder(reading)
    found: dict[str, str] = {}

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, cells in reading.table.rows(needed=8):
            taxon, gene, term, evidence, qualifier, title, _, aspect = cells[:8]
            wanted = keep_go(reading, qualifier, evidence, aspect, aspects)
            if wanted and reading.keep_species(tidy(taxon)):
                found[term] = aspect[:1].upper()
                yield line, gene, term, title, evidence

    builder.add_rows(links()).describe("aspect", list(found), list(found.values()))
    return builder.finish()

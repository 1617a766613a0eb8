"""GO's annotation files, GAF 2.1 and 2.2."""

import re
from collections.abc import Iterator
from dataclasses import replace

from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links


def recognise(table: Table) -> bool:
    """A GO term in column 5 and an aspect in column 9."""
    return table.mostly(4, re.compile(r"GO:\d").match) and table.mostly(
        8, {"P", "F", "C"}.__contains__
    )


def keep_go(
    reading: Reading, qualifier: str, evidence: str, aspect: str, aspects: set[str]
) -> bool:
    """The filters that all GO annotations share."""
    return (
        reading.keep(aspect[:1].upper() in aspects, "of other aspects")
        and reading.keep("NOT" not in qualifier.upper().replace("|", " ").split(), "negated")
        and reading.keep(evidence.upper() != "ND", "without data (ND)")
        and reading.keep_evidence(evidence)
    )


def read(reading: Reading) -> Links:
    """Genes are symbols, or the object's ID where there is none."""
    aspects, builder = reading.options.aspect_letters, LinkBuilder(reading)
    found: dict[str, str] = {}
    others: dict[str, list[str]] = {}
    for _, comment in reading.table.comments:
        if not reading.version and (date := re.match(r"!date-generated: *([\d-]+)", comment)):
            reading.version = date[1]

    def links() -> Iterator[tuple[int, str, str, str, str]]:
        for line, cells in reading.table.rows(needed=13):
            taxon = cells[12].partition("|")[0].rpartition(":")[2]
            wanted = keep_go(reading, cells[3], cells[6], cells[8], aspects)
            if wanted and reading.keep_species(taxon):
                found[cells[4]] = cells[8][:1].upper()
                if (gene := cells[2] or cells[1]) not in others:
                    others[gene] = [cells[1], *filter(None, cells[10].split("|"))]
                yield line, gene, cells[4], "", cells[6]

    builder.add_rows(links()).describe("aspect", list(found), list(found.values()))
    return replace(builder.finish(), other_names=others)

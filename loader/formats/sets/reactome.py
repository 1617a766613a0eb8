"""Reactome's mapping files, such as NCBI2Reactome and Ensembl2Reactome."""

import re

from brw.loader.genes.species import taxon
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links


def recognise(table: Table) -> bool:
    """A pathway's stable ID in column 2 and its address in column 3."""
    return table.mostly(1, re.compile(r"R-[A-Z]{3}-\d").match) and table.mostly(
        2, re.compile("https?:").match
    )


def read(reading: Reading) -> Links:
    """Genes keep the file's identifiers."""
    links = (
        (line, cells[0], cells[1], cells[3], cells[4])
        for line, cells in reading.table.rows(needed=6)
        if reading.keep_evidence(cells[4]) and reading.keep_species(taxon(cells[5]))
    )
    return LinkBuilder(reading).add_rows(links).finish()

"""DisGeNET's curated gene-disease associations, in the 2015 layout or a later one."""

from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links

_COLUMNS = ("geneId", "diseaseId", "diseaseName", "score")


def recognise(table: Table) -> bool:
    """Recognise the format by its header."""
    return table.has(*_COLUMNS)


def read(reading: Reading) -> Links:
    """Genes are NCBI Gene IDs, and diseases UMLS IDs without a prefix."""
    places = gene, disease, title, score = [reading.table.need(name) for name in _COLUMNS]
    links = (
        (line, cells[gene], cells[disease].removeprefix("umls:"), cells[title], value)
        for line, cells in reading.table.rows(needed=max(places) + 1)
        if reading.keep_score(value := reading.number(cells[score], line))
    )
    return LinkBuilder(reading).add_rows(links).finish()

"""A given enriched set: term IDs in the first column, or in the one named for them."""

from brw.loader import header
from brw.loader.names import tidy
from brw.loader.reading import Reading
from brw.loader.tidy import GeneList


def read(reading: Reading) -> GeneList:
    """The terms, in the list that also holds genes."""
    place = (reading.table.named_by(header.TERM_WORDS) or [0])[0]
    return GeneList([tidy(cells[place]) for _, cells in reading.table.rows(needed=place + 1)])

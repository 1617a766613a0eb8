"""HIPPIE's tab formats: two proteins with their NCBI Gene IDs, a score, and the evidence."""

import re
from collections.abc import Iterator

from brw.loader.genes.names import tidy
from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges

_HEADED = ("entrez_A", "entrez_B", "score")  # from version 3 on
_GROUPED = re.compile(r"\d{1,3}(?:([,.\s'])\d{3})+")


def recognise(table: Table) -> bool:
    """Recognise the format by entry names such as ``AL1A1_HUMAN`` next to numbers."""
    if table.find("uniprot_name_A") is not None and table.has(*_HEADED):
        return True
    named = table.mostly(0, re.compile("_HUMAN").search) or table.mostly(
        5, re.compile("pmids:").search
    )
    return named and table.mostly(4, header.is_number)


def read(reading: Reading) -> Edges:
    """Genes are NCBI Gene IDs; a cell that lists several gives an edge for each."""
    table = reading.table
    *ends, score = map(table.need, _HEADED) if table.has(_HEADED[0]) else (1, 3, 4)
    unmarked = any(re.search(r"\d{4}", cell) for place in ends for cell in table.sample(place))

    def ids(cell: str, line: int) -> list[str]:
        """The IDs in a cell. 801,805,808 is three IDs only if no thousands are separated."""
        if not cell.isdigit() and (grouped := _GROUPED.fullmatch(cell)):
            if grouped[1] != ",":
                return [re.sub(r"\D", "", cell)]
            if not unmarked:
                message = (
                    f"{cell!r} may be one ID or several. Save the IDs without thousands separators."
                )
                raise table.error(message, line)
        return re.findall(r"\d+", tidy(cell))

    def edges() -> Iterator[tuple[int, str, str, float]]:
        for line, cells in table.rows(needed=max(*ends, score) + 1):
            first, second = (ids(cells[place], line) for place in ends)
            if reading.keep(first and second, "without a gene ID"):
                value = reading.number(cells[score], line)
                if value > 1:
                    table.bad_row(
                        "The score on this row is above 1, but HIPPIE's scores are from 0 to 1. "
                        "Correct the row.",
                        line,
                    )
                    continue
                yield from ((line, a, b, value) for a in first for b in second)

    return EdgeBuilder(reading).add_rows(edges()).finish()

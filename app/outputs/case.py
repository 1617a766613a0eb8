"""What the report shows of a case: its terms against the genes, and the diseases that match."""

from typing import Any

from brw.analysis.phenotypes import HAS, LACKS, LIKE
from brw.data.tables import records
from brw.loader.errors import listing
from brw.outputs.listings import as_listing
from brw.ranking.phenotypes import in_use
from brw.ranking.record import Record

_GENES = 15
_CELLS = {HAS: ("has", "●"), LIKE: ("like", "○"), LACKS: ("lacks", "")}


def sections(record: Record, rows: list[dict[str, Any]]) -> dict[str, Any]:
    """``rows`` are the leading genes. Those whose diseases have no phenotypes are no columns."""
    fits, diseases, given = (record.extras.get(x, {}) for x in ("fits", "diseases", "phenotypes"))
    genes = [row for row in rows if row["gene"] in fits][:_GENES]
    terms = [
        term | {"cells": [_CELLS[int(fits[row["gene"]][place])] for row in genes]}
        for place, term in enumerate(in_use(record))
    ]
    shown = {
        "Disease": [f"{row['name']} ({row['id']})" for row in records(diseases)],
        "Match": diseases["match"],
        "Its genes": [listing(genes, 8) for genes in diseases["genes"]],
        "Does not explain": [listing(names, 6) for names in diseases["unexplained"]],
    }
    changed = [row for row in records(given) if not row["term"] or row["fate"] == "replaced"]
    return {
        "genes": genes,
        "terms": terms,
        "diseases": as_listing(shown, diseases),
        "changed": changed,
    }

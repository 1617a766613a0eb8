"""Running a library query, with a warning if the graph has changed since its run was made."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from brw.cypher.client import Client
from brw.cypher.queries import LibraryQuery
from brw.data import selection
from brw.data.tables import Columns, from_rows
from brw.loader.errors import InputError, listing
from brw.loader.graph.shapes import OF_GENES
from brw.loader.graph.stored import Stored
from brw.progress import log
from brw.store import runs


def warn_of_changes(stored: Stored, id_: str, query: LibraryQuery) -> None:
    """Say which of a run's sources, among those that a query follows, are not as they were."""
    kinds = [kind for kind, shape in OF_GENES.items() if shape["type"] in query.text]
    used = (
        [pair for pair in runs.sources_now(stored, id_) if pair[0]["kind"] in kinds]
        if kinds
        else []
    )
    selection.check(stored, [now for _, now in used if now])
    if changed := [
        then["name"] for then, now in used if not now or now["edited"] != then.get("edited", "")
    ]:
        log.warning(
            "Run %s used an earlier version of %s, which has since been replaced, removed or "
            "edited. This query shows the genes of the run in the graph as it is now. brw explain "
            "and brw report use the data that the run was made from.",
            id_,
            listing(changed),
        )


def ask(client: Client, query: LibraryQuery, given: Mapping[str, Any], stored: Stored) -> Columns:
    """A library query's columns."""
    values = query.values(given)
    if values.get("run") is not None:
        values["run"] = runs.find(stored.transaction, values["run"])["id"]
    elif "run" in values:
        with suppress(InputError):  # with no active run, the query gives no rows
            values["run"] = runs.find(stored.transaction, None)["id"]
    if values.get("run"):
        warn_of_changes(stored, values["run"], query)
    return from_rows(*client.query(query.text, values))

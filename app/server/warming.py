"""Having a new server load its query planner before anyone waits for it."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from brw.cypher.client import Client
from brw.cypher.queries import with_one_parameter
from brw.server.local import LocalServer

_QUERIES = (
    *("schema/state", "schema/lock", "sources/list", "sources/pull_data"),
    *("runs/create", "runs/use", "runs/link", "runs/enrich"),
    *("runs/deactivate", "runs/activate", "runs/mark", "schema/note"),
)


def warm_up(server: LocalServer) -> None:
    """Plan the queries of a ranking, two at a time. None is run, so nothing is written."""
    names = {"method": "brw", "type": "RANKED", "label": "Source"}
    plans = [f"EXPLAIN {with_one_parameter(name, names)}" for name in _QUERIES]
    with closing(Client(server.address)) as client, ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda plan: client.query(plan, {"given": {}}, write=True), plans))

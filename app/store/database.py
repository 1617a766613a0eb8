"""The graph, for Python programs: sources, runs and queries."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from brw.cypher.client import Address, Client
from brw.cypher.queries import library
from brw.data import access, example, selection
from brw.data.assembly import Assembly
from brw.data.bundle import Bundle
from brw.data.inputs import Input, read_loadable
from brw.data.narrowing import without
from brw.data.tables import fate_table, frame, from_rows
from brw.loader.errors import InputError
from brw.loader.graph import kept
from brw.loader.graph.stored import Record, Stored, key_of
from brw.loader.tables.options import ReadOptions
from brw.loader.tidy import Source
from brw.ranking.result import Ranking
from brw.server.connection import default_address, uses_own_server
from brw.server.local import LocalServer
from brw.store import asking, bundles, loading, pruning, runs

if TYPE_CHECKING:
    import pandas as pd

_SOURCE_COLUMNS = (
    *("name", "kind", "records", "format", "version", "loaded_at", "file", "checksum", "released"),
)
_KEPT_COLUMNS = ("name", "kind", "released", "file", "checksum", "edited", "bytes", "runs")
_RUN_COLUMNS = (
    *("id", "method", "disease", "active", "created_at", "seeds", "ranked", "network", "name"),
    "kind",
)


def _with_sources(
    run: str | None, with_data: bool, stored: Stored
) -> tuple[Ranking, list[Source], list[Record]]:
    """A run, and if its data is still there, its own sources or else its bundles' versions."""
    found = runs.find(stored.transaction, run)
    ranking = runs.read(stored.transaction, id_ := found["id"], found["kind"])
    if not with_data:
        return ranking, [], []
    needed, versions = [], {key_of(version): version for version in kept.listed(stored, id_)}
    for used, now in (pair for pair in runs.sources_now(stored, id_) if kept.is_evidence(pair[0])):
        edited = used.get("edited", "")  # a run from before an edit is given the table as loaded
        if key_of(used) in versions:
            needed.append(versions[key_of(used)])
        elif now is None or (edited and selection.check(stored, [now])[0]["edited"] != edited):
            return ranking, [], []
        else:
            needed.append(now | {"edited": edited})
    if any(source.get("bundle") for source in needed):
        return ranking, [], needed
    return ranking, [selection.pull_version(stored, source) for source in needed], []


def _table(records: list[Record], columns: tuple[str, ...]) -> pd.DataFrame:
    return frame(from_rows(columns, ([each.get(name, "") for name in columns] for each in records)))


class Database:
    """A connection to Neo4j. Every change happens whole or not at all.

    With no ``uri`` it is the server in the ``NEO4J_*`` variables, or else brw's own, which is
    started if need be.
    """

    def __init__(
        self,
        uri: str | None = None,
        username: str = "neo4j",
        password: str = "",
        database: str | None = None,
    ) -> None:
        address = default_address() if uri is None else Address(uri, username, password, database)
        self.client = Client(address)
        self._is_own = uri is None and uses_own_server()

    @classmethod
    def with_bundle(cls, bundle: Bundle | str | Path, *additions: Bundle) -> Self:
        """Connect to the default server, which is given the bundle unless it has it.

        On a new home that is done before the server's first start. Edits in the graph are kept.
        """
        opened = Bundle.open(bundle)
        if uses_own_server() and (server := LocalServer()).is_new:
            bundles.import_bundle(opened, server)
        database = cls()
        try:
            for each in opened, *additions:
                database.load_bundle(each, keep_edits=True)
        except BaseException:
            database.close()
            raise
        return database

    @classmethod
    def from_py2neo(cls, graph: Any) -> Self:
        """Connect to the server of a py2neo ``Graph``, which must use Bolt."""
        profile = graph.service.profile
        return cls(
            f"{profile.scheme}://{profile.address}", profile.user, profile.password, graph.name
        )

    def close(self) -> None:
        """Close the connection. The server stays up."""
        self.client.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def load(
        self, kind: str, file: Input, name: str | None = None, options: ReadOptions | None = None
    ) -> pd.DataFrame:
        """Load a file, a DataFrame or a NetworkX graph, replacing any of its kind and name.

        ``kind`` is network, annotations, ontology, diseases, genes, coexpression, expressed,
        features or disease-genes. Returns what became of each of its genes in each loaded network.
        """
        return self.load_source(read_loadable(kind, file, options, name))

    def load_example(self) -> None:
        """Load the bundled example. Your own network and annotations go before it."""
        loading.load(self.client, example.sources())

    def load_source(self, source: Source) -> pd.DataFrame:
        """`load`, for a source that is already read. Internal."""
        return frame(fate_table(loading.load(self.client, [source])[0]))

    def load_bundle(self, bundle: Bundle | str | Path, *, keep_edits: bool = False) -> None:
        """Load a manifest, or a shipped bundle by name, in place of any other version of it.

        Nothing is done if it is current. Edits to it in the graph are undone unless ``keep_edits``,
        which leaves an edited source as it is even if it has a new version.
        """
        opened = Bundle.open(bundle)
        current, is_empty = access.read(
            self.client,
            lambda stored: (bundles.is_current(opened, keep_edits, stored), not stored.listed),
        )
        if current:
            return
        size = sum(len(source.table) for source in opened.sources())
        if self._is_own and is_empty and size > bundles.WORTH_A_RESTART:
            self.close()
            try:
                if bundles.import_bundle(opened, LocalServer()):
                    return
            finally:
                self.client = Client(default_address())
        bundles.load_bundle(self.client, opened, keep_edits)

    def sources(self) -> pd.DataFrame:
        """The loaded sources."""
        return _table(access.read(self.client, lambda stored: stored.listed), _SOURCE_COLUMNS)

    def kept_sources(self) -> pd.DataFrame:
        """The earlier and edited versions of sources that are kept, and for which ``runs``."""
        return _table(access.read(self.client, kept.listed), _KEPT_COLUMNS)

    def remove_source(self, name: str, kind: str | None = None) -> None:
        """Remove a source or a whole bundle, in every version. Its runs keep their rankings."""
        loading.remove(self.client, name, kind)

    def save(self, ranking: Ranking) -> str:
        """Store a ranking as its method's active run, and return the run's id."""
        return runs.save(self.client, ranking)

    def runs(self) -> pd.DataFrame:
        """The stored runs, the most recently activated first."""
        listed = access.read(self.client, lambda stored: stored.transaction.run("runs/list"))
        return _table(listed, _RUN_COLUMNS)

    def run(self, run: str | None = None, *, with_data: bool = True) -> Ranking:
        """A stored run, by id, name or method; by default the latest active one.

        Its data, which `explain` and network exports need, comes along unless it was removed.
        """
        while True:
            ranking, own, bundled = access.read(self.client, partial(_with_sources, run, with_data))
            record = ranking.record
            try:
                if bundled:
                    record.parts = selection.of_bundles(self.client, bundled, record.shaping)
                elif own:
                    record.parts = Assembly(own, record.shaping)
            except selection.MovedOnError:
                continue
            if record.parts is not None:
                record.parts = without(record.parts, record.options.get("without", ()))
            return ranking

    def activate(self, run: str) -> None:
        """Put a stored run's scores back on the genes."""
        with access.write(self.client) as stored:
            found = runs.find(stored.transaction, run)
            runs.activate(stored.transaction, found["id"], found["method"])

    def delete_run(self, run: str) -> None:
        """Delete a run."""
        with access.write(self.client) as stored:
            runs.delete(stored, runs.find(stored.transaction, run))

    def prune_runs(
        self,
        *,
        older_than: float | None = None,
        keep: int | None = None,
        confirm: Callable[[pd.DataFrame], bool] | None = None,
    ) -> pd.DataFrame:
        """Delete the runs over ``older_than`` days old and not among the newest ``keep``.

        Named and active runs stay. ``confirm`` sees the others first, and may return False.
        Returns those that were deleted.
        """
        stale = access.read(self.client, lambda stored: pruning.stale(stored, older_than, keep))
        if stale and confirm and not confirm(_table(stale, _RUN_COLUMNS)):
            stale = []
        gone = pruning.delete_all(self.client, [run["id"] for run in stale])
        return _table([run for run in stale if run["id"] in gone], _RUN_COLUMNS)

    def query(
        self, query: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> pd.DataFrame:
        """Run a library query by name, or any Cypher; read-only unless ``write``."""
        return frame(self.columns(query, parameters or {}, write))

    def columns(self, query: str, values: Mapping[str, Any], write: bool) -> dict[str, list[Any]]:
        """`query`, as plain columns. Internal."""
        if named := library().get(query):
            return access.read(self.client, partial(asking.ask, self.client, named, values))
        if len(query.split()) < 2 and "(" not in query:
            raise InputError(f"No query is named {query!r}. Choose from: {', '.join(library())}.")
        access.read(self.client, lambda stored: None)  # waits for a load that is under way
        return from_rows(*self.client.query(query, values, write))

    def subgraph(self, run: str | None = None, top: int = 20) -> Any:
        """A run's seeds, its ``top`` candidates and their interactions as a py2neo ``Subgraph``.

        Its nodes are copies, bound to no server. This needs the ``py2neo`` extra.
        """
        try:
            from py2neo import Node, Relationship, Subgraph
        except ImportError:
            raise InputError("This needs py2neo: install brw with its [py2neo] extra.") from None
        found = self.columns("disease-module", {"run": run, "top": top, "terms": 0}, False)
        if not found["gene"]:
            raise InputError("There is no active run. Make one with brw score.")
        nodes = {}
        for gene in found["gene"]:
            nodes[gene["id"]] = Node(*gene.pop("labels"), **gene)
        edges = [
            Relationship(nodes[gene["id"]], link.pop("type"), nodes[other["id"]], **link)
            for gene, link, other in zip(*found.values(), strict=True)
            if link
        ]
        return Subgraph(nodes.values(), edges)

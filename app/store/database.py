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
    """A connection to the Neo4j database that stores sources and rankings.

    Every change is made completely or not at all. A stored ranking is called a run. Use the
    connection in a ``with`` block, so that it is closed at the end.

    Parameters
    ----------
    uri : str, optional
        The address of the server, such as ``"bolt://localhost:7687"``. The default is the server
        that the environment variable ``NEO4J_URI`` names. If that is not set, brw uses its own
        server, and starts it if necessary.
    username : str, default "neo4j"
        The user name. It is used only with ``uri``.
    password : str, optional
        The password. It is used only with ``uri``.
    database : str, optional
        The name of the database on the server. It is used only with ``uri``.

    Examples
    --------
    >>> import brw
    >>> ranking = brw.prioritize(brw.Dataset.example(), disease="Fanconi anemia", name="fanconi")
    >>> with brw.Database() as database:  # doctest: +SKIP
    ...     database.load_example()
    ...     run = database.save(ranking)
    ...     database.query("top-candidates", {"run": run, "limit": 2})["rank"].tolist()
    [1, 2]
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
        """Connect to the default server, and load a bundle unless it is already loaded.

        If brw's own server is new, the bundle is imported before the server first starts, which is
        faster. Edits that were made in the graph are kept.

        Parameters
        ----------
        bundle : str or Path
            A manifest, the folder that holds it, or the name of a bundle that comes with brw.
        *additions : object
            Further bundles that each add one file. They are internal to ``find``.

        Returns
        -------
        Database
            The open connection.

        Examples
        --------
        >>> import brw
        >>> with brw.Database.with_bundle("human") as database:  # doctest: +SKIP
        ...     data = brw.Dataset.from_neo4j(database, bundle="human")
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
        """Connect to the same server as a py2neo ``Graph``.

        Parameters
        ----------
        graph : py2neo.Graph
            A graph that is connected through the Bolt protocol.

        Returns
        -------
        Database
            The open connection.

        Examples
        --------
        >>> import brw
        >>> from py2neo import Graph  # doctest: +SKIP
        >>> graph = Graph("bolt://localhost:7687", auth=("neo4j", "password"))  # doctest: +SKIP
        >>> database = brw.Database.from_py2neo(graph)  # doctest: +SKIP
        """
        profile = graph.service.profile
        return cls(
            f"{profile.scheme}://{profile.address}", profile.user, profile.password, graph.name
        )

    def close(self) -> None:
        """Close the connection. The server keeps running."""
        self.client.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def load(
        self, kind: str, file: Input, name: str | None = None, options: ReadOptions | None = None
    ) -> pd.DataFrame:
        """Load a source into the database. It replaces any source of the same kind and name.

        Parameters
        ----------
        kind : str
            One of ``"network"``, ``"annotations"``, ``"ontology"``, ``"diseases"``, ``"genes"``,
            ``"coexpression"``, ``"expressed"``, ``"features"`` and ``"disease-genes"``.
        file : path, DataFrame or NetworkX graph
            The data to load.
        name : str, optional
            The name of the source. The default is the name of the file without its extension.
        options : ReadOptions, optional
            How to read the file, and which rows to keep.

        Returns
        -------
        DataFrame
            How each gene name of the source was matched in each loaded network.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     fates = database.load("network", "network.tsv", name="lab")
        """
        return self.load_source(read_loadable(kind, file, options, name))

    def load_example(self) -> None:
        """Load the small example data.

        If you also load your own network and annotations, those are used by default.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     database.load_example()
        """
        loading.load(self.client, example.sources())

    def load_source(self, source: Source) -> pd.DataFrame:
        """Load a source that is already read. This method is internal: use ``load``.

        Parameters
        ----------
        source : object
            The table, with the record of where it came from.

        Returns
        -------
        DataFrame
            How each gene name of the source was matched in each loaded network.
        """
        return frame(fate_table(loading.load(self.client, [source])[0]))

    def load_bundle(self, bundle: Bundle | str | Path, *, keep_edits: bool = False) -> None:
        """Load a bundle, in place of any other version of it.

        Nothing is done if the same version is already loaded and has no edits.

        Parameters
        ----------
        bundle : str or Path
            A manifest, the folder that holds it, or the name of a bundle that comes with brw.
        keep_edits : bool, default False
            If True, a source that was edited in the graph stays as it is, even if it has a new
            version. If False, the edits are undone.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     database.load_bundle("human")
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
        """List the loaded sources.

        Returns
        -------
        DataFrame
            A row for each source, with its ``name``, ``kind``, ``records``, ``format``,
            ``version``, ``loaded_at``, ``file``, ``checksum`` and ``released``.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     names = database.sources()["name"]
        """
        return _table(access.read(self.client, lambda stored: stored.listed), _SOURCE_COLUMNS)

    def kept_sources(self) -> pd.DataFrame:
        """List the earlier and edited versions of sources that are kept for stored runs.

        Returns
        -------
        DataFrame
            A row for each version, with its ``name``, ``kind``, ``released``, ``file``,
            ``checksum``, ``edited``, its size in ``bytes``, and the ``runs`` that need it.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     size = database.kept_sources()["bytes"].sum()
        """
        return _table(access.read(self.client, kept.listed), _KEPT_COLUMNS)

    def remove_source(self, name: str, kind: str | None = None) -> None:
        """Remove a source or a whole bundle, with all of its versions.

        The runs that used it keep their rankings, but can no longer be explained.

        Parameters
        ----------
        name : str
            The name of the source or the bundle.
        kind : str, optional
            The kind of source, or ``"bundle"``. It is needed only if several have this name.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     database.remove_source("lab")
        """
        loading.remove(self.client, name, kind)

    def save(self, ranking: Ranking) -> str:
        """Store a ranking as the active run of its method.

        The scores of an active run are also written on the gene nodes of the graph.

        Parameters
        ----------
        ranking : Ranking
            The ranking to store.

        Returns
        -------
        str
            The ID of the run.

        Examples
        --------
        >>> import brw
        >>> data = brw.Dataset.example()
        >>> ranking = brw.prioritize(data, ["FANCA", "FANCC"], name="fanconi")
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     run = database.save(ranking)
        """
        return runs.save(self.client, ranking)

    def runs(self) -> pd.DataFrame:
        """List the stored runs, with the most recently activated first.

        Returns
        -------
        DataFrame
            A row for each run, with its ``id``, ``method``, ``disease``, ``active``,
            ``created_at``, ``seeds``, ``ranked``, ``network``, ``name`` and ``kind``.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     ids = database.runs()["id"]
        """
        listed = access.read(self.client, lambda stored: stored.transaction.run("runs/list"))
        return _table(listed, _RUN_COLUMNS)

    def run(self, run: str | None = None, *, with_data: bool = True) -> Ranking:
        """Read a stored run.

        Parameters
        ----------
        run : str, optional
            The ID or the name of a run, or the name of a method for its active run. The default is
            the latest active run.
        with_data : bool, default True
            Whether to also read the data that the run was made from, unless it was removed.
            ``explain`` and exports of the network need that data.

        Returns
        -------
        Ranking
            The stored ranking.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     ranking = database.run("fanconi")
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
        """Make a stored run the active one of its method, and write its scores on the genes.

        Parameters
        ----------
        run : str
            The ID or the name of a run, or the name of a method for its active run.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     database.activate("fanconi")
        """
        with access.write(self.client) as stored:
            found = runs.find(stored.transaction, run)
            runs.activate(stored.transaction, found["id"], found["method"])

    def delete_run(self, run: str) -> None:
        """Delete a stored run.

        Parameters
        ----------
        run : str
            The ID or the name of a run, or the name of a method for its active run.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     database.delete_run("fanconi")
        """
        with access.write(self.client) as stored:
            runs.delete(stored, runs.find(stored.transaction, run))

    def prune_runs(
        self,
        *,
        older_than: float | None = None,
        keep: int | None = None,
        confirm: Callable[[pd.DataFrame], bool] | None = None,
    ) -> pd.DataFrame:
        """Delete old runs. Runs that have a name or are active are never deleted.

        Give ``older_than``, ``keep`` or both. With both, a run is deleted only if both allow it.

        Parameters
        ----------
        older_than : float, optional
            Delete only the runs that are more than this many days old.
        keep : int, optional
            Keep this many of the newest runs.
        confirm : callable, optional
            A function that gets a DataFrame of the runs before they are deleted. If it returns
            False, nothing is deleted.

        Returns
        -------
        DataFrame
            The deleted runs, with the same columns as in ``runs``.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     deleted = database.prune_runs(older_than=30, keep=10)
        """
        stale = access.read(self.client, lambda stored: pruning.stale(stored, older_than, keep))
        if stale and confirm and not confirm(_table(stale, _RUN_COLUMNS)):
            stale = []
        gone = pruning.delete_all(self.client, [run["id"] for run in stale])
        return _table([run for run in stale if run["id"] in gone], _RUN_COLUMNS)

    def query(
        self, query: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> pd.DataFrame:
        """Run a query of the library, or any Cypher query.

        Parameters
        ----------
        query : str
            The name of a library query, such as ``"top-candidates"``, or Cypher text.
        parameters : dict, optional
            The values of the query's parameters.
        write : bool, default False
            Whether the query may change the database.

        Returns
        -------
        DataFrame
            The rows that the query returns.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     best = database.query("top-candidates", {"limit": 5})
        ...     genes = database.query("MATCH (g:Gene) RETURN count(g) AS genes")
        """
        return frame(self.columns(query, parameters or {}, write))

    def columns(self, query: str, values: Mapping[str, Any], write: bool) -> dict[str, list[Any]]:
        """Run a query and return plain columns. This method is internal: use ``query``.

        Parameters
        ----------
        query : str
            The name of a library query, or Cypher text.
        values : dict
            The values of the query's parameters.
        write : bool
            Whether the query may change the database.

        Returns
        -------
        dict of str to list
            The values of each column.
        """
        if named := library().get(query):
            return access.read(self.client, partial(asking.ask, self.client, named, values))
        if len(query.split()) < 2 and "(" not in query:
            raise InputError(f"No query is named {query!r}. Choose from: {', '.join(library())}.")
        access.read(self.client, lambda stored: None)  # waits for a load that is under way
        return from_rows(*self.client.query(query, values, write))

    def subgraph(self, run: str | None = None, top: int = 20) -> Any:
        """Get the seeds of a run, its top candidates and their interactions as py2neo objects.

        This needs the ``py2neo`` extra of brw.

        Parameters
        ----------
        run : str, optional
            The ID or the name of a run. The default is the latest active run.
        top : int, default 20
            The number of candidates.

        Returns
        -------
        py2neo.Subgraph
            The genes and their interactions. The nodes are copies, and are not bound to a server.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     module = database.subgraph(top=10)
        """
        try:
            from py2neo import Node, Relationship, Subgraph
        except ImportError:
            raise InputError(
                "This method needs the package py2neo. Install brw with its [py2neo] extra."
            ) from None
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

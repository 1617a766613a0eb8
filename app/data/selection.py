"""Choosing among the sources in Neo4j, and assembling them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from brw.data.assembly import Assembly, Shaping
from brw.data.cache import assembled
from brw.data.manifest import SHIPPED
from brw.data.universe import ADDITION
from brw.loader.errors import InputError, listing
from brw.loader.graph import kept
from brw.loader.graph.stored import Record, Stored
from brw.loader.source_kinds import KINDS
from brw.loader.tidy import Source
from brw.progress import log, task
from brw.version import __version__

if TYPE_CHECKING:
    from brw.cypher.client import Client

Names = str | Sequence[str] | None
T = TypeVar("T")


class MovedOnError(Exception):
    """The sources changed between two readings."""


def _read(client: Client, work: Callable[[Stored], T]) -> T:
    from brw.data import access  # which imports Neo4j's driver

    return access.read(client, work)


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names or ()))


def _of_kind(listed: list[Record], kind: str, names: Names) -> list[Record]:
    """The named sources of a kind; by default the user's own, or else the example's.

    Example diseases stay within reach by name, beside the user's.
    """
    loaded = {source["name"]: source for source in listed if source["kind"] == kind}
    if names is None:
        own = [source for source in loaded.values() if not source["example"]]
        chosen = own if own and kind != "diseases" else list(loaded.values())
        if kind == "network" and len(chosen) > 1:
            names = listing([source["name"] for source in chosen])
            raise InputError(f"Several networks are loaded: {names}. Choose one with --network.")
    else:
        names = _listed(names)
        for name in set(names) - loaded.keys():
            there = listing(list(loaded)) or "none"
            raise InputError(f"No {kind} source is named {name!r}. The loaded ones are: {there}.")
        chosen = [loaded[name] for name in names]
    if kind == "network" and not chosen:
        raise InputError(
            "No network is loaded. Load your own with brw load network FILE, or run brw find to "
            "load the human data. To read a network without loading it, use --network-file."
        )
    return chosen


def _bundles_meant(listed: list[Record], names: Mapping[str, Names]) -> list[str]:
    """The bundle whose network is named, or the loaded one if there is no other network."""
    networks = {s["name"]: s.get("bundle", "") for s in listed if s["kind"] == "network"}
    if wanted := _listed(names.get("network")):
        return [name for name in [networks.get(wanted[0])] if name and ADDITION not in name]
    loaded = sorted({s["bundle"] for s in listed if ADDITION not in s.get("bundle", ADDITION)})
    if "" in networks.values() or not loaded:
        return []
    if len(loaded) > 1:
        raise InputError(
            f"Several bundles are loaded: {listing(loaded)}. Choose one with --bundle."
        )
    if own := [s["name"] for s in listed if not s.get("bundle")]:
        log.warning(
            "No network of your own is loaded, so the bundle %s is used, without your %s. To use "
            "a file of your own together with the bundle, give --add FILE.",
            loaded[0],
            listing(own),
        )
    return loaded


def choose(
    listed: list[Record], names: Mapping[str, Names], bundles: Sequence[str]
) -> list[Record]:
    """Whole bundles, or the user's own sources: never some of each."""
    bundles = bundles or _bundles_meant(listed, names)
    for bundle in set(bundles) - {source.get("bundle") for source in listed}:
        raise InputError(f"No bundle named {bundle!r} is loaded. Run brw load bundle {bundle}.")
    pool = [source for source in listed if source.get("bundle", "") in (bundles or [""])]
    for source in listed:
        if source not in pool and source["name"] in _listed(names.get(source["kind"])):
            raise InputError(
                f"{source['name']} cannot be used with {(*bundles, 'your own network')[0]}. A "
                "bundle is always used as a whole, and cannot be mixed with other loaded sources. "
                "Choose the bundle with --bundle, and add your own files to it with --add FILE."
            )
    if not bundles:
        return [source for kind in KINDS for source in _of_kind(pool, kind, names.get(kind))]
    for kind, given in names.items():
        if given:
            _of_kind(pool, kind, given)  # which refuses a name that is not there
    return pool


def check(stored: Stored, sources: list[Record]) -> list[Record]:
    """The sources with their ``edited``; see `Stored.check`."""
    if sum(source["records"] for source in stored.unchecked(sources)) > 500_000:
        with task("Checking the graph for edits"):
            stored.check(sources)
    stored.check(sources)
    return sources


def warn_of_edits(sources: Sequence[Record]) -> None:
    """Warn of each source that was edited in the graph, and that an upgrade may have skipped."""
    for source in sources:
        if source.get("passed_over"):
            log.warning(
                "%s has a new version, but the old version is kept because it was edited in the "
                "graph. To load the new version and undo all edits to the bundle, run brw load "
                "bundle %s.",
                source["name"],
                source["bundle"] if source["bundle"] in SHIPPED else "MANIFEST",
            )
        elif source.get("edited"):
            log.warning(
                "%s was edited in the graph, and differs from its file %s. The edited version is "
                "used, and each run records that. To undo the edits, load the %s again.",
                source["name"],
                source["file"],
                "bundle" if source.get("bundle") else "file",
            )


def pull_version(stored: Stored, source: Record) -> Source:
    """A kept version; or a listed source, as loaded or with the edits that it names."""
    if "runs" in source:
        if not any(each["brw_key"] == source["brw_key"] for each in kept.listed(stored)):
            raise MovedOnError
        return kept.pull(stored, source)
    now = stored.current(source)
    if now is None or stored.fingerprint(now) != stored.fingerprint(source):
        raise MovedOnError
    found = stored.pull(now) if source["edited"] else stored.as_loaded(now)
    if found.edited != source["edited"]:
        raise MovedOnError
    return found


def of_bundles(client: Client, sources: list[Record], shaping: Shaping) -> Assembly:
    """Some listed or kept sources, through the cache."""
    # Another version of brw may have read the same file to another table.
    identities = [
        source if source["read_by"] == __version__ else source | {"checksum": source["fingerprint"]}
        for source in sources
    ]

    def pull(stored: Stored) -> list[Source]:
        return [pull_version(stored, source) for source in sources]

    return assembled(identities, shaping, lambda: _read(client, pull))


def assembly(
    client: Client, names: Mapping[str, Names], shaping: Shaping, bundles: Sequence[str] = ()
) -> Assembly:
    """The named sources or bundles as they stand, all from one state of the database.

    With no network of the user's own or the example's, the default is the bundle that is loaded.
    """

    def pull(stored: Stored) -> tuple[list[Record], list[Source]]:
        chosen = check(stored, choose(stored.listed, names, bundles))
        return chosen, [stored.pull(source) for source in chosen if not source.get("bundle")]

    while True:
        chosen, own = _read(client, pull)
        warn_of_edits(chosen)
        try:
            return Assembly(own, shaping) if own else of_bundles(client, chosen, shaping)
        except MovedOnError:
            continue


def edited(client: Client, bundles: Sequence[str]) -> bool:
    """Whether these loaded bundles differ from their files, through an edit in the graph."""
    chosen = _read(client, lambda stored: check(stored, choose(stored.listed, {}, bundles)))
    return any(source["edited"] or source.get("passed_over") for source in chosen)

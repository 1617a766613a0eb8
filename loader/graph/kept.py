"""Earlier and edited versions of sources, which stay, packed, as long as a run was made from them.

A kept version is a :KeptSource with the pieces of its table and no relationships of genes. It
shares its pieces with the loaded source for as long as their tables are the same.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

from brw.cypher import vocabulary
from brw.loader.graph import packing
from brw.loader.graph.stored import Record, Stored, as_source, key_of
from brw.loader.tidy import Source, Tidy

_VERSION = ("kind", "name", "checksum", "options", "fingerprint", "edited")


def is_evidence(source: Mapping[str, Any]) -> bool:
    """Whether a run needs a source to be explained. A list of diseases only gave its seeds."""
    return source["kind"] != "diseases" or bool(source.get("bundle"))


def version_key(source: Mapping[str, Any]) -> str:
    """A key that identifies one version of one source."""
    said = json.dumps([source.get(name) or "" for name in _VERSION])
    return hashlib.sha256(said.encode()).hexdigest()[:16]


def users(stored: Stored, source: Record) -> list[Record]:
    """The ``id``, ``title`` and ``edited`` of the runs that rest on a listed source."""
    named = {name: source.get(name) for name in _VERSION} | {"brw_key": key_of(source)}
    return stored.transaction.run("kept/users", source=named) if is_evidence(source) else []


def keep(stored: Stored, source: Record, runs: list[str], table: Tidy | None) -> None:
    """Keep a version for some runs: a given table, or else the loaded source's own pieces."""
    key = version_key(source)
    properties = {name: source.get(name) for name in vocabulary.SOURCE_KEYS} | {"brw_key": key}
    (found,) = stored.transaction.run("kept/keep", properties=properties, runs=runs)
    if not found["has_data"]:
        if table is not None:
            stored.put_data(key, packing.pack(table))
        shared = key_of(source) if table is None else None
        stored.transaction.run("kept/attach", key=key, shared=shared)


def keep_as_loaded(stored: Stored, source: Record) -> None:
    """Keep the loaded version of a source for its runs, before the source is replaced."""
    if runs := [run["id"] for run in users(stored, source) if not run["edited"]]:
        keep(stored, source | {"edited": None}, runs, None)


def keep_as_edited(stored: Stored, source: Record) -> None:
    """Keep an edited source for the runs that used it, since it may be edited again at any time."""
    stored.check([source])
    runs = users(stored, source) if source["edited"] else []
    if runs := [run for run in runs if run["edited"] == source["edited"]]:
        key = version_key(source)
        is_kept = any(each["brw_key"] == key for each in listed(stored))
        table = None if is_kept else stored.as_it_stands(source).table
        keep(stored, source, [run["id"] for run in runs], table)


def listed(stored: Stored, run: str | None = None) -> list[Record]:
    """All kept versions, or one run's, each with the titles of its ``runs`` and its ``bytes``."""
    return [record["source"] for record in stored.transaction.run("kept/list", run=run)]


def pull(stored: Stored, version: Record) -> Source:
    """A kept version, with its table."""
    return as_source(version, stored.unpacked(version, "KeptSource"))


def drop(stored: Stored, versions: Iterable[Record] = ()) -> None:
    """Delete some versions, and those that no run keeps any more."""
    stored.transaction.run("kept/drop", keys=list(map(version_key, versions)))

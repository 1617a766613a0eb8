"""From Neo4j back to the tidy tables that the files gave.

A source is in the graph twice: as relationships, and packed as it was loaded. The packed table is
given only while the relationships are known to agree with it. After any write that was not ours
they are read again, and a source whose relationships differ is given as they stand, as ``edited``.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.loader.errors import InputError
from brw.loader.graph import packing, projection
from brw.loader.graph.bulk_writes import in_batches
from brw.loader.graph.scanning import scan
from brw.loader.graph.shapes import LINKS, OF_GENES, PARENTS, source_key
from brw.loader.source_kinds import DISEASE_PHENOTYPES, describing
from brw.loader.tidy import Edges, GeneList, Links, Source, Tidy

if TYPE_CHECKING:
    from brw.cypher.turns import Transaction

Record = dict[str, Any]
_DETAILS = [each.name for each in fields(Source) if each.name not in ("table", "dropped", "notes")]
_UNKNOWN = "unknown"  # the fingerprint of a source that was edited before its table was packed


def key_of(source: Mapping[str, Any]) -> str:
    """The key of a listed source, or of a provenance."""
    return source_key(source["kind"], source["name"])


def as_source(source: Record, table: Tidy) -> Source:
    """A listed source with a table."""
    return Source(table=table, **{name: source[name] for name in _DETAILS if name in source})


class Stored:
    """The sources that one transaction sees."""

    def __init__(self, transaction: Transaction) -> None:
        self.transaction = transaction
        self._loaded: dict[str, Tidy] = {}
        self._edited: dict[str, Tidy] = {}

    @cached_property
    def listed(self) -> list[Record]:
        """The properties of every source, before this transaction changes any."""
        found = (record["source"] for record in self.transaction.run("sources/list"))
        return sorted(found, key=lambda source: (source["kind"], source["name"]))

    def named(self, source: Mapping[str, Any]) -> Record | None:
        """The listed source of the same kind and name."""
        return next((other for other in self.listed if key_of(other) == key_of(source)), None)

    def current(self, source: Mapping[str, Any]) -> Record | None:
        """The listed source that is this very file, read in the same way, under this name."""
        other = self.named(source)
        same = other and all(other[name] == source[name] for name in ("checksum", "options"))
        return other if same else None

    def pieces(self, key: str, label: str = "Source") -> list[str]:
        """The packed table of a source, or of a kept version."""
        parts = self.transaction.stream("sources/pull_data", {"label": label}, key=key)
        return [text for _, text in sorted(map(tuple, parts))]

    def unpacked(self, source: Record, label: str = "Source") -> Tidy:
        """The table of a source, unpacked from its pieces."""
        if not (pieces := self.pieces(source["brw_key"], label)) and source["records"]:
            raise InputError(
                f"The :SourceData nodes of {source['name']} were deleted from the graph, so this "
                "source cannot be read. Remove it with brw sources remove, and load it again."
            )
        return (packing.unpack if source["kind"] in OF_GENES else packing.unpack_facts)(pieces)

    def put_data(self, key: str, packed: tuple[str, list[str]]) -> None:
        """Write a packed table. It becomes a source's when that source is put."""
        holder, pieces = packed
        rows = (([part, text], len(text) // 100) for part, text in enumerate(pieces))
        for batch in in_batches(self.transaction, rows):
            self.transaction.run("sources/put_data", {"property": holder}, key=key, rows=batch)

    def as_loaded(self, source: Record) -> Source:
        """A source as its file gave it."""
        if (key := key_of(source)) not in self._loaded:
            if source["kind"] in OF_GENES and "fingerprint" not in source:
                self._scan([source])
            else:
                self._loaded[key] = self.unpacked(source)
        return replace(as_source(source, self._loaded[key]), edited="")

    def fingerprint(self, source: Record) -> str:
        """The fingerprint of a source as it was loaded."""
        if "fingerprint" not in source:
            loaded = self.as_loaded(source)
            source.setdefault("fingerprint", projection.fingerprint(loaded))
        return str(source["fingerprint"])

    def _adopt(self, source: Record, table: Tidy) -> None:
        """Pack a source of the first release, which noted only how many records it loaded."""
        repeats = isinstance(table, GeneList) and len(table) < source["records"]
        whole = repeats or len(table) == source["records"]
        source["fingerprint"] = (
            projection.fingerprint(as_source(source, table)) if whole else _UNKNOWN
        )
        self._loaded[key := key_of(source)] = table
        if self.transaction.may_write:
            self.put_data(key, packing.pack(table))
            properties = {"fingerprint": source["fingerprint"]}
            self.transaction.run("sources/put", key=key, properties=properties, same=True)

    def _renamed(self, kind: str, loaded: Links, found: Links) -> dict[str, str]:
        """The names on a source's nodes that no source gave them."""
        names = {
            key: name
            for key, name in found.titles.items()
            if name != loaded.titles.get(key, name if key.startswith("GO:") else key)
        }
        what = LINKS[kind]["label"], "name"
        for other in self.listed:
            if names and other["kind"] in describing(what[0]) | {kind}:
                given = projection.described(self.as_loaded(other)).get(what, {})
                names = {key: name for key, name in names.items() if given.get(key) != name}
        return names

    def _compare(self, source: Record, table: Tidy) -> None:
        key, found = key_of(source), projection.fingerprint(as_source(source, table))
        if isinstance(table, Links) and isinstance(loaded := self._loaded[key], Links):
            if renamed := self._renamed(source["kind"], loaded, table):
                state = json.dumps([found, sorted(renamed.items())])
                found = hashlib.sha256(state.encode()).hexdigest()[:16]
            linked = "genes", "sets", "gene", "set", "collections", "scores", "evidence"
            stand = {name: getattr(table, name) for name in linked}
            table = replace(loaded, titles=loaded.titles | renamed, **stand)
        self.transaction.checked[key] = "" if found == source["fingerprint"] else found
        if self.transaction.checked[key]:
            self._edited[key] = table

    def _scan(self, sources: list[Record]) -> None:
        for kind in dict.fromkeys(source["kind"] for source in sources):
            chosen = [source for source in sources if source["kind"] == kind]
            loaded = {
                source["name"]: self.as_loaded(source).table if "fingerprint" in source else None
                for source in chosen
            }
            weighted = {source["name"] for source in chosen if source["weighted"]}
            tables = scan(self.transaction, kind, loaded, weighted)
            for source in chosen:
                if "fingerprint" not in source:
                    self._adopt(source, tables[source["name"]])
            for source in chosen:
                self._compare(source, tables[source["name"]])

    def unchecked(self, sources: Iterable[Record]) -> list[Record]:
        """The sources whose relationships `check` would have to read."""
        checked = self.transaction.checked
        return [s for s in sources if s["kind"] in OF_GENES and key_of(s) not in checked]

    def check(self, sources: list[Record]) -> None:
        """Set each source's ``edited``: empty, or the fingerprint of its edited relationships."""
        self._scan(self.unchecked(sources))
        for source in sources:
            source["edited"] = self.transaction.checked.get(key_of(source), "")

    def as_it_stands(self, source: Record) -> Source:
        """A source with any edits to its relationships."""
        self.check([source])
        if not source["edited"]:
            return self.as_loaded(source)
        if key_of(source) not in self._edited:
            self._scan([source])
            self.check([source])
        return as_source(source, self._edited.get(key_of(source), self._loaded[key_of(source)]))

    def has_edits(self, source: Record) -> bool:
        """Whether a source is edited, including its relationships that no ranking reads."""
        if source["kind"] == DISEASE_PHENOTYPES:
            given = (row for row in self.as_loaded(source).table.rows if row[1] != "name")
            stand = self.transaction.stream("sources/scan_phenotypes", name=source["name"])
            return set(map(tuple, stand)) != {(a, b, str(float(x))) for a, b, x in given}
        if source["kind"] != "ontology":
            self.check([source])
            return bool(source["edited"])
        loaded = self.as_loaded(source)
        terms = set(projection.members(loaded))
        for relation, shape in PARENTS.items():
            stated = set(loaded.table.pairs(relation))
            rows = self.transaction.stream("sources/scan_parents", shape, name=source["name"])
            found = set(map(tuple, rows))
            if found - stated or any(terms.issuperset(pair) for pair in stated - found):
                return True
        return False

    def pull(self, source: Record) -> Source:
        """Like `as_it_stands`, but raise an error if the edits have made the source unusable."""
        found = self.as_it_stands(source)
        weights = found.table.weights if found.edited and isinstance(found.table, Edges) else None
        if weights is not None and not (np.isfinite(weights) & (weights >= 0)).all():
            raise InputError(
                f"After an edit in the graph, the network {found.name} has a negative or infinite "
                "weight. Correct the weight, or load the file again."
            )
        return found

"""Changing the sources in Neo4j: all or nothing, in bounded memory.

A small change is one transaction. A large one writes its relationships beside the old ones in
several, switches the :Source nodes over in one, and then deletes the old relationships. Wherever it
is stopped, `finish` leaves the graph as the :Source nodes say: all as before, or all as after.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from brw.cypher import turns, vocabulary
from brw.loader.graph import bulk_writes, kept, packing, projection
from brw.loader.graph.attaching import GeneTables, Linker
from brw.loader.graph.projection import Descriptions, Pairs
from brw.loader.graph.scanning import scan
from brw.loader.graph.shapes import EDGES, MEMBERS, OF_GENES, shapes, source_key
from brw.loader.graph.stored import Record, Stored, key_of
from brw.loader.source_kinds import DISEASE_PHENOTYPES, KINDS, describing
from brw.loader.tidy import Source

Advance = Callable[[int, int], None]


@dataclass(frozen=True)
class Context:
    """What the program that loads knows beside the sources."""

    gene_tables: GeneTables
    term_names: Callable[[], Mapping[str, str]]
    version: str


def properties(source: Source, fingerprint: str, context: Context) -> Record:
    """The properties of a :Source node."""
    return source.provenance | {
        "path": source.path,
        "species": source.species,
        "example": source.example,
        "records": len(source.table),
        "weighted": source.kind in EDGES and source.table.weights is not None,
        "mixed": bool(getattr(source.table, "collections", None)),
        "fingerprint": fingerprint,
        "read_by": context.version,
    }


def nodes(sources: Sequence[Source], written: Sequence[Pairs]) -> dict[str, set[str]]:
    """By label, the nodes that some sources and their relationships need."""
    found = defaultdict(set)
    for source in sources:
        if keys := projection.members(source):
            found[MEMBERS[source.kind]["label"]].update(keys)
    for pairs in written:
        used = pairs[:]
        found[pairs.shape["start"]].update(used.starts)
        found[pairs.shape["label"]].update(used.ends)
    return found


def _settle(stored: Stored, linker: Linker | None, kinds: set[str], deleted: bool) -> None:
    """Update what depends on the changed sources. This can be repeated after an interruption."""
    transaction = stored.transaction
    if linker and kinds & {"network", "genes"}:
        deleted |= linker.move_links()
    if deleted:
        bulk_writes.delete_unused(transaction)
    counts = (
        transaction.run("sources/count", shape)[0]
        for kind in sorted(kinds)
        for shape in shapes(kind)
    )
    if next(counts, {}).get("retired"):
        transaction.run("sources/revive")
    if linker:
        linker.set_symbols()
    transaction.unfinished = []


def finish(stored: Stored, context: Context) -> None:
    """Undo or complete a change that was stopped."""
    keep = {}
    for kind, name in stored.transaction.unfinished:
        listed = stored.named({"kind": kind, "name": name})
        keep[kind, name] = listed.get("load", 0) if listed else -1
    bulk_writes.delete_relationships(stored.transaction, keep)
    linker = Linker(stored, context.gene_tables, stored.listed)
    _settle(stored, linker, {kind for kind, _ in keep}, deleted=True)


class Change:
    """Writes ``new`` sources in place of any of their kinds and names, and removes ``gone``.

    The versions that go are kept for their runs, except those of ``gone`` if ``for_good``. With
    ``keep_edits``, a source whose file gives the same relationships as before stays as it stands.
    """

    def __init__(
        self,
        stored: Stored,
        context: Context,
        new: Sequence[Source],
        gone: Sequence[Record] = (),
        *,
        keep_edits: bool = False,
        for_good: bool = False,
    ) -> None:
        self._stored, self._transaction, self._context = stored, stored.transaction, context
        self._new, self._gone = new, list(gone)
        self._keep_edits, self._for_good = keep_edits, for_good
        self._keys = {source: source_key(source.kind, source.name) for source in new}
        self._fingerprints = {source: projection.fingerprint(source) for source in new}
        self.older = {s: listed for s in new if (listed := stored.named(s.provenance))}
        """The listed sources that the new ones replace."""
        stored.check(list(self.older.values()))
        self.rewritten = [
            s for s in new if not self._holds(s) or (self.older[s]["edited"] and not keep_edits)
        ]
        """The new sources whose relationships are not there yet."""
        packed = ((source, packing.pack(source.table)) for source in new)
        self.renewed = {
            source: table
            for source, table in packed
            if not self._holds(source) or table[1] != stored.pieces(self._keys[source])
        }
        """The new sources whose packed tables are not there yet, with those tables."""
        leaving = {*self._keys.values(), *map(key_of, gone)}
        self._staying = [source for source in stored.listed if key_of(source) not in leaving]
        self._kinds = {s.kind for s in new} | {source["kind"] for source in gone}
        self._own = not all([*(s.bundle for s in new), *(s.get("bundle") for s in gone)])
        self.linker = Linker(stored, context.gene_tables, self._staying, new)

    def _holds(self, source: Source) -> bool:
        old = self.older.get(source)
        return old is not None and self._stored.fingerprint(old) == self._fingerprints[source]

    def is_same(self, source: Source) -> bool:
        """Whether a source is loaded from this very file, which was read to the same table."""
        return self._stored.current(source.provenance) is not None and self._holds(source)

    @property
    def _leaving(self) -> list[Record]:
        """The listed versions that are removed, and that must be kept for their runs."""
        replaced = [old for source, old in self.older.items() if not self.is_same(source)]
        return replaced + ([] if self._for_good else self._gone)

    def _disown(self, source: Source) -> None:
        """Set aside the relationships that a user made under the source's name."""
        if source.kind not in OF_GENES:
            return
        if (old := self.older.get(source)) is None:
            if not self._transaction.run("sources/count", OF_GENES[source.kind])[0]["of_type"]:
                return
            table = scan(self._transaction, source.kind, {source.name: source.table}, set())
            added = projection.pairs(replace(source, table=table[source.name]))
        elif old["edited"]:
            found = projection.pairs(self._stored.as_it_stands(old))
            added = found[~projection.pairs(self._stored.as_loaded(old)).has(found)]
        else:
            return
        ends = zip(added.start.tolist(), added.end.tolist(), strict=True)
        if rows := [[added.starts[a], added.ends[b]] for a, b in ends]:
            self._transaction.run("sources/disown", added.shape, name=source.name, rows=rows)

    def _descriptions(self) -> tuple[Descriptions, Descriptions]:
        """What the sources say of nodes, before and after."""
        kinds = describing(*(label for kind in self._kinds for label in KINDS[kind].describes))
        names = self._context.term_names() if "annotations" in kinds else {}
        before, staying = (
            [self._stored.as_loaded(source) for source in listed if source["kind"] in kinds]
            for listed in (self._stored.listed, self._staying)
        )
        after = projection.descriptions([*staying, *self._new], names)
        return projection.descriptions(before, names), after

    def _describe(
        self, before: Descriptions, after: Descriptions, created: Mapping[str, set[str]]
    ) -> None:
        afresh = projection.descriptions([] if self._keep_edits else self.rewritten, {})
        for label, name in sorted({*before, *after}):
            old, new = before.get((label, name), {}), after.get((label, name), {})
            keys = {key for key in (*old, *new) if old.get(key) != new.get(key)}
            if is_title := name == "name" and label != "Gene":
                # A title stays on a node that only runs need, and a load undoes a user's renaming.
                claimed = afresh.get((label, name), {}).keys()
                keys, old = (
                    keys & new.keys() | claimed,
                    {key: old[key] for key in old.keys() - claimed},
                )
            keys -= created.get(label, set()) if name == "name" else set()
            if rows := [[key, old.get(key), new.get(key)] for key in sorted(keys)]:
                identifiers = {"label": label, "property": name}
                self._transaction.run("sources/describe", identifiers, rows=rows, claim=is_title)

    def _write(
        self, after: Descriptions, loads: Mapping[Source, int | None], advance: Advance
    ) -> dict[str, set[str]]:
        """Write the nodes, relationships and tables, and return the nodes that are new."""
        transaction, written = self._transaction, []
        for source in self.rewritten:
            if source.kind in OF_GENES:
                pairs = projection.pairs(source)
                if source.kind not in EDGES and not source.bundle:
                    pairs = pairs.linked(self.linker.genes_of(source))
                written.append((source, pairs))
            elif source.kind == DISEASE_PHENOTYPES:
                written.append((source, projection.phenotypes(source)))
        created = {
            label: bulk_writes.create_nodes(
                transaction, label, keys, after.get((label, "name"), {})
            )
            for label, keys in nodes(self.rewritten, [pairs for _, pairs in written]).items()
        }
        terms = partial(bulk_writes.existing, transaction, "Term")
        for source in self.rewritten:
            if source.kind == "ontology":
                written += [(source, pairs) for pairs in projection.parents(source, terms)]
        total, count = sum(len(pairs) for _, pairs in written), 0

        def done(more: int) -> None:
            nonlocal count
            advance(count := count + more, total)

        for source, pairs in written:
            bulk_writes.create_relationships(transaction, pairs, source.name, loads[source], done)
        for source, packed in self.renewed.items():
            self._stored.put_data(self._keys[source], packed)
        return created

    def _leave(self, old: Record, retire: bool, members: bool, data: bool) -> None:
        run, key = self._transaction.run, key_of(old)
        if data:
            run("sources/drop_data", key=key)
        if retire:
            about = {name: old.get(name) for name in vocabulary.SOURCE_KEYS if name != "edited"}
            run("sources/retire", key=key, properties=about)
        if members and old["kind"] in MEMBERS:
            run("sources/leave", MEMBERS[old["kind"]], name=old["name"])

    def _switch(self, loads: Mapping[Source, int | None]) -> None:
        """Update the :Source nodes, which is the moment at which the change takes effect."""
        run, loaded = self._transaction.run, []
        for old in self._leaving:
            kept.keep_as_loaded(self._stored, old)
        for old in self._gone:
            self._leave(old, retire=False, members=True, data=True)
            run("sources/remove", key=key_of(old))
        for source, key in self._keys.items():
            rewritten, same = source in self.rewritten, self.is_same(source)
            if older := self.older.get(source):
                self._leave(older, not same, rewritten, data=source in self.renewed)
            values: dict[str, Any] = dict.fromkeys(vocabulary.SOURCE_KEYS)
            values |= properties(source, self._fingerprints[source], self._context)
            values |= {"brw_key": key, "load": loads[source], "edited": None}
            del values["loaded_at"]
            run("sources/put", key=key, properties=values, same=same)
            if rewritten and (keys := projection.members(source)):
                run("sources/join", MEMBERS[source.kind], name=source.name, keys=keys)
            loaded.append(values)
        kept.drop(self._stored, loaded)  # their runs have the loaded source again

    def apply(self, advance: Advance) -> None:
        """Make the change."""
        transaction = self._transaction
        replaced = [self.older[source] for source in self.rewritten if source in self.older]
        stale = {(old["kind"], old["name"]): -1 for old in (*replaced, *self._gone)}
        touched = [*stale, *((s.kind, s.name) for s in self.rewritten if s not in self.older)]
        before, after = self._descriptions()
        for old in (*self.older.values(), *self._leaving):
            kept.keep_as_edited(self._stored, old)
        for source in self.rewritten:
            self._disown(source)
        changing = {source_key(kind, name) for kind, name in touched}
        # An edited source is read again too, since a name that it shares may now be restored.
        unedited = {key for key, edited in transaction.checked.items() if not edited}
        transaction.checked = dict.fromkeys(unedited - changing, "")

        loads = {source: self.older.get(source, {}).get("load") for source in self._new}
        size = sum(len(source.table) for source in self.rewritten)
        if size + sum(old["records"] for old in (*replaced, *self._gone)) > turns.STAGE:
            transaction.unfinished = list(map(list, touched))
            for source in self.rewritten:
                if source in self.older:
                    loads[source] = stale[source.kind, source.name] = (loads[source] or 0) + 1
        else:
            loads |= dict.fromkeys(self.rewritten)
            bulk_writes.delete_relationships(transaction, stale)
            stale = {}
        created = self._write(after, loads, advance)
        transaction.make_room(bulk_writes.BATCH)
        self._switch(loads)
        self._describe(before, after, created)
        transaction.unfinished = list(map(list, touched))
        bulk_writes.delete_relationships(transaction, stale)
        linker = self.linker if self._own or "genes" in self._kinds else None
        _settle(self._stored, linker, self._kinds, deleted=bool(replaced or self._gone))
        transaction.checked |= {self._keys[s]: "" for s in self.rewritten if s.kind in OF_GENES}

"""A bundle: the sources of a manifest, on one universe of genes."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from dataclasses import fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from brw.data.inputs import HUMAN, read_input
from brw.data.manifest import Entry, Manifest, is_made_by_brw, read_manifest
from brw.data.universe import ADDITION, Universe, approved, identifiers_only
from brw.loader.read import read
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ASPECTS
from brw.loader.tidy import Facts, Links, Source
from brw.progress import log, task

_ABOUT = ("released", "credit", "licence", "label", "knows_diseases")
_ASPECT_NAMES = {letter: name for name, letter in ASPECTS.items()}


def _by_aspect(links: Links) -> Links:
    """Make each GO aspect a collection, because Neo4j stores collections."""
    if not links.aspects or links.collections:
        return links
    named = {term: _ASPECT_NAMES.get(links.aspects.get(term, ""), "other") for term in links.sets}
    return replace(links, collections=named)


class Bundle:
    """The sources of a manifest. Each is read when it is first needed, and only once."""

    def __init__(self, manifest: Manifest, base: Bundle | None = None) -> None:
        self.name, self._manifest, self._base = manifest.name, manifest, base
        self._read: dict[str, Source] = {}

    @classmethod
    def open(cls, given: str | Path | Bundle) -> Bundle:
        """A shipped bundle by its name, a manifest by its path, or one that is open already."""
        return given if isinstance(given, Bundle) else cls(read_manifest(given))

    def addition(self, entry: Entry) -> Bundle:
        """One more source on this bundle's genes, as a bundle of its own."""
        entry = replace(entry, options=replace(entry.options, species=self._manifest.species))
        name = f"{self.name}{ADDITION}{entry.name}"
        return Bundle(Manifest(name, (entry,), self._manifest.species), self)

    def renamed(self, name: str) -> Bundle:
        """The same sources, in a bundle of another name."""
        return Bundle(replace(self._manifest, name=name), self._base)

    @cached_property
    def _checksums(self) -> dict[str, str]:
        return {entry.name: Container(entry.file).checksum() for entry in self._manifest.entries}

    @cached_property
    def _first_network(self) -> Entry | None:
        networks = (entry for entry in self._manifest.entries if entry.kind == "network")
        return None if self._base else next(networks, None)

    @cached_property
    def _naming(self) -> list[Entry]:
        """The entries that define the bundle's genes: the gene tables, or else the network."""
        tables = [entry for entry in self._manifest.entries if entry.kind == "genes"]
        if any(entry.universe for entry in tables) or self._first_network is None:
            return tables
        return [*tables, self._first_network]

    @cached_property
    def universe_key(self) -> str:
        """A key that changes whenever the gene names in any source could change."""
        if self._base:
            return self._base.universe_key
        named = [(self._checksums[e.name], self._reading(e), e.universe) for e in self._naming]
        return hashlib.sha256(json.dumps(named).encode()).hexdigest()[:16]

    @staticmethod
    def _reading(entry: Entry) -> dict[str, Any]:
        values = ((each, getattr(entry.options, each.name)) for each in fields(entry.options))
        return {each.name: value for each, value in values if value != each.default}

    def _identity(self, entry: Entry) -> dict[str, Any]:
        options = self._reading(entry) | {"universe": self.universe_key}
        options |= {"first": True} if entry is self._first_network else {}
        options |= (
            {"identifiers_only": True} if entry.kind == "genes" and not entry.universe else {}
        )
        return {
            "kind": entry.kind,
            "name": f"{self.name}/{entry.name}",
            "checksum": self._checksums[entry.name],
            "options": json.dumps(options, sort_keys=True),
            "bundle": self.name,
            **{name: value for name in _ABOUT if (value := getattr(entry, name))},
        }

    def identities(self) -> list[dict[str, Any]]:
        """The part of each source's provenance that is known without reading it."""
        return [self._identity(entry) for entry in self._manifest.entries]

    def _as_written(self, entry: Entry) -> Source:
        genes = HUMAN if entry in self._naming else self.universe.recogniser
        reader = read if is_made_by_brw(entry.file) else read_input  # which names the columns
        source = reader(entry.kind, entry.file, entry.options, entry.name, genes)
        return replace(source, **self._identity(entry))

    @cached_property
    def universe(self) -> Universe:
        """The bundle's genes."""
        if self._base:
            return self._base.universe
        sources = {entry: self._as_written(entry) for entry in self._naming}
        main = [source.table for entry, source in sources.items() if entry.universe]
        genes, tables = approved(main), []
        for entry, source in sources.items():
            if entry.kind == "network":
                genes = source.table.genes
            elif not entry.universe:
                extra = identifiers_only(source.table, main) if main else source.table
                source = replace(source, table=extra)
            tables += [source.table] if isinstance(source.table, Facts) else []
            self._read[entry.name] = source
        return Universe(genes, tables, self._manifest.species)

    def _source(self, entry: Entry) -> Source:
        universe = self.universe
        if entry.name not in self._read:
            source = self._as_written(entry)
            if entry.kind == "annotations":
                source = replace(source, table=_by_aspect(source.table))
            if not isinstance(source.table, Facts):
                source = universe.rewrite(source)
            if any(not why.startswith("repeated") for why in source.dropped):
                log.info("%s", source.summary())
            self._read[entry.name] = source
        return self._read[entry.name]

    def sources(self, kinds: Sequence[str] | None = None) -> list[Source]:
        """The sources, or those of some kinds, with their genes under the universe's names."""
        entries = [e for e in self._manifest.entries if kinds is None or e.kind in kinds]
        if any(entry.name not in self._read for entry in entries):
            with task(f"Reading the bundle {self.name}") as advance:
                for done, entry in enumerate(entries, 1):
                    self._source(entry)
                    advance(done, len(entries))
        return [self._read[entry.name] for entry in entries]

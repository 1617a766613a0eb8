"""The nodes and relationships that a source becomes, whichever way they are then written."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from brw.loader.graph.shapes import LINKS, OF_GENES, PARENTS, PHENOTYPES, Shape
from brw.loader.source_kinds import DISEASE_PHENOTYPES, GENE_SUMMARIES, KINDS
from brw.loader.tidy import Codes, Edges, Facts, Links, Matrix, Source

Descriptions = dict[tuple[str, str], dict[str, Any]]  # a label and a property -> a key -> a value


def _objects(values: Iterable[Any]) -> NDArray[Any]:
    return np.fromiter(values, object)


def _used(names: list[str], codes: Codes) -> tuple[list[str], Codes]:
    """The names that some codes stand for, and the codes among those alone."""
    used = np.bincount(codes, minlength=len(names)) > 0
    if used.all():
        return names, codes
    return [names[i] for i in np.flatnonzero(used).tolist()], (np.cumsum(used) - 1)[codes]


@dataclass(frozen=True, eq=False)
class Pairs:
    """Relationships of one shape: positions in two lists of keys, and a column a property."""

    shape: Shape
    starts: list[str]
    ends: list[str]
    start: Codes
    end: Codes
    properties: dict[str, NDArray[Any]]

    def __len__(self) -> int:
        return len(self.start)

    @property
    def among_equals(self) -> bool:
        """Whether both ends are in one list, as in a network."""
        return self.shape["start"] == self.shape["label"]

    def __getitem__(self, rows: slice | NDArray[Any]) -> Self:
        """Some of the relationships, with only the keys that they use."""
        if self.among_equals:
            starts, both = _used(self.starts, np.concatenate([self.start[rows], self.end[rows]]))
            ends, (start, end) = starts, both.reshape(2, -1)
        else:
            starts, start = _used(self.starts, self.start[rows])
            ends, end = _used(self.ends, self.end[rows])
        properties = {name: column[rows] for name, column in self.properties.items()}
        return type(self)(self.shape, starts, ends, start, end, properties)

    def numbers(self, start: Codes, end: Codes) -> Codes:
        """One number for each pair; an edge has the same in both directions."""
        if self.among_equals:
            start, end = np.maximum(start, end), np.minimum(start, end)
        return np.where(
            (start < 0) | (end < 0), -1, end.astype(np.int64) * len(self.starts) + start
        )

    def has(self, other: Self) -> NDArray[np.bool_]:
        """Which of another's pairs are among these."""
        places = []
        for own, names, codes in (
            (self.starts, other.starts, other.start),
            (self.ends, other.ends, other.end),
        ):
            place = {name: i for i, name in enumerate(own)}
            places.append(np.array([place.get(name, -1) for name in names], int)[codes])
        return np.isin(self.numbers(*places), self.numbers(self.start, self.end))

    def digest(self) -> bytes:
        """A hash of the relationships, which does not depend on their order."""
        ordered = self[np.argsort(self.numbers(self.start, self.end), kind="stable")]
        digest = hashlib.sha256(json.dumps([ordered.starts, ordered.ends]).encode())
        digest.update(ordered.numbers(ordered.start, ordered.end).astype("<i8").tobytes())
        for name, column in sorted(ordered.properties.items()):
            digest.update(name.encode())
            if column.dtype == object:
                digest.update(json.dumps(column.tolist(), default=str).encode())
            else:
                digest.update(np.where(np.isnan(column), np.nan, column).astype("<f8").tobytes())
        return digest.digest()

    def linked(self, genes_of: Callable[[str], list[str]]) -> Self:
        """The same relationships on the genes that the names mean, in each network."""
        targets = list(map(genes_of, self.starts))
        named = [
            (name, gene) for name, genes in zip(self.starts, targets, strict=True) for gene in genes
        ]
        counts = np.array(list(map(len, targets)), int)
        row = np.repeat(np.arange(len(self)), counts[self.start])
        copy = np.arange(len(row)) - np.searchsorted(row, row)
        start = (np.cumsum(counts) - counts)[self.start[row]] + copy
        properties = {name: column[row] for name, column in self.properties.items()}
        if any(name != gene for name, gene in named):
            properties["input"] = _objects(None if a == b else a for a, b in named)[start]
        genes = [gene for _, gene in named]
        return replace(self, starts=genes, start=start, end=self.end[row], properties=properties)


def pairs(source: Source) -> Pairs:
    """The relationships that start at a source's genes, under the source's own names for them."""
    shape, table = OF_GENES[source.kind], source.table
    columns: dict[str, Any] = {}
    if isinstance(table, Edges):
        ends, start, end = table.genes, table.first, table.second
        return Pairs(shape, ends, ends, start, end, _given(weight=table.weights))
    if isinstance(table, Links):
        if table.collections:
            columns["collection"] = _objects(map(table.collections.get, table.sets))[table.set]
        if table.evidence and any(table.evidence):
            columns["evidence"] = _objects(codes or None for codes in table.evidence)
        columns |= _given(score=table.scores)
        return Pairs(shape, table.genes, table.sets, table.gene, table.set, columns)
    rows = {gene: i for i, gene in reversed(list(enumerate(table.genes)))}
    genes = sorted(rows)
    if isinstance(table, Matrix):
        columns["values"] = table.values[[rows[gene] for gene in genes]]
    start = np.arange(len(genes))
    return Pairs(shape, genes, [source.name], start, np.zeros_like(start), columns)


def _given(**columns: Any) -> dict[str, NDArray[Any]]:
    return {name: column for name, column in columns.items() if column is not None}


def parents(source: Source, existing: Callable[[list[str]], set[str]]) -> list[Pairs]:
    """An ontology's relationships between the terms that exist."""
    found = []
    for relation, shape in PARENTS.items():
        stated = sorted(set(source.table.pairs(relation)))
        terms = sorted(existing(sorted({term for pair in stated for term in pair})))
        place = {term: i for i, term in enumerate(terms)}
        kept = [(place[a], place[b]) for a, b in stated if a in place and b in place]
        start, end = np.array(kept, int).reshape(-1, 2).T
        found.append(Pairs(shape, terms, terms, start, end, {}))
    return found


def phenotypes(source: Source) -> Pairs:
    """The relationships of a table of diseases' phenotypes."""
    rows = [row for row in source.table.rows if row[1] != "name"]
    (starts, start), (ends, end) = (
        np.unique(np.array([row[i] for row in rows], str), return_inverse=True) for i in (0, 1)
    )
    frequencies = np.array([row[2] for row in rows], float)
    return Pairs(PHENOTYPES, starts.tolist(), ends.tolist(), start, end, {"frequency": frequencies})


def members(source: Source) -> list[str]:
    """The nodes that belong to a source even without a relationship."""
    if source.kind == "network":
        return list(source.table.genes)
    if source.kind == "ontology":
        return list(dict(source.table.pairs("term")))
    if source.kind == "genes" and source.bundle:
        return sorted({symbol for _, symbol in source.table.pairs("approved")})
    return []


def fingerprint(source: Source) -> str:
    """A hash of everything that a source's relationships hold."""
    if isinstance(source.table, Facts):
        content = "\t".join(chain.from_iterable(source.table.rows)).encode()
    else:
        content = pairs(source).digest() + json.dumps(members(source)).encode()
    return hashlib.sha256(content).hexdigest()[:16]


def described(source: Source) -> Descriptions:
    """What one source says of nodes. A name that is not known is empty."""
    table = source.table
    if isinstance(table, Links):
        label = LINKS[source.kind]["label"]
        names = dict.fromkeys(table.sets, "")
        names |= {key: title for key, title in table.titles.items() if key in names}
        return {(label, "name"): names, (label, "synonyms"): table.synonyms}
    if isinstance(table, Matrix):
        return {("FeatureTable", "columns"): {source.name: table.columns}}
    if source.kind == "ontology":
        names, obsolete = dict(table.pairs("name")), dict(table.pairs("obsolete"))
        return {
            ("Term", "name"): {term: names.get(term, "") for term in members(source)},
            ("Term", "obsolete"): dict.fromkeys(obsolete, True),
        }
    if source.kind == DISEASE_PHENOTYPES:
        names = {row[0]: "" for row in table.rows} | dict(table.pairs("name"))
        terms = {row[1]: "" for row in table.rows if row[1] != "name"}
        return {("Disease", "name"): names, ("Term", "name"): terms}
    if source.kind == GENE_SUMMARIES:
        return {("Gene", "summary"): dict(table.pairs("summary"))}
    if source.kind == "genes" and source.bundle:
        names = dict(table.pairs("name"))
        named = table.pairs("approved")
        return {("Gene", "name"): {symbol: names[gene] for gene, symbol in named if gene in names}}
    return {}


def descriptions(sources: Iterable[Source], term_names: Mapping[str, str]) -> Descriptions:
    """The descriptions of nodes. A user's sources override bundles, and ontologies the rest."""
    found: Descriptions = defaultdict(dict)
    ranked = sorted(
        sources, key=lambda s: (bool(s.example or s.bundle), KINDS[s.kind].precedence, s.name)
    )
    for source in ranked:
        for what, values in described(source).items():
            held = found[what]
            named = {key: held[key] for key in held.keys() & values.keys() if held[key]}
            held |= values
            held |= named
    for (label, name), held in found.items():
        if name == "name" and label != "Gene":
            default = term_names if label == "Term" else {}
            held.update([(key, default.get(key, key)) for key, value in held.items() if not value])
    return found

"""Collecting cells into tidy tables. Names are stored once, so large files stay small."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import compress, islice

import numpy as np
from numpy.typing import NDArray

from brw.loader.errors import listing
from brw.loader.genes.names import SPREADSHEET_ERRORS, tidy, tidy_title, undate
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.header import is_number
from brw.loader.tidy import ABOUT, Codes, Edges, Links, Values

_NO_NAME = frozenset(["", "-", *SPREADSHEET_ERRORS])
_BATCH = 50_000


class _Names(dict[str, int]):
    """Numbers the distinct cells of some columns."""

    def __init__(self, reading: Reading, what: str, clean: Callable[[str], str] = tidy) -> None:
        self._reading, self._what, self._clean = reading, what, clean
        self.names: list[str] = []

    def _is_none(self, name: str) -> bool:
        return name in _NO_NAME or (self._what == "gene" and "." in name and is_number(name))

    def _refuse(self, cell: str, line: int) -> None:
        message = (
            f"The {self._what} is missing: {cell!r} is not the name of a {self._what}. Check the "
            "columns of this line."
        )
        self._reading.table.bad_row(message, line)

    def check(self, cells: Sequence[str], lines: Sequence[int]) -> None:
        """Report the rows that lack a name as bad rows."""
        if bad := {cell for cell in set(cells) - self.keys() if self._is_none(self._clean(cell))}:
            for cell, line in zip(cells, lines, strict=True):
                if cell in bad:
                    self._refuse(cell, line)

    def __missing__(self, cell: str) -> int:
        name = self._clean(cell)
        if self._is_none(name):
            raise KeyError(cell)
        code = self[cell] = len(self.names)
        self.names.append(name)
        return code

    def encode(self, cells: Sequence[str], lines: Sequence[int]) -> Codes:
        try:
            return np.fromiter(map(self.__getitem__, cells), np.int32, len(cells))
        except KeyError:
            self.check(cells, lines)
            raise

    def sorted(self) -> tuple[list[str], Codes]:
        """The distinct clean names, and where each code lands among them."""
        names = sorted(set(self.names))
        place = {name: i for i, name in enumerate(names)}
        return names, np.array([place[name] for name in self.names], dtype=np.int32)


def _sound(reading: Reading, lines: Sequence[int]) -> list[bool]:
    return [line not in reading.table.bad_lines for line in lines]


def _joined(parts: list[Codes]) -> Codes:
    return np.concatenate([np.empty(0, dtype=np.int32), *parts])


def _distinct(keys: Codes) -> tuple[Codes, Codes]:
    """The order that sorts the keys, and where each distinct key starts in it."""
    order = np.argsort(keys)
    return order, np.flatnonzero(np.diff(keys[order], prepend=-1))


class EdgeBuilder:
    """Builds `Edges`. A repeated pair keeps its largest weight."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self._names = reading, _Names(reading, "gene")
        self._first: list[Codes] = []
        self._second: list[Codes] = []
        self._weights: list[Values] = []

    def add(
        self,
        lines: Sequence[int],
        first: Sequence[str],
        second: Sequence[str],
        weights: Values | None,
        wanted: NDArray[np.bool_] | None = None,
    ) -> None:
        """Add columns of edges: those ``wanted`` that reach the lowest score."""
        if self._reading.table.skipping:
            self._names.check(first, lines)
            self._names.check(second, lines)
            sound = np.array(_sound(self._reading, lines), dtype=bool)
            wanted = sound if wanted is None else wanted & sound
        if weights is not None:
            self._reading.applied.add("min_score")
            low = weights < (self._reading.options.min_score or 0.0)
            wanted = np.ones(len(low), dtype=bool) if wanted is None else wanted
            self._reading.dropped["below the score"] += int((wanted & low).sum())
            wanted = wanted & ~low
            self._weights.append(weights[wanted])
        if wanted is not None and not wanted.all():
            kept = np.flatnonzero(wanted).tolist()
            first, second = [first[i] for i in kept], [second[i] for i in kept]
            lines = [lines[i] for i in kept]
        self._first.append(self._names.encode(first, lines))
        self._second.append(self._names.encode(second, lines))

    def add_rows(self, rows: Iterable[tuple[int, str, str, float | None]]) -> "EdgeBuilder":
        """Add edges one by one. Weights are kept only if every edge has one."""
        remaining = iter(rows)
        while batch := list(islice(remaining, _BATCH)):
            lines, first, second, weights = zip(*batch, strict=True)
            self.add(lines, first, second, None if None in weights else np.array(weights))
        return self

    def add_gene(self, line: int, gene: str) -> None:
        """Add a gene without an edge."""
        self._names.check([gene], [line])
        if line not in self._reading.table.bad_lines:
            self._names.encode([gene], [line])

    def _repair_dates(self) -> None:
        names = self._names.names
        dates = {i: symbols for i, name in enumerate(names) if (symbols := undate(name))}
        if dates:
            found = [f"{names[i]} ({' or '.join(symbols)})" for i, symbols in dates.items()]
            self._reading.notes.append(
                f"A spreadsheet has changed some gene symbols into dates: {listing(found)}. brw "
                "restores a symbol if only one gene is possible. Correct the others in the file."
            )
        for i, symbols in dates.items():
            names[i] = symbols[0] if len(symbols) == 1 else names[i]

    def _doubt_blanks(self, genes: list[str], first: Codes, second: Codes) -> None:
        """Warn of a gene named NA. R writes NA for each unnamed gene, which makes one false hub."""
        for name in {"NA", "NaN", "nan", "None", "NULL", "UNKNOWN"} & self._names.keys():
            rows = np.bincount(np.concatenate([first, second]), minlength=len(genes))
            own = int(rows[genes.index(name)])
            if own > 2 and (rows > own).sum() <= len(genes) // 200:
                self._reading.notes.append(
                    f"{name} is read as a gene, and is on {own:,} rows. If it marks a missing "
                    f'value, leave those rows out with --where "COLUMN != {name}" for each column.'
                )

    def _doubt_twins(self, genes: list[str]) -> None:
        spellings = {name.upper().rstrip("."): name for name in genes}
        if len(spellings) < len(genes):
            pairs = ((name, spellings[name.upper().rstrip(".")]) for name in genes)
            twins = listing([f"{name} and {twin}" for name, twin in pairs if name != twin], 3)
            self._reading.notes.append(
                f"These names are spelt almost alike, but are treated as different genes: {twins}."
            )

    def finish(self) -> Edges:
        """The network, without self-loops and repeats."""
        self._repair_dates()
        genes, place = self._names.sorted()
        first, second = place[_joined(self._first)], place[_joined(self._second)]
        self._doubt_blanks(genes, first, second)
        self._doubt_twins(genes)
        apart = first != second
        keys = np.minimum(first, second).astype(np.int64) * len(genes) + np.maximum(first, second)
        order, starts = _distinct(keys := keys[apart])
        self._reading.dropped["self-loops"] += len(apart) - len(keys)
        self._reading.dropped["repeated or reversed"] += len(keys) - len(starts)
        weights = None
        if len(keys) and sum(map(len, self._weights)) == len(apart):
            weights = np.maximum.reduceat(np.concatenate(self._weights)[apart][order], starts)
        low, high = np.divmod(keys[order[starts]], max(len(genes), 1))
        return Edges(genes, low.astype(np.int32), high.astype(np.int32), weights)


class LinkBuilder:
    """Builds `Links`. A repeated pair keeps its best score and all of its evidence."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self._genes = reading, _Names(reading, "gene")
        self._clean = tidy_title if reading.kind == "diseases" else tidy
        self._sets = _Names(
            reading, "disease" if reading.kind == "diseases" else "term", self._clean
        )
        self._gene: list[Codes] = []
        self._set: list[Codes] = []
        self._scores: list[float] = []
        self._evidence: list[Codes] = []
        self._codes: defaultdict[str, int] = defaultdict(lambda: len(self._codes))
        self._said: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self._collections: defaultdict[str, set[str]] = defaultdict(set)

    def add(
        self,
        lines: Sequence[int],
        genes: Sequence[str],
        sets: Sequence[str],
        evidence: Sequence[str] = (),
        scores: Sequence[float] = (),
    ) -> None:
        """Add columns of links."""
        if self._reading.table.skipping:
            self._genes.check(genes, lines)
            self._sets.check(sets, lines)
            sound = _sound(self._reading, lines)
            genes, sets, evidence = (
                list(compress(each, sound)) for each in (genes, sets, evidence)
            )
            scores = list(compress(scores, sound))
        self._gene.append(self._genes.encode(genes, lines))
        self._set.append(self._sets.encode(sets, lines))
        self._evidence.append(np.fromiter(map(self._codes.__getitem__, evidence), np.int32))
        self._scores += scores

    def describe(self, what: str, sets: Sequence[str], values: Sequence[str]) -> None:
        """Note something of each set. One row of a set is enough."""
        self._said[what].update(compress(zip(sets, values, strict=False), values))

    def add_rows(self, rows: Iterable[tuple[int, str, str, str, str | float]]) -> "LinkBuilder":
        """Add rows of line, gene, set, the set's title, and evidence or a score ("" for none)."""
        remaining = iter(rows)
        while batch := list(islice(remaining, _BATCH)):
            lines, genes, sets, titles, details = zip(*batch, strict=True)
            evidence = [d for d in details if isinstance(d, str)]
            self.add(lines, genes, sets, evidence, [d for d in details if isinstance(d, float)])
            self.describe("title", sets, titles)
        return self

    def _of_sets(self, what: str) -> dict[str, str]:
        said = ((self._clean(name), name, value) for name, value in self._said[what].items())
        return {clean: clean if value == name else value.strip() for clean, name, value in said}

    def _listed(self, what: str) -> dict[str, list[str]]:
        said = self._of_sets(what).items()
        return {name: list(filter(None, map(str.strip, cell.split("|")))) for name, cell in said}

    def _evidence_of_links(self, order: Codes, starts: Codes) -> list[list[str]] | None:
        """Links with the same single code share one list."""
        codes, names = _joined(self._evidence), [name.strip() for name in self._codes]
        if len(codes) != len(order) or not any(names):
            return None
        codes, alone = codes[order], [[name] if name else [] for name in names]
        found = list(map(alone.__getitem__, codes[starts].tolist()))
        ends = np.append(starts[1:], len(codes))
        for i in np.flatnonzero(ends - starts > 1).tolist():
            found[i] = sorted({names[code] for code in codes[starts[i] : ends[i]].tolist()} - {""})
        return found

    def collect(self, terms: Sequence[str], databases: Sequence[str]) -> None:
        """Note the database of each term."""
        distinct = set(databases)
        if len(distinct) == 1:
            self._collections[distinct.pop()].update(terms)
        else:
            for term, database in zip(terms, databases, strict=True):
                self._collections[database].add(term)

    def _collection_of_terms(self) -> dict[str, str]:
        found: dict[str, str] = {}
        if len(set(map(tidy, self._collections))) > 1:
            for database, terms in self._collections.items():
                for term in map(tidy, terms):
                    if found.setdefault(term, tidy(database)) != tidy(database):
                        both = f"The term {term} is in both {found[term]} and {database}."
                        raise self._reading.table.error(
                            f"{both} Put the terms of each database in a separate file."
                        )
        return found

    def finish(self) -> Links:
        """The distinct links."""
        (genes, gene_place), (sets, set_place) = self._genes.sorted(), self._sets.sorted()
        keys = set_place[_joined(self._set)].astype(np.int64) * len(genes)
        keys += gene_place[_joined(self._gene)]
        order, starts = _distinct(keys)
        self._reading.dropped["repeated"] += len(keys) - len(starts)
        scores = None
        if len(keys) and len(self._scores) == len(keys):
            scores = np.maximum.reduceat(np.array(self._scores)[order], starts)
        set_, gene = np.divmod(keys[order[starts]], max(len(genes), 1))
        return Links(
            genes,
            sets,
            gene,
            set_,
            self._of_sets("title"),
            self._collection_of_terms(),
            scores,
            self._evidence_of_links(order, starts),
            self._of_sets("aspect"),
            self._listed("synonyms"),
            about={what: said for what in ABOUT if (said := self._listed(what))},
        )

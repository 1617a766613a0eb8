"""Collecting cells into tidy tables. Names are stored once, so large files stay small."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from brw.loader.errors import listing
from brw.loader.names import tidy, undate
from brw.loader.options import HUMAN, ReadOptions
from brw.loader.table import Table
from brw.loader.tidy import Codes, Edges, Links, Values

_NO_NAME = frozenset(["", "-", "#N/A", "#REF!", "#NAME?", "#VALUE!"])
_BATCH = 50_000


class Reading:
    """One pass over a file: its table, its options, and the tally of what is left out."""

    def __init__(self, table: Table, options: ReadOptions, kind: str, species: int | None) -> None:
        self.table, self.options, self.kind = table, options, kind
        self.species = str(species or HUMAN)
        self.other_species: Counter[str] = Counter()
        self.dropped: Counter[str] = Counter()
        self.notes: list[str] = []
        self.version = ""
        self.applied: set[str] = set()  # the filters that the format could act on

    def keep(self, wanted: object, otherwise: str) -> bool:
        """Count a row under ``otherwise`` unless it is wanted."""
        if not wanted:
            self.dropped[otherwise] += 1
        return bool(wanted)

    def keep_species(self, *taxa: str) -> bool:
        """Whether all of a row's taxa are the chosen species. Ask this last."""
        if all(taxon == self.species for taxon in taxa):
            self.applied.add("species")
            return True
        if len(set(taxa)) == 1 and taxa[0].isdigit():
            self.other_species[taxa[0]] += 1
        return self.keep(False, "of other species")

    def keep_evidence(self, code: str) -> bool:
        """Apply the evidence filters."""
        self.applied.update(("evidence", "exclude_evidence"))
        code, only = code.lower(), self.options.evidence
        wanted = (not only or code in only) and code not in self.options.exclude_evidence
        return self.keep(wanted, "with other evidence")

    def keep_score(self, score: float | None) -> bool:
        """Apply the score filter, which a row without a score fails."""
        self.applied.add("min_score")
        lowest = self.options.min_score
        return self.keep(
            lowest is None or (score is not None and score >= lowest), "below the score"
        )

    def physical_only(self, default: bool) -> bool:
        """Whether to drop evidence that is not physical."""
        self.applied.add("physical")
        return default if self.options.physical is None else self.options.physical

    def number(self, cell: str, line: int, signed: bool = False) -> float:
        """A finite number, with a decimal point or comma; not negative unless ``signed``."""
        try:
            value = float(tidy(cell).replace(",", ".").replace("_", " "))
        except ValueError:
            message = f"{cell.strip()[:40]!r} is not a number. Correct it or remove the line."
            raise self.table.error(message, line) from None
        if value - value != 0:
            raise self.table.error(f"The value {cell.strip()} is not finite. Correct it.", line)
        if value < 0 and not signed:
            raise self.table.error(f"The weight {cell.strip()} is negative. Use 0 or more.", line)
        return value

    def numbers(self, cells: Sequence[str], lines: Sequence[int], signed: bool = False) -> Values:
        """`number` for a whole column."""
        try:
            values = np.fromiter(map(float, cells), float, len(cells))
            if np.isfinite(values).all() and (signed or (values >= 0).all()):
                return values
        except ValueError:
            grouped = (i for i, cell in enumerate(cells) if re.fullmatch(r"\s*\d+,\d{3}\s*", cell))
            if (at := next(grouped, None)) is not None and any("." in cell for cell in cells):
                message = f"The comma in {cells[at]!r} may mark decimals or thousands. Use a point."
                raise self.table.error(message, lines[at]) from None
        return np.array([self.number(*pair, signed) for pair in zip(cells, lines, strict=True)])


class _Names:
    """Numbers the distinct cells of some columns."""

    def __init__(self, reading: Reading, what: str, clean: Callable[[str], str] = tidy) -> None:
        self._reading, self._what, self._clean = reading, what, clean
        self._codes: dict[str, int] = {}
        self.names: list[str] = []

    def encode(self, cells: Sequence[str], lines: Sequence[int]) -> Codes:
        for cell in dict.fromkeys(cells):
            if cell not in self._codes:
                name = self._clean(cell)
                if name in _NO_NAME:
                    message = (
                        f"The {self._what} is missing ({cell!r}). Fill it in or remove the line."
                    )
                    raise self._reading.table.error(message, lines[cells.index(cell)])
                self._codes[cell] = len(self.names)
                self.names.append(name)
        return np.fromiter(map(self._codes.__getitem__, cells), np.int32, len(cells))

    def sorted(self) -> tuple[list[str], Codes]:
        """The distinct clean names, and where each code lands among them."""
        names = sorted(set(self.names))
        place = {name: i for i, name in enumerate(names)}
        return names, np.array([place[name] for name in self.names], dtype=np.int32)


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
        """Add columns of edges: those ``wanted``, if weighted, that reach the lowest score."""
        if weights is not None:
            self._reading.applied.add("min_score")
            low = weights < (self._reading.options.min_score or 0.0)
            wanted = np.ones(len(low), dtype=bool) if wanted is None else wanted
            self._reading.dropped["below the score"] += int((wanted & low).sum())
            if not (wanted := wanted & ~low).all():
                kept = np.flatnonzero(wanted).tolist()
                first, second = [first[i] for i in kept], [second[i] for i in kept]
                lines, weights = [lines[i] for i in kept], weights[wanted]
            self._weights.append(weights)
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
        self._names.encode([gene], [line])

    def _repair_dates(self) -> None:
        names = self._names.names
        dates = {i: symbols for i, name in enumerate(names) if (symbols := undate(name))}
        if dates:
            found = [f"{names[i]} ({' or '.join(symbols)})" for i, symbols in dates.items()]
            self._reading.notes.append(
                f"A spreadsheet made dates of gene symbols: {listing(found)}. Those with one "
                "meaning are restored; correct the others in the file."
            )
        for i, symbols in dates.items():
            names[i] = symbols[0] if len(symbols) == 1 else names[i]

    def finish(self) -> Edges:
        """The network, without self-loops and repeats."""
        self._repair_dates()
        genes, place = self._names.sorted()
        first, second = place[_joined(self._first)], place[_joined(self._second)]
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
        diseases = reading.kind == "diseases"
        self._sets = _Names(reading, *(("disease", str.strip) if diseases else ("term", tidy)))
        self._gene: list[Codes] = []
        self._set: list[Codes] = []
        self._scores: list[float] = []
        self._evidence: list[str] = []
        self._titles: dict[str, str] = {}
        self._collections: dict[str, str] = {}

    def add(self, lines: Sequence[int], genes: Sequence[str], sets: Sequence[str]) -> None:
        """Add columns of links."""
        self._gene.append(self._genes.encode(genes, lines))
        self._set.append(self._sets.encode(sets, lines))

    def add_rows(self, rows: Iterable[tuple[int, str, str, str, str | float]]) -> "LinkBuilder":
        """Add rows of line, gene, set, the set's title, and evidence or a score ("" for none)."""
        remaining, shared = iter(rows), dict[str, str]()
        while batch := list(islice(remaining, _BATCH)):
            lines, genes, sets, titles, details = zip(*batch, strict=True)
            self.add(lines, genes, sets)
            self._titles.update(pair for pair in zip(sets, titles, strict=True) if pair[1])
            self._scores += [d for d in details if isinstance(d, float)]
            self._evidence += [shared.setdefault(d, d) for d in details if isinstance(d, str)]
        return self

    def collect(self, pairs: Iterable[tuple[str, str]]) -> None:
        """Note the database of each term."""
        for term, database in set(pairs):
            term, database = tidy(term), tidy(database)
            if (other := self._collections.setdefault(term, database)) != database:
                raise self._reading.table.error(
                    f"The term {term} is in both {other} and {database}. Give each database a file."
                )

    def finish(self) -> Links:
        """The distinct links."""
        (genes, gene_place), (sets, set_place) = self._genes.sorted(), self._sets.sorted()
        keys = set_place[_joined(self._set)].astype(np.int64) * len(genes)
        keys += gene_place[_joined(self._gene)]
        order, starts = _distinct(keys)
        self._reading.dropped["repeated"] += len(keys) - len(starts)
        scores, evidence = None, None
        if len(keys) and len(self._scores) == len(keys):
            scores = np.maximum.reduceat(np.array(self._scores)[order], starts)
        if len(self._evidence) == len(keys) and any(self._evidence):
            codes, cuts = [self._evidence[i] for i in order.tolist()], [*starts.tolist(), len(keys)]
            evidence = [sorted(set(codes[a:b]) - {""}) for a, b in pairwise(cuts)]
        set_, gene = np.divmod(keys[order[starts]], max(len(genes), 1))
        collections = self._collections if len(set(self._collections.values())) > 1 else {}
        return Links(genes, sets, gene, set_, self._titles, collections, scores, evidence)

"""Dividing `forecast`'s scores among sources, terms, features and seeds.

A view's raw score is a sum over columns, and also one over seeds. Its part of the score is
divided in the same proportions.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask, reciprocal
from brw.analysis.attribution import Attribution, Share, nonzero
from brw.analysis.forecast.scores import Forecast, Part
from brw.analysis.forecast.shared_terms import SharedTerms
from brw.analysis.forecast.sources import FEATURES, SETS
from brw.analysis.forecast.views import SINGLE, Cells, Regression, SeedSet

Key = tuple[str, int | None]  # a `Share`'s kind and index
CHANGED = "difference from the stored score"
# Views are in single precision, and the weights are an optimum, which is known only to the square
# root of that precision. A smaller difference, relative to the parts of a score, is rounding.
ROUNDING = float(np.sqrt(np.finfo(SINGLE).eps))


def _key(part: Part) -> Key:
    return part.source.kind, part.source.index


def _adding_up(pieces: Floats, totals: Floats | float) -> Floats:
    """Add the rounding error of each row's total to the largest piece of that row."""
    if pieces.size:
        largest = np.abs(pieces).argmax(axis=1)
        pieces[np.arange(len(pieces)), largest] += totals - pieces.sum(axis=1)
    return pieces


def _joined(tables: list[Cells]) -> Cells:
    nothing = Cells(np.empty(0, int), np.empty(0, int), np.empty(0))
    return Cells(*map(np.concatenate, zip(nothing, *tables, strict=True)))


def _is_rounding(total: float, pieces: Floats) -> bool:
    """Whether some pieces add up to a total as closely as the arithmetic allows."""
    return bool(abs(total - pieces.sum()) <= ROUNDING * np.abs(pieces).sum())


class Shares:
    """The parts of some genes' scores; each array has a row for each of them."""

    def __init__(self, forecast: Forecast, genes: Ints) -> None:
        self.seeds = forecast.seeds
        self._forecast, self._genes = forecast, genes
        self._parts = [part for part in forecast.parts if part.weight]
        self._shared: dict[int, SharedTerms] = {}

    def _slopes(self, part: Part) -> Floats:
        slopes: Floats = part.scores[self._genes] * reciprocal(part.raw[self._genes])
        return slopes

    @cached_property
    def by_source(self) -> dict[Key, Floats]:
        """The shares of each source and each prior."""
        shares: dict[Key, Floats] = defaultdict(partial(np.zeros, len(self._genes)))
        for part in self._parts:
            shares[_key(part)] += part.scores[self._genes]
        return shares | {key: each[self._genes] for key, each in self._forecast.priors.items()}

    def _regressions(self, key: Key) -> Iterator[tuple[Part, Regression]]:
        for part in self._parts:
            if _key(part) == key and isinstance(view := part.source.views[part.view], Regression):
                yield part, view

    def _by_column(self, key: Key) -> Cells:
        """A source's parts, by term or feature. Its views each have cells of their own."""
        given, found = SeedSet(self.seeds, self._forecast.strengths), []
        for part, view in self._regressions(key):
            own, columns, values = view.by_column(self._genes, given, part.coefficients)
            numbers = part.source.columns[part.view]
            found.append(Cells(own, numbers[columns], values * self._slopes(part)[own]))
        return _joined(found)

    def shared_terms(self, source: int) -> SharedTerms:
        """The shared terms of one source of gene sets. They are computed on first use."""
        if source not in self._shared:
            held = []
            for part, view in self._regressions((SETS, source)):
                cells = view.cells(self.seeds)
                held.append(cells._replace(columns=part.source.columns[part.view][cells.columns]))
            parts, width = self._by_column((SETS, source)), len(self.term_sizes(source))
            self._shared[source] = SharedTerms(parts, _joined(held), width, self._counting)
        return self._shared[source]

    @cached_property
    def _counting(self) -> Mask:
        return self.count_for(np.arange(len(self._genes))[:, None], self.seeds)

    def count_for(self, row: int | Ints, seeds: Ints) -> Mask:
        """Which of some seeds have a part in one gene's score."""
        gene, groups = self._genes[row], self._forecast.groups
        counting: Mask = seeds != gene if groups is None else groups[seeds] != groups[gene]
        return counting

    def term_sizes(self, source: int) -> Ints:
        """The genes of each of a source's terms, with those of the terms below it."""
        return next(p.source for p in self._parts if _key(p) == (SETS, source)).term_sizes

    @cached_property
    def features(self) -> dict[int, Floats]:
        """The shares of each column of each table. A last column has the share of the profile."""
        found = {}
        for index in {part.source.index for part in self._parts if part.source.kind == FEATURES}:
            key = FEATURES, index
            parts = [p for p in self._parts if _key(p) == key]
            width = int(parts[0].source.columns["levels"].max()) + 2
            pieces, cells = np.zeros((len(self._genes), width)), self._by_column(key)
            np.add.at(pieces, (cells.rows, cells.columns), cells.values)
            pieces[:, -1] = sum(p.scores[self._genes] for p in parts if p.view != "levels")
            found[index] = _adding_up(pieces, self.by_source[key])
        return found

    def by_seed(self) -> Floats:
        """The shares of each seed. The priors are not due to any seed."""
        total = np.zeros((len(self._genes), len(self.seeds)))
        weights = self._forecast.strengths * (self._genes[:, None] != self.seeds)
        for part in self._parts:
            similarity = part.source.views[part.view].between(self._genes, self.seeds)
            pieces = similarity * weights * self._slopes(part)[:, None]
            total += _adding_up(pieces, part.scores[self._genes])
        return total

    def attributions(self, scores: Floats) -> list[Attribution]:
        """The parts of each gene's score, which add up to the score that a run recorded."""
        by_seed, found = self.by_seed(), []
        sources = sorted({part.source.index for part in self._parts if part.source.kind == SETS})
        for row, score in enumerate(scores.tolist()):
            parts = {key: x[row] for key, x in self.by_source.items() if x[row]}
            if not _is_rounding(score, np.array([*parts.values()])):
                parts[CHANGED, None] = score - sum(parts.values())
            (sizes,) = _adding_up(np.array([[*parts.values()]]), score).tolist()
            shares = [Share(*key, size) for key, size in zip(parts, sizes, strict=True)]
            one = Attribution(shares, nonzero(self.seeds, by_seed[row]))
            for source in sources:
                shared = self.shared_terms(source)
                places, values, counts = shared.of_gene(row)
                terms, seeds = shared.terms[places], shared.holders(row, places)
                if _is_rounding(whole := self.by_source[SETS, source][row], values):
                    (values,) = _adding_up(np.array([values]), whole)
                else:
                    one.other_terms[source] = float(whole - values.sum())
                one.terms.update(zip(terms.tolist(), values.tolist(), strict=True))
                genes, starts = self.seeds[seeds].tolist(), [0, *np.cumsum(counts).tolist()]
                for i, term in enumerate(terms.tolist()):
                    one.holders[term] = genes[starts[i] : starts[i + 1]]
            for table, pieces in self.features.items():
                one.features[table] = nonzero(np.arange(pieces.shape[1]), pieces[row])
            found.append(one)
        return found


def attributions(forecast: Forecast, genes: Ints, scores: Floats) -> list[Attribution]:
    """`Shares.attributions`, each from the seeds that count for its gene."""
    groups = np.zeros(len(genes)) if forecast.groups is None else forecast.groups[genes]
    found: dict[int, Attribution] = {}
    for rows_ in (np.flatnonzero(groups == group) for group in np.unique(groups)):
        shares = Shares(forecast.seen_from(genes[rows_[0]]), genes[rows_])
        found.update(zip(rows_.tolist(), shares.attributions(scores[rows_]), strict=True))
    return [found[row] for row in range(len(genes))]

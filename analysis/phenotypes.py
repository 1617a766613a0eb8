"""The gene behind some phenotypes; docs/phenotypes.md has the reasons and the figures.

1. Two terms are as alike as their most informative common ancestor.
2. A disease's match is the mean best similarity from the given terms to its own, plus that in
   reverse, where its frequent phenotypes count most; in standard deviations over the diseases.
3. A gene's match is its best disease's, less a little if the disease has many genes or the gene's
   support is weak.
4. The best genes are seeds for `forecast`, which so reaches the genes with no phenotypes.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeVar

import numpy as np
from scipy import sparse

from brw.analysis import forecast
from brw.analysis.annotations import with_ancestors
from brw.analysis.arrays import Floats, Ints, Sparse, best_first, entries, row, rows
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast.scores import KNOWN, Forecast
from brw.analysis.forecast.views import compact

T = TypeVar("T")
MATCH = "its disease's phenotypes"
HAS, LIKE, LACKS = 2, 1, 0  # a disease has a term or a narrower one, or one like it, or neither
_ALIKE = 2 / 3  # of a term's information


@dataclass(frozen=True)
class Design:
    """The constants, the same for every case. ``benchmarks/phenotypes.py`` chooses them."""

    match: float = 1.24
    described: float = 1.0  # for a gene whose disease has phenotypes
    beside_match: float = 0.32  # the weight of `forecast` on such a gene
    alone: float = 0.83  # and on any other
    known: float = 0.92  # for any other that has a disease
    rarity: float = 0.15  # the power of a phenotype's frequency, from the given terms
    reverse: float = 0.6
    many_genes: float = 0.25
    weak_support: float = 0.15  # for each grade below strong
    seeds: int = 60


DESIGN = Design()


class Causes(NamedTuple):
    """Each pair of a disease and one of its genes."""

    diseases: Ints
    genes: Ints
    doubts: Ints  # by how many grades the evidence for the pair is weaker than strong


def _highest(ancestors: Sparse, frequencies: Sparse) -> Sparse:
    """Each frequency is given to all of its term's ancestors, and each keeps the highest."""
    own = frequencies.tocoo()
    places, counts = entries(ancestors, own.col)
    shape = frequencies.shape[::-1]
    cells = np.ravel_multi_index((ancestors.indices[places], own.row.repeat(counts)), shape)
    cells, place = np.unique(cells, return_inverse=True)
    values = np.zeros(len(cells), np.float32)
    np.maximum.at(values, place, own.data.astype(np.float32).repeat(counts))
    return compact(sparse.csr_array((values, np.unravel_index(cells, shape)), shape))


@dataclass(frozen=True, eq=False)
class Knowledge:
    """The hierarchy, in which a term is its own ancestor, and the diseases' frequencies."""

    ancestors: Sparse
    descendants: Sparse
    frequencies: Sparse  # diseases by terms; each disease has at least one
    highest: Sparse  # terms by diseases: the highest frequency of the term or of a narrower one
    information: Floats
    causes: Causes

    @classmethod
    def of(cls, parents: Sparse, frequencies: Sparse, causes: Causes) -> Self:
        """A term's information is -log of the share of the diseases with it or a descendant."""
        ancestors = with_ancestors(sparse.eye_array(parents.shape[0], format="csr"), parents)
        highest = _highest(ancestors, frequencies)
        information = np.log(frequencies.shape[0] / np.maximum(np.diff(highest.indptr), 1))
        return cls(ancestors, ancestors.T.tocsr(), frequencies, highest, information, causes)

    def informative(self, terms: Ints) -> Ints:
        """The terms and their ancestors, without those that every disease has."""
        above = np.unique(rows(self.ancestors, terms))
        return above[self.information[above] > 0]

    def similarity(self, terms: Ints) -> Floats:
        """The highest Resnik similarity of every term to any of the given ones."""
        found, above = np.zeros(len(self.information), np.float32), self.informative(terms)
        places, counts = entries(self.descendants, above)
        values = self.information[above].astype(np.float32).repeat(counts)
        np.maximum.at(found, self.descendants.indices[places], values)
        return found

    def best_similarity(self, term: int, rarity: float) -> Floats:
        """Each disease's best similarity to this term, times frequency ** rarity."""
        found = np.zeros(self.frequencies.shape[0], np.float32)
        above = self.informative(np.array([term]))
        places, counts = entries(self.highest, above)
        values = self.information[above].astype(np.float32).repeat(counts)
        values *= self.highest.data[places] ** np.float32(rarity)
        np.maximum.at(found, self.highest.indices[places], values)
        return found

    def narrowest(self, terms: Ints) -> Ints:
        """Each term once, without those that another implies."""
        terms = np.unique(terms)
        implied = np.bincount(rows(self.ancestors, terms), minlength=len(self.information))
        narrow: Ints = terms[implied[terms] == 1]
        return narrow

    def fits(self, terms: Ints) -> Ints:
        """For each disease and term: `HAS`, `LIKE` or `LACKS`."""
        found = np.full((len(terms), self.frequencies.shape[0]), LACKS, np.int8)
        for own, term in zip(found, terms.tolist(), strict=True):
            above = self.informative(np.array([term]))
            alike = above[self.information[above] >= _ALIKE * self.information[term]]
            own[rows(self.highest, alike)] = LIKE
            own[row(self.highest, term)] = HAS
        return found.T


class Matched(NamedTuple):
    """The matches. A gene with no described disease has the match -inf and the disease -1."""

    diseases: Floats
    genes: Floats
    best_disease: Ints


def match(known: Knowledge, terms: Ints, size: int, design: Design = DESIGN) -> Matched:
    """How well each disease, and each of ``size`` genes, matches the terms (steps 1 to 3)."""
    table, terms = known.frequencies, known.narrowest(terms)
    forward = np.zeros(table.shape[0])
    for term in terms.tolist():
        forward += known.best_similarity(term, design.rarity) / len(terms)
    raw = forward + design.reverse * (table @ known.similarity(terms)) / table.sum(axis=1)
    diseases = (raw - raw.mean()) / (raw.std() or 1)
    own, genes, doubts = known.causes
    values = diseases[own] - design.many_genes * np.log(np.bincount(own)[own])
    values -= design.weak_support * doubts
    found = Matched(diseases, np.full(size, -np.inf), np.full(size, -1))
    np.maximum.at(found.genes, genes, values)
    best = np.flatnonzero(values == found.genes[genes])
    described, firsts = np.unique(genes[best], return_index=True)
    found.best_disease[described] = own[best[firsts]]
    return found


def seeds_of(matched: Matched, design: Design = DESIGN) -> Seeds:
    """The genes that match best, weighted by their match."""
    described = np.flatnonzero(matched.best_disease >= 0)
    best = np.sort(best_first(matched.genes, described, design.seeds))
    return Seeds(best, np.exp(matched.genes[best] - matched.genes.max()))


def scores(evidence: Evidence, matched: Matched, design: Design = DESIGN) -> Forecast:
    """Each gene's score: its match, plus its `forecast` from the best genes (step 4)."""
    return score_many(evidence, [matched], lambda _, found: found, design)[0]


def score_many(
    evidence: Evidence,
    matches: Sequence[Matched],
    use: Callable[[int, Forecast], T],
    design: Design = DESIGN,
) -> list[T]:
    """Score several cases. Return what ``use`` gives for each case's number and `scores`."""

    def finished(number: int, found: Forecast) -> T:
        return use(number, _with_match(evidence, matches[number], found, design))

    seed_sets = [seeds_of(matched, design) for matched in matches]
    return forecast.fit_many(evidence.for_novel(), seed_sets, finished)


def _with_match(evidence: Evidence, matched: Matched, found: Forecast, design: Design) -> Forecast:
    described = matched.best_disease >= 0
    found = found.scaled(np.where(described, design.beside_match, design.alone))
    priors = dict(found.priors)
    if evidence.known_disease is not None:
        bonus = design.known * (evidence.known_disease & ~described)
        priors[KNOWN, None] = priors.get((KNOWN, None), 0.0) + bonus
    own = design.match * np.where(described, matched.genes, 0) + design.described * described
    return replace(found, priors={**priors, (MATCH, None): own})

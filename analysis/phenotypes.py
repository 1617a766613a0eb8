"""The gene behind some phenotypes; docs/phenotypes.md has the reasons and the figures.

1. Two terms are as alike as their most informative common ancestor.
2. A disease's match is the mean best similarity from the given terms to its own, plus that in
   reverse, where its frequent phenotypes count most; in standard deviations over the diseases.
3. A gene's match is its best disease's, less a little if the disease has many genes or the gene's
   support is weak.
4. The best genes are seeds for `forecast`, which so reaches the genes with no phenotypes.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from brw.analysis import forecast
from brw.analysis.annotations import with_ancestors
from brw.analysis.arrays import Floats, Ints, Sparse, best_first, row
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast.scores import KNOWN, Forecast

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


@dataclass(frozen=True, eq=False)
class Knowledge:
    """The hierarchy, in which a term is its own ancestor, and the diseases' frequencies."""

    ancestors: Sparse
    descendants: Sparse
    frequencies: Sparse  # diseases by terms; each disease has at least one
    information: Floats
    causes: Causes

    @classmethod
    def of(cls, parents: Sparse, frequencies: Sparse, causes: Causes) -> Self:
        """A term's information is -log of the share of the diseases with it or a descendant."""
        ancestors = with_ancestors(sparse.eye_array(parents.shape[0], format="csr"), parents)
        counts = np.bincount((frequencies @ ancestors).indices, minlength=parents.shape[0])
        information = np.log(frequencies.shape[0] / np.maximum(counts, 1))
        return cls(ancestors, ancestors.T.tocsr(), frequencies, information, causes)

    def similarity(self, term: int) -> Floats:
        """The Resnik similarity of every term to the given one."""
        found, above = np.zeros(len(self.information), np.float32), row(self.ancestors, term)
        for ancestor in above[np.argsort(self.information[above])].tolist():
            found[row(self.descendants, ancestor)] = self.information[ancestor]
        return found

    def narrowest(self, terms: Ints) -> Ints:
        """Each term once, without those that another implies."""
        terms = np.unique(terms)
        narrow: Ints = terms[self.ancestors[terms][:, terms].sum(axis=0) == 1]
        return narrow

    def fits(self, diseases: Ints, terms: Ints) -> Ints:
        """For each disease and term: `HAS`, `LIKE` or `LACKS`."""
        own, found = self.frequencies[diseases], np.zeros((len(diseases), len(terms)), int)
        has = (own @ self.descendants[terms].T).toarray() > 0
        for column, term in enumerate(terms.tolist() if len(diseases) else ()):
            best = np.maximum.reduceat(self.similarity(term)[own.indices], own.indptr[:-1])
            found[:, column] = (best > 0) & (best >= _ALIKE * self.information[term])
        return np.where(has, HAS, found)


class Matched(NamedTuple):
    """A gene whose diseases have no phenotypes has the match -inf and the disease -1."""

    diseases: Floats
    genes: Floats
    best_disease: Ints


def match(known: Knowledge, terms: Ints, size: int, design: Design = DESIGN) -> Matched:
    """How well each disease, and each of ``size`` genes, matches the terms (steps 1 to 3)."""
    table, terms = known.frequencies, known.narrowest(terms)
    starts, damped = table.indptr[:-1], (table.data**design.rarity).astype(np.float32)
    forward, best = np.zeros(len(starts)), np.zeros(table.shape[1], np.float32)
    for similarity in map(known.similarity, terms.tolist()):
        forward += np.maximum.reduceat(similarity.take(table.indices) * damped, starts) / len(terms)
        best = np.maximum(best, similarity)
    raw = forward + design.reverse * (table @ best) / table.sum(axis=1)
    diseases = (raw - raw.mean()) / (raw.std() or 1)
    own, genes, doubts = known.causes
    values = diseases[own] - design.many_genes * np.log(np.bincount(own)[own])
    values -= design.weak_support * doubts
    order = np.lexsort((-values, genes))
    firsts = order[np.flatnonzero(np.diff(genes[order], prepend=-1))]
    found = Matched(diseases, np.full(size, -np.inf), np.full(size, -1))
    found.genes[genes[firsts]], found.best_disease[genes[firsts]] = values[firsts], own[firsts]
    return found


def seeds_of(matched: Matched, design: Design = DESIGN) -> Seeds:
    """The genes that match best, weighted by their match."""
    best = np.sort(
        best_first(matched.genes, np.flatnonzero(matched.best_disease >= 0))[: design.seeds]
    )
    return Seeds(best, np.exp(matched.genes[best] - matched.genes.max()))


def scores(evidence: Evidence, matched: Matched, design: Design = DESIGN) -> Forecast:
    """Each gene's score: its match, plus its `forecast` from the best genes (step 4)."""
    described = matched.best_disease >= 0
    found = forecast.fit(evidence.for_novel(), seeds_of(matched, design))
    found = found.scaled(np.where(described, design.beside_match, design.alone))
    priors = dict(found.priors)
    if evidence.known_disease is not None:
        bonus = design.known * (evidence.known_disease & ~described)
        priors[KNOWN, None] = priors.get((KNOWN, None), 0.0) + bonus
    own = design.match * np.where(described, matched.genes, 0) + design.described * described
    return replace(found, priors={**priors, (MATCH, None): own})

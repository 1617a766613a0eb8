"""From the parts of a score to each gene's probability at its locus."""

from typing import NamedTuple

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.loci.genome import Leads, Nearby

_NEAR = 1_000  # bases, within which distance hardly matters
_SUPPORTS = 0.05  # the probability at another signal from which that signal is counted
_LEAST_LEFT = 1e-9  # of a locus's probability, so that a certain protein change has a finite score
_TINY = 1e-200  # a probability, for the same reason


class Weights(NamedTuple):
    """What each part of a score is multiplied by."""

    to_start: float
    to_gene: float
    similarity: float = 0.0
    support: float = 0.0


BY_DISTANCE = Weights(to_start=1.49, to_gene=0.67)


class Scored(NamedTuple):
    """For each pair of `Nearby`, the four parts of its score, and its probability."""

    distance: Floats
    similarity: Floats
    support: Floats
    coding: Floats
    probabilities: Floats

    @property
    def scores(self) -> Floats:
        """The probabilities are their softmax within each locus."""
        return self.distance + self.similarity + self.support + self.coding


def within_loci(values: Floats, leads: Ints) -> Floats:
    """The softmax of some scores within each locus."""
    top = np.full(leads.max(initial=0) + 1, -np.inf)
    np.maximum.at(top, leads, values)
    chances = np.exp(values - top[leads])
    probabilities: Floats = chances / np.bincount(leads, chances)[leads]
    return probabilities


def log_distances(nearby: Nearby) -> Floats:
    """A row for the distance to the start and one for that to the gene, both 0 at best."""
    logs: Floats = np.log10(1 + np.array([nearby.to_start, nearby.to_gene]) / _NEAR)
    return logs


def distance_scores(nearby: Nearby, weights: Weights) -> Floats:
    """The part of each score that comes from distance."""
    to_start, to_gene = log_distances(nearby)
    scores: Floats = -weights.to_start * to_start - weights.to_gene * to_gene
    return scores


def support_of(leads: Leads, probabilities: Floats) -> tuple[Floats, Ints]:
    """A gene's summed probability at the other signals, and at how many of them it counts.

    Leads that may be in linkage disequilibrium give none, since one signal would support itself.
    """
    genes = leads.nearby.genes
    own = probabilities if leads.independent else np.zeros(len(genes))
    counts = own >= _SUPPORTS
    supporters = np.bincount(genes, counts)[genes].astype(int) - counts
    return np.maximum(np.bincount(genes, own)[genes] - own, 0), supporters


def scored(
    leads: Leads, weights: Weights, similarity: Floats | None = None, support: Floats | None = None
) -> Scored:
    """Score each pair of a lead and a gene. ``similarity`` is by gene, and ``support`` by pair.

    If a variant that alters a protein is causal, so is its gene. That gene therefore gets the
    variant's probability, and all genes share the rest according to their other evidence.
    """
    nearby, nothing = leads.nearby, np.zeros(len(leads.nearby.genes))
    distance = distance_scores(nearby, weights)
    alike = nothing if similarity is None else weights.similarity * similarity[nearby.genes]
    supported = nothing if support is None else weights.support * np.log1p(support)
    otherwise = within_loci(distance + alike + supported, nearby.leads)
    total = np.bincount(nearby.leads, leads.coding)[nearby.leads]
    altered, left = leads.coding / np.maximum(total, 1), np.maximum(1 - total, 0)
    coding = np.log1p(altered / np.maximum(left, _LEAST_LEFT) / np.maximum(otherwise, _TINY))
    return Scored(distance, alike, supported, coding, altered + left * otherwise)

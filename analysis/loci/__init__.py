"""The gene at a locus; docs/loci.md has the reasons and the figures.

    score = a * similarity - b * log10(1 + kb to start) - c * log10(1 + kb to gene)
            + d * ln(1 + support) + protein change

1. By distance and any protein change, each gene has a first probability at its locus. The likely
   genes of the best loci become seeds (`seeds`).
2. A gene's similarity is its blind `forecast` score from the seeds on the other chromosomes, less
   what genes score that are as much studied. So no locus votes for itself, and well-studied genes
   get no advantage. It is used if the leads show a signal (`signal`), or known genes are given.
3. Among independent signals, a gene's support is its first probability at the other signals. Among
   other leads, the new probabilities choose the seeds again, and step 2 is done once more.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.evidence import Evidence, Seeds, how_studied
from brw.analysis.forecast import scores
from brw.analysis.forecast.scores import Forecast
from brw.analysis.forecast.sources import blind_sources
from brw.analysis.forecast.threads import one_blas_thread
from brw.analysis.loci.genome import Genome, Leads
from brw.analysis.loci.probabilities import BY_DISTANCE, Scored, Weights, scored, support_of
from brw.analysis.loci.seeds import likely_genes
from brw.analysis.loci.signal import against_known_genes, among_leads

STUDIED = "expected of a gene so well studied"
NO_GENES = Seeds(np.empty(0, int))
_PEER_GROUPS = 40


class Design(NamedTuple):
    """The constants, the same for every trait. ``benchmarks/loci.py`` fits the weights.

    Those that are ``alone`` hold where similarity is not used.
    """

    leads: Weights = Weights(similarity=1.35, to_start=1.33, to_gene=0.2)
    leads_alone: Weights = BY_DISTANCE
    signals: Weights = Weights(similarity=1.94, to_start=0.51, to_gene=0.57, support=3.71)
    signals_alone: Weights = Weights(to_start=0.63, to_gene=0.73, support=4.73)
    signal: float = 2.5  # standard errors, below which similarity is not used


DESIGN = Design()


class FirstLook(NamedTuple):
    """The results from the leads alone: step 1, the similarity to its seeds, and the signal."""

    scored: Scored
    seeds: Seeds
    forecast: Forecast | None  # none if there are no seeds
    signal: float  # in standard errors


@dataclass(frozen=True, eq=False)
class Weighed:
    """The answer for each pair of a lead and a gene, with what it rests on."""

    scored: Scored
    weights: Weights
    support: Floats
    supporters: Ints  # how many other signals give most of it
    seeds: Seeds
    forecast: Forecast | None  # none if similarity is not used
    signal: float
    resemblance: float | None  # of the known genes to the loci's, in standard errors


def _peers(evidence: Evidence) -> Ints:
    """A group number that genes share if they are about equally well studied."""
    order = np.argsort(np.argsort(how_studied(evidence), kind="stable"))
    peers: Ints = order * min(_PEER_GROUPS, 1 + evidence.size // 100) // evidence.size
    return peers


def prepare(evidence: Evidence) -> None:
    """Do what does not depend on the leads. It is pickled with the evidence."""
    evidence.kept(_peers, blind=True)


def similarity(evidence: Evidence, genome: Genome, seeds: Seeds) -> Forecast:
    """Each gene's similarity to the seeds on other chromosomes (step 2)."""
    sources, peers = evidence.kept(blind_sources, blind=True), evidence.kept(_peers, blind=True)
    with one_blas_thread():
        found = scores.weigh_views(sources, evidence.size, seeds, scores.DESIGN, genome.chromosomes)
    usual = (np.bincount(peers, found.scores) / np.bincount(peers))[peers]
    return replace(found, priors={(STUDIED, None): -usual})


def first_look(evidence: Evidence, leads: Leads, design: Design = DESIGN) -> FirstLook:
    """Score the leads without known genes, which would resemble each other whatever the leads."""
    first = scored(leads, design.leads_alone)
    seeds = likely_genes(evidence.size, leads, first.probabilities, NO_GENES)
    if not len(seeds.genes):
        return FirstLook(first, seeds, None, 0.0)
    found = similarity(evidence, leads.genome, seeds)
    return FirstLook(first, seeds, found, among_leads(leads, found.scores))


def weigh(
    evidence: Evidence,
    leads: Leads,
    first: FirstLook,
    known: Seeds = NO_GENES,
    design: Design = DESIGN,
) -> Weighed:
    """The probabilities, from the `first_look` and any ``known`` genes."""
    seeds, found, resemblance = first.seeds, first.forecast, None
    if len(known.genes):
        resemblance = against_known_genes(leads, similarity(evidence, leads.genome, known).scores)
        seeds = likely_genes(evidence.size, leads, first.scored.probabilities, known)
        found = similarity(evidence, leads.genome, seeds)
    elif first.signal < design.signal:
        found = None
    if found is None:
        weights = design.signals_alone if leads.independent else design.leads_alone
    elif leads.independent:
        weights = design.signals
    else:
        weights = design.leads
        second = scored(leads, weights, found.scores).probabilities
        if len((again := likely_genes(evidence.size, leads, second, known)).genes):
            seeds, found = again, similarity(evidence, leads.genome, again)
    support, supporters = support_of(leads, first.scored.probabilities)
    final = scored(leads, weights, found.scores if found else None, support)
    found = found.scaled(weights.similarity) if found else None
    return Weighed(final, weights, support, supporters, seeds, found, first.signal, resemblance)

"""The gene at a locus; docs/loci.md has the reasons and the figures.

    score = a * similarity - b * log10(to start + 1000) - c * log10(to gene + 1000)

1. By distance alone, each gene has a probability at its locus. The likely ones become seeds.
2. A gene's similarity is its blind `forecast` score from the seeds on the other chromosomes, less
   what genes score that are as much studied. So no locus votes for itself, and well-studied genes
   get no advantage.
3. The probabilities that follow choose the seeds again, and step 2 is done once more.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.evidence import Evidence, Seeds, how_studied
from brw.analysis.forecast import scores
from brw.analysis.forecast.scores import Forecast
from brw.analysis.forecast.sources import blind_sources
from brw.analysis.forecast.threads import one_blas_thread
from brw.analysis.forecast.weights import effective_count
from brw.analysis.loci.genome import Genome, Nearby

STUDIED = "expected of a gene so well studied"
_NEAR = 1_000  # bases, within which distance hardly matters
_PEER_GROUPS = 40
_BY_CHANCE = 0.15  # standard deviations by which the seeds of random leads outscore such genes


@dataclass(frozen=True)
class Design:
    """The constants, the same for every trait. ``benchmarks/loci.py`` fits the first five."""

    similarity: float = 1.35
    to_start: float = 1.33
    to_gene: float = 0.2
    start_alone: float = 1.49  # the last two, where distance is all that there is
    gene_alone: float = 0.67
    seed_from: float = 0.15  # the probability from which a gene is a seed
    signal: float = 2.0  # the seeds' lift, in standard errors, below which similarity is not used


DESIGN = Design()


@dataclass(frozen=True, eq=False)
class Weighed:
    """Each pair of `Nearby` has a part of its score from distance, and one from similarity."""

    distance: Floats
    similarity: Floats
    probabilities: Floats
    seeds: Seeds
    forecast: Forecast | None  # none if there is no signal
    lift: float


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


def _peers(evidence: Evidence) -> Ints:
    order = np.argsort(np.argsort(how_studied(evidence.blind()), kind="stable"))
    peers: Ints = order * min(_PEER_GROUPS, 1 + evidence.size // 100) // evidence.size
    return peers


def similarity(
    evidence: Evidence, genome: Genome, seeds: Seeds, design: Design = DESIGN
) -> Forecast:
    """Each gene's similarity to the seeds on other chromosomes, times its weight (step 2)."""
    sources, peers = evidence.kept(blind_sources, blind=True), evidence.derived(_peers)
    with one_blas_thread():
        found = scores.weigh_views(sources, evidence.size, seeds, scores.DESIGN, genome.chromosomes)
    usual = (np.bincount(peers, found.scores) / np.bincount(peers))[peers]
    return replace(found, priors={(STUDIED, None): -usual}).scaled(design.similarity)


def _lift(found: Forecast, genome: Genome) -> float:
    """How far the seeds outscore the genes that random leads would pick, in standard errors.

    Where A lifts B, B lifts A, so half as many count.
    """
    chances = genome.territories()
    chances[found.seeds] = 0
    if not chances.any():
        return 0.0
    apart = found.scores - np.average(found.scores, weights=chances)
    spread = np.sqrt(np.average(apart**2, weights=chances)) or np.inf
    effect = np.average(apart[found.seeds], weights=found.strengths) / spread - _BY_CHANCE
    return float(effect * np.sqrt(effective_count(found.strengths) / 2))


def _seeds(size: int, nearby: Nearby, chances: Floats, known: Seeds, design: Design) -> Seeds:
    weights = known.vector(size)
    np.maximum.at(weights, nearby.genes, chances * (chances >= design.seed_from))
    return Seeds(np.flatnonzero(weights), weights[weights > 0])


class Leads(NamedTuple):
    """Lead variants with their genes on one build. Only leads with ``votes`` give seeds."""

    genome: Genome
    nearby: Nearby
    votes: Mask


def by_distance(evidence: Evidence, leads: Leads, known: Seeds, design: Design = DESIGN) -> Weighed:
    """The probabilities by distance alone (step 1), and how alike the likely genes are."""
    genome, nearby, votes = leads
    alone = -np.array([design.start_alone, design.gene_alone]) @ log_distances(nearby)
    chances = within_loci(alone, nearby.leads)
    seeds = _seeds(evidence.size, nearby, chances * votes[nearby.leads], known, design)
    found = similarity(evidence, genome, seeds, design) if len(seeds.genes) else None
    lift = _lift(found, genome) if found else 0.0
    return Weighed(alone, np.zeros(len(alone)), chances, seeds, found, lift)


def weigh(evidence: Evidence, leads: Leads, known: Seeds, design: Design = DESIGN) -> Weighed:
    """The probabilities, helped by any ``known`` genes."""
    (genome, nearby, votes), first = leads, by_distance(evidence, leads, known, design)
    seeds, found = first.seeds, first.forecast
    if found is None or (first.lift < design.signal and not len(known.genes)):
        return replace(first, forecast=None)
    distance = -np.array([design.to_start, design.to_gene]) @ log_distances(nearby)
    chances = within_loci(distance + found.scores[nearby.genes], nearby.leads) * votes[nearby.leads]
    if len((again := _seeds(evidence.size, nearby, chances, known, design)).genes):
        seeds, found = again, similarity(evidence, genome, again, design)
    own = found.scores[nearby.genes]
    chances = within_loci(distance + own, nearby.leads)
    return Weighed(distance, own, chances, seeds, found, first.lift)

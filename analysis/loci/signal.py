"""Whether the genes at some leads are more like the seeds than genes at random places are.

Each lead is ranked among places on its own chromosome that have as many genes around them, and one
as near. The similarity there comes from the seeds on other chromosomes, so a random lead is as
likely to get any rank, however many leads there are. The ranks are added up as normal scores.
"""

from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.loci.genome import REACH, Genome, Leads, Nearby
from brw.analysis.loci.probabilities import BY_DISTANCE, distance_scores, within_loci

_CONTROLS = 30_000  # places; on the human genome, one in each 100 kb
_GENE_COUNTS = (4, 10)  # these separate the places with few, some and many genes
_DISTANCES = (20_000, 80_000)  # and these, by the bases to the nearest start of a gene


class _Places(NamedTuple):
    """Places with their genes. Those of one ``kind`` are compared; one without genes has -1."""

    nearby: Nearby
    probabilities: Floats
    kinds: Ints

    def mean(self, similarity: Floats) -> Floats:
        """The similarity of each place's likely genes."""
        weighted = self.probabilities * similarity[self.nearby.genes]
        means: Floats = np.bincount(self.nearby.leads, weighted, len(self.kinds)).astype(float)
        return means


def _places(genome: Genome, chromosomes: Ints, positions: Ints) -> _Places:
    nearby = genome.near(chromosomes, positions)
    counts = np.bincount(nearby.leads, minlength=len(positions))
    nearest = np.full(len(positions), REACH)
    np.minimum.at(nearest, nearby.leads, nearby.to_start)
    kinds = (
        9 * chromosomes + 3 * np.digitize(counts, _GENE_COUNTS) + np.digitize(nearest, _DISTANCES)
    )
    probabilities = within_loci(distance_scores(nearby, BY_DISTANCE), nearby.leads)
    return _Places(nearby, probabilities, np.where(counts > 0, kinds, -1))


@lru_cache(maxsize=2)  # one for each human build
def controls_of(genome: Genome, count: int = _CONTROLS) -> _Places:
    """The places that leads are compared with."""
    return _places(genome, *genome.evenly_spaced(count))


def tested_leads(leads: Leads) -> Ints:
    """The leads that give seeds, without any that may share a gene with the previous lead."""
    voting = np.flatnonzero(leads.votes)
    kept: list[int] = []
    for lead in voting[np.lexsort((leads.positions[voting], leads.chromosomes[voting]))].tolist():
        is_first = not kept or leads.chromosomes[lead] != leads.chromosomes[kept[-1]]
        if is_first or leads.positions[lead] - leads.positions[kept[-1]] > 2 * REACH:
            kept.append(lead)
    return np.array(kept, dtype=int)


def against_known_genes(leads: Leads, similarity: Floats) -> float:
    """The signal in standard errors, for a ``similarity`` that does not depend on the leads."""
    tested, controls = tested_leads(leads), controls_of(leads.genome)
    own = _places(leads.genome, leads.chromosomes[tested], leads.positions[tested])
    values, usual = own.mean(similarity), controls.mean(similarity)
    total = 0.0
    for kind in np.unique(own.kinds).tolist():
        others, mine = np.sort(usual[controls.kinds == kind]), values[own.kinds == kind]
        below = (np.searchsorted(others, mine) + np.searchsorted(others, mine, "right")) / 2
        total += sum(map(NormalDist().inv_cdf, ((below + 0.5) / (len(others) + 1)).tolist()))
    return total / float(np.sqrt(max(len(tested), 1)))


def among_leads(leads: Leads, similarity: Floats) -> float:
    """The signal in standard errors, when the seeds are the genes of the leads themselves.

    If gene A raises the score of gene B, then B raises that of A, which can double the variance.
    """
    if len(np.unique(leads.chromosomes[leads.votes])) < 2:
        return 0.0
    return against_known_genes(leads, similarity) / float(np.sqrt(2))

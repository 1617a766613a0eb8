"""Where the genes lie on one build."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from brw.analysis.arrays import Floats, Ints

REACH = 500_000  # bases on each side of a lead


class Nearby(NamedTuple):
    """Each pair of a lead and a gene within reach, lead after lead."""

    leads: Ints
    genes: Ints
    to_start: Ints  # bases to where the gene's transcription starts
    to_gene: Ints  # bases to its nearer end; 0 inside it


@dataclass(frozen=True, eq=False)
class Genome:
    """For each gene, from 1 and with both ends. A gene with no place has the chromosome -1."""

    chromosomes: Ints
    starts: Ints
    ends: Ints
    strands: Ints  # 1 or -1; 0 if not known, when the nearer end counts as its start

    def within(self, chromosome: int, start: int, end: int) -> Ints:
        """The genes that overlap a region."""
        on = (self.chromosomes == chromosome) & (chromosome >= 0)
        return np.flatnonzero(on & (self.starts <= end) & (self.ends >= start))

    def near(self, chromosomes: Ints, positions: Ints) -> Nearby:
        """The genes at each of some leads."""
        places = zip(chromosomes.tolist(), positions.tolist(), strict=True)
        found = [self.within(own, at - REACH, at + REACH) for own, at in places]
        leads = np.repeat(np.arange(len(found)), list(map(len, found)))
        genes = np.concatenate([np.empty(0, int), *found])
        before, after = self.starts[genes] - positions[leads], positions[leads] - self.ends[genes]
        left, right, strands = np.abs(before), np.abs(after), self.strands[genes]
        to_start = np.select([strands > 0, strands < 0], [left, right], np.minimum(left, right))
        return Nearby(leads, genes, to_start, np.maximum(np.maximum(before, after), 0))

    def territories(self) -> Floats:
        """About how many bases each gene would be the likeliest for, by distance."""
        firsts = np.where(self.strands < 0, self.ends, self.starts)
        order = np.lexsort((firsts, self.chromosomes))
        halves = np.minimum(np.diff(firsts[order]) / 2, REACH)
        halves[np.diff(self.chromosomes[order]) != 0] = 0
        bases = (self.ends - self.starts) / 4
        bases[order] += np.r_[0, halves] + np.r_[halves, 0]
        placed: Floats = bases * (self.chromosomes >= 0)
        return placed

"""Where the genes and the leads lie on one build."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask

REACH = 500_000  # bases on each side of a lead
_APART = 2**42  # bases; with this for each chromosome, one number orders the whole genome


class Nearby(NamedTuple):
    """Each pair of a lead and a gene within reach, lead after lead."""

    leads: Ints
    genes: Ints
    to_start: Ints  # bases to where the gene's transcription starts
    to_gene: Ints  # bases to its nearer end; 0 inside it


@dataclass(frozen=True, eq=False)
class Genome:
    """Each gene's position, from 1 and with both ends. A gene without one has the chromosome -1."""

    chromosomes: Ints
    starts: Ints
    ends: Ints
    strands: Ints  # 1 or -1; 0 if not known, and then the nearer end counts as the start

    def within(self, chromosome: int, start: int, end: int) -> Ints:
        """The genes that overlap a region."""
        on = (self.chromosomes == chromosome) & (chromosome >= 0)
        return np.flatnonzero(on & (self.starts <= end) & (self.ends >= start))

    def near(self, chromosomes: Ints, positions: Ints) -> Nearby:
        """The genes at each of some leads."""
        order = np.flatnonzero(self.chromosomes >= 0)
        order = order[np.lexsort((self.starts[order], self.chromosomes[order]))]
        offsets, places = self.chromosomes[order] * _APART, chromosomes * _APART + positions
        furthest = np.maximum.accumulate(offsets + self.ends[order])
        firsts = np.searchsorted(furthest, places - REACH)
        counts = np.searchsorted(offsets + self.starts[order], places + REACH, "right") - firsts
        leads = np.repeat(np.arange(len(places)), counts)
        genes = order[np.arange(len(leads)) + (firsts + counts - np.cumsum(counts))[leads]]
        reached = self.ends[genes] >= positions[leads] - REACH
        return self.pairs(leads[reached], genes[reached], positions)

    def pairs(self, leads: Ints, genes: Ints, positions: Ints) -> Nearby:
        """Some pairs of a lead and a gene on its chromosome, with their distances."""
        before, after = self.starts[genes] - positions[leads], positions[leads] - self.ends[genes]
        left, right, strands = np.abs(before), np.abs(after), self.strands[genes]
        to_start = np.select([strands > 0, strands < 0], [left, right], np.minimum(left, right))
        return Nearby(leads, genes, to_start, np.maximum(np.maximum(before, after), 0))

    def evenly_spaced(self, count: int) -> tuple[Ints, Ints]:
        """The chromosomes and positions of about ``count`` places, spread among the genes."""
        numbers = np.unique(self.chromosomes[self.chromosomes >= 0])
        spans = [
            (max(self.starts[on].min() - REACH, 1), self.ends[on].max() + REACH)
            for on in self.chromosomes == numbers[:, None]
        ]
        step = 1 + sum(end - start for start, end in spans) // count
        positions = [np.arange(start, end, step) for start, end in spans]
        return np.repeat(numbers, list(map(len, positions))), np.concatenate(positions)


class Leads(NamedTuple):
    """Lead variants with their genes on one build."""

    genome: Genome
    chromosomes: Ints
    positions: Ints
    nearby: Nearby
    votes: Mask  # whether each gives seeds
    coding: Floats  # for each pair, the probability that the causal variant alters that protein
    independent: bool  # no two are in linkage disequilibrium

"""A slow and plain reading of docs/loci.md, on the made-up genome."""

import math
from bisect import bisect
from collections import defaultdict
from dataclasses import replace
from functools import cache

import numpy as np
from genome import NAMES, SIZE, toy
from scipy import stats

import brw
from brw.analysis.evidence import Seeds, how_studied
from brw.analysis.forecast import scores
from brw.analysis.forecast.sources import blind_sources
from brw.analysis.forecast.views import Viewed

CONTROLS = 1_500  # fewer than brw takes, so that the plain version is quick


def genes_near(chromosome, position):
    """The bases from a lead to each gene's start and to the gene itself, within 500 kb."""
    found = {}
    for gene, (own, left, right, strand) in toy().places.items():
        to_gene = 0 if left <= position <= right else min(abs(position - x) for x in (left, right))
        if own == chromosome and to_gene <= 500_000:
            starts = {"+": [left], "-": [right], ".": [left, right]}[strand]
            found[gene] = (min(abs(position - start) for start in starts), to_gene)
    return found


def scores_at(lead, of_start, of_gene, similarity=None):
    return {
        gene: 1.35 * (similarity[gene] if similarity else 0)
        - of_start * math.log10(1 + to_start / 1000)
        - of_gene * math.log10(1 + to_gene / 1000)
        for gene, (to_start, to_gene) in genes_near(*lead).items()
    }


def softmax(values):
    return {key: math.exp(x) / sum(map(math.exp, values.values())) for key, x in values.items()}


def seeds_from(leads, known, *weights):
    seeds = {gene: weight / np.mean([*known.values()]) for gene, weight in known.items()}
    for chromosome, position in leads:
        if chromosome == "6" and 25e6 <= position < 34e6:
            continue
        for gene, chance in softmax(scores_at((chromosome, position), *weights)).items():
            if chance >= 0.15:
                seeds[gene] = max(chance, seeds.get(gene, 0))
    return seeds


def similarity_to(seeds, evidence):
    """`forecast`, where each view adds up only the seeds on a gene's other chromosomes."""
    chromosomes = np.array([toy().places[gene][0] for gene in NAMES])

    class FromOtherChromosomes:
        def __init__(self, view):
            self.view = view

        def summed(self, genes, strengths):
            pairs = self.view.between(np.arange(SIZE), genes)
            return (pairs * (chromosomes[:, None] != chromosomes[genes])) @ strengths

        def of_sets(self, sets):
            return [Viewed(self.summed(*each)) for each in sets]

    sources = [
        replace(source, views={n: FromOtherChromosomes(v) for n, v in source.views.items()})
        for source in blind_sources(evidence.blind())
    ]
    given = Seeds(np.array(list(map(NAMES.index, seeds))), np.array([*seeds.values()]))
    found = scores.weigh_views(sources, SIZE, given, scores.DESIGN).scores.copy()
    for peers in np.split(
        np.argsort(how_studied(evidence.blind()), kind="stable"), 1 + SIZE // 100
    ):
        found[peers] -= found[peers].mean()
    return dict(zip(NAMES, found, strict=True))


@cache
def place_of(chromosome, position):
    """The kind of a place, and the probabilities of its genes by distance."""
    near = genes_near(chromosome, position)
    nearest = min([500_000, *(to_start for to_start, _ in near.values())])
    kind = chromosome, bisect((1, 4, 10), len(near)), bisect((20_000, 80_000), nearest)
    return kind, softmax(scores_at((chromosome, position), 1.49, 0.67))


@cache
def controls():
    """The evenly spaced places, by kind."""
    build, found = toy().parts.builds["GRCh38"], defaultdict(list)
    for number, position in zip(*build.genome.evenly_spaced(CONTROLS), strict=True):
        kind, genes = place_of(build.chromosomes[number], int(position))
        found[kind].append(genes)
    return found


def signal_of(leads, similarity):
    """The sum of the leads' normal scores among like places, in standard errors."""

    def mean(genes):
        return sum(chance * similarity[gene] for gene, chance in genes.items())

    tested, total = [], 0
    for chromosome, position in sorted(leads):
        is_near = tested and tested[-1][0] == chromosome and position - tested[-1][1] <= 1e6
        if not is_near and not (chromosome == "6" and 25e6 <= position < 34e6):
            tested.append((chromosome, position))
            kind, genes = place_of(chromosome, position)
            below = sum(mean(other) < mean(genes) for other in controls()[kind])
            total += stats.norm.ppf((below + 0.5) / (len(controls()[kind]) + 1))
    return total / math.sqrt(2 * len(tested))


def plainly(leads, known, evidence):
    """Each lead's scores, the last seeds, and the signal."""
    signal = signal_of(leads, similarity_to(seeds_from(leads, {}, 1.49, 0.67), evidence))
    seeds = seeds_from(leads, known, 1.49, 0.67)
    if signal < 2.5 and not known:
        return [scores_at(lead, 1.49, 0.67) for lead in leads], seeds, signal
    seeds = seeds_from(leads, known, 1.33, 0.20, similarity_to(seeds, evidence))
    second = similarity_to(seeds, evidence)
    return [scores_at(lead, 1.33, 0.20, second) for lead in leads], seeds, signal


def leads_at(genes, spread=60_000):
    """A lead near the start of each gene."""
    random, places = np.random.default_rng(0), map(toy().places.get, genes)
    return [
        (own, (b if strand == "-" else a) + int(random.integers(-spread, spread)))
        for own, a, b, strand in places
    ]


def ranked(leads, build=38, **more):
    texts = [f"chr{chromosome}:{position}" for chromosome, position in leads]
    return brw.loci(texts, build=build, bundle=toy().manifest, store=False, **more)

"""DIAMOnD (Ghiassian et al., 2015).

Grow a module from the seeds, each time adding the gene with the smallest ``P(X >= links)``,
where ``X`` is hypergeometric: the gene's degree drawn from the network, with the module marked.
With seed weight ``w`` every seed, and every link to one, counts ``w`` times. The first gene
added scores 1, and the scores fall evenly from there; genes never added score 0.

>>> import brw
>>> data = brw.Dataset.from_files(network=[("A", "B"), ("A", "C"), ("B", "D"), ("B", "E")])
>>> brw.prioritize(data, ["A"], method="diamond", module_size=2).table["gene"].tolist()
['C', 'B']
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush

import numpy as np

from brw.analysis.arrays import Floats, row, rows
from brw.analysis.attribution import Attribution, Share, linked_seeds
from brw.analysis.enrichment import log_factorials
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.network import Network
from brw.analysis.parameters import Parameters


def _log_tail(
    log: list[float], marked: int, degree: int, links: int, give_up_above: float
) -> float:
    """``log P(X >= links)``; its first term alone, if that already passes ``give_up_above``."""
    population = len(log) - 1
    rest = population - marked - degree + links
    first = (
        (log[marked] - log[links] - log[marked - links])
        + (log[population - marked] - log[degree - links] - log[rest])
        - (log[population] - log[degree] - log[population - degree])
    )
    if first > give_up_above:
        return first
    if first < -600 and links * population < marked * degree:
        return 0.0  # far below the mean, where the sum below would overflow
    total = term = 1.0
    for k in range(links, min(marked, degree)):
        rest += 1
        term *= (marked - k) * (degree - k) / ((k + 1) * rest)
        total += term
        if term < 1e-16 * total:
            break
    return first + math.log(total)


def grow_module(network: Network, seeds: Seeds, count: int, seed_weight: int) -> list[int]:
    """The genes in the order in which they join.

    Among genes with equally many links the lowest degree wins, so a heap for each number of links
    yields the few genes worth testing. Remaining ties go to more links, then the earlier gene.
    """
    size, matrix = network.size, network.edge_numbers
    to_seeds = np.bincount(rows(matrix, seeds.genes), minlength=size)
    keys = ((network.degrees + (seed_weight - 1) * to_seeds) * size + np.arange(size)).tolist()
    to_seeds[seeds.genes] = -1  # members of the module
    links = np.where(to_seeds < 0, -1, to_seeds * seed_weight).tolist()
    marked = seed_weight * len(seeds.genes)
    log = log_factorials(size + marked - len(seeds.genes)).tolist()
    heaps: defaultdict[int, list[int]] = defaultdict(list)
    for gene in np.flatnonzero(to_seeds > 0).tolist():
        heappush(heaps[links[gene]], keys[gene])

    added: list[int] = []
    while len(added) < count:
        best, best_tail, lowest_degree = -1, math.inf, math.inf
        for level in sorted(heaps, reverse=True):
            heap = heaps[level]
            while heap and links[heap[0] % size] != level:
                heappop(heap)
            if not heap:
                del heaps[level]
                continue
            degree, gene = divmod(heap[0], size)
            if degree < lowest_degree:
                lowest_degree = degree
                tail = _log_tail(log, marked, degree, level, best_tail)
                if tail < best_tail - 1e-10:
                    best, best_tail = gene, tail
        if best < 0:
            break
        added.append(best)
        links[best] = -1
        marked += 1
        for gene in row(matrix, best).tolist():
            if (level := links[gene] + 1) > 0:
                links[gene] = level
                heappush(heaps[level], keys[gene])
    return added


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """Scores that fall with the order of joining; seeds score as if they had joined just before."""
    count = parameters.module_size
    scores = np.zeros((len(seed_sets), evidence.size))
    for result, seeds in zip(scores, seed_sets, strict=True):
        added = grow_module(evidence.network, seeds, count, parameters.seed_weight)
        result[added] = 1 - np.arange(len(added)) / count
        result[seeds.genes] = 1 + 1 / count
    return scores


def explain(
    evidence: Evidence, seeds: Seeds, gene: int, value: float, parameters: Parameters
) -> Attribution:
    """Divide the score evenly among the gene's links into the module as it stood."""
    if value == 0 or gene in seeds.genes:
        return Attribution([Share("seed", gene, value)] if value else [])
    added = grow_module(evidence.network, seeds, parameters.module_size, parameters.seed_weight)
    earlier = np.isin(row(evidence.network.edge_numbers, gene), added[: added.index(gene)]).sum()
    linked = linked_seeds(evidence, gene, seeds.genes).tolist()
    unit = value / (parameters.seed_weight * len(linked) + int(earlier))
    by_seed = dict.fromkeys(linked, unit * parameters.seed_weight)
    shares = [Share("seed", seed, share) for seed, share in by_seed.items()]
    if earlier:
        shares.append(Share("genes added earlier", None, unit * int(earlier)))
    return Attribution(shares, by_seed)

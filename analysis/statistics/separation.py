"""The network separation of two sets of genes (Menche et al., 2015).

``s = d(A, B) - (d(A, A) + d(B, B)) / 2``. Within a set, ``d`` is the mean number of steps from a
gene to the nearest other one. Between the sets it is the mean, over the genes of both, of the steps
to the nearest gene of the other set, which are 0 for a shared gene. A gene with no such path is
left out of that mean. Below 0 the sets overlap in the network, and above 0 they lie apart.
"""

from itertools import combinations, count, islice
from math import comb

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.network import Network
from brw.analysis.statistics.significance import degree_strata, matched_genes

_LANES = 64  # searches that share a pass over the edges, one in each bit of a word


def _starts(size: int) -> Mask:
    """Genes by searches: which searches each gene starts from.

    All start from equally many and no two from the same ones. So any other gene starts from some
    search that a given gene does not, and a few searches find every gene's nearest other one.
    """
    searches = next(n for n in count(2) if comb(n, n // 2) >= size)
    starts = np.zeros((size, searches), dtype=bool)
    chosen = list(islice(combinations(range(searches), searches // 2), size))
    starts[np.arange(size)[:, None], chosen] = True
    return starts


def _steps(network: Network, genes: Ints, own: Ints, wanted: Ints) -> Floats:
    """The step at which any of the searches in a word of ``wanted`` reaches its gene; or NaN."""
    matrix = network.edge_numbers
    reached = np.zeros(network.size, dtype=np.uint64)
    np.bitwise_or.at(reached, genes, own)
    steps = np.full(wanted.shape, np.nan)
    for step in count():
        steps[np.isnan(steps) & (reached[genes] & wanted != 0)] = step
        if not np.isnan(steps).any():
            break
        further = reached | np.bitwise_or.reduceat(reached.take(matrix.indices), matrix.indptr[:-1])
        if np.array_equal(further, reached):
            break
        reached = further
    return steps


def _mean(steps: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        means: Floats = np.nansum(steps, axis=1) / (~np.isnan(steps)).sum(axis=1)
    return means


def distances(network: Network, first: Ints, second: Ints) -> Floats:
    """``d(A, A)``, ``d(B, B)`` and ``d(A, B)`` for each row of ``first`` and ``second``.

    Every gene of the network must have an edge.
    """
    a, b = _starts(first.shape[1]), _starts(second.shape[1])
    width = a.shape[1] + b.shape[1]
    bits = np.uint64(1) << np.arange(width, dtype=np.uint64)
    bits_a, bits_b = np.split(bits, [a.shape[1]])
    own = np.r_[a @ bits_a, b @ bits_b]
    same = np.repeat([bits_a.sum(), bits_b.sum()], [len(a), len(b)])
    wanted = np.array([same ^ own, bits.sum() ^ same])[:, None]

    genes, together, parts = np.c_[first, second], _LANES // width, []
    for start in range(0, len(genes), together):
        rows = genes[start : start + together]
        shifts = (width * np.arange(len(rows), dtype=np.uint64))[:, None]
        parts.append(_steps(network, rows, own << shifts, wanted << shifts))
    within, between = np.concatenate(parts, axis=1)
    return np.column_stack(list(map(_mean, (within[:, : len(a)], within[:, len(a) :], between))))


def with_null(
    network: Network, first: Ints, second: Ints, draws: int, random: np.random.Generator
) -> Floats:
    """`distances` for two sets of genes with edges, then for random sets of the same degrees."""
    linked = network.degrees > 0
    network, number = network.induced(linked), np.cumsum(linked) - 1
    stratum = degree_strata(network.degrees)
    sets = [number[first], number[second]]
    rows = [np.r_[[genes], matched_genes(stratum, genes, draws, random)] for genes in sets]
    return distances(network, *rows)


def separation(measured: Floats) -> Floats:
    """``s`` for each row of `distances`."""
    result: Floats = measured[:, 2] - measured[:, :2].mean(axis=1)
    return result

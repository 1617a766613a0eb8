"""Many walks at once: eight share each pass over the network's edges.

A fold's matrix is the shared adjacency, times the weight of an edge with no enriched term,
plus a sparse correction for the edges that have some.
"""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Floats, Ints, Sparse
from brw.analysis.evidence import Evidence
from brw.analysis.parameters import Parameters
from brw.analysis.walks.transition import edge_scores, plain_transition, transition_matrix
from brw.analysis.walks.walk import allowed_residual, can_compile, not_converged, step_weights, walk

SMALLEST_BATCH = 8
_LARGEST_INDEX = 50_000_000  # entries of the term-to-edge index
_SINGLE_RANGE = 1e15  # weights beyond this, or its inverse, could overflow single precision


def walk_many(
    evidence: Evidence,
    teleports: Floats,
    parameters: Parameters,
    enriched_sets: Sequence[Ints] | None = None,
) -> Floats:
    """One walk for each row: on the plain network, or on the matrix of the row's enriched set."""
    if len(teleports) >= SMALLEST_BATCH and _fits_kernel(evidence, parameters, enriched_sets):
        return _walk_blocks(evidence, teleports, parameters, enriched_sets)
    scores = np.empty_like(teleports)
    for i, teleport in enumerate(teleports):
        if enriched_sets is None or len(enriched_sets[i]) == 0:
            transition = evidence.derived(plain_transition)
        else:
            transition = transition_matrix(evidence, enriched_sets[i], parameters)
        scores[i] = walk(transition, teleport, parameters)
    return scores


def _fits_kernel(
    evidence: Evidence, parameters: Parameters, enriched_sets: Sequence[Ints] | None
) -> bool:
    def moderate(weights: Floats) -> bool:
        used = weights[weights > 0]
        return bool(((used > 1 / _SINGLE_RANGE) & (used < _SINGLE_RANGE)).all())

    if not can_compile():
        return False
    if evidence.network.weights is not None and not moderate(evidence.network.weights):
        return False
    if enriched_sets is None:
        return True
    most = max(map(len, enriched_sets))
    return (
        most < 2**16
        and moderate(edge_scores(most, parameters))
        and evidence.derived(_edges_of_terms) is not None
    )


def _edges_of_terms(evidence: Evidence) -> Sparse | None:
    """Terms by the edges whose two ends they annotate; None if that would not fit in memory."""
    network, labels = evidence.network, evidence.annotations.labels.astype(np.int8)
    parts, entries = [], 0
    for start in range(0, len(network.first) + 1, 20_000):
        part = slice(start, start + 20_000)
        parts.append(labels[network.first[part]].multiply(labels[network.second[part]]))
        entries += parts[-1].nnz
        if entries > _LARGEST_INDEX:
            return None
    return sparse.vstack(parts).T.tocsr()


def _by_degree(evidence: Evidence) -> tuple[Ints, Any, Ints, Floats]:
    """Each gene's place by degree, the network in that order, each entry's edge, row sums."""
    from brw.analysis.walks.kernels import Edges

    network = evidence.network
    order = np.argsort(network.degrees, kind="stable")
    matrix = network.edge_numbers[order][:, order]
    matrix.sort_indices()
    weights = np.empty(0) if network.weights is None else network.weights[matrix.data]
    columns = matrix.indices.astype(np.uint16 if network.size <= 2**16 else np.uint32)
    base = Edges(matrix.indptr.astype(np.uint32), columns, weights)
    sums = network.adjacency.sum(axis=1)[order]
    return np.argsort(order).astype(np.uint32), base, matrix.data.astype(np.uint32), sums


def _aligned(shape: tuple[int, ...], dtype: type) -> Floats:
    """An empty array whose rows do not straddle cache lines."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory = np.empty(size + 64, dtype=np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)


def thread_count() -> int:
    """Up to four, or ``OMP_NUM_THREADS``, which worker processes set to their share of cores."""
    setting = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, int(setting) if setting.isdecimal() else min(os.cpu_count() or 1, 4))


def _walk_blocks(
    evidence: Evidence,
    teleports: Floats,
    parameters: Parameters,
    enriched_sets: Sequence[Ints] | None,
) -> Floats:
    from brw.analysis.walks import kernels
    from brw.analysis.walks.lanes import WIDTH

    place, base, _, sums = evidence.derived(_by_degree)
    size, count, restart = evidence.size, len(teleports), float(parameters.restart)
    onward = 1 - restart
    rate = onward * (1 + onward) / 2  # a cautious guess at the error's fall in one step
    weights = step_weights(onward)[: 4 + int(np.log(1e-6) / np.log(rate))]
    allowed = np.array([allowed_residual(parameters, leaks) for leaks in (False, True)])
    nothing = kernels.Edges(np.zeros_like(base.starts), base.columns[:0], np.empty((0, WIDTH)))
    scores = np.empty((count + -count % WIDTH, size))

    def walk_share(starts: range) -> None:
        work = _aligned((4, size, WIDTH), np.float32), _aligned((3, size, WIDTH), np.float64)
        for start in starts:
            lanes = np.arange(start, start + WIDTH).clip(max=count - 1)
            level: Floats = np.ones((1, WIDTH))
            added = nothing
            if enriched_sets is not None:
                sets = [enriched_sets[lane] for lane in lanes]
                level, added = _block_weights(evidence, sets, parameters)
            walks = (base, level, added), sums, place, teleports, lanes, restart, weights, allowed
            if not kernels.walk_block(*walks, *work, scores[start : start + WIDTH]):
                raise not_converged(parameters)

    blocks = range(0, count, WIDTH)
    threads = min(thread_count(), len(blocks))
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(walk_share, [blocks[thread::threads] for thread in range(threads)]))
    return scores[:count]


def _block_weights(
    evidence: Evidence, enriched_sets: Sequence[Ints], parameters: Parameters
) -> tuple[Floats, Any]:
    from brw.analysis.walks import kernels

    _, base, numbers, _ = evidence.derived(_by_degree)
    index: Sparse = evidence.derived(_edges_of_terms)
    width = len(enriched_sets)
    counts = np.zeros((len(evidence.network.first), width), dtype=np.uint16)
    level, extra = np.empty((1, width)), np.zeros((width, max(map(len, enriched_sets)) + 1))
    for lane, enriched in enumerate(enriched_sets):
        kernels.count_shared(index.indptr, index.indices, enriched.astype(np.intp), counts, lane)
        weights = edge_scores(len(enriched), parameters)
        level[0, lane], extra[lane, : len(weights)] = weights[0], weights - weights[0]
    return level, kernels.Edges(*kernels.corrections(base, numbers, counts, extra))

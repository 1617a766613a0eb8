"""The compiled inner loops of walks. Importing this module loads Numba.

Genes are visited in order of degree, so that the processor predicts the length of each row.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import njit

from brw.analysis.arrays import Floats, Ints, Sparse
from brw.analysis.walks.lanes import WIDTH, convert, load, magnitude, spread, store

_SINGLE = 1e-6  # the relative accuracy that a pass in single precision is trusted to reach
_ROUGH = 1e-5  # where a pass stops that cannot be the last
_MOST_PASSES = 12


def _compiler(**options: Any) -> Callable[[Any], Any]:
    def decorate(function: Any) -> Any:
        try:
            return njit(function, cache=True, **options)
        except RuntimeError:  # neither the package's folder nor the user's cache can be written
            return njit(function, **options)

    return decorate


_compiled = _compiler(nogil=True)
# Reference counting in the innermost functions would cost several times their arithmetic.
_uncounted = _compiler(_nrt=False, forceinline=True)


class Edges(NamedTuple):
    """Rows of a sparse matrix. Unsigned numbers spare Numba's check for negative indices."""

    starts: Ints
    columns: Ints
    weights: Floats  # one for each entry, or one for each lane of each entry; empty for all ones


def interleave(matrix: Sparse) -> tuple[Ints, Ints, Ints]:
    """For `walk_alone`: each gene's place by degree, and the rows four abreast in that order."""
    size = matrix.shape[0]
    degrees = np.r_[np.diff(matrix.indptr), np.zeros(4 - size % 4, dtype=int)]
    order = np.argsort(degrees, kind="stable")
    place = np.argsort(order)
    starts = np.r_[0, np.cumsum(degrees[order][3::4])]
    owner = np.repeat(place, degrees)
    within = np.arange(matrix.nnz) - np.repeat(matrix.indptr[:-1], degrees[:size])
    columns = np.full((starts[-1], 4), place[size], dtype=np.uint32)  # padding: a gene with no mass
    columns[starts[owner // 4] + within, owner % 4] = place[matrix.indices]
    return place[:size].astype(np.uint32), starts.astype(np.uint64), columns


@_compiled
def walk_alone(layout: Any, inputs: Any, weights: Any, residual: float) -> Any:
    """`walk.fixed_point` on an unweighted network, operation for operation."""
    place, starts, columns = layout
    work = np.zeros((7, 4 * (len(starts) - 1)))
    scale, restarts, current, previous = work[0], work[1], work[2], work[3]
    scaled, sums, stepped = work[4], work[5], work[6]
    for i, to in enumerate(place):
        scale[to], restarts[to], current[to] = inputs[0][i], inputs[1][i], inputs[2][i]
    for weight in weights:
        for i in range(len(scaled)):
            scaled[i] = scale[i] * current[i]
        for i in range(len(starts) - 1):
            a = b = c = d = 0.0
            for k in range(starts[i], starts[i + 1]):
                a += scaled[columns[k, 0]]
                b += scaled[columns[k, 1]]
                c += scaled[columns[k, 2]]
                d += scaled[columns[k, 3]]
            sums[4 * i], sums[4 * i + 1], sums[4 * i + 2], sums[4 * i + 3] = a, b, c, d
        moved = 0.0
        for i in range(len(sums)):
            stepped[i] = sums[i] + restarts[i]
            moved += abs(stepped[i] - current[i])
            previous[i] += (stepped[i] - previous[i]) * weight
        if moved <= residual:
            return stepped[place]
        previous, current = current, previous
    return None


@_compiled
def count_shared(starts: Any, edges: Any, terms: Any, counts: Any, lane: int) -> None:
    """Add to ``counts[edge, lane]`` the terms that annotate both ends of each edge."""
    for term in terms:
        for k in range(starts[term], starts[term + 1]):
            counts[edges[k], lane] += 1


@_compiled
def corrections(base: Any, numbers: Any, counts: Any, extra: Any) -> Any:
    """The entries that weigh more than the base in some lane, with ``extra[lane, count]`` each."""
    words = counts.view(np.uint64)
    touched = np.empty(len(words), dtype=np.bool_)
    for edge in range(len(words)):
        touched[edge] = (words[edge, 0] | words[edge, 1]) != 0
    starts = np.zeros(len(base.starts), dtype=np.uint32)
    entries = np.empty(2 * touched.sum() + 1, dtype=np.uint32)
    found = 0
    for i in range(len(starts) - 1):
        for k in range(base.starts[i], base.starts[i + 1]):
            entries[found] = k
            found += touched[numbers[k]]
        starts[i + 1] = found
    columns = np.empty(found, dtype=base.columns.dtype)
    weights = np.empty((found, WIDTH))
    for j in range(found):
        k = entries[j]
        columns[j] = base.columns[k]
        own = base.weights[k] if len(base.weights) else 1.0
        for lane in range(WIDTH):
            weights[j, lane] = own * extra[lane, counts[numbers[k], lane]]
    return starts, columns, weights


@_uncounted
def _gather(base: Any, level: Any, added: Any, y: Any, i: int) -> Any:
    """Row ``i`` of ``(level * base + added) @ y``."""
    total = other = spread(0.0, y)
    k, stop = np.uint64(base.starts[i]), np.uint64(base.starts[i + 1])
    if len(base.weights):
        for j in range(k, stop):
            total = total + spread(base.weights[j], y) * load(y, base.columns[j])
    else:
        one = np.uint64(1)
        while k + one < stop:
            total = total + load(y, base.columns[k])
            other = other + load(y, base.columns[k + one])
            k += one + one
        if k < stop:
            total = total + load(y, base.columns[k])
    total = (total + other) * level
    for j in range(np.uint64(added.starts[i]), np.uint64(added.starts[i + 1])):
        total = total + convert(load(added.weights, j), y) * load(y, added.columns[j])
    return total


@_uncounted
def _sweep(matrix: Any, scale: Any, rhs: Any, y: Any, previous: Any, weight: float) -> Any:
    """Overwrite ``previous`` with the next Chebyshev iterate; return the residual of ``y``."""
    base, level, added = matrix
    lanes, moved, factor = convert(load(level, 0), y), spread(0.0, y), spread(weight, y)
    for i in range(len(y)):
        new = load(scale, i) * (_gather(base, lanes, added, y, i) + load(rhs, i))
        moved = moved + magnitude(new - load(y, i)) / load(scale, i)
        store(previous, i, load(previous, i) + factor * (new - load(previous, i)))
    return moved


@_uncounted
def _remainder(matrix: Any, scale: Any, restarts: Any, y: Any, rest: Any) -> Any:
    """Write the residual of ``y`` to ``rest``; return its size."""
    base, level, added = matrix
    lanes, total = load(level, 0), spread(0.0, y)
    for i in range(len(y)):
        row = _gather(base, lanes, added, y, i) + load(restarts, i) - load(y, i) / load(scale, i)
        store(rest, i, convert(row, rest))
        total = total + magnitude(row)
    return total


@_uncounted
def _column_sums(matrix: Any, base_sums: Any, sums: Any) -> None:
    _, level, added = matrix
    for i in range(len(sums)):
        total = load(level, 0) * spread(base_sums[i], sums)
        for j in range(np.uint64(added.starts[i]), np.uint64(added.starts[i + 1])):
            total = total + load(added.weights, j)
        store(sums, i, total)


@_compiled
def _rough_pass(matrix: Any, work: Any, total: Any, onward: float, weights: Any, goal: Any) -> Any:
    """Solve ``y = scale * (A y + rhs)`` in single precision and add it to ``total``.

    The method is that of `walk.fixed_point`. Returns, for each lane, a bound to compare with
    `walk.allowed_residual`: the result mixes a plain step with the iterate before it.
    """
    scale, rhs, y, previous = work[0], work[1], work[2], work[3]
    for i in range(len(y)):
        store(y, i, load(scale, i) * load(rhs, i) * spread(1 / (1 - onward), y))
        store(previous, i, load(y, i))
    residual = np.zeros((1, WIDTH), dtype=np.float32)
    for weight in weights:
        bound = (weight - 1) / onward * residual[0]
        store(residual, 0, _sweep(matrix, scale, rhs, y, previous, weight))
        bound += weight * residual[0]
        y, previous = previous, y
        if (bound <= goal).all():
            break
    for i in range(len(y)):
        store(total, i, load(total, i) + convert(load(y, i), total))
    return bound


@_compiled
def walk_block(
    matrix: Any,
    base_sums: Any,
    place: Any,
    teleports: Any,
    chosen: Any,
    restart: float,
    weights: Any,
    allowed: Any,
    single: Any,
    double: Any,
    scores: Any,
) -> bool:
    """Write the walks of ``teleports[chosen]`` to ``scores``; False if they did not converge.

    With ``matrix = (base, level, added)``, lane ``l`` walks the symmetric weights
    ``level[0, l] * base + added[..., l]``. Passes in single precision move half the bytes; the
    residual that each leaves is computed in double precision and solved by the next. ``allowed``
    is the residual to reach, without and with leaks. ``single`` and ``double`` are work space.
    """
    scale, restarts, y = double[0], double[1], double[2]
    onward, goal = 1 - restart, allowed[0]
    _column_sums(matrix, base_sums, scale)
    narrow_scale, rest = single[0], single[1]
    for gene, i in enumerate(place):
        for lane in range(WIDTH):
            restarts[i, lane] = restart * teleports[chosen[lane], gene]
    sums = scale.ravel()
    for k in range(len(sums)):
        if sums[k] == 0:
            sums[k], goal = 1.0, allowed[1]
    for i in range(len(y)):
        store(scale, i, spread(onward, y) / load(scale, i))
        store(narrow_scale, i, convert(load(scale, i), rest))
        store(rest, i, convert(load(restarts, i), rest))
        store(y, i, spread(0.0, y))
    left = np.full((1, WIDTH), restart)
    for _ in range(_MOST_PASSES):
        noise = _SINGLE * left[0] / restart / onward
        reach = np.where(2 * noise < goal, goal - noise, np.maximum(noise, _ROUGH * left[0]))
        if (_rough_pass(matrix, single, y, onward, weights, reach) + noise <= goal).all():
            break
        store(left, 0, _remainder(matrix, scale, restarts, y, rest))
    else:
        return False
    total = spread(0.0, y)
    for i in range(len(y)):
        store(y, i, magnitude(load(y, i) / load(scale, i)))
        total = total + load(y, i)
    store(left, 0, spread(1.0, y) / total)
    for gene, i in enumerate(place):
        for lane in range(WIDTH):
            scores[lane, gene] = y[i, lane] * left[0, lane]
    return True

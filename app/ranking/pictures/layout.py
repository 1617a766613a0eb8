"""The layout of a small network on a staggered grid, so that no label can cover another."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from brw.analysis.arrays import Floats, Ints, Mask

Points: TypeAlias = NDArray[np.complexfloating[Any, Any]]  # x + iy
CELL = np.array([96.0, 44.0])  # the room of one label, in pixels
_HALF_WIDTH, _HALF_HEIGHT = (CELL * [0.42, 0.36]).tolist()
_MOST_UNTANGLED = 100  # genes; a larger network is for a program that has its own layouts
# What a fault costs, beside 1 for a link that is one cell long: a line behind a label, two lines
# that cross, a gene near another, and one far above or below the rest.
_HIDDEN, _CROSSING, _CROWDING, _ASTRAY = 14.0, 1.5, 0.5, 0.04
_HEATS = (*np.geomspace(3, 0.2, 12), 0.0, 0.0)
_CHOICES = 30  # cells tried in a move


def _steps(size: int, edges: Ints) -> Floats:
    """The distances between all genes. SciPy's search takes longer to import than this to run."""
    links = sparse.csr_array((np.ones(len(edges)), tuple(edges.T)), shape=(size, size))
    links, steps = links + links.T, np.full((size, size), np.inf)
    reached, distance = np.eye(size, dtype=bool), 0
    while reached.any():
        steps[reached] = distance
        reached, distance = (links @ reached > 0) & np.isinf(steps), distance + 1
    return steps


def _sketch(size: int, edges: Ints) -> Floats:
    """Points as far apart as their genes are in the network, by stress majorisation."""
    steps = _steps(size, edges)
    steps[np.isinf(steps)] = 0.7 * steps[np.isfinite(steps)].max() + 2
    centred = np.square(steps) - np.square(steps).mean(axis=0)
    values, vectors = np.linalg.eigh((centred.mean(axis=1, keepdims=True) - centred) / 2)
    points = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))
    points = points + np.random.default_rng(0).normal(0, 0.05, (size, 2))
    weights = 1 / np.square(steps + np.diag(np.full(size, np.inf)))
    for _ in range(60):
        apart = points[:, None] - points[None]
        push = weights * steps / np.maximum(np.hypot(apart[..., 0], apart[..., 1]), 1e-9)
        moved = weights @ points + push.sum(axis=1)[:, None] * points - push @ points
        points = (points + moved / weights.sum(axis=1)[:, None]) / 2
    return np.asarray(points)


def _cross(first: Points, second: Points) -> Floats:
    return (first.conjugate() * second).imag


def _behind(start: Points, end: Points, label: Points) -> Mask:
    """Whether lines pass behind labels."""
    half, offset = (end - start) / 2, label - (start + end) / 2
    across, down = np.abs(half.real), np.abs(half.imag)
    near = (np.abs(offset.real) < across + _HALF_WIDTH) & (
        np.abs(offset.imag) < down + _HALF_HEIGHT
    )
    in_line = np.abs(_cross(half, offset)) < across * _HALF_HEIGHT + down * _HALF_WIDTH
    return np.asarray(near & in_line)


def _crosses(a: Points, b: Points, c: Points, d: Points) -> Mask:
    """Whether the lines from a to b cross those from c to d."""
    splits = _cross(b - a, c - a) * _cross(b - a, d - a) < 0
    return np.asarray(splits & (_cross(d - c, a - c) * _cross(d - c, b - c) < 0))


def _costs(gene: int, points: Points, edges: Ints, cells: Points) -> Floats:
    """How hard the drawing is to read with the gene in each of the cells."""
    own = (edges == gene).any(axis=1)
    partners, (first, second) = points[edges[own].sum(axis=1) - gene], points[edges[~own].T]
    others, here = points[np.arange(len(points)) != gene], cells[:, None]
    hidden = _behind(here[:, None], partners[:, None], others) & (others != partners[:, None])
    return np.asarray(
        (np.abs((here - partners) / CELL[0]) ** 1.6).sum(axis=1)
        + _HIDDEN * (hidden.sum(axis=(1, 2)) + _behind(first, second, here).sum(axis=1))
        + _CROSSING * _crosses(here[:, None], partners[:, None], first, second).sum(axis=(1, 2))
        + _CROWDING * (np.abs((here - others) / CELL[0]) ** -3).sum(axis=1)
        + _ASTRAY * ((cells.imag - others.imag.mean()) / CELL[0]) ** 2
    )


def _untangle(taken: Ints, edges: Ints, cells: Points) -> None:
    """Improve the layout by simulated annealing, which moves each gene in turn to a nearby cell."""
    random, nearest = (
        np.random.default_rng(0),
        np.abs(cells[:, None] - cells).argsort(kind="stable"),
    )
    free = ~np.isin(np.arange(len(cells)), taken)
    for heat in _HEATS:
        for gene in random.permutation(len(taken)).tolist():
            free[taken[gene]] = True
            near = nearest[taken[gene]][free[nearest[taken[gene]]]][:_CHOICES]
            costs = _costs(gene, cells[taken], edges, cells[near])
            taken[gene] = near[np.argmin(costs - heat * random.gumbel(size=len(near)))]
            free[taken[gene]] = False


def positions(
    size: int, edges: list[tuple[int, int]], columns: int | None = None, room: float = 2.8
) -> Floats:
    """Each gene's centre in pixels, on a grid ``columns`` cells wide with ``room`` cells a gene."""
    if size < 2:
        return np.tile(CELL / 2, (size, 1))
    columns = columns or math.ceil(math.sqrt(size * room * 0.75))
    rows = math.ceil(size * room / (columns - 0.5))
    spots = [(x + y % 2 / 2, y) for y in range(rows) for x in range(columns - y % 2)]
    cells, pairs = (np.array(spots) + 0.5) * CELL, np.array(edges, dtype=int).reshape(-1, 2)
    frame, sketch = np.ptp(cells, axis=0), _sketch(size, pairs)
    sketch = sketch if frame[0] >= frame[1] else sketch[:, ::-1]
    wanted = (sketch - sketch.min(axis=0)) / np.ptp(sketch, axis=0) * frame + CELL / 2
    taken = np.full(size, -1)
    for gene in np.argsort(-np.bincount(pairs.ravel(), minlength=size), kind="stable"):
        away = np.linalg.norm(cells - wanted[gene], axis=1)
        away[taken[taken >= 0]] = np.inf
        taken[gene] = np.argmin(away)
    if size <= _MOST_UNTANGLED:
        _untangle(taken, pairs, cells @ np.array([1, 1j]))
    points: Floats = cells[taken]
    points[:, 1] -= points[:, 1].min() - CELL[1] / 2
    return points

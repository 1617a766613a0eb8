"""Grids of parameters."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from brw.analysis.errors import AnalysisError
from brw.analysis.parameters import Parameters, idle
from brw.ranking.settings import combine

# The paper gives the restarts, thresholds, exponents and its final choice; the rest bracket that.
PAPER_GRID: dict[str, Any] = {
    "restart": [0.25, 0.5, 0.75],
    "alpha": [0.01, 0.05],
    "correction": ["bh", "none"],
    "node": [
        {
            "node_function": "inverse-sigmoid",
            "node_steepness": [0.01, 0.05],
            "node_translation": [100, 250],
        },
        {"node_function": "power", "node_exponent": [0.5, 1, 1.5, 2]},
        {"node_function": "sigmoid"},
        {"node_function": "linear"},
    ],
    "edge": [
        {"edge_function": "sum", "edge_constant": [0.1, 1]},
        {"edge_function": "power", "edge_exponent": [0.5, 1]},
        {"edge_function": "sigmoid"},
    ],
}
MOST_POINTS = 50_000


def _values(given: Any) -> Sequence[Any]:
    return given if isinstance(given, list | tuple) else [given]


def _count(grid: Mapping[str, Any]) -> int:
    return math.prod(
        sum(_count(value) if isinstance(value, Mapping) else 1 for value in _values(given)) or 1
        for given in grid.values()
    )


def _points(grid: Mapping[str, Any]) -> list[dict[str, Any]]:
    axes = []
    for name, given in grid.items():
        if not (values := _values(given)):
            raise AnalysisError(
                f"The grid gives no value for {name}. Add a value, or remove this parameter from "
                "the grid."
            )
        options = (
            _points(value) if isinstance(value, Mapping) else [{name: value}] for value in values
        )
        axes.append([point for option in options for point in option])
    return [{name: x for part in parts for name, x in part.items()} for parts in product(*axes)]


def expand(grid: Mapping[str, Any], base: Parameters) -> list[Parameters]:
    """Every combination of the grid's lists; a list of tables gives alternatives.

    Combinations that differ only in a parameter that their functions do not read count once.
    """
    if (count := _count(grid)) > MOST_POINTS:
        raise AnalysisError(
            f"The grid has {count:,} combinations, and the limit is {MOST_POINTS:,}. Give fewer "
            "values, or search a few parameters at a time."
        )
    points = (combine(base, changes) for changes in _points(grid))
    read = (replace(each, **{name: getattr(base, name) for name in idle(each)}) for each in points)
    return list(dict.fromkeys(read))

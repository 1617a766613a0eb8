"""The report's recall curves, as the points and ticks of an SVG drawing."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from brw.analysis.arrays import Floats
from brw.analysis.statistics.metrics import CUTOFFS
from brw.analysis.statistics.splits import Protocol
from brw.data.seeds.placing import Known
from brw.outputs.summary import REPEATS
from brw.ranking.display import count_of
from brw.ranking.record import Record

_WIDTH, _HEIGHT = 400, 210


def _points(x: Floats, y: Floats) -> str:
    """Places across and up, from 0 to 1, as SVG's points."""
    places = zip(_WIDTH * x, _HEIGHT * (1 - y), strict=True)
    return " ".join(f"{across:.1f},{down:.1f}" for across, down in places)


def _axes(ticks: Sequence[int], places: Floats, highest: float) -> dict[str, Any]:
    shares = np.linspace(0, 1, 5)
    return {
        "x_ticks": [(round(_WIDTH * x), f"{k:,}") for k, x in zip(ticks, places, strict=True)],
        "y_ticks": [(round(_HEIGHT * (1 - y)), f"{y * highest:.0%}") for y in shares],
    }


def _hidden_seeds(trust: dict[str, Any]) -> dict[str, Any]:
    """The share of hidden seeds that came back among the first k, for every k, beside chance."""
    size, ranks = max(trust["candidates"], 2), np.sort(list(trust["ranks"].values()))
    steps = np.repeat(np.log([1, *ranks.clip(1, size), size]) / math.log(size), 2)[1:-1]
    found = np.repeat(np.arange(len(ranks) + 1) / len(ranks), 2)
    even, ticks = np.linspace(0, 1, 60), [10**power for power in range(len(str(size)))]
    unused = ", ".join(trust["left_out"])
    if unused:
        unused = f"The sources that already link them to the disease were not used ({unused}). "
    return _axes(ticks, np.log(ticks) / math.log(size), 1) | {
        "name": "cross-validation",
        "title": "How many seeds were found again in cross-validation",
        "summary": f"The median rank of a left-out seed is {np.median(ranks):,.0f} of {size:,}.",
        "lines": [
            {"label": "this method", "look": "own", "points": _points(steps, found)},
            {"label": "chance", "look": "chance", "points": _points(even, size**even / size)},
        ],
        "caption": "In each round, some seeds were left out and then ranked from the other seeds. "
        f"{unused}"
        "Known genes are well studied, so expect a weaker result for genes that are not yet known.",
    }


def _methods_compared(record: Record, repeats: int) -> dict[str, Any] | None:
    """The run's method beside the paper's on the same splits; nothing if the seeds are too few."""
    from brw.experiments.cases import PAPER_METHODS, checked_methods
    from brw.experiments.evaluation import evaluate_known
    from brw.experiments.workers import Workers

    (parts, seeds), protocol = record.data(), Protocol(repeats=repeats)
    if not protocol.split(seeds):
        return None
    methods = [record.method, *checked_methods(parts, None, PAPER_METHODS)]
    settings = protocol, CUTOFFS, record.parameters, Workers()
    table = evaluate_known(parts, [Known("seeds", seeds, [])], methods, *settings).summary
    own, x = table[table["method"] == record.method], np.array(CUTOFFS) / CUTOFFS[-1]
    highest = math.ceil(max(table["recall"].max(), own["recall_high"].max(), 0.2) * 5) / 5
    lines = [
        {
            "label": method,
            "look": "own" if not number else "chance" if method == "degree" else f"other{number}",
            "points": _points(x, rows["recall"].to_numpy() / highest),
        }
        for number, (method, rows) in enumerate(table.groupby("method", sort=False))
    ]
    edge = np.r_[own["recall_low"], own["recall_high"][::-1]] / highest
    last, ticks = table[table["k"] == CUTOFFS[-1]], range(0, CUTOFFS[-1] + 1, 50)
    band = f"The band is the 95% interval of {record.method}. " if repeats > 1 else ""
    recalls = ", ".join(f"{row.method} {row.recall:.0%}" for row in last.itertuples())
    return _axes(ticks, np.array(ticks) / CUTOFFS[-1], highest) | {
        "name": "recall",
        "title": "Recall compared with other methods",
        "summary": f"Recall in the top {CUTOFFS[-1]}: {recalls}.",
        "lines": lines,
        "methods": methods,
        "band": _points(np.r_[x, x[::-1]], edge) if repeats > 1 else "",
        "caption": "The lines show the share of left-out seeds that each method found, over "
        f"{count_of(repeats, 'random split')}. Each split leaves out 30% of the seeds. {band}"
        "The method degree ranks genes only by their number of interactions.",
    }


def recall_curves(record: Record, trust: dict[str, Any], repeats: int) -> list[dict[str, Any]]:
    """Comparing methods is slow on a bundle or with forecast, so there it must be asked for."""
    drawn = [_hidden_seeds(trust)] if trust.get("ranks") else []
    if record.parts is None or not repeats:
        return drawn
    if repeats == REPEATS and (record.parts.bundle or record.weights):
        return drawn
    return [*drawn, *filter(None, [_methods_compared(record, repeats)])]

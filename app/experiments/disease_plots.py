"""The picture of two diseases. The first is blue, the second orange, and what they share green."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from brw.analysis.arrays import Floats
from brw.data.tables import Columns
from brw.ranking.pictures.figures import BLUE, GREEN, ORANGE, panels, plain

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

SIDES = ("both", "first", "second")
_COLOURS = {"first": BLUE, "both": GREEN, "second": ORANGE}
_ROWS = 12


def tally(table: pd.DataFrame) -> dict[str, int]:
    """How many rows are found in each of `SIDES`."""
    return {side: int((table["found_in"] == side).sum()) for side in SIDES}


def varied(terms: pd.DataFrame, count: int, side: str = "both") -> pd.DataFrame:
    """The best terms of one side, taken from each source in turn so that none fills the list."""
    own = terms[terms["found_in"] == side]
    turns = own.groupby("source").cumcount().sort_values(kind="stable")
    return own.loc[turns.index[:count].sort_values()]


def _short(text: str, width: int) -> str:
    return plain(text if len(text) <= width else f"{text[: width - 1]}…")


def _empty(axis: Any, text: str) -> None:
    axis.text(0.5, 0.5, text, ha="center", va="center", color="#555555", transform=axis.transAxes)
    axis.set_axis_off()


def _shares(axis: Any, counts: Columns, names: tuple[str, str]) -> None:
    totals = np.maximum(np.sum([counts[side] for side in SIDES], axis=0), 1)
    labels = {"first": _short(names[0], 45), "both": "both", "second": _short(names[1], 45)}
    left, rows = np.zeros(len(totals)), range(len(totals))
    for side, colour in _COLOURS.items():
        widths = np.array(counts[side]) / totals
        axis.barh(rows, widths, 0.45, left, color=colour, edgecolor="white", label=labels[side])
        left += widths
    for row in rows:
        for x, align, side in zip((0, 0.5, 1), ("left", "center", "right"), _COLOURS, strict=True):
            text = f"{counts[side][row]:,} {'shared' if side == 'both' else 'not shared'}"
            axis.text(x, row - 0.27, text, ha=align, va="bottom", fontsize=9)
    axis.set_yticks(rows, counts["count of"])
    axis.set(xticks=[], xlim=(0, 1), ylim=(len(totals) - 0.6, -0.7), title="Shared and distinct")
    axis.spines[["left", "bottom"]].set_visible(False)
    axis.tick_params(length=0)


class Statistic(NamedTuple):
    """The statistic behind a verdict: its value for the seeds, and for random gene sets."""

    title: str
    unit: str
    value: float
    null: Floats


def _beside_null(axis: Any, statistic: Statistic) -> None:
    title, unit, s, null = statistic
    axis.set_title(title)
    if not len(null):
        _empty(axis, "Not measured")
        return
    axis.hist(null, 25, color="#bbbbbb", label="random genes with\nthe same degrees")
    axis.axvline(s, ymax=0.75, color="black", lw=2, label="these seeds")
    axis.set(xlabel=unit, ylabel="Pairs of random gene sets", ymargin=0.45)
    axis.legend(loc="upper center", ncols=2, fontsize=9, frameon=False)


def _pairs(axis: Any, title: str, labels: list[str], values: Floats, unit: str) -> None:
    axis.set_title(title)
    if not labels:
        _empty(axis, "None")
        return
    rows = range(len(labels))
    axis.hlines(rows, *values.T, color="#cccccc", zorder=1)
    axis.scatter(values[:, 0], rows, s=55, color=BLUE)
    axis.scatter(values[:, 1], rows, s=25, color=ORANGE, marker="D")
    axis.set_yticks(rows, labels, fontsize=9)
    axis.set(xlabel=unit, xlim=(0, None), ylim=(max(len(labels), 5) - 0.4, -0.6))
    axis.locator_params("x", integer=True)


def disease_overlap(
    names: tuple[str, str],
    counts: Columns,
    genes: pd.DataFrame,
    terms: pd.DataFrame,
    statistic: Statistic,
    verdict: str,
) -> Figure:
    """The counts, the statistic beside its null, and the best shared candidates and terms."""
    figure, (top_left, top_right, left, right) = panels(11.5, 8, 2, 2, height_ratios=[2, 3])
    _shares(top_left, counts, names)
    _beside_null(top_right, statistic)
    genes, terms = genes[genes["found_in"] == "both"][:_ROWS], varied(terms, _ROWS)
    ranks = genes[["first_rank", "second_rank"]].to_numpy(float)
    labels = [_short(symbol, 20) for symbol in genes["symbol"]]
    _pairs(left, "Best shared candidates", labels, ranks, "Rank for each disease")
    q = np.maximum(terms[["first_q", "second_q"]].to_numpy(float), 1e-300)
    labels = [_short(name, 38) for name in terms["name"]]
    _pairs(right, "Best shared terms", labels, -np.log10(q), "-log10 q for each disease")
    figure.legend(
        *top_left.get_legend_handles_labels(), frameon=False, ncols=3, loc="outside lower center"
    )
    title = textwrap.fill(" and ".join(names), 100), textwrap.fill(verdict, 120)
    figure.suptitle(plain("\n".join(title)))
    return figure

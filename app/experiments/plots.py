"""The experiments' plots. Each method has its own colour and marker."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

from brw.analysis.rankers import METHODS
from brw.loader.errors import listing
from brw.ranking.pictures.figures import BLUE, GREEN, GREY, ORANGE, panels, plain

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_COLOURS = (BLUE, "#D55E00", GREEN, ORANGE, "#CC79A7", "#56B4E9", GREY, "#000000")
_NOISE_AXES = {
    "rewire": ("Network rewired", "Swaps per edge"),
    "shuffle": ("Annotations shuffled", "Fraction of genes shuffled"),
}


def _curve(axis: Any, method: str, x: Any, rows: pd.DataFrame) -> None:
    number = sorted(METHODS, key=lambda name: name == "forecast").index(method)
    colour = _COLOURS[number % len(_COLOURS)]
    axis.plot(x, rows["recall"], color=colour, marker="oDs^vPxX"[number % 8], ms=4, label=method)
    axis.fill_between(x, rows["recall_low"], rows["recall_high"], color=colour, alpha=0.08, lw=0)
    axis.grid(axis="y", color="#e6e6e6")


def recall_curves(table: pd.DataFrame, title: str = "") -> Figure:
    """Recall against k, with 95% intervals."""
    figure, (axis,) = panels(7, 4.2)
    for method, rows in table.groupby("method", sort=False):
        _curve(axis, str(method), rows["k"], rows)
    title = plain(textwrap.fill(title or str(table["disease"].iloc[0]), 70))
    axis.set(
        xlabel="k, the number of top candidates", ylabel="Recall@k, with 95% interval", title=title
    )
    axis.set_ylim(bottom=0)
    figure.legend(frameon=False, loc="outside right center")
    return figure


def robustness_curves(table: pd.DataFrame) -> Figure:
    """Recall at the largest k against the strength of each noise, averaged over diseases."""
    k, noises, diseases = table["k"].max(), table["noise"].unique(), table["disease"].unique()
    figure, axes = panels(4 * len(noises) + 1.5, 4, columns=len(noises), sharey=True)
    for axis, noise in zip(axes, noises, strict=True):
        own = table[(table["k"] == k) & (table["noise"] == noise)]
        for method, rows in own.groupby("method", sort=False):
            means = rows.groupby("strength")[["recall", "recall_low", "recall_high"]].mean()
            _curve(axis, str(method), range(len(means)), means)
        axis.set_xticks(range(len(means)), [f"{strength:g}" for strength in means.index])
        axis.set(title=_NOISE_AXES[noise][0], xlabel=_NOISE_AXES[noise][1])
    axes[0].set(ylabel=f"Recall@{k}", ylim=(0, None))
    figure.legend(*axes[0].get_legend_handles_labels(), frameon=False, loc="outside right center")
    figure.suptitle(
        plain(diseases[0]) if len(diseases) == 1 else f"Mean of {len(diseases)} diseases"
    )
    return figure


def grid_search(table: pd.DataFrame, k: int) -> Figure:
    """Each combination's recall, by the value of each parameter that varies."""
    names = list(table.columns[2:]) or ["rank"]
    columns = min(len(names), 4)
    rows = -(-len(names) // columns)
    figure, axes = panels(3 * columns + 1, 2.8 * rows + 0.5, rows, columns, sharey=True)
    for axis, name in zip(axes, names, strict=False):
        groups = list(table.groupby(name, dropna=False)["recall"])
        for x, (_, recalls) in enumerate(groups):
            axis.scatter(
                x + (recalls.index * 0.618 % 1 - 0.5) / 2, recalls, s=8, color=BLUE, alpha=0.4, lw=0
            )
            if 0 in recalls.index:
                axis.scatter(
                    x, recalls[0], marker="*", s=130, color=ORANGE, edgecolor="black", zorder=3
                )
        labels = [str(value).replace("nan", "unset").replace("-", "-\n") for value, _ in groups]
        axis.set_xticks(range(len(groups)), labels, fontsize=8)
        axis.set(xlabel=name, xlim=(-0.5, len(groups) - 0.5))
    for axis in axes[len(names) :]:
        axis.set_visible(False)
    figure.supylabel(f"Recall@{k} in the search")
    figure.suptitle("Each dot is a combination of parameters, and the star is the best one")
    return figure


def method_overlap(table: pd.DataFrame, overlap: pd.DataFrame) -> Figure:
    """How many top genes the methods share, and the best genes that only one method finds."""
    methods = list(overlap.index)
    figure, (grid, bars) = panels(
        11, 1.5 + 0.6 * len(methods), columns=2, width_ratios=[2, 3], sharey=True
    )
    grid.imshow(overlap, cmap="Blues", vmin=0, aspect="auto")
    grid.set_xticks(range(len(methods)), methods)
    grid.set_yticks(range(len(methods)), methods)
    counts = overlap.to_numpy()
    for y, method in enumerate(methods):
        for x, count in enumerate(counts[y]):
            colour = "white" if count > 0.6 * counts.max() else "black"
            grid.text(x, y, count, ha="center", va="center", color=colour)
        own = table.loc[table["method"] == method, "symbol"].tolist()
        bars.barh(y, len(own), height=0.7, color="#BFE0F5")
        bars.annotate(
            plain(listing(own, 5)), (0, y), (5, 0), textcoords="offset points", va="center"
        )
    grid.set_title("Top genes that two methods share")
    bars.set(title="Genes that only this method finds", xlabel="Number of genes")
    return figure

"""What all figures share. Colours are Okabe and Ito's, which colour-blind readers tell apart."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from brw.data.tables import printable
from brw.home import whole_file
from brw.loader.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
BLUE, ORANGE, GREEN, GREY = "#0072B2", "#E69F00", "#009E73", "#777777"


def plain(text: str) -> str:
    """Escape a user's text, so that Matplotlib does not read it as a formula."""
    return printable(text).replace("$", r"\$")


def format_of(path: str | Path) -> str:
    """The picture format that a file's ending asks for."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in FORMATS:
        raise InputError("The file name of a figure must end in .png, .svg or .pdf.", str(path))
    return ending


def save(figure: Figure, path: str | Path, format_name: str | None = None) -> None:
    """Write a figure."""
    format_name = format_name or format_of(path)
    with whole_file(path) as draft:
        figure.savefig(draft, format=format_name, dpi=150)


def finish(figure: Figure, path: str | Path | None) -> Figure | None:
    """What ``plot`` does: write the figure if there is a path, and otherwise return it."""
    if path is None:
        return figure
    save(figure, path)
    return None


def panels(
    width: float, height: float, rows: int = 1, columns: int = 1, **shared: Any
) -> tuple[Figure, list[Any]]:
    """A figure and its axes, without pyplot's global state."""
    from brw.ranking.pictures.canvas import Picture

    figure = Picture(figsize=(width, height), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).ravel())
    for axis in axes:
        axis.spines[["top", "right"]].set_visible(False)
    return figure, axes


def share_bars(title: str, shares: Sequence[tuple[str, float]], most: int = 12) -> Figure:
    """Draw the parts of a score as bars. All but the ``most`` largest are summed in one bar."""
    by_size = sorted(shares, key=lambda share: -abs(share[1]))
    shown = sorted(by_size[:most], key=lambda share: -share[1])
    if rest := [value for _, value in by_size[most:]]:
        shown.append((f"{len(rest)} more", sum(rest)))
    figure, (axis,) = panels(7.5, 1.3 + 0.34 * len(shown))
    values = [value for _, value in shown]
    colours = [BLUE if value >= 0 else ORANGE for value in values]
    axis.bar_label(axis.barh(range(len(shown)), values, 0.7, color=colours), fmt="%.3g", padding=3)
    labels = [plain(name if len(name) <= 45 else f"{name[:44]}…") for name, _ in shown]
    axis.set_yticks(range(len(shown)), labels)
    axis.axvline(0, color="#333333", lw=0.8)
    axis.set(xlabel="Contribution to the score", xmargin=0.15, ylim=(len(shown) - 0.4, -0.6))
    axis.spines["left"].set_visible(False)
    axis.tick_params(axis="y", length=0)
    figure.suptitle(plain(textwrap.fill(title, 70)))
    return figure

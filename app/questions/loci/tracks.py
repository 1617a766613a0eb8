"""The report's pictures of a GWAS: the genome, and each locus's genes around its lead."""

from typing import Any

from brw.analysis.loci.genome import REACH
from brw.data.coordinates import human_lengths
from brw.data.tables import Columns

Row = dict[str, Any]
MOST = 300  # loci that open in a report; its table has every locus
SHOWN = 9  # loci whose tracks are drawn without being opened
_NAMED = 4  # genes of a track, beside the nearest
_WORTH_A_NAME = 0.05  # a probability
_ALL_NAMED = 30  # loci; among more, only the genes that are not the nearest are named
_APART = (7.0, 9.0)  # the percentages of the overview's width and height that a label takes


def _span(row: Row) -> tuple[float, float]:
    """The left end and the width, in percent of the window."""
    left, right = (
        min(max(50 + 50 * (row[end] - row["position"]) / REACH, 0), 100)
        for end in ("gene_start", "gene_end")
    )
    return round(min(left, 99.6), 1), round(max(right - left, 0.4), 1)


def track(pick: Row, anchors: dict[str, str]) -> Row:
    """A locus with a line for each of its genes. A small drawing has only the ``leading`` ones."""
    lines = [
        row
        | {
            "span": _span(row),
            "anchor": anchors.get(row["gene"]),
            "leading": row["nearest"]
            or row is pick
            or (row["rank"] <= _NAMED and row["probability"] >= _WORTH_A_NAME),
        }
        for row in (pick, *pick["others"])
    ]
    return pick | {"lines": lines}


def overview(build: str, leads: Columns, picks: list[Row]) -> Row:
    """Each locus at its place along the genome, as high as its first gene is likely."""
    lengths = human_lengths(build)
    if "Y" not in leads["chromosome"]:
        lengths.pop("Y", None)
    for name, position in sorted(
        zip(leads["chromosome"], leads["position"], strict=True), key=lambda x: (len(x[0]), x)
    ):
        lengths[name] = max(lengths.get(name, 0), position + REACH)
    whole, left, chromosomes = sum(lengths.values()) / 100, 0, {}
    for name, length in lengths.items():
        chromosomes[name] = (round(left / whole, 2), round(length / whole, 2))
        left += length
    points, labels = [], list[tuple[float, float]]()
    for pick in picks:
        x = round(chromosomes[pick["chromosome"]][0] + pick["position"] / whole, 2)
        y = round(100 * pick["probability"], 1)
        free = all(abs(x - a) > _APART[0] or abs(y - b) > _APART[1] for a, b in labels)
        if named := free and (pick["not_nearest"] or len(picks) <= _ALL_NAMED):
            labels.append((x, y))
        points.append(pick | {"x": x, "y": y, "named": named})
    return {"chromosomes": chromosomes, "points": points[::-1]}

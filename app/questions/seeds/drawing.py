"""The report's network: where each label and line goes, on a wide page and on a narrow one."""

from functools import lru_cache
from typing import Any

from brw.ranking.pictures.layout import CELL, positions
from brw.ranking.pictures.module import CANDIDATES, module
from brw.ranking.record import Record

_MOST_SEEDS = 24
# The least width of each drawing in letters of its labels, its most columns, and cells for a gene.
_FRAMES = {"wide": (120, 10, 3.4), "narrow": (52, 4, 2.5)}
_MARGIN = 5  # letters that a rank and the space around a label take


@lru_cache(64)  # a layout takes longer than a ranking, and the report of a page has the same one
def _frame(
    labels: tuple[str, ...], links: tuple[tuple[int, int], ...], name: str
) -> dict[str, Any]:
    letters, most, room = _FRAMES[name]
    longest = sorted(map(len, labels))[len(labels) * 9 // 10]
    columns = max(2, min(most, letters // (longest + _MARGIN), len(labels) // 2 + 2))
    points = positions(len(labels), list(links), columns, room)
    points[:, 0] += (columns * CELL[0] - points[:, 0].min() - points[:, 0].max()) / 2
    height = points[:, 1].max() + CELL[1] / 2
    percent = 100 * points / [columns * CELL[0], height]
    return {"columns": columns, "rows": round(height / CELL[1]), "at": percent.round(2).tolist()}


def network(record: Record) -> dict[str, Any]:
    """The leading candidates and the seeds nearest to them; those with no link are set apart."""
    found = module(record, "", CANDIDATES, _MOST_SEEDS)
    joined = sorted({number for link in found.strong for number in link})
    place = {number: i for i, number in enumerate(joined)}
    nodes = [found.nodes[number] for number in joined]
    links = tuple((place[a], place[b]) for a, b in found.strong)
    labels = tuple(node["symbol"] for node in nodes)
    apart = [node for number, node in enumerate(found.nodes) if number not in place]
    # Where seeds had to be chosen, those with no link were chosen only to fill the number.
    named = [node for node in apart if node["role"] == "candidate" or not found.hidden_seeds]
    return {
        "nodes": nodes,
        "edges": [(place[e["source"]], place[e["target"]], e["strong"]) for e in found.edges],
        "frames": {name: _frame(labels, links, name) for name in _FRAMES if nodes},
        "apart": named,
        "hidden_seeds": found.hidden_seeds + len(apart) - len(named),
    }

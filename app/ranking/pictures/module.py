"""The disease module: seeds, leading candidates and their interactions, as data and as a figure."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.data.tables import finite, printable, records
from brw.loader.errors import InputError
from brw.ranking.pictures import figures
from brw.ranking.pictures.layout import CELL, positions

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.figure import Figure

    from brw.ranking.record import Record

CANDIDATES = 20
MOST_SEEDS = 60  # in a drawing; files hold them all
_LINKS_SHOWN = 2
_LONGEST = 18  # letters of a name in a drawing
_LINK, _PALE = "#9aa3ad", "#FDEBC3"


@dataclass(frozen=True)
class Module:
    """Nodes and edges with their attributes. An edge is ``strong`` if a drawing shows it."""

    disease: str
    nodes: list[dict[str, Any]]
    edges: list[dict[str, Any]]
    hidden_seeds: int

    @property
    def strong(self) -> list[tuple[int, int]]:
        """The links that a drawing shows, by the numbers of their nodes."""
        return [(edge["source"], edge["target"]) for edge in self.edges if edge["strong"]]

    def laid_out(self) -> Module:
        """The same, with ``x`` and ``y`` for each node."""
        places = zip(self.nodes, positions(len(self.nodes), self.strong).tolist(), strict=True)
        return replace(self, nodes=[{**node, "x": x, "y": y} for node, (x, y) in places])


def _strong(
    pairs: list[tuple[int, int]], degrees: list[int], is_seed: list[bool]
) -> set[tuple[int, int]]:
    """The links to draw for each gene: those to seeds first, then to partners of low degree."""
    partners: list[list[int]] = [[] for _ in degrees]
    for a, b in pairs:
        partners[a].append(b)
        partners[b].append(a)
    best = (
        sorted(own, key=lambda i: (not is_seed[i], degrees[i]))[:_LINKS_SHOWN] for own in partners
    )
    return {(min(a, b), max(a, b)) for a, own in enumerate(best) for b in own}


def module(record: Record, title: str, top: int, most_seeds: int | None = None) -> Module:
    """The known genes and the best candidates.

    If there are more than ``most_seeds`` seeds, those with most links to the candidates are kept.
    """
    if top < 1:
        raise InputError("The number of top genes (--top) must be 1 or more.")
    parts, seed_names = record.data()[0], record.known_genes()
    network = parts.evidence.network
    seeds = np.array(sorted(parts.position[gene] for gene in seed_names), dtype=int)
    ranked = records(record.ranked.first(top + len(seed_names)))
    leaders = [row for row in ranked if row["gene"] not in seed_names][:top]
    chosen = [parts.position[row["gene"]] for row in leaders]
    links = np.diff(network.edge_numbers[seeds][:, chosen].indptr)
    shown = np.sort(seeds[np.argsort(-links, kind="stable")[:most_seeds]]).tolist()
    scores = dict(zip(record.seeds["gene"], record.seeds["score"], strict=True))
    nodes = [
        {"gene": parts.genes[i], "role": "seed", "score": scores[parts.genes[i]]} for i in shown
    ]
    nodes += [{**row, "role": "candidate"} for row in leaders]

    genes = shown + chosen
    inside = network.edge_numbers[genes][:, genes].tocoo()
    pairs = sorted(
        (a, b) for a, b in zip(inside.row.tolist(), inside.col.tolist(), strict=True) if a < b
    )
    degrees = network.degrees[genes].tolist()
    strong = _strong(pairs, degrees, [node["role"] == "seed" for node in nodes])
    for node, gene, degree in zip(nodes, genes, degrees, strict=True):
        node.update(symbol=parts.symbols[gene], degree=degree)
    edges = [{"source": a, "target": b, "strong": (a, b) in strong} for a, b in pairs]
    return Module(title, finite(nodes), edges, len(seeds) - len(shown))


def attributes(node: dict[str, Any]) -> dict[str, Any]:
    """What a network file says of a gene. Its ``name`` is its symbol, which Cytoscape shows."""
    named = {"name": "", **node, "full_name": node.get("name")} | {"name": node["symbol"]}
    return {k: printable(v) if isinstance(v, str) else v for k, v in named.items() if v is not None}


def graph(record: Record, title: str, top: int = CANDIDATES) -> nx.Graph:
    """All seeds and the ``top`` candidates, under the network's own names."""
    import networkx as nx

    found, result = module(record, title, top).laid_out(), nx.Graph(name=printable(title))
    ids = [printable(node["gene"]) for node in found.nodes]
    result.add_nodes_from(zip(ids, map(attributes, found.nodes), strict=True))
    result.add_edges_from(
        (ids[e["source"]], ids[e["target"]], {"strong": e["strong"]}) for e in found.edges
    )
    return result


def figure(record: Record, title: str, top: int = CANDIDATES) -> Figure:
    """The module as a picture: square labels for seeds, and round ones for candidates."""
    found = module(record, title, top, MOST_SEEDS)
    points = positions(len(found.nodes), found.strong)
    labels = [
        node["symbol"][:_LONGEST] + "…" * (len(node["symbol"]) > _LONGEST) for node in found.nodes
    ]
    low, high = points.min(axis=0) - CELL * 0.6, points.max(axis=0) + CELL * 0.6
    width, height = (high - low) / CELL * [max(0.95, 0.085 * max(map(len, labels)) + 0.3), 0.42]
    drawing, (axis,) = figures.panels(max(width, 7), height + 0.9)
    for pair in found.strong:
        axis.plot(*points[list(pair)].T, color=_LINK, lw=0.9, zorder=1)
    for node, label, point in zip(found.nodes, labels, points, strict=True):
        seed = node["role"] == "seed"
        axis.text(
            *point,
            figures.plain(label if seed else f"{node['rank']} {label}"),
            ha="center",
            va="center",
            fontsize=8,
            color="white" if seed else "black",
            bbox={
                "boxstyle": "square,pad=0.35" if seed else "round,pad=0.35,rounding_size=0.8",
                "facecolor": figures.BLUE if seed else _PALE,
                "edgecolor": figures.BLUE if seed else figures.ORANGE,
            },
        )
    hidden = f" ({found.hidden_seeds} more seeds not drawn)" if found.hidden_seeds else ""
    heading = figures.plain(textwrap.fill(title + hidden, 70))
    axis.set(title=heading, xlim=(low[0], high[0]), ylim=(high[1], low[1]))
    axis.set_axis_off()
    if record.known_genes():
        axis.plot([], "s", color=figures.BLUE, label="seed")
    axis.plot([], "o", color=_PALE, mec=figures.ORANGE, label="candidate, with its rank")
    axis.plot([], color=_LINK, label="each gene's two most specific links")
    drawing.legend(frameon=False, loc="outside lower center", ncols=3)
    return drawing

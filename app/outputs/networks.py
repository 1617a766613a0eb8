"""The disease module as GraphML and as Cytoscape's JSON."""

import json
from pathlib import Path
from typing import Any

import networkx as nx

from brw.home import whole_file
from brw.ranking.pictures.module import Module, attributes


def write_graphml(graph: nx.Graph, path: str | Path) -> None:
    """GraphML, whose node ids are the network's own names."""
    with whole_file(path) as draft, draft.open("wb") as file:
        nx.write_graphml(graph, file)


def elements(found: Module) -> dict[str, Any]:
    """The module as Cytoscape's JSON elements."""
    nodes = [
        {"data": {"id": f"n{i}", **attributes(node)}, "position": {"x": node["x"], "y": node["y"]}}
        for i, node in enumerate(found.nodes)
    ]
    edges = [
        {
            "data": {
                **edge,
                "id": f"e{i}",
                "source": f"n{edge['source']}",
                "target": f"n{edge['target']}",
            }
        }
        for i, edge in enumerate(found.edges)
    ]
    return {"nodes": nodes, "edges": edges}


def write_cytoscape(found: Module, path: str | Path) -> None:
    """A ``.cyjs`` file, which Cytoscape's desktop program and Cytoscape.js both open."""
    content = {"data": {"name": found.disease}, "elements": elements(found)}
    with whole_file(path) as draft:
        draft.write_text(json.dumps(content, indent=1) + "\n")

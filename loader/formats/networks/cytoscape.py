"""Cytoscape's JSON (``.cyjs``), from its desktop program, Cytoscape.js, NetworkX or brw."""

from typing import Any

from brw.loader.formats.networks.nodes_and_edges import Graph, from_json
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """Recognise the format by its elements."""
    return table.markup == "cytoscape"


def _gather(document: Any) -> Graph:
    elements = document.get("elements", document) if isinstance(document, dict) else document
    if isinstance(elements, dict):
        nodes, edges = ([each["data"] for each in elements[part]] for part in ("nodes", "edges"))
    else:
        both = [each["data"] for each in elements]
        edges = [data for data in both if "source" in data and "target" in data]
        nodes = [data for data in both if "source" not in data or "target" not in data]
    return Graph(
        {str(node["id"]): node for node in nodes},
        [(0, str(edge["source"]), str(edge["target"]), edge) for edge in edges],
    )


def read(reading: Reading) -> Edges:
    """Genes come from the node attribute that holds them, or from the ids."""
    return from_json(reading, _gather)

"""NDEx's CX: a list of aspects, in which attributes point at their nodes and edges."""

from typing import Any

from brw.loader.formats.networks.nodes_and_edges import Attributes, Graph, from_json
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """By its first aspect."""
    return table.markup == "cx"


def aspect(document: Any, name: str) -> list[Any]:
    """An aspect's elements, from all of its fragments."""
    return [element for fragment in document for element in fragment.get(name, ())]


def _gather(document: Any) -> Graph:
    graph, edges = Graph(), dict[str, Attributes]()
    for node in aspect(document, "nodes"):
        graph.nodes[str(node["@id"])] = {"name": node.get("n"), "represents": node.get("r")}
    for edge in aspect(document, "edges"):
        attributes = edges[str(edge.get("@id"))] = dict[str, Any]()
        graph.edges.append((0, str(edge["s"]), str(edge["t"]), attributes))
    for name, owners in (("nodeAttributes", graph.nodes), ("edgeAttributes", edges)):
        for said in aspect(document, name):
            for owner in said["po"] if isinstance(said["po"], list) else [said["po"]]:
                owners.get(str(owner), {})[str(said["n"])] = said.get("v")
    return graph


def read(reading: Reading) -> Edges:
    """Genes come from the nodes' names, or from the attribute that holds them."""
    return from_json(reading, _gather)

"""NDEx's CX: a list of aspects, in which attributes point at their nodes and edges."""

from functools import partial
from typing import Any

from brw.loader.errors import listing
from brw.loader.formats.networks.nodes_and_edges import Attributes, Graph, from_json
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """Recognise the format by its first aspect."""
    return table.markup == "cx"


def aspect(document: Any, name: str) -> list[Any]:
    """An aspect's elements, from all of its fragments."""
    return [element for fragment in document for element in fragment.get(name, ())]


def check_status(reading: Reading, document: Any) -> None:
    """Refuse an incomplete file. An interrupted export says so in its last aspect."""
    for status in aspect(document, "status"):
        said = " ".join(str(status.get("error") or "").split())[:200]
        if status.get("success") in (False, "false"):
            problem = (
                "The status in this CX file says that the file is incomplete "
                f"({said or 'no cause is given'})."
            )
            raise reading.table.error(f"{problem} Export it again.")
        if said:
            reading.notes.append(f"The status in this CX file has a warning: {said}")


def _members(reading: Reading, document: Any) -> dict[str, set[str]]:
    """The nodes and edges of the chosen network of a Cytoscape collection, unless it has all."""
    networks: dict[str, dict[str, list[Any]]] = {}
    for part in aspect(document, "cySubNetworks"):
        own = networks.setdefault(str(part["@id"]), {"nodes": [], "edges": []})
        for name, members in own.items():
            members += [given] if isinstance(given := part.get(name, []), str) else given
    if len(networks) < 2:
        return {}
    names = {
        str(x["c"]): str(x.get("name", x["c"])) for x in aspect(document, "cyNetworkRelations")
    }
    chosen = [
        own for key, own in networks.items() if reading.options.sheet in (key, names.get(key))
    ]
    if len(chosen) != 1 or reading.options.sheet is None:
        there = listing([names.get(key, key) for key in networks])
        raise reading.table.error(
            f"The file is a collection of several networks: {there}. Choose one with --member."
        )
    return {name: set(map(str, own)) for name, own in chosen[0].items() if "all" not in own}


def _gather(reading: Reading, document: Any) -> Graph:
    check_status(reading, document)
    members = _members(reading, document)

    def chosen(name: str) -> list[Any]:
        own = members.get(name)
        return [each for each in aspect(document, name) if own is None or str(each["@id"]) in own]

    graph, edges = Graph(), dict[str, Attributes]()
    for node in chosen("nodes"):
        graph.nodes[str(node["@id"])] = {"name": node.get("n"), "represents": node.get("r")}
    for edge in chosen("edges"):
        attributes = edges[str(edge.get("@id"))] = dict[str, Any]()
        graph.edges.append((0, str(edge["s"]), str(edge["t"]), attributes))
    for name, owners in (("nodeAttributes", graph.nodes), ("edgeAttributes", edges)):
        for said in aspect(document, name):
            for owner in said["po"] if isinstance(said["po"], list) else [said["po"]]:
                owners.get(str(owner), {})[str(said["n"])] = said.get("v")
    return graph


def read(reading: Reading) -> Edges:
    """Genes come from the nodes' names, or from the attribute that holds them."""
    return from_json(reading, partial(_gather, reading))

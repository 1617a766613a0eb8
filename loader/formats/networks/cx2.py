"""NDEx's CX2, whose attributes are declared first, with their short names and defaults."""

from functools import partial
from typing import Any

from brw.loader.formats.networks.cx import aspect, check_status
from brw.loader.formats.networks.nodes_and_edges import Attributes, Graph, from_json
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """Recognise the format by its version."""
    return table.markup == "cx2"


def _elements(document: Any, name: str) -> list[tuple[Any, Attributes]]:
    declared: dict[str, Any] = {}
    for declarations in aspect(document, "attributeDeclarations"):
        declared |= declarations.get(name, {})
    full = {said["a"]: key for key, said in declared.items() if "a" in said}
    defaults = {key: said["v"] for key, said in declared.items() if "v" in said}
    return [
        (each, defaults | {full.get(key, key): value for key, value in each.get("v", {}).items()})
        for each in aspect(document, name)
    ]


def _gather(reading: Reading, document: Any) -> Graph:
    check_status(reading, document)
    return Graph(
        {str(node["id"]): said for node, said in _elements(document, "nodes")},
        [(0, str(edge["s"]), str(edge["t"]), said) for edge, said in _elements(document, "edges")],
    )


def read(reading: Reading) -> Edges:
    """Genes come from the nodes' names, or from the attribute that holds them."""
    return from_json(reading, partial(_gather, reading))

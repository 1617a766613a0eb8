"""From nodes and edges with attributes, as in GraphML and Cytoscape's formats, to `Edges`."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from brw.loader.columns.profile import Column
from brw.loader.conventions import HALF, HEADINGS, NEARLY_ALL
from brw.loader.errors import listing
from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.markup import parse_json
from brw.loader.tidy import Edges

Attributes = dict[str, Any]

_ID = "id"
_NAMING = ("name", "sharedname", "symbol", "genesymbol", "displayname", "label")
_WEIGHTS = (*HEADINGS["weight"].split(), "score", "confidence")
_SERIAL = re.compile(r"[nv]?\d+")


@dataclass
class Graph:
    """Nodes by their ids, and edges as line, source, target and attributes."""

    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[int, str, str, Attributes]] = field(default_factory=list)


def _text(value: Any) -> str:
    return " ".join(str(value).split()) if isinstance(value, str | int | float) else ""


def _name_attribute(reading: Reading, graph: Graph) -> str:
    """The first attribute whose values are genes, or else the first that may be names."""
    table, given = reading.table, reading.options.column
    names = list(dict.fromkeys(name for node in graph.nodes.values() for name in node))
    reading.applied.add("column")
    if given is not None:
        if given not in (_ID, *names):
            raise table.error(
                f"No node attribute is named {given!r}. The attributes are: "
                f"{listing([_ID, *names], 40)}."
            )
        return given
    sample = list(graph.nodes.items())[:: len(graph.nodes) // 1000 + 1]
    ids = Column(0, _ID, [key for key, _ in sample], table.genes)
    columns = [Column(0, n, [_text(node.get(n)) for _, node in sample], table.genes) for n in names]
    columns = [c for c in columns if 2 * len(c.values) > len(sample) and c.heading != _ID]
    if any(column.heading == "gene" for column in columns):  # as brw exports it
        return "gene"
    named = [column for name in _NAMING for column in columns if column.is_headed(name)]
    likely = named if named and ids.mostly(_SERIAL.fullmatch, NEARLY_ALL) else [ids, *named]
    genes = (
        column for column in (*likely, *columns) if not column.numeric and column.alike >= HALF
    )
    return next(genes, likely[0]).heading


def _weight_attribute(reading: Reading, graph: Graph) -> str | None:
    given = reading.options.weight_column
    names = list(dict.fromkeys(name for *_, attributes in graph.edges for name in attributes))
    reading.applied.add("weight_column")
    if given is not None and given.lower() != "none" and given not in names:
        raise reading.table.error(
            f"No edge attribute is named {given!r}. The attributes are: {listing(names, 40)}."
        )
    if given is not None:
        return given if given in names else None
    for name in (name for wanted in _WEIGHTS for name in names if header.plain(name) == wanted):
        if all(header.is_number(_text(attributes.get(name))) for *_, attributes in graph.edges):
            return name
        reading.notes.append(
            f"Some edges have no number for {name!r}, so this attribute is not used as the weight."
        )
    return None


def as_edges(reading: Reading, graph: Graph) -> Edges:
    """The network. A node without the naming attribute keeps its id, unless that is a number."""
    table, builder = reading.table, EdgeBuilder(reading)
    naming, weight = _name_attribute(reading, graph), _weight_attribute(reading, graph)
    names = {
        key: key if naming == _ID else _text(node.get(naming)) or (_SERIAL.sub("", key, 1) and key)
        for key, node in graph.nodes.items()
    }
    for name in filter(None, names.values()):
        builder.add_gene(0, name)
    rows = []
    for number, (line, source, target, attributes) in enumerate(graph.edges, 1):
        line = line or -number  # JSON has no lines, but bad rows are counted by them
        if unknown := [end for end in (source, target) if end not in names]:
            table.bad_row(
                f"An edge refers to {unknown[0][:40]!r}, which is not a node of the network. Add "
                "that node.",
                line,
            )
        elif reading.keep(names[source] and names[target], "with a nameless end"):
            value = None if weight is None else reading.number(_text(attributes.get(weight)), line)
            rows.append((line, names[source], names[target], value))
    weights = "no weights" if weight is None else f"weights from the edge attribute {weight!r}"
    reading.taken += [f"genes from the node attribute {naming!r}", weights]
    return builder.add_rows(rows).finish()


def from_json(reading: Reading, gather: Callable[[Any], Graph]) -> Edges:
    """The network that ``gather`` finds in a JSON document."""
    table = reading.table
    pieces = (piece.replace("\ufeff", "") for piece in table.text.pieces())
    document = parse_json(pieces, table.label)
    try:
        graph = gather(document)
    except (KeyError, TypeError, AttributeError, IndexError) as error:
        lack = f": it lacks {error}" if isinstance(error, KeyError) else ""
        raise table.error(
            f"The JSON does not have the structure that its format requires{lack}. Export it again."
        ) from None
    return as_edges(reading, graph)

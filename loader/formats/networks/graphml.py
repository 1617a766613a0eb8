"""GraphML, as NetworkX, igraph, Cytoscape, Gephi, yEd and brw write it."""

from xml.parsers.expat import ExpatError, errors

from brw.loader.formats.networks.nodes_and_edges import Attributes, Graph, as_edges
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import markup
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """Recognise the format by its root element."""
    return table.markup == "graphml"


class _Gatherer:
    """Follows the elements. Nested graphs are flattened, and directions ignored."""

    def __init__(self, table: Table) -> None:
        self.graph, self._table, self.parser = Graph(), table, markup.xml_parser(table.label)
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler, self.parser.buffer_text = self._characters, True
        self._names: dict[str, str] = {}  # of the keys
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self._key: dict[str, str] = {}
        self._owners: list[Attributes] = [{}]
        self._text: list[str] | None = None
        self._field = ""
        self._depth = 0

    def _start(self, tag: str, said: dict[str, str]) -> None:
        tag, line = tag.rpartition(":")[2], self.parser.CurrentLineNumber
        self._depth += 1
        if self._depth > markup.DEEPEST_XML:
            limit = f"The XML is nested more deeply than the limit of {markup.DEEPEST_XML} levels."
            raise self._table.error(f"{limit} Export it again.", line)
        if tag == "hyperedge":
            raise self._table.error(
                "The network has a hyperedge, which joins more than two genes. Write each "
                "interaction as a pair of genes.",
                line,
            )
        if tag == "key":
            self._key, key = said, said.get("id", "")
            self._names[key] = said.get("attr.name", key)
        elif tag in ("data", "default"):
            key = said.get("key", "") if tag == "data" else self._key.get("id", "")
            self._field, self._text = self._names.get(key, key), []
        elif tag in ("node", "edge"):
            self._owners.append(attributes := dict(self._defaults[tag]))
            if tag == "node":
                self.graph.nodes[said.get("id", "")] = attributes
            else:
                ends = said.get("source", ""), said.get("target", "")
                self.graph.edges.append((line, *ends, attributes))

    def _characters(self, text: str) -> None:
        if self._text is not None:
            self._text.append(text)

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self._depth -= 1
        if tag in ("node", "edge"):
            self._owners.pop()
        elif tag in ("data", "default") and self._text is not None:
            kinds = [
                kind for kind in self._defaults if self._key.get("for", "all") in (kind, "all")
            ]
            for owner in (
                self._owners[-1:] if tag == "data" else map(self._defaults.__getitem__, kinds)
            ):
                owner[self._field] = "".join(self._text).strip()
            self._text = None


def read(reading: Reading) -> Edges:
    """Genes come from the node attribute that holds them, or from the ids."""
    table, gatherer = reading.table, _Gatherer(reading.table)
    try:
        started = False
        for piece in markup.limited(table.text.pieces(), markup.LARGEST_XML, table.label):
            piece = piece if started else piece.lstrip("\ufeff \t\r\n")
            started = started or bool(piece)
            gatherer.parser.Parse(piece)
        gatherer.parser.Parse("", True)
    except ExpatError as error:
        message = f"The XML is damaged ({errors.messages[error.code]}). Export it again."
        raise table.error(message, error.lineno) from None
    return as_edges(reading, gatherer.graph)

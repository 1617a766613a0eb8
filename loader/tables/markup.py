"""Files that are not tables: recognising them by their first characters, and safe parsing."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any
from xml.parsers import expat

from brw.loader.errors import InputError

LARGEST_XML = 2**30  # characters
LARGEST_JSON = 2**28  # characters, which are held in memory
DEEPEST_XML = 100
PHENOPACKET_IN_YAML = "a Phenopacket in YAML"

_XML = re.compile(r"<(\?xml|!--|!doctype|html|[a-z][\w:.-]*(\s+[\w:.-]+=|>\s*<))", re.IGNORECASE)
_ROOT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]+:)?([A-Za-z][\w.-]*)", re.DOTALL)
_ROOTS = {
    "graphml": "graphml",
    "html": "a web page",
    "graph": "XGMML",
    "gexf": "GEXF",
    "pathway": "KGML",
    "rdf": "OWL or BioPAX",
    "sbml": "SBML",
    "entryset": "PSI-MI XML",
    "svg": "an SVG picture",
    "workbook": "an XML spreadsheet",
}
_PREAMBLE = re.compile(r"\A(\s*(#(?!#fileformat)|//|```).*)*+\s*")
_JSON = re.compile(r"""\{\s*["'}]|\[\s*[\[{"'\]]""")
_JSON_KINDS = {
    "cx2": r'\[\s*\{[^\[]*"CXVersion"',
    "cx": r'\[\s*\{\s*"(numberVerification|metaData|nodes|edges|networkAttributes|@context)"',
    "cytoscape": r'"elements"\s*:|"generated_by"\s*:\s*"cytoscape|\{\s*"data"\s*:\s*\{\s*"id"',
}
_IN_YAML = re.compile(r"^[ -]*phenotypic(Features|_features) *:", re.MULTILINE)
_OTHERS = {
    "GML": r"((Creator|Version)\b.*\n)*graph\s*\[",
    "Graphviz's DOT": r"(strict\s+)?(di)?graph\b[^\n{]*\s*\{",
    "Pajek's format": r"(?i:\*(vertices|network)\s)",
    "Matrix Market": r"%%MatrixMarket",
    "rich text (RTF)": r"\{\\rtf",
    "Turtle (RDF)": r"@prefix\s",
    "YAML": r"%YAML|---\s*\n\s*(- |\w+:\s)",
    "LaTeX": r"\\(documentclass|begin\{)",
    "a file of variants (VCF)": r"##fileformat=VCF",
    "a pointer to a file in Git LFS": r"version https://git-lfs",
}


def markup_of(start: str) -> str:
    """The format's name if brw reads it, else what to call it; empty for a table."""
    start = _PREAMBLE.sub("", start)
    if _XML.match(start):
        if start[:14].lower() == "<!doctype html":
            return _ROOTS["html"]
        root = next(filter(None, (found[1] for found in _ROOT.finditer(start))), "")
        return _ROOTS.get(root.lower(), "XML")
    if _JSON.match(start):
        return next((name for name, mark in _JSON_KINDS.items() if re.search(mark, start)), "JSON")
    if "henotypic" in start and _IN_YAML.search(start):
        return PHENOPACKET_IN_YAML
    return next((name for name, mark in _OTHERS.items() if re.match(mark, start)), "")


def xml_parser(label: str) -> expat.XMLParserType:
    """A parser that refuses a document which declares entities, so that none is ever expanded."""
    parser = expat.ParserCreate()

    def refuse(*_: object) -> None:
        message = (
            "The XML declares entities, which brw does not expand for safety. Export the file "
            "again."
        )
        raise InputError(message, label, parser.CurrentLineNumber)

    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    return parser


def limited(
    pieces: Iterable[str],
    largest: int,
    label: str,
    remedy: str = "Save the network as an edge list.",
) -> Iterator[str]:
    """Yield the pieces, and raise an error once their total size exceeds the limit."""
    size = 0
    for piece in pieces:
        if (size := size + len(piece)) > largest:
            limit = f"The file is larger than the limit of {largest / 2**20:g} MiB for this format."
            raise InputError(f"{limit} {remedy}", label)
        yield piece


def parse_json(pieces: Iterable[str], label: str) -> Any:
    """A JSON document."""
    text = "".join(limited(pieces, LARGEST_JSON, label)).removeprefix("\ufeff")
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        cause, line = (
            getattr(error, "msg", "it exceeds the limits of the parser"),
            getattr(error, "lineno", None),
        )
        raise InputError(f"The JSON is damaged ({cause}). Export it again.", label, line) from None


def parse_yaml(pieces: Iterable[str], label: str) -> Any:
    """One YAML document, with every value as text. A key that comes twice is refused."""
    import yaml

    class Loader(yaml.BaseLoader):
        def construct_mapping(self, node: Any, deep: bool = False) -> Any:
            if len(mapping := super().construct_mapping(node, deep)) < len(node.value):
                raise yaml.MarkedYAMLError(problem_mark=node.start_mark)
            return mapping

    try:
        return yaml.load("".join(pieces), Loader)
    except (yaml.YAMLError, RecursionError) as error:
        line = mark.line + 1 if (mark := getattr(error, "problem_mark", None)) else None
        message = (
            "The YAML is damaged, or holds several cases. Export it again, with one case only."
        )
        raise InputError(message, label, line) from None

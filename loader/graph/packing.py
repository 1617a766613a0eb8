"""A table as a few pieces of text, which the graph keeps as its record of what was loaded."""

import base64
import json
import zlib
from dataclasses import fields
from itertools import chain
from typing import Any

import numpy as np

from brw.loader.tidy import Edges, Facts, GeneList, Links, Matrix, Tidy

_PIECE = 200_000  # characters
_ROWS = 1_000
_LATER = ("about", "graded")  # left out if empty, so that an unchanged table packs as it always did
_TABLES = {table.__name__: table for table in (Edges, Links, GeneList, Matrix)}


def _line(rows: list[tuple[str, str, str]]) -> str:
    line = "\t".join(chain.from_iterable(rows))
    if line.count("\t") >= 3 * len(rows):
        line = "\t".join(cell.replace("\t", " ") for cell in chain.from_iterable(rows))
    return line.replace("\n", " ")


def pack(table: Tidy) -> tuple[str, list[str]]:
    """The property that holds the pieces, and the pieces."""
    if isinstance(table, Facts):
        parts = (table.rows[start : start + _ROWS] for start in range(0, len(table), _ROWS))
        return "lines", list(map(_line, parts))
    values = {each.name: getattr(table, each.name) for each in fields(table)}
    for name in (name for name in _LATER if not values.get(name)):
        values.pop(name, None)
    lists: dict[tuple[str, ...], int] = {}
    if (evidence := values.get("evidence")) is not None:
        numbers = (lists.setdefault(tuple(codes), len(lists)) for codes in evidence)
        values["evidence"] = np.fromiter(numbers, np.int32, len(evidence))
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    head = {
        "table": type(table).__name__,
        "plain": {name: value for name, value in values.items() if name not in arrays},
        "arrays": {name: [array.dtype.str, array.shape] for name, array in arrays.items()},
        "evidence": list(lists),
    }
    content = b"".join([json.dumps(head).encode(), b"\n", *(a.tobytes() for a in arrays.values())])
    text = base64.b64encode(zlib.compress(content, 1)).decode()
    return "packed", [text[start : start + _PIECE] for start in range(0, len(text), _PIECE)]


def unpack_facts(pieces: list[str]) -> Facts:
    """Unpack a gene table or an ontology."""
    cells = "\t".join(pieces).replace("\n", "\t").split("\t") if pieces else []
    return Facts(list(zip(cells[::3], cells[1::3], cells[2::3], strict=True)))


def unpack(pieces: list[str]) -> Tidy:
    """Unpack any table other than a gene table or an ontology."""
    content = zlib.decompress(base64.b64decode("".join(pieces)))
    start = content.index(b"\n") + 1
    head = json.loads(content[:start])
    values: dict[str, Any] = head["plain"]
    for name, (dtype, shape) in head["arrays"].items():
        array = np.frombuffer(content, dtype, int(np.prod(shape)), start)
        values[name], start = array.reshape(shape).copy(), start + array.nbytes
    if "evidence" in head["arrays"]:
        values["evidence"] = list(map(head["evidence"].__getitem__, values["evidence"].tolist()))
    table: Tidy = _TABLES[head["table"]](**values)
    return table

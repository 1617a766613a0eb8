"""A bundle as the tables that Neo4j's importer makes a whole new store of."""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from itertools import islice, repeat
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from brw.cypher.client import SCHEMA_VERSION
from brw.cypher.schema import IMPORTED_AT
from brw.loader.graph import packing, projection
from brw.loader.graph.ingest import Context, nodes, properties
from brw.loader.graph.shapes import MEMBERS, OF_GENES, source_key
from brw.loader.source_kinds import DISEASE_PHENOTYPES
from brw.loader.tidy import Source

_TYPES = {
    bool: "boolean",
    int: "long",
    float: "double",
    str: "string",
    list: "string[]",
    datetime: "datetime",
}
_BETWEEN = "\x1f"  # a list's items


def _cells(values: Sequence[Any], type_: type) -> list[str]:
    if type_ is list:
        return _cells([_BETWEEN.join(own) if own else None for own in values], str)
    if type_ is str:
        return ["" if text is None else '"' + text.replace('"', '""') + '"' for text in values]
    if type_ is datetime:
        return [time.isoformat() for time in values]
    return ["" if value is None else json.dumps(value) for value in values]


def _column(name: str, values: Sequence[Any] | NDArray[Any]) -> tuple[str, list[str]]:
    """A property's heading and cells."""
    if isinstance(values, np.ndarray) and values.ndim == 2:
        distinct, places = np.unique(values, return_inverse=True)
        texts = np.array([json.dumps(number) for number in distinct.tolist()], object)
        return f"{name}:double[]", list(
            map(_BETWEEN.join, texts[places.reshape(values.shape)].tolist())
        )
    values = values.tolist() if isinstance(values, np.ndarray) else values
    type_ = type(next((value for value in values if value is not None), ""))
    return f"{name}:{_TYPES[type_]}", _cells(values, type_)


class _Tables:
    """Writes the files. A node's number is its place among all of their rows."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._files, self._nodes = folder, 0, 0

    def _write(self, kind: str, fixed: dict[str, Any], columns: Mapping[str, Any]) -> None:
        cells = fixed | dict(_column(name, values) for name, values in columns.items())
        self._files += 1
        rows = map(",".join, zip(*cells.values(), strict=False))
        with (self._folder / f"{kind}{self._files:04}.csv").open(
            "w", encoding="utf-8", newline=""
        ) as file:
            file.write(",".join(cells) + "\n")
            while batch := list(islice(rows, 10_000)):
                file.write("\n".join(batch) + "\n")

    def nodes(self, labels: list[str], columns: Mapping[str, Any]) -> list[str]:
        numbers = list(map(str, range(self._nodes, self._nodes + len(labels))))
        self._write("nodes", {":ID": numbers, ":LABEL": labels}, columns)
        self._nodes += len(labels)
        return numbers

    def records(self, label: str, rows: list[dict[str, Any]]) -> list[str]:
        names = dict.fromkeys(name for row in rows for name in row)
        return self.nodes(
            [label] * len(rows), {name: [row.get(name) for row in rows] for name in names}
        )

    def relationships(
        self, type_: str, start: Any, end: Any, same: Mapping[str, str], columns: Mapping[str, Any]
    ) -> None:
        alike = ",".join([type_, *_cells(list(same.values()), str)])
        fixed = {":START_ID": start, ":END_ID": end, ",".join([":TYPE", *same]): repeat(alike)}
        self._write("relationships", fixed, columns)


def _write_nodes(
    tables: _Tables, label: str, keys: list[str], described: projection.Descriptions
) -> dict[str, str]:
    columns: dict[str, Any] = {"brw_key": keys, "id": keys}
    columns["symbol" if label == "Gene" else "name"] = keys
    columns |= {
        name: list(map(of.get, keys))
        for (own, name), of in described.items()
        if own == label and of
    }
    labels = [label] * len(keys)
    if label == "Term":
        labels = [f"Term{_BETWEEN}GOTerm" if key.startswith("GO:") else label for key in keys]
    elif "networks" in columns:
        labels = [f"Gene{_BETWEEN}Protein" if own else label for own in columns["networks"]]
    return dict(zip(keys, tables.nodes(labels, columns), strict=True))


def _write_sources(tables: _Tables, sources: Sequence[Source], context: Context) -> None:
    rows, data = [], []
    for place, source in enumerate(sources):
        key = source_key(source.kind, source.name)
        values = properties(source, projection.fingerprint(source), context)
        rows.append(values | {"brw_key": key, "loaded_at": datetime.now(UTC)})
        holder, pieces = packing.pack(source.table)
        data += [
            (place, {"brw_key": key, "part": i, holder: text}) for i, text in enumerate(pieces)
        ]
    owners = tables.records("Source", rows)
    parts = tables.records("SourceData", [row for _, row in data])
    tables.relationships("HAS_DATA", [owners[place] for place, _ in data], parts, {}, {})


def options(sources: Sequence[Source]) -> dict[str, str]:
    """The options of the importer. The buffer is small, because it is read twice for each file."""
    widths = (source.table.values.shape[1] for source in sources if source.kind == "features")
    return {"id_type": "actual", "read_buffer_size": str(2**19 + 100 * max(widths, default=0))}


def write_tables(sources: Sequence[Source], context: Context, folder: Path) -> None:
    """The very graph that `Change` would make of a bundle's sources in an empty store."""
    tables = _Tables(folder)
    written = [(source, projection.pairs(source)) for source in sources if source.kind in OF_GENES]
    written += [(s, projection.phenotypes(s)) for s in sources if s.kind == DISEASE_PHENOTYPES]
    keys = nodes(sources, [pairs for _, pairs in written])
    described = projection.descriptions(sources, context.term_names())
    for source in sources:
        if source.kind == "ontology":
            written += [
                (source, own) for own in projection.parents(source, keys["Term"].intersection)
            ]
        for key in projection.members(source):
            where = MEMBERS[source.kind]
            described[where["label"], where["list"]].setdefault(key, []).append(source.name)
    numbers = {
        label: _write_nodes(tables, label, sorted(own), described) for label, own in keys.items()
    }
    for source, pairs in written:
        shape = pairs.shape
        start, end = (
            np.array(list(map(numbers[label].get, own)), object)[codes].tolist()
            for label, own, codes in (
                (shape["start"], pairs.starts, pairs.start),
                (shape["label"], pairs.ends, pairs.end),
            )
        )
        owner = {shape["owner"]: source.name}
        tables.relationships(shape["type"], start, end, owner, pairs.properties)
    _write_sources(tables, sources, context)
    checked = {source_key(s.kind, s.name): "" for s in sources if s.kind in OF_GENES}
    state = {"brw_key": "schema", "version": SCHEMA_VERSION, "position": IMPORTED_AT}
    state["checked"] = json.dumps(checked, sort_keys=True)
    tables.records("BrwSchema", [state])

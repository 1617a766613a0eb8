"""From the relationships themselves back to tidy tables: slow, but true to any edit."""

from __future__ import annotations

import math
from array import array
from collections import defaultdict
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.loader.graph.shapes import EDGES, OF_GENES
from brw.loader.tidy import Codes, Edges, GeneList, Links, Matrix, Tidy

if TYPE_CHECKING:
    from brw.cypher.turns import Transaction


@dataclass
class _Found:
    """One source's relationships, gene by gene."""

    genes: list[str] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)
    ends: array[int] = field(default_factory=lambda: array("q"))
    numbers: array[float] = field(default_factory=lambda: array("d"))
    details: list[list[Any]] = field(default_factory=list)


def network_genes(transaction: Transaction, name: str) -> list[str]:
    """A network's genes, with those that have no edge."""
    return sorted(transaction.run("sources/network_genes", name=name)[0]["genes"])


def _places(names: list[str], among: list[str]) -> Codes:
    place = {name: i for i, name in enumerate(among)}
    return np.array([place.get(name, -1) for name in names], np.int32)


def _texts(value: Any) -> list[str]:
    return [] if value is None else list(map(str, value if isinstance(value, list) else [value]))


def _row(values: Any, width: int) -> list[float]:
    """A gene's features. A value that was edited into something other than a number is unknown."""
    given = values[:width] if isinstance(values, list) else []
    known = [x if isinstance(x, int | float) and math.isfinite(x) else math.nan for x in given]
    return known + [math.nan] * (width - len(known))


def _table(
    transaction: Transaction, kind: str, name: str, found: _Found, loaded: Tidy | None
) -> Tidy:
    numbers, end = np.unique(np.array(found.ends, np.int64), return_inverse=True)
    (nodes,) = transaction.run("sources/numbered", OF_GENES[kind], numbers=numbers.tolist())
    key_of = dict(zip(nodes["numbers"], nodes["keys"], strict=True))
    keys = [key_of.get(number, "") for number in numbers.tolist()]
    rows = np.flatnonzero(np.array(list(map(bool, keys)), bool)[end])  # those that end at ours
    start = np.repeat(np.arange(len(found.genes)), found.counts)[rows]
    genes = sorted({found.genes[i] for i in np.unique(start).tolist()})
    values = np.array(found.numbers) if found.numbers else None

    if kind in EDGES:
        lone = network_genes(transaction, name) if kind == "network" else []
        genes = sorted({*genes, *nodes["keys"], *lone})
        weights = None if values is None else np.where(np.isnan(values), 1.0, values)[rows]
        ends = _places(found.genes, genes)[start], _places(keys, genes)[end[rows]]
        return Edges(genes, *ends, weights)

    sets = sorted(nodes["keys"])
    pair = _places(keys, sets)[end[rows]].astype(np.int64) * len(genes)
    pair, first = np.unique(pair + _places(found.genes, genes)[start], return_index=True)
    (set_, gene), rows = np.divmod(pair, max(len(genes), 1)), rows[first]
    details = [found.details[i] for i in rows.tolist()] if found.details else []
    if isinstance(loaded, Matrix):
        width, own = len(loaded.columns), dict(zip(gene.tolist(), details, strict=True))
        table = np.array([_row(own[i][2], width) for i in range(len(genes))], float)
        return Matrix(genes, table.reshape(-1, width), loaded.columns)
    if OF_GENES[kind]["label"] not in ("Term", "Disease"):
        return GeneList(genes)
    titles = {key: n for key, n in zip(nodes["keys"], nodes["names"], strict=True) if key != n}
    collections = {
        sets[i]: str(own[0]) for i, own in zip(set_.tolist(), details, strict=False) if own[0]
    }
    scores = None if values is None or np.isnan(values).all() else values[rows]
    evidence = [_texts(own[1]) for own in details]
    return Links(
        genes, sets, gene, set_, titles, collections, scores, evidence if any(evidence) else None
    )


def scan(
    transaction: Transaction, kind: str, loaded: dict[str, Tidy | None], weighted: set[str]
) -> dict[str, Tidy]:
    """Some sources of one kind, in one pass. The properties that each was loaded with are read."""
    numbered, detailed = list(weighted), []
    for name, table in loaded.items() if kind not in EDGES else ():
        if table is None or getattr(table, "scores", None) is not None:
            numbered.append(name)
        if not isinstance(table, Links) or table.collections or table.evidence:
            detailed.append(name)
    found: dict[str, _Found] = defaultdict(_Found)
    for name, gene, ends, numbers, details in transaction.stream(
        "sources/scan",
        OF_GENES[kind],
        names=list(loaded),
        numbered=numbered,
        detailed=detailed,
        missing=math.nan,
    ):
        own = found[name]
        own.genes.append(gene)
        own.counts.append(len(ends))
        own.ends.extend(ends)
        own.numbers.extend(numbers)
        own.details += details
    return {name: _table(transaction, kind, name, found[name], loaded[name]) for name in loaded}

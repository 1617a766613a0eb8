"""Explanations cut down for the report: a heat map over genes, and each gene's own account."""

import re
from collections import Counter, defaultdict
from typing import Any, NamedTuple

import numpy as np

from brw.analysis.attribution import Share
from brw.analysis.forecast.scores import SIMILARITY, Forecast
from brw.analysis.forecast.shares import Shares
from brw.analysis.loci import STUDIED
from brw.data.assembly import Assembly
from brw.loader.errors import listing

Explained = dict[str, Any]  # as `Explanation.to_dict` gives it
_COLUMNS = 10  # as many as have room for level headings
_ITEMS = 3  # terms or features named under each source
_LEAST = 2.5  # percent; what is behind a smaller part is not worth a line
_POOLED = {"seed": "seeds nearby", "term": "enriched terms", SIMILARITY: SIMILARITY}


class HeatMap(NamedTuple):
    """For each gene, the percentage of its evidence in each column. A column is one ``unit``."""

    unit: str
    columns: list[str]
    rows: list[list[float]]


def shares_by_source(forecast: Forecast, genes: list[int]) -> list[list[Share]]:
    """Each gene's score by source. That is much quicker than a whole explanation."""
    by_source = Shares(forecast, np.array(genes, dtype=int)).by_source
    return [
        [Share(*key, float(values[row])) for key, values in by_source.items()]
        for row in range(len(genes))
    ]


def _symbol(parts: Assembly, gene: str) -> str:
    return parts.symbols[parts.position[gene]]


def source_label(name: str, parts: Assembly | None) -> str:
    """A source's name, short enough to head a narrow column."""
    if name == STUDIED:
        return "correction for well-studied genes"
    if parts is not None and len(parts.network_names) == 1:
        name = name.removesuffix(f" in {parts.network_names[0]}")
    if parts is not None and parts.bundle:
        name = name.replace("-", " ")
    return re.sub("^go:", "GO ", name.removeprefix("terms of "))


def _percentages(parts: Assembly, found: Explained, pooled: bool) -> dict[str, float]:
    """Parts for and against add up to 100 in size, so a score near 0 gives no huge figure."""
    sums: dict[str, float] = {}
    for share in found["shares"]:
        name, kind = share["source"], share["kind"]
        if pooled and kind in _POOLED:
            name = _POOLED[kind]
        elif kind == "seed":
            name = _symbol(parts, name)
        elif kind != "term":
            name = source_label(name, parts)
        sums[name] = sums.get(name, 0.0) + share["share"]
    whole = sum(map(abs, sums.values()))
    return {name: round(100 * value / whole, 1) for name, value in sums.items() if value}


def heat_map(parts: Assembly, explained: list[Explained], order: list[str]) -> HeatMap:
    """By source; or by seed or term, for a method whose scores have only that one source.

    The columns that are in ``order`` keep to it, and the others follow, the heaviest first.
    """
    rows, unit = [_percentages(parts, found, True) for found in explained], "source"
    if len({name for row in rows for name in row}) == 1:
        unit = next(share["kind"] for found in explained for share in found["shares"])
        rows = [_percentages(parts, found, False) for found in explained]
    totals: Counter[str] = Counter()
    for place, row in enumerate(rows, 10):  # the first rows are those that are read
        totals.update({name: abs(percent) / place for name, percent in row.items()})
    names = [name for name, _ in totals.most_common()] if len(totals) > 1 else []
    kept = names if len(names) <= _COLUMNS else names[: _COLUMNS - 1]
    kept = sorted(kept, key=[*order, *kept].index)
    cells = [[row.get(name, 0.0) for name in kept] for row in rows]
    if rest := set(names) - set(kept):
        kept = [*kept, f"{len(rest)} other {unit}s"]
        for own, row in zip(cells, rows, strict=True):
            own.append(round(sum(row[name] for name in rest & row.keys()), 1))
    return HeatMap(unit, kept, cells)


def _term(parts: Assembly, term: dict[str, Any]) -> dict[str, str]:
    seeds = [_symbol(parts, gene) for gene in term["seeds"]]
    detail = f"shared with {listing(seeds, 3)}" if seeds else ""
    detail = detail if term["own"] else "through nearby genes"
    return {"term": term["term"], "name": term["name"], "detail": detail}


def _by_source(parts: Assembly, rows: list[dict[str, Any]]) -> dict[str, list[dict[str, Any]]]:
    """The terms or features that count for a gene."""
    groups = defaultdict(list)
    for row in rows:
        if row["share"] > 0:
            groups[source_label(row["source"], parts)].append(row)
    return groups


def account(parts: Assembly, found: Explained) -> dict[str, Any]:
    """A gene's evidence by source, with the terms, features and seeds that weigh most."""
    percentages = _percentages(parts, found, True)
    terms, features = _by_source(parts, found["terms"]), _by_source(parts, found["features"])

    def behind(source: str) -> list[dict[str, str]]:
        own = [_term(parts, term) for term in terms[source][:_ITEMS]]
        names = [each["feature"] for each in features[source][:_ITEMS]]
        if names:
            own.append({"term": "", "name": f"Similar to the seeds in: {'; '.join(names)}"})
        return own

    loose = [term for source, own in terms.items() if source not in percentages for term in own]
    loose.sort(key=lambda term: -term["share"])
    seeds = [_symbol(parts, each["seed"]) for each in found["seeds"][:6] if each["share"] > 0]
    return {
        "parts": [
            {"source": name, "percent": x, "behind": behind(name) if x >= _LEAST else []}
            for name, x in sorted(percentages.items(), key=lambda item: -item[1])
            if abs(x) > 0.5
        ],
        "terms": [_term(parts, term) for term in loose[: 2 * _ITEMS]],
        "nearest": ", ".join(seeds),
        "paths": [[_symbol(parts, gene) for gene in each["path"]] for each in found["paths"][:3]],
    }

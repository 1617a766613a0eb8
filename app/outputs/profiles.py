"""What the data says of a gene itself: its functions, where it is expressed, and its constraint."""

import math
import re
from collections import Counter, defaultdict
from typing import Any

import numpy as np

from brw.analysis.arrays import row
from brw.analysis.evidence import Evidence
from brw.data.assembly import Assembly

_TERMS, _TISSUES = 3, 5
_SPECIFIC = 100  # genes; a term on fewer tells a reader no more
_NAME_COUNTS = 4  # times that a word of the gene's own name is counted
_STEM = 7  # letters
_EMPTY_STEMS = {
    word[:_STEM]
    for word in (
        *("activity", "and", "binding", "cell", "cellular", "complex", "containing", "domain"),
        *("family", "involved", "mediated", "member", "negative", "pathway", "positive", "process"),
        *("protein", "regulation", "response", "signaling", "the", "type", "via", "associated"),
    )
}
_TITLES = {
    "function": "Molecular functions",
    "process": "Biological processes",
    "component": "Locations in the cell",
    "pathway": "Pathways",
}
_INTOLERANT_LOEUF = 0.35  # gnomAD 2.1's threshold
_INTOLERANT_MISSENSE_Z = 3.09
_FEWEST_EXPECTED = 10  # loss-of-function variants; with fewer, no constraint can be shown


def _all_evidence(parts: Assembly) -> Evidence:
    """The facts on a gene hold even if their source is left out of the ranking."""
    return parts.evidence.whole or parts.evidence


def _topics(name: str) -> set[str]:
    """The stems of the words in a name that say what it is about."""
    return {word[:_STEM] for word in re.findall(r"[a-z\d]{3,}", name.casefold())} - _EMPTY_STEMS


def functions(parts: Assembly, gene: int) -> list[dict[str, Any]]:
    """A few of the gene's own GO terms and pathways, in groups with a ``title``.

    A well-studied gene has a hundred. Those come first that are specific, and whose topic recurs in
    the gene's name and its other terms.
    """
    annotations, terms = _all_evidence(parts).annotations, parts.terms
    titles = [
        _TITLES.get(traits.aspect or label)
        for traits, label in zip(annotations.traits, terms.labels, strict=True)
    ]
    own = [x for x in row(annotations.labels, gene).tolist() if titles[annotations.sources[x]]]
    topics = {term: _topics(terms.name(term)) for term in own}
    recurring = Counter(topic for each in topics.values() for topic in each)
    recurring.update(dict.fromkeys(_topics(parts.full_names[gene]), _NAME_COUNTS))

    def centrality(term: int) -> float:
        counts = [recurring[topic] for topic in topics[term]] or [0]
        specificity = math.log(len(parts.genes) / max(annotations.sizes[term], _SPECIFIC) + 1)
        return specificity * math.sqrt(sum(counts) / len(counts))

    groups = defaultdict(list)
    for term in sorted(own, key=centrality, reverse=True):
        named = {"term": terms.ids[term], "name": terms.name(term)}
        groups[titles[annotations.sources[term]]].append(named)
    return [
        {"title": title, "terms": groups[title][:_TERMS], "more": len(groups[title][_TERMS:])}
        for title in _TITLES.values()
        if title in groups
    ]


def _measured(parts: Assembly, gene: int, label: str) -> tuple[str, dict[str, float]] | None:
    """The name of the first table with this label, and the gene's known values in it."""
    for named, table in zip(parts.features, _all_evidence(parts).features, strict=True):
        if named.label == label:
            pairs = zip(named.columns, table.values[gene].tolist(), strict=True)
            return named.name, {name: value for name, value in pairs if not math.isnan(value)}
    return None


def expression(parts: Assembly, gene: int) -> dict[str, Any] | None:
    """The tissues with the highest expression. None if the data has no table of tissues."""
    if (found := _measured(parts, gene, "tissue")) is None:
        return None
    source, levels = found
    highest = sorted((pair for pair in levels.items() if pair[1] > 0), key=lambda pair: -pair[1])
    own = (each for each in parts.provenance if each["name"].rpartition("/")[2] == source)
    return {
        "highest": highest[:_TISSUES],
        "count": len(levels),
        "median": float(np.median([*levels.values()])) if levels else None,
        "is_gtex": any("GTEx" in (each.get("credit") or "") for each in own),
    }


def _loss_of_function(values: dict[str, float]) -> str:
    if values["LOEUF"] < _INTOLERANT_LOEUF:
        return (
            "Loss-of-function variants are much rarer in the population than expected, so the "
            "loss of one copy is probably harmful."
        )
    if values.get("expected loss-of-function variants", math.inf) < _FEWEST_EXPECTED:
        return "The gene is too short to show whether the loss of one copy is harmful."
    return (
        "The gene is not strongly constrained against the loss of one copy. Many disease genes "
        "are like that, above all those of recessive or late-onset diseases."
    )


def constraint(parts: Assembly, gene: int) -> dict[str, Any] | None:
    """The usual ``figures`` and what they mean. None if the data has no table of constraint."""
    if (found := _measured(parts, gene, "constraint")) is None:
        return None
    values, said = found[1], []
    if "LOEUF" in values:
        said.append(_loss_of_function(values))
    if values.get("missense z", 0) > _INTOLERANT_MISSENSE_Z:
        said.append("Missense variants are much rarer than expected.")
    usual = {name: values[name] for name in ("LOEUF", "pLI", "missense z") if name in values}
    return {"figures": usual or dict([*values.items()][:3]), "meaning": " ".join(said)}

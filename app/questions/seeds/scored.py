"""A method's scores for one set of seeds, with what it can say of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from brw.analysis import forecast
from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Share
from brw.analysis.enrichment import Enrichment
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast.scores import Forecast
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import Method
from brw.data.assembly import Assembly
from brw.outputs.evidence import shares_by_source
from brw.questions.seeds.reasons import reasons
from brw.ranking.weights import weight_rows
from brw.ranking.wording import reasons_for

T = TypeVar("T")
_REJECTED = "rejected as a seed, so scored without the sources that link genes to diseases"


@dataclass(frozen=True, eq=False)
class Scored:
    """A score for every gene."""

    scores: Floats
    reasons: Callable[[list[int]], list[str]]  # for some genes, best first
    novel: "Callable[[], Scored]"  # the same on the evidence for genes with no known disease
    blind: "Callable[[], Scored]"  # the same without any knowledge of which genes have a disease
    weights: list[dict[str, Any]]  # what the method learned, if anything
    as_if_hidden: Callable[[Ints], Floats]  # the scores, with some seeds' each from the others
    is_blank: bool  # nothing joins the seeds to any other gene
    shares: Callable[[list[int]], list[list[Share]]] | None = None  # by source, where that is quick


def _learned(parts: Assembly, found: Forecast, names_diseases: bool = True) -> Scored:
    explained = partial(reasons_for, parts, found, names_diseases=names_diseases)
    novel = partial(_learned, parts, found.novel)
    blind = partial(_learned, parts, replace(found.novel, priors={}), names_diseases=False)
    weights, blank = (
        weight_rows(parts, found),
        len(found.seeds) < found.size and not found.reaches_others(),
    )
    shares = partial(shares_by_source, found)
    return Scored(
        found.scores, explained, novel, blind, weights, lambda _: found.scores, blank, shares
    )


def scored(
    parts: Assembly,
    method: Method,
    evidence: Evidence,
    seeds: Seeds,
    parameters: Parameters,
    enriched: Enrichment,
) -> Scored:
    """Run a method on the evidence that it may see."""
    if method.learns_weights:
        return _learned(parts, forecast.fit(evidence, seeds))
    (scores,) = method.ranker.score(evidence, [seeds], parameters)

    def as_if_hidden(genes: Ints) -> Floats:
        fair: Floats = scores.copy()
        for gene in genes.tolist() if len(seeds.genes) > 1 else ():
            rest = replace(
                seeds.subset(np.flatnonzero(seeds.genes != gene)), enriched=seeds.enriched
            )
            fair[gene] = method.ranker.score(evidence, [rest], parameters)[0, gene]
        return fair

    def again(narrower: Callable[[], Evidence]) -> Scored:
        return scored(parts, method, method.view(narrower()), seeds, parameters, enriched)

    others = np.delete(scores, seeds.genes)
    return Scored(
        scores,
        partial(reasons, parts, method, seeds, enriched, evidence),
        partial(again, parts.evidence.for_novel),
        partial(again, parts.evidence.blind),
        [],
        as_if_hidden,
        bool(len(others)) and not others.any(),
    )


def with_rejected(result: Scored, rejected: list[int]) -> Scored:
    """The genes that were rejected as seeds get their blind scores.

    The sources that know diseases hold the very link that was rejected, and would rank them first.
    """
    if not rejected:
        return result
    blind = result.blind()

    def mixed(usual: Floats) -> Floats:
        scores: Floats = usual.copy()
        scores[rejected] = blind.scores[rejected]
        return scores

    def from_both(
        usual: Callable[[list[int]], list[T]],
        if_rejected: Callable[[list[int]], list[T]],
        genes: list[int],
    ) -> list[T]:
        found: dict[int, T] = {}
        for describe, is_rejected in (usual, False), (if_rejected, True):
            if chosen := [gene for gene in genes if (gene in rejected) == is_rejected]:
                found |= zip(chosen, describe(chosen), strict=True)
        return [found[gene] for gene in genes]

    def worded(genes: list[int]) -> list[str]:
        said = zip(genes, from_both(result.reasons, blind.reasons, genes), strict=True)
        return [f"{_REJECTED}; {text}" if gene in rejected else text for gene, text in said]

    return replace(
        result,
        scores=mixed(result.scores),
        reasons=worded,
        shares=partial(from_both, result.shares, blind.shares)
        if result.shares and blind.shares
        else None,
        novel=lambda: with_rejected(result.novel(), rejected),
        as_if_hidden=lambda genes: mixed(result.as_if_hidden(genes)),
    )

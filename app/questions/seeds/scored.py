"""A method's scores for one set of seeds, with what it can say of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from brw.analysis import forecast
from brw.analysis.arrays import Floats, Ints
from brw.analysis.enrichment import Enrichment
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast.scores import Forecast
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import Method
from brw.data.assembly import Assembly
from brw.questions.seeds.reasons import reasons
from brw.ranking.weights import weight_rows
from brw.ranking.wording import reasons_for


@dataclass(frozen=True, eq=False)
class Scored:
    """A score for every gene."""

    scores: Floats
    reasons: Callable[[list[int]], list[str]]  # for some genes, best first
    novel: "Callable[[], Scored]"  # the same on the evidence for genes with no known disease
    weights: list[dict[str, Any]]  # what the method learned, if anything
    as_if_hidden: Callable[[Ints], Floats]  # the scores, with some seeds' each from the others
    is_blank: bool  # nothing joins the seeds to any other gene


def _learned(parts: Assembly, found: Forecast) -> Scored:
    explained = partial(reasons_for, parts, found)
    novel = partial(_learned, parts, found.novel)
    weights, blank = (
        weight_rows(parts, found),
        len(found.seeds) < found.size and not found.reaches_others(),
    )
    return Scored(found.scores, explained, novel, weights, lambda _: found.scores, blank)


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

    others = np.delete(scores, seeds.genes)
    return Scored(
        scores,
        partial(reasons, parts, method, seeds, enriched),
        lambda: scored(
            parts, method, method.view(parts.evidence.for_novel()), seeds, parameters, enriched
        ),
        [],
        as_if_hidden,
        bool(len(others)) and not others.any(),
    )

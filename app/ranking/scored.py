"""A method's scores for one set of seeds, with what it can say of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from brw.analysis import forecast
from brw.analysis.arrays import Floats
from brw.analysis.enrichment import Enrichment
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast.scores import Forecast
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import Method
from brw.data.assembly import Assembly
from brw.ranking.reasons import reasons
from brw.ranking.weights import weight_rows
from brw.ranking.wording import forecast_reasons


@dataclass(frozen=True, eq=False)
class Scored:
    """A score for every gene."""

    scores: Floats
    reasons: Callable[[list[int]], list[str]]  # for some genes, best first
    novel: "Callable[[], Scored]"  # the same on the evidence for genes with no known disease
    weights: list[dict[str, Any]]  # what the method learned, if anything


def _learned(parts: Assembly, found: Forecast) -> Scored:
    explained = partial(forecast_reasons, parts, found)
    novel = partial(_learned, parts, found.novel)
    return Scored(found.scores, explained, novel, weight_rows(parts, found))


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
    return Scored(
        scores,
        partial(reasons, parts, method, seeds, enriched),
        lambda: scored(
            parts, method, method.view(parts.evidence.for_novel()), seeds, parameters, enriched
        ),
        [],
    )

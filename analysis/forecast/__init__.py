"""Forecast, the method of ``brw find``; docs/forecast.md has its reasons and its figures.

    score = sum over views of weight * c * asinh(z / c) + priors

1. Each source has a few views, prepared once for all diseases (`sources`). A view scores a gene by
   its similarity to the seeds (`views`, `network_views`, `feature_views`). In standard
   deviations, that is ``z``.
2. A source is as credible as it agrees with the others and lifts hidden seeds. The weights are
   those under which hidden seeds are likeliest, pulled towards the credible sources (`weights`).
3. The priors favour genes that look like disease genes, and those that have a disease. Up to here
   the sources are blind: none tells which genes have one. This is the order of the novel list.
4. The sources that know diseases take over part of the score, on the genes that they cover.

`scores` carries out steps 2 to 4, and `shares` divides a score among its causes again.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from brw.analysis.arrays import Floats
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast import scores
from brw.analysis.forecast.scores import DESIGN, Design, Forecast
from brw.analysis.forecast.sources import SETS, blind_sources, disease_similarity, disease_sources
from brw.analysis.forecast.threads import one_blas_thread, side_by_side
from brw.analysis.forecast.views import View, Viewed

T = TypeVar("T")
LANES = 8  # sets of seeds that share a pass over the views


def prepare(evidence: Evidence) -> None:
    """Compute everything that does not depend on the seeds. It is pickled with the evidence."""
    sources = evidence.kept(blind_sources, blind=True) + evidence.kept(disease_sources)
    _ = [source.term_sizes for source in sources if source.kind == SETS]
    evidence.kept(disease_similarity)


def fit(evidence: Evidence, seeds: Seeds, design: Design = DESIGN) -> Forecast:
    """The scores with their weights and parts, and those of the novel list."""
    return fit_many(evidence, [seeds], lambda _, found: found, design)[0]


def fit_many(
    evidence: Evidence,
    seed_sets: Sequence[Seeds],
    use: Callable[[int, Forecast], T],
    design: Design = DESIGN,
    exactly: bool = True,
) -> list[T]:
    """`fit` for each set of seeds, in blocks that share their passes over the views.

    A `Forecast` takes megabytes, so only what ``use`` makes of a set's number and of it is kept.
    Each set gets exactly the scores that it gets alone. If that need not hold ``exactly``, sets
    that overlap, as the folds of a cross-validation do, are quicker and differ only by rounding.
    """
    blind, of_diseases = evidence.kept(blind_sources, blind=True), evidence.kept(disease_sources)
    known, similarity = evidence.known_disease, evidence.kept(disease_similarity)

    def of_block(start: int) -> list[T]:
        sets = list(map(scores.seed_set, seed_sets[start : start + LANES]))

        def finish(place: int) -> T:
            found = scores.weighed(blind, evidence.size, sets[place], viewed[place], design)
            if known is not None:
                found = scores.with_priors(found, known, similarity, design)
            if of_diseases:
                found = scores.with_disease_sources(found, of_diseases, design)
            return use(start + place, found)

        def look(view: View) -> list[Viewed]:
            return view.of_sets(sets) if exactly else view.of_overlapping_sets(sets)

        viewed = scores.view_sets(blind, len(sets), look)
        return side_by_side(finish, range(len(sets)))

    with one_blas_thread():
        blocks = side_by_side(of_block, range(0, len(seed_sets), LANES))
    return [each for block in blocks for each in block]


def scores_of_folds(evidence: Evidence, folds: Sequence[Seeds]) -> Floats:
    """The scores from each fold of a cross-validation, up to rounding."""
    return np.array(fit_many(evidence, folds, lambda _, found: found.scores, exactly=False))

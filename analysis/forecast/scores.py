"""From the sources' views to `forecast`'s scores, kept as the parts that they are the sum of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.evidence import Seeds
from brw.analysis.forecast.matrices import soften
from brw.analysis.forecast.sources import FEATURES, Source
from brw.analysis.forecast.threads import side_by_side
from brw.analysis.forecast.views import SINGLE, SeedSet, View, Viewed
from brw.analysis.forecast.weights import credibility, learn_weights

BySource = list[list[Viewed]]  # for one set of seeds: by source, then by view
KNOWN, SIMILARITY = "known disease", "like disease genes"


@dataclass(frozen=True)
class Design:
    """The constants, the same for every disease. ``benchmarks/forecast.py`` chooses them."""

    softening: float = 1.5
    pull: float = 200.0
    most_seeds: int = 30
    studied: float = 0.7  # what is left of a weight on genes less studied than the seeds
    measured: float = 1.0  # the same for features, which are measured on all genes alike
    similarity: float = 0.8
    known: float = 1.1
    disease_weight: float = 1.7  # of the sources that know diseases
    themes: float = 2.0  # times the weight of such a source's other views
    disease_softening: float = 1.0
    replaced: float = 0.65  # the share of the other evidence that those sources replace


DESIGN = Design()


@dataclass(frozen=True, eq=False)
class Part:
    """One view's part of the scores. ``values`` are 0 for a gene that the view does not cover."""

    source: Source
    view: str
    raw: Floats
    values: Floats
    centre: float  # the value of an average gene
    weight: float = 0.0
    left: Floats | None = None  # how much of it counts for each gene, if not all
    coefficients: Floats | None = None  # of a regression, kept for dividing its scores

    @cached_property
    def scores(self) -> Floats:
        """What it adds to each gene's score."""
        return self.weight * self.values * (1.0 if self.left is None else self.left)


@dataclass(frozen=True, eq=False)
class Forecast:
    """The scores for some seeds. A seed's own score is what it would get if it were hidden."""

    size: int
    seeds: Ints
    strengths: Floats
    parts: list[Part]
    priors: dict[tuple[str, int | None], Floats] = field(default_factory=dict)
    _novel: "Forecast | None" = None
    groups: Ints | None = None  # of each gene, if only the seeds of other groups count for it

    @cached_property
    def scores(self) -> Floats:
        """The sum of the parts and the priors."""
        terms = [*(part.scores for part in self.parts), *self.priors.values()]
        return sum(terms, np.zeros(self.size))

    def scaled(self, factor: Floats | float) -> "Forecast":
        """A copy with the parts and priors multiplied by a factor, for all genes or for each."""
        left = np.broadcast_to(factor, self.size)
        parts = [
            replace(part, left=left * (1 if part.left is None else part.left))
            for part in self.parts
        ]
        return replace(self, parts=parts, priors={k: x * left for k, x in self.priors.items()})

    def seen_from(self, gene: int) -> "Forecast":
        """A copy with only the seeds that count for this gene, and for the rest of its group."""
        if self.groups is None:
            return self
        kept = self.groups[self.seeds] != self.groups[gene]
        return replace(self, seeds=self.seeds[kept], strengths=self.strengths[kept], groups=None)

    def reaches_others(self) -> bool:
        """Whether any source joins the seeds to any other gene."""
        others = _others(self.size, self.seeds)
        return any(part.raw[others].any() for part in self.parts)

    @property
    def novel(self) -> "Forecast":
        """The forecast without the sources that reveal known diseases."""
        return self._novel or self


def _part(source: Source, name: str, viewed: Viewed, others: Mask, softening: float) -> Part:
    raw = viewed.scores.astype(float)
    rest = raw[others] if others.any() else raw.copy()
    mean = float(rest.mean())
    rest -= mean
    # The second term keeps what only the seeds share from blowing up the others' small scores.
    spread = float(np.sqrt(rest @ rest / len(rest) + 0.01 * (raw @ raw) / len(raw))) or 1.0
    centre = float(soften(np.array([mean / spread]), softening)[0])
    values = raw - mean
    values *= 1 / spread
    values = soften(values, softening)
    values += centre
    values *= raw != 0
    return Part(source, name, raw, values, centre, coefficients=viewed.coefficients)


def _from_other_groups(view: View, given: SeedSet, groups: Ints) -> Viewed:
    """Score each gene from the seeds of other groups. A view is linear, so one pass is enough."""
    seeds, strengths = given
    present = np.append(np.unique(groups[seeds]), groups.max() + 1)  # the last: any other group
    many = view.to_many(seeds, strengths * (groups[seeds] != present[:, None]))
    column = np.where(np.isin(groups, present), np.searchsorted(present, groups), -1)
    return Viewed(many[np.arange(len(groups)), column])


def _parts(source: Source, viewed: Sequence[Viewed], others: Mask, softening: float) -> list[Part]:
    named = zip(source.views, viewed, strict=True)
    return [_part(source, name, own, others, softening) for name, own in named]


def _mean(parts: list[Part]) -> Floats:
    first, *rest = (part.values for part in parts)
    mean: Floats = sum(rest, first) / len(parts) if rest else first
    return mean


def _others(size: int, seeds: Ints) -> Mask:
    others = np.ones(size, dtype=bool)
    others[seeds] = False
    return others


def seed_set(given: Seeds) -> SeedSet:
    """The seeds that have any strength, in the order of the genes."""
    order = np.argsort(given.genes)
    strengths = given.subset(order).strengths.astype(SINGLE)
    return SeedSet(given.genes[order][strengths > 0], strengths[strengths > 0])


def view_sets(
    sources: list[Source], count: int, look: Callable[[View], list[Viewed]]
) -> list[BySource]:
    """For each of ``count`` sets of seeds, what ``look`` gives for it in each source's views."""
    views = [view for source in sources for view in source.views.values()]
    # A network's views take longest and come late, so the threads start from the end.
    found = dict(zip(views[::-1], side_by_side(look, views[::-1]), strict=True))
    return [
        [[found[view][number] for view in source.views.values()] for source in sources]
        for number in range(count)
    ]


def weigh_views(
    sources: list[Source], size: int, given: Seeds, design: Design, groups: Ints | None = None
) -> Forecast:
    """Weigh the views by how well they find each seed from the others, or from other groups."""
    seeds = seed_set(given)

    def look(view: View) -> list[Viewed]:
        return (
            view.of_sets([seeds]) if groups is None else [_from_other_groups(view, seeds, groups)]
        )

    (by_source,) = view_sets(sources, 1, look)
    return replace(weighed(sources, size, seeds, by_source, design), groups=groups)


def weighed(
    sources: list[Source], size: int, given: SeedSet, by_source: BySource, design: Design
) -> Forecast:
    """Like `weigh_views`, for views whose scores are already computed."""
    seeds, strengths = given
    others = _others(size, seeds)
    viewed = [
        _parts(source, own, others, design.softening)
        for source, own in zip(sources, by_source, strict=True)
    ]
    means = [_mean(parts) for parts in viewed]
    total, parts = sum(means, np.zeros(size)), [part for each in viewed for part in each]
    counts = np.array([len(each) for each in viewed], dtype=int)
    credible = [
        credibility(mean, total - mean, source.peers, others, seeds, strengths)
        for source, mean in zip(sources, means, strict=True)
    ]
    by_view = np.repeat(credible, counts)
    # Credible sources start with equal weights. A doubtful one is pulled more firmly towards 0.
    shares = by_view / np.repeat(counts, counts)
    pull = design.pull * (by_view.max(initial=0.0) + 1e-6) / (by_view + 1e-6)
    values = np.array([part.values for part in parts]).reshape(-1, size)
    weights = learn_weights(values, seeds, strengths, shares, pull, design.most_seeds)
    weights *= [design.measured if p.source.kind == FEATURES else design.studied for p in parts]
    weighted = [replace(p, weight=w) for p, w in zip(parts, weights.tolist(), strict=True)]
    return Forecast(size, seeds, strengths, weighted)


def with_priors(
    found: Forecast, known: Mask, similarity: dict[int, Floats], design: Design
) -> Forecast:
    """Favour genes that have or could have a disease, as far as the seeds are such genes."""
    hits = float(found.strengths @ known[found.seeds])
    odds = (hits + 0.5) / (len(found.seeds) - hits + 0.5)
    usual = (known.sum() + 0.5) / ((~known).sum() + 0.5)
    fade = float(np.clip(np.log(odds / usual), 0, 1))
    priors: dict[tuple[str, int | None], Floats] = {
        (SIMILARITY, table): fade * design.similarity * values
        for table, values in similarity.items()
    }
    return replace(found, priors={**priors, (KNOWN, None): fade * design.known * known})


def with_disease_sources(found: Forecast, sources: list[Source], design: Design) -> Forecast:
    """Add the sources that know diseases, on the genes that they cover.

    The seeds can only lower their weight: these sources were often compiled from the seeds.
    """
    seeds, strengths, others = found.seeds, found.strengths, _others(found.size, found.seeds)
    viewed, credible = [], []
    for source in sources:
        rest, inside = others & source.covered, source.covered[seeds]
        raw = [view.of_sets([SeedSet(seeds, strengths)])[0] for view in source.views.values()]
        viewed.append(_parts(source, raw, rest, design.disease_softening))
        hidden = seeds[inside], strengths[inside]
        own = credibility(_mean(viewed[-1]), found.scores, source.peers, rest, *hidden)
        credible.append(own * float(np.average(inside, weights=strengths)) ** 0.5)
    cover, level, added = np.zeros(found.size), np.zeros(found.size), []
    for source, parts, own in zip(sources, viewed, credible, strict=True):
        share = own / max(sum(credible), 1.0)
        cover += share * source.covered
        sizes = [design.themes if part.view == "themes" else 1.0 for part in parts]
        for part, size in zip(parts, sizes, strict=True):
            added.append(replace(part, weight=share * design.disease_weight * size / sum(sizes)))
            level -= added[-1].weight * part.centre * source.covered
    # A gene that is average in every view scores the same whether or not it is covered.
    level += design.replaced * cover * sum(part.weight * part.centre for part in found.parts)
    left = 1 - design.replaced * cover
    priors = {key: values * (key[0] == KNOWN or left) for key, values in found.priors.items()}
    priors[KNOWN, None] = priors.get((KNOWN, None), 0.0) + level
    parts = [replace(part, left=left) for part in found.parts] + added
    return Forecast(found.size, seeds, strengths, parts, priors, found)

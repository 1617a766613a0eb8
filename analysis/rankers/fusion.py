"""Fusion: several views of the same seeds, put on one scale and added.

``score = sum over views of weight * c * asinh(s / (c * sd(s)))``, where ``s`` is a view's score
and ``sd`` its standard deviation over the genes that are not seeds. The ``asinh`` keeps one
extreme view from outvoting several that agree. `fusion_views` defines the views.

>>> import brw
>>> ranking = brw.prioritize(brw.Dataset.example(), disease="Fanconi anemia", method="fusion")
>>> ranking.table["gene"][0]
'FAAP100'
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from brw.analysis.arrays import Floats, Ints, reciprocal, row
from brw.analysis.attribution import Attribution, Share, nonzero
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.forecast.matrices import neighbour_features, soften
from brw.analysis.parameters import Parameters
from brw.analysis.rankers.fusion_views import Context, Diffusion, Ridge, term_features
from brw.analysis.walks.transition import plain_transition

_BATCH = 16


@dataclass(frozen=True)
class Design:
    """The constants, the same for every disease. ``benchmarks/fusion.py`` chooses them."""

    terms: float = 1.0
    neighbours: float = 0.4
    diffusion: float = 0.4
    context: float = 0.4
    term_penalty: float = 100.0
    neighbour_penalty: float = 15.0
    onward: float = 0.8
    softening: float = 12.0


DESIGN = Design()


@dataclass(frozen=True)
class View:
    """A linear map, its weight, and the number of the network that it reads, if any."""

    kind: str
    network: int | None
    weight: float
    apply: Callable[[Floats], Floats]


def views(evidence: Evidence, design: Design) -> list[View]:
    """One view of all annotation sources together, and the networks' views, sharing a weight."""
    labels, networks = evidence.annotations.labels, (evidence.network, *evidence.other_networks)
    found = [
        View(
            "terms",
            None,
            design.terms,
            Ridge(term_features(evidence.annotations), design.term_penalty),
        ),
        View("neighbours' terms", 0, design.context, Context(evidence.network, labels)),
    ]
    for number, network in enumerate(networks):
        ridge = Ridge(neighbour_features(network), design.neighbour_penalty)
        diffusion = Diffusion(network, design.onward)
        found.append(View("shared neighbours", number, design.neighbours / len(networks), ridge))
        found.append(View("diffusion", number, design.diffusion / len(networks), diffusion))
    return found


def standardised(view: View, seeds: Floats) -> Floats:
    """A view's scores in standard deviations of the genes that are not seeds."""
    scores = view.apply(seeds)
    others = np.where(seeds == 0, scores, 0.0)
    count = reciprocal((seeds == 0).sum(axis=0))
    variance = np.square(others).sum(axis=0) * count - np.square(others.sum(axis=0) * count)
    return scores * reciprocal(np.sqrt(np.maximum(variance, 0.0)))


def _part(view: View, seeds: Floats) -> Floats:
    return view.weight * soften(standardised(view, seeds), DESIGN.softening)


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """The sum of the views for each seed set."""
    scores = np.zeros((len(seed_sets), evidence.size))
    for start in range(0, len(seed_sets), _BATCH):
        block = slice(start, start + _BATCH)
        seeds = np.column_stack([each.vector(evidence.size) for each in seed_sets[block]])
        for view in evidence.derived(views, DESIGN):
            scores[block] += _part(view, seeds).T
    return scores


def _divide(total: float, parts: Floats) -> Floats:
    return parts * (total / float(parts.sum())) if parts.sum() else np.zeros(len(parts))


def _between(view: View, size: int, genes: Ints, seeds: Ints) -> Floats:
    if len(seeds) < len(genes):
        return _between(view, size, seeds, genes).T
    units = np.zeros((size, len(genes)))
    units[genes, np.arange(len(genes))] = 1.0
    starts = range(0, len(genes), _BATCH)
    return np.vstack([view.apply(units[:, i : i + _BATCH])[seeds].T for i in starts])


def explain_many(
    evidence: Evidence, seeds: Seeds, genes: Ints, values: Floats, parameters: Parameters
) -> list[Attribution]:
    """Each annotation source's and network view's part, also divided among terms and seeds.

    A view is symmetric, so applying it to each gene, or to each seed, shows what each seed gave.
    """
    vector = seeds.vector(evidence.size)[:, None]
    transition = evidence.derived(plain_transition)
    found = [Attribution([], transition=transition) for _ in genes]
    by_seed = np.zeros((len(genes), len(seeds.genes)))
    for view in evidence.derived(views, DESIGN):
        parts = _part(view, vector)[genes, 0].tolist()
        given = _between(view, evidence.size, genes, seeds.genes) * seeds.strengths
        by_seed += [_divide(*pair) for pair in zip(parts, given, strict=True)]
        if view.kind == "terms" and isinstance(ridge := view.apply, Ridge):
            coefficients = ridge.coefficients(vector)[:, 0]
            for one, gene, part in zip(found, genes.tolist(), parts, strict=True):
                terms = row(ridge.matrix, gene)
                pieces = _divide(part, ridge.matrix[[gene]].data * coefficients[terms])
                one.terms.update(nonzero(terms, pieces))
                by_source = enumerate(np.bincount(evidence.annotations.sources[terms], pieces))
                one.shares.extend(Share("annotations", i, float(x)) for i, x in by_source if x)
        else:
            for one, part in zip(found, parts, strict=True):
                one.shares.extend([Share(view.kind, view.network, part)] * bool(part))
    for one, pieces in zip(found, by_seed, strict=True):
        one.seeds.update(nonzero(seeds.genes, pieces))
    return found

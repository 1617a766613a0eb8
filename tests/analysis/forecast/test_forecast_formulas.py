"""`forecast` beside a slow and plain reading of docs/forecast.md, step by step."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special, stats
from test_forecast import SIZE, every_view, planted, seeds_of

from brw.analysis import forecast
from brw.analysis.evidence import Seeds
from brw.analysis.forecast import feature_views, matrices, views
from brw.analysis.forecast.sources import blind_sources, disease_similarity, disease_sources
from brw.analysis.forecast.weights import credibility, effective_count, learn_weights

SEED_SETS = {
    "disease genes": Seeds(seeds_of(0).genes, 1.0 + np.arange(20) % 3),
    "a mixture": Seeds(np.r_[seeds_of(3, 5).genes, seeds_of(3, 3).genes + 1]),
    "unrelated genes": Seeds(np.arange(0, SIZE, 74)),
    "more than thirty": Seeds(np.arange(60, 110)),
}


def softened(raw, others, softening):
    """A view's values, where 0 stays 0, and the value of an average gene."""
    spread = math.sqrt(raw[others].var() + 0.01 * np.mean(raw**2))
    centre = softening * math.asinh(raw[others].mean() / spread / softening)
    z = (raw - raw[others].mean()) / spread
    return (softening * np.arcsinh(z / softening) + centre) * (raw != 0), centre


def values_of(source, seeds, others, softening):
    strengths = seeds.strengths.astype(np.float32)
    raws = (view.scores(seeds.genes, strengths).astype(float) for view in source.views.values())
    return [softened(raw, others, softening) for raw in raws]


def credible(source, own, rest_of_sources, others, genes, strengths):
    peers = np.round(5 * np.log(1 + source.links))

    def beyond_peers(scores):
        usual = {p: scores[others & (peers == p)].mean() for p in set(peers[others])}
        return scores - [usual.get(p, 0) for p in peers]

    own, rest_of_sources = beyond_peers(own), beyond_peers(rest_of_sources)
    products = (own * rest_of_sources)[others]
    odds = min(-4.5 + products.sum() ** 2 / np.sum(products**2) / 2, 3)
    lift = np.average(own[genes], weights=strengths) / own[others].std()
    return special.expit(odds + effective_count(strengths) / 4 * (lift - 0.25))


def likeliest(values, seeds, others, prior, pull, least):
    hidden = np.average(values[:, seeds.genes], axis=1, weights=seeds.strengths)
    count = min(effective_count(seeds.strengths), 30)

    def loss(weights):
        misfit = special.logsumexp(weights @ values[:, others]) - weights @ hidden
        return count * misfit + np.sum(pull * (weights - prior) ** 2)

    scale = 1 / np.sqrt(pull + np.zeros(len(prior)))  # so that the optimiser sees a round bowl
    bounds = [(least / each, None) for each in scale]
    found = optimize.minimize(lambda x: loss(x * scale), prior / scale, bounds=bounds, tol=1e-12)
    return found.x * scale


def blind_scores(seeds, others):
    """The weighted views, and their sum for a gene that is average in each."""
    sources = planted().kept(blind_sources, blind=True)
    viewed = [values_of(source, seeds, others, 1.5) for source in sources]
    means = [np.mean([values for values, _ in own], axis=0) for own in viewed]
    rows = []
    for source, own, mean in zip(sources, viewed, means, strict=True):
        belief = credible(source, mean, sum(means) - mean, others, seeds.genes, seeds.strengths)
        kept = 1 if source.kind == "features" else 0.7
        rows += [(values, centre, belief, belief / len(own), kept) for values, centre in own]
    values, centres, beliefs, shares, kept = map(np.array, zip(*rows, strict=True))
    shares /= shares.sum()
    (total,) = likeliest((shares @ values)[None], seeds, others, np.array([2.0]), 1, 0.3)
    pull = 200 * (beliefs.max() + 1e-6) / (beliefs + 1e-6) / total**2
    weights = kept * likeliest(values, seeds, others, total * shares, pull, 0)
    return weights @ values, weights @ centres


@pytest.mark.parametrize("name", SEED_SETS)
def test_the_scores_are_those_of_the_documented_method(name):
    seeds, known = SEED_SETS[name], planted().known_disease
    others, found = seeds.vector(SIZE) == 0, forecast.fit(planted(), seeds)
    blind, average = blind_scores(seeds, others)
    assert forecast.fit(planted().blind(), seeds).scores == pytest.approx(blind, abs=5e-3)

    hits = seeds.strengths @ known[seeds.genes]
    fade = np.clip(math.log((hits + 0.5) / (len(seeds.genes) - hits + 0.5)), 0, 1)  # half are known
    like = fade * 0.8 * sum(disease_similarity(planted()).values())
    novel = blind + like + fade * 1.1 * known
    assert found.novel.scores == pytest.approx(novel, abs=5e-3)

    (source,) = planted().kept(disease_sources)
    covered, inside = source.links > 0, source.links[seeds.genes] > 0
    (terms, term_centre), (themes, theme_centre) = values_of(source, seeds, others & covered, 1)
    hidden = seeds.genes[inside], seeds.strengths[inside]
    share = credible(source, (terms + themes) / 2, novel, others & covered, *hidden)
    share *= math.sqrt(np.average(inside, weights=seeds.strengths))
    added = 1.7 * ((terms - term_centre) + 2 * (themes - theme_centre)) / 3
    replaced = 0.65 * (blind + like - average)
    assert found.scores == pytest.approx(novel + share * covered * (added - replaced), abs=5e-3)


def test_a_view_gives_many_sets_of_seeds_what_it_gives_each():
    seeds, others = np.array([2, 4, 7, 10, 1198]), np.arange(11, 300)
    strengths = np.array([[1, 2, 1, 0.5, 1], [0, 1, 3, 0, 2]], dtype=np.float32)
    for name, view in every_view():
        wanted = view.between(others, seeds) @ strengths.T
        close = pytest.approx(wanted, abs=1e-4 * float(np.abs(wanted).max()))
        assert view.to_many(seeds, strengths)[others] == close, name


def test_a_view_takes_more_seeds_than_one_block():
    seeds, others = np.arange(300), np.arange(300, 340)
    strengths = (1 + seeds % 3).astype(np.float32)
    for name, view in every_view():
        pairs = view.between(np.r_[seeds, others], seeds) * (np.arange(340)[:, None] != seeds)
        close = pytest.approx(pairs @ strengths, abs=1e-3 * float(np.abs(pairs @ strengths).max()))
        assert view.scores(seeds, strengths)[:340] == close, name


def dense_features(sets, power=0.5):
    sizes = (sets > 0).sum(axis=0)
    weighted = sets * (sizes > 1) * np.log((len(sets) + 1) / np.maximum(sizes, 1)) ** 2
    lengths = np.linalg.norm(weighted, axis=1, keepdims=True)
    scaled = weighted / np.where(lengths, lengths, 1) ** power
    return scaled / math.sqrt(np.mean(np.sum(scaled**2, axis=1)))


def test_the_matrices_of_sets_and_networks():
    network, labels = planted().network, planted().annotations.labels
    links = network.adjacency.toarray()
    degrees = np.maximum(links.sum(axis=1), 1)
    for found, wanted in (
        (matrices.features(labels), dense_features(labels.toarray())),
        (matrices.features(labels, 1), dense_features(labels.toarray(), 1)),
        (matrices.neighbour_features(network), dense_features(links + np.eye(SIZE))),
        (matrices.even_steps(network), links / np.sqrt(np.outer(degrees, degrees))),
        (matrices.neighbour_means(network), links / degrees[:, None]),
    ):
        assert np.allclose(found.toarray(), wanted)


def similarities(view):
    return view.between(np.arange(SIZE), np.arange(0, SIZE, 40))


def test_the_views_of_a_network():
    network = planted().network
    step = 0.8 * matrices.even_steps(network).toarray()
    half = np.eye(SIZE) + step / 2 + 3 / 8 * step @ step
    found = dict(every_view())
    assert np.allclose(similarities(found["diffusion"]), (half @ half)[:, ::40], atol=1e-5)
    terms = dense_features(planted().annotations.labels[:, :160].toarray())
    means = matrices.neighbour_means(network) @ terms
    means /= np.maximum(np.sum(means**2, axis=1, keepdims=True), 1e-9) ** 0.375
    wanted, own = (means @ means.T)[:, ::40], similarities(found["neighbours' terms"])
    assert np.median(own[wanted > 0.1] / wanted[wanted > 0.1]) == pytest.approx(1, abs=0.1)
    assert np.corrcoef(own.ravel(), wanted.ravel())[0, 1] > 0.98  # lengths are only estimated


def test_levels_are_ridge_regression_on_ranks_and_their_squares():
    values = planted().features[0].values
    ranks = stats.zscore(stats.rankdata(values, axis=0, nan_policy="omit"), nan_policy="omit")
    x = np.nan_to_num(np.hstack([ranks, stats.zscore(ranks**2, nan_policy="omit")]))
    wanted = x @ np.linalg.solve(x.T @ x + 0.5 * SIZE * np.eye(24), x.T)
    (source,) = [s for s in blind_sources(planted().blind()) if "profile" in s.views]
    assert np.allclose(similarities(source.views["levels"]), wanted[:, ::40], atol=1e-6)
    assert source.links.tolist() == (~np.isnan(values)).sum(axis=1).tolist()


def test_a_profile_counts_beyond_its_resemblance_to_genes_in_general():
    values = planted().features[0].values[:400].copy()
    values[9, :6], values[11] = np.nan, -values[11]
    logs = np.sign(values) * np.log(1 + np.abs(values))
    shapes = stats.zscore(np.where(np.isnan(logs), np.nanmean(logs, axis=0), logs))
    covered = np.isfinite(values).sum(axis=1) > 6
    resemblance = np.exp(8 * (np.corrcoef(shapes[covered]) - 1))
    wanted = np.zeros((400, 400))
    wanted[np.ix_(covered, covered)] = resemblance / resemblance.mean(axis=1, keepdims=True) - 1
    found = feature_views.Profile(values, 8).between(np.arange(400), np.arange(400))
    assert np.allclose(found, wanted, rtol=1e-3, atol=1e-3)


def test_themes_are_ridge_regression_on_the_leading_directions():
    x = matrices.features(planted().annotations.labels[:, 160:200], 1)
    covered, x = np.diff(x.indptr) > 0, (sparse := x).toarray()
    lengths = np.linalg.norm(x, axis=1, keepdims=True)
    x /= lengths + 0.2 * lengths[covered].mean()
    centred = (x - x[covered].mean(axis=0)) * covered[:, None]
    wanted = x @ np.linalg.solve(centred.T @ centred + 0.01 * covered.sum() * np.eye(40), centred.T)
    assert np.allclose(similarities(views.themes(sparse, 40, 0.01)), wanted[:, ::40], atol=1e-5)


def test_looking_like_a_disease_gene_is_a_regression_that_leaves_each_gene_out():
    known = np.arange(SIZE) % 4 == 0
    evidence = replace(planted(), known_disease=known)
    tables = [s for s in blind_sources(evidence.blind()) if s.kind == "features"]
    pairs = [s.views["levels"].between(np.arange(SIZE), np.arange(SIZE)) for s in tables]
    fitted = np.column_stack([(each - np.diag(np.diag(each))) @ known for each in pairs])
    slopes = np.linalg.lstsq(fitted, known - 0.25, rcond=None)[0].clip(0, 2) / (0.25 * 0.75)
    assert np.allclose(
        np.column_stack([*disease_similarity(evidence).values()]), fitted * slopes, atol=1e-3
    )
    for labels in np.zeros(SIZE, bool), np.ones(SIZE, bool):
        assert disease_similarity(replace(planted(), known_disease=labels)) == {}


def test_where_the_seeds_or_the_genes_tell_nothing():
    assert [effective_count(np.array(x)) for x in ([3.0], [1.0, 1], [1.0, 3])] == [0, 2, 1.6]
    scores, lone = np.random.default_rng(0).normal(size=(2, 50)), (np.array([0]), np.ones(1))
    assert learn_weights(scores, *lone, np.array([1.0, 3]), np.ones(2), 30).tolist() == [0.5, 1.5]
    peers, rest = np.zeros(50, int), np.arange(50) > 0
    assert credibility(0 * scores[0], scores[1], peers, rest, *lone) == 0
    assert credibility(np.ones(50), scores[1], peers, rest, *lone) == 0.5
    assert credibility(scores[0], 0 * scores[1], peers, rest, *lone) == pytest.approx(
        special.expit(3)
    )

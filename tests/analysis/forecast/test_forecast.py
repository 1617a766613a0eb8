import gc
import pickle
import weakref
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, sparse, special
from support import cases

import brw
from brw.analysis import forecast
from brw.analysis.annotations import Annotations, Hierarchy, Traits, incidence
from brw.analysis.arrays import best_first
from brw.analysis.evidence import Evidence, Features, Seeds
from brw.analysis.forecast import feature_views, matrices, network_views, views
from brw.analysis.forecast.shares import attributions
from brw.analysis.forecast.sources import blind_sources, disease_sources
from brw.analysis.forecast.weights import learn_weights
from brw.analysis.network import Network
from brw.analysis.rankers.forecast import explain_many, score
from brw.analysis.statistics.seed_recovery import hide_in_turn

SIZE, MODULE = 1200, 60
MODULES = np.arange(SIZE) // MODULE
DEFAULTS = brw.Parameters()


def sets(random, inside, outside=0.015):
    """Eight terms for each module, on this share of its genes."""
    chance = np.where(MODULES[:, None] == np.arange(160) // 8, inside, outside)
    return random.random(chance.shape) < chance


def annotated(*sources, knowing=()):
    labels = np.hstack(sources)
    numbers = np.repeat(np.arange(len(sources)), [each.shape[1] for each in sources])
    traits = tuple(Traits(knows_diseases=i in knowing) for i in range(len(sources)))
    return Annotations(incidence(*np.nonzero(labels), labels.shape), numbers, traits)


def links(random, inside):
    first = random.integers(SIZE - 20, size=3000)  # the last genes have no edge
    near = MODULES[first] * MODULE + random.integers(MODULE - 20, size=3000)
    second = np.where(random.random(3000) < inside, near, random.integers(SIZE - 20, size=3000))
    return Network.from_pairs(SIZE, first, second)


@cache
def planted():
    """Twenty modules that show faintly in every kind of source. Even genes have a disease."""
    random, known = np.random.default_rng(0), np.arange(SIZE) % 2 == 0
    annotations = annotated(sets(random, 0.15), sets(random, 0.5) & known[:, None], knowing=[1])
    above = incidence(np.arange(160), 160 + np.arange(160) // 4, (200, 200))
    hierarchy = Hierarchy(np.r_[np.arange(160), np.full(160, -1)], above)
    profiles = np.exp(random.normal(size=(20, 12))[MODULES] + 2 * random.normal(size=(SIZE, 12)))
    profiles[random.random(profiles.shape) < 0.05] = profiles[7] = np.nan
    constraint = known[:, None] + random.normal(size=(SIZE, 2))
    return Evidence(
        links(random, 0.3),
        replace(annotations, hierarchy=hierarchy),
        features=(Features(profiles), Features(constraint)),
        known_disease=known,
    )


def seeds_of(module, count=20):
    return Seeds(module * MODULE + 2 * np.arange(count))


def recall(evidence, count=20):
    """The share of a module's other genes in the top 60, and each source's share of the weight."""
    found, weights = [], {}
    for module in range(12):
        seeds = seeds_of(module, count)
        result = forecast.fit(evidence, seeds)
        order = np.argsort(-result.scores)
        top = order[~np.isin(order, seeds.genes)][:MODULE]
        found.append((MODULES[top] == module).sum() / (MODULE - count))
        for part in result.parts:
            key = part.source.kind, part.source.index
            share = part.weight / sum(each.weight for each in result.parts) / 12
            weights[key] = weights.get(key, 0) + share
    return np.mean(found), weights


def every_view():
    sources = planted().kept(blind_sources, blind=True) + planted().kept(disease_sources)
    return [(name, view) for source in sources for name, view in source.views.items()]


def test_a_seed_scores_in_every_view_as_if_it_were_hidden():
    seeds, strengths = np.array([2, 4, 7, 10, 1198]), np.array([1, 2, 1, 0.5, 1], dtype=np.float32)
    assert len({name for name, _ in every_view()}) == 8
    for name, view in every_view():
        scores = view.scores(seeds, strengths)
        close = partial(pytest.approx, abs=1e-4 * float(np.abs(scores).max()))
        for i, seed in enumerate(seeds):
            hidden = view.scores(np.delete(seeds, i), np.delete(strengths, i))
            assert scores[seed] == close(hidden[seed]), name
        others = np.arange(11, 200)
        assert view.between(others, seeds) @ strengths == close(scores[others]), name


def test_the_views_match_dense_solves():
    evidence, seeds, ones = planted(), seeds_of(0), np.ones(20, dtype=np.float32)
    y, x = seeds.vector(SIZE), matrices.features(evidence.annotations.labels[:, :160])
    exact = 5 * x @ np.linalg.solve((x.T @ x).toarray() + 5 * np.eye(160), x.T @ y)
    fitted = views.SetRidge(x, 5, rank=160).scores(seeds.genes, ones)
    assert fitted[y == 0] == pytest.approx(exact[y == 0], abs=1e-3)
    common = sparse.csr_array(np.repeat(MODULES[:, None] % [2, 3, 5] == 0, 4, axis=1) * 0.5)
    x = sparse.hstack([x, common], format="csr")  # a few directions outweigh the rest, as in GO
    exact = 200 * x @ np.linalg.solve((x.T @ x).toarray() + 200 * np.eye(172), x.T @ y)
    fitted = views.SetRidge(x, 200, rank=5).scores(seeds.genes, ones)
    assert np.corrcoef(fitted[y == 0], exact[y == 0])[0, 1] > 0.99
    assert np.corrcoef((x @ (x.T @ y))[y == 0], exact[y == 0])[0, 1] < 0.95
    exact = sparse.linalg.spsolve(sparse.eye(SIZE) - 0.3 * matrices.even_steps(evidence.network), y)
    paths = network_views.Paths(evidence.network, 0.3).scores(seeds.genes, ones)
    assert paths[y == 0] == pytest.approx(exact[y == 0], abs=0.01)


def test_the_weights_are_the_likeliest():
    scores, seeds = np.random.default_rng(0).normal(size=(4, 500)), np.arange(25)
    scores[:, seeds] += np.array([[1.5], [0.7], [0], [-1]])
    rest, hidden = scores[:, 25:], scores[:, :25].mean(axis=1)
    best = optimize.minimize(
        lambda w: special.logsumexp(w @ rest) - w @ hidden, np.ones(4), bounds=[(0, None)] * 4
    )
    learn = partial(learn_weights, scores, seeds, np.ones(25), np.array([1.0, 1, 1, 3]), most=30)
    free, held = learn(pull=np.full(4, 1e-6)), learn(pull=np.full(4, 1e9))
    assert free == pytest.approx(best.x, abs=2e-3)
    assert held / held[0] == pytest.approx([1, 1, 1, 3], rel=1e-3)


def test_the_sources_together_find_more_than_each_alone():
    whole = planted().blind()
    no_edges = Network.from_pairs(SIZE, np.empty(0, int), np.empty(0, int))
    no_terms = annotated(np.zeros((SIZE, 0), dtype=bool))
    alone = (
        Evidence(whole.network, no_terms),
        Evidence(no_edges, whole.annotations),
        Evidence(no_edges, no_terms, features=whole.features),
    )
    singles = [recall(evidence)[0] for evidence in alone]
    assert min(singles) > 2 * MODULE / SIZE
    assert recall(whole)[0] > max(singles) + 0.05


def test_a_source_that_knows_diseases_finds_the_genes_that_it_covers():
    found, covered = forecast.fit(planted(), seeds_of(0)), np.arange(40, SIZE, 2)
    hits = [(covered[np.argsort(-f.scores[covered])[:10]] < 60).sum() for f in (found, found.novel)]
    assert hits[0] >= 9 > hits[1]


@pytest.mark.parametrize(("count", "most", "cost"), [(20, 0.05, 0.02), (5, 0.3, 0.05)])
@pytest.mark.parametrize("kind", ["gene sets", "fame", "knowing", "network", "features"])
def test_noise_gets_next_to_no_weight_and_costs_next_to_no_recall(kind, count, most, cost):
    """Five seeds of a faint module cannot tell much, so more is allowed there."""
    random, terms = np.random.default_rng(1), sets(np.random.default_rng(2), 0.15)
    clean, noise = Evidence(planted().network, annotated(terms)), sets(random, 0.03, 0.03)
    famous = random.random(terms.shape) < terms.mean(axis=1, keepdims=True)  # as many, at random
    change, key = {
        "gene sets": ({"annotations": annotated(terms, noise)}, ("gene sets", 1)),
        "fame": ({"annotations": annotated(terms, famous)}, ("gene sets", 1)),
        "knowing": ({"annotations": annotated(terms, noise, knowing=[1])}, ("gene sets", 1)),
        "network": ({"other_networks": (links(random, 0),)}, ("network", 1)),
        "features": ({"features": (Features(random.random((SIZE, 12))),)}, ("features", 0)),
    }[kind]
    found, weights = recall(replace(clean, **change), count)
    assert weights[key] < most
    assert found > recall(clean, count)[0] - cost


def check_sums(evidence, seeds, genes):
    scores = forecast.fit(evidence, seeds).scores
    assert np.isfinite(scores).all()
    split = explain_many(evidence, seeds, genes, scores[genes], DEFAULTS)
    for gene, found in zip(genes, split, strict=True):
        shares = {(share.kind, share.index): share.value for share in found.shares}
        exactly = partial(pytest.approx, abs=1e-9)
        assert sum(shares.values()) == exactly(scores[gene])
        assert not any("stored" in kind for kind, _ in shares)
        learned = sum(value for (kind, _), value in shares.items() if "disease" not in kind)
        assert sum(found.seeds.values()) == exactly(learned)
        by_term = sum(found.terms.values()) + sum(found.other_terms.values())
        assert by_term == exactly(sum(x for (kind, _), x in shares.items() if kind == "gene sets"))
        for table, pieces in found.features.items():
            assert sum(pieces.values()) == exactly(shares.get(("features", table), 0))
        assert gene not in found.seeds
        assert all(holders and gene not in holders for holders in found.holders.values())
    return split


@pytest.mark.parametrize("count", [1, 2, 20, 1000, SIZE])
def test_shares_sum_to_the_score_by_source_term_feature_and_seed(count):
    genes = np.r_[np.arange(0, SIZE, 2), np.arange(1, SIZE, 2)][:count]
    seeds = Seeds(genes, 1.0 + genes % 3)
    check_sums(planted(), seeds, np.array([0, 2, 7, 41, 44, 600, SIZE - 1]))


@given(cases)
def test_shares_sum_to_the_score_on_any_small_data(case):
    check_sums(*case, np.arange(6))


@pytest.mark.filterwarnings("error")
def test_units_and_infinite_values_do_no_harm():
    network, values = planted().network, planted().features[0].values.copy()
    values[::9, 3] = np.inf
    tables = Features(values), Features(np.ones((SIZE, 12))), Features(values * np.nan)
    scores = []
    for unit in (1.0, 1e200):
        weighted = replace(network, weights=unit * (1.0 + network.first % 3))
        evidence = Evidence(weighted, annotated(np.zeros((SIZE, 0))), features=tables)
        scores.append(forecast.fit(evidence, seeds_of(0)).scores)
    assert scores[0] == pytest.approx(scores[1], abs=1e-3)


def test_a_terms_share_is_what_that_term_adds():
    genes, seeds = np.array([2, 41]), seeds_of(0)
    for name, view in every_view():
        if isinstance(view, views.Regression):
            ones = np.ones(20, dtype=np.float32)
            rows, columns, values = view.by_column(genes, views.SeedSet(seeds.genes, ones))
            pieces = sparse.coo_array((values, (rows, columns)), view.matrix[genes].shape).toarray()
            hidden = view.coefficients(np.delete(seeds.genes, 1), ones[1:])
            expected = sparse.csr_array(view.matrix[[2]], dtype=float).toarray()[0] * hidden
            assert pieces[0] == pytest.approx(expected, abs=1e-4 * np.abs(expected).max()), name
            assert pieces.sum(axis=1) == pytest.approx(view.scores(seeds.genes, ones)[genes], 1e-3)


def test_one_seed_and_a_thousand_find_their_like():
    assert recall(planted(), count=1)[0] > 3 * MODULE / SIZE
    scores = forecast.fit(planted(), Seeds(np.arange(1000))).scores
    assert scores[1000:1020].mean() > np.quantile(scores[1020:], 0.75)  # a module that is begun


def test_seeds_count_by_their_weights_and_not_by_their_order_or_company():
    genes = np.r_[seeds_of(0, 10).genes, seeds_of(1, 10).genes]
    weights, turn = np.repeat([5.0, 1.0], 10), np.random.default_rng(0).permutation(20)
    each = Seeds(genes, weights), Seeds(genes[turn], 2.0**1020 * weights[turn])
    first, shuffled, other = score(planted(), [*each, Seeds(genes, 6 - weights)], DEFAULTS)
    assert np.array_equal(first, shuffled)
    assert np.array_equal(first, score(planted(), each[:1], DEFAULTS)[0])
    assert first[20:60].mean() > first[80:120].mean()
    assert other[20:60].mean() < other[80:120].mean()


def test_the_novel_list_reads_no_source_that_knows_diseases():
    whole, seeds = planted(), seeds_of(2)
    novel = forecast.fit(whole, seeds).novel.scores
    assert np.array_equal(novel, forecast.fit(whole.for_novel(), seeds).scores)
    without = replace(whole, annotations=whole.blind().annotations)
    assert novel == pytest.approx(forecast.fit(without, seeds).scores)
    assert forecast.fit(whole.blind(), seeds).priors == {}


def test_disease_genes_are_favoured_only_if_the_seeds_are_such():
    priors = forecast.fit(planted().for_novel(), seeds_of(0)).priors
    assert priors["like disease genes", 1].std() > 5 * priors["like disease genes", 0].std()
    assert priors["known disease", None][0] > 0
    priors = forecast.fit(planted().for_novel(), Seeds(seeds_of(0).genes + 1)).priors
    assert not any(values.any() for values in priors.values())


def test_the_preparation_survives_pickling_and_serves_the_narrower_evidence(monkeypatch):
    forecast.prepare(planted())
    copy = pickle.loads(pickle.dumps(planted()))
    monkeypatch.delattr(views, "leading_directions")
    for narrow in (lambda evidence: evidence, Evidence.blind, Evidence.for_novel):
        scores = [forecast.fit(narrow(each), seeds_of(0)).scores for each in (planted(), copy)]
        assert np.array_equal(*scores)


def test_hidden_seeds_show_a_signal_only_where_there_is_one():
    evidence, random = planted().blind(), np.random.default_rng(0)
    hide = partial(hide_in_turn, evidence, partial(score, evidence, parameters=DEFAULTS))
    assert max(hide(seeds_of(module)).p for module in range(3)) < 1e-3
    p = np.array([hide(Seeds(random.choice(SIZE, 12, replace=False))).p for _ in range(30)])
    assert p.min() > 0.01
    assert 0.3 < p.mean() < 0.7


def test_being_much_studied_is_no_signal_and_no_seed_helps_to_find_itself():
    evidence, given_sets = Evidence(planted().network, annotated(np.zeros((SIZE, 0)))), []

    def by_degree(seed_sets):
        given_sets.extend(seed_sets)
        return np.tile(evidence.network.degrees, (len(seed_sets), 1))

    hubs = np.random.default_rng(0).choice(np.argsort(-evidence.network.degrees)[:300], 20, False)
    recovery = hide_in_turn(evidence, by_degree, Seeds(hubs))
    assert recovery.ranks.max() < 400
    assert recovery.p > 0.05
    assert all(sum(gene not in each.genes for each in given_sets) == 1 for gene in hubs)


def test_rounding_is_no_part_of_a_score_but_a_real_difference_is():
    genes, found = np.array([41, 600]), forecast.fit(planted(), seeds_of(0))
    for error, is_shown in (1e-8, False), (-2e-5, False), (0.05, True), (-0.05, True):
        stored = found.scores[genes] + error
        for one, total in zip(attributions(found, genes, stored), stored, strict=True):
            changes = [share.value for share in one.shares if "stored" in share.kind]
            assert changes == pytest.approx([error] * is_shown)
            assert sum(share.value for share in one.shares) == pytest.approx(total, abs=1e-12)
            assert all(abs(value) > 1e-6 for value in one.other_terms.values())


def test_weights_that_do_not_converge_are_an_error(monkeypatch):
    monkeypatch.setattr("brw.analysis.forecast.weights._MOST_STEPS", 1)
    with pytest.raises(brw.ConvergenceError, match="did not converge"):
        forecast.fit(planted(), seeds_of(0))


def test_many_sets_get_exactly_the_scores_that_each_gets_alone():
    random = np.random.default_rng(0)
    sets = [
        Seeds(random.choice(SIZE, count, replace=False), random.random(count))
        for count in random.integers(1, 40, 19)
    ]
    found = forecast.fit_many(planted(), sets, lambda number, each: (number, each.scores))
    assert [number for number, _ in found] == list(range(19))
    for seeds, (_, scores) in zip(sets, found, strict=True):
        fresh = pickle.loads(pickle.dumps(planted()))
        assert np.array_equal(scores, forecast.fit(fresh, seeds).scores)


def test_folds_that_share_the_work_on_a_profile_get_their_own_scores():
    random = np.random.default_rng(0)
    values = random.lognormal(size=(300, 12))
    values[3] = np.nan  # a seed that was not measured
    profile, seeds = feature_views.Profile(values, 4.0), np.arange(20)
    folds = [seeds[seeds % 5 != fold] for fold in range(5)]
    folds = [views.SeedSet(own, random.random(16, dtype=np.float32)) for own in folds]
    for own, shared in zip(profile.of_sets(folds), profile.of_overlapping_sets(folds), strict=True):
        assert shared.scores == pytest.approx(own.scores, abs=1e-3)
        assert own.scores.std() > 0.1


@given(st.lists(st.floats(-1e6, 1e6), min_size=1))
def test_softening_is_the_scaled_inverse_hyperbolic_sine(scores):
    wanted = 1.5 * np.arcsinh(np.array(scores) / 1.5)
    assert matrices.soften(np.array(scores), 1.5) == pytest.approx(wanted, abs=1e-12)


@given(
    st.lists(st.sampled_from([-1.0, 0.0, 1.0, 1 + 1e-13, 1 - 1e-13, 2.0]), min_size=1), st.data()
)
def test_the_best_few_are_the_start_of_the_whole_order(values, data):
    scores, genes = np.array(values), np.arange(len(values))
    count = data.draw(st.integers(1, len(values) + 1))
    assert list(best_first(scores, genes, count)) == list(best_first(scores, genes)[:count])


def test_explaining_leaves_no_cycle_that_would_keep_a_forecast_in_memory():
    gc.disable()
    try:
        found = forecast.fit(planted(), seeds_of(0))
        attributions(found, np.array([41]), found.scores[[41]])
        alive = weakref.ref(found)
        del found
        assert alive() is None
    finally:
        gc.enable()

from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests
from support import cases, random_case

from brw import Parameters
from brw.analysis import enrichment
from brw.analysis.evidence import Seeds
from brw.analysis.rankers import METHODS
from brw.analysis.statistics import noise, significance
from brw.analysis.statistics.metrics import Judge
from brw.analysis.statistics.splits import Protocol, estimate


@given(cases)
def test_enrichment_is_fishers_test_adjusted_within_each_source(case):
    evidence, seeds = case
    labels = evidence.annotations.labels.toarray()
    hits, sizes, count = labels[seeds.genes].sum(axis=0), labels.sum(axis=0), len(seeds.genes)
    found = enrichment.tested_terms(evidence, seeds.genes)
    assert found.terms.tolist() == np.flatnonzero(hits).tolist()
    for term, p in zip(found.terms, found.p, strict=True):
        k, size = int(hits[term]), int(sizes[term])
        table = [[k, count - k], [size - k, evidence.size - size - count + k]]
        assert p == pytest.approx(stats.fisher_exact(table, alternative="greater").pvalue)
    for source in set(found.terms % 2):
        family = found.terms % 2 == source
        assert found.q[family] == pytest.approx(multipletests(found.p[family], method="fdr_bh")[1])


def test_tails_hold_their_precision_far_out():
    marked = np.array([1, 30, 5000, 19_990])
    tails = enrichment.hypergeometric_tails(20_000, marked, 60)
    expected = stats.hypergeom.sf(np.arange(61) - 1, 20_000, marked[:, None], 60)
    assert tails == pytest.approx(expected, rel=1e-8, abs=0)


@given(st.lists(st.integers(0, 2), min_size=6, max_size=6), st.integers(1, 3))
def test_a_tie_counts_as_the_mean_over_its_orders(scores, count):
    outcomes = []
    for order in permutations(range(6)):
        if all(scores[a] >= scores[b] for a, b in pairwise(order)):
            ranks = np.array([rank for rank, gene in enumerate(order, 1) if gene < count])
            found = np.arange(1, count + 1)
            ideal = (1 / np.log2(found[:2] + 1)).sum()
            auroc = 1 - (ranks - found).mean() / (6 - count)
            ndcg = (1 / np.log2(ranks[ranks <= 2] + 1)).sum() / ideal
            outcomes.append([(ranks <= 2).mean(), auroc, (found / ranks).mean(), ndcg])
    with_a_seed = np.array([*scores, 9], dtype=float)
    measured = Judge(7, [2]).measure(with_a_seed, np.array([6]), np.arange(count))
    assert measured[:, 0] == pytest.approx(np.mean(outcomes, axis=0))


@pytest.mark.parametrize("scheme, folds, held", [("split", 3, 6), ("kfold", 15, 4), ("loo", 20, 1)])
def test_folds_divide_the_genes_whatever_their_order(scheme, folds, held):
    protocol, genes = Protocol(scheme, repeats=3), np.arange(100, 120)
    made = protocol.split(Seeds(genes))
    assert len(made) == folds
    for fold, same in zip(made, protocol.split(Seeds(genes[::-1])), strict=True):
        assert len(fold.held_out) == held
        assert sorted([*fold.training.genes, *fold.held_out]) == genes.tolist()
        assert fold.held_out.tolist() == same.held_out.tolist()


def test_intervals_allow_for_splits_that_share_genes():
    random, covered, naive = np.random.default_rng(0), 0, 0
    folds = Protocol(repeats=100).split(Seeds(np.arange(40)))
    for _ in range(200):
        findable = random.random(40) < 0.4
        recalls = np.array([findable[fold.held_out].mean() for fold in folds])
        mean, margin, _ = estimate(recalls, 12 / 28)
        covered += abs(mean - 0.4) <= margin
        naive += abs(mean - 0.4) <= estimate(recalls)[1]
    assert covered >= 180
    assert naive < 100
    assert estimate(recalls - 0.4)[2] == pytest.approx(stats.ttest_1samp(recalls, 0.4).pvalue)


@given(cases, st.sampled_from([0.2, 3]))
def test_rewiring_keeps_every_degree(case, swaps):
    network = case[0].network
    assert (noise.rewire(network, swaps, np.random.default_rng(0)).degrees == network.degrees).all()


def test_noise_grows_with_its_strength():
    evidence, _ = random_case(0, 2000)
    network, labels = evidence.network.adjacency, evidence.annotations.labels.toarray()
    swaps = np.array([0, 0.1, 0.5, 10])
    rewired = [noise.Noise("rewire", x).apply(evidence).network.adjacency for x in swaps]
    kept = [network.multiply(other).nnz / network.nnz for other in rewired]
    assert kept == pytest.approx(np.exp(-2 * swaps), abs=0.03)
    shuffled = noise.Noise("shuffle", 0.5).apply(evidence).annotations.labels.toarray()
    assert sorted(map(tuple, shuffled)) == sorted(map(tuple, labels))
    assert (shuffled != labels).any(axis=1).mean() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("method", ["brw", "rwr", "fusion"])
def test_p_values_are_uniform_under_the_null_for_hubs_too(method):
    evidence, seeds = random_case(7, 300)
    random, parameters = np.random.default_rng(1), Parameters(alpha=0.2, correction="none")

    def scorer(seed_sets):
        return METHODS[method].ranker.score(evidence, seed_sets, parameters)

    drawn, p = significance.matched_seeds(evidence, seeds, 200, random), []
    for each, observed in zip(drawn, scorer(drawn), strict=True):
        p.append(significance.permutation_test(evidence, scorer, each, observed, 39, random)[0])
    by_degree = np.argsort(-evidence.network.degrees)
    for genes in (by_degree[:1], by_degree[:10], by_degree[100:150]):
        one_a_draw = np.array(p)[np.arange(200), random.choice(genes, 200)]
        values = one_a_draw[~np.isnan(one_a_draw)]
        assert stats.kstest(values - random.random(len(values)) / 40, "uniform").pvalue > 0.005


def test_random_seeds_match_in_degree_and_annotations():
    evidence, _ = random_case(7, 3000)
    degrees, counts = evidence.network.degrees, np.diff(evidence.annotations.labels.indptr)
    seeds = Seeds(np.flatnonzero((degrees == 5) & (counts >= 5))[:10])
    drawn = significance.matched_seeds(evidence, seeds, 50, np.random.default_rng(0))
    genes = np.array([each.genes for each in drawn])
    assert all(len(set(row)) == 10 for row in genes)
    assert degrees[genes].mean() == pytest.approx(5, abs=0.6)
    assert counts[genes].mean() > counts.mean() + 1.5

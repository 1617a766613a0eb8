"""The false discovery rate and stability of a ranking."""

from dataclasses import replace

import numpy as np
import pytest
from support import GENES, SEEDS, random_case

import brw
from brw.analysis.evidence import Seeds
from brw.analysis.rankers import METHODS
from brw.analysis.statistics import false_discovery, significance


@pytest.mark.parametrize("method", METHODS)
def test_random_seeds_give_discoveries_in_at_most_one_run_of_twenty(method):
    """Each of 100 random seed sets in turn is the run, and the rest its null."""
    evidence, seeds = random_case(7, 200, terms=40)
    evidence = replace(evidence, network=evidence.network.induced(np.arange(200) < 120))
    evidence = replace(evidence, network=replace(evidence.network, size=200))  # 80 have no edge
    drawn = significance.matched_seeds(evidence, seeds, 100, np.random.default_rng(1))
    parameters = brw.Parameters(alpha=0.2, correction="none", module_size=30)
    scores = METHODS[method].ranker.score(evidence, drawn, parameters)
    pool = false_discovery.Pool(evidence, 100, METHODS[method].enriches)
    pool.add(drawn, scores)
    rates = false_discovery.Rates(pool.tail_shares(), np.full(200, True))
    least = np.array([np.nanmin(rates.of(run)) for run in range(100)])
    for level in (0.05, 0.2, 0.5):
        assert (least <= level).mean() <= level


def test_planted_genes_are_found_among_negative_scores_and_few_others():
    evidence, _ = random_case(7, 2000)
    random = np.random.default_rng(0)
    scores = random.normal(size=(200, 2000)) + random.normal(-20, 3, 2000)
    scores[0, 100:200] += 5
    pool = false_discovery.Pool(evidence, 200, False)
    pool.add([Seeds(np.array([run])) for run in range(200)], scores)
    found = np.flatnonzero(
        false_discovery.Rates(pool.tail_shares(), np.full(2000, True)).of(0) < 0.05
    )
    planted = (found >= 100) & (found < 200)
    assert planted.sum() >= 90
    assert planted.mean() >= 0.9


def test_diamond_is_not_tested_only_on_the_genes_that_it_chose():
    network = random_case(5, 1500)[0].network
    edges = [(f"R{a}Q", f"R{b}Q") for a, b in zip(network.first, network.second, strict=True)]
    data, random = brw.Dataset.from_files(edges), np.random.default_rng(0)
    seed_sets = [random.choice(data.genes, 8, replace=False) for _ in range(5)]
    tables = [
        brw.prioritize(data, seeds, "diamond", module_size=10, permutations=100).table
        for seeds in seed_sets
    ]
    assert sum((table["fdr"] < 0.05).any() for table in tables) <= 1


def test_a_real_module_has_discoveries_with_fewer_draws_than_genes(data):
    table = brw.prioritize(data, SEEDS, permutations=60, node_translation=20).table
    found = set(table.query("fdr < 0.05")["gene"])
    assert found >= set(GENES[8:15])
    assert len(found) < 15
    assert (table["fdr"] >= table["p"]).all()


def test_stability_in_a_short_list_is_how_often_a_gene_leads_it(data):
    def stability(seeds, candidates, **options):
        ranking = brw.prioritize(
            data, seeds, "rwr", candidates=candidates, permutations=5, **options
        )
        return ranking.table["stability"]

    locus = [*GENES[9:12], GENES[70]]
    assert stability(SEEDS, locus).sum() == pytest.approx(1)
    assert stability(SEEDS, locus).iloc[-1] == 0
    assert stability(SEEDS, locus, stability_top=2).sum() == pytest.approx(2)
    assert stability(SEEDS, locus[:1]).isna().all()
    assert stability(SEEDS[:1], locus).isna().all()


def test_breast_cancer_has_discoveries(shared):
    paper = shared / "paper"
    data = brw.Dataset.from_files(paper / "interactome.tsv.gz", [paper / "go_bp_2018.tsv.gz"])
    table = brw.prioritize(data, paper / "breast_cancer.txt", permutations=200).table
    assert {"XRCC2", "RAD54L"} <= set(table.query("fdr < 0.05")["gene"])

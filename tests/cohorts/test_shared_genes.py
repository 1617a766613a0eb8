"""The search for genes that several cases share, on simulated cohorts."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from chromium import check_looks, screenshot
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse, stats
from support import SEEDS

import brw
from brw.analysis import cohorts
from brw.analysis.arrays import row

PLANTED, EVERYWHERE, SCATTERED = "ZNF804B", "MUC16", "OR4F5"


def simulated(count=48, alike=4):
    """Each case has some of one disease's phenotypes, and the first few have the same disease."""
    parts, random = brw.Dataset.human().parts, np.random.default_rng(0)
    known, table = parts.phenotypes, parts.phenotypes.knowledge.frequencies
    diseases = random.choice(np.flatnonzero(np.diff(table.indptr) >= 14), count, replace=False)
    diseases[:alike] = diseases[0]
    cases, lists = {}, {}
    for number, disease in enumerate(diseases):
        terms = random.choice(row(table, disease)[:14], 7, replace=False)
        cases[f"case {number}"] = [known.ids[term] for term in terms]
        own = [PLANTED] * (number < alike) + [SCATTERED] * (number % 10 == 9) + [EVERYWHERE]
        lists[f"case {number}"] = [*own, *random.choice(parts.genes, 30)]
    return cases, lists


def test_a_planted_gene_is_found_and_a_shuffled_cohort_has_none(human_home):
    cases, lists = simulated()
    result = brw.cohort(cases, candidates=lists)
    shared = result.shared.set_index("gene")
    assert shared.index[shared["finding"]].tolist() == [PLANTED] == [shared.index[0]]
    best = shared.loc[PLANTED]
    assert (best["cases"], best["labels"]) == (4, "case 0, case 1, case 2, case 3")
    assert best["similarity"] > 5 * best["similarity_by_chance"] and best["shared_phenotypes"]
    assert best["caution"] == "" and PLANTED in result._repr_html_()
    assert shared.loc[EVERYWHERE, "p"] == 1 and shared.loc[SCATTERED, "p"] > 0.1
    parts = brw.Dataset.human().parts
    assert not parts.evidence.known_disease[[parts.position[gene] for gene in shared.index]].any()

    for label in "case 0", "case 47":
        alone = brw.find(phenotypes=cases[label], candidates=lists[label], store=False).table
        own = result.table[result.table["case"] == label].reset_index(drop=True)
        assert own[["gene", "score", "reason"]].equals(alone[["gene", "score", "reason"]][:10])

    order = np.random.default_rng(1).permutation(list(lists))
    shuffled = brw.cohort(cases, candidates=dict(zip(order, lists.values(), strict=True))).shared
    assert PLANTED in set(shuffled["gene"]) and not shuffled["finding"].any()


def test_cases_that_share_most_candidates_get_a_caution(human_home):
    cases, lists = simulated(32)
    lists["case 1"] = lists["case 0"]
    shared = brw.cohort(cases, candidates=lists).shared.set_index("gene")
    assert "relatives or duplicates" in shared.loc[PLANTED, "caution"]


def test_without_candidates_a_gene_that_is_high_for_everyone_is_no_finding(clinic):
    cases = {number: ["HP:0000004", "HP:0000005"] for number in range(30)}
    shared = brw.cohort(cases, bundle=clinic).shared
    assert len(shared) == 50 and not shared["finding"].any()
    assert set(shared["cases"]) == set(shared["cases_by_chance"]) == {30}
    assert shared["similarity"].to_numpy() == pytest.approx(1)


def test_only_a_gene_that_ranks_high_in_several_cases_is_listed(clinic):
    genes = brw.find("HP:0000004", bundle=clinic, store=False, novel=True).table["gene"].tolist()
    cases = dict.fromkeys("abc", "HP:0000004")
    lists = {"a": genes, "b": [*genes[:50], genes[60]], "c": [genes[55]]}
    shared = brw.cohort(cases, candidates=lists, bundle=clinic).shared.set_index("gene")
    assert set(shared.index) == set(genes[:50])
    assert shared.loc[[genes[0], genes[9]], "rank"].tolist() == [1, 10]


def test_a_listed_gene_has_no_disease_and_several_cases_and_a_notebook_shows_no_label(clinic):
    cases = {"secret1": "HP:0000004", "secret2": "HP:0000004,HP:0000005", "secret3": "HP:0000006"}
    result = brw.cohort(cases, bundle=clinic)
    shared = result.shared
    assert shared["cases"].min() == 2 and set(shared["gene"]).isdisjoint(SEEDS)
    alone = brw.find(cases["secret1"], bundle=clinic, store=False, novel=True).table["gene"][:50]
    other = brw.find(cases["secret2"], bundle=clinic, store=False, novel=True).table["gene"][:50]
    both = shared[shared["labels"].str.startswith("secret1, secret2")]
    assert set(both["gene"]) == set(alone) & set(other)
    assert set(map(str, both["shared_phenotypes"])) <= {"Limb ataxia", "['Limb ataxia']"}
    assert "secret" not in result._repr_html_() + repr(result)


def test_a_finding_needs_a_p_of_one_in_a_hundred(clinic, monkeypatch):
    monkeypatch.setattr(cohorts, "shuffle_candidates", lambda *_: np.array([0.011, 0.01]))
    cases, lists = dict.fromkeys("ab", "HP:0000004"), dict.fromkeys("ab", "T40X,T41X")
    shared = brw.cohort(cases, candidates=lists, bundle=clinic).shared
    assert shared[["gene", "finding"]].to_numpy().tolist() == [["T41X", True], ["T40X", False]]


def test_a_shuffle_that_ties_counts_as_doing_as_well(monkeypatch):
    monkeypatch.setattr(cohorts, "SHUFFLES", 20)
    random = np.random.default_rng(0)
    _, cases, levels = random_cohort(random, 10, 1)
    everyone = cohorts.membership([np.arange(10)], 10)
    assert cohorts.shuffle_candidates(everyone, cases, levels, random).tolist() == [1]


def random_cohort(random, size, genes):
    """Cases in clusters, and candidates and ranks that have nothing to do with them."""
    centres = random.random((8, 400)) < 0.04
    terms = centres[random.integers(8, size=size)] & (random.random((size, 400)) < 0.6)
    terms[np.arange(size), random.integers(400, size=size)] = True
    cases = cohorts.profiles(sparse.csr_array(terms, dtype=float), random.random(400) + 1)
    lists = [random.choice(size, random.integers(2, 6), replace=False) for _ in range(genes)]
    levels = random.integers(60, 170, (genes, size), dtype=np.uint8)
    return cohorts.membership(lists, size), cases, levels


def test_unrelated_candidates_are_found_no_more_often_than_p_says(monkeypatch):
    monkeypatch.setattr(cohorts, "SHUFFLES", 100)
    random = np.random.default_rng(0)
    least = [
        cohorts.shuffle_candidates(*random_cohort(random, 40, 30), random).min() for _ in range(150)
    ]
    assert stats.kstest(least, "uniform").pvalue > 0.01


@pytest.mark.parametrize("size", [60, 300])
def test_both_similarity_and_rank_count_and_a_rank_that_all_have_does_not(size, monkeypatch):
    monkeypatch.setattr(cohorts, "SHUFFLES", 200)
    random = np.random.default_rng(0)
    carriers, cases, levels = random_cohort(random, size, 20)
    alike = np.argsort(-(cases @ cases[[0]].T).toarray().ravel())[:6]
    apart = np.arange(10, 26)
    carriers = sparse.vstack([cohorts.membership([alike, apart, apart], size), carriers[3:]])
    levels[1], levels[1, apart], levels[2] = 150, 0, 0
    p = cohorts.shuffle_candidates(carriers.tocsr(), cases, levels, random)
    assert p[0] == 1 / 201 and p[1] < 0.05 and p[2] > 0.5


@given(st.integers(0, 10**6))
def test_the_similarity_is_the_mean_cosine_of_the_pairs(seed):
    groups, cases, _ = random_cohort(np.random.default_rng(seed), 12, 5)
    cosines = (cases @ cases.T).toarray()
    wanted = [
        np.mean([cosines[pair] for pair in combinations(row(groups, i), 2)]) for i in range(5)
    ]
    assert cohorts.mean_similarity(groups, cases) == pytest.approx(wanted, abs=1e-12)
    assert np.diag(cosines) == pytest.approx(1)


def test_the_counts_are_compared_by_fishers_test_for_all_genes():
    counts, shuffled = np.array([9, 2, 0, 0]), np.array([1, 30, 4, 0])
    tables = [[[a, 20 - a], [b, 200 - b]] for a, b in zip(counts, shuffled, strict=True)]
    wanted = [min(3 * stats.fisher_exact(x, alternative="greater").pvalue, 1) for x in tables]
    assert cohorts.beyond_shuffled(counts, 20, shuffled, 200) == pytest.approx(wanted)


def test_shuffled_cases_keep_the_sizes_and_the_terms_of_the_cohort():
    cases = [np.arange(3), np.r_[0, 3:7]]
    made = cohorts.shuffled_phenotypes(cases, 40, np.random.default_rng(0))
    assert np.bincount(np.concatenate(made)).tolist() == [40] + [20] * 6
    assert {len(set(each)) for each in made} == {3, 5} and len(set(map(frozenset, made))) > 15


@pytest.mark.browser
def test_the_report_can_be_read_at_both_widths(page, clinic):
    cases = {"a": "HP:0000004", "b": "HP:0000003", "c": "HP:0000006", "d": "HP:7654321"}
    for lists in None, dict.fromkeys(cases, "T40X,T41X"):
        brw.cohort(cases, candidates=lists, bundle=clinic).report("cohort.html")
        page.goto(Path("cohort.html").absolute().as_uri())
        assert page.inner_text("#cases tbody tr >> nth=0").split()[:4] == [
            "d",
            "4",
            "Not",
            "ranked.",
        ]
        assert "there is no finding" in page.inner_text("#verdict")
        for width in 390, 1400:
            page.set_viewport_size({"width": width, "height": 900})
            check_looks(page)
    screenshot(page, "cohort.png")

"""The scores of a case beside a slow and plain reading of docs/phenotypes.md."""

import json
import math
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from genome import NAMES, hp, toy
from hypothesis import example, given, settings
from hypothesis import strategies as st

import brw
from brw.analysis import forecast, phenotypes
from brw.analysis.evidence import Seeds
from brw.data.narrowing import without
from brw.loader.errors import listing

BELOW_STRONG = {"strong": 0, "moderate": 1, "limited": 2, "": 0}


@cache
def ancestors(term):
    return {term}.union(*map(ancestors, toy().parents[term]))


def has(disease, term):
    return any(term in ancestors(own) for own in toy().frequencies[disease])


@cache
def information(term):
    count = sum(has(disease, term) for disease in toy().frequencies)
    return -math.log(max(count, 1) / len(toy().frequencies))


def similarity(first, second):
    return max(map(information, ancestors(first) & ancestors(second)))


def disease_matches(terms):
    terms = [t for t in set(terms) if not any(t in ancestors(x) for x in set(terms) - {t})]
    raw = {}
    for disease, own in toy().frequencies.items():
        forward = [max(similarity(t, x) * share**0.15 for x, share in own.items()) for t in terms]
        back = [max(similarity(t, x) for t in terms) for x in own]
        raw[disease] = np.mean(forward) + 0.6 * np.average(back, weights=[*own.values()])
    mean, spread = np.mean([*raw.values()]), np.std([*raw.values()])
    return {disease: (value - mean) / spread for disease, value in raw.items()}


def gene_matches(diseases):
    """Each gene's match, and the disease that gives it."""
    best = {}
    for disease, genes in toy().causes.items():
        for gene, grade in genes.items():
            value = diseases[disease] - 0.25 * math.log(len(genes)) - 0.15 * BELOW_STRONG[grade]
            best[gene] = max((value, disease), best.get(gene, (-math.inf, "")))
    return best


def gene_scores(matches, seeds, evidence):
    top = max(value for value, _ in matches.values())
    weights = np.array([math.exp(matches[gene][0] - top) for gene in seeds])
    found = forecast.fit(evidence.for_novel(), Seeds(np.array([*map(NAMES.index, seeds)]), weights))
    return {
        gene: 1.24 * matches[gene][0] + 0.32 * value + 1
        if gene in matches
        else 0.83 * value + 0.92 * (gene in toy().known)
        for gene, value in zip(NAMES, found.scores, strict=True)
    }


def ranked(present, excluded=(), **more):
    features = [{"type": {"id": hp(t)}, "excluded": t in excluded} for t in [*excluded, *present]]
    Path("case.json").write_text(json.dumps({"phenotypicFeatures": features}))
    return brw.find("case.json", bundle=toy().manifest, store=False, **more)


@settings(max_examples=8)
@given(st.lists(st.integers(12, 60), min_size=1, max_size=6), st.sampled_from([[], ["go"]]))
@example([40, *range(12, 21), 59], ["go"])
def test_diseases_and_genes_score_as_documented(terms, left_out):
    ranking, diseases = ranked(terms, without=left_out), disease_matches(terms)
    listed = ranking.diseases
    assert listed["match"].tolist() == pytest.approx(sorted(diseases.values())[:-21:-1], abs=1e-4)
    assert listed["match"].tolist() == pytest.approx([*map(diseases.get, listed["id"])], abs=1e-4)
    assert listed["rank"].tolist() == list(range(1, 21))
    assert [*map(set, listed["genes"])] == [set(toy().causes[each]) for each in listed["id"]]
    matches, seeds = gene_matches(diseases), ranking.seeds["gene"].tolist()
    others = [value for gene, (value, _) in matches.items() if gene not in seeds]
    assert len(seeds) == 60
    assert min(matches[gene][0] for gene in seeds) >= max(others) - 1e-4
    wanted = gene_scores(matches, seeds, without(toy().parts, left_out).evidence)
    table = ranking.table.set_index("gene")
    assert table["score"].to_dict() == pytest.approx(wanted, abs=2e-3)
    assert table["score"].is_monotonic_decreasing
    assert set(table.index[~table["novel"]]) == toy().known
    assert ranking.novel["gene"].tolist() == table.index[table["novel"]][:50].tolist()
    assert ("Left out: go." in ranking.record.methods_paragraph()) == bool(left_out)


def fit(disease, term):
    shared = max(similarity(term, own) for own in toy().frequencies[disease])
    is_like = shared > 0 and shared >= 2 / 3 * information(term)
    return "has" if has(disease, term) else "like" if is_like else "lacks"


def test_reasons_and_the_report_say_what_each_disease_has():
    present, excluded = [*toy().frequencies["D:5"], 57, 58], [31, 44]
    ranking, matches = ranked(present, excluded), gene_matches(disease_matches(present))
    assert ranking.table["score"].equals(ranked(present).table["score"])

    def named(disease, terms, wanted):
        return [f"Finding {term}" for term in terms if fit(disease, term) == wanted]

    table, verbs = ranking.table, set()
    for gene, reason in table[:200][["gene", "reason"]].to_numpy():
        if gene not in matches:
            assert reason
            assert "the seeds" not in reason
            continue
        disease = matches[gene][1]
        clauses = {
            "explains": named(disease, present, "has"),
            "has a phenotype similar to": named(disease, present, "like"),
            "does not explain": named(disease, present, "lacks"),
            "includes the absent phenotype": named(disease, excluded, "has"),
        }
        said = [f"{verb} {listing(names, 4)}" for verb, names in clauses.items() if names]
        assert reason == f"Disease {disease[2:]}: {'; '.join(said)}"
        verbs |= {verb for verb in clauses if clauses[verb]}
    assert len(verbs) == 4
    assert not table[200:].query("not novel")["reason"].any()
    for row in ranking.diseases.itertuples():
        assert row.explains == named(row.id, present, "has")
        assert row.unexplained == named(row.id, present, "lacks")
    origins = ranking.seeds.set_index("gene")["origin"]
    assert origins.to_dict() == {gene: f"Disease {matches[gene][1][2:]}" for gene in origins.index}
    brw.report(ranking, "r.html")
    fits = Path("r.html").read_text().partition('id="fits"')[2].partition("</table>")[0]
    genes = [gene for gene in table["gene"] if gene in matches][:10]
    wanted = [fit(matches[gene][1], term) for term in present + excluded for gene in genes]
    assert re.findall(r'<td class="(\w+)">', fits) == wanted
    assert fits.count('<tr class="excluded">') == 2


def test_candidates_and_novel_choose_genes_and_change_no_score():
    whole, some = ranked([20, 30]).table.set_index("gene")["score"], NAMES[::7]
    for asked, genes, words in (
        ({"candidates": some}, set(some), "Only a given list"),
        ({"novel": True}, set(NAMES) - toy().known, "Only genes with no known Mendelian disease"),
    ):
        ranking = ranked([20, 30], **asked)
        assert ranking.table.set_index("gene")["score"].equals(whole[whole.index.isin(genes)])
        assert ranking.record.methods_paragraph().count("Only") == 1
        assert words in ranking.record.methods_paragraph()
        assert ranking.novel.empty == ("novel" in asked)
        left = next(gene for gene in NAMES if gene not in genes)
        assert brw.explain(ranking, left).score == pytest.approx(whole[left])
    both = ranked([20, 30], candidates=some, novel=True).unranked
    assert set(both["gene"]) == set(some) & toy().known


@pytest.mark.parametrize(
    ("best", "words"),
    [
        (5, r"A specific query: .* 5.0 standard .* 43%, .* 59%"),
        (4.99, r"A fairly specific query: .* 34%, .* 49%"),
        (4, "A fairly specific query"),
        (3.99, r"A vague query: .* 19%, .* 40%"),
        (3, "A vague query"),
        (2.99, r"Too vague to rank by: .* average. Add the rarest phenotypes of the patient.$"),
    ],
)
def test_the_trust_line_goes_by_the_best_disease(best, words, monkeypatch):
    def scaled(*arguments, match=phenotypes.match):
        found = match(*arguments)
        return found._replace(diseases=found.diseases / found.diseases.max() * best)

    monkeypatch.setattr(phenotypes, "match", scaled)
    assert re.match(words, ranked([20]).trust)


def test_the_terminal_shows_the_terms_the_diseases_and_both_lists(cli):
    ranking = ranked([20, 30], [44])
    flags = "case.json", "--bundle", toy().manifest, "--no-store", "--top"
    for top, diseases, genes in (3, 3, 6), (7, 5, 14), (0, 5, len(NAMES) + 50):
        out = cli("find", *flags, top).out
        assert re.findall(r"^ +\d  Disease \d+ \((\S+)\): ", out, re.M) == [
            *ranking.diseases["id"][:diseases]
        ]
        assert len(re.findall(r"^ +\d+  G\d+Q ", out, re.MULTILINE)) == genes
    assert f"Present: Finding 20 ({hp(20)}), Finding 30 ({hp(30)}).\n" in out
    assert f"Excluded: Finding 44 ({hp(44)}).\n" in out
    assert ranking.trust in " ".join(out.split())
    assert f"from the phenotypes {hp(20)}, {hp(30)}. " in ranking.record.methods_paragraph()


def test_every_gene_with_a_disease_can_be_a_seed_and_no_other():
    matched = phenotypes.Matched(np.ones(2), np.array([1, -np.inf, 2]), np.array([0, -1, 1]))
    seeds = phenotypes.seeds_of(matched)
    assert seeds.genes.tolist() == [0, 2]
    assert seeds.weights == pytest.approx([math.exp(-1), 1])

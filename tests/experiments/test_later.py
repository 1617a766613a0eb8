"""The prospective test, and the experiments on a bundle."""

from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import GENES, HOSTILE, toy_files, tsv, write

import brw
from brw.analysis.evidence import Features, Seeds
from brw.analysis.rankers import METHODS
from brw.analysis.statistics.noise import Noise
from brw.analysis.statistics.splits import Protocol
from brw.experiments import runner, work
from brw.home import home

LONE = [f"L{i}Y" for i in range(10)]  # genes with no edge
KNOWN = [*GENES[:11], *GENES[12:26], *GENES[60:70]]
LATER = {
    "First disease": [GENES[10], GENES[11], GENES[40], LONE[0], "ABSENT1"],
    "Second disease": [GENES[24], GENES[25], GENES[28]],
}
ROWS = [(disease, gene) for disease, genes in LATER.items() for gene in genes]


def write_bundle():
    toy_files(Path())
    genes, random = GENES + LONE, np.random.default_rng(0)
    write(
        "genes.tsv", [("hgnc_id", "symbol"), *((f"HGNC:{i + 1}", g) for i, g in enumerate(genes))]
    )
    write("signs.tsv", [("gene", "term"), *((g, f"sign {i // 12}") for i, g in enumerate(KNOWN))])
    write("levels.tsv", [("gene", "a", "b", "c"), *((g, *random.random(3)) for g in genes)])
    write("later.tsv", [("disease", "gene"), *ROWS])
    kinds = {"genes": "genes", "ppi": "network", "terms": "annotations", "levels": "features"}
    kinds |= {"diseases": "diseases", "signs": "annotations"}
    sources = (
        f'[[source]]\nname = "{n}"\nkind = "{k}"\nfile = "{n}.tsv"\n' for n, k in kinds.items()
    )
    Path("toy.toml").write_text('name = "toy"\n' + "".join(sources) + "knows_diseases = true\n")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with chdir(folder := tmp_path_factory.mktemp("bundle")):
        write_bundle()
    return folder, brw.Dataset.from_bundle(folder / "toy.toml")


@pytest.fixture
def bundle(built, monkeypatch):
    monkeypatch.chdir(built[0])
    return built[1]


def found_in(ranking, genes, k):
    """The share of the genes in the top k, with a tie as its expected value."""
    scores = ranking.table.set_index("gene")["score"].round(12)
    own = scores[scores.index.isin(genes)]
    return sum(np.clip((k - (scores > x).sum()) / (scores == x).sum(), 0, 1) for x in own) / len(
        genes
    )


@pytest.mark.parametrize("method", METHODS)
def test_later_recall_is_that_of_the_users_own_rankings(bundle, method):
    result = brw.evaluate(bundle, methods=method, later="later.tsv", k=[6, 100])
    table = result.table.query("method == @method").set_index(["disease", "k"])
    for (disease, k), row in table.iterrows():
        ranking = brw.prioritize(bundle, disease=disease, method=method)
        assert row.recall == row.recall_all == pytest.approx(found_in(ranking, LATER[disease], k))
    novel = brw.prioritize(bundle, disease="First disease", method=method, novel=True)
    expected = [found_in(novel, LATER["First disease"][1:], k) for k in (6, 100)]
    summary = result.summary.query("method == @method")
    assert summary["novel_recall"].tolist() == pytest.approx(expected)
    assert table.loc["Second disease", "novel_recall"].isna().all()  # it has one novel gene
    assert summary["recall"].tolist() == pytest.approx(table.groupby("k")["recall"].mean().tolist())
    assert (result.skipped, summary["samples"].iloc[0]) == (["Tiny"], 2)


def test_a_gene_with_no_edge_or_outside_the_bundle_is_missed(bundle):
    table = brw.evaluate(bundle, methods=["rwr", "fusion"], later=LATER, k=[100]).table
    first = table.query("disease == 'First disease'").set_index("method")
    assert first["recall"].to_dict() == pytest.approx({"rwr": 0.6, "fusion": 0.8, "degree": 0.6})
    assert first.loc["rwr", ["genes", "outside", "novel_genes"]].tolist() == [4, 1, 4]
    seeds = {"First disease": ["ABSENT2"], "Second disease": GENES[12:24]}
    table = brw.evaluate(bundle, seeds, "degree", later=LATER, k=[100]).table
    assert table["recall"].tolist() == [0, 1]


def test_a_known_disease_gene_outside_the_network_is_not_novel(toy):
    data = brw.Dataset.from_files(toy.network, disease_genes=write("k.txt", zip([*KNOWN, "TP53"])))
    later = [GENES[10], GENES[11], "TP53", "ATM"]
    row = brw.evaluate(data, GENES[:9], "rwr", later=later, k=[90]).table.iloc[0]
    assert (row.recall, row.outside, row.novel_recall, row.novel_genes) == (0.5, 2, 0.5, 2)


def test_later_genes_influence_no_score(bundle, monkeypatch):
    seen, each = [], work.Judge.each
    monkeypatch.setattr(work.Judge, "each", lambda j, s, *a: seen.append(s) or each(j, s, *a))
    for later in (GENES[10:12] + LONE, GENES[70:80]):
        brw.evaluate(bundle, diseases="First disease", methods=list(METHODS), later=later)
    assert len(seen) == 4 * len(METHODS)
    assert np.array_equal(*np.split(np.array(seen), 2))


def test_every_form_of_the_later_genes_gives_one_result(bundle, caplog):
    def table(later, **options):
        return brw.evaluate(bundle, methods="rwr", later=later, k=[9], **options).table

    expected = table("later.tsv")
    assert table(LATER).equals(expected)
    assert table(pd.DataFrame(ROWS, columns=["disease", "gene"])).equals(expected)
    assert table(LATER | {"Third disease": GENES[:2]}).equals(expected)
    assert "no known genes: Third disease" in caplog.text
    one, genes = table("later.tsv", diseases="first disease"), LATER["First disease"]
    assert one.equals(expected[:2])
    for later in (genes, write("list.txt", [[gene] for gene in genes]), [*genes, GENES[0]]):
        assert table(later, diseases="First disease").equals(one)
    assert "already seeds: T00X" in caplog.text


@pytest.mark.parametrize(
    "options, message",
    [
        ({"later": GENES[30:33]}, "for one disease"),
        ({"later": "later.tsv", "seeds": GENES[:5]}, "same disease names"),
        ({"later": {"Other": GENES[30:33]}, "diseases": "Tiny"}, "same disease names"),
        ({"later": ["ABSENT1", GENES[50]], "diseases": "Tiny"}, "None of the later genes"),
    ],
)
def test_later_genes_that_fit_no_disease_are_refused(bundle, options, message):
    with pytest.raises(brw.InputError, match=message):
        brw.evaluate(bundle, methods="rwr", **options)


def test_a_broken_table_of_later_genes_is_not_taken_for_a_list(bundle):
    rows = [("disease", "gene", "score"), *((*row, 1) for row in ROWS * 5), ("Tiny", "T01X", "x")]
    with pytest.raises(brw.InputError, match="42"):
        brw.evaluate(bundle, diseases="First disease", later=write("broken.tsv", rows))


def test_the_command_prints_the_novel_figure(bundle, cli):
    done = cli("evaluate", "--bundle", "toy.toml", "--later", "later.tsv", "--summary", "s.tsv")
    assert "novel@200" in done.out
    assert "1 of the 8 later genes are not in the data, and count as missed" in done.out
    assert tsv("s.tsv")["method"].iloc[0] == "forecast"


@pytest.mark.parametrize("experiment", [brw.evaluate, brw.tune, brw.robustness])
def test_hidden_genes_are_never_given_away(bundle, experiment, monkeypatch, caplog):
    ranker, seen = METHODS["fusion"].ranker, []
    monkeypatch.setattr(ranker, "score", lambda e, s, _: seen.append(e) or np.ones((len(s), 100)))
    experiment(bundle, GENES[:12], "fusion", repeats=1)
    signs = [term.startswith("sign") for term in bundle.parts.terms.ids]
    assert bundle.parts.evidence.annotations.sizes[signs].all()
    assert seen
    assert not any(e.annotations.sizes[signs].any() or e.known_disease is not None for e in seen)
    assert caplog.text.count("have a disease: signs") == 1


def test_forecast_joins_the_experiments_on_a_bundle_only(bundle, data):
    noisy = brw.robustness(bundle, GENES[:12], rewire=[10], shuffle=[], shuffles=1, repeats=2)
    assert "forecast" in set(noisy.table["method"])
    assert "forecast" in brw.compare(bundle, GENES[:12]).overlap
    assert "forecast" not in brw.compare(data, GENES[:12]).overlap


def test_forecast_keeps_nothing_of_the_real_data_under_noise(bundle):
    def recall(evidence):
        folds = Protocol(repeats=8).split(Seeds(bundle.parts.positions(map(resolve, GENES[:12]))))
        return work.perform(evidence, work.Trial("forecast", brw.Parameters(), folds, (10,)))[:, 0]

    resolve, real = bundle.parts.resolve, bundle.parts.evidence.blind()
    assert recall(real).mean() > 0.9
    assert recall(Noise("shuffle", 1).apply(Noise("rewire", 10).apply(real))).mean() < 0.4


def test_terms_that_genes_have_from_their_disease_are_not_tested(bundle, caplog):
    pair = (brw.prioritize(bundle, seeds, "rwr") for seeds in (GENES[:10], GENES[2:11]))
    for table in (
        brw.enrich(bundle, GENES[:10]),
        brw.compare_diseases(*pair, permutations=5).terms,
    ):
        assert set(table["source"]) == {"terms"}
    assert caplog.text.count("from the known diseases of each gene: signs") == 2


def test_shuffling_moves_a_genes_features_with_its_terms(bundle):
    def rows(evidence):
        return np.c_[evidence.annotations.labels.toarray(), evidence.features[0].values].tolist()

    evidence = bundle.parts.evidence
    shuffled = Noise("shuffle", 1).apply(evidence)
    assert rows(shuffled) != rows(evidence)
    assert sorted(rows(shuffled)) == sorted(rows(evidence))
    assert shuffled.annotations.traits == evidence.annotations.traits


def test_work_is_not_resumed_on_other_evidence(bundle, monkeypatch):
    evidence = bundle.parts.evidence
    variants = [
        evidence,
        replace(evidence),
        replace(evidence, features=(Features(evidence.features[0].values + 1),)),
        replace(evidence, known_disease=~evidence.known_disease),
        replace(evidence, annotations=replace(evidence.annotations, traits=())),
    ]
    monkeypatch.setenv("BRW_HOME", str(Path("home").resolve()))
    monkeypatch.setattr(runner.shutil, "rmtree", lambda *_, **__: None)
    for variant in variants:
        monkeypatch.setattr(bundle.parts, "evidence", variant)
        brw.evaluate(bundle, GENES[:9], "degree", later=[GENES[9]])
    assert len(list((home() / "unfinished").iterdir())) == 4


def test_results_show_themselves_briefly_and_safely(data):
    named = {HOSTILE: GENES[:12]}
    results = [
        brw.evaluate(data, named, "rwr", repeats=2),
        brw.tune(data, named, "rwr", repeats=2),
        brw.robustness(data, named, "rwr", shuffles=2, repeats=1),
        brw.compare(data, GENES[:8], ["rwr", "bnr"], k=9),
    ]
    for result in results:
        assert repr(result).startswith(f"<{type(result).__name__}: ")
        assert len(repr(result)) < 200
        assert "<table" in result._repr_html_()
        assert "<img" not in result._repr_html_()
        assert result.plot().axes

import json

import pytest
from support import GENES, LONE, SEEDS, toy_bundle, write

import brw
from brw.analysis.rankers import METHODS
from brw.questions.seeds.trust import trust
from brw.ranking.explanation import explain_many


@pytest.fixture
def bundle(tmp_path):
    return toy_bundle(tmp_path / "toy")


def trusted(data, seeds, method="forecast"):
    ranking = brw.prioritize(data, seeds, method)
    return trust(*ranking.record.data(), method, ranking.parameters)


@pytest.mark.parametrize("method", METHODS)
def test_many_genes_are_explained_as_each_is_alone(method, data):
    ranking = brw.prioritize(data, SEEDS, method)
    genes = [*ranking.table["gene"][:10], SEEDS[0]]
    many = explain_many(ranking, genes, paths=True, terms=None)
    for found in many[::5]:
        alone = brw.explain(ranking, found.gene)
        assert (found.rank, found.score) == (alone.rank, alone.score)
        for table, key in (("shares", "source"), ("seeds", "seed"), ("terms", "name")):
            ours, its = (
                getattr(each, table).groupby(key)["share"].sum() for each in (found, alone)
            )
            assert ours.to_dict() == pytest.approx(its.to_dict(), abs=0.01 * abs(found.score))
        json.dumps(found.to_dict())
    assert explain_many(ranking, []) == []


def test_forecast_names_the_sources_terms_tissues_and_seeds_behind_a_score(bundle):
    ranking = brw.find(SEEDS, method="forecast", bundle=bundle, store=False)
    found = brw.explain(ranking, LONE[0])
    shares = found.shares.set_index("source")["share"]
    assert shares.sum() == pytest.approx(found.score)
    by_source = found.terms.groupby("source")["share"].sum()
    assert by_source.to_dict() == pytest.approx(shares[["go:process"]].to_dict())
    assert found.features["share"].sum() == pytest.approx(shares["tissues"])
    assert set(found.features["feature"]) == {"brain", "liver"}
    assert found.terms["name"][0] in ("process 0", "process 1", "process 2")
    assert set(found.terms["seeds"][0]) <= set(SEEDS)
    assert found.paths.empty
    assert {"go:process", "tissues", "signs"} <= set(ranking.weights["source"])
    second = explain_many(ranking, ranking.novel["gene"][:3], novel=True)
    assert [(each.rank, each.score) for each in second] == list(
        ranking.novel[["rank", "score"]][:3].itertuples(index=False)
    )
    assert all(each.shares["share"].sum() == pytest.approx(each.score) for each in second)


def test_an_ancestor_that_no_gene_is_given_is_named_as_what_is_shared(toy):
    terms = [(f"X:{i}", f"kind {i}", "is_a: X:99") for i in range(9)] + [("X:99", "cilium", "")]
    stanzas = [[f"[Term]\nid: {id_}\nname: {name}\n{above}\n"] for id_, name, above in terms]
    ontology = write("x.obo", [["format-version: 1.2\n"], *stanzas])
    links = [(gene, f"X:{i}") for i, gene in enumerate([*SEEDS, GENES[80]])]
    data = brw.Dataset.from_files(toy.network, [links], ontology=ontology)
    ranking = brw.prioritize(data, SEEDS, "forecast")
    term, name, _, own, _, seeds = brw.explain(ranking, GENES[80]).terms.iloc[0]
    assert (term, name, own, seeds) == ("X:99", "cilium", True, SEEDS)
    reason = ranking.table.set_index("gene")["reason"][GENES[80]]
    assert reason.startswith("shares the term cilium with T00X and 7 more")


def test_forecasts_reasons_are_true_and_in_plain_words(bundle, toy):
    table = brw.prioritize(brw.Dataset.from_bundle(bundle), SEEDS, "forecast").table
    reasons = table.set_index("gene")["reason"]
    assert reasons[LONE[0]].startswith("shares the process process ")
    assert reasons[LONE[1]].startswith("shares the location place 1 with T00X and 7 more")
    assert reasons[LONE[3]] == "little in common with the seeds"
    assert "expressed like the seeds" in " ".join(reasons[GENES[8:15]])
    papers = [(gene, f"PMID:{i}") for i in range(3) for gene in (SEEDS[4], GENES[80])]
    data = brw.Dataset.from_files(toy.network, [[*papers, (SEEDS[0], "PMID:0")]])
    reasons = brw.prioritize(data, SEEDS, "forecast").table.set_index("gene")["reason"]
    assert reasons[GENES[80]].startswith("shares 3 terms with T04X and T00X")
    pairs = {frozenset(edge[:2]) for edge in toy.edges}
    claims = reasons.str.extract(r"interacts with (\w+)")[0].dropna()
    assert len(claims) > 5
    assert all(frozenset(pair) in pairs and pair[1] in SEEDS for pair in claims.items())


@pytest.mark.parametrize("method", ["forecast", "rwr"])
def test_trust_tells_a_module_from_unrelated_seeds(method, data):
    found = trusted(data, GENES[:12], method)
    assert (found["verdict"], found["hidden"], found["top"]) == ("strong", 12, 7)
    assert found["found"] == sum(rank <= 7 for rank in found["ranks"].values())
    assert f"{found['found']} of the 12 seeds ranked in the top 7; 1.1 would" in found["sentence"]
    assert found == trusted(data, GENES[:12][::-1], method) == json.loads(json.dumps(found))
    assert trusted(data, GENES[::15], method)["sentence"].startswith("No signal")
    assert trusted(data, SEEDS[:2], method)["verdict"] == "too few seeds"


def test_trust_leaves_out_the_sources_that_would_give_a_seed_away(bundle):
    strangers = GENES[::15]
    before = trusted(brw.Dataset.from_bundle(bundle), strangers)
    write(bundle.parent / "signs.tsv", [("gene", "term"), *((g, "tremor") for g in strangers)])
    assert trusted(brw.Dataset.from_bundle(bundle), strangers) == before
    assert "these sources: signs" in before["sentence"]


def test_later_genes_influence_nothing(bundle):
    data = brw.Dataset.from_bundle(bundle)
    order = brw.prioritize(data, SEEDS, "forecast").table["gene"].tolist()
    for later in (order[:4], order[3:40:4], order[-5:]):
        summary = brw.evaluate(data, SEEDS, "forecast", later=later, k=range(1, 60)).summary
        expected = [len(set(order[:k]) & set(later)) / len(later) for k in range(1, 60)]
        assert summary.query("method == 'forecast'")["recall"].tolist() == pytest.approx(expected)
    assert brw.prioritize(data, SEEDS, "forecast").table["gene"].tolist() == order


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("Retinal degeneration", "the phenotype retinal degeneration"),
        ("Lewy bodies", "the phenotype Lewy bodies"),
        ("Retinal Pigment Loss", "the phenotype Retinal Pigment Loss"),
        ("ataxia with tremor", 'the phenotype "ataxia with tremor"'),
        ("eye phenotype", "the eye phenotype"),
    ],
)
def test_a_terms_name_is_fitted_to_the_sentence(name, said, bundle):
    rows = [(gene, "X:1", name) for gene in (*SEEDS[:2], LONE[3])]
    rows += [(gene, "X:2", "Abnormal retinal vessels") for gene in GENES[60:63]]
    write(bundle.parent / "signs.tsv", [("gene", "term", "name"), *rows])
    bundle.write_text(bundle.read_text().replace("knows_diseases = true", 'label = "phenotype"'))
    table = brw.prioritize(brw.Dataset.from_bundle(bundle), SEEDS, "forecast").table
    assert table.set_index("gene")["reason"][LONE[3]] == f"shares {said} with T00X and T01X"

"""What holds for every kind of question, and the branches that are easily forgotten."""

import json
import pickle
import re
from pathlib import Path

import networkx as nx
import pytest
from genome import NAMES, hp, toy
from support import ROOT, write

import brw
from brw.cypher.vocabulary import KEYS
from brw.questions.kinds import RESULTS, parse
from brw.questions.question import Request
from brw.questions.seeds import result as seed_result
from brw.questions.seeds import scored

KNOWN = NAMES[:10]


def inputs(kind):
    if kind == "loci":
        places = map(toy().places.get, NAMES[8:30])
        return {
            "leads": write("l.txt", [[f"chr{own}:{a}"] for own, a, *_ in places]),
            "build": "38",
        }
    return {"query": KNOWN} if kind == "seeds" else {"phenotypes": [hp(20), hp(30)]}


def flags_of(kind):
    words = {"seeds": ["--seed", ",".join(KNOWN), "-m", "forecast"]}
    words["case"] = ["--phenotype", hp(20), "--phenotype", hp(30)]
    words["loci"] = ["--leads", inputs("loci")["leads"], "--build", 38]
    return [*words[kind], "--bundle", toy().manifest]


def answer(kind, **more):
    return parse(toy().parts, Request(**inputs(kind), **more)).answer()


@pytest.mark.parametrize("kind", RESULTS)
def test_a_ranking_knows_its_kind_and_can_be_pickled(kind):
    ranking = answer(kind)
    copy = pickle.loads(pickle.dumps(ranking))
    assert (copy.kind, copy.trust) == (kind, ranking.trust)
    assert not any(ranking.record.options[name] for name in ("novel", "given_candidates"))
    assert copy.table.equals(ranking.table)
    basis = {
        "seeds": "by forecast from 10 seeds",
        "case": "from 2 phenotypes",
        "loci": "at 22 loci",
    }
    assert f"{len(ranking.table)} genes {basis[kind]}: " in repr(ranking)


@pytest.mark.parametrize(
    ("kind", "option", "words"),
    [
        ("seeds", {"p": 0.1}, "Seeds take no --p."),
        ("case", {"drop": ["A"], "permutations": 5}, "Phenotypes take no --drop, --permutations."),
        ("case", {"method": "rwr"}, "Phenotypes take no --method."),
        ("case", {"seeds": [KNOWN]}, "but not both"),
        ("case", {"disease": "D:1"}, "but not both"),
        ("loci", {"novel": True}, "Leads take no --novel."),
        ("loci", {"candidates": KNOWN}, "Leads take no --candidates."),
        ("loci", {"phenotypes": [hp(20)]}, "Leads take no --phenotype."),
        ("loci", {"drop": KNOWN}, "Name one disease"),
        ("seeds", {"disease": "D:1"}, "Name one disease"),
        ("seeds", {"seeds": [KNOWN, KNOWN]}, "Name one disease"),
        ("seeds", {"build": "38"}, "candidates that are regions. Remove --build"),
        ("case", {"name": " "}, "cannot be empty"),
    ],
)
def test_an_option_that_a_kind_does_not_use_is_refused(kind, option, words):
    with pytest.raises(brw.InputError, match=re.escape(words)):
        answer(kind, **option)


def test_an_empty_list_is_no_option_and_an_iterator_can_be_read_twice():
    assert answer("case", drop=[]).kind == "case"
    request = Request(seeds=[iter(KNOWN), None, iter(NAMES[20:22])])
    assert [len(parse(toy().parts, request).known.fates) for _ in range(2)] == [12, 12]


@pytest.mark.parametrize("kind", ["case", "loci"])
def test_settings_that_inferred_seeds_never_read_get_a_warning(kind, caplog):
    plain = answer(kind)
    assert "no effect" not in caplog.text
    ranking = answer(kind, without=["phenotypes"], parameters=brw.Parameters(restart=0.5))
    assert ranking.table.equals(plain.table)
    assert ranking.record.methods_paragraph() == plain.record.methods_paragraph()
    assert ranking.remarks == []
    for said in caplog.text, str(ranking.record.notes):
        assert "Leaving out phenotypes has no effect" in said
        assert "--restart has no effect" in said
    both = answer(kind, without=["phenotypes,go"])
    assert both.remarks == ["Left out: go."]
    assert both.table.equals(answer(kind, without=["go"]).table)
    assert not both.table.equals(plain.table)


@pytest.mark.parametrize(
    ("kind", "more", "known"),
    [("seeds", {}, KNOWN), ("case", {}, []), ("loci", {}, []), ("loci", {"seeds": [KNOWN]}, KNOWN)],
)
def test_only_given_genes_are_seeds_in_networks_and_plots(kind, more, known):
    ranking = answer(kind, **more)
    best = ranking.table[~ranking.table["gene"].isin(known)][:5]
    brw.export(ranking, "m.graphml", top=5)
    brw.export(ranking, "m.cyjs", top=5)
    in_json = json.loads(Path("m.cyjs").read_text())["elements"]["nodes"]
    for nodes in (
        ranking.to_networkx(5).nodes.values(),
        nx.read_graphml("m.graphml").nodes.values(),
        [node["data"] for node in in_json],
    ):
        assert [node["gene"] for node in nodes if node["role"] == "seed"] == known
        ranked = [[node["rank"], node["gene"]] for node in nodes if node["role"] == "candidate"]
        assert ranked == best[["rank", "gene"]].to_numpy().tolist()
    figure = ranking.plot(top=5)
    assert ("seed" in [text.get_text() for text in figure.legends[0].texts]) == bool(known)
    assert f"{best['rank'].iloc[0]} {best['gene'].iloc[0]}" in [
        text.get_text() for text in figure.axes[0].texts
    ]


def test_a_cases_best_genes_are_its_candidates_in_a_comparison():
    case = answer("case")
    table = brw.compare_diseases(case, answer("seeds"), k=5, permutations=2).table
    assert set(case.table["gene"][:5]) <= set(table["gene"])


@pytest.mark.parametrize("kind", RESULTS)
def test_report_export_and_explain_take_any_question_with_no_server(kind, cli, monkeypatch):
    monkeypatch.setattr("brw.server.local.LocalServer.start", None)
    ranking, flags = answer(kind), flags_of(kind)
    cli("report", *flags, "-o", "r.html")
    assert ranking.record.methods_paragraph()[:60] in Path("r.html").read_text()
    cli("export", *flags, "-o", "r.json")
    genes = [row["gene"] for row in json.loads(Path("r.json").read_text())]
    assert genes == ranking.table["gene"].tolist()
    assert json.loads(cli("explain", genes[2], *flags, "--json").out)["rank"] == 3
    assert "--run names a stored run" in cli("report", *flags, "--run", "x", status=1).err


def test_a_report_takes_a_query_as_find_does(cli):
    cli("report", hp(20), hp(30), "--bundle", toy().manifest, "-o", "r.html")
    assert 'id="fits"' in Path("r.html").read_text()


def test_reasons_and_trust_are_computed_once_and_only_when_they_are_read(monkeypatch):
    worded, tested = [], []

    def reasons(parts, forecast, genes, **_):
        worded.append(len(genes))
        return ["why"] * len(genes)

    monkeypatch.setattr(scored, "reasons_for", reasons)
    monkeypatch.setattr(seed_result, "trust", lambda *_: tested.append(1) or {"sentence": "Sure"})
    ranking = answer("seeds")
    assert ranking.record.ranked.first(3)["reason"] == ["why"] * 3
    assert (worded, tested) == ([3], [])
    for _ in range(2):
        assert ranking.table["reason"].tolist() == ["why"] * 200 + [""] * 270
        assert (ranking.novel["reason"].tolist(), ranking.trust) == (["why"] * 50, "Sure")
    assert (worded, tested) == ([3, 200, 50], [1])


@pytest.mark.parametrize("kind", RESULTS)
def test_a_run_declares_its_properties_so_that_it_is_not_taken_for_an_edit(kind, database):
    database.save(answer(kind))
    used = database.query("MATCH (a)-[r]-() UNWIND keys(a) + keys(r) AS name RETURN DISTINCT name")[
        "name"
    ]
    (declared,) = database.query("MATCH (s:BrwSchema) RETURN s.declared AS names")["names"]
    assert set(used) - {*declared, *KEYS} == set()


def test_the_graph_has_each_runs_kind_and_colours_only_given_seeds(database, cli):
    def seeds():
        return database.query("MATCH (g:Seed) RETURN g.id AS id ORDER BY id")["id"].tolist()

    where = {"bundle": toy().manifest}
    brw.find(KNOWN, name="a", **where)
    assert seeds() == KNOWN
    brw.loci(**inputs("loci"), seeds=KNOWN[:3], name="b", **where)
    assert seeds() == KNOWN[:3]
    case = brw.find(**inputs("case"), name="c", **where)
    assert seeds() == []
    module = database.query("disease-module", {"top": 4})["gene"]
    assert {node["id"] for node in module} == set(case.table["gene"][:4])
    stored = database.query("MATCH (r:Run) RETURN r.name, r.kind ORDER BY r.name")
    assert stored.to_numpy().tolist() == [["a", "seeds"], ["b", "loci"], ["c", "case"]]
    assert re.findall(r"\t(\w+)$", cli("runs").out, re.MULTILINE) == [
        "kind",
        "case",
        "loci",
        "seeds",
    ]
    assert "colours the seeds" not in cli("browse", "--run", "c", "--no-open").err
    remedy = re.search(r"first run: brw (.*)", cli("browse", "--run", "a", "--no-open").err)[1]
    cli(*remedy.split())
    assert seeds() == KNOWN
    assert "colours the seeds" not in cli("browse", "--run", "a", "--no-open").err


def test_no_code_outside_a_kinds_folder_asks_for_the_kind():
    asking = re.compile(
        r"(Seed|Case|Loci)Result\b|(Case|Loci)Question\b|kind *(==|!=|in) *\(?.(case|loci)\b"
    )
    paths = (path for path in (ROOT / "app").rglob("*.py") if path.parent.name not in RESULTS)
    assert [path.name for path in paths if asking.search(path.read_text())] == ["kinds.py"]

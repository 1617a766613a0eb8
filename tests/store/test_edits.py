"""A graph that people write to: their work is kept, and no result hides it."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest
from graphs import edit, rows, score, unchecked, value
from support import GENES, SEEDS, write

import brw
from brw.data.inputs import read_input

EDGE = "MATCH (a:Gene {id: 'T00X'})-[r:INTERACTS_WITH]-(b:Gene {id: 'T01X'})"


def edited(ranking):
    return [source["name"] for source in ranking.record.sources if source.get("edited")]


def test_a_namesake_with_nothing_in_common_is_warned_of(loaded, toy, caplog):
    Path("b").mkdir()
    loaded.load("network", write("b/ppi.tsv", toy.edges[::2]))
    assert "--name" not in caplog.text
    loaded.load("network", write("ppi.txt", [("RHO", "SAG"), ("SAG", "GRK1")]))
    (warning,) = [line for line in caplog.messages if "--name" in line]
    assert f"{Path.cwd() / 'ppi.txt'} has replaced {Path.cwd() / 'b/ppi.tsv'}" in warning


def test_each_source_keeps_its_names_and_its_diseases(loaded):
    def terms(file, name):
        links = ((gene, "X:1", name) for gene in SEEDS)
        return write(file, [("gene", "term_id", "term_name"), *links])

    def names(**chosen):
        found = brw.enrich(brw.Dataset.from_neo4j(loaded, **chosen), SEEDS)
        return found[found["term"] == "X:1"]["name"].tolist()

    loaded.load("annotations", terms("second.tsv", "repair"))
    loaded.load("annotations", terms("first.tsv", "transport"))
    assert names(annotations="second") == ["repair"]
    assert names() == ["transport", "repair"]
    loaded.remove_source("first")
    assert value(loaded, "MATCH (t:Term {id: 'X:1'}) RETURN t.name") == "repair"

    listed = [("disease_id", "disease_name", "gene"), ("Tiny", "Theirs", GENES[60])]
    theirs = read_input("diseases", write("a.tsv", listed))
    loaded.load_source(replace(theirs, example=True))
    ranking = brw.prioritize(brw.Dataset.from_neo4j(loaded), disease="Tiny", method="rwr")
    assert (ranking.disease, list(ranking.seeds["gene"])) == ("Tiny", [GENES[50]])


def test_a_query_says_when_its_runs_network_is_gone(loaded, toy, caplog):
    score(loaded)
    loaded.query("seed-neighbourhood")
    loaded.load("network", toy.edges[::2], name="ppi")
    loaded.query("top-candidates")
    assert "earlier version of" not in caplog.text
    loaded.query("seed-neighbourhood")
    assert "used an earlier version of ppi" in caplog.text


def test_queries_know_a_gene_in_two_systems_of_names(database):
    symbols = ["BRCA1", "TP53", "C6orf97", "ATM"]  # the third is now CCDC170
    numbers = ["672", "7157", "80129", "675"]  # the last is BRCA2
    runs = []
    for name, genes in ("symbols", symbols), ("numbers", numbers):
        database.load("network", list(pairwise(genes)), name=name)
    for name, method in ("symbols", "rwr"), ("numbers", "degree"):
        data = brw.Dataset.from_neo4j(database, network=name)
        runs.append(database.save(brw.prioritize(data, ["BRCA1"], method)))
    shared = database.query("shared-candidates", {"first": runs[0], "second": runs[1]})
    assert list(shared["gene"]) == ["TP53", "C6orf97"]
    assert list(database.query("only-one-method")["symbol"]) == ["BRCA2", "ATM"]
    assert list(database.query("paths-to-seeds", {"run": runs[0], "gene": "80129"})["steps"]) == [2]


def test_what_a_user_adds_outlives_the_sources(loaded, toy):
    edit(
        loaded,
        f"{EDGE} MATCH (s:Source {{name: 'ppi'}}), (t:Term {{id: 'process 1'}}), "
        "(c:Gene {id: 'T88X'}), (d:Gene {id: 'T89X'}), (e:Gene {id: 'T61X'}) "
        "SET r.note = 'edge', s.note = 'source', t.note = 'term', c.name = 'gene', d:Mine "
        "CREATE (:Notebook)-[:CITES]->(s), (a)-[:INTERACTS_WITH {network: 'ppi'}]->(e)",
    )
    score(loaded)
    loaded.load("network", toy.edges[:20], name="ppi")
    assert rows(loaded, f"{EDGE} RETURN r.note, r.network") == [["edge", "ppi"]]
    assert rows(loaded, "MATCH (:Notebook)-->(s:Source) RETURN s.note") == [["source"]]
    loaded.delete_run("brw")
    for name in ("ppi", "terms", "diseases"):
        loaded.remove_source(name)
    left = "MATCH (n) WHERE NOT n:BrwSchema AND NOT n:Notebook RETURN coalesce(n.id, n.name) AS id"
    assert set(loaded.query(left)["id"]) == {
        "ppi",
        "process 1",
        "T00X",
        "T01X",
        "T61X",
        "T88X",
        "T89X",
    }
    assert rows(loaded, "MATCH (:Gene)-[r]->() RETURN type(r), r.note, r.was_in ORDER BY r.note")[
        0
    ][:2] == ["RETIRED", "edge"]
    assert value(loaded, "MATCH ()-[r:INTERACTS_WITH]->() RETURN collect(r.was_in)") == ["ppi"]


@pytest.mark.parametrize(
    ("name", "kind", "change"),
    [
        ("ppi", "network", f"{EDGE} SET r.weight = 9"),
        (
            "terms",
            "annotations",
            "MATCH (g:Gene {id: 'T89X'}), (t:Term {id: 'process 0'}) "
            "CREATE (g)-[:ANNOTATED_WITH {source: 'terms'}]->(t)",
        ),
        ("diseases", "diseases", "MATCH (d:Disease {id: 'Tiny'}) SET d.name = 'Small'"),
    ],
)
def test_each_kind_of_edit_is_recorded_and_undone(name, kind, change, loaded, toy):
    edit(loaded, change)
    assert edited(brw.prioritize(brw.Dataset.from_neo4j(loaded), disease="Tiny")) == [name]
    loaded.load(kind, getattr(toy, kind))
    edit(loaded, "CREATE (:Note)")  # so that the relationships are read again
    assert edited(brw.prioritize(brw.Dataset.from_neo4j(loaded), disease="Tiny")) == []


def test_an_edited_network_is_used_as_it_stands_until_it_is_loaded_again(loaded, toy, caplog):
    before = score(loaded)
    assert unchecked(loaded) == []
    other = "MATCH (c:Gene {id: 'T89X'}) CREATE (c)-[:INTERACTS_WITH {network: 'ppi'}]->(a)"
    edit(loaded, f"{EDGE} {other} DELETE r")  # the number of edges is the same
    loaded.load("expressed", SEEDS)  # a write of our own does not hide it
    after = score(loaded)
    assert (edited(before), edited(after)) == ([], ["ppi"])
    assert "ppi was edited" in caplog.text
    edges = [edge[:2] for edge in toy.edges[1:]] + [("T00X", "T89X")]
    expected = brw.prioritize(brw.Dataset.from_files(edges, toy.annotations), SEEDS)
    assert after.table.equals(expected.table)
    assert rows(loaded, "MATCH (r:Run)-[u:USED]->() WHERE u.edited <> '' RETURN r.id") == [
        [after.id]
    ]
    for ranking in before, after:
        stored = brw.explain(loaded.run(ranking.id), GENES[9])
        assert stored.to_dict() == brw.explain(ranking, GENES[9]).to_dict()
    loaded.load("network", toy.network)
    again = score(loaded)
    assert (edited(again), again.table.equals(before.table)) == ([], True)


def test_a_source_of_the_first_release_is_judged_by_its_count_and_then_watched(loaded):
    edit(
        loaded, "MATCH (s:Source)-->(d:SourceData) REMOVE s.fingerprint, s.read_by DETACH DELETE d"
    )
    edit(loaded, f"{EDGE} DELETE r")
    assert edited(score(loaded)) == ["ppi"]
    edit(loaded, "MATCH (:Gene {id: 'T00X'})-[r:ANNOTATED_WITH]->() SET r.input = 'T89X'")
    assert edited(score(loaded)) == ["ppi", "terms"]

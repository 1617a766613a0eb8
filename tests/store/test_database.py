import gzip
import socket
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations
from pathlib import Path

import py2neo
import pytest
from graphs import score, value
from support import GENES, HOSTILE, SEEDS, snapshot, write

import brw
from brw.analysis.rankers import METHODS

RANKING = (
    "MATCH (g:Gene) WHERE g.brw_rank IS NOT NULL RETURN g.symbol, g.brw_score ORDER BY g.brw_rank"
)


def test_neo4j_and_files_give_the_same_ranking(loaded, toy):
    extra = [
        ("gene", "term", "DB"),
        *((g, t.replace(" ", "_"), "AB"[len(t) % 2]) for g, t in toy.links[::2]),
    ]
    obo = "[Term]\nid: process_1\nis_a: root\n[Term]\nid: root\nname: Everything\n"
    Path("tree.obo").write_text(obo)
    files = {"coexpression": toy.edges[::2], "expressed": GENES[10:30], "ontology": "tree.obo"}
    for kind, given in {**files, "annotations": write("extra.tsv", extra)}.items():
        loaded.load(kind, given)
    for options in ({}, {"weighted": True, "propagate": True}):
        pulled = brw.Dataset.from_neo4j(loaded, **options)
        read = brw.Dataset.from_files(
            toy.network, [toy.annotations, "extra.tsv"], **files, **options
        )
        for method in METHODS:
            expected = brw.prioritize(read, GENES[:10], method)
            found = brw.prioritize(pulled, disease="FIRST DISEASE", method=method)
            assert found.table.equals(expected.table)
            assert found.enriched.equals(expected.enriched)
    assert (
        value(loaded, "MATCH (:Term {id: 'process_1'})-[:IS_A]->(t) RETURN t.name") == "Everything"
    )


def test_a_run_comes_back_whole_and_the_active_one_stands_on_the_genes(loaded):
    first = score(loaded, dict.fromkeys([*SEEDS, "nonsense"], 2.0), permutations=20, restart=0.5)
    second = score(loaded, GENES[15:22], candidates=GENES[22:40])
    score(loaded, method="brw-multiomics")
    assert (
        loaded.query(RANKING).to_numpy().tolist()
        == second.table[["gene", "score"]].to_numpy().tolist()
    )
    loaded.activate(first.id)
    assert loaded.query(RANKING)["g.symbol"].tolist() == first.table["gene"].tolist()
    assert value(loaded, "MATCH (g:Seed) WITH g ORDER BY g.id RETURN collect(g.id)") == SEEDS
    stored = loaded.run()
    for part in ("table", "enriched", "seeds", "sources"):
        assert getattr(stored, part).equals(getattr(first, part))
    assert stored.parameters == first.parameters
    assert brw.explain(stored, GENES[9]).to_dict() == brw.explain(first, GENES[9]).to_dict()
    loaded.delete_run(first.id)
    assert loaded.query(RANKING).empty
    assert value(loaded, "MATCH (g:Gene) RETURN count(g.brw_multiomics_rank)") == 82
    assert loaded.runs()["active"].tolist() == [True, False]
    indexed = (
        "SHOW INDEXES YIELD properties WHERE properties[0] ENDS WITH 'brw_rank' RETURN count(*)"
    )
    assert value(loaded, indexed) == 1


def test_loading_again_changes_nothing_and_a_new_version_replaces_the_old(loaded, toy):
    before, times = snapshot(loaded), loaded.sources()["loaded_at"]
    loaded.load("network", toy.network)
    assert snapshot(loaded) == before
    assert loaded.sources()["loaded_at"].equals(times)
    Path("new.gz").write_bytes(gzip.compress(b"T00X T01X\nT01X NEW1\n"))
    loaded.load("network", "new.gz", name="ppi")
    assert brw.Dataset.from_neo4j(loaded).genes == ("NEW1", "T00X", "T01X")
    assert value(loaded, "MATCH (:Protein) RETURN count(*)") == 3
    loaded.load("network", toy.network)
    assert snapshot(loaded) == before


def test_a_run_outlives_its_sources(loaded, toy):
    ranking = score(loaded)
    loaded.load("network", [("A", "B")], name="ppi")
    loaded.remove_source("terms")
    stored = loaded.run(ranking.id)
    assert stored.table.equals(ranking.table)
    assert stored.enriched.equals(ranking.enriched)
    used = loaded.query("MATCH (:Run)-[:USED]->(s) RETURN s.checksum AS checksum")
    assert set(used["checksum"]) == set(ranking.sources["checksum"])
    with pytest.raises(brw.InputError, match="replaced or removed"):
        brw.explain(stored, GENES[9])
    brw.report(stored, "report.html")
    assert ranking.table["gene"][0] in Path("report.html").read_text()
    loaded.delete_run(ranking.id)
    for name in ("ppi", "diseases"):
        loaded.remove_source(name)
    assert value(loaded, "MATCH (n) RETURN collect(labels(n))") == [["BrwSchema"]]


def test_a_run_is_stored_even_if_its_network_went_while_it_was_computed(database, toy):
    database.load("network", toy.network)
    ranking = brw.prioritize(brw.Dataset.from_neo4j(database), SEEDS, "rwr")
    database.remove_source("ppi")
    assert database.run(database.save(ranking)).table.equals(ranking.table)


def test_the_order_of_loading_does_not_change_the_graph(database):
    history = [
        ("#tax_id", "GeneID", "Discontinued_GeneID", "Discontinued_Symbol"),
        (9606, 7157, 999999999, "OLDP53"),
    ]
    sources = [
        ("network", [("BRCA1", "TP53"), ("TP53", "C6orf97")], "symbols"),
        (
            "annotations",
            [("672", "x"), ("CCDC170", "x"), ("999999999", "y"), ("472", "y")],
            "terms",
        ),
        ("network", [("ENSG00000012048", "ENSG00000149311")], "ensembl"),
        ("genes", write("history.tsv", history), "history"),
    ]
    graphs = []
    for order in list(permutations(sources))[::6]:
        database.query("MATCH (n) DETACH DELETE n", write=True)
        for source in order:
            database.load(*source)
        graphs.append(snapshot(database))
    assert graphs[1:] == graphs[:1] * 3
    annotated = (
        "MATCH (g:Protein)-[:ANNOTATED_WITH]->({id: 'y'}) RETURN g.id, g.symbol ORDER BY g.id"
    )
    assert database.query(annotated).to_numpy().tolist() == [
        ["ENSG00000149311", "ATM"],
        ["TP53", "TP53"],
    ]
    with pytest.raises(brw.InputError, match=r"ensembl, symbols\. Choose one with --network"):
        brw.Dataset.from_neo4j(database)
    data = brw.Dataset.from_neo4j(database, network="symbols")
    assert brw.enrich(data, ["BRCA1"], alpha=1).loc[0, ["term", "size"]].tolist() == ["x", 2]


def test_nodes_that_are_not_ours_are_left_alone(database, toy):
    database.query(
        "CREATE (:Gene:Protein:Seed {id: 'T00X', brw_rank: 7})-[:INTERACTS_WITH {network: 'ppi'}]->"
        "(:Gene {id: 'T00X'}), (:Term {id: 'process 1'}), (:Source {name: 'ppi'}), "
        "(:Run {method: 'brw', active: true}), (:Disease)",
        write=True,
    )
    before = snapshot(database)
    database.load("network", toy.network)
    database.load("annotations", toy.annotations)
    ranking = score(database)
    assert len(ranking.table) == 82
    database.delete_run(ranking.id)
    database.remove_source("ppi")
    database.remove_source("terms")
    database.query("MATCH (s:BrwSchema) DELETE s", write=True)
    assert snapshot(database) == before


def test_simultaneous_loads_and_runs_each_see_one_version(loaded, toy):
    versions = [toy.edges, [edge for i, edge in enumerate(toy.edges) if i % 7]]
    expected = [
        brw.prioritize(brw.Dataset.from_files(v, toy.annotations), SEEDS).table for v in versions
    ]

    def work(number):
        with brw.Database() as database:
            database.load("network", versions[number % 2], name="ppi")
            return score(database)

    with ThreadPoolExecutor(4) as pool:
        for ranking in pool.map(work, range(8)):
            assert any(map(loaded.run(ranking.id, with_data=False).table.equals, expected))
    assert loaded.runs()["active"].sum() == 1
    assert loaded.query(RANKING)["g.symbol"].tolist() == loaded.run().table["gene"].tolist()
    assert value(loaded, "MATCH ()-[r:INTERACTS_WITH]->() RETURN count(r)") in map(len, versions)


def test_a_newer_schema_is_refused(loaded, toy, cli):
    loaded.query("MATCH (s:BrwSchema) SET s.version = 99", write=True)
    for command in (["sources"], ["load", "network", toy.network], ["score", "--seeds", toy.seeds]):
        assert "Upgrade brw" in cli(*command, status=1).err


def test_names_stay_text_in_the_graph(loaded):
    loaded.load("diseases", {HOSTILE: SEEDS}, name=HOSTILE)
    score(loaded, None, disease=HOSTILE)
    assert loaded.run().disease == HOSTILE
    assert (
        loaded.query("MATCH (d:Disease {name: $n}) RETURN d.id", {"n": HOSTILE}).iloc[0, 0]
        == HOSTILE
    )
    loaded.remove_source(HOSTILE)


def test_a_wrong_password_or_a_silent_server_is_one_message(database, cli, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", "not-the-password")
    assert cli("sources", status=1).err.count("Check NEO4J_USERNAME and NEO4J_PASSWORD.\n") == 1
    monkeypatch.setattr("brw.cypher.client.PATIENCE", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("NEO4J_URI", f"bolt://127.0.0.1:{silent.getsockname()[1]}")
        (line,) = cli("sources", status=1).err.splitlines()
    assert "cannot be reached" in line
    assert cli("sources", status=1).err == line + "\n"
    monkeypatch.setenv("NEO4J_URI", "127.0.0.1:port")
    assert "not a Neo4j address" in cli("sources", status=1).err


def test_py2neo(loaded, server, toy):
    genes = {*SEEDS, *score(loaded).table["gene"][:5]}
    graph = py2neo.Graph(server["NEO4J_URI"], auth=("neo4j", server["NEO4J_PASSWORD"]))
    with brw.Database.from_py2neo(graph) as database:
        module = database.subgraph(top=5)
    assert isinstance(module, py2neo.Subgraph)
    assert {node["id"] for node in module.nodes} == genes
    assert len(module.relationships) == sum({a, b} <= genes for a, b, _ in toy.edges)

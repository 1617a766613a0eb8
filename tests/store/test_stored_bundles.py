"""Bundles in the graph."""

import logging
from itertools import pairwise

import numpy as np
import pytest
from graphs import PAPERS, assert_pulls_back, edit, enlarge, rows, score, unchecked, value
from support import GENES, LONE, SEEDS, snapshot, write

import brw
from brw.cypher.queries import library
from brw.data import selection
from brw.data.additions import with_additions
from brw.data.assembly import Shaping
from brw.data.bundle import Bundle
from brw.server.local import LocalServer


@pytest.fixture
def bundle(manifest):
    return Bundle.open(enlarge(manifest))


def pulled(database, *bundles, **names):
    return brw.Dataset(selection.assembly(database.client, names, Shaping(), bundles))


def test_a_bundle_is_held_whole_replaced_and_removed(database, bundle, manifest, cli):
    database.load_bundle(manifest)
    position = database.client.state()[1]
    database.load_bundle(manifest)
    assert database.client.state()[1] == position  # nothing was written
    assert unchecked(database) == []
    assert_pulls_back(database, bundle.sources())
    edit(database, "MATCH (g:Gene {id: 'T01X'}) SET g.note = 'mine'")
    assert len(unchecked(database)) == 7
    assert_pulls_back(database, bundle.sources())  # now from the relationships
    assert unchecked(database) == []
    assert rows(
        database,
        "MATCH (g:Gene {id: 'T01X'})-[f:HAS_FEATURES]->(t) RETURN g.name, t.columns, f.values",
    ) == [["toy protein 1", ["brain", "liver"], [10.0, 2.0]]]
    assert database.sources().set_index("name")["released"]["toy/genes"] == "2020-01-02"

    write(manifest.parent / "ppi.tsv", pairwise(GENES))
    manifest.write_text(manifest.read_text().replace('{name = "papers"', '{name = "articles"'))
    database.load_bundle(manifest)
    assert_pulls_back(database, Bundle.open(manifest).sources())
    assert value(database, "MATCH ()-[r:INTERACTS_WITH]->() RETURN count(r)") == 89
    assert value(database, "MATCH ()-[r {source: 'toy/papers'}]->() RETURN count(r)") == 0

    assert "brw sources remove toy." in cli("sources", "remove", "toy/go", status=1).err
    with pytest.raises(brw.InputError, match="already used by a source of the bundle toy"):
        database.load("network", [("A", "B")], name="toy/ppi")
    cli("sources", "remove", "toy")
    (node,) = database.query("MATCH (n) WHERE NOT n:BrwSchema RETURN n")["n"]
    assert node.keys() == {"labels", "brw_key", "id", "symbol", "note"}


def test_the_importer_makes_the_same_graph_before_the_first_start(bundle, tmp_path, monkeypatch):
    monkeypatch.setenv("BRW_HOME", str(tmp_path / "home"))
    try:
        with brw.Database.with_bundle(bundle) as database:
            assert unchecked(database) == []
            assert "changes" not in database.client.state()[0]  # no transaction has loaded it
            imported = snapshot(database)
            assert_pulls_back(database, bundle.sources())
            database.remove_source("toy")
            database.load_bundle(bundle)
            assert snapshot(database) == imported
    finally:
        LocalServer().stop()


def test_a_bundle_and_a_users_own_sources_do_not_mix(loaded, bundle, toy, caplog):
    loaded.load("annotations", [("OLDT", "process 1"), *toy.links[:40]], name="mine")
    own = "MATCH (g:Gene)-[r {source: 'mine'}]->(t) RETURN g.id, r, t.id ORDER BY g.id, t.id"
    links, before = rows(loaded, own), score(loaded)
    annotations = rows(loaded, "gene-annotations", gene=GENES[0])
    loaded.load_bundle(bundle)
    loaded.load("network", toy.edges, name="ppi")  # names are resolved again
    assert rows(loaded, own) == links  # OLDT is T00X only in the bundle
    assert rows(loaded, "gene-annotations", gene=GENES[0]) == annotations
    after = brw.prioritize(pulled(loaded), SEEDS)
    assert after.table.equals(before.table)
    assert list(after.sources["name"]) == list(before.sources["name"])
    assert pulled(loaded, "toy").genes == pulled(loaded, network="toy/ppi").genes
    with pytest.raises(brw.InputError, match="--add"):
        pulled(loaded, "toy", annotations="mine")
    with pytest.raises(brw.InputError, match="--add"):
        pulled(loaded, annotations="toy/go")
    loaded.remove_source("ppi")
    assert LONE[3] in pulled(loaded).genes
    assert "the bundle toy is used, without your mine" in caplog.text


def test_a_bundles_run_comes_back_whole(database, manifest, tmp_path, cli, caplog):
    extra = write(tmp_path / "screen.tsv", [("gene", "term"), *((g, "hit") for g in GENES[:12])])
    bundles = with_additions(manifest, {"annotations": extra})
    brw.Database.with_bundle(*bundles).close()
    loci = {"a": [GENES[9], GENES[50], LONE[3]], "b": [GENES[12]]}
    request = {"disease": "SA", "method": "fusion", "candidates": loci, "name": "mine"}
    data = brw.Dataset.from_bundle(manifest, add={"annotations": extra})
    expected = brw.prioritize(data, **request)
    ranking = brw.prioritize(pulled(database, "toy", "toy+screen"), **request)
    assert ranking.table.equals(expected.table)
    ranking.record.weights = [{"source": "ppi", "view": "walk", "weight": 0.375}]
    first = database.save(expected)
    database.save(ranking)
    assert unchecked(database) == []  # nor do a method's indexes and columns count as edits
    assert database.runs()[["id", "name"]].to_numpy().tolist() == [
        [ranking.id, "mine"],
        [first, ""],
    ]

    stored = database.run("mine")
    for part in ("table", "enriched", "seeds", "sources", "loci", "unranked", "weights"):
        assert getattr(stored, part).equals(getattr(ranking, part)), part
    assert (stored.id, stored.name) == (ranking.id, "mine")
    assert brw.explain(stored, GENES[9]).to_dict() == brw.explain(ranking, GENES[9]).to_dict()
    assert "0.375" in cli("runs", "show", "mine").out
    top = database.query(library()["top-candidates"].pasteable({"run": "mine"}))
    assert list(top["gene"]) == list(ranking.table["gene"])
    ranking.name = "rwr"
    with pytest.raises(brw.InputError, match="another name"):
        database.save(ranking)

    # An edit reaches the next ranking, though the cache holds the bundle as it was.
    edit(database, f"MATCH (:Gene {{id: '{GENES[9]}'}})-[r:INTERACTS_WITH]-() DELETE r")
    caplog.set_level(logging.WARNING)
    brw.Database.with_bundle(*bundles).close()
    edited = brw.prioritize(pulled(database, "toy"), SEEDS, "rwr")
    assert GENES[9] not in edited.table["gene"].tolist()
    assert "toy/ppi was edited" in caplog.text
    assert selection.edited(database.client, ["toy"])
    assert database.run(database.save(edited)).record.parts.provenance[0]["edited"]
    assert "edited" not in database.run("mine").record.parts.provenance[0]
    database.load_bundle(manifest)
    assert not selection.edited(database.client, ["toy"])
    assert database.run(edited.id).record.parts.provenance[0]["edited"]


def test_the_papers_phenotypes_and_tissues_that_join_a_candidate_to_the_seeds(database, bundle):
    database.load_bundle(bundle)
    database.save(brw.prioritize(pulled(database), SEEDS, "rwr"))
    assert rows(database, "shared-papers", gene=GENES[9]) == [
        [GENES[9], "PMID:1", SEEDS[:2], 3, "toy/papers"],
        [GENES[9], "PMID:2", SEEDS[2:], len(PAPERS["PMID:2"]), "toy/papers"],
    ]
    assert rows(database, "shared-phenotypes", gene=GENES[70]) == [
        [GENES[70], "tremor", "tremor", SEEDS, 9, "toy/signs"]
    ]
    levels = np.array([[10, 1 + i % 7] for i in range(10)])
    ratios = levels / levels.mean(axis=1, keepdims=True)
    tissues = database.query("shared-tissues", {"gene": GENES[9]})
    assert list(tissues["tissue"]) == ["brain", "liver"]
    np.testing.assert_allclose(tissues["gene_ratio"], ratios[9])
    np.testing.assert_allclose(tissues["seeds_ratio"], ratios[:8].mean(axis=0))

"""A run keeps the versions of its sources, and an upgrade costs no run and no edit."""

from contextlib import suppress
from itertools import count, pairwise
from pathlib import Path

import pytest
from graphs import edit, enlarge, rows, score, unchecked, value
from support import GENES, SEEDS, snapshot, write

import brw
from brw.cypher import turns
from brw.loader.graph import bulk_writes

EDGE = "MATCH (:Gene {id: 'T08X'})-[r:INTERACTS_WITH]-(:Gene {id: 'T09X'})"
PIECES = "MATCH (d:SourceData) WHERE NOT EXISTS { (:Source)-->(d) } RETURN count(d)"


def account(database, name):
    """All that a user can ask of a run."""
    run = database.run(name)
    brw.report(run, "report.html", top=5, repeats=0)
    module = sorted(map(sorted, run.to_networkx().edges))
    return brw.explain(run, GENES[9]).to_dict(), module, Path("report.html").read_text()


def kept(database):
    return database.kept_sources()[["name", "runs"]].to_numpy().tolist()


def append(path, text):
    path.write_text(path.read_text() + text)


def test_a_replaced_source_stays_until_its_last_run_goes(loaded, toy, cli):
    for name in ("a", "b"):
        score(loaded, name=name)
    before = account(loaded, "a")
    loaded.load("network", toy.edges[::2], name="ppi")
    score(loaded, name="c")
    assert account(loaded, "a") == before
    assert kept(loaded) == [["ppi", ["a", "b"]]]
    assert "Kept for the runs a, b: earlier versions of ppi" in cli("sources").err
    assert "ppi.tsv" in cli("sources", "kept").out
    assert unchecked(loaded) == []
    loaded.load("network", toy.network)  # it is the loaded one again, and the other is kept
    assert kept(loaded) == [["ppi", ["c"]]]
    loaded.load("network", toy.edges[::3], name="ppi")
    loaded.delete_run("b")
    assert account(loaded, "a") == before
    for name in ("a", "c"):
        loaded.delete_run(name)
    assert (kept(loaded), value(loaded, PIECES)) == ([], 0)


def test_removing_a_source_frees_every_version_and_names_the_runs(loaded, toy, cli):
    score(loaded, name="early")
    loaded.load("annotations", toy.links[::2], name="terms")
    score(loaded, name="late")
    score(loaded, method="rwr", name="walk")
    assert "cannot be explained: late, early." in cli("sources", "remove", "terms").err
    assert (kept(loaded), value(loaded, PIECES)) == ([], 0)
    assert loaded.run("early").record.parts is None
    assert loaded.run("walk").record.parts is not None
    assert "explained" not in cli("sources", "remove", "diseases").err


def test_a_run_on_an_edited_source_outlives_the_next_edit(loaded, toy):
    edit(loaded, f"{EDGE} DELETE r")
    score(loaded, name="a")
    score(loaded, name="b")
    before = account(loaded, "a")
    edit(loaded, "MATCH (:Gene {id: 'T09X'})-[r:INTERACTS_WITH]-() DELETE r")
    assert account(loaded, "a") == before
    loaded.load("network", toy.network)
    assert account(loaded, "a") == before
    assert kept(loaded) == [["ppi", ["a", "b"]]]


def test_an_upgrade_renews_only_what_changed(database, manifest, caplog):
    brw.find("SA", bundle=enlarge(manifest), name="old")
    before = account(database, "old")
    ids = "MATCH ()-[r:INTERACTS_WITH|HAS_FEATURES]->() RETURN collect(elementId(r))"
    untouched = sorted(value(database, ids))
    append(manifest.with_name("genes.tsv"), "HGNC:999999\tNEW1\tnew protein\t\n")
    append(manifest.with_name("go.tsv"), "NEW1\tprocess 1\tP\n")
    manifest.write_text(manifest.read_text().replace('{name = "papers"', '{name = "articles"'))
    caplog.clear()
    assert "NEW1" in brw.find("SA", bundle=manifest).table["gene"].tolist()
    assert (
        "toy has changed, so brw is updating genes, go, articles; removing papers." in caplog.text
    )
    assert sorted(value(database, ids)) == untouched
    assert account(database, "old") == before
    sizes = database.kept_sources().set_index("name")["bytes"]
    assert sorted(sizes.index[sizes > 0]) == ["toy/genes", "toy/go", "toy/papers"]
    assert unchecked(database) == []
    database.delete_run("old")
    assert (kept(database), value(database, PIECES)) == ([], 0)
    assert brw.explain(database.run(), "NEW1").rank


def test_a_new_version_number_leaves_edits_alone(database, manifest, caplog):
    brw.find("SA", bundle=manifest)
    edit(database, f"{EDGE} DELETE r")
    edit(database, "MATCH (s:Source) SET s.read_by = '0.0.1'")
    caplog.clear()
    assert brw.find("SA", bundle=manifest).sources["edited"].any()
    assert value(database, f"{EDGE} RETURN count(r)") == 0
    assert "has changed" not in caplog.text
    assert "new version" not in caplog.text


@pytest.mark.parametrize(
    "file, line, change, stands",
    [
        ("ppi.tsv", "T00X\tT89X\t1\n", f"{EDGE} DELETE r", f"{EDGE} RETURN count(r) = 0"),
        (
            "tree.obo",
            "[Term]\nid: GO:0000004\n",
            "MATCH ()-[r:IS_A]->() DELETE r",
            "RETURN COUNT { ()-[:IS_A]->() } = 0",
        ),
    ],
)
def test_an_edited_source_with_a_new_version_is_kept_until_it_is_asked_for(
    file, line, change, stands, database, manifest, caplog
):
    brw.find("SA", bundle=enlarge(manifest))
    edit(database, change)
    brw.find("SA", bundle=manifest, name="edited")
    before = account(database, "edited")
    append(manifest.with_name(file), line)
    append(manifest.with_name("signs.tsv"), "T71X\ttremor\n")
    for renews in (True, False):
        caplog.clear()
        ranking = brw.find("SA", bundle=manifest)
        assert ("updating signs." in caplog.text) == renews
        assert "has a new version, but the old version is kept" in caplog.text
        assert "brw load bundle" in caplog.text
        assert value(database, stands)
        assert not ranking.table.set_index("gene")["novel"]["T71X"]
        assert brw.explain(database.run(ranking.id), GENES[9]).rank
    database.load_bundle(manifest)
    caplog.clear()
    assert brw.find("SA", bundle=manifest).table.equals(
        brw.find("SA", bundle=manifest, store=False).table
    )
    assert not value(database, stands)
    assert "edited" not in caplog.text
    assert account(database, "edited") == before


def test_a_renamed_term_outlives_a_new_version_of_another_source(database, manifest):
    append(enlarge(manifest).with_name("go.tsv"), "T00X\tGO:0000001\tP\n")
    brw.find("SA", bundle=manifest)
    edit(database, "MATCH (t:Term {id: 'GO:0000001'}) SET t.name = 'mine'")
    append(manifest.with_name("tree.obo"), "[Term]\nid: GO:0000004\n")
    brw.find("SA", bundle=manifest)
    assert rows(database, "MATCH (t:GOTerm) WHERE t.id ENDS WITH '1' RETURN t.name") == [["mine"]]


def test_an_upgrade_that_is_stopped_after_any_commit_loses_nothing(database, manifest, monkeypatch):
    monkeypatch.setattr(turns, "STAGE", 200)
    monkeypatch.setattr(bulk_writes, "BATCH", 120)
    brw.find("SA", bundle=manifest, name="plain")
    edit(database, f"{EDGE} DELETE r")
    brw.find("SA", bundle=manifest, name="edited")
    before, graph = [account(database, name) for name in ("plain", "edited")], snapshot(database)
    append(manifest.with_name("go.tsv"), "T50X\tprocess 1\tP\n")
    append(manifest.with_name("ppi.tsv"), "T00X\tT89X\t1\n")
    commit = turns.Transaction.commit
    for last in count(1):
        made = count(1)

        def commit_and_stop(transaction, made=made, last=last):
            commit(transaction)
            if transaction.unfinished and next(made) == last:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch, suppress(KeyboardInterrupt):
            patch.setattr(turns.Transaction, "commit", commit_and_stop)
            database.load_bundle(manifest, keep_edits=True)
        assert [account(database, name) for name in ("plain", "edited")] == before
        if snapshot(database) != graph:
            break
    assert last > 2
    brw.find("SA", bundle=manifest)
    assert value(database, f"{EDGE} RETURN count(r)") == 0
    assert [account(database, name) for name in ("plain", "edited")] == before


def test_added_files_of_one_name_are_told_apart_by_content(database, manifest):
    def find(year, step):
        file = write(f"screen.{year}.tsv", pairwise([*SEEDS, *GENES[9::step]]))
        ranking = brw.find("SA", bundle=manifest, add={"network": file}, name=f"y{year}")
        alone = brw.find("SA", bundle=manifest, add={"network": file}, store=False)
        assert ranking.table.equals(alone.table)
        return account(database, f"y{year}")

    accounts = [find(2025, 2), find(2026, 3)]
    mine = "MATCH ()-[r:INTERACTS_WITH {network: 'toy+screen/screen'}]->()"
    edit(database, f"{mine} WITH r LIMIT 1 DELETE r")
    edges = value(database, f"{mine} RETURN count(r)")
    accounts.append(find(2027, 4))
    assert value(database, f"{mine} RETURN count(r)") == edges
    assert [account(database, f"y{year}") for year in (2025, 2026, 2027)] == accounts

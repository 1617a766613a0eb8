from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest
from support import GENES, LONE, SEEDS, tsv, write
from threadpoolctl import threadpool_info

import brw


def test_find_stores_what_no_store_gives_and_never_mixes_with_own_sources(
    loaded, manifest, toy, cli
):
    own = cli("score", "--seeds", toy.seeds, "-m", "fusion").out
    write("mine.tsv", [("gene", "term"), *((gene, "screen") for gene in [*SEEDS, LONE[3]])])
    query = "find", "smith ataxia", "--bundle", manifest, "--add", "mine.tsv"
    cli(*query, "--no-store", "-o", "alone.tsv")
    cli(*query, "--name", "mine", "-o", "stored.tsv")
    cli("export", "--run", "mine", "-o", "back.tsv")
    assert tsv("alone.tsv").equals(tsv("stored.tsv"))
    assert tsv("alone.tsv").equals(tsv("back.tsv"))

    run, fresh = loaded.run("mine"), brw.find("SA", bundle=manifest, add="mine.tsv", store=False)
    assert run.trust == fresh.trust != ""
    for table in ("novel", "weights", "seeds"):
        assert getattr(run, table).equals(getattr(fresh, table))
    assert "screen" in cli("explain", LONE[3]).out
    best = fresh.novel["gene"][0]
    assert f"{best} ranks 1 " in cli("explain", best, "--novel").out

    assert cli("score", "--seeds", toy.seeds, "-m", "fusion").out == own
    flags = "score", "--disease", "SA", "-m", "forecast", "--bundle"
    assert cli(*flags, "toy").out == cli(*flags, manifest).out


def test_find_follows_the_graph_once_it_is_edited(database, manifest, caplog):
    before = brw.find("SA", bundle=manifest, method="rwr").table.set_index("gene")["score"]
    database.query(
        "MATCH (:Gene {id: $gene})-[r:INTERACTS_WITH]-() DELETE r", {"gene": GENES[9]}, write=True
    )
    ranking = brw.find("SA", bundle=manifest, method="rwr")
    assert before[GENES[9]] > 0
    assert GENES[9] not in set(ranking.table["gene"])
    assert "toy/ppi was edited" in caplog.text
    assert ranking.sources.set_index("name")["edited"]["toy/ppi"]


def test_find_without_a_reachable_server_names_the_way_round(manifest, monkeypatch):
    monkeypatch.setenv("NEO4J_URI", "no address")
    with pytest.raises(brw.DatabaseError, match="--no-store"):
        brw.find("SA", bundle=manifest)


def test_threads_find_at_once_with_files_of_one_name(database, manifest):
    files = [write(f"screen.{i}.tsv", pairwise([*SEEDS, *GENES[9 :: i + 2]])) for i in range(4)]
    limits = [library["num_threads"] for library in threadpool_info()]

    def find(file, store=True):
        return brw.find("SA", bundle=manifest, add={"network": file}, store=store)

    with ThreadPoolExecutor(4) as pool:
        rankings = list(pool.map(find, files * 2))
    assert [library["num_threads"] for library in threadpool_info()][: len(limits)] == limits
    for ranking, file in zip(rankings, files * 2, strict=True):
        alone, stored = find(file, store=False), database.run(ranking.id)
        assert stored.table.equals(alone.table)
        assert brw.explain(stored, GENES[9]).to_dict() == brw.explain(alone, GENES[9]).to_dict()

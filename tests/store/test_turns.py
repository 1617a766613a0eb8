"""Commands that meet, readers without rights, and long changes that are stopped."""

import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import neo4j
import pytest
from graphs import edit, score, value
from support import GENES, SEEDS, snapshot, wait_until

import brw
from brw.cypher import turns
from brw.cypher.client import Client
from brw.data import access
from brw.data.inputs import read_input
from brw.loader.graph import bulk_writes
from brw.loader.graph.ingest import Change

EDGES = "MATCH ()-[r:INTERACTS_WITH]->() RETURN count(r)"


@pytest.fixture
def reader(connected):
    """A connection on which the server refuses every write."""
    with brw.Database() as database:
        client = database.client
        client.session = lambda write: Client.session(client, write=False)
        yield database


@pytest.fixture
def small_stages(monkeypatch):
    monkeypatch.setattr(turns, "STAGE", 200)
    monkeypatch.setattr(bulk_writes, "BATCH", 120)


@pytest.mark.usefixtures("small_stages")
def test_readers_wait_for_a_first_load_and_say_whose(database, reader, toy, caplog, monkeypatch):
    monkeypatch.setattr(turns, "QUIET_WAIT", 0.1)
    with ThreadPoolExecutor(2) as pool, brw.Database() as other:
        with access.write(database.client, long=True) as stored:
            counts = []

            def midway(done, total):
                if done == 240:  # a stage is committed, and more are to come
                    counts.extend(pool.submit(value, each, EDGES) for each in (other, reader))
                    wait_until(lambda: caplog.text.count(f"(process {os.getpid()} on") == 2)

            Change(stored, access.CONTEXT, [read_input("network", toy.network)]).apply(midway)
        assert [each.result() for each in counts] == [len(toy.edges)] * 2


def test_reading_needs_no_right_to_write(loaded, reader, toy):
    ranking = score(loaded)
    edit(loaded, "MATCH (s:BrwSchema) REMOVE s.declared")  # as the first release leaves it
    position = loaded.client.state()[1]
    assert brw.prioritize(brw.Dataset.from_neo4j(reader), SEEDS).table.equals(ranking.table)
    assert brw.explain(reader.run(), GENES[9]).to_dict() == brw.explain(ranking, GENES[9]).to_dict()
    assert (len(reader.sources()), len(reader.runs()), len(reader.query("top-candidates"))) == (
        3,
        1,
        20,
    )
    assert loaded.client.state()[1] == position
    with pytest.raises(brw.DatabaseError):
        reader.save(ranking)


@pytest.mark.usefixtures("small_stages")
def test_a_long_load_that_is_stopped_after_any_commit_is_all_or_nothing(loaded, toy, monkeypatch):
    newer = [(a.replace("T8", "t8"), b.replace("T8", "t8")) for a, b, _ in toy.edges]  # links move
    commit, states = turns.Transaction.commit, [snapshot(loaded)]

    def load_until(last):
        made = count(1)

        def commit_and_stop(transaction):
            commit(transaction)
            if next(made) == last and transaction.unfinished:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch, suppress(KeyboardInterrupt):
            patch.setattr(turns.Transaction, "commit", commit_and_stop)
            loaded.load("network", newer, name="ppi")

    for last in count(1):
        load_until(last)
        assert loaded.client.state()[0]["unfinished"]
        states.append(snapshot(loaded))
        if states[-1] != states[0]:
            break
    assert last > 2
    edit(loaded, "MATCH (n) DETACH DELETE n")
    for kind in ("network", "annotations", "diseases"):
        loaded.load(kind, getattr(toy, kind))
    load_until(None)
    assert snapshot(loaded) == states[-1]
    assert value(loaded, "MATCH (:Gene {id: 't88X'})-[r:ANNOTATED_WITH]->() RETURN count(r)") > 0


def test_an_index_that_a_killed_server_left_without_its_constraint_is_made_again(database):
    edit(database, "DROP CONSTRAINT brw_gene_set IF EXISTS")
    edit(database, "CREATE INDEX brw_gene_set FOR (n:GeneSet) ON (n.half_made)")
    database.load("expressed", SEEDS)
    assert "brw_gene_set" in set(database.query("SHOW CONSTRAINTS YIELD name")["name"])


def test_a_transaction_waits_for_the_write_before_it(database, monkeypatch):
    sent, begin = [], neo4j.Session._get_bookmarks  # noqa: SLF001

    def noting(session):
        sent.append(begin(session))
        return sent[-1]

    with database.client.session(write=True) as session:
        session.run("CREATE (:Note)").consume()
        written = session.last_bookmarks().raw_values
    monkeypatch.setattr(neo4j.Session, "_get_bookmarks", noting)
    assert database.client.query("MATCH (n:Note) RETURN count(n)", {})[1] == [[1]]
    assert set(sent[-1]) == written != set()

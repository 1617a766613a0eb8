"""`brw update`: downloads from a server on loopback, failures, undoing, and the graph."""

import gzip
import http.server
import os
import signal
import threading
from datetime import datetime
from pathlib import Path

import made_up_releases as made
import pytest
from made_up_releases import G

import brw
from brw.data import fetching, refreshing, updates
from brw.data.producers import transfer

DISPUTE = made.clingen((G[1], 2, "Disputed"), (G[2], 2, "Definitive"))
LATER = made.clingen((G[3], 2, "Refuted"), (G[2], 2, "Definitive"), created="2031-01-01")
SUMMARIES = made.summaries({G[12]: "It binds things."})


def rejected():
    return brw.find("Smith ataxia", store=False).rejected["gene"].tolist()


@pytest.fixture
def site(shipped, monkeypatch):
    """The reply for each source: a text or a status. ``log`` has each status that was sent."""
    replies = {"log": []}

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            reply = replies.get(self.path[1:], 404)
            body, status = (b"", reply) if isinstance(reply, int) else (reply.encode(), 200)
            if self.headers["If-None-Match"] == (tag := f'"{hash(reply)}"'):
                body, status = b"", 304
            replies["log"].append(status)
            self.send_response(status)
            self.send_header("Content-Length", len(body) + replies.get("lost bytes", 0))
            self.send_header("ETag", tag)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        for name, public in list(fetching.SOURCES.items()):
            address = f"http://127.0.0.1:{server.server_port}/{name}"
            monkeypatch.setitem(fetching.SOURCES, name, public._replace(urls=(address,)))
        yield replies
        server.shutdown()


def test_an_update_says_what_changed_skips_what_has_not_and_can_be_undone(site, cli):
    site["clingen"] = DISPUTE
    before = brw.find("Smith ataxia", store=False).table
    assert site["log"] == []
    said = cli("update", "clingen").out
    assert "clingen: updated (release of 2030-01-02)" in said
    assert "remove 2 seeds from 2 lists" in said
    assert rejected() == [G[1]]
    folder = updates.current()
    assert "clingen: unchanged" in cli("update", "clingen").out
    assert (site["log"], updates.current()) == ([200, 304], folder)
    site["clingen"] = LATER
    assert (
        "Since the last update, 2 rows are new and 2 were removed" in cli("update", "clingen").out
    )
    assert rejected() == [G[3]]
    assert "All sources: undone." in cli("update", "--undo").out
    assert brw.find("Smith ataxia", store=False).table.equals(before)
    assert not list(updates.updates_folder().glob("bundle-*"))


def test_without_names_all_are_tried_and_one_failure_spares_the_others(site, cli):
    site.update({"clingen": DISPUTE, "gene-summaries": SUMMARIES})
    said = cli("update", status=1)
    assert said.out.count(": updated") == 2
    assert "gencc: failed" in said.out
    assert "--url gencc=ADDRESS" in said.out
    assert "contact OMIM" in " ".join(said.err.split())
    assert rejected() == [G[1]]
    assert "OMIM" not in cli("update", "clingen").err


@pytest.mark.parametrize(
    "replies, message, requests",
    [
        ({"clingen": LATER, "lost bytes": 9}, "was interrupted", 3),
        ({"clingen": LATER[:-30]}, "stopped early", 1),
        ({"clingen": "<html><body>Sorry</body></html>"}, "not the expected table", 1),
        ({"clingen": LATER.replace("MONDO)", "DOID)")}, "may have changed the format", 1),
        ({"clingen": made.clingen(("NOGENE", 2, "Strong"))}, "No row of the file", 1),
        ({"clingen": 503}, "HTTP 503", 3),
        ({"clingen": 429}, "fewer requests", 1),
    ],
)
def test_a_bad_download_leaves_the_source_as_it_was(site, replies, message, requests):
    site["clingen"] = DISPUTE
    brw.update("clingen")
    site.update(replies | {"log": []})
    with pytest.raises(brw.InputError, match=f"{message}.*The release of 2030-01-02 stays"):
        brw.update("clingen")
    assert (len(site["log"]), rejected()) == (requests, [G[1]])


def test_a_download_that_spoils_its_source_is_put_back_beside_one_that_is_used(update):
    update(clingen=DISPUTE)
    with pytest.raises(brw.InputError, match=r"Not updated: clingen\. The other"):
        update(clingen=made.clingen(("NOGENE", 2, "Strong")), gene_summaries=SUMMARIES)
    assert rejected() == [G[1]]
    assert update(clingen=DISPUTE, gene_summaries=SUMMARIES)["status"].tolist() == ["unchanged"] * 2


def test_a_download_that_is_much_shorter_than_the_last_is_refused(update):
    rows = [(G[30], 9, paper, "EFO:0000001") for paper in range(1_000)]
    update(gwas_catalog=made.catalog(*rows))
    with pytest.raises(brw.InputError, match=r"799 records.*--undo gwas-catalog"):
        update(gwas_catalog=made.catalog(*rows[:799]))
    assert update(gwas_catalog=made.catalog(*rows[:800]))["status"].item() == "updated"


def test_gencc_is_asked_at_most_twenty_times_a_day(site):
    site["gencc"] = made.gencc((G[1], 2, "Strong", "A lab"))
    for _ in range(20):
        brw.fetch("gencc")
    with pytest.raises(brw.InputError, match="20 downloads a day"):
        brw.update("gencc")
    assert len(site["log"]) == 20
    assert brw.update(urls={"gencc": "gencc.tsv"})["status"].item() == "updated"


def test_a_daily_limit_says_when_it_ends_and_then_does(shipped, monkeypatch):
    def ask(day, hour):
        monkeypatch.setattr(transfer.time, "time", datetime(2030, 1, day, hour).timestamp)
        transfer.count_request("gencc", 2)

    ask(1, 9)
    ask(1, 15)
    with pytest.raises(transfer.TransferError, match="after 2030-01-02 09:00"):
        ask(2, 8)
    ask(2, 9)
    with pytest.raises(transfer.TransferError, match="after 2030-01-02 15:00"):
        ask(2, 10)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork")
@pytest.mark.parametrize(
    "module, step", [(fetching, "record"), (refreshing, "whole_file"), (updates, "adopt")]
)
def test_a_kill_changes_nothing_and_the_next_update_works(update, module, step):
    update(clingen=DISPUTE)
    if not (child := os.fork()):
        try:
            setattr(module, step, lambda *_: os.kill(os.getpid(), signal.SIGKILL))
            update(clingen=LATER)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    assert rejected() == [G[1]]
    update(clingen=LATER)
    assert rejected() == [G[3]]
    assert len(list(updates.updates_folder().glob("bundle-*"))) == 2


def test_one_source_can_be_undone_alone(update):
    update(clingen=DISPUTE, gene_summaries=SUMMARIES)
    assert brw.update("clingen", undo=True)["status"].item() == "undone"
    names = set(brw.find("Smith ataxia", store=False).sources["name"])
    assert (rejected(), "human/gene-summaries" in names) == ([], True)


def test_a_bundle_that_extends_human_follows_the_update(update):
    Path("own.toml").write_text('name = "own"\nextends = "human"\n')
    update(clingen=DISPUTE)
    assert brw.find("Smith ataxia", bundle="own.toml", store=False).rejected["gene"].item() == G[1]


def test_a_lost_update_is_reported_and_undone(update, cli):
    update(clingen=DISPUTE)
    (updates.current() / "bundle.toml").unlink()
    assert "brw update --undo" in cli("find", "ataxia", "--no-store", status=1).err
    cli("update", "--undo")
    assert rejected() == []


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["clinvar"], "No source is named 'clinvar'"),
        (["--url", "clingen.csv"], "NAME=ADDRESS"),
        (["--url", "clingen=nothing.csv"], "No such file"),
        (["--undo", "--url", "clingen=x"], "takes no --url"),
    ],
)
def test_mistakes_in_the_command(shipped, cli, arguments, message):
    said = cli("update", *arguments, status=1)
    assert message in " ".join((said.out + said.err).split())
    assert updates.current() is None


def test_the_graph_follows_while_earlier_runs_and_edits_stay(database, update):
    def explained(run):
        return brw.explain(database.run(run), G[12]).shares

    def verdicts():
        text = "MATCH (g)-[v:HAS_VERDICT]-({id: $id}) RETURN g.symbol, v.score ORDER BY v.score"
        return database.query(text, {"id": made.mondo(2)}).to_numpy().tolist()

    def seeds(name=None):
        return set(brw.find("Smith ataxia", name=name).seeds["gene"]) & set(G[1:5])

    def edit(text):
        database.client.query(text, {"gene": G[4]}, write=True)

    assert seeds("shipped") == set(G[1:5])
    before = explained("shipped")
    edit("MATCH ({symbol: $gene})-[link:ASSOCIATED_WITH]-() DELETE link")
    update(store=True, clingen=DISPUTE, gene_summaries=SUMMARIES)
    assert verdicts() == [[G[1], -2], [G[2], 5]]
    assert seeds("updated") == {G[2], G[3]}
    after = explained("updated")
    brw.update(undo=True)
    assert verdicts() == []
    assert seeds() == set(G[1:4])
    assert explained("shipped").equals(before)
    assert explained("updated").equals(after)
    assert database.run("updated").rejected["gene"].tolist() == [G[1]]
    update(store=True, clingen=DISPUTE)
    edit("MATCH ()-[verdict:HAS_VERDICT {score: 5}]-() SET verdict.score = -3")
    update(store=True, clingen=LATER)
    assert verdicts() == [[G[2], -3], [G[1], -2]]
    assert seeds() == {G[3]}


def test_after_an_upgrade_the_kept_downloads_are_fitted_to_the_new_lists(shipped, update, cli):
    """In the later release, late ataxia has a list of its own."""
    update(clingen=made.clingen((G[30], 5, "Disputed"), (G[2], 2, "Definitive")))
    assert "another release" not in cli("find", "ataxia", "--no-store").err
    with (shipped.parent / "rare.tsv").open("a") as file:
        file.writelines(f"LIST:5\tlate ataxia\t{g}\tA source\tlimited\t\n" for g in G[30:34])
    table = shipped.parent / "mondo.tsv.gz"
    classes = gzip.decompress(table.read_bytes()).replace(b"200005\t", b"200005\tLIST:5")
    table.write_bytes(gzip.compress(classes, 0))
    said = " ".join(cli("find", "LIST:5", "--no-store").err.split())
    assert "another release of brw" in said
    assert "clingen: failed" in cli("update", "clingen", status=1).out  # there is no connection
    after = cli("find", "LIST:5", "--no-store")
    assert "another release" not in after.err
    assert f"{G[30]} (disputed, ClinGen)" in " ".join(after.out.split())

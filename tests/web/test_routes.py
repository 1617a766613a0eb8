import asyncio
import gc
import gzip
import http.client
import io
import os
import shlex
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
import requests
from support import BRW, GENES, SEEDS, TOY_LEADS, tsv, wait_until, write

import brw
from brw.analysis.evidence import Evidence
from brw.web import asked as limits
from brw.web import guards, replies, serving

DISEASE = "Smith's ataxia"


@pytest.fixture
def site(serve, clinic):
    return serve(clinic)


def test_the_shown_command_gives_the_same_ranking(site, cli, tmp_path):
    candidates = write(tmp_path / "c.tsv", [("gene", "n"), *((g, i) for i, g in enumerate(GENES))])
    files = [site.file(candidates, "candidates", where="n < 40")]
    for asked in (
        {"query": DISEASE, "drop": SEEDS[:1], "seeds": [GENES[12]], "without": ["go"]},
        {"query": SEEDS, "novel": True},
        {"query": "HP:0000003", "files": files},
        {"files": [site.file(write(tmp_path / "s.txt", zip(SEEDS)), "seeds")], "seeds": [GENES[9]]},
    ):
        found = site.ask(top=0, **asked).json()
        wanted = tsv(cli(*shlex.split(found["command"])[1:], "--no-store", "-o", "-").out)
        assert [row["gene"] for row in found["table"]] == wanted["gene"].tolist()
        assert [row["score"] for row in found["table"]] == pytest.approx(wanted["score"].tolist())
        assert tsv(site.ask("/api/table", **asked).text).equals(wanted)


@pytest.mark.parametrize(
    ("role", "reading", "flags"),
    [
        ("seeds", {}, "--seeds f.tsv"),
        ("seeds", {"header": True}, "--seeds f.tsv --header-in seeds"),
        ("seeds", {"top": 3, "by": "p"}, "--seeds f.tsv --by seeds:p --top 3"),
        ("leads", {"header": False}, "f.tsv --no-header-in leads"),
        ("leads", {"column": "1,2"}, "f.tsv --columns leads:1,2"),
        ("leads", {"skip_bad_rows": True}, "f.tsv --skip-bad-rows"),
        ("candidates", {"column": "2"}, "--candidates f.tsv --column candidates:2"),
        ("phenotypes", {"sheet": "2"}, "--phenotype f.tsv --sheet phenotypes:2"),
    ],
)
def test_the_way_that_a_file_is_read_becomes_flags(role, reading, flags):
    assert limits.Upload(name="f.tsv", content="", role=role, **reading).flags() == flags.split()


def test_the_shown_command_takes_the_same_rows_of_a_file(site, cli, tmp_path):
    rows = [("gene", "p"), *((gene, 10.0**-i) for i, gene in enumerate(GENES[:9], 1))]
    file = site.file(write(tmp_path / "s.tsv", rows), "seeds", top=4, by="p", header=True)
    found = site.ask(top=0, files=[file]).json()
    wanted = tsv(cli(*shlex.split(found["command"])[1:], "--no-store", "-o", "-").out)
    assert {row["gene"] for row in found["seeds"]} == set(GENES[5:9])
    assert [row["gene"] for row in found["table"]] == wanted["gene"].tolist()


def test_an_error_names_the_uploaded_file(site, tmp_path):
    empty = site.file(write(tmp_path / "e.txt", []), "seeds")
    for name, shown in ("my\0 genes.txt", "my genes.txt: "), ("", "file: "):
        assert (
            site.ask(status=400, files=[empty | {"name": name}]).json()["error"].startswith(shown)
        )


def test_the_limits_are_those_of_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "page.md").read_text()
    assert f"unpacked: {limits.LARGEST_UNPACKED / 2**20:.9g} MiB |" in manual
    assert f"waiting: {guards.MOST_WAITING} |" in manual


def test_loci_a_gene_and_the_report(serve, placed, tmp_path):
    site, leads = serve(placed), write(tmp_path / "leads.txt", zip(TOY_LEADS))
    asked = {"files": [site.file(leads, "leads")], "build": "toy1"}
    wanted = brw.loci(leads, build="toy1", bundle=placed, store=False)
    found = pd.DataFrame(site.ask(**asked).json()["loci"])
    assert found[["gene", "probability"]].equals(wanted.loci[["gene", "probability"]])
    assert (
        site.ask("/api/explain", gene=GENES[14], **asked).json()["score"]
        == brw.explain(wanted, GENES[14]).score
    )
    assert site.ask("/api/report", **asked).text.count('class="track"') == len(TOY_LEADS)


def test_suggestions_have_gene_counts_and_a_doubt_has_choices(site):
    def suggested(text):
        return [tuple(each.values()) for each in site.ask(f"/api/suggest?text={text}").json()]

    assert suggested("smith")[0] == ("disease", DISEASE, "8 genes", DISEASE)
    assert suggested("deafness, limb") == [
        ("phenotype", "Limb ataxia", "8 genes", "HP:0000006, HP:0000004")
    ]
    assert suggested("T00X T1")[0] == ("gene", "T10X", "toy protein 10", "T00X T10X")
    choices = site.ask(status=400, query="shaking").json()["choices"]
    assert {each["query"] for each in choices} == {DISEASE, "Ménière disease"}


def test_the_description_has_the_public_routes_and_each_needs_the_token(site):
    paths = site.ask("/openapi.json").json()["paths"]
    assert set(paths) == {
        f"/api/{x}" for x in ("find", "explain", "report", "table", "suggest", "runs")
    }
    for route in (
        *paths,
        "/page/answer",
        "/page/gene",
        "/page/role",
        "/api/runs?token=" + site.token,
    ):
        for given in "", "Bearer", "Bearer wrong", "Bearer \xe9", site.token:
            site.ask(route, 401, {"Authorization": given}, query=DISEASE)


def test_other_hosts_and_origins_are_refused(site):
    for headers in (
        {"Host": "elsewhere.example"},
        {"Host": "localhost.elsewhere.example"},
        {"Origin": "http://elsewhere.example"},
        {"Origin": f"http://127.0.0.1:{site.port + 1}"},
        {"Origin": "null"},
    ):
        site.ask("/", 403, headers)
        site.ask("/api/find", 403, headers, query=DISEASE)
    for host in "localhost:9999", "[::1]:80", "lab.example":
        found = site.ask("/", 200, {"Host": host, "Origin": f"https://{host}"})
    policy = found.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy


def test_no_text_is_a_path(site, tmp_path):
    secret = write(tmp_path / "genes.txt", zip(SEEDS))
    signs = write(tmp_path / "signs", [["HP:0000003"]])
    for path in map(str, (secret, secret.name, signs, signs.name, "-")):
        for asked in (
            {"query": path},
            {"query": [path]},
            {"query": ["HP:0000003", path]},
            {"phenotypes": [path]},
            {"query": DISEASE, "seeds": [path]},
            {"query": DISEASE, "candidates": [path]},
            {"files": [{"name": path, "content": ""}]},
        ):
            assert SEEDS[3] not in site.ask(status=400, **asked).json()["error"]
    for key in "bundle", "add", "cypher":
        assert key in site.ask(status=422, query=DISEASE, **{key: str(secret)}).json()["error"]


def test_limits(site, tmp_path, monkeypatch):
    connection = http.client.HTTPConnection("127.0.0.1", site.port)
    headers = {"Authorization": f"Bearer {site.token}", "Content-Length": str(2**30)}
    connection.request("POST", "/api/find", headers=headers)  # answered before any body is sent
    assert connection.getresponse().status == 413
    connection = http.client.HTTPConnection("127.0.0.1", site.port)
    connection.request(
        "POST", "/api/find", io.BytesIO(b"{}"), {"Authorization": headers["Authorization"]}
    )
    assert connection.getresponse().status == 411
    assert "2000" in site.ask(status=422, seeds=["A"] * 2001).json()["error"]
    assert "limit of 2,000" in site.ask(status=400, query="A " * 2001).json()["error"]
    monkeypatch.setattr(limits, "MOST_SEEDS", 5)
    monkeypatch.setattr(limits, "LARGEST_UNPACKED", 2**20)
    assert "limit of 5 seeds" in site.ask(status=400, query=DISEASE).json()["error"]
    (tmp_path / "big.gz").write_bytes(gzip.compress(b"T00X\n" * 2**19))
    assert (
        "limit of 1 MiB"
        in site.ask(status=400, files=[site.file("big.gz", "seeds")]).json()["error"]
    )


def test_the_limit_on_seeds_holds_for_every_kind_and_route(serve, placed, tmp_path, monkeypatch):
    site = serve(placed, store=True)
    leads = site.file(write(tmp_path / "leads.txt", zip(TOY_LEADS)), "leads")
    seeds = site.file(write(tmp_path / "seeds.txt", zip(SEEDS)), "seeds")
    questions = [{"files": [seeds]}, {"files": [leads, seeds], "build": "toy1"}]
    questions.append({"files": [leads], "build": "toy1", "query": DISEASE})
    monkeypatch.setattr(limits, "MOST_SEEDS", len(SEEDS))
    assert [site.ask(**asked).json()["kind"] for asked in questions] == ["seeds", "loci", "loci"]
    monkeypatch.setattr(limits, "MOST_SEEDS", len(SEEDS) - 1)
    for asked in questions:
        for route in "/api/find", "/api/table", "/api/report", "/api/runs", "/page/answer":
            assert "limit of 7 seeds" in site.ask(route, 400, **asked).json()["error"]


def test_the_description_is_true_of_the_answers(site):
    described = site.ask("/openapi.json").json()

    def fields(route, method="post", status="200"):
        schema = described["paths"][route][method]["responses"][status]["content"]
        schema = schema["application/json"]["schema"]
        name = schema.get("items", schema)["$ref"].rpartition("/")[2]
        return described["components"]["schemas"][name]["properties"].keys()

    for query in DISEASE, "HP:0000003":
        found = site.ask(query=query).json()
        assert replies.Found.model_validate(found).model_dump() == found
        assert fields("/api/find") == found.keys()
    assert (
        fields("/api/explain") <= site.ask("/api/explain", query=DISEASE, gene="T20X").json().keys()
    )
    assert fields("/api/suggest", "get") == site.ask("/api/suggest?text=smith").json()[0].keys()
    assert fields("/api/find", status="4XX") == site.ask(status=400, query="shaking").json().keys()
    assert {"id", "kind"} < fields("/api/runs", "get")


def test_the_page_keeps_a_case_private_and_has_no_switch_that_does_nothing(site):
    seeds, case = (site.ask("/page/answer", query=x).json() for x in (DISEASE, "HP:0000003"))
    assert (seeds["private"], case["private"]) == (False, True)
    assert 'data-source="signs"' in seeds["controls"]
    assert 'data-source="signs"' not in case["controls"]
    assert 'data-source="go"' in case["controls"]
    assert "data-seed" not in case["controls"]


def test_the_shown_command_for_loci_names_a_disease_or_genes(serve, placed, cli, tmp_path):
    site = serve(placed)
    files = [site.file(write(tmp_path / "leads.txt", zip(TOY_LEADS[-2:])), "leads")]
    for query in "", DISEASE, " ".join(SEEDS):
        found = site.ask(files=files, build="toy1", query=query).json()
        wanted = tsv(cli(*shlex.split(found["command"])[1:], "--no-store", "-o", "-").out)
        assert [row["score"] for row in found["loci"]] == pytest.approx(wanted["score"].tolist())


def test_the_shown_command_of_a_case_has_its_terms_and_genes_but_no_name(site, cli, tmp_path):
    case = write(tmp_path / "Zqx.txt", [["Name: Zqx"], ["ataxia"], ["no deafness"]])
    exome = write(tmp_path / "Zqx-exome.txt", zip(GENES[:2]))
    assert site.ask("/page/role", **site.file(case, "seeds")).json() == {"role": "phenotypes"}
    files = [site.file(case, "phenotypes"), site.file(exome, "candidates")]
    wanted = "brw find 'HP:0000003, no HP:0000006' --candidates T00X,T01X, --bundle"
    assert site.ask(files=files).json()["command"].startswith(wanted)
    choices = site.ask(status=400, query="deafness, atxia").json()["choices"]
    assert choices[0]["query"] == "deafness, HP:0000003"


def test_each_guard_at_its_edge(site):
    def status(size, token=site.token, scheme="Bearer", **headers):
        with closing(http.client.HTTPConnection("127.0.0.1", site.port)) as connection:
            headers |= {"Authorization": f"{scheme} {token}", "Content-Length": str(size)}
            body = b'{"query": "D:1"}'.ljust(size) if size <= 16 * 2**20 else None
            connection.request(
                "POST", "/api/find", body, headers | {"Content-Type": "application/json"}
            )
            response = connection.getresponse()
            return response.status, response.headers, response.read()

    assert [status(size)[0] for size in (16 * 2**20, 16 * 2**20 + 1)] == [200, 413]
    assert b"limit of 16 MiB" in status(2**25)[2]
    assert [status(16, scheme=each)[0] for each in ("bearer", "Basic", "Token")] == [200, 401, 401]
    assert [status(16, token)[0] for token in (site.token[:-1], site.token + "x")] == [401, 401]
    assert status(16, "")[1]["WWW-Authenticate"] == "Bearer"
    hosts = "LAB.example", "user@localhost", "[::1", ""
    assert [status(16, Host=host)[0] for host in hosts] == [200, 403, 403, 403]
    for headers in status(16)[1], status(16, "wrong")[1]:
        assert (headers["Cache-Control"], headers["Referrer-Policy"]) == ("no-store", "no-referrer")
        assert headers["X-Content-Type-Options"] == "nosniff"
        assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    for route in "/", "/page.css", "/page.js", "/openapi.json":
        site.ask(route, 200, {"Authorization": ""})
    site.ask(query=DISEASE, seeds=SEEDS[:1] * 2000)
    site.ask(query=f"{SEEDS[0]} " * 2000)
    assert "200 characters" in site.ask(status=422, query=DISEASE, drop=["A" * 201]).json()["error"]


def test_two_files_in_one_role_and_candidates_given_twice_are_refused(site, tmp_path):
    file = site.file(write(tmp_path / "c.txt", zip(GENES)), "candidates")
    for files in [file] * 2, [file] * 4:
        assert "same role" in site.ask(status=400, query=DISEASE, files=files).json()["error"]
    twice = site.ask(status=400, query=DISEASE, files=[file], candidates=GENES)
    assert "not both" in twice.json()["error"]
    site.ask(status=422, query=DISEASE, files=[file] * 5)


def test_work_whose_asker_has_left_is_not_begun_and_frees_its_place(monkeypatch):
    monkeypatch.setattr(guards, "MOST_WAITING", 1)
    queue, done = guards.Queue(1), []

    async def ask(has_left):
        async def is_disconnected():
            return has_left

        await queue.do(SimpleNamespace(is_disconnected=is_disconnected), lambda: done.append(1))

    async def in_turn():
        with pytest.raises(guards.Refusal) as refused:
            await ask(True)
        assert (refused.value.status, done) == (408, [])
        await ask(False)
        both = await asyncio.gather(ask(False), ask(False), return_exceptions=True)
        assert (both[1].status, done) == (429, [1, 1])

    with ThreadPoolExecutor(1) as pool:  # Playwright may have a loop running in this thread
        pool.submit(asyncio.run, in_turn()).result()


def test_work_past_the_queues_limit_is_refused_at_once(site, monkeypatch):
    begun, go = threading.Event(), threading.Event()
    monkeypatch.setattr(guards, "MOST_WAITING", 1)
    monkeypatch.setattr(site.answers, "as_json", lambda *_: [begun.set(), go.wait(30)])
    with ThreadPoolExecutor() as pool:
        first = pool.submit(site.ask, query=DISEASE)
        begun.wait(30)
        assert site.ask(status=429, query=DISEASE).headers["Retry-After"]
        assert site.ask("/api/suggest?text=smith").json()
        go.set()
        assert first.result().json() == [None, True]


def test_many_clients_get_the_answers_of_one(site):
    questions = [{"query": DISEASE, "drop": [gene]} for gene in SEEDS[:4]]
    questions += [{"query": "HP:0000003"}, {"query": SEEDS, "without": ["tissues"]}]
    alone = [site.ask(**each).json() for each in questions]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda each: site.ask(**each).json(), questions * 4)) == alone * 4


def test_without_neo4j_all_but_saving_works(serve, site, clinic, monkeypatch):
    assert "--no-store" in site.ask("/api/runs", 409, query=DISEASE).json()["error"]
    with serving.listen("127.0.0.1", 0) as closed:
        monkeypatch.setenv("NEO4J_URI", f"bolt://127.0.0.1:{closed.getsockname()[1]}")
    monkeypatch.setenv("NEO4J_PASSWORD", "none")
    storing = serve(clinic, store=True)
    assert "Neo4j" in storing.ask("/api/runs", 503, query=DISEASE).json()["error"]
    assert storing.ask(query=DISEASE).json()["table"]


def test_exploring_stores_nothing_and_a_saved_run_opens_again(serve, clinic, database):
    site, asked = serve(clinic, store=True), {"query": DISEASE, "drop": SEEDS[:1]}
    before = site.ask(**asked).json()
    assert database.query("MATCH (n) WHERE NOT n:BrwSchema RETURN n").empty
    id_ = site.ask("/api/runs", 201, name="mine", **asked).json()["id"]
    assert [(run["id"], run["name"]) for run in site.ask("/api/runs").json()] == [(id_, "mine")]
    assert site.ask(run="mine").json()["table"] == before["table"]
    site.ask(status=400, run=id_, drop=SEEDS[1:2])


def test_the_command_prints_its_address_and_ends_cleanly(clinic):
    arguments = [*BRW, "serve", "--port", "0", "--no-open", "--no-store", "--bundle", clinic]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(arguments, env=os.environ | {"BRW_TOKEN": "abc"}, **pipes) as process:
        try:
            root, _, token = process.stdout.readline().strip().partition("/?token=")
            session = requests.Session()
            session.trust_env, session.headers["Authorization"] = False, f"Bearer {token}"
            found = session.post(f"{root}/api/find", json={"query": "HP:0000003"}).json()
        finally:
            process.send_signal(2)
        wait_until(lambda: process.poll() is not None)
        said = process.stderr.read()
    assert (root.startswith("http://127.0.0.1:"), token, found["table"][0]["rank"]) == (
        True,
        "abc",
        1,
    )
    assert (process.returncode, "Traceback" in said, "HP:" in said) == (0, False, False)


def test_a_port_that_is_taken(cli, site):
    assert "Give another --port" in cli("serve", "--port", site.port, status=1).err


def test_a_question_without_a_source_leaves_no_evidence_to_the_collector(site):
    def count():
        return sum(type(each) is Evidence for each in gc.get_objects())

    site.ask(query=DISEASE, without=["signs", "go"])
    gc.collect()
    gc.disable()
    try:
        before = count()
        for source in "signs", "go", "tissues":
            site.ask(query=DISEASE, without=[source])
        assert count() == before
    finally:
        gc.enable()

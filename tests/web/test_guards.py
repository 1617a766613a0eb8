"""What the server refuses: strangers, paths, and requests past its limits."""

import asyncio
import gzip
import http.client
import io
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import GENES, SEEDS, TOY_LEADS, write

from brw.web import asked as limits
from brw.web import guards

DISEASE = "Smith's ataxia"


def test_the_limits_are_those_of_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "page.md").read_text()
    assert f"unpacked: {limits.LARGEST_UNPACKED / 2**20:.9g} MiB |" in manual
    assert f"waiting: {guards.MOST_WAITING} |" in manual


def test_the_description_has_the_public_routes_and_each_needs_the_token(site):
    paths = site.ask("/openapi.json").json()["paths"]
    assert set(paths) == {
        f"/api/{x}" for x in ("find", "explain", "report", "table", "suggest", "runs")
    }
    for route in (
        *paths,
        "/page/answer",
        *(f"/page/{name}" for name in ("gene", "locus", "rows", "csv", "copy", "role", "places")),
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
        for route in "/api/find", "/api/table", "/api/report", "/api/runs":
            assert "limit of 7 seeds" in site.ask(route, 400, **asked).json()["error"]
        assert "limit of 7 seeds" in site.refused(**asked)["error"]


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

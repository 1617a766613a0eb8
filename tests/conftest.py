"""Fixtures. Tests get their own BRW_HOME and their own Neo4j, never the user's."""

import io
import logging
import os
import secrets
import sys
from pathlib import Path
from types import SimpleNamespace

import chromium
import hypothesis
import pytest
from filelock import FileLock
from support import case_bundle, placed_bundle, toy_bundle, toy_files

import brw
from brw.cli import main
from brw.data import cache
from brw.server.jars import VERSION
from brw.server.local import LocalServer

hypothesis.settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """In a parallel run the tests that share a server go to one process, so only one is started."""
    for item in items:
        if "human_home" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("human"))
        elif "server" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("server"))


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        patch.setenv("BRW_HOME", str(tmp_path_factory.mktemp("home")))
        # A short-lived server is quicker without Java's optimising compiler.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
        yield
        LocalServer().stop()


@pytest.fixture(scope="session", autouse=True)
def one_cache_of_the_human_bundle(tmp_path_factory):
    """Preparing it takes half a minute, so all homes and all processes of a run share it.

    Each entry has a folder of its own, so that the small bundles named human push none out.
    """
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "human-cache"
    usual = cache._entry  # noqa: SLF001

    def entry(identities, shaping):
        path = usual(identities := list(identities), shaping)
        is_human = all(each.get("bundle") == "human" for each in identities)
        return folder / path.stem / path.name if is_human else path

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "_entry", entry)
        patch.setattr(cache, "_MAKING", FileLock(folder.with_suffix(".lock")))
        yield folder


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    logging.getLogger("brw").setLevel(logging.INFO)


def _docker_answers():
    import docker

    try:
        return docker.from_env(timeout=3).ping()
    except docker.errors.DockerException:
        return False


@pytest.fixture(scope="session")
def server(own_home):
    """The NEO4J_* variables of a real, throwaway server. Tests erase all that it holds."""
    if kept := os.environ.get("BRW_TEST_SERVER"):  # a folder; its server stays up for the next run
        local = LocalServer(Path(kept) / "neo4j")
        local.start()
        yield {"NEO4J_URI": local.uri, "NEO4J_PASSWORD": local.password}
    elif _docker_answers():
        from testcontainers.community.neo4j import Neo4jContainer

        password = secrets.token_hex(12)
        with Neo4jContainer(f"neo4j:{VERSION}-community", password=password) as container:
            yield {"NEO4J_URI": container.get_connection_url(), "NEO4J_PASSWORD": password}
    else:
        local = LocalServer()
        local.start()
        yield {"NEO4J_URI": local.uri, "NEO4J_PASSWORD": local.password}


@pytest.fixture
def connected(server, monkeypatch):
    """Commands use the throwaway server, whatever it holds."""
    for name, value in server.items():
        monkeypatch.setenv(name, value)


@pytest.fixture
def database(connected):
    """An empty database, which commands also use."""
    with brw.Database() as connection:
        connection.client.query("MATCH (n) DETACH DELETE n", {}, write=True)
        yield connection


@pytest.fixture(scope="session")
def _human_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("human")
    yield folder
    LocalServer(folder / "neo4j").stop()


@pytest.fixture
def human_home(_human_folder, monkeypatch):
    """A home that starts empty, for the few tests of the human bundle, which is slow to load."""
    monkeypatch.setenv("BRW_HOME", str(_human_folder))


@pytest.fixture(scope="module")
def browser():
    yield from chromium.new_browser()


@pytest.fixture
def page(browser):
    yield from chromium.new_page(browser)


@pytest.fixture
def toy(tmp_path):
    return toy_files(tmp_path)


@pytest.fixture
def data(toy):
    return brw.Dataset.from_files(toy.network, [toy.annotations], diseases=toy.diseases)


@pytest.fixture
def manifest(tmp_path):
    return toy_bundle(tmp_path / "toy")


@pytest.fixture
def placed(tmp_path):
    return placed_bundle(tmp_path / "placed")


@pytest.fixture
def clinic(tmp_path):
    return case_bundle(tmp_path / "clinic")


@pytest.fixture
def loaded(database, toy):
    for kind in ("network", "annotations", "diseases"):
        database.load(kind, getattr(toy, kind))
    return database


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run a command in this process. An exception that would print a traceback fails the test."""

    def run(*arguments, status=0, stdin="", terminal=False):
        monkeypatch.setattr(sys, "argv", ["brw", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        monkeypatch.setattr("brw.cli.gc", SimpleNamespace(set_threshold=int, freeze=int))
        monkeypatch.setattr("brw.cli.printing.is_terminal", lambda: terminal)
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main()
        captured = capsys.readouterr()
        assert ended.value.code == status, captured.err
        return captured

    return run


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the paper's data is not redistributed, and ../shared/data is absent")
    return folder

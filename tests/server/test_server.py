"""brw's own server, and what survives when it or a load is killed."""

import json
import os
import signal
import subprocess

import psutil
import pytest
import yaml
from support import BRW, ROOT, SEEDS, snapshot, wait_until, write

import brw
from brw.server import processes, room
from brw.server.importing import import_graph
from brw.server.jars import VERSION
from brw.server.local import LocalServer


def start_big_load(database):
    """A load that replaces the network, caught after it has deleted the old edges."""
    write("big.tsv", [(f"G{i % 997}", f"H{i // 997}") for i in range(150_000)])
    load = subprocess.Popen(
        [*BRW, "load", "network", "big.tsv", "--name", "ppi"], stderr=subprocess.PIPE, text=True
    )
    writing = (
        "SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery CONTAINS 'weight' + '[i]' RETURN 1"
    )
    wait_until(lambda: database.client.query(writing, {})[1] or load.poll() is not None)
    assert load.poll() is None
    return load


def test_a_killed_load_leaves_the_earlier_data_and_running_it_again_completes_it(loaded):
    loaded.save(brw.prioritize(brw.Dataset.from_neo4j(loaded), SEEDS))
    before = snapshot(loaded)
    load = start_big_load(loaded)
    load.kill()
    load.communicate()
    assert len(loaded.sources()) == 3  # waits for the lock, and so for the rollback
    assert snapshot(loaded) == before
    loaded.load("network", "big.tsv", name="ppi")
    assert loaded.query("MATCH ()-[r:INTERACTS_WITH]->() RETURN count(r)").iloc[0, 0] == 150_000


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.setenv("BRW_HOME", str(tmp_path / "a home"))
    server = LocalServer()
    yield server
    server.stop()


def two_nodes(folder):
    (folder / "nodes.csv").write_text(':ID,:LABEL,name\n1,Mine,"a\nb"\n2,Mine,\u00e9\n', "utf-8")
    (folder / "relationships.csv").write_text(":START_ID,:END_ID,:TYPE\n1,2,NEXT\n")


def test_a_servers_life(own, toy, cli, monkeypatch):
    """One story, since each start is slow."""
    an_import_and_two_commands_at_once(own, toy, cli)
    it_is_private(own, cli)
    cli("score", "--seeds", toy.seeds)
    before = contents()
    assert not import_graph(own, two_nodes)
    with monkeypatch.context() as elsewhere:
        another_machine_is_refused(own, cli, elsewhere)
    it_is_killed_during_a_load(own)
    assert contents() == before
    its_disk_fills_during_a_load(own, toy, cli)
    cli("db", "backup", "study.dump")
    cli("db", "reset", "--yes")
    assert own.is_new
    cli("db", "restore", "study.dump")
    cli("db", "start")
    assert contents() == before
    cli("db", "stop")
    assert cli("db", "status").out.startswith("stopped")
    assert own.log_file.read_text().rstrip().endswith("Stopped.")


def contents():
    """The whole graph, with its sources, runs and scores."""
    with brw.Database() as database:
        return snapshot(database)


def an_import_and_two_commands_at_once(own, toy, cli):
    (own.folder / "work").mkdir(parents=True)
    for name in ("lock", "work/nodes.csv"):
        (own.folder / name).write_text("left by a command that was killed")
    (own.folder / "state.json").write_text(json.dumps({"bolt": 0, "http": 0, "pid": os.getpid()}))
    assert cli("db", "status").out.startswith("stopped")
    assert own.is_new
    assert import_graph(own, two_nodes)
    assert room.size_of(own.folder / "data") < 5_000_000

    loads = [[*BRW, "load", kind, getattr(toy, kind)] for kind in ("network", "annotations")]
    both = [subprocess.Popen(command, stderr=subprocess.PIPE, text=True) for command in loads]
    said = "".join(command.communicate()[1] for command in both)
    assert [command.returncode for command in both] == [0, 0], said
    assert said.count("keeps running until") == 1
    assert own.password not in said
    assert own.query("MATCH (a:Mine)-[:NEXT]->(b) RETURN a.name, b.name") == [["a\nb", "\u00e9"]]


def it_is_private(own, cli):
    process = psutil.Process(own.pid)
    listening = [c.laddr.ip for c in process.net_connections() if c.status == "LISTEN"]
    assert listening == ["127.0.0.1"] * 2
    assert own.password_file.stat().st_mode & 0o077 == 0
    logs = "".join(path.read_text() for path in (own.folder / "logs").iterdir())
    assert own.password not in logs + str(process.cmdline()) + str(process.environ())
    assert (
        f"NEO4J_URI={own.uri}\nNEO4J_USERNAME=neo4j\nNEO4J_PASSWORD={own.password}\n"
        in cli("db", "env").out
    )
    settings = "SHOW SETTINGS 'dbms.usage_report.enabled', 'client.allow_telemetry' YIELD value"
    assert own.query(settings) == [["false"], ["false"]]


def another_machine_is_refused(own, cli, patch):
    patch.setattr(processes, "find", lambda *_: None)
    patch.setattr("socket.gethostname", lambda: "node2")
    patch.setattr("time.sleep", lambda _: None)
    state = (own.folder / "state.json").read_text()
    for command in ["start"], ["reset", "--yes"]:
        assert "is in use on" in cli("db", *command, status=1).err
    assert (own.folder / "state.json").read_text() == state


def it_is_killed_during_a_load(own):
    with brw.Database() as database:
        load = start_big_load(database)
    assert own.is_busy()
    os.kill(own.pid, signal.SIGKILL)
    (message,) = load.communicate()[1].splitlines()
    assert load.returncode == 1
    assert "Stored data is not affected" in message


def its_disk_fills_during_a_load(own, toy, cli):
    """A limit on the size of the server's files cuts a write to its log short."""
    log = max(own.folder.glob("data/transactions/neo4j/neostore.transaction.db.*"))
    psutil.Process(own.pid).rlimit(psutil.RLIMIT_FSIZE, (log.stat().st_size + 2000,) * 2)
    said = cli("load", "network", toy.network, "--name", "second", status=1).err
    assert "full" in said
    assert own.pid is None


def test_the_compose_file_is_pinned_private_and_without_a_password():
    service = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["neo4j"]
    assert service["image"] == f"neo4j:{VERSION}-community"
    assert all(port.startswith("127.0.0.1:") for port in service["ports"])
    assert "${NEO4J_PASSWORD:?" in service["environment"]["NEO4J_AUTH"]
    assert service["volumes"]
    assert service["healthcheck"]["test"]

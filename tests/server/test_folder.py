"""What guards the server's folder, without starting it."""

import hashlib
import json
import os
import shutil
import socket
import struct
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import brw
from brw.server import claims, processes
from brw.server.connection import check_room
from brw.server.local import LocalServer

PARTS = ("databases", "transactions")


def put_graph(folder, text):
    for part in PARTS:
        (folder / "data" / part / "neo4j").mkdir(parents=True)
        (folder / "data" / part / "neo4j" / text).touch()


def graph(server):
    return [path.name for path in server.folder.glob("data/*/neo4j/*")]


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.setenv("BRW_HOME", str(tmp_path / "home"))
    monkeypatch.setattr("brw.server.local.install_neo4j", lambda _: None)
    put_graph((server := LocalServer()).folder, "old")
    return server


def test_a_swap_that_is_killed_at_any_step_leaves_one_whole_graph(stored, monkeypatch):
    def dying(function, steps):
        def step(*arguments, **options):
            if next(steps) >= last:
                raise SystemExit
            return function(*arguments, **options)

        return step

    outcomes = []
    for last in count():  # noqa: B007
        shutil.rmtree(stored.folder)
        put_graph(stored.folder, "old")
        put_graph(stored.folder / "work", "new")
        with monkeypatch.context() as patch:
            steps = count()
            for name in ("rename", "unlink", "rmdir"):
                patch.setattr(os, name, dying(getattr(os, name), steps))
            try:
                stored.staging.commit()
                break
            except SystemExit:
                pass
        assert not stored.is_new
        stored.install()
        outcomes.append(graph(stored))
        assert not {"work", "arriving"} & {path.name for path in stored.folder.iterdir()}
    assert outcomes == [["old"] * 2] + [["new"] * 2] * (last - 1)
    assert last > 8


def sealed(dump, **changes):
    seal = {"sha256": hashlib.sha256(dump).hexdigest(), "bytes": 1, "neo4j": [5, 26], "schema": [1]}
    start = struct.pack("<II", 0x184D2A50, 504)
    return dump + (start + json.dumps(seal | changes).encode()).ljust(512)


@pytest.mark.parametrize(
    "content, problem",
    [
        (b"", "not a backup"),
        (b"\xff" * 2000, "not a backup"),
        (b"[1]", "not a backup"),
        (sealed(b"dump")[:-450], "incomplete"),
        (b"X" + sealed(b"dump")[1:], "damaged"),
        (sealed(b"dump", neo4j=[2030, 1]), "newer version of brw"),
        (sealed(b"dump", schema=[99]), "newer version of brw"),
        (sealed(b"dump", bytes=10**18), "too full"),
    ],
    ids=range(8),
)
def test_a_bad_backup_leaves_the_store(content, problem, stored, cli):
    Path("bad.dump").write_bytes(content)
    assert problem in cli("db", "restore", "bad.dump", "--yes", status=1).err
    assert graph(stored) == ["old"] * 2


def test_nothing_is_erased_unasked_or_while_another_server_is_named(stored, cli, monkeypatch):
    Path("good.dump").write_bytes(sealed(b"dump"))
    for command in ["reset"], ["restore", "good.dump"]:
        assert "--yes" in cli("db", *command, stdin="y\n", status=1).err
    assert "own folder" in cli("db", "backup", stored.folder / "data" / "x", status=1).err
    with monkeypatch.context() as patch:
        patch.setenv("NEO4J_URI", stored.uri)
        for command in ["reset", "-y"], ["restore", "good.dump", "-y"], ["backup", "x"]:
            assert "NEO4J_URI is set" in cli("db", *command, status=1).err
    assert graph(stored) == ["old"] * 2
    cli("db", "reset", "--yes")
    assert stored.is_new
    assert "nothing to back up" in cli("db", "backup", "x", status=1).err


def test_room_is_checked_before_a_start_and_a_load(stored, cli, monkeypatch):
    stored.jars.mkdir()
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=100_000_000))
    check_room(stored.uri, 1000)
    check_room("bolt://another:7687", 10**9)
    with pytest.raises(brw.DatabaseError, match="100 MB are free"):
        check_room(stored.uri, 1_000_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    assert "too full" in cli("db", "start", status=1).err


def test_only_a_failure_of_the_database_stops_the_server(stored):
    stored.password_file.write_text("secret")
    explain = stored.address.after_refusal
    assert explain("Neo.ClientError.Statement.SyntaxError near 'critical error'") is None
    assert explain("Neo.TransientError.General.MemoryPoolOutOfMemoryError") is None
    assert "try again" in explain("Neo.TransientError.General.DatabaseUnavailable")


def test_machines_take_turns_where_locks_do_not_reach_across(stored, cli, monkeypatch):
    def mounted(kind):
        disks = [SimpleNamespace(mountpoint="/", fstype="ext4", opts="")]
        disks += [SimpleNamespace(mountpoint=str(stored.folder.parent), fstype=kind, opts="")]
        monkeypatch.setattr(psutil, "disk_partitions", lambda all: disks)

    def node1_starts():
        with monkeypatch.context() as patch:
            patch.setattr(socket, "gethostname", lambda: "node1")
            stored.log_file.write_text("Started.\n")
            claims.Claim(stored.folder, stored.log_file).take()

    stored.log_file.parent.mkdir()
    mounted("lustre")
    node1_starts()
    assert cli("db", "status").out.startswith("in use on node1")
    for command in ["start"], ["stop"], ["reset", "--yes"]:
        assert "node1" in cli("db", *command, status=1).err
    assert graph(stored) == ["old"] * 2
    stored.log_file.write_text("Stopped.\n")  # its job ended
    assert cli("db", "status").out.startswith("stopped")
    node1_starts()
    cli("db", "stop", "--force")
    assert cli("db", "status").out.startswith("stopped")
    node1_starts()
    mounted("apfs")  # a laptop that took another name
    assert cli("db", "status").out.startswith("stopped")


@pytest.mark.parametrize("error", [OSError(0, "sysctl(KERN_PROCARGS2)"), SystemError()])
def test_a_process_that_macos_will_not_describe_is_not_ours(error, monkeypatch):
    def refuse(_):
        raise error

    monkeypatch.setattr(psutil.Process, "cmdline", refuse)
    assert processes.find("--home-dir=/nowhere") is None

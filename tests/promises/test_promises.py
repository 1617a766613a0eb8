"""Programs written against a release keep working, and what it stored opens whole.

``releases/`` holds what ``record.py`` saw under each release. Those files never change.
"""

import gzip
import json
import re
from collections import defaultdict
from pathlib import Path

import clinic
import lab
import pytest
import surface
import usage

import brw
from brw.server.local import LocalServer

# Properties that no page of a release's manual names.
INTERNAL = {"lock", "lines", "part", "mixed", "example", "ontologies"}
INTERNAL |= {"load", "packed", "changes", "position", "checked", "declared"}
RECORDS = sorted(Path(__file__).with_name("releases").glob("*.json.gz"))
WITH_BUNDLES = [path for path in RECORDS if not path.name.startswith("2b7fa49")]
WITH_CASES = [path for path in WITH_BUNDLES if not path.name.startswith("237569f")]
# Parts of a score that were only rounding, which a release listed by mistake.
NO_PARTS = "difference from the stored score", "terms that no seed has"


def recorded(path):
    return json.loads(gzip.decompress(path.read_bytes()))


@pytest.fixture(params=RECORDS, ids=lambda path: path.name[:7])
def release(request):
    return recorded(request.param)


def with_files(work):
    for name, text in work["files"].items():
        Path(name).write_text(text)
    return work


@pytest.fixture(params=WITH_CASES, ids=lambda path: path.name[:7])
def clinic_work(request):
    """What a clinic had with a release: its files, its store and the server's answers."""
    return with_files(recorded(request.param)["clinic"])


@pytest.fixture(params=WITH_BUNDLES, ids=lambda path: path.name[:7])
def lab_work(request):
    """What a lab had with a release: its files, which are written here, its store and a backup."""
    work = with_files(recorded(request.param)["lab"])
    return work | {"backup": request.param.with_name(f"{request.param.name[:7]}.dump")}


def test_every_python_name_takes_the_same_arguments(release):
    now = surface.python_names()
    assert release["python"].keys() - now.keys() == set()
    for name, arguments in release["python"].items():
        if arguments is None:
            continue
        current = {each[0]: each for each in now[name]}
        for place, (argument, kind, default) in enumerate(arguments):
            if argument.startswith("_") or kind.startswith("VAR"):
                assert kind in [each[1] for each in now[name]], name
                continue
            assert argument in current, (name, argument)
            assert current[argument][1] in (kind, "POSITIONAL_OR_KEYWORD"), (name, argument)
            assert default in (None, current[argument][2]), (name, argument)
            assert kind == "KEYWORD_ONLY" or now[name][place][0] == argument, (name, argument)

        def needed(listed):
            return sum(default is None and "VAR" not in kind for _, kind, default in listed)

        assert needed(now[name]) <= needed(arguments), name


def test_every_command_takes_the_same_flags(release):
    now = surface.commands()
    assert release["commands"].keys() - now.keys() == set()
    for command, flags in release["commands"].items():
        assert flags.keys() - now[command].keys() == set(), command
        for flag, current in now[command].items():
            then = flags.get(flag, current | {"required": False})
            assert current["switch"] == then["switch"], (command, flag)
            assert current["repeats"] >= then["repeats"], (command, flag)
            assert current["required"] <= then["required"], (command, flag)
            assert then["required"] or current["default"] == then["default"], (command, flag)


def vocabulary(graph):
    """Each label and relationship type, alone and with each of its properties."""
    owners = [(label, own) for labels, own in graph["nodes"] for label in labels]
    owners += [(kind, own) for _, kind, own, _ in graph["links"]]
    return {(owner, name) for owner, own in owners for name in {"", *own} - INTERNAL}


def assert_same_words(then, work, database, cli):
    work.fill(database)
    assert vocabulary(then["store"]) - vocabulary(usage.graph(database)) == set()
    now = work.columns(cli)
    for table, names in then["columns"].items():
        assert now[table][: len(names)] == names, table


def test_tables_start_with_the_same_columns_and_the_graph_has_the_same_words(
    release, database, cli
):
    usage.write_files()
    assert_same_words(release, usage, database, cli)


def test_a_labs_manifest_gives_the_same_ranking_columns_and_graph(lab_work, database, cli):
    assert_holds(lab.from_files(), lab_work["ranking"])
    assert_same_words(lab_work, lab, database, cli)


def restore(database, store):
    """Write the recorded store again, node for node."""
    for statement in store["schema"]:
        database.query(re.sub(r" FOR ", " IF NOT EXISTS FOR ", statement, count=1), write=True)
    nodes, links = defaultdict(list), defaultdict(list)
    for number, (labels, own) in enumerate(store["nodes"]):
        nodes[":".join(labels)].append(own | {"number": number})
    for first, kind, own, second in store["links"]:
        links[kind].append([first, own, second])
    for labels, rows in nodes.items():
        query = f"UNWIND $rows AS row CREATE (n:{labels}) SET n = row"
        database.query(query, {"rows": rows}, write=True)
    for kind, rows in links.items():
        query = (
            "WITH COLLECT { MATCH (n) RETURN n ORDER BY n.number } AS nodes UNWIND $rows AS row "
            f"WITH nodes[row[0]] AS a, nodes[row[2]] AS b, row CREATE (a)-[r:{kind}]->(b) "
            "SET r = row[1]"
        )
        database.query(query, {"rows": rows}, write=True)
    times = ", ".join(f"n.{x}_at = datetime(n.{x}_at)" for x in ("loaded", "created", "activated"))
    # The copy's transactions have other numbers, so what was noted of the edits is not believed.
    database.query(f"MATCH (n) SET {times} REMOVE n.number, n.position", write=True)


def is_rounding(row):
    named = isinstance(row, dict) and (row.get("source") in NO_PARTS or row.get("name") in NO_PARTS)
    return named and abs(row["share"]) < 1e-6


def assert_holds(now, then, place=()):
    """``now`` has all that ``then`` has; a mapping may have gained keys.

    `forecast` works in single precision, so another processor changes a number's sixth digit.
    """
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value, (*place, key))
    elif isinstance(then, list):
        then = [row for row in then if not is_rounding(row)]
        assert len(now) == len(then), place
        for pair in zip(now, then, strict=True):
            assert_holds(*pair, place)
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-5, abs=1e-5, nan_ok=True), place
    else:
        assert now == then, place


def test_a_store_opens_whole_and_explains_its_runs(release, database, caplog):
    store = release["store"]
    restore(database, store)
    assert_holds(usage.contents(database), store["contents"])
    assert not re.search("edited|changed", caplog.text)
    assert vocabulary(store) <= vocabulary(usage.graph(database))

    shares = {id_: run["shares"] for id_, run in store["contents"]["runs"].items()}
    (retired,) = [id_ for id_, own in shares.items() if own is None]
    usage.write_files()
    database.load("annotations", "retired.tsv")
    database.activate(retired)
    assert usage.contents(database)["runs"][retired]["shares"]


def test_a_labs_store_opens_whole_with_its_runs_and_its_edit(lab_work, database):
    restore(database, lab_work["store"])
    assert_holds(lab.contents(database), lab_work["store"]["contents"])


def test_a_backup_is_restored_whole(lab_work, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("BRW_HOME", str(tmp_path / "home"))
    try:
        cli("db", "restore", lab_work["backup"])
        with brw.Database() as database:
            assert_holds(lab.contents(database), lab_work["store"]["contents"])
    finally:
        LocalServer().stop()


def test_a_labs_runs_and_edit_outlive_an_upgrade_to_changed_data(lab_work, database, caplog):
    restore(database, lab_work["store"])
    more = {
        "universe.tsv": "HGNC:999998\tNEW1\tnew protein\t\n",
        "network.tsv": f"NEW1\t{usage.GENES[1]}\t1\n",
        "annotations.tsv": "NEW1\tGO:0000002\tIDA\n",
    }
    for name, line in more.items():
        Path(name).write_text(lab_work["files"][name] + line)
    assert "NEW1" in brw.find("shaking", bundle="bundle.toml").table["gene"].tolist()
    assert "lab/ppi has a new version, but the old version is kept" in caplog.text
    assert database.query(lab.EDIT.partition("DELETE")[0] + "RETURN r").empty
    for _ in range(2):
        assert_holds(lab.runs(database), lab_work["store"]["contents"]["runs"])
        database.load_bundle("bundle.toml")


def test_cases_and_loci_give_the_same_columns_and_graph(clinic_work, database, cli):
    assert_same_words(clinic_work, clinic, database, cli)


def test_a_clinics_store_opens_whole_and_each_run_has_its_kind(clinic_work, database):
    restore(database, clinic_work["store"])
    assert_holds(clinic.contents(database), clinic_work["store"]["contents"])
    assert dict(database.runs()[["name", "kind"]].to_numpy()) == clinic.KINDS
    assert {name: database.run(name).kind for name in clinic.KINDS} == clinic.KINDS


REWORDED = {  # phrases of messages and reasons, which are for people and not for programs
    ".tsv: positions": ".tsv is read as follows: positions",
    "holds the lead": "contains the lead variant",
    "has something like": "has a phenotype similar to",
    "would have the excluded": "includes the absent phenotype",
}


def in_todays_words(answers):
    """A stored run keeps the reasons that it was stored with."""
    text = json.dumps(answers)
    for old, new in REWORDED.items():
        text = text.replace(old, new)
    return json.loads(text)


def test_the_routes_give_the_same_answers(clinic_work, database):
    restore(database, clinic_work["store"])
    now, then = map(in_todays_words, (clinic.routes(), clinic_work["routes"]))
    # A corrected result: the release's command named the case's file, which may name the patient.
    assert "case.json" in then["find case"].pop("command")
    assert now["find case"]["command"].startswith("brw find 'HP:0000003, no HP:0000005' --cand")
    # Another: the release scored a dropped seed by the very link that the user had rejected.
    for answers in (now, then):
        rows = answers["find seeds"]["table"]
        place = [row["gene"] for row in rows].index(clinic.GENES[0])
        for row in rows[place + 1 :]:
            row["rank"] -= 1
        del rows[place]
    assert now["table seeds"].pop() == "rejected"
    # Another: the release's signal measured the known genes, and not the loci.
    assert then["find loci"].pop("trust").startswith("Signal")
    assert now["find loci"]["trust"].startswith("No signal")
    # The sentences on trust are new. They still have the same verdict and the same figures.
    for answers in (now, then):
        for name in "find seeds", "find case":
            said = answers[name]["trust"]
            answers[name]["trust"] = [
                said.partition(":")[0],
                *re.findall(r"\d+\.?\d*(?<!\.)", said),
            ]
    del now["table loci"][len(then["table loci"]) :]  # new columns come after the release's
    assert_holds(now, then)

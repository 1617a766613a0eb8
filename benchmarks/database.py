"""Loading and scoring through a throwaway Neo4j server, beside an earlier release."""

import shutil
import statistics
from contextlib import contextmanager
from functools import partial

import neo4j
import numpy as np
import pandas as pd
import psutil
from common import BRW, FILES, GO, NETWORK, SEEDS, process, seconds, show
from release import COMMIT, released_brw
from scale import GENES, random_pairs

from brw.server.local import LocalServer

SAMPLE = 1000
HEAP = "1g"
_ROW_BY_ROW = {
    NETWORK: "MERGE (a:Peer {id: $a}) MERGE (b:Peer {id: $b}) MERGE (a)-[:PEER]-(b)",
    GO: "MERGE (a:Peer {id: $a}) MERGE (b:Peer {id: 'term ' + $b}) MERGE (a)-[:PEER]->(b)",
}


def row_by_row(server):
    """The seconds that one indexed MERGE for each distinct row would take, from a warm sample."""
    total = 0.0
    driver = neo4j.GraphDatabase.driver(server.uri, auth=("neo4j", server.password))
    with driver, driver.session(database="neo4j") as session:
        session.run("CREATE CONSTRAINT peer FOR (p:Peer) REQUIRE p.id IS UNIQUE").consume()
        for path, query in _ROW_BY_ROW.items():
            table = pd.read_csv(path, sep="\t", header=None, dtype=str, keep_default_na=False)
            table = table[table[0] < table[1]] if path == NETWORK else table
            times = [
                seconds(lambda a=a, b=b, query=query: session.run(query, a=a, b=b).consume())
                for a, b in table[[0, 1]].sample(2 * SAMPLE, random_state=0).to_numpy()
            ]
            total += statistics.mean(times[SAMPLE:]) * len(table)
        session.run("MATCH (p:Peer) DETACH DELETE p").consume()
    return total


def medians(calls, rounds=7):
    """Each call's median seconds and megabytes, after two rounds that warm the server."""
    return np.median([[call() for call in calls] for _ in range(2 + rounds)][2:], axis=0)


def one_version(command, home):
    """The seconds of each step from an empty home, whose jars are fetched already."""
    score = "score", "--seeds", SEEDS, "-o", home / "scores.tsv"
    with new_server(home, command) as (_, run):
        run("db", "start")
    with new_server(home, command) as (server, run):
        found = {"load": run("load", "network", NETWORK)[0] + run("load", "annotations", GO)[0]}
        run(*score)  # which compiles or indexes what a method needs only once
        run("db", "stop")
        found |= {"start": run("db", "start")[0], "first": run(*score)[0]}
        on_files = partial(run, "score", *FILES, *score[-2:])
        (found["warm"], found["peak"]), (found["files"], _) = medians(
            [partial(run, *score), on_files]
        )
        if command is BRW:
            found["row by row"] = row_by_row(server)
    return found | {"both": found["start"] + found["first"]}


def paper(scratch):
    now = one_version(BRW, scratch / "now")
    then = one_version([released_brw(scratch), "--quiet"], scratch / "then")
    rows = [
        (
            title,
            f"{now[step]:.1f} s",
            f"{then[step]:.1f} s in {COMMIT}",
            f"{then[step] / now[step]:.1f} times as fast",
            target,
        )
        for title, step, target in (
            ("Loading both files into an empty home", "load", "1.5"),
            ("`brw db start`", "start", ""),
            ("The first `brw score` after it", "first", "2"),
            ("The two together", "both", ""),
            ("A warm `brw score`, with write-back", "warm", ""),
        )
    ]
    merging, load, warm, files = (now[step] for step in ("row by row", "load", "warm", "files"))
    rows += [
        (
            "The warm score",
            f"{warm:.2f} s",
            f"{files:.2f} s on files",
            f"{warm / files:.2f} times as long",
            "1.8",
        ),
        ("Its peak memory", f"{now['peak']:.0f} MB", "", "", "400 MB"),
        (
            "The loading",
            f"{load:.1f} s",
            f"{merging:.0f} s row by row",
            f"{merging / load:.0f} times as fast",
            "20",
        ),
    ]
    show("Neo4j, on the paper's data", rows, ["", "brw", "Peer", "Ratio", "Target"])


def string_file(path, rows, least):
    """Each pair in both directions, with 3.5% of scores at 700 or more, as in STRING for human."""
    random = np.random.default_rng(0)
    names = np.array([f"9606.ENSP{i:011d}" for i in range(GENES)], dtype=object)
    first, second = random_pairs(rows // 2, random)
    scores = np.minimum(150 + random.exponential(164, len(first)), 999).astype(int)
    columns = {"protein1": names[np.r_[first, second]], "protein2": names[np.r_[second, first]]}
    table = pd.DataFrame({**columns, "combined_score": np.tile(scores, 2)})
    table.to_csv(path, sep=" ", index=False)
    return len(table), int((scores >= least).sum()) * 2


def string(scratch):
    table = []
    for size, least in (3_250_000, 700), (13_000_000, 700), (13_000_000, 0):
        rows, kept = string_file(scratch / "links.txt", size, least)
        with new_server(scratch / "now", BRW, BRW_HEAP=HEAP) as (server, run):
            run("db", "start")
            time, peak = run("load", "network", scratch / "links.txt", "--min-score", least)
            resident = psutil.Process(server.pid).memory_info().rss / 2**20
        table.append((f"{rows:,}", f"{kept:,}", f"{time:.1f}", round(peak), round(resident)))
    columns = ["Rows", "Rows kept", "s", "brw's MB", "Server's MB"]
    show(f"Loading a generated STRING file with BRW_HEAP={HEAP} (target: linear)", table, columns)


@contextmanager
def new_server(home, command, **environment):
    """A home with no graph, and a function that measures a command on it."""
    server = LocalServer(home / "neo4j")

    def run(*words):
        return process([*command, *words], BRW_HOME=str(home), NEO4J_URI="", **environment)

    try:
        yield server, run
    finally:
        run("db", "stop")
        shutil.rmtree(server.folder / "data", ignore_errors=True)


def main(scratch):
    paper(scratch)
    string(scratch)

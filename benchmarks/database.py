"""Loading and scoring through a throwaway Neo4j server."""

import shutil
import statistics
from contextlib import contextmanager

import neo4j
import numpy as np
import pandas as pd
import psutil
from common import BRW, FILES, GO, NETWORK, SEEDS, process, seconds, show
from scale import GENES, random_pairs

from brw.server.local import LocalServer

SAMPLE = 1000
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


def paper(server, run, scratch):
    loading = run("load", "network", NETWORK)[0] + run("load", "annotations", GO)[0]
    merging = row_by_row(server)
    output = "-o", scratch / "scores.tsv"
    pairs = [
        (run("score", "--seeds", SEEDS, *output), run("score", *FILES, *output)) for _ in range(8)
    ]
    (through, peak), (files, _) = np.median(pairs[1:], axis=0)
    faster, longer = (
        f"{merging / loading:.0f} times as fast",
        f"{through / files:.2f} times as long",
    )
    rows = [
        ("Loading both files", f"{loading:.1f} s", f"{merging:.0f} s row by row", faster, "20"),
        ("`brw score` with write-back", f"{through:.2f} s", f"{files:.2f} s on files", longer, "3"),
        ("Its peak memory", f"{peak:.0f} MB", "", "", "400 MB"),
    ]
    show("Neo4j, on the paper's data", rows, ["", "brw", "Peer", "Ratio", "Target"])


def string_file(path, rows):
    """Each pair in both directions, with 3.5% of scores at 700 or more, as in STRING for human."""
    random = np.random.default_rng(0)
    names = np.array([f"9606.ENSP{i:011d}" for i in range(GENES)], dtype=object)
    first, second = random_pairs(rows // 2, random)
    scores = np.minimum(150 + random.exponential(164, len(first)), 999).astype(int)
    columns = {"protein1": names[np.r_[first, second]], "protein2": names[np.r_[second, first]]}
    table = pd.DataFrame({**columns, "combined_score": np.tile(scores, 2)})
    table.to_csv(path, sep=" ", index=False)
    return len(table), int((scores >= 700).sum())


def string(scratch):
    table = []
    for size in (1_625_000, 3_250_000, 6_500_000, 13_000_000):
        rows, kept = string_file(scratch / "links.txt", size)
        with new_server(scratch) as (server, run):
            time, peak = run("load", "network", scratch / "links.txt", "--min-score", "700")
            resident = psutil.Process(server.pid).memory_info().rss / 2**20
        table.append((f"{rows:,}", f"{kept:,}", f"{time:.1f}", round(peak), round(resident)))
    columns = ["Rows", "Edges kept", "s", "brw's MB", "Server's MB"]
    show("Loading a generated STRING file (target: linear, under 2,000 MB)", table, columns)


@contextmanager
def new_server(home):
    """An empty server, just started, and a function that measures a command on it."""
    server = LocalServer(home / "neo4j")
    try:
        server.start()
        yield server, lambda *words: process([*BRW, *words], BRW_HOME=str(home), NEO4J_URI="")
    finally:
        server.stop()
        shutil.rmtree(server.folder / "data", ignore_errors=True)


def main(scratch):
    with new_server(scratch) as (server, run):
        paper(server, run, scratch)
    string(scratch)

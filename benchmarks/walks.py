"""Walks and rankers on the paper's network, beside igraph, scikit-network and NetworkX."""

import statistics
from functools import partial

import networkx as nx
import numpy as np
from common import BRW, FILES, SEEDS, in_turns, paper_data, process, show
from scipy import sparse
from sknetwork.ranking import PageRank
from unit import ONWARD, igraph_walk

import brw
from brw.analysis.rankers import METHODS
from brw.analysis.statistics.splits import Protocol
from brw.analysis.walks.transition import Transition
from brw.analysis.walks.walk import WALKS_BEFORE_COMPILING, walk
from brw.data.seeds.known import one_disease
from brw.experiments.work import CHUNK, Trial, perform


def _loosest(solve, settings, exact, goal):
    """The first setting whose L1 error is no larger than igraph's, with that error."""
    errors = ((setting, np.abs(solve(setting) - exact).sum()) for setting in settings)
    return next((partial(solve, setting), error) for setting, error in errors if error <= goal)


def peers(evidence, seeds, reference):
    adjacency = evidence.network.adjacency
    teleport = seeds.vector(evidence.size) / len(seeds.genes)
    exact = teleport
    for _ in range(60):
        exact = ONWARD * (adjacency @ (exact / evidence.network.degrees)) + (1 - ONWARD) * teleport
    goal = np.abs(reference() - exact).sum()
    graph, matrix = nx.from_scipy_sparse_array(adjacency), sparse.csr_matrix(adjacency)
    rwr, start = METHODS["rwr"].ranker, dict.fromkeys(seeds.genes.tolist(), 1)
    others = [fold.training for fold in Protocol(repeats=CHUNK - 1).split(seeds)]
    tolerances = [factor * 10.0**-power for power in range(9, 19) for factor in (1, 0.5, 0.2)]
    uncompiled = Transition(adjacency)

    def ours(seed_sets):
        return lambda tolerance: rwr.score(
            evidence, seed_sets, brw.Parameters(tolerance=tolerance)
        )[0]

    def first_walk(tolerance):
        return walk(uncompiled, teleport, brw.Parameters(tolerance=tolerance))

    def networkx(tolerance):
        return np.array(list(nx.pagerank(graph, ONWARD, start, tol=tolerance).values()))

    def scikit(steps):
        return PageRank(damping_factor=ONWARD, n_iter=steps, tol=0).fit_predict(matrix, start)

    for _ in range(WALKS_BEFORE_COMPILING):
        ours([seeds])(1e-9)
    rows, units = [], []
    for name, solve, settings, count, target in (
        ("NetworkX", networkx, tolerances[12:], 1, ""),
        ("scikit-network", scikit, range(10, 60), 1, ""),
        ("brw, a process's first 20 walks (SciPy)", first_walk, tolerances, 1, ""),
        ("brw, one walk (compiled)", ours([seeds]), tolerances, 1, "3"),
        (f"brw, each of {CHUNK} in a batch", ours([seeds, *others]), tolerances, CHUNK, "15"),
    ):
        call, error = _loosest(solve, settings, exact, goal)
        unit, time = in_turns([reference, call], 5 if name == "NetworkX" else 40)
        rows.append((name, error, time / count, target))
        units.append(unit)
    unit = min(units)  # igraph at its best: its threads are slowed by those that a peer leaves
    table = [
        (name, f"{error:.0e}", f"{1e3 * time:.2f}", f"{unit / time:.2f}", target)
        for name, error, time, target in [("igraph", goal, unit, ""), *rows]
    ]
    columns = "RWR", "L1 error", "ms", "Times as fast as igraph", "Target"
    show("Walks, none less accurate than igraph's", table, columns)


def rankers(data, seeds, reference, scratch):
    evidence, defaults = data.parts.evidence, brw.Parameters()
    trial = Trial("brw", defaults, Protocol(repeats=CHUNK).split(seeds), (10, 50, 200))
    folds = partial(perform, evidence, trial)
    diamond = partial(METHODS["diamond"].ranker.score, evidence, [seeds], defaults)
    rank = partial(brw.prioritize, data, SEEDS.read_text().split())
    rows, units = [], []
    for name, call, count, rounds, target in (
        ("A BRW fold in a batch: enrichment, weights, walk, ranks", folds, CHUNK, 20, "0.25"),
        ("DIAMOnD to 200 genes", diamond, 1, 30, "4"),
        ("A fusion ranking of loaded data, with its table", partial(rank, "fusion"), 1, 20, "10"),
        ("BRW with 1,000 permutations", partial(rank, permutations=1000), 1, 5, "400"),
    ):
        unit, time = in_turns([reference, call], rounds)
        rows.append((name, time / count, target))
        units.append(unit)

    score = [*BRW, "score", *FILES, "-o", scratch / "scores.tsv"]
    runs = [(process(score)[0], in_turns([reference], 5)[0]) for _ in range(16)][1:]
    time, unit = map(statistics.median, zip(*runs, strict=True))
    rows.append(("`brw score` from files, the whole process", time, "150"))
    unit = min(unit, *units)
    table = [(name, f"{1e3 * time:.1f}", f"{time / unit:.2f}", most) for name, time, most in rows]
    show("Rankers", table, ("Task", "ms", "igraph walks", "At most"))
    _, peak = process([*score, "--method", "fusion"])
    print(f"\n`brw score --method fusion` peaks at {peak:.0f} MB (target 1,000).")
    print(f"`brw --help` takes {min(process([*BRW, '--help'])[0] for _ in range(3)):.2f} s.")


def main(scratch):
    data = paper_data()
    seeds, reference = one_disease(data.parts, SEEDS, None).seeds, igraph_walk()
    peers(data.parts.evidence, seeds, reference)
    rankers(data, seeds, reference, scratch)

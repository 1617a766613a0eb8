import subprocess
import sys
import threading
from pathlib import Path

import distributed
import numpy as np
import pytest
from support import GENES, SEEDS, wait_until

import brw
from brw.analysis import enrichment
from brw.analysis.rankers import METHODS
from brw.analysis.statistics.splits import Fold, Protocol
from brw.data.seeds.known import find_disease
from brw.experiments import runner, tuning, work
from brw.experiments.grid import PAPER_GRID, expand
from brw.home import home


@pytest.mark.parametrize("method", METHODS)
def test_a_held_out_gene_cannot_influence_its_fold(method, data, monkeypatch):
    """Whichever genes are held out, the fold tests and ranks what a run on its seeds alone does."""
    parts, tested, ranked = data.parts, [], []
    (fold,) = Protocol(repeats=1).split(find_disease(parts, "first disease").seeds)
    original = enrichment.tested_terms
    monkeypatch.setattr(enrichment, "tested_terms", lambda e, g: tested.append(g) or original(e, g))
    monkeypatch.setattr(
        work.Judge, "measure", lambda _, s, *__: ranked.append(s) or np.zeros((4, 11))
    )
    brw.evaluate(data, diseases="first disease", methods=method, repeats=1)
    other = Fold(fold.training, np.array([60, 61]))
    work.perform(parts.evidence, work.Trial(method, brw.Parameters(), [other], (10,)))
    assert [genes.tolist() for genes in tested] == [fold.training.genes.tolist()] * 2 * METHODS[
        method
    ].enriches
    assert (ranked[0] == ranked[-1]).all()
    names = [parts.genes[gene] for gene in fold.training.genes]
    alone = brw.prioritize(data, names, method, include_seeds=True).table.sort_values("gene")
    assert ranked[0].tolist() == alone["score"].tolist()


def test_evaluate_takes_every_disease_and_skips_a_tiny_one(data, caplog):
    result = brw.evaluate(data, methods=["brw", "rwr"], repeats=20, k=[10, 90])
    table = result.table.set_index(["disease", "method", "k"]).sort_index()
    assert result.skipped == ["Tiny"]
    assert "Tiny" in caplog.text
    assert len(table) == 2 * 3 * 2
    assert (table.xs(90, level="k")["recall"] == 1).all()
    first = table.loc["First disease"].xs(10, level="k")
    assert first.loc["brw", "recall_low"] > first.loc["degree", "recall"]
    paired = result.differences.query(
        "disease == 'First disease' and metric == 'recall' and k == 10"
    )
    recall = first["recall"]
    for row in paired.itertuples():
        assert row.difference == pytest.approx(recall[row.method] - recall[row.other])
    means = table.groupby(["method", "k"])["recall"].mean().to_dict()
    assert result.summary.set_index(["method", "k"])["recall"].to_dict() == pytest.approx(means)


def test_results_depend_on_the_random_seed_alone(data):
    def recall(**options):
        table = brw.evaluate(data, repeats=70, **{"methods": ["brw", "fusion"]} | options).table
        return table.query("disease == 'First disease' and method == 'brw'").reset_index(drop=True)

    expected = recall()
    assert recall(jobs=2).equals(expected)
    assert recall(diseases="First disease", methods=["rwr", "brw"]).equals(expected)
    assert not recall(random_seed=1).equals(expected)


def test_an_interrupted_job_resumes(data, monkeypatch):
    expected, calls = brw.evaluate(data, methods="brw", repeats=130).table, []

    def perform(evidence, trial):
        calls.append(trial)
        if len(calls) == 5:
            raise KeyboardInterrupt
        return work.perform(evidence, trial)

    monkeypatch.setattr(runner, "perform", perform)
    with pytest.raises(KeyboardInterrupt):
        brw.evaluate(data, methods="brw", repeats=130)
    next((home() / "unfinished").glob("*/0.npy")).write_bytes(b"\x93NUM")
    assert brw.evaluate(data, methods="brw", repeats=130).table.equals(expected)
    assert len(calls) == 5 + (12 - 3)
    assert not list((home() / "unfinished").iterdir())


@pytest.fixture
def cluster():
    settings = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    settings["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, processes=False, protocol="tcp", **settings
    ) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--no-nanny", "--no-dashboard", "--nthreads", "1", "--host", "127.0.0.1"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            wait_until(lambda: len(local.scheduler.workers) == 2)
            yield local, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_gives_the_local_result_also_when_a_worker_is_killed(data, cluster):
    local, workers = cluster
    settings = {"methods": ["brw", "diamond", "fusion"], "repeats": 640}
    expected = brw.evaluate(data, **settings).table
    assert brw.evaluate(data, **settings, scheduler=local.scheduler_address).table.equals(expected)
    done_at_kill = []

    def kill_halfway():
        wait_until(lambda: len(list((home() / "unfinished").glob("*/*.npy"))) >= 30)
        workers[0].kill()
        done_at_kill.append(len(list((home() / "unfinished").glob("*/*.npy"))))

    killer = threading.Thread(target=kill_halfway)
    killer.start()
    found = brw.evaluate(data, **settings, scheduler=local.scheduler_address).table
    killer.join()
    assert 30 <= done_at_kill[0] < 80
    assert len(local.scheduler.workers) == 1
    assert found.equals(expected)


def test_the_winner_is_judged_on_genes_that_had_no_say(data, monkeypatch):
    stages = []

    def run_trials(evidence, trials, *rest):
        stages.append(trials[0].folds)
        return runner.run_trials(evidence, trials, *rest)

    monkeypatch.setattr(tuning, "run_trials", run_trials)
    overlapping = {"a": GENES[:12], "b": GENES[3:15]}
    result = brw.tune(data, overlapping, grid={"node_function": ["linear", "power"]}, k=8)
    searched = {gene for f in stages[0] for gene in (*f.training.genes, *f.held_out)}
    judged = {gene for fold in stages[1] for gene in fold.held_out}
    assert len(judged) == result.held_out["genes"][0] == 4
    assert not searched & judged
    assert result.table["recall"].is_monotonic_decreasing
    assert result.best.node_function == result.table["node_function"][0]
    result.save("best.toml")
    assert brw.read_parameters("best.toml") == result.best


def test_grids_cover_every_function_and_drop_repeats():
    points = expand(PAPER_GRID, brw.Parameters())
    assert len({(p.node_function, p.edge_function) for p in points}) == 12
    grid = {"edge_function": ["sum", "power"], "edge_exponent": [1, 2, 3]}
    assert len(expand(grid, brw.Parameters())) == 4


def test_noise_hurts_only_the_methods_that_read_it(data):
    settings = {"rewire": [10], "shuffle": [1], "shuffles": 4, "repeats": 8, "k": [10]}
    result = brw.robustness(data, GENES[:12], ["rwr", "bnr"], **settings)
    recall = result.table.set_index(["method", "noise", "strength"])["recall"].to_dict()
    assert recall["rwr", "rewire", 10] < recall["rwr", "rewire", 0] / 2
    assert recall["bnr", "shuffle", 1] < recall["bnr", "shuffle", 0] / 2
    assert recall["rwr", "shuffle", 1] == recall["rwr", "shuffle", 0]
    assert recall["bnr", "rewire", 10] == recall["bnr", "rewire", 0]


def test_compare_lists_what_one_method_alone_finds(data):
    methods = ["brw", "rwr", "diamond"]
    tops = {name: set(brw.prioritize(data, SEEDS, name).table["gene"][:15]) for name in methods}
    result = brw.compare(data, SEEDS, methods, k=15)
    assert len(result.table)
    for name in methods:
        others = set().union(*(tops[other] for other in methods if other != name))
        assert set(result.table.query("method == @name")["gene"]) == tops[name] - others
    assert result.overlap.loc["brw", "rwr"] == len(tops["brw"] & tops["rwr"])
    result.plot("plot.pdf")
    assert Path("plot.pdf").read_bytes().startswith(b"%PDF")

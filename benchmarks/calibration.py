"""How often random seeds give a discovery: python benchmarks/calibration.py [METHOD ...]"""

import sys
from pathlib import Path

import numpy as np
from common import SEEDS, paper_data, show

import brw
from brw.analysis.evidence import Seeds
from brw.analysis.rankers import METHODS
from brw.analysis.statistics.false_discovery import Pool, Rates
from brw.analysis.statistics.significance import matched_seeds
from brw.questions.seeds import permutations

RUNS, PERMUTATIONS, IN_TURN, LEVEL = 100, 20, 201, 0.05


def separate_runs(data, name):
    """Whole runs, each from 40 genes picked at random and with its own permutations."""
    random, hits = np.random.default_rng(0), 0
    for run in range(RUNS):
        seeds = random.choice(data.genes, 40, replace=False)
        options = {"permutations": PERMUTATIONS, "random_seed": run}
        try:
            hits += (brw.prioritize(data, seeds, name, **options).table["fdr"] < LEVEL).any()
        except brw.AnalysisError:
            if not METHODS[name].needs_enrichment:
                raise
    return hits / RUNS


def in_turn(data, name):
    """Sets that are as well studied as the breast cancer genes: each is tested against the rest."""
    method, parts = METHODS[name], data.parts
    evidence = method.view(parts.evidence)
    genes = parts.positions(map(parts.resolve, SEEDS.read_text().split()))
    like = Seeds(np.unique(genes[genes >= 0]))
    drawn = matched_seeds(evidence, like, IN_TURN, np.random.default_rng(0))
    pool = Pool(evidence, IN_TURN, method.enriches)
    pool.add(drawn, method.ranker.score(evidence, drawn, brw.Parameters()))
    rates = Rates(pool.tail_shares(), np.full(evidence.size, True))
    return np.mean([(rates.of(run) < LEVEL).any() for run in range(IN_TURN)])


def enrichment(data):
    random = np.random.default_rng(0)
    tables = [brw.enrich(data, random.choice(data.genes, 10, replace=False)) for _ in range(1000)]
    rows = [(q, np.mean([(each[q] <= LEVEL).any() for each in tables])) for q in ("q", "q_all")]
    show("Sets of ten random genes with an enriched term", rows, ["By", "Share of 1,000"])


if __name__ == "__main__":
    permutations.RESAMPLES = 1  # stability is not under test
    paper, bundle = paper_data(), brw.Dataset.from_bundle(Path(__file__).with_name("2018.toml"))
    table = brw.prioritize(paper, SEEDS, permutations=1000).table
    found = table[table["fdr"] < LEVEL].sort_values("fdr", kind="stable")
    print(f"BRW finds {len(found)} genes for breast cancer:", *found["gene"][:10])
    enrichment(paper)
    rows = [
        (name, separate_runs(paper, name), in_turn(paper, name), in_turn(bundle, name))
        for name in sys.argv[1:] or METHODS
    ]
    columns = ["Method", f"{RUNS} runs", f"{IN_TURN} in turn", "The same, 2018 bundle"]
    show(f"Share of random seed sets with a gene at fdr < {LEVEL}", rows, columns)

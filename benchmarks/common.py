"""What the benchmarks share: the reference data, timing, and Markdown tables."""

import logging
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd

import brw

DATA = Path(os.environ.get("BRW_REFERENCE_DATA", Path(__file__).parents[2] / "shared" / "data"))
NETWORK = DATA / "paper" / "interactome.tsv.gz"
GO = DATA / "paper" / "go_bp_2018.tsv.gz"
SEEDS = DATA / "paper" / "breast_cancer.txt"
DISEASES = DATA / "paper" / "diseases.tsv"
ONTOLOGY = DATA / "annotations" / "go_2022.obo.gz"
KEGG = DATA / "annotations" / "kegg_2011_link.tsv.gz"
MIRNA = DATA / "annotations" / "mirna_targets.gmt.gz"
REACTOME = DATA / "annotations" / "reactome_2022.gmt.gz"
GO_2022 = (DATA / "annotations" / "gene2go_2022.tsv.gz", brw.ReadOptions(aspects=("all",)))
ALL_ANNOTATIONS = GO, GO_2022, REACTOME, KEGG, MIRNA
FILES = ["--network-file", NETWORK, "--annotations-file", GO, "--seeds", SEEDS]
BRW = [sys.executable, "-m", "brw", "--quiet"]

if not NETWORK.exists():
    sys.exit(f"{NETWORK} is missing. Set BRW_REFERENCE_DATA; see docs/benchmarks.md.")
logging.getLogger("brw").setLevel(logging.ERROR)

# Memory is measured by a small go-between: a child's peak starts from its parent's size.
_MEASURE = (
    "import resource, subprocess, sys, time; start = time.perf_counter(); "
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); "
    "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def paper_data(annotations=(GO,), network=NETWORK, **options):
    return brw.Dataset.from_files(network, list(annotations), diseases=DISEASES, **options)


def all_sources():
    return paper_data(ALL_ANNOTATIONS, ontology=ONTOLOGY, propagate=True)


def seconds(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def warm_seconds(call):
    """The time of a call straight after another, with its data in the processor's caches."""
    call()
    return seconds(call)


def in_turns(calls, rounds):
    """Each call's median seconds. They take turns, so a slow spell of the machine hits all."""
    times = [[warm_seconds(call) for call in calls] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:], strict=True)]


def process(command, **environment):
    """A whole process's wall seconds and peak megabytes, with bytecode cached as when installed."""
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", **environment}
    arguments = [sys.executable, "-c", _MEASURE, *map(str, command)]
    result = subprocess.run(arguments, env=environment, stdout=subprocess.PIPE, check=True)
    wall, peak = map(float, result.stdout.split())
    return wall, peak / (2**20 if sys.platform == "darwin" else 2**10)


def show(title, table, columns=None):
    table = pd.DataFrame(table, columns=columns)
    print(f"\n### {title}\n")
    rows = [table.columns, ["---"] * table.shape[1], *table.itertuples(index=False)]
    for row in rows:
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)


def recalls(summary, cutoffs=(10, 50, 200)):
    wide = summary[summary["k"].isin(cutoffs)].pivot_table("recall", "method", "k", sort=False)
    return wide.add_prefix("@")


def converged(result):
    """The optimum that SciPy found, with a warning if it stopped before it converged."""
    if not result.success:
        print(f"Warning: the optimiser did not converge: {result.message}", file=sys.stderr)
    return result.x

"""A cohort's time and memory, and how often a planted gene is found."""

import threading
import time

import numpy as np
import pandas as pd
import psutil
from common import BRW, DATA, in_turns, process, show, warm_seconds
from unit import igraph_walk

import brw
from brw.analysis.arrays import row

CANDIDATES = 30  # for each case


def made_up_cases(parts, count, random):
    """Each has most of a published case's terms and two random ones, so that none repeats."""
    published = pd.read_csv(DATA / "patients" / "cases.tsv", sep="\t")["terms"].str.split("|")
    known = parts.phenotypes
    return [
        [term for term in own[1:] if random.random() < 0.8]
        + [own[0], *(known.ids[x] for x in random.choice(known.knowledge.frequencies.indices, 2))]
        for own in published[random.integers(len(published), size=count)]
    ]


def with_memory_of_all(command):
    """`process`, and the peak megabytes of all its processes, with shared pages counted once."""
    peak, is_running = 0, True

    def watch():
        nonlocal peak
        while is_running:
            try:
                children = psutil.Process().children(recursive=True)
                peak = max(peak, sum(each.memory_full_info().pss for each in children))
            except psutil.Error:
                continue
            time.sleep(1)

    (watcher := threading.Thread(target=watch)).start()
    seconds, _ = process(command)
    is_running = False
    watcher.join()
    return seconds, peak / 2**20


def speed(parts, scratch, sizes):
    random, walk, rows = np.random.default_rng(0), igraph_walk(), []
    for count, has_candidates in sizes:
        cases = made_up_cases(parts, count, random)
        table = pd.DataFrame({"case": range(1, count + 1), "hpo_id": cases})
        if has_candidates:
            genes = random.choice(parts.genes, (count, CANDIDATES))
            table["candidates"] = list(map(",".join, genes))
        table.explode("hpo_id").to_csv(path := scratch / "cases.tsv", sep="\t", index=False)
        (before,) = in_turns([walk], 30)
        seconds, peak = with_memory_of_all([*BRW, "cohort", path, "-o", scratch / "genes.tsv"])
        unit = min(before, *in_turns([walk], 30))
        listed = CANDIDATES if has_candidates else "none"
        rows.append(
            (count, listed, f"{seconds:.0f}", f"{seconds / count / unit:.1f}", f"{peak:.0f}")
        )
    columns = "Cases", "Candidates each", "s", "igraph walks a case", "MB"
    show("brw cohort, the whole command (at most 5 walks and 1,500 MB)", rows, columns)


def in_memory():
    def find():
        return brw.find("HP:0001250 HP:0001263 HP:0000252", store=False).table

    warm_seconds(find)
    seconds, unit = in_turns([find, igraph_walk()], 9)
    print(
        f"\nA repeated brw.find on a case takes {1e3 * seconds:.0f} ms, {seconds / unit:.0f} walks."
    )


def planted(parts, trials=20, size=100):
    """A random novel gene is a candidate in a few cases that have half of one disease's terms."""
    random, known, rows = np.random.default_rng(1), parts.phenotypes, []
    table, novel = known.knowledge.frequencies, np.flatnonzero(~parts.evidence.known_disease)
    described = np.flatnonzero(np.diff(table.indptr) >= 16)
    for alike in 0, 3, 5:
        found = others = 0
        for _ in range(trials):
            cases = made_up_cases(parts, size, random)
            lists = random.choice(parts.genes, (size, CANDIDATES)).tolist()
            gene = parts.genes[random.choice(novel)]
            terms = random.permutation(row(table, random.choice(described)))[:16]
            for place in range(alike):
                own = [known.ids[term] for term in random.choice(terms, 8, replace=False)]
                cases[place] = own + cases[place][-2:]
                lists[place][0] = gene
            shared = brw.cohort(
                dict(enumerate(cases)), candidates=dict(enumerate(lists)), top=1
            ).shared
            findings = set(shared["gene"][shared["finding"]])
            found, others = found + (gene in findings), others + bool(findings - {gene})
        rows.append((alike, trials, found, others))
    columns = "Cases with the gene", "Cohorts", "The gene is found", "Another gene is found"
    show(f"Cohorts of {size} cases with {CANDIDATES} candidates each", rows, columns)


def main(scratch):
    parts = brw.Dataset.human().parts
    in_memory()
    speed(parts, scratch, [(1000, False), (1000, True), (10_000, True)])
    planted(parts)

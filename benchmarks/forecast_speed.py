"""forecast on the human bundle beside igraph, its memory, and its time as annotations grow."""

import sys
from dataclasses import replace
from functools import partial

import numpy as np
from common import in_turns, process, seconds, show
from scipy import sparse
from unit import igraph_walk

import brw
from brw.analysis import forecast
from brw.analysis.evidence import Seeds
from brw.questions.seeds.trust import trust
from brw.ranking.explanation import explain_many

DISEASE = "retinitis pigmentosa"


def tasks(data):
    rank = partial(brw.prioritize, data, disease=DISEASE, method="forecast")
    ranking, reference = rank(), igraph_walk()
    parts, seeds = ranking.record.data()
    many = Seeds(np.random.default_rng(0).choice(len(parts.genes), 1000, replace=False))
    calls = {
        f"The scores, from {len(seeds.genes)} seeds": lambda: (
            forecast.fit(parts.evidence, seeds).scores
        ),
        "The scores, from 1,000 seeds": lambda: forecast.fit(parts.evidence, many).scores,
        "A ranking, with its table and reasons (at most 15)": lambda: rank().record.columns,
        "The trust line (at most 15)": partial(trust, parts, seeds, "forecast", ranking.parameters),
        "Explaining 100 genes": partial(explain_many, ranking, ranking.table["gene"][:100]),
    }
    units, times = zip(*(in_turns([reference, call], 7) for call in calls.values()), strict=True)
    rows = zip(calls, times, strict=True)
    table = [(name, f"{1e3 * time:.0f}", f"{time / min(units):.1f}") for name, time in rows]
    show("forecast on the loaded human bundle", table, ("Task", "ms", "igraph walks"))
    return seeds


def memory(scratch):
    code = (
        f"import brw; brw.prioritize(brw.Dataset.human(), disease={DISEASE!r}, method='forecast')"
    )
    for state in ("reads and prepares the bundle", "finds it cached"):
        time, peak = process([sys.executable, "-c", code], BRW_HOME=str(scratch))
        print(f"\nA process that {state} takes {time:.1f} s and {peak:.0f} MB (target 1,000).")


def growth(evidence, seeds):
    """Each source gets copies of its terms, on shuffled genes."""
    given, random, rows = evidence.annotations, np.random.default_rng(0), []
    for times in (1, 3, 10):
        copies = [given.labels[random.permutation(evidence.size)] for _ in range(times - 1)]
        annotations = replace(
            given,
            labels=sparse.hstack([given.labels, *copies], format="csr"),
            sources=np.tile(given.sources, times),
            hierarchy=replace(given.hierarchy, nodes=np.tile(given.hierarchy.nodes, times)),
        )
        larger, millions = replace(evidence, annotations=annotations), annotations.labels.nnz / 1e6
        once = seconds(partial(forecast.prepare, larger))
        (each,) = in_turns([partial(forecast.fit, larger, seeds)], 3)
        figures = millions, once, once / millions, 1e3 * each, 1e3 * each / millions
        rows.append([f"{figure:.1f}" for figure in figures])
    columns = "Million annotations", "Preparing, s", "s a million", "Scores, ms", "ms a million"
    show("As the annotations grow (target: linear)", rows, columns)


def main(scratch):
    data = brw.Dataset.human()
    seeds = tasks(data)
    memory(scratch)
    growth(data.parts.evidence, seeds)

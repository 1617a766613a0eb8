"""How fusion's constants are chosen, and how well it does: python benchmarks/fusion.py"""

from dataclasses import replace
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
from common import all_sources, paper_data, recalls, show

import brw
from brw.analysis.forecast.matrices import soften
from brw.analysis.rankers.fusion import DESIGN, standardised, views
from brw.analysis.statistics.metrics import Judge
from brw.analysis.statistics.splits import Protocol
from brw.data.seeds.known import all_diseases

CUTOFFS = (10, 50, 200)
REPEATS = 100
GRID = {
    "term_penalty": (30.0, 100.0),
    "softening": (3.0, 6.0, 12.0),
    "neighbours": (0.2, 0.4, 0.6),
    "diffusion": (0.2, 0.4),
    "context": (0.0, 0.2, 0.4),
}
WEIGHTS = ("terms", "context", "neighbours", "diffusion")  # in the order of `views`


def measure(parts, designs, protocol):
    """Designs by diseases by cut-offs. Views are computed once for all their weights."""
    evidence, judge = parts.evidence, Judge(parts.evidence.size, CUTOFFS)
    keys = {(d.term_penalty, d.softening) for d in designs}
    penalties = {penalty for penalty, _ in keys}
    built = {p: views(evidence, replace(DESIGN, term_penalty=p)) for p in penalties}
    results = []
    for known in all_diseases(parts):
        folds = protocol.split(known.seeds)
        seeds = np.column_stack([fold.training.vector(evidence.size) for fold in folds])
        raw = {p: np.array([standardised(v, seeds).T for v in own]) for p, own in built.items()}
        soft = {key: soften(raw[key[0]], key[1]) for key in keys}
        rows = []
        for design in designs:
            weights = [getattr(design, name) for name in WEIGHTS]
            scores = np.tensordot(weights, soft[design.term_penalty, design.softening], 1)
            pairs = zip(scores, folds, strict=True)
            rows.append([judge.measure(s, f.training.genes, f.held_out)[0] for s, f in pairs])
        results.append(np.mean(rows, axis=1))
    return np.stack(results, axis=1)


def overlap_groups(genes):
    """Diseases stay together if one shares over a third of its genes with another."""
    graph = nx.Graph(
        (i, j)
        for (i, a), (j, b) in product(enumerate(genes), repeat=2)
        if 3 * len(a & b) > min(len(a), len(b))
    )
    return [sorted(group) for group in nx.connected_components(graph)]


def choose(parts):
    """Leave one group of diseases out, choose on the rest, and measure on the group."""
    designs = [replace(DESIGN, **dict(zip(GRID, v, strict=True))) for v in product(*GRID.values())]
    recall = measure(parts, designs, Protocol(repeats=30, random_seed=1))

    def best(diseases):
        return int(np.log(recall[:, diseases].mean(axis=1)).sum(axis=1).argmax())

    everyone = np.arange(recall.shape[1])
    groups = overlap_groups([set(known.seeds.genes.tolist()) for known in all_diseases(parts)])
    unseen = np.concatenate([recall[best(np.delete(everyone, g)), g] for g in groups])
    rows = {
        f"Chosen without the disease's group ({len(groups)} groups)": unseen.mean(axis=0),
        "Chosen on all": recall[best(everyone)].mean(axis=0),
        "Lowest in the grid": recall.mean(axis=1).min(axis=0),
    }
    show(f"Choosing among {len(designs)} designs", _table(rows))
    winner = designs[best(everyone)]
    print(f"\n{winner}\nThis is {'' if winner == DESIGN else 'NOT '}the design in use.")


def _table(rows):
    columns = [f"@{k}" for k in CUTOFFS]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).reset_index(names="")


def ablate(parts):
    designs = {"All four views": DESIGN, "No softening": replace(DESIGN, softening=1e6)}
    designs["Similarity in place of regression on terms"] = replace(DESIGN, term_penalty=1e6)
    for name in WEIGHTS:
        designs[f"Without {name}"] = replace(DESIGN, **{name: 0.0})
        designs[f"Only {name}"] = replace(DESIGN, **dict.fromkeys(set(WEIGHTS) - {name}, 0.0))
    recall = measure(parts, list(designs.values()), Protocol(repeats=30)).mean(axis=1)
    show("Ablation, 30 splits", _table(dict(zip(designs, recall, strict=True))))


def against_the_paper(data):
    settings = {"repeats": REPEATS, "k": CUTOFFS, "jobs": -1}
    result = brw.evaluate(data, methods=["fusion", "brw", "bnr", "rwr", "diamond"], **settings)
    table = recalls(result.summary)
    richer = recalls(brw.evaluate(all_sources(), methods=["fusion", "brw"], **settings).summary)
    table = pd.concat([table, richer.drop("degree").add_suffix(", all sources", axis=0)])
    ratios = (table / table.loc["brw"]).map("{:.2f}".format).add_prefix("times BRW ")
    show(f"35 diseases, {REPEATS} splits each", table.join(ratios).reset_index())
    paired = result.differences.query(
        "method == 'fusion' and other == 'brw' and metric == 'recall'"
    )
    show("fusion less BRW", paired.query("disease == 'all diseases'").iloc[:, 4:8])
    losses = paired.query("difference < 0").pivot_table("difference", "disease", "k")
    losses = losses.add_prefix("@").map("{:.3f}".format).replace("nan", "")
    show("Where fusion loses to BRW", losses.reset_index())


if __name__ == "__main__":
    paper = paper_data()
    choose(paper.parts)
    ablate(paper.parts)
    against_the_paper(paper)

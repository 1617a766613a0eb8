"""Reproduce the paper: python benchmarks/paper.py [FOLDER]

Prints Table I and the recall figures, and writes their tables and plots to FOLDER.
"""

import sys
from pathlib import Path

import pandas as pd
from common import (
    ALL_ANNOTATIONS,
    DATA,
    GO_2022,
    KEGG,
    MIRNA,
    REACTOME,
    SEEDS,
    paper_data,
    recalls,
    show,
)

import brw
from brw.experiments.grid import PAPER_GRID

METHODS = ["brw", "bnr", "rwr", "diamond"]
RESTARTS = PAPER_GRID["restart"]
BREAST_CANCER = {"Breast cancer": SEEDS}
TABLE_ONE = {
    ("none", 0.01): ["ERBB4", "ERBB2", "CDC42", "TGFB1", "FGF9", "SIRT1"],
    ("none", 0.05): ["ERBB4", "VEGFA", "BMP4", "TGFB1", "BMP2", "FGF9"],
    ("bh", 0.01): ["ERBB4", "TGFB1", "BMP4", "CDC42"],
    ("bh", 0.05): ["ERBB2", "PAK1", "ERBB4", "RAD50", "XRCC2"],
}


def table_one(data, folder):
    rows = []
    for (correction, alpha), published in TABLE_ONE.items():
        test = {"alpha": alpha, "correction": correction}
        found = brw.compare(data, SEEDS, ["brw", "rwr", "diamond"], **test).table
        found.to_csv(folder / f"only-{correction}-{alpha}.tsv", sep="\t", index=False)
        only = set(found.query("method == 'brw'")["gene"])
        rank = brw.prioritize(data, SEEDS, **test).table.set_index("gene")["rank"]
        genes = ", ".join(f"{gene} ({rank[gene]}{'*' * (gene in only)})" for gene in published)
        terms = len(brw.enrich(data, SEEDS, **test))
        rows.append((correction, str(alpha), terms, len(only), genes))
    columns = ["Correction", "Threshold", "Terms", "Only BRW", "The paper's genes (our rank)"]
    show("Table I; * marks a gene that only BRW has in its top 200", rows, columns)


def keep(result, folder, name):
    result.table.to_csv(folder / f"{name}.tsv", sep="\t", index=False)
    result.plot(folder / f"{name}.png")
    return result


def recall_curves(data, folder):
    result = keep(
        brw.evaluate(data, BREAST_CANCER, METHODS, repeats=1000, jobs=-1), folder, "recall"
    )
    show("Breast cancer, 1,000 splits", recalls(result.summary).reset_index())
    paired = result.differences.query(
        "method == 'brw' and other in @METHODS and metric == 'recall'"
    )
    show("BRW less the others", paired.drop(columns=["disease", "method", "metric"]))
    tried = (brw.evaluate(data, SEEDS, "brw", repeats=1000, k=[200], restart=r) for r in RESTARTS)
    rows = [(r, each.table["recall"][0]) for r, each in zip(RESTARTS, tried, strict=True)]
    show("BRW by restart probability", rows, ["restart", "@200"])


def robustness_curves(data, folder):
    result = brw.robustness(data, BREAST_CANCER, METHODS, shuffles=100, repeats=10, jobs=-1)
    last = keep(result, folder, "robustness").table.query("k == 200")
    cells = last.assign(
        cell=[f"{r.recall:.3f} ± {r.recall_high - r.recall:.3f}" for r in last.itertuples()]
    )
    wide = cells.pivot(index=["noise", "strength"], columns="method", values="cell")[METHODS]
    show("Recall@200 on 100 randomised copies, 10 splits each", wide.reset_index().astype(str))


def other_data(folder):
    hippie = paper_data(network=DATA / "hippie" / "hippie_ensembl.tsv.gz")
    result = brw.evaluate(hippie, BREAST_CANCER, METHODS, repeats=1000, jobs=-1)
    placed = brw.prioritize(hippie, SEEDS).seeds["fate"].value_counts().to_dict()
    show(
        f"HIPPIE, 1,000 splits; seeds: {placed}",
        recalls(keep(result, folder, "hippie").summary).reset_index(),
    )
    sources = {
        "KEGG": [KEGG],
        "miRNA targets": [MIRNA],
        "Reactome": [REACTOME],
        "GO 2022": [GO_2022],
        "All five": ALL_ANNOTATIONS,
    }
    rows = {
        name: recalls(brw.evaluate(paper_data(files), SEEDS, "brw", repeats=1000).summary).loc[
            "brw"
        ]
        for name, files in sources.items()
    }
    show("BRW on other annotations, 1,000 splits", pd.DataFrame(rows).T.reset_index(names="Source"))


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else "paper-results")
    target.mkdir(exist_ok=True)
    paper = paper_data()
    for experiment in (table_one, recall_curves, robustness_curves):
        experiment(paper, target)
    other_data(target)

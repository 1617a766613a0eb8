"""Time and memory as generated networks grow."""

import numpy as np
import pandas as pd
from common import BRW, process, show

GENES = 20_000
PAPER_EDGES = 138_405


def random_pairs(count, random):
    """Distinct pairs with uneven degrees, as in a real interactome; a chain joins all genes."""
    chance = (np.arange(GENES) + 50.0) ** -0.5
    first, second = random.choice(GENES, (2, int(1.2 * count)), p=chance / chance.sum())
    keys = np.unique(np.minimum(first, second) * GENES + np.maximum(first, second))
    chain = np.arange(GENES - 1) * (GENES + 1) + 1
    others = random.permutation(keys[keys % GENES - keys // GENES > 1])[: count - len(chain)]
    return np.divmod(random.permutation(np.r_[chain, others]), GENES)


def main(scratch):
    random = np.random.default_rng(0)
    names = np.array([f"G{i}" for i in range(GENES)], dtype=object)
    seeds = random.choice(names, 40, replace=False)
    genes = [*random.choice(names, 180_000), *np.tile(seeds[:20], 50)]
    terms = [*random.integers(10_000, size=180_000), *np.repeat(np.arange(50), 20)]
    network, annotations = scratch / "edges.tsv", scratch / "terms.tsv"
    pd.DataFrame({"gene": genes, "term": terms}).to_csv(annotations, sep="\t", index=False)
    command = [*BRW, "score", "--seed", ",".join(seeds), "-o", scratch / "scores.tsv"]
    command += ["--network-file", network, "--annotations-file", annotations]
    rows = []
    for count in (*(PAPER_EDGES * times for times in (1, 2, 5, 10)), 7_000_000):
        first, second = random_pairs(count, random)
        edges = pd.DataFrame({"gene1": names[first], "gene2": names[second]})
        edges.to_csv(network, sep="\t", index=False)
        rows.append((len(edges), *min(process(command) for _ in range(3))))
    smallest, base_time, base_peak = rows[0]
    table = [
        {
            "Edges": f"{count:,}",
            "s": f"{time:.1f}",
            "MB": f"{peak:.0f}",
            "µs an added edge": f"{1e6 * (time - base_time) / added:.2f}" if added else "",
            "Bytes an added edge": f"{2**20 * (peak - base_peak) / added:.0f}" if added else "",
        }
        for count, time, peak in rows
        for added in [count - smallest]
    ]
    show(f"`brw score` from files on {GENES:,} genes (target: linear, and under 2,000 MB)", table)

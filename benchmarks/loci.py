"""The gene at a locus, on curated loci: python benchmarks/loci.py

A trait is given its curated loci and its other leads. The constants that rank them are fitted on
the traits of the other folds.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from common import DATA, converged, show
from scipy.optimize import minimize

import brw
from brw.analysis import loci
from brw.analysis.evidence import Seeds
from brw.analysis.loci.genome import REACH, Nearby
from brw.data.coordinates import human_lengths
from brw.questions.loci.question import placed_on

FOLDS, SHUFFLES = 10, 3
NONE = Seeds(np.empty(0, int))
PARTS = brw.Dataset.human().parts
BUILD = PARTS.builds["GRCh38"]


class Trait(NamedTuple):
    nearby: Nearby
    votes: np.ndarray
    tested: np.ndarray  # whether each pair is at a curated locus
    causal: np.ndarray
    count: int  # of curated loci, those without genes too


def read_rows():
    gold, leads = (
        pd.read_csv(DATA / "loci" / name, sep="\t", dtype={"chromosome": str})
        for name in ("gold.tsv", "leads.tsv.gz")
    )
    pairs = leads.reset_index().merge(gold, on=["trait", "chromosome"])
    same = pairs["index"][(pairs["position_x"] - pairs["position_y"]).abs() <= REACH]
    rows = pd.concat([gold, leads.drop(same.unique())], ignore_index=True).fillna({"genes": ""})
    return rows[rows["trait"].isin(gold["trait"])]


def trait_of(rows):
    _, nearby, votes = placed_on(BUILD, rows["chromosome"].tolist(), rows["position"].tolist())
    gold = [{PARTS.resolve(gene).gene for gene in own.split("|") if gene} for own in rows["genes"]]
    causal = [PARTS.genes[g] in gold[i] for i, g in zip(nearby.leads, nearby.genes, strict=True)]
    curated = (rows["genes"] != "").to_numpy()
    return Trait(nearby, votes, curated[nearby.leads], np.array(causal, bool), curated.sum())


def firsts(trait, *keys):
    """The first pair of each curated locus, by keys as for lexsort."""
    order = np.lexsort((*keys, trait.nearby.leads))
    order = order[np.unique(trait.nearby.leads[order], return_index=True)[1]]
    return order[trait.tested[order]]


def nearest_similarity(trait):
    """From the nearest genes as seeds, which takes no fitted constant."""
    own = trait._replace(tested=trait.votes[trait.nearby.leads])
    genes = np.unique(trait.nearby.genes[firsts(own, trait.nearby.to_start, trait.nearby.to_gene)])
    if not len(genes):
        return np.zeros(len(trait.causal))
    design = replace(loci.DESIGN, similarity=1)
    found = loci.similarity(PARTS.evidence, BUILD.genome, Seeds(genes), design)
    return found.scores[trait.nearby.genes]


def fitted(traits, features):
    """The weights under which the causal genes are likeliest."""
    keep = [np.isin(t.nearby.leads, t.nearby.leads[t.causal]) for t in traits]
    values = np.concatenate([x[:, k] for x, k in zip(features, keep, strict=True)], axis=1)
    pairs = list(zip(traits, keep, strict=True))
    causal = np.concatenate([t.causal[k] for t, k in pairs])
    names = np.concatenate([1e4 * i + t.nearby.leads[k] for i, (t, k) in enumerate(pairs)])
    leads = np.unique(names, return_inverse=True)[1]

    def loss(weights):
        return -np.log(np.bincount(leads, loci.within_loci(weights @ values, leads) * causal)).sum()

    return converged(minimize(loss, np.ones(len(values)), bounds=[(0, 5)] * len(values))).tolist()


def design_from(traits, similarity):
    distances = [-loci.log_distances(trait.nearby) for trait in traits]
    both = [np.vstack(pair) for pair in zip(similarity, distances, strict=True)]
    return loci.Design(*fitted(traits, both), *fitted(traits, distances))


def picked(trait, design):
    """Whether each curated locus's first gene is right, its probability, and the trait's lift."""
    leads = loci.Leads(BUILD.genome, trait.nearby, trait.votes)
    found = loci.weigh(PARTS.evidence, leads, NONE, design)
    first = firsts(trait, trait.nearby.to_start, -found.probabilities)
    return trait.causal[first], found.probabilities[first], found.lift


def shuffled(rows, random):
    """Each trait keeps its curated loci, and gets the leads of other traits in place of its own."""
    own = rows[rows["genes"] != ""].copy()
    own["trait"] = random.permutation(own["trait"])
    others = rows[rows["genes"] == ""].copy()
    others["trait"] = random.permutation(others["trait"])
    return [trait_of(each) for _, each in pd.concat([own, others]).groupby("trait")]


def at_random(count, random):
    lengths = pd.Series(human_lengths(BUILD.name)).drop("Y")
    names = random.choice(lengths.index, count, p=lengths / lengths.sum())
    positions = random.integers(1, lengths[names].to_numpy())
    return trait_of(pd.DataFrame({"chromosome": names, "position": positions, "genes": ""}))


def stops(rows, build):
    try:
        brw.loci(rows[["chromosome", "position"]], build=build, store=False)
    except brw.InputError:
        return True
    return False


def main():
    rows, random = read_rows(), np.random.default_rng(0)
    traits = [trait_of(each) for _, each in rows.groupby("trait")]
    total, similarity = sum(trait.count for trait in traits), list(map(nearest_similarity, traits))
    folds = random.permutation(len(traits)) % FOLDS
    designs = [
        design_from(
            *(
                [x for x, f in zip(own, folds, strict=True) if f != fold]
                for own in (traits, similarity)
            )
        )
        for fold in range(FOLDS)
    ]

    def tested(some, **changes):
        return [picked(t, replace(designs[f], **changes)) for t, f in zip(some, folds, strict=True)]

    def right(found):
        return sum(each[0].sum() for each in found) / total

    found, mixed = tested(traits), [tested(shuffled(rows, random)) for _ in range(SHUFFLES)]
    nearest = [(t.causal[firsts(t, t.nearby.to_start, t.nearby.to_gene)],) for t in traits]
    table = {
        "The nearest gene": right(nearest),
        "Distance alone": right(tested(traits, signal=np.inf)),
        "`brw loci`": right(found),
        "The same, with similarity used whatever the signal": right(tested(traits, signal=-np.inf)),
        f"Loci shuffled among traits, mean of {SHUFFLES}": np.mean(list(map(right, mixed))),
        "The shipped constants, fitted on these loci": right(
            picked(t, loci.DESIGN) for t in traits
        ),
    }
    show(f"{total} loci of {len(traits)} traits", table.items(), ("Rule", "First gene is right"))
    hits, claimed = (np.concatenate([each[i] for each in found]) for i in (0, 1))
    thirds = np.array_split(np.argsort(claimed), 3)
    show("Calibration", [(claimed[i].mean(), hits[i].mean()) for i in thirds], ("Claimed", "Right"))
    lifts = {
        "Traits with 20 loci or more": [
            x[2] for x, t in zip(found, traits, strict=True) if len(t.votes) >= 20
        ],
        "Traits with fewer": [
            x[2] for x, t in zip(found, traits, strict=True) if len(t.votes) < 20
        ],
        "Shuffled": [each[2] for own in mixed for each in own],
        "10, 40 or 160 random positions": [
            picked(at_random(n, random), loci.DESIGN)[2] for n in (10, 40, 160) * 20
        ],
    }
    signals = [
        (k, len(x), np.median(x), np.mean(np.array(x) >= loci.DESIGN.signal))
        for k, x in lifts.items()
    ]
    show("Signal", signals, ("Leads", "Lists", "Median lift", "Share with a signal"))
    lists = [each for _, each in rows.groupby("trait")]
    stopped = [(build, sum(stops(each, build) for each in lists), len(lists)) for build in (38, 37)]
    show("Leads on GRCh38", stopped, ("--build", "Stopped", "Traits"))
    print("\nFitted on all:", design_from(traits, similarity))


if __name__ == "__main__":
    main()

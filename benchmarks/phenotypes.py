"""The gene behind a case's phenotypes, on solved cases: python benchmarks/phenotypes.py

Each case has its own gene, and is ranked with constants that were chosen on the other folds.
"""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
from common import DATA, converged, in_turns, show
from scipy.optimize import minimize
from scipy.special import logsumexp
from unit import igraph_walk

import brw
from brw.analysis import phenotypes
from brw.analysis.arrays import row
from brw.analysis.phenotypes import DESIGN
from brw.questions.case.ranked import TRUST
from brw.questions.case.reading import read_case
from brw.questions.kinds import parse
from brw.questions.question import Request

FOLDS, CUTS = 3, (1, 10, 100)
PARTS = brw.Dataset.human().parts
KNOWN, SIZE = PARTS.phenotypes.knowledge, len(PARTS.genes)
TABLE = pd.read_csv(DATA / "patients" / "cases.tsv", sep="\t")
GENES = PARTS.positions(map(PARTS.resolve, TABLE["gene"]))
TERMS = [read_case(PARTS, [terms]).present for terms in TABLE["terms"]]
FITTED = ("match", "described", "beside_match", "alone", "known")
GRID = [
    replace(DESIGN, rarity=rarity, reverse=reverse, weak_support=weak)
    for rarity, reverse, weak in product((0, 0.15), (0.6, 1), (0, 0.15))
]


def rank(scores, gene):
    if gene < 0 or not np.isfinite(scores[gene]):
        return SIZE
    return (scores > scores[gene]).sum() + ((scores == scores[gene]).sum() + 1) / 2


@cache
def match_ranks(design):
    matches = (phenotypes.match(KNOWN, terms, SIZE, design).genes for terms in TERMS)
    return np.array(list(map(rank, matches, GENES)))


@cache
def features(design):
    """For each case, what the constants of `FITTED` multiply."""
    unit, found = replace(design, match=0, described=0, beside_match=1, alone=1, known=0), []
    for terms in TERMS:
        matched = phenotypes.match(KNOWN, terms, SIZE, design)
        has, blind = (
            matched.best_disease >= 0,
            phenotypes.scores(PARTS.evidence, matched, unit).scores,
        )
        known = ~has & PARTS.evidence.known_disease
        own = np.where(has, matched.genes, 0), has, has * blind, ~has * blind, known
        found.append(np.array(own, np.float32).T)
    return np.array(found)


def chosen_on(cases):
    design = min(GRID, key=lambda each: np.log(match_ranks(each)[cases]).mean())
    cases = cases[GENES[cases] >= 0]
    values = features(design)[cases]
    solved = values[np.arange(len(cases)), GENES[cases]].mean(axis=0)

    def loss(weights):
        scores = values @ weights.astype(np.float32)
        totals = logsumexp(scores, axis=1)
        chances = np.exp(scores - totals[:, None]).ravel() / len(cases)
        return totals.mean() - solved @ weights, chances @ values.reshape(-1, len(weights)) - solved

    weights = converged(minimize(loss, np.ones(len(FITTED)), jac=True, method="L-BFGS-B"))
    return replace(design, **dict(zip(FITTED, weights.round(2).tolist(), strict=True)))


def tested(terms, gene, design):
    """The gene's rank, and the match of the best disease."""
    matched = phenotypes.match(KNOWN, terms, SIZE, design)
    return rank(
        phenotypes.scores(PARTS.evidence, matched, design).scores, gene
    ), matched.diseases.max()


def vaguer(term, random):
    """Its most informative ancestor that says less."""
    above = row(KNOWN.ancestors, term)
    above = above[KNOWN.information[above] < KNOWN.information[term]]
    return above[KNOWN.information[above].argmax()] if len(above) else term


def noise(_, random):
    """A phenotype of some disease."""
    return random.choice(KNOWN.frequencies.indices)


def shares(ranks):
    return len(ranks), *((ranks <= cut).mean() for cut in CUTS)


def speed():
    terms = ["|".join(PARTS.phenotypes.ids[t] for t in next(x for x in TERMS if len(x) >= 20)[:20])]
    time, unit = in_turns(
        [lambda: parse(PARTS, Request(phenotypes=terms)).answer().table, igraph_walk()], 15
    )
    show(
        "20 terms, with the bundle in memory",
        [(f"{1e3 * time:.0f}", f"{time / unit:.0f}", 30)],
        ("ms", "igraph walks", "At most"),
    )


def main():
    speed()
    random = np.random.default_rng(0)
    folds = random.permutation(len(GENES)) % FOLDS
    designs = [chosen_on(np.flatnonzero(folds != fold)) for fold in range(FOLDS)]
    own = [designs[fold] for fold in folds]
    ranks, specificity = np.array(list(map(tested, TERMS, GENES, own))).T
    described = np.isin(GENES, KNOWN.causes.genes)
    table = {
        "All cases": ranks,
        "Genes with phenotypes": ranks[described],
        "Genes without": ranks[~described],
        "The match alone": np.array(
            [
                match_ranks(
                    replace(DESIGN, rarity=d.rarity, reverse=d.reverse, weak_support=d.weak_support)
                )[i]
                for i, d in enumerate(own)
            ]
        ),
    }
    for name, change in {"made vaguer": vaguer, "replaced by noise": noise}.items():
        changed = [
            np.array([change(t, random) if random.random() < 1 / 3 else t for t in terms])
            for terms in TERMS
        ]
        table[f"A third of the terms {name}"] = np.array(list(map(tested, changed, GENES, own)))[
            :, 0
        ]
    upper = np.inf
    for lower, _, words, *_ in TRUST:
        table[words] = ranks[(specificity >= lower) & (specificity < upper)]
        upper = lower
    rows = [(name, *shares(found)) for name, found in table.items()]
    show("The solved gene's place", rows, ("", "Cases", "First", "Top 10", "Top 100"))
    print("\nChosen on all:", chosen_on(np.arange(len(GENES))))


if __name__ == "__main__":
    main()

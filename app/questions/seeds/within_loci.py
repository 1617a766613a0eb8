"""The order of given candidates within each of their loci."""

from collections import defaultdict
from collections.abc import Callable
from math import nan

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.evidence import Seeds
from brw.data.assembly import Assembly
from brw.data.tables import Columns, from_rows
from brw.ranking.candidates import Candidates
from brw.ranking.columns import at_best_locus


def by_locus(listed: Candidates) -> dict[str, list[int]]:
    """The genes of each locus that has any, in the order in which the loci were given."""
    members: dict[str, set[int]] = defaultdict(set)
    for locus, gene in zip(listed.given.groups or (), listed.positions, strict=False):
        members[locus] |= {gene} - {-1}
    return {locus: sorted(genes) for locus, genes in members.items() if genes}


def ranked_within_loci(
    parts: Assembly,
    groups: dict[str, list[int]],
    scores: Floats,
    order: Ints,
    seeds: Seeds,
    reasons: Callable[[list[int]], list[str]],
) -> Columns:
    """Each locus's genes, best first. A gene's margin is its score less the best other one's.

    A seed is ``known``, and has the score that the other seeds give it.
    """
    rank = {gene: i for i, gene in enumerate(order.tolist())}
    rows = []
    for locus, own in groups.items():
        genes = sorted(rank.keys() & own, key=rank.__getitem__)
        for i, gene in enumerate(genes):
            margin = float(scores[gene] - scores[genes[i == 0]]) if len(genes) > 1 else nan
            rows.append((locus, i + 1, gene, float(scores[gene]), margin))
    table = from_rows(("locus", "rank", "gene", "score", "margin"), rows)
    genes = table["gene"]
    best = list(dict.fromkeys(gene for _, place, gene, *_ in rows if place == 1))
    said = dict(zip(best, reasons(best), strict=True))
    table["gene"] = [parts.genes[gene] for gene in genes]
    table["symbol"] = [parts.symbols[gene] for gene in genes]
    table["reason"] = [said.get(gene, "") for gene in genes]
    table |= {"name": [parts.full_names[gene] for gene in genes]} if parts.bundle else {}
    return table | {"known": np.isin(genes, seeds.genes).tolist()}


def locus_columns(table: Columns, genes: list[str]) -> Columns:
    """For the ranking, which lists a gene once: the locus in which it does best."""
    best = at_best_locus(table, table["rank"].__getitem__)
    names = {"locus": "locus", "locus_rank": "rank", "margin": "margin"}
    return {new: [table[old][best[gene]] for gene in genes] for new, old in names.items()}

"""The tables of a run of loci: its leads, the genes at each locus, and each gene once."""

import numpy as np

from brw.analysis import loci
from brw.analysis.arrays import Ints
from brw.analysis.loci.genome import REACH, Leads
from brw.data.assembly import Assembly
from brw.data.coordinates import Build
from brw.data.gene_scores import GeneScores
from brw.data.tables import Columns
from brw.loader.tidy import Places
from brw.ranking.columns import at_best_locus
from brw.ranking.display import as_words, count_of
from brw.ranking.wording import reasons_for

MHC = "in the MHC, where distance says little"
EMPTY = f"no gene within {REACH // 1000} kb"
NOTES = {  # the loci with each flag follow
    MHC: "These loci lie in the MHC. There the distance to the lead variant says little about the "
    "causal gene, so do not rely on their probabilities",
    EMPTY: f"These loci have no protein-coding gene within {REACH // 1000} kb",
}
_WORTH_A_REASON = 0.1  # a probability


def _at_the_locus(bases: int, coding: float, supporters: int) -> str:
    """The part of a reason that differs between a gene's loci."""
    distance = f"{bases} bases" if bases < 1000 else f"{bases / 1000:.0f} kb"
    clauses = [f"{distance} from the lead" if bases else "contains the lead variant"]
    if coding:
        clauses.append(f"the causal variant alters its protein, with probability {coding:.0%}")
    if supporters:
        clauses.append(f"supported by {count_of(supporters, 'other independent signal')}")
    return "; ".join(clauses)


def genes_at_loci(
    parts: Assembly, placed: Leads, leads: Columns, weighed: loci.Weighed, known: Ints
) -> Columns:
    """A row for each gene at each locus, the likeliest first."""
    genome, nearby, scored = placed.genome, placed.nearby, weighed.scored
    scores = scored.scores
    order = np.lexsort((nearby.genes, nearby.to_start, -scores, nearby.leads))
    closest = np.lexsort((nearby.to_start, nearby.to_gene, nearby.leads))
    firsts = np.searchsorted(nearby.leads, nearby.leads)
    is_nearest = closest[firsts] == np.arange(len(firsts))
    ranks = np.arange(len(order)) - firsts + 1
    at, genes, ordered = nearby.leads[order].tolist(), nearby.genes[order], scores[order]
    rival = np.minimum(firsts + (ranks == 1), len(order) - 1)
    margins = np.where(np.bincount(nearby.leads)[at] > 1, ordered - ordered[rival], np.nan)
    chances, distances = scored.probabilities[order], nearby.to_gene[order].tolist()
    worded = np.unique(genes[(chances >= _WORTH_A_REASON) | (ranks == 1)]).tolist()
    reasons = reasons_for(parts, weighed.forecast, worded) if weighed.forecast else []
    said = dict(zip(worded, reasons, strict=False))
    coding, supporters = placed.coding[order].tolist(), weighed.supporters[order].tolist()
    own = map(_at_the_locus, distances, coding, supporters)
    return {
        "locus": [leads["locus"][lead] for lead in at],
        "rank": ranks.tolist(),
        "gene": [parts.genes[gene] for gene in genes.tolist()],
        "score": ordered.tolist(),
        "margin": margins.tolist(),
        "symbol": [parts.symbols[gene] for gene in genes.tolist()],
        "reason": [
            "; ".join(filter(None, (start, said.get(gene))))
            for gene, start in zip(genes.tolist(), own, strict=True)
        ],
        "name": [parts.full_names[gene] for gene in genes.tolist()],
        "known": np.isin(genes, known).tolist(),
        "probability": chances.tolist(),
        "chromosome": [leads["chromosome"][lead] for lead in at],
        "position": [leads["position"][lead] for lead in at],
        "distance": distances,
        "distance_to_start": nearby.to_start[order].tolist(),
        "gene_start": genome.starts[genes].tolist(),
        "gene_end": genome.ends[genes].tolist(),
        "strand": [".+-"[each] for each in genome.strands[genes].tolist()],
        "nearest": is_nearest[order].tolist(),
        "flag": [leads["flag"][lead] for lead in at],
        "support": weighed.support[order].tolist(),
        "coding_probability": coding,
        "score_distance": scored.distance[order].tolist(),
        "score_similarity": scored.similarity[order].tolist(),
        "score_support": scored.support[order].tolist(),
        "score_coding": scored.coding[order].tolist(),
    }


def with_gene_scores(parts: Assembly, pairs: Columns, scores: GeneScores) -> Columns:
    """With a column of another program's scores. The reason of each locus's highest says so."""
    values = scores.values[[parts.position[gene] for gene in pairs["gene"]]].tolist()
    highest: dict[str, float] = {}
    for locus, value in zip(pairs["locus"], values, strict=True):
        if value > highest.get(locus, -np.inf):
            highest[locus] = value
    reasons = [
        f"{reason}; the highest {scores.name} here, {as_words(value)} (not scored)"
        if value == highest.get(locus)
        else reason
        for reason, locus, value in zip(pairs["reason"], pairs["locus"], values, strict=True)
    ]
    return pairs | {"reason": reasons, "gene_score": values}


def by_gene(pairs: Columns) -> Columns:
    """The run's ranking lists a gene once, at the locus where it is likeliest."""
    rows = at_best_locus(pairs, lambda i: (-pairs["probability"][i], -pairs["score"][i])).values()
    names = "gene score symbol reason name locus locus_rank margin probability distance"
    names += " gene_score" if "gene_score" in pairs else ""
    pairs = pairs | {"locus_rank": pairs["rank"]}
    columns = {name: [pairs[name][row] for row in rows] for name in names.split()}
    return {"rank": list(range(1, len(rows) + 1)), **columns}


def leads(build: Build, places: Places, chromosomes: list[str], placed: Leads) -> Columns:
    """A row for each lead, with its number of genes and a flag if it needs care."""
    counts = np.bincount(placed.nearby.leads, minlength=len(places)).tolist()
    flags = [
        MHC if build.in_mhc(chromosome, position) else "" if count else EMPTY
        for chromosome, position, count in zip(chromosomes, places.starts, counts, strict=True)
    ]
    table: Columns = {"locus": places.names, "chromosome": chromosomes, "position": places.starts}
    unknown = [np.nan] * len(places)
    table |= {"minus_log10_p": places.strengths or unknown, "genes": counts, "flag": flags}
    table |= {"size": places.sizes or unknown, "pip": places.pips or unknown}
    return table | {"gives_seeds": placed.votes.tolist()}

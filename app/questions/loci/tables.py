"""The tables of a run of loci: its leads, the genes at each locus, and each gene once."""

import numpy as np

from brw.analysis import loci
from brw.analysis.arrays import Ints
from brw.analysis.loci.genome import REACH, Nearby
from brw.data.assembly import Assembly
from brw.data.coordinates import Build
from brw.data.tables import Columns
from brw.loader.tidy import Places
from brw.ranking.columns import at_best_locus
from brw.ranking.wording import reasons_for

MHC = "in the MHC, where distance says little"
EMPTY = f"no gene within {REACH // 1000} kb"
_WORTH_A_REASON = 0.1  # a probability


def _distance_in_words(bases: int) -> str:
    distance = f"{bases} bases" if bases < 1000 else f"{bases / 1000:.0f} kb"
    return f"{distance} from the lead" if bases else "holds the lead"


def genes_at_loci(
    parts: Assembly, placed: loci.Leads, leads: Columns, weighed: loci.Weighed, known: Ints
) -> Columns:
    """A row for each gene at each locus, the likeliest first."""
    genome, nearby, _ = placed
    scores = weighed.distance + weighed.similarity
    order = np.lexsort((nearby.genes, nearby.to_start, -scores, nearby.leads))
    closest = np.lexsort((nearby.to_start, nearby.to_gene, nearby.leads))
    firsts = np.searchsorted(nearby.leads, nearby.leads)
    is_nearest = closest[firsts] == np.arange(len(firsts))
    ranks = np.arange(len(order)) - firsts + 1
    at, genes, ordered = nearby.leads[order].tolist(), nearby.genes[order], scores[order]
    rival = np.minimum(firsts + (ranks == 1), len(order) - 1)
    margins = np.where(np.bincount(nearby.leads)[at] > 1, ordered - ordered[rival], np.nan)
    chances, distances = weighed.probabilities[order], nearby.to_gene[order].tolist()
    worded = np.unique(genes[(chances >= _WORTH_A_REASON) | (ranks == 1)]).tolist()
    reasons = reasons_for(parts, weighed.forecast, worded) if weighed.forecast else []
    said = dict(zip(worded, reasons, strict=False))
    return {
        "locus": [leads["locus"][lead] for lead in at],
        "rank": ranks.tolist(),
        "gene": [parts.genes[gene] for gene in genes.tolist()],
        "score": ordered.tolist(),
        "margin": margins.tolist(),
        "symbol": [parts.symbols[gene] for gene in genes.tolist()],
        "reason": [
            "; ".join(filter(None, (_distance_in_words(bases), said.get(gene))))
            for gene, bases in zip(genes.tolist(), distances, strict=True)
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
    }


def by_gene(pairs: Columns) -> Columns:
    """The run's ranking lists a gene once, at the locus where it is likeliest."""
    rows = at_best_locus(pairs, lambda i: (-pairs["probability"][i], -pairs["score"][i])).values()
    names = "gene score symbol reason name locus locus_rank margin probability distance"
    pairs = pairs | {"locus_rank": pairs["rank"]}
    columns = {name: [pairs[name][row] for row in rows] for name in names.split()}
    return {"rank": list(range(1, len(rows) + 1)), **columns}


def leads(build: Build, places: Places, chromosomes: list[str], nearby: Nearby) -> Columns:
    """A row for each lead, with its number of genes and a flag if it needs care."""
    counts = np.bincount(nearby.leads, minlength=len(places)).tolist()
    flags = [
        MHC if build.in_mhc(chromosome, position) else "" if count else EMPTY
        for chromosome, position, count in zip(chromosomes, places.starts, counts, strict=True)
    ]
    table = {"locus": places.names, "chromosome": chromosomes, "position": places.starts}
    strengths = places.strengths or [np.nan] * len(places)
    return {**table, "minus_log10_p": strengths, "genes": counts, "flag": flags}

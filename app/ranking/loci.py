"""Ranking the genes at the loci of a GWAS."""

from dataclasses import replace
from typing import Any

import numpy as np

from brw.analysis import loci
from brw.analysis.arrays import Ints
from brw.analysis.evidence import Seeds
from brw.analysis.forecast.scores import Forecast
from brw.analysis.loci.genome import REACH, Genome, Nearby
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.data.assembly import Assembly
from brw.data.coordinates import Build, on_build, other_builds
from brw.data.inputs import Genes
from brw.data.narrowing import without
from brw.data.questions.known import one_disease, with_dropped
from brw.data.tables import Columns, from_rows, records
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import MATCHED, Fate
from brw.loader.tidy import Places, Source
from brw.ranking.options import Options, words_of
from brw.ranking.record import ENRICHED_COLUMNS, SELF_SEEDED, Record
from brw.ranking.result import Ranking
from brw.ranking.seed_facts import seed_extras
from brw.ranking.weights import weight_rows
from brw.ranking.wording import reasons_for

CONFIDENT = 0.5
DISTANCE = "distance from the lead"
MHC, EMPTY = "in the MHC, where distance says little", f"no gene within {REACH // 1000} kb"
_CONTRADICTION = 3.0  # standard errors of lift by which another build is better
_BEYOND_DOUBT = 10.0  # a lift that the wrong build never reached, so no other is tried
_WORTH_A_REASON = 0.1  # a probability


def distance_in_words(bases: int) -> str:
    """From a lead to a gene."""
    if not bases:
        return "holds the lead"
    return (
        f"{bases} bases from the lead" if bases < 1000 else f"{bases / 1000:.0f} kb from the lead"
    )


def _trust(weighed: loci.Weighed, count: int, known: bool) -> dict[str, Any]:
    lift = f"{weighed.lift:.1f} standard errors, of {loci.DESIGN.signal:g} needed"
    if weighed.forecast is None:
        cause = f"the genes at {count:,} loci are no more alike than at random places ({lift})"
        cause = cause if count > 1 else "one locus has no others to learn from"
        verdict, said = (
            "none",
            f"No signal: {cause}, so distance alone decides. --disease or --seeds adds known "
            "genes.",
        )
    elif weighed.lift < loci.DESIGN.signal and known:
        verdict, said = (
            "some",
            f"Weak signal: the seeds are hardly alike ({lift}), so check each pick against the "
            "nearest gene.",
        )
    else:
        verdict = "strong"
        said = (
            "Signal: the likely genes resemble those on other chromosomes more than at "
            f"random places ({weighed.lift:.1f} standard errors). A probability assumes that one "
            "of the locus's genes is the cause."
        )
    return {"sentence": said, "verdict": verdict, "lift": weighed.lift}


def _pairs(
    parts: Assembly,
    genome: Genome,
    leads: Columns,
    nearby: Nearby,
    weighed: loci.Weighed,
    known: Ints,
) -> Columns:
    """A row for each gene at each locus, the likeliest first."""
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
    said = (
        dict(zip(worded, reasons_for(parts, weighed.forecast, worded), strict=True))
        if weighed.forecast
        else {}
    )
    return {
        "locus": [leads["locus"][lead] for lead in at],
        "rank": ranks.tolist(),
        "gene": [parts.genes[gene] for gene in genes.tolist()],
        "score": ordered.tolist(),
        "margin": margins.tolist(),
        "symbol": [parts.symbols[gene] for gene in genes.tolist()],
        "reason": [
            "; ".join(filter(None, (distance_in_words(bases), said.get(gene))))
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


def _by_gene(pairs: Columns) -> Columns:
    """The run's ranking lists a gene once, at the locus where it is likeliest."""
    best: dict[str, int] = {}
    for row in sorted(
        range(len(pairs["gene"])), key=lambda i: (-pairs["probability"][i], -pairs["score"][i])
    ):
        best.setdefault(pairs["gene"][row], row)
    names = "gene score symbol reason name locus rank margin probability distance"
    columns = {
        n.replace("rank", "locus_rank"): [pairs[n][row] for row in best.values()]
        for n in names.split()
    }
    return {"rank": list(range(1, len(best) + 1)), **columns}


def _leads(build: Build, places: Places, chromosomes: list[str], nearby: Nearby) -> Columns:
    counts = np.bincount(nearby.leads, minlength=len(places)).tolist()
    flags = [
        MHC if build.in_mhc(chromosome, position) else "" if count else EMPTY
        for chromosome, position, count in zip(chromosomes, places.starts, counts, strict=True)
    ]
    table = {"locus": places.names, "chromosome": chromosomes, "position": places.starts}
    strengths = places.strengths or [np.nan] * len(places)
    return {**table, "minus_log10_p": strengths, "genes": counts, "flag": flags}


def placed_on(build: Build, chromosomes: list[str], positions: list[int]) -> loci.Leads:
    """Some leads with their genes. Those in the MHC give no seeds."""
    nearby = build.genome.near(build.numbers(chromosomes), np.array(positions))
    return loci.Leads(build.genome, nearby, ~np.array([*map(build.in_mhc, chromosomes, positions)]))


def at_loci(
    source: Source, disease: str | None, genes: Genes | None, asked: Options, parts: Assembly
) -> Ranking:
    """Each gene's probability at each of a file's leads, helped by any known genes."""
    known = None
    if disease is not None or genes is not None or asked.drop:
        known = with_dropped(parts, one_disease(parts, genes, disease), words_of(asked.drop))
    parts = without(parts, words_of(asked.without))
    places, label = source.table, source.file or "the leads"
    build, chromosomes = on_build(parts.builds, places, label)
    placed = placed_on(build, chromosomes, places.starts)
    if not len((nearby := placed.nearby).genes):
        raise InputError(f"There is {EMPTY} of any lead. Check the positions.", label)
    leads = _leads(build, places, chromosomes, nearby)
    given = known.seeds if known else Seeds(np.empty(0, int))
    weighed = loci.weigh(parts.evidence, placed, given)
    for other in other_builds(parts.builds, build, places) if weighed.lift < _BEYOND_DOUBT else ():
        there = loci.by_distance(
            parts.evidence, placed_on(other, chromosomes, places.starts), given
        )
        if there.lift > max(weighed.lift, loci.DESIGN.signal) + _CONTRADICTION:
            raise InputError(
                f"On {other.name} the genes at these leads are far more alike than on {build.name} "
                f"({there.lift:.1f} standard errors against {weighed.lift:.1f}), as they are only "
                "on the leads' own build. Check --build.",
                label,
            )
    pairs, seeds = _pairs(parts, build.genome, leads, nearby, weighed, given.genes), weighed.seeds
    columns, names = _by_gene(pairs), [parts.genes[gene] for gene in seeds.genes.tolist()]
    extras = seed_extras(known) if known else {"origins": {}}
    fates = list(known.fates) if known else []
    named, homes = (
        {fate.gene for fate in fates},
        dict(zip(columns["gene"], columns["locus"], strict=True)),
    )
    for gene in (gene for gene in names if gene not in named):
        fates.append(Fate(gene, MATCHED, gene))
        extras["origins"][gene] = f"A likely gene at the locus {homes[gene]}"
    flagged = {
        flag: [n for n, own in zip(places.names, leads["flag"], strict=True) if own == flag]
        for flag in (MHC, EMPTY)
    }
    notes = [
        f"{flag[0].upper()}{flag[1:]}: {listing(own, 10)}." for flag, own in flagged.items() if own
    ]
    extras |= {
        "loci": pairs,
        "leads": leads,
        "trust": _trust(weighed, len(places), known is not None),
    }
    extras["weights"] = weight_rows(parts, weighed.forecast) if weighed.forecast else []
    similarity = weighed.forecast.scores[seeds.genes] if weighed.forecast else np.zeros(len(names))
    options: dict[str, Any] = {**SELF_SEEDED, "without": words_of(asked.without)}
    options |= {"added": [*known.added], "dropped": [*known.dropped]} if known else {}
    options |= {"build": build.name, "by_likeness": weighed.forecast is not None}
    record = Record(
        columns,
        {"gene": names, "weight": np.asarray(seeds.weights).tolist(), "score": similarity.tolist()},
        from_rows(ENRICHED_COLUMNS, ()),
        fates,
        parts.provenance,
        parts.shaping,
        options,
        notes,
        parts=parts,
        extras={key: value for key, value in extras.items() if value},
    )
    title = (
        known.label
        if known and known.disease
        else f"Loci of {source.name}"
        if source.file
        else "Loci"
    )
    return Ranking(BEST, title, Parameters(), record, name=asked.name)


def forecast_of(record: Record) -> Forecast:
    """A run's scores in parts again, each gene at its best locus. Others have no distance."""
    (parts, seeds), columns, pairs = record.data(), record.columns, record.extras["loci"]
    genome, design = parts.builds[record.options["build"]].genome, loci.DESIGN
    found, weights = (
        Forecast(len(parts.genes), seeds.genes[:0], np.empty(0), []),
        (design.start_alone, design.gene_alone),
    )
    if record.options["by_likeness"]:
        found, weights = (
            loci.similarity(parts.evidence, genome, seeds),
            (design.to_start, design.to_gene),
        )
    best = set(zip(columns["gene"], columns["locus"], strict=True))
    rows = [
        i for i, pair in enumerate(zip(pairs["gene"], pairs["locus"], strict=True)) if pair in best
    ]
    genes = np.array([parts.position[pairs["gene"][row]] for row in rows])
    to_start, to_gene = (np.array(pairs[name])[rows] for name in ("distance_to_start", "distance"))
    distance = np.zeros(found.size)
    distance[genes] = -np.array(weights) @ loci.log_distances(
        Nearby(genes, genes, to_start, to_gene)
    )
    return replace(found, priors={**found.priors, (DISTANCE, None): distance})


def picks(record: Record) -> list[dict[str, Any]]:
    """Each locus's first row with its ``others``: the news first, then by falling probability.

    ``news`` is a confident pick that is not the nearest gene, outside the MHC.
    """
    by_locus: dict[str, list[dict[str, Any]]] = {}
    for row in records(record.extras["loci"]):
        by_locus.setdefault(row["locus"], []).append(row)
    found = [
        best
        | {"others": others, "closest": next(row for row in (best, *others) if row["nearest"])}
        | {"news": best["probability"] >= CONFIDENT and not best["nearest"] and not best["flag"]}
        for best, *others in by_locus.values()
    ]
    return sorted(found, key=lambda row: (not row["news"], bool(row["flag"]), -row["probability"]))

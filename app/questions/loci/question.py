"""Ranking the genes at the loci of a GWAS."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from brw.analysis import loci
from brw.analysis.evidence import Seeds
from brw.analysis.rankers import BEST
from brw.data.assembly import Assembly
from brw.data.coordinates import Build, on_build, other_builds
from brw.data.seeds.known import seed_facts
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import MATCHED, Fate
from brw.loader.tidy import Source
from brw.questions.inferred import settings
from brw.questions.loci import tables
from brw.questions.loci.result import LociResult
from brw.questions.query import known_genes
from brw.questions.question import Question, Request
from brw.ranking.columns import RankedGenes, seed_columns
from brw.ranking.result import Ranking, as_ranking
from brw.ranking.weights import weight_rows

_CONTRADICTION = 3.0  # standard errors of lift by which another build is better
_BEYOND_DOUBT = 10.0  # a lift that the wrong build never reached, so no other is tried


def _trust(weighed: loci.Weighed, count: int) -> dict[str, Any]:
    lift = f"{weighed.lift:.1f} standard errors, of {loci.DESIGN.signal:g} needed"
    if weighed.forecast is None:
        cause = f"the genes at {count:,} loci are no more alike than at random places ({lift})"
        cause = cause if count > 1 else "one locus has no others to learn from"
        verdict = "none"
        remedy = "--disease or --seeds adds known genes."
        said = f"No signal: {cause}, so distance alone decides. {remedy}"
    elif weighed.lift < loci.DESIGN.signal:
        verdict = "some"
        said = (
            f"Weak signal: the seeds are hardly alike ({lift}), so check each pick against the "
            "nearest gene."
        )
    else:
        verdict = "strong"
        said = (
            "Signal: the likely genes resemble those on other chromosomes more than at "
            f"random places ({weighed.lift:.1f} standard errors). A probability assumes that one "
            "of the locus's genes is the cause."
        )
    return {"sentence": said, "verdict": verdict, "lift": weighed.lift}


def placed_on(build: Build, chromosomes: list[str], positions: list[int]) -> loci.Leads:
    """Some leads with their genes. Those in the MHC give no seeds."""
    nearby = build.genome.near(build.numbers(chromosomes), np.array(positions))
    return loci.Leads(build.genome, nearby, ~np.array([*map(build.in_mhc, chromosomes, positions)]))


@dataclass(frozen=True, kw_only=True, eq=False)
class LociQuestion(Question):
    """The lead variants of a GWAS, with any known genes."""

    subject = "Leads"
    result = LociResult

    leads: Source
    build: str | None
    p: float | None
    independent: bool
    drop: list[str] | None

    @classmethod
    def read(cls, parts: Assembly, request: Request) -> Self | None:
        if request.leads is None:
            return None
        options: dict[str, Any] = cls.options(request) | {"leads": request.lead_variants}
        if request.query is not None or request.disease is not None or request.drop:
            options["known"] = known_genes(parts, request)
        return cls(**options, parts=parts)

    def command(self, query: str, inputs: list[str]) -> list[str]:
        flag = "--disease" if self.known and self.known.disease else "--seed"
        return ["loci", *([flag, query] if query else []), *inputs]

    def answer(self) -> Ranking:
        """Each gene's probability at each of the leads."""
        (parts, options, notes), known = settings(self), self.known
        places, label = self.leads.table, self.leads.file or "the leads"
        build, chromosomes = on_build(parts.builds, places, label)
        placed = placed_on(build, chromosomes, places.starts)
        if not len((nearby := placed.nearby).genes):
            raise InputError(f"There is {tables.EMPTY} of any lead. Check the positions.", label)
        given = known.seeds if known else Seeds(np.empty(0, int))
        weighed = loci.weigh(parts.evidence, placed, given)
        rivals = other_builds(parts.builds, build, places) if weighed.lift < _BEYOND_DOUBT else ()
        for other in rivals:
            moved = placed_on(other, chromosomes, places.starts)
            lift = loci.by_distance(parts.evidence, moved, given).lift
            if lift > max(weighed.lift, loci.DESIGN.signal) + _CONTRADICTION:
                raise InputError(
                    f"On {other.name} the genes at these leads are far more alike than on "
                    f"{build.name} ({lift:.1f} standard errors against {weighed.lift:.1f}), as "
                    "they are only on the leads' own build. Check --build.",
                    label,
                )
        leads = tables.leads(build, places, chromosomes, nearby)
        for flag in tables.MHC, tables.EMPTY:
            if own := [n for n, x in zip(places.names, leads["flag"], strict=True) if x == flag]:
                notes.append(f"{flag[0].upper()}{flag[1:]}: {listing(own, 10)}.")
        pairs = tables.genes_at_loci(parts, placed, leads, weighed, given.genes)
        columns, found = tables.by_gene(pairs), weighed.forecast
        similarity = found.scores if found else np.zeros(len(parts.genes))
        options |= {"added": [*known.added], "dropped": [*known.dropped]} if known else {}
        record = LociResult(
            method=BEST,
            parameters=self.parameters,
            ranked=RankedGenes(columns),
            seeds=seed_columns(parts, weighed.seeds, similarity),
            fates=list(known.fates) if known else [],
            sources=parts.provenance,
            shaping=parts.shaping,
            options=options | {"build": build.name, "by_likeness": found is not None},
            notes=notes,
            parts=parts,
            weights=weight_rows(parts, found) if found else [],
            trust=_trust(weighed, len(places)),
            loci=pairs,
            leads=leads,
            **(seed_facts(known) if known else {}),
        )
        named = {fate.gene for fate in record.fates}
        locus_of = dict(zip(columns["gene"], columns["locus"], strict=True))
        for gene in (gene for gene in record.seeds["gene"] if gene not in named):
            record.fates.append(Fate(gene, MATCHED, gene))
            record.origins[gene] = f"A likely gene at the locus {locus_of[gene]}"
        title = f"Loci of {self.leads.name}" if self.leads.file else "Loci"
        return as_ranking(record, known.label if known and known.disease else title, self.name)

"""Ranking the genes at the loci of a GWAS."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from brw.analysis import loci
from brw.analysis.rankers import BEST
from brw.data.assembly import Assembly
from brw.data.coordinates import on_build
from brw.data.gene_scores import GeneScores, read_gene_scores
from brw.data.seeds.known import seed_facts
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import MATCHED, Fate
from brw.loader.tidy import Source
from brw.questions.inferred import settings
from brw.questions.loci import tables, verdict
from brw.questions.loci.placing import placed_on
from brw.questions.loci.result import LociResult
from brw.questions.query import known_genes
from brw.questions.question import Question, Request
from brw.ranking.columns import RankedGenes, mark_columns, seed_columns
from brw.ranking.display import count_of
from brw.ranking.result import Ranking, as_ranking
from brw.ranking.weights import weight_rows


@dataclass(frozen=True, kw_only=True, eq=False)
class LociQuestion(Question):
    """The lead variants of a GWAS, with any known genes."""

    subject = "Leads"
    result = LociResult

    leads: Source
    build: str | None
    p: float | None
    independent: bool
    gene_scores: GeneScores | None
    drop: list[str] | None

    @classmethod
    def read(cls, parts: Assembly, request: Request) -> Self | None:
        if request.leads is None:
            return None
        options: dict[str, Any] = cls.options(request) | {"leads": request.lead_variants}
        if request.query is not None or request.disease is not None or request.drop:
            options["known"] = known_genes(parts, request)
        if request.gene_scores is not None:
            options["gene_scores"] = read_gene_scores(parts, request.gene_scores)
        return cls(**options, parts=parts)

    def reading(self) -> str:
        places = self.leads.table
        noun = "independent signal" if places.independent else "GWAS hit"
        said = f"Read as {count_of(len(places), noun)} on the genome build {places.build}"
        if self.known is None:
            return f"{said}."
        genes = count_of(self.known.seeds.genes, "known gene")
        return f"{said}, with {genes} ({self.known.label})."

    def command(self, query: str, inputs: list[str]) -> list[str]:
        flag = "--disease" if self.known and self.known.disease else "--seed"
        return ["loci", *([flag, query] if query else []), *inputs]

    def answer(self) -> Ranking:
        """Each gene's probability at each of the leads."""
        (parts, options, notes), known = settings(self), self.known
        places, label = self.leads.table, self.leads.file or "the leads"
        build, chromosomes = on_build(parts.builds, places, label)
        placed, doubts = placed_on(parts, build, places, chromosomes)
        if not len(placed.nearby.genes):
            raise InputError(f"There is {tables.EMPTY} of any lead. Check the positions.", label)
        first = loci.first_look(parts.evidence, placed)
        notes += (
            verdict.check_build(parts, build, places, chromosomes, first.signal, label) + doubts
        )
        given = known.seeds if known else loci.NO_GENES
        weighed = loci.weigh(parts.evidence, placed, first, given)
        leads = tables.leads(build, places, chromosomes, placed)
        for flag, note in tables.NOTES.items():
            if own := [n for n, x in zip(places.names, leads["flag"], strict=True) if x == flag]:
                notes.append(f"{note}: {listing(own, 10)}.")
        pairs = tables.genes_at_loci(parts, placed, leads, weighed, given.genes)
        if self.gene_scores:
            pairs = tables.with_gene_scores(parts, pairs, self.gene_scores)
            options["gene_scores"] = self.gene_scores.name
            notes.append(
                f"The gene scores ({self.gene_scores.name}) are shown beside the answer. They are "
                "not scored, and change no probability."
            )
        columns, found = tables.by_gene(pairs), weighed.forecast
        if known:
            pairs, columns = (own | mark_columns(known, own["gene"]) for own in (pairs, columns))
        similarity = found.scores if found else np.zeros(len(parts.genes))
        options |= {"added": [*known.added], "dropped": [*known.dropped]} if known else {}
        options |= {"build": build.name, "by_likeness": found is not None}
        options |= {"independent": places.independent, "score_weights": weighed.weights._asdict()}
        record = LociResult(
            method=BEST,
            parameters=self.parameters,
            ranked=RankedGenes(columns),
            seeds=seed_columns(parts, weighed.seeds, similarity),
            fates=list(known.fates) if known else [],
            sources=parts.provenance,
            shaping=parts.shaping,
            options=options,
            notes=notes,
            parts=parts,
            weights=weight_rows(parts, found) if found else [],
            trust=verdict.trust(weighed, placed),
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

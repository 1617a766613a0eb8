"""Ranking the candidates of one disease from its known genes."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask, best_first
from brw.analysis.enrichment import Enrichment, enriched_set
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.rankers import Method, method_named
from brw.analysis.statistics.metrics import checked
from brw.data.assembly import Assembly
from brw.data.diseases.relatives import counterpart, thin_warning
from brw.data.narrowing import without
from brw.data.seeds.grading import rejected_genes
from brw.data.seeds.known import seed_facts
from brw.data.seeds.placing import Known, given_terms
from brw.data.tables import Columns
from brw.loader.errors import listing
from brw.progress import log
from brw.questions.query import known_genes
from brw.questions.question import Question, Request
from brw.questions.seeds.permutations import permutation_columns
from brw.questions.seeds.result import SeedResult
from brw.questions.seeds.scored import Scored, scored, with_rejected
from brw.questions.seeds.within_loci import by_locus, locus_columns, ranked_within_loci
from brw.ranking import columns
from brw.ranking.candidates import read_candidates, unranked
from brw.ranking.display import count_of
from brw.ranking.enrichment import enriched_columns
from brw.ranking.notes import run_notes
from brw.ranking.options import Options, words_of
from brw.ranking.result import Ranking, as_ranking

_RECORDED = ("include_seeds", "permutations", "stability_top", "random_seed", "novel")


def _order(scores: Floats, reached: Mask, causes: dict[str, Mask]) -> Ints:
    return best_first(scores, np.flatnonzero(reached & columns.allowed_genes(len(scores), causes)))


@dataclass(frozen=True, kw_only=True, eq=False)
class SeedQuestion(Question, Options):
    """A disease or some genes. It uses every one of the `Options`."""

    subject = "Seeds"
    result = SeedResult

    known: Known
    method: str
    guided: bool = True  # as `find` is: with the trust line, and a second list of novel genes

    @classmethod
    def read(cls, parts: Assembly, request: Request) -> Self:
        return cls(**cls.options(request), parts=parts, known=known_genes(parts, request))

    def reading(self) -> str:
        count = len(self.known.seeds.genes)
        seeds = "which is the seed" if count == 1 else "which are the seeds"
        if self.known.disease:
            return f"Read as a disease, with {count_of(count, 'known gene')}, {seeds}."
        return f"Read as {count_of(count, 'gene')}, {seeds}."

    def _sources_used(self, method: Method) -> list[dict[str, Any]]:
        parts, reads_terms = self.parts, method.reads_terms or self.permutations > 0
        main, *rest = parts.provenance
        wanted = {
            "network": method.reads_all_sources,
            "annotations": reads_terms,
            "ontology": reads_terms or parts.shaping.propagate,
            "genes": True,
            "coexpression": method.reads_expression,
            "expressed": method.reads_expression,
            "features": method.reads_features,
            "disease-genes": True,
        }
        used = [
            each for each in rest if wanted.get(each["kind"], each["name"] in self.known.sources)
        ]
        # A bundle is assembled whole, so a run needs all of it to be explained.
        return [main, *(rest if parts.bundle else used)]

    def _evidence(self, evidence: Evidence, method: Method, seeds: Seeds) -> Evidence:
        if (
            method.needs_edge
            and evidence.bundled
            and not evidence.network.degrees[seeds.genes].any()
        ):
            raise AnalysisError(
                f"No seed has an interaction in the network, and the method {self.method} needs "
                "one. Use --method forecast."
            )
        return method.view(evidence.for_novel() if self.novel else evidence)

    def _enriched(self, method: Method, evidence: Evidence, seeds: Seeds) -> Enrichment:
        """Of a bundle only GO's processes are tested, since its papers would give thousands."""
        found = enriched_set(evidence.classic(), seeds, self.parameters)
        if not method.reads_terms:
            return replace(found, **{name: values[:0] for name, values in vars(found).items()})
        if len(found.terms) and (method.enriches or not evidence.bundled):
            log.info("Enriched terms: %d.", len(found.terms))
        return found

    def _notes(self, parts: Assembly, seeds: Seeds, enriched: Enrichment) -> list[str]:
        notes = run_notes(parts, self.method, self.parameters, seeds, enriched)
        if self.known.disease and parts.bundle:
            notes += thin_warning(parts.catalogue, self.known.disease, len(seeds.genes))
        if not self.permutations and (self.stability_top, self.random_seed) != (50, 0):
            notes.append("--stability-top and --random-seed have no effect without --permutations.")
        for note in notes:
            log.warning("%s", note)
        return notes

    def _table(self, result: Scored, order: Ints, numbers: Columns) -> columns.RankedGenes:
        """``also_in`` names the disease's other list, such as its GWAS, for the genes on that."""
        table = columns.gene_columns(self.parts, result.scores, order.tolist(), **numbers)
        if twin := self.known.disease and counterpart(self.parts.catalogue, self.known.disease):
            own = set(twin.genes)
            table["also_in"] = [twin.name if gene in own else "" for gene in table["gene"]]
        split = result.shares and partial(columns.at_places, result.shares, order)
        return columns.RankedGenes(table, partial(columns.at_places, result.reasons, order), split)

    def answer(self) -> Ranking:
        known, method = self.known, method_named(self.method)
        parts = without(self.parts, words_of(self.without))
        terms = None if self.enriched is None else given_terms(parts, self.enriched)
        seeds = replace(known.seeds, enriched=terms)
        evidence = self._evidence(parts.evidence, method, seeds)
        enriched = self._enriched(method, evidence, seeds)
        notes = self._notes(parts, seeds, enriched)
        listed = read_candidates(parts, self.candidates, self.build)
        candidates = listed.placed.seeds if listed else None
        causes = columns.exclusions(parts, candidates, self.novel)

        result = scored(parts, method, evidence, seeds, self.parameters, enriched)
        rejected = [parts.position[gene] for gene in rejected_genes(known)]
        result = with_rejected(result, rejected)
        if result.is_blank:
            names = listing([parts.symbols[gene] for gene in seeds.genes.tolist()])
            raise AnalysisError(
                f"None of the sources that {self.method} reads links {names} to any other gene, so "
                "there is nothing to rank by. Name more genes. You can also add your own evidence "
                "on these genes with --add FILE."
            )
        scores, reached = checked(result.scores), method.reach(evidence, result.scores)
        reached[seeds.genes] = True
        as_seed = {} if self.include_seeds else {"a seed": seeds.vector(len(scores)) > 0}
        order = _order(scores, reached, as_seed | causes)

        options = {
            **{name: getattr(self, name) for name in _RECORDED},
            "weighted_seeds": seeds.weights is not None,
            "given_enriched": terms is not None,
            "given_candidates": listed is not None,
            "added": list(known.added),
            "dropped": list(known.dropped),
            "without": words_of(self.without),
        }
        groups, numbers = by_locus(listed) if listed else {}, {}
        if self.permutations:
            scorer = partial(method.ranker.score, evidence, parameters=self.parameters)
            tested = columns.allowed_genes(len(scores), causes)
            contests = [np.array(own, int) for own in groups.values()] or None
            numbers = permutation_columns(
                evidence, method, scorer, seeds, scores, order, options, tested, contests
            )
        record = SeedResult(
            method=self.method,
            parameters=self.parameters,
            ranked=self._table(result, order, numbers),
            seeds=columns.seed_columns(parts, seeds, scores),
            enriched=enriched_columns(parts, seeds, enriched, evidence.classic()),
            fates=known.fates,
            sources=self._sources_used(method),
            shaping=parts.shaping,
            options=options,
            notes=notes,
            parts=parts,
            weights=result.weights,
            tests_trust=self.guided,
            **seed_facts(known),
        )
        if listed:
            if not groups or len(seeds.genes) == 1:  # otherwise a seed competes at its locus
                causes = as_seed | causes
            beyond = "has no interaction" if method.ranks_all else "beyond the method's reach"
            record.candidate_fates = listed.placed.fates
            record.unranked = unranked(parts, listed, causes | {beyond: ~reached})
        if listed and groups:
            fair = result.as_if_hidden(np.intersect1d(seeds.genes, listed.positions))
            best = _order(fair, reached, causes)
            record.loci = ranked_within_loci(parts, groups, fair, best, seeds, result.reasons)
            record.ranked.unworded |= locus_columns(record.loci, record.ranked.genes)
        if self.guided and not self.novel and parts.evidence.known_disease is not None:
            novel, causes = (
                result.novel(),
                as_seed | columns.exclusions(parts, candidates, novel=True),
            )
            order = _order(novel.scores, method.reach(parts.evidence, novel.scores), causes)
            record.novel = self._table(novel, order[: columns.SECOND_LIST], {})
        for table in (record.ranked, record.novel):
            table.unworded |= columns.mark_columns(known, table.genes) if table.unworded else {}
        return as_ranking(record, known.label, self.name)

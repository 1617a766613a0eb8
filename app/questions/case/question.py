"""Ranking the genes for a case's phenotypes."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from brw.analysis import phenotypes
from brw.analysis.arrays import Ints, best_first
from brw.analysis.rankers import BEST
from brw.data.assembly import Assembly
from brw.data.inputs import is_file
from brw.data.tables import from_rows
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import MATCHED, Fate
from brw.outputs.evidence import shares_by_source
from brw.questions.case.ranked import RankedCase
from brw.questions.case.reading import Case, Given, as_phenotypes, read_case
from brw.questions.case.result import RESEARCH_ONLY, CaseResult
from brw.questions.inferred import settings
from brw.questions.question import Question, Request
from brw.ranking import columns
from brw.ranking.candidates import Candidates, read_candidates, unranked
from brw.ranking.display import count_of
from brw.ranking.result import Ranking, as_ranking
from brw.ranking.weights import weight_rows

DISEASES = 20
_MOST_TYPED = 300  # candidates in a shown command


@dataclass(frozen=True, kw_only=True, eq=False)
class CaseQuestion(Question):
    """The phenotypes of one patient, with any candidate genes."""

    subject = "Phenotypes"
    result = CaseResult

    phenotypes: Case
    novel: bool
    candidates: Candidates | None
    build: str | None

    @classmethod
    def read(cls, parts: Assembly, request: Request) -> Self | None:
        in_query = [] if request.query is None else as_phenotypes(parts, request.query)
        if (given := request.phenotypes) is None and not in_query:
            return None
        if in_query is None or request.disease is not None or request.seeds:
            raise InputError(
                "Start from phenotypes, or from a disease or genes, but not both. To rank only "
                "some genes for these phenotypes, give them as --candidates."
            )
        options = cls.options(request)
        given = [given] if is_file(given) or hasattr(given, "itertuples") else given
        options["phenotypes"] = read_case(parts, [*in_query, *(() if given is None else given)])
        options["candidates"] = read_candidates(parts, request.candidates, request.build, True)
        return cls(**options, parts=parts)

    def reading(self) -> str:
        present, absent = self.phenotypes.present, len(self.phenotypes.excluded)
        said = f"Read as a case, with {count_of(present, 'phenotype')} present"
        return f"{said} and {absent} absent." if absent else f"{said}."

    def command(self, query: str, inputs: list[str]) -> list[str]:
        """The command has the terms and the genes, since a text or a file's name may be private."""
        case, ids = self.phenotypes, self.phenotypes.ontology.ids
        terms = [*(ids[term] for term in case.present), *(f"no {ids[x]}" for x in case.excluded)]
        if self.candidates is None:
            return ["find", ", ".join(terms)]
        genes = [self.parts.genes[gene] for gene in self.candidates.placed.seeds.genes]
        listed = f"{','.join(genes)}," if len(genes) <= _MOST_TYPED else "FILE"
        return ["find", ", ".join(terms), "--candidates", listed]

    def answer(self) -> Ranking:
        """The diseases that match best, then all genes, and then those with no known disease."""
        case, known = self.phenotypes, self.phenotypes.ontology
        parts, options, notes = settings(self)
        matched = phenotypes.match(known.knowledge, case.present, len(parts.genes))
        found, seeds = phenotypes.scores(parts.evidence, matched), phenotypes.seeds_of(matched)
        listed = self.candidates
        causes = columns.exclusions(parts, listed.placed.seeds if listed else None, self.novel)
        order = best_first(found.scores, np.flatnonzero(columns.allowed_genes(found.size, causes)))
        taken = parts.evidence.known_disease
        novel = (
            order[:0]
            if taken is None or self.novel
            else order[~taken[order]][: columns.SECOND_LIST]
        )

        ranked = RankedCase(parts, case, matched, found)

        def table(genes: Ints) -> columns.RankedGenes:
            return columns.RankedGenes(
                columns.gene_columns(parts, found.scores, genes.tolist()),
                partial(columns.at_places, ranked.reasons, genes),
                partial(columns.at_places, partial(shares_by_source, found), genes),
            )

        origins = {parts.genes[gene]: ranked.disease_of(gene) for gene in seeds.genes.tolist()}
        record = CaseResult(
            method=BEST,
            parameters=self.parameters,
            ranked=table(order),
            novel=table(novel) if len(novel) else columns.RankedGenes(),
            seeds=columns.seed_columns(parts, seeds, found.scores),
            fates=[Fate(name, MATCHED, name) for name in origins],
            origins=origins,
            sources=parts.provenance,
            shaping=parts.shaping,
            options=options | {"given_candidates": bool(listed), "novel": self.novel},
            notes=[RESEARCH_ONLY, *notes],
            parts=parts,
            candidate_fates=listed.placed.fates if listed else [],
            unranked=unranked(parts, listed, causes) if listed else {},
            weights=weight_rows(parts, found),
            trust=ranked.trust(),
            phenotypes=from_rows(Given._fields, case.fates),
            diseases=ranked.diseases(DISEASES),
            fits=ranked.fits(np.union1d(order[: columns.LEADERS], novel).tolist()),
        )
        title = listing([known.names[term] for term in case.present.tolist()], 3)
        return as_ranking(record, title, self.name)

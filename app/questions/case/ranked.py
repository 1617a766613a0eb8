"""What the scores of one case say: its best diseases, each gene's reason, and the trust."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from brw.analysis.arrays import best_first
from brw.analysis.forecast.scores import Forecast
from brw.analysis.phenotypes import HAS, LACKS, LIKE, Matched
from brw.data.assembly import Assembly
from brw.data.tables import Columns, from_rows
from brw.loader.errors import listing
from brw.questions.case.reading import Case
from brw.ranking.wording import reasons_for

DISEASE_COLUMNS = ("rank", "id", "name", "match", "genes", "explains", "unexplained")
# From this match of the best disease on: the verdict, its words, and how often the solved gene of
# published cases was in the top 10 and the top 100. benchmarks/phenotypes.py measures them.
TRUST = (
    (5.0, "strong", "A specific query", 43, 59),
    (4.0, "some", "A fairly specific query", 34, 49),
    (3.0, "some", "A vague query", 19, 40),
    (-np.inf, "none", "Too vague to rank by", 0, 0),
)


@dataclass(frozen=True, eq=False)
class RankedCase:
    """The same for a case that is ranked alone and for one in a cohort."""

    parts: Assembly
    case: Case
    matched: Matched
    forecast: Forecast

    @cached_property
    def _fits(self) -> Any:
        """Diseases by the case's terms, with the excluded terms last."""
        terms = np.r_[self.case.present, self.case.excluded]
        return self.case.ontology.knowledge.fits(terms)

    @cached_property
    def _names(self) -> list[str]:
        terms = np.r_[self.case.present, self.case.excluded]
        return [self.case.ontology.names[term] for term in terms.tolist()]

    def _terms(self, disease: int, fit: int, excluded: bool = False) -> list[str]:
        pairs = list(zip(self._names, self._fits[disease].tolist(), strict=True))
        count = len(self.case.present)
        return [name for name, own in (pairs[count:] if excluded else pairs[:count]) if own == fit]

    def disease_of(self, gene: int) -> str:
        """The name of a gene's best disease, if any of its diseases has phenotypes."""
        disease = int(self.matched.best_disease[gene])
        return self.case.ontology.disease_names[disease] if disease >= 0 else ""

    def _by_disease(self, gene: int) -> str:
        disease = int(self.matched.best_disease[gene])
        clauses = {
            "explains": self._terms(disease, HAS),
            "has a phenotype similar to": self._terms(disease, LIKE),
            "does not explain": self._terms(disease, LACKS),
            "would also cause the absent": self._terms(disease, HAS, excluded=True),
        }
        said = "; ".join(f"{verb} {listing(names, 4)}" for verb, names in clauses.items() if names)
        return f"{self.disease_of(gene)}: {said}"

    def reasons(self, genes: list[int]) -> list[str]:
        """A gene's reason is its best disease, or else what it shares with the genes that match."""
        others = [gene for gene in genes if self.matched.best_disease[gene] < 0]
        worded = reasons_for(self.parts, self.forecast, others) if others else []
        shared = dict(zip(others, worded, strict=True))
        return [
            shared[gene].replace("the seeds", "the matching genes")
            if gene in shared
            else self._by_disease(gene)
            for gene in genes
        ]

    def fits(self, genes: list[int]) -> dict[str, str]:
        """For the genes whose diseases have phenotypes, a digit for each of the case's terms."""
        diseases = zip(genes, self.matched.best_disease[genes].tolist(), strict=True)
        return {
            self.parts.genes[gene]: "".join(map(str, self._fits[disease].tolist()))
            for gene, disease in diseases
            if disease >= 0
        }

    def diseases(self, count: int) -> Columns:
        """The diseases that match best, each under its best description."""
        known, matches = self.case.ontology, self.matched.diseases
        best = best_first(matches, np.arange(len(matches)))
        best = best[np.sort(np.unique(known.same_disease[best], return_index=True)[1])[:count]]
        causes = known.knowledge.causes
        cause_of = known.same_disease[causes.diseases]

        def genes(disease: int) -> list[str]:
            own = causes.genes[cause_of == known.same_disease[disease]].tolist()
            return [self.parts.symbols[gene] for gene in dict.fromkeys(own)]

        rows = [
            (
                rank,
                known.disease_ids[disease],
                known.disease_names[disease],
                float(matches[disease]),
                genes(disease),
                self._terms(disease, HAS),
                self._terms(disease, LACKS),
            )
            for rank, disease in enumerate(best.tolist(), 1)
        ]
        return from_rows(DISEASE_COLUMNS, rows)

    def trust(self) -> dict[str, Any]:
        """How far to trust the ranking, by how far the best disease stands out."""
        best = float(self.matched.diseases.max())
        _, verdict, lead, ten, hundred = next(each for each in TRUST if best >= each[0])
        found = (
            f"{lead}: The best disease matches {best:.1f} standard deviations above the average."
        )
        record = (
            f"In published cases with such a match, the causal gene was in the top 10 of all genes "
            f"in {ten}%, and in the top 100 in {hundred}%."
        )
        sentence = f"{found} {record if hundred else 'Add the rarest phenotypes of the patient.'}"
        return {"sentence": sentence, "verdict": verdict, "specificity": best}

"""The table of the genes with no known disease that rank high in several cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from brw.analysis import cohorts
from brw.analysis.arrays import Floats, Ints, Mask, Sparse, row, rows
from brw.cohorts.members import Terms
from brw.data.assembly import Assembly
from brw.data.tables import Columns
from brw.loader.errors import listing
from brw.progress import task
from brw.questions.case.reading import ontology_of

SIGNIFICANT = 0.01
SEVERAL = 2  # cases
SHUFFLED_CASES = 200  # which are ranked if there are no candidates
COLUMNS = (
    *("gene", "name", "finding", "p", "cases", "cases_by_chance", "similarity"),
    *("similarity_by_chance", "rank", "rank_by_chance", "shared_phenotypes", "caution", "labels"),
)
RELATED = "Two of its cases share most of their candidates, as relatives or duplicates do."
_NAMED_TERMS, _NAMED_CASES = 4, 500
_FEWEST_IN_COMMON = 5  # candidates, from which two cases may be related


def carriers_of(cases: Sequence[Terms], novel: Mask) -> tuple[Ints, Sparse]:
    """The novel genes that are candidates in several cases, and for each of them those cases."""
    lists = [each.candidates for each in cases if each.candidates is not None]
    by_gene = cohorts.membership(lists, len(novel)).T.tocsr()
    genes = np.flatnonzero(novel & (np.diff(by_gene.indptr) >= SEVERAL))
    return genes, by_gene[genes]


@dataclass(frozen=True, eq=False)
class Compared:
    """The cases that are compared, with their labels and the novel genes that rank high in each."""

    parts: Assembly
    cases: list[Terms]
    labels: list[str]
    high: list[Ints]

    @cached_property
    def _terms(self) -> Sparse:
        """Cases by their terms, with those terms' ancestors."""
        knowledge = ontology_of(self.parts).knowledge
        above = [knowledge.informative(each.present) for each in self.cases]
        return cohorts.membership(above, len(knowledge.information))

    @cached_property
    def _profiles(self) -> Sparse:
        return cohorts.profiles(self._terms, ontology_of(self.parts).knowledge.information)

    @cached_property
    def _high_in(self) -> Sparse:
        return cohorts.membership(self.high, len(self.parts.genes)).T.tocsr()

    def _shared_phenotypes(self, cases: Ints) -> list[str]:
        """The most informative terms that over half of some cases have."""
        known = ontology_of(self.parts)
        terms, counts = np.unique(rows(self._terms, cases), return_counts=True)
        terms = known.knowledge.narrowest(terms[2 * counts > len(cases)])
        best = terms[np.argsort(-known.knowledge.information[terms], kind="stable")]
        return [known.names[term] for term in best[:_NAMED_TERMS].tolist()]

    def _table(self, genes: Ints, groups: Sparse, p: Floats, **numbers: Floats) -> Columns:
        """One row for each of some ``genes``, whose cases are a row of ``groups``."""
        everyone = sparse.csr_array(np.ones((1, len(self.cases))))
        usual = float(cohorts.mean_similarity(everyone, self._profiles)[0])
        similarity, counts = cohorts.mean_similarity(groups, self._profiles), np.diff(groups.indptr)
        order = np.lexsort((genes, -(similarity - usual) * (counts - 1), p))
        members = [row(groups, place) for place in order.tolist()]
        table: Columns = {
            "gene": [self.parts.genes[gene] for gene in genes[order].tolist()],
            "name": [self.parts.full_names[gene] for gene in genes[order].tolist()],
            "finding": (p[order] <= SIGNIFICANT).tolist(),
            "p": p[order].tolist(),
            "cases": counts[order].tolist(),
            "similarity": similarity[order].tolist(),
            "similarity_by_chance": [usual] * len(order),
            "shared_phenotypes": list(map(self._shared_phenotypes, members)),
            "labels": [listing([self.labels[i] for i in x], _NAMED_CASES, 200) for x in members],
            **{name: values[order].tolist() for name, values in numbers.items()},
        }
        findings = zip(table["finding"], members, strict=True)
        table["caution"] = [
            RELATED if found and self._are_related(x) else "" for found, x in findings
        ]
        return {name: table.get(name, [np.nan] * len(order)) for name in COLUMNS}

    def _are_related(self, cases: Ints) -> bool:
        lists = [x for i in cases.tolist() if (x := self.cases[i].candidates) is not None]
        own = cohorts.membership(lists, len(self.parts.genes))
        common, sizes = sparse.triu(own @ own.T, 1), np.diff(own.indptr)
        smaller = np.minimum(sizes[common.row], sizes[common.col])
        return bool(((2 * common.data >= smaller) & (common.data >= _FEWEST_IN_COMMON)).any())

    def among_candidates(
        self, genes: Ints, carriers: Sparse, levels: Ints, random: np.random.Generator
    ) -> Columns:
        """A gene is tested in all cases that have it as a candidate, or the shuffles are unfair."""
        p: Floats = np.empty(0)
        if len(genes):
            with task("Shuffling the candidates") as advance:
                p = cohorts.shuffle_candidates(carriers, self._profiles, levels, random, advance)
        kept = np.flatnonzero(np.diff(self._high_in.indptr)[genes] >= SEVERAL)
        own = np.array([levels[place, row(carriers, place)].mean() for place in kept.tolist()])
        ranks = {"rank": own, "rank_by_chance": levels.mean(axis=1)[kept]}
        ranks = {name: np.rint(cohorts.typical_ranks(x)).astype(int) for name, x in ranks.items()}
        return self._table(genes[kept], carriers[kept], p[kept], **ranks)

    def in_the_genome(self, shuffled_high: list[Ints]) -> Columns:
        """``shuffled_high`` are the novel genes that rank high in each shuffled case."""
        counts, size = np.diff(self._high_in.indptr), len(self.parts.genes)
        shuffled = np.bincount(cohorts.membership(shuffled_high, size).indices, minlength=size)
        genes, total = np.flatnonzero(counts >= SEVERAL), max(len(shuffled_high), 1)
        p = cohorts.beyond_shuffled(counts, len(self.cases), shuffled, total)
        by_chance = shuffled[genes] * len(self.cases) / total
        return self._table(genes, self._high_in[genes], p[genes], cases_by_chance=by_chance)

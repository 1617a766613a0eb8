"""The result of a question from seeds, and how it is shown."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Attribution
from brw.analysis.evidence import Evidence
from brw.analysis.rankers import method_named
from brw.data.diseases.verdicts import Verdict
from brw.data.tables import Columns, records
from brw.loader.errors import listing
from brw.loader.tidy import GRADES
from brw.outputs.summary import gene_lists
from brw.questions.seeds import curves, drawing, grades, methods_text
from brw.questions.seeds.trust import trust
from brw.ranking.display import Line, count_of
from brw.ranking.record import Record

if TYPE_CHECKING:
    from brw.outputs.genes import GenePages


@dataclass(eq=False, kw_only=True)
class SeedResult(Record):
    """Genes ranked from known genes."""

    kind = "seeds"
    table_names = ("loci", "unranked")
    is_private = False

    loci: Columns = field(default_factory=dict)  # where the given candidates have loci
    tests_trust: bool = False

    def trust_line(self) -> dict[str, Any]:
        """The cross-validation takes longer than the ranking, so it waits until it is asked for."""
        if self.tests_trust and not self.trust and self.parts is not None:
            self.trust = trust(*self.data(), self.method, self.parameters)
        return self.trust

    def known_genes(self) -> set[str]:
        return set(self.seeds["gene"])

    def is_seed(self, gene: str) -> bool:
        return gene in self.seeds["gene"]

    def basis(self) -> str:
        return f"by {self.method} from {count_of(self.seeds['gene'], 'seed')}"

    def _by_evidence(self, genes: Ints, novel: bool) -> list[tuple[Evidence, Ints]]:
        """The evidence that scored some genes, with their places among ``genes``."""
        parts, method = self.data()[0], method_named(self.method)
        novel = novel or self.options.get("novel", False)
        usual = parts.evidence.for_novel() if novel else parts.evidence
        is_rejected = np.array([parts.genes[gene] in self.rejected for gene in genes.tolist()])
        pairs = (usual, ~is_rejected), (parts.evidence.blind(), is_rejected)
        return [(method.view(own), np.flatnonzero(mask)) for own, mask in pairs if mask.any()]

    def scores_of(self, genes: Ints, novel: bool) -> Floats:
        ranker, seeds = method_named(self.method).ranker, self.data()[1]
        scores = np.zeros(len(genes))
        for evidence, places in self._by_evidence(genes, novel):
            scores[places] = ranker.score(evidence, [seeds], self.parameters)[0, genes[places]]
        return scores

    def shares_of(self, genes: Ints, scores: Floats, novel: bool) -> list[Attribution]:
        method, seeds = method_named(self.method), self.data()[1]
        found: dict[int, Attribution] = {}
        for evidence, places in self._by_evidence(genes, novel):
            own = method.explain(evidence, seeds, genes[places], scores[places], self.parameters)
            found |= zip(places.tolist(), own, strict=True)
        return [found[place] for place in range(len(genes))]

    def seeds_to_edit(self) -> list[dict[str, Any]]:
        inputs = {fate.gene: fate.input for fate in self.fates}
        return [
            {
                "title": f"{group.title} support" if group.title in GRADES else group.title,
                "genes": [
                    {"gene": g, "origin": self.origins.get(inputs[g], "")} for g in group.genes
                ],
            }
            for group in grades.groups(self)
        ]

    def summary(self, top: int) -> Iterator[Line]:
        seeds = self.seeds["gene"]
        if self.grades:
            groups = grades.groups(self)
            yield Line(f"{count_of(seeds, 'seed')}, {grades.heading(groups)}:")
            for group in sorted(groups, key=lambda each: each.title == grades.ADDED):
                yield Line(f"{listing(group.genes, 24)}.", f"  {group.title or 'not graded'}: ")
        else:
            yield Line(f"{listing(seeds, 30)}.", f"{count_of(seeds, 'seed')}: ")
        origins = (each for text in self.origins.values() for each in text.split("; "))
        if findings := Counter(each for each in origins if not Verdict.read(each)):
            named = [f"{count} from {name}" for name, count in findings.most_common(3)]
            more = f", and some from {len(findings) - 3} other records" if len(findings) > 3 else ""
            yield Line(f"{listing(named, 3, 90)}{more}.", "Origin of the seeds: ")
        yield Line(self.trust_line()["sentence"])
        yield from self._best_at_each_locus() if self.loci else gene_lists(self, top)

    def _best_at_each_locus(self) -> Iterator[Line]:
        yield Line("The best gene at each locus", is_heading=True)
        rows, lost = records(self.loci), records(self.unranked)
        for locus in dict.fromkeys(row["locus"] for row in rows + lost):
            if own := [row for row in rows if row["locus"] == locus]:
                best, *others = own
                lead = (
                    f"{best['margin']:.3g} ahead of {others[0]['symbol']}"
                    if others
                    else "the only gene"
                )
                name = f" ({best['name']})" if best.get("name") else ""
                mark = " [known]" if best["known"] else ""
                yield Line(f"{best['symbol']}{name}{mark}, {lead}", f"  {locus}: ")
                yield Line(best["reason"], "      ")
            else:
                yield Line("no gene could be ranked", f"  {locus}: ")
            if apart := [f"{x['input']} ({x['cause']})" for x in lost if x["locus"] == locus]:
                yield Line(listing(apart), "      not ranked: ")

    def methods_paragraph(self) -> str:
        return methods_text.paragraph(self, bool(self.loci))

    def sections(self, pages: "GenePages", top: int, repeats: int) -> dict[str, Any]:
        found = pages.lists(top, self.loci)
        if self.parts and len(self.parts.evidence.network.first) and self.ranked.genes:
            found["network"] = network = drawing.network(self)
            pages.anchor(network["nodes"] + network["apart"])
        tested = self.trust_line() or replace(self, tests_trust=True).trust_line()
        drawn = curves.recall_curves(self, tested, repeats)
        compared = [name for curve in drawn for name in curve.get("methods", ())]
        return found | {
            "trust": tested,
            "curves": drawn,
            "stability": methods_text.stability(self, bool(self.loci)),
            "citations": methods_text.citations([self.method, *compared]),
        }

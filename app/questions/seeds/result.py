"""The result of a question from seeds, and how it is shown."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Attribution
from brw.analysis.evidence import Evidence
from brw.analysis.rankers import method_named
from brw.data.tables import Columns, records
from brw.loader.errors import listing
from brw.loader.tidy import GRADES
from brw.outputs.summary import gene_lists
from brw.questions.seeds import curves, drawing, methods_text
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

    def _evidence(self, novel: bool) -> Evidence:
        whole, novel = self.data()[0].evidence, novel or self.options.get("novel", False)
        return method_named(self.method).view(whole.for_novel() if novel else whole)

    def scores_of(self, genes: Ints, novel: bool) -> Floats:
        ranker, seeds = method_named(self.method).ranker, self.data()[1]
        return ranker.score(self._evidence(novel), [seeds], self.parameters).ravel()[genes]

    def shares_of(self, genes: Ints, scores: Floats, novel: bool) -> list[Attribution]:
        method, seeds = method_named(self.method), self.data()[1]
        return method.explain(self._evidence(novel), seeds, genes, scores, self.parameters)

    def seeds_to_edit(self) -> list[dict[str, Any]]:
        """The seeds that the user added come first, and then the others by their grades."""
        inputs, added = {f.gene: f.input for f in self.fates}, self.options.get("added", ())
        groups: dict[str, list[dict[str, str]]] = {x: [] for x in ("added", *reversed(GRADES), "")}
        for gene in self.seeds["gene"]:
            grade = "added" if gene in added else self.grades.get(inputs[gene], "")
            groups[grade].append({"gene": gene, "origin": self.origins.get(inputs[gene], "")})
        return [{"grade": grade, "genes": genes} for grade, genes in groups.items() if genes]

    def summary(self, top: int) -> Iterator[Line]:
        seeds = self.seeds["gene"]
        if self.grades:
            yield Line(f"{count_of(seeds, 'seed')}, by the support for each:")
            for grade in (*reversed(GRADES), "added"):
                if own := [gene for gene in seeds if self.grades.get(gene, "added") == grade]:
                    yield Line(f"{listing(own, 24)}.", f"  {grade}: ")
        else:
            yield Line(f"{listing(seeds, 30)}.", f"{count_of(seeds, 'seed')}: ")
        if findings := Counter(each for text in self.origins.values() for each in text.split("; ")):
            named = [f"{name} [{count}]" for name, count in findings.most_common()]
            yield Line(f"{listing(named, 3, 90)}.", "From: ")
        yield Line(self.trust_line()["sentence"])
        yield from self._best_at_each_locus() if self.loci else gene_lists(self, top)

    def _best_at_each_locus(self) -> Iterator[Line]:
        yield Line("The best gene at each locus", is_heading=True)
        rows, lost = records(self.loci), records(self.unranked)
        for locus in dict.fromkeys(row["locus"] for row in rows + lost):
            if own := [row for row in rows if row["locus"] == locus]:
                best, *others = own
                lead = f"{best['margin']:.3g} ahead of {others[0]['symbol']}" if others else "alone"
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

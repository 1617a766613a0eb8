"""The result of a question from a case, and how it is shown."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.analysis import phenotypes
from brw.analysis.forecast.scores import Forecast
from brw.analysis.phenotypes import HAS, LACKS, LIKE
from brw.data.tables import Columns, head, records
from brw.loader.errors import listing
from brw.outputs.listings import as_listing
from brw.outputs.summary import data_in_words, gene_lists
from brw.questions.inferred import InferredResult
from brw.ranking.display import Line, count_of

if TYPE_CHECKING:
    from brw.outputs.genes import GenePages

RESEARCH_ONLY = "brw is for research, and not for diagnosis."
_PRINTED_DISEASES = 5
_COMPARED_GENES = 10
_CELLS = {HAS: ("has", "●"), LIKE: ("like", "○"), LACKS: ("lacks", "")}


@dataclass(eq=False, kw_only=True)
class CaseResult(InferredResult):
    """Diseases and genes ranked from phenotypes."""

    kind = "case"
    table_names = ("phenotypes", "diseases", "unranked")
    detail_names = (*InferredResult.detail_names, "fits")

    phenotypes: Columns  # what became of each one that was given
    diseases: Columns
    fits: dict[str, str] = field(default_factory=dict)  # by gene, a digit for each of `terms`

    def terms(self) -> list[dict[str, Any]]:
        """The terms that are in use, each once, with the excluded ones last."""
        rows = {row["term"]: row for row in records(self.phenotypes) if row["term"]}
        return sorted(rows.values(), key=lambda row: row["excluded"])

    def _present(self) -> list[str]:
        return [row["term"] for row in self.terms() if not row["excluded"]]

    def basis(self) -> str:
        return f"from {count_of(self._present(), 'phenotype')}"

    def forecast(self) -> Forecast:
        parts = self.data()[0]
        known = parts.phenotypes
        assert known is not None  # the case was read with them
        terms = np.array([term for id_ in self._present() for term in known.by_id(id_) or ()])
        matched = phenotypes.match(known.knowledge, terms, len(parts.genes))
        return phenotypes.scores(parts.evidence, matched)

    def case_to_edit(self) -> dict[str, Any]:
        terms = [{key: row[key] for key in ("term", "name", "excluded")} for row in self.terms()]
        return {"terms": terms, "candidates": [x.gene for x in self.candidate_fates if x.gene]}

    def graph_rows(self) -> dict[str, list[dict[str, Any]]]:
        return {"runs/given": self.terms()}

    def summary(self, top: int) -> Iterator[Line]:
        for title, excluded in ("Present", False), ("Excluded", True):
            named = [
                f"{row['name']} ({row['term']})"
                + (f" for {row['input']}" if row["fate"] == "replaced" else "")
                for row in records(self.phenotypes)
                if row["term"] and row["excluded"] == excluded
            ]
            if named:
                yield Line(f"{', '.join(named)}.", f"{title}: ")
        yield from map(Line, (self.trust["sentence"], RESEARCH_ONLY))
        yield Line("The diseases that match best", is_heading=True)
        for row in records(head(self.diseases, _PRINTED_DISEASES))[: top or None]:
            genes = listing(row["genes"], 5) or "no gene on record"
            yield Line(f"{row['name']} ({row['id']}): {genes}", f"{row['rank']:>4}  ")
        yield from gene_lists(self, top)

    def methods_paragraph(self) -> str:
        sentences = [
            f"Genes were ranked with brw {self.version} {data_in_words(self)}, from the phenotypes "
            f"{', '.join(self._present())}. The similarity of two terms was the information "
            "content of their most informative common ancestor (Resnik). The match of a disease "
            "combined the mean best similarity of the given terms to the disease's terms with that "
            "in the other direction, weighted by the frequencies of its phenotypes. Each gene got "
            f"the match of its best disease. The {len(self.seeds['gene'])} best genes were then "
            "used as seeds for the method forecast, without the sources that are derived from "
            "gene-disease links. The forecast score was added to the match.",
            self.changes(),
            self.options["given_candidates"] and "Only a given list of candidates was ranked.",
            self.options["novel"] and "Only genes with no known Mendelian disease were ranked.",
        ]
        return " ".join(filter(None, sentences))

    def sections(self, pages: "GenePages", top: int, repeats: int) -> dict[str, Any]:
        found, diseases = pages.lists(top), self.diseases
        genes = [row for row in found["candidates"]["rows"] if row["gene"] in self.fits]
        genes = genes[:_COMPARED_GENES]
        terms = [
            term | {"cells": [_CELLS[int(self.fits[row["gene"]][place])] for row in genes]}
            for place, term in enumerate(self.terms())
        ]
        shown = {
            "Disease": [f"{row['name']} ({row['id']})" for row in records(diseases)],
            "Match": diseases["match"],
            "Its genes": [listing(genes, 8) for genes in diseases["genes"]],
            "Does not explain": [listing(names, 6) for names in diseases["unexplained"]],
        }
        changed = [x for x in records(self.phenotypes) if not x["term"] or x["fate"] == "replaced"]
        case = {"genes": genes, "terms": terms, "changed": changed}
        return found | {"case": case | {"diseases": as_listing(shown, diseases)}}

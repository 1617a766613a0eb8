"""The genes of the diseases whose phenotypes are described."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from brw.analysis.phenotypes import Causes
from brw.data.diseases.disease import Disease, grades_of, rows_by_disease
from brw.data.diseases.verdicts import rejected
from brw.loader.tidy import GRADES, Source


class DiseaseLists:
    """Finds a described disease's lists of genes by any of their exact IDs."""

    def __init__(
        self, lists: list[Disease], case_genes: list[Source], position: Mapping[str, int]
    ) -> None:
        self._position = position
        by_synonym, by_id = defaultdict(list), defaultdict(list)
        for disease in lists:
            by_id[disease.id].append(disease)
            for synonym in disease.about("synonyms"):
                by_synonym[synonym].append(disease)
        self._lists: dict[str, list[Disease]] = {**by_synonym, **by_id}
        self._stated: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for links in (source.table for source in case_genes):
            genes, grades = [links.genes[gene] for gene in links.gene.tolist()], grades_of(links)
            for id_, rows in rows_by_disease(links).items():
                self._stated[id_] += zip(genes[rows], grades[rows], strict=True)

    def name(self, id_: str) -> str:
        """The name of the disease's list, if it has one."""
        return self._lists[id_][-1].name if id_ in self._lists else ""

    def _genes(self, id_: str) -> Iterator[tuple[str, int]]:
        """The genes of a described disease. An OMIM entry does not get a wider list's genes."""
        lists, stated = self._lists.get(id_, []), self._stated.get(id_, [])
        yield from (x for x in stated if not any(x[0] in rejected(each) for each in lists))
        if not (stated and id_.startswith("OMIM:")):
            for disease in lists:
                yield from zip(disease.genes, disease.grades, strict=True)

    def causes(self, ids: list[str]) -> Causes:
        """The genes of the diseases with these IDs. A gene without a grade is not doubted."""
        doubts: dict[tuple[int, int], int] = {}
        for number, id_ in enumerate(ids):
            for gene, grade in self._genes(id_):
                if gene in self._position:
                    key, own = (number, self._position[gene]), grade and len(GRADES) - grade
                    doubts[key] = min(own, doubts.get(key, own))
        return Causes(*np.array([(*key, x) for key, x in doubts.items()], int).reshape(-1, 3).T)

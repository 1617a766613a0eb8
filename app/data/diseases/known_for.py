"""The disease that a gene is known for."""

import re
from collections.abc import Mapping, Set

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Ints
from brw.data.diseases.disease import Disease

_SOURCE = re.compile(r" \((ClinVar|\w+:[\w-]+)\)$")
_HEADING = 100  # genes
_PREFERRED = {"ClinVar": 0, "ORPHA": 1, "MONDO": 2}  # the first names what most variants are for


def _named(disease: Disease, gene: str, headings: Set[str]) -> str:
    """The finding behind a gene, where its list names one; if possible not a mere heading."""
    origins = disease.origins[disease.genes.index(gene)].split("; ")
    findings = [
        (origin[: found.start()], found[1].partition(":")[0])
        for origin in origins
        if (found := _SOURCE.search(origin))
    ]
    findings.sort(key=lambda each: (each[0] in headings, _PREFERRED.get(each[1], len(_PREFERRED))))
    return findings[0][0] if findings else disease.name


class KnownFor:
    """Of a gene's best supported diseases, that in the list which is most like the seeds."""

    def __init__(self, diseases: list[Disease], position: Mapping[str, int]) -> None:
        self._diseases = diseases
        self._headings = {each.name for each in diseases if len(each.genes) >= _HEADING}
        rows = [
            (position[gene], number, 1 + grade)
            for number, disease in enumerate(diseases)
            for gene, grade in dict(zip(disease.genes, disease.grades, strict=True)).items()
            if gene in position
        ]
        genes, lists, grades = np.array(rows, dtype=np.int32).reshape(-1, 3).T
        self._grades = sparse.csr_array((grades, (genes, lists)), (len(position), len(diseases)))
        self._sizes = np.bincount(lists, minlength=len(diseases))

    def names(self, genes: Mapping[int, str], seeds: Ints) -> dict[int, str]:
        """For those of some genes, given by number and name, that are on any list."""
        table, found = self._grades, {}
        shared = np.bincount(table[seeds].indices, minlength=len(self._sizes))
        similarity = shared * (shared > 1) / np.sqrt(np.maximum(self._sizes, 1))
        for gene, name in genes.items():
            span = slice(table.indptr[gene], table.indptr[gene + 1])
            if len(lists := table.indices[span]):
                grades = table.data[span]
                best = lists[np.lexsort((self._sizes[lists], similarity[lists], grades))[-1]]
                found[gene] = _named(self._diseases[best], name, self._headings)
        return found

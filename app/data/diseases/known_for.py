"""Which genes have a known Mendelian disease, and the disease that a gene is known for."""

import re
from collections.abc import Callable, Mapping, Set

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Ints, Mask
from brw.data.diseases.disease import Disease
from brw.data.diseases.verdicts import judged_genes
from brw.loader.source_kinds import CASE_GENES, VERDICTS
from brw.loader.tidy import GRADES, Source

_SOURCE = re.compile(r" \((ClinVar|\w+:[\w-]+)\)$")
_HEADING = 100  # genes
_PREFERRED = {"ClinVar": 0, "ORPHA": 1, "MONDO": 2}  # the first names what most variants are for


def having_a_disease(
    sources: list[Source],
    position: Mapping[str, int],
    place: Callable[[Source], Ints],
    lists: Callable[[], list[Disease]],
) -> Mask | None:
    """The genes that have a known disease, by the lists of disease genes, diseases and terms.

    Curators' verdicts come first: a gene whose every link they reject has no disease. ``place``
    gives the positions of a source's genes, and ``lists`` the diseases after those verdicts.
    """
    telling = [source for source in sources if source.kind == "disease-genes"]
    telling += [s for s in sources if s.knows_diseases and s.kind in ("diseases", "annotations")]
    verdicts = [source for source in sources if source.kind == VERDICTS]
    if not telling and not verdicts:
        return None
    known = np.zeros(len(position) + 1, dtype=bool)  # the last takes the genes with no place
    for source in telling:
        known[place(source)] = True
    for source in (each for each in sources if each.kind == CASE_GENES):
        known[place(source)[source.table.gene[source.table.scores == len(GRADES)]]] = True
    if verdicts:
        supported, rejected = judged_genes(verdicts)
        rejected.difference_update(*(disease.genes for disease in lists()))
        known[[position.get(gene, -1) for gene in rejected]] = False
        known[[position.get(gene, -1) for gene in supported]] = True
    return known[:-1]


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
    """The disease that each gene is known for.

    Among a gene's best supported diseases, it is the one whose list is most like the seeds.
    """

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
        """The name of the disease of each given gene that is on any list."""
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

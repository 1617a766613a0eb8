"""Curators' verdicts on whether a gene causes a disease, and what they change in its list."""

import re
from itertools import compress
from sys import intern
from typing import NamedTuple, Self

import numpy as np

from brw.data.diseases.disease import Disease, rows_by_disease
from brw.data.diseases.names import bears_name, loose
from brw.loader.tidy import Links, Source

# The classifications of ClinGen and GenCC, with the scores that stand for them in a table and in
# the graph. A gene with a negative score is no seed.
SCORES = {
    "Definitive": 5,
    "Strong": 4,
    "Moderate": 3,
    "Supportive": 2,
    "Limited": 1,
    "No known relationship": -1,
    "Disputed": -2,
    "Refuted": -3,
}
_NAMES: dict[float, str] = {score: name for name, score in SCORES.items()}
_INHERITANCE = re.compile(r", (?:autosomal dominant|autosomal recessive|X-linked)$")
_WRITTEN = re.compile(rf"({'|'.join(SCORES)}) for (.*) \(([^()]*)\)")


class Verdict(NamedTuple):
    """It is written as in "Definitive for Marfan syndrome (ClinGen, 2019-03-04)"."""

    grade: str  # one of `SCORES`
    disease: str  # the name of the disease that was judged, which may be a form of the list's
    by: str  # the curators, then a comma and the date if that is known

    def __str__(self) -> str:
        return f"{self.grade} for {self.disease} ({self.by})"

    @classmethod
    def read(cls, text: str) -> Self | None:
        """The verdict that a text states, if it states one."""
        found = _WRITTEN.fullmatch(text)
        return found and cls(*found.groups())

    def is_for(self, disease: Disease) -> bool:
        """Whether it was given under this disease's name, or under a narrower or wider form of it.

        Otherwise the curators spoke of a related disease, and their verdict must not pass for one
        on this: ATXN2 is definitive for an ataxia that Mondo files under ALS.
        """
        judged = _INHERITANCE.sub("", self.disease)
        is_synonym = loose(judged) in map(loose, disease.about("synonyms"))
        return is_synonym or bears_name(judged, disease.name) or bears_name(disease.name, judged)


def producer(by: str) -> str:
    """The curators of a verdict in one word. GenCC gathers the verdicts of many submitters."""
    return "GenCC" if " in GenCC" in by else by.partition(",")[0]


def verdict_on(disease: Disease, gene: str) -> Verdict | None:
    """What curators say of one gene in a disease."""
    return Verdict.read(disease.verdicts.get(gene, "")) if disease.verdicts else None


def rejected(disease: Disease) -> dict[str, Verdict]:
    """The genes that curators dispute or refute for a disease, or for which they found no link."""
    verdicts = ((gene, verdict_on(disease, gene)) for gene in disease.verdicts or ())
    return {gene: own for gene, own in verdicts if own and SCORES[own.grade] < 0}


def _scores(links: Links) -> list[float]:
    return [0.0] * len(links) if links.scores is None else np.nan_to_num(links.scores).tolist()


def judged_genes(sources: list[Source]) -> tuple[set[str], set[str]]:
    """The genes that some verdict supports, and those that some verdict rejects."""
    scored = [
        (links.genes[gene], score)
        for links in (source.table for source in sources)
        for gene, score in zip(links.gene.tolist(), _scores(links), strict=True)
        if score in _NAMES
    ]
    return {gene for gene, x in scored if x > 0}, {gene for gene, x in scored if x < 0}


def _as_text(score: float, evidence: list[str], disease: Disease, source: Source) -> str:
    """A verdict as text. Its grade comes from the score, so that an edit in the graph counts."""
    written = next(filter(None, map(Verdict.read, evidence)), None)
    written = written or Verdict("", disease.name, re.sub("[()]", "", source.name))
    return intern(str(written._replace(grade=_NAMES[score])))


def apply_verdicts(diseases: list[Disease], sources: list[Source]) -> None:
    """Give the diseases their verdicts, and take the rejected genes out of their lists."""
    for source in sources:
        links: Links = source.table
        rows, scores = rows_by_disease(links), _scores(links)
        genes = [links.genes[gene] for gene in links.gene.tolist()]
        evidence = links.evidence or [[]] * len(links)
        for disease in (each for each in diseases if each.id in rows):
            own = rows[disease.id]
            disease.verdicts = (disease.verdicts or {}) | {
                gene: _as_text(score, texts, disease, source)
                for gene, score, texts in zip(genes[own], scores[own], evidence[own], strict=True)
                if score in _NAMES
            }
    for disease in diseases:
        if out := rejected(disease):
            kept = [gene not in out for gene in disease.genes]
            disease.genes = list(compress(disease.genes, kept))
            disease.origins = list(compress(disease.origins, kept))
            disease.grades = bytes(compress(disease.grades, kept))

"""Suggestions that complete a query."""

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from brw.analysis.arrays import row
from brw.data.assembly import Assembly
from brw.data.diseases.catalogue import WELL_KNOWN
from brw.data.diseases.disease import Disease
from brw.data.phenotypes import Phenotypes
from brw.loader.errors import InputError
from brw.loader.formats.cases.lines import by_name
from brw.loader.genes.tokens import HPO_ID
from brw.questions.case.reading import ontology_of
from brw.ranking.display import count_of

_DISEASES, _OTHERS = 6, 4


@dataclass(frozen=True)
class Suggestion:
    """A disease, a phenotype or a gene. `query` is the whole query once it is chosen."""

    kind: str
    name: str
    detail: str
    query: str


def of_disease(parts: Assembly, disease: Disease) -> Suggestion:
    """By its name, unless that would leave a question."""
    query = disease.id
    with suppress(InputError):
        if parts.catalogue.find(disease.name) is disease and disease.name not in parts.position:
            query = disease.name
    return Suggestion("disease", disease.name, count_of(disease.size, "gene"), query)


def _diseases(parts: Assembly, text: str) -> list[Disease]:
    """As `brw diseases` orders them, but a well-known name that is being typed comes first."""
    found, exact = parts.catalogue.search(text), parts.catalogue.matches(text)
    begun = (d for d in found if d.size >= WELL_KNOWN and d.name.lower().startswith(text.lower()))
    first = sorted(begun, key=lambda disease: len(disease.name))[: _DISEASES // 2]
    return list(dict.fromkeys([*exact, *first, *found]))[:_DISEASES]


def _terms_meant(known: Phenotypes, text: str) -> list[int]:
    terms = known.by_id(text.upper()) or known.by_name(text) + known.similar(text)
    return list(filter(known.tells_diseases_apart, dict.fromkeys(terms)))


def _of_term(known: Phenotypes, term: int, before: list[str]) -> Suggestion:
    causes = known.knowledge.causes
    having = np.isin(causes.diseases, row(known.knowledge.highest, term))
    count = count_of(np.unique(causes.genes[having]), "gene")
    return Suggestion("phenotype", known.names[term], count, ", ".join([*before, known.ids[term]]))


def _phenotypes(known: Phenotypes, text: str) -> list[Suggestion]:
    """Those for the text after the last comma, if all before it are phenotypes."""
    *before, last = (part.strip() for part in re.split("[,;]", text))
    ids = []
    for part in before:
        terms = [known.ids[term] for term in known.by_name(part)]
        if not HPO_ID.search(part) and not by_name(part, known):
            return []
        ids.append(terms[0] if len(terms) == 1 and part[0].isalnum() else part)  # with any "no"
    meant = _terms_meant(known, last)[: 2 * _OTHERS if before else _OTHERS] if last else []
    return [_of_term(known, term, ids) for term in meant]


def suggest_phenotypes(parts: Assembly, text: str) -> list[dict[str, str]]:
    """For the editor of a case, which takes one ``term`` at a time."""
    known, text = ontology_of(parts), text.strip()
    terms = _terms_meant(known, text)[: 2 * _OTHERS] if len(text) > 1 else []
    return [vars(_of_term(known, term, [])) | {"term": known.ids[term]} for term in terms]


def _symbols(parts: Assembly, text: str) -> list[Suggestion]:
    *before, last = re.split(r"[\s,;]+", text)
    if not last or not all(
        word in parts.position or word.upper() in parts.position for word in before
    ):
        return []
    start = last.casefold()
    genes = sorted((gene for gene in parts.genes if gene.casefold().startswith(start)), key=len)
    return [
        Suggestion("gene", gene, parts.full_names[parts.position[gene]], " ".join([*before, gene]))
        for gene in genes[:_OTHERS]
    ]


def suggest(parts: Assembly, text: str) -> list[Suggestion]:
    """Diseases, phenotypes and genes; the genes first where the text is written like one."""
    if len(text := text.strip()) < 2:
        return []
    genes, found = _symbols(parts, text), []
    if len(text) > 2 or text.isupper():
        found = [of_disease(parts, each) for each in _diseases(parts, text)]
        found += _phenotypes(parts.phenotypes, text) if parts.phenotypes else []
    return genes + found if text.isupper() else found + genes

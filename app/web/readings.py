"""The other ways in which a question can be read, which the page offers as buttons."""

from typing import Any, TypedDict

from brw.data.assembly import Assembly
from brw.data.diseases import relatives
from brw.data.diseases.catalogue import WELL_KNOWN
from brw.data.diseases.disease import Disease
from brw.loader.genes.places import build_name
from brw.questions.query import also_a_disease, also_a_phenotype
from brw.questions.question import Question
from brw.ranking.display import count_of
from brw.web.asked import Asked
from brw.web.suggestions import of_disease

_NAMED = 3  # diseases that an abbreviation may stand for


class Button(TypedDict, total=False):
    """It starts the question that it will ``ask``, or makes a ``change`` to the present one."""

    label: str
    ask: dict[str, Any]
    change: dict[str, Any]


def for_disease(parts: Assembly, asked: Asked, disease: Disease) -> Button:
    """With files the disease is only a part of the question, and the rest of it stays."""
    label = f"{disease.name} ({count_of(disease.size, 'gene')})"
    query = {"query": of_disease(parts, disease).query}
    if asked.files:
        return Button(label=label, change=query | {"seeds": [], "drop": []})
    return Button(label=label, ask=query)


def for_builds(parts: Assembly, present: object) -> list[Button]:
    """One for each genome build but the ``present`` one, the newest first."""
    names = sorted(parts.builds.keys() - {build_name(present)}, reverse=True)
    return [Button(label=f"Build {name}", change={"build": name}) for name in names]


def as_gene(parts: Assembly, asked: Asked) -> list[Button]:
    """If the typed name of a disease is that of a gene too."""
    gene = asked.text if asked.text in parts.position else parts.resolve(asked.text).gene
    if not gene or len(asked.text.split()) != 1:
        return []
    label, seeds = f"The gene {gene}", {"query": "", "seeds": [gene]}
    return [Button(label=label, change=seeds) if asked.files else Button(label=label, ask=seeds)]


def _as_phenotype(parts: Assembly, asked: Asked) -> list[Button]:
    if asked.files or not (known := parts.phenotypes):
        return []
    return [
        Button(label=f"The phenotype {known.names[term]}", ask={"query": known.ids[term]})
        for term in known.by_name(asked.text)[:1]
    ]


def _related(parts: Assembly, disease: Disease, typed: str) -> list[Disease]:
    twin, rivals, below = relatives.others(parts.catalogue, disease, typed)
    above = relatives.broader(parts.catalogue, disease) if disease.size < relatives.THIN else None
    return list(dict.fromkeys(filter(None, [twin, *rivals, above, *below])))


def others(parts: Assembly, asked: Asked, question: Question) -> tuple[list[Button], set[str]]:
    """The buttons beside an answer, and the remarks that they make needless."""
    if question.known is None or not asked.text:
        return [], set()
    if (disease := question.known.disease) is None:
        meant = parts.catalogue.abbreviated(asked.text, WELL_KNOWN)[:_NAMED]
        buttons = [for_disease(parts, asked, each) for each in meant]
        return buttons, set(also_a_disease(parts, asked.text))
    buttons = [for_disease(parts, asked, each) for each in _related(parts, disease, asked.text)]
    said = set(relatives.remarks(parts.catalogue, disease, asked.text)) - set(disease.about("note"))
    return buttons + _as_phenotype(parts, asked), said | set(also_a_phenotype(parts, asked.text))

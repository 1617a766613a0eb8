"""The page's HTML, from the report's own templates and styles."""

from functools import cache
from pathlib import Path
from typing import Any

from brw.data.narrowing import source_names
from brw.loader.tidy import GRADES
from brw.outputs import reporting
from brw.outputs.genes import GenePages
from brw.ranking.result import Ranking
from brw.ranking.scoring import AT_ONCE
from brw.version import __version__
from brw.web.answers import Answers, messages
from brw.web.question import LARGEST_REQUEST, Question

_ASSETS = Path(__file__).with_name("assets")
_FILES = {
    "css": ("page", "tables", "pictures", "print", "explore"),
    "js": ("report", "asking", "box", "files", "explore"),
}
_SHOWN, _COMPARED = 30, 300  # genes


def _render(name: str, values: dict[str, Any]) -> str:
    """The page's policy forbids style attributes, so its script sets them."""
    text = reporting.environment(_ASSETS).get_template(name).render(values)
    return text.replace(' style="', ' data-style="').encode(errors="replace").decode()


@cache
def joined(ending: str) -> str:
    """All the styles, or all the scripts."""
    paths = (
        folder / f"{name}.{ending}"
        for name in _FILES[ending]
        for folder in (reporting.ASSETS, _ASSETS)
    )
    return "\n".join(path.read_text(encoding="utf-8") for path in paths if path.exists())


def shell(answers: Answers) -> str:
    """The empty page, which needs no token."""
    values = {"store": answers.store, "is_human": answers.bundle == "human"}
    return _render("shell.html", values | {"version": __version__, "largest": LARGEST_REQUEST})


def _seeds(ranking: Ranking) -> list[dict[str, Any]]:
    """By grade, those that were added first. Dropped ones keep a place, to be taken back."""
    record = ranking.record
    grades, origins = (record.extras.get(name, {}) for name in ("grades", "origins"))
    inputs, added = {f.gene: f.input for f in record.fates}, record.options.get("added", ())
    groups: dict[str, list[dict[str, str]]] = {x: [] for x in ("added", *reversed(GRADES), "")}
    for gene in record.seeds["gene"]:
        grade = "added" if gene in added else grades.get(inputs[gene], "")
        groups[grade].append({"gene": gene, "origin": origins.get(inputs[gene], "")})
    return [{"grade": grade, "genes": genes} for grade, genes in groups.items() if genes]


def _controls(answers: Answers, question: Question, ranking: Ranking, kind: str) -> dict[str, Any]:
    names = (name.partition(":")[0] for own in source_names(answers.parts) for name in own)
    return {
        "question": question,
        "groups": _seeds(ranking) if kind == "genes" else [],
        "dropped": ranking.record.options.get("dropped", ()),
        "sources": list(dict.fromkeys(names)),
        "without": ranking.record.options.get("without", ()),
        "command": question.command(ranking, answers.bundle),
        "browser": ranking.id and answers.in_browser(ranking.id),
        "store": answers.store,
    }


def answer(answers: Answers, question: Question, whole: bool) -> dict[str, Any]:
    """First the genes with their reasons; when asked for the ``whole``, all that a report has."""
    haste = {} if whole else {"tests_trust": False, "hasty": True}
    with messages() as said:
        ranking = answers.ranking(question, **haste)
        contents = reporting.contents(ranking, _SHOWN if whole else AT_ONCE, pending=not whole)
    extras, columns = ranking.record.extras, ranking.record.columns
    kind = next((name for name in ("leads", "phenotypes") if name in extras), "genes")
    shown = {"messages": [each for each in said if each["text"] not in ranking.record.notes]}
    return {
        "answer": _render("answer.html", contents),
        "controls": _render("controls.html", _controls(answers, question, ranking, kind) | shown),
        "kind": kind,
        "title": ranking.title,
        "orders": {
            "candidates": columns["gene"][:_COMPARED] * (kind != "leads"),
            "novel": extras.get("novel", {}).get("gene", []),
        },
    }


def card(answers: Answers, question: Question, gene: str) -> str:
    """Where any gene ranks, and why."""
    with messages():
        found = GenePages(answers.ranking(question, tests_trust=False)).card_of(gene)
    return _render("card.html", {"row": found})

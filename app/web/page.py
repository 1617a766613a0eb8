"""The page's HTML, from the report's own templates and styles."""

from functools import cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from brw.data.narrowing import source_names
from brw.loader.errors import InputError
from brw.outputs import reporting
from brw.outputs.cards import GeneCards
from brw.ranking.result import Ranking
from brw.version import __version__
from brw.web import paging, readings, remedies
from brw.web.answers import Answers
from brw.web.asked import LARGEST_REQUEST, MOST_SEEDS, Asked
from brw.web.kept import Answered

_ASSETS = Path(__file__).with_name("assets")
_FILES = {
    "css": ("page", "tables", "pictures", "print", "explore", "sidebar", "case"),
    "js": (
        *("report", "figures", "asking", "box", "files", "case", "letter", "address"),
        *("ranking", "shortlist", "sidebar", "runs", "entering", "explore"),
    ),
}
_IN_THE_HEADLINE, _SHOWN, _COMPARED = 3, 30, 300  # genes


def _render(name: str, values: dict[str, Any], templates: Any = None) -> str:
    """The page's policy forbids style attributes, so its script sets them."""
    text = (
        (templates or reporting.environment(_ASSETS, live=True)).get_template(name).render(values)
    )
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
    return _render(
        "shell.html",
        values
        | {
            "version": __version__,
            "largest": LARGEST_REQUEST,
            "most": MOST_SEEDS,
            "fields": dict(remedies.FIELDS.values()),
            "switches": dict(remedies.SWITCHES.values()),
        },
    )


def _controls(answers: Answers, ranking: Ranking) -> dict[str, Any]:
    record, names = ranking.record, (n for own in source_names(answers.parts) for n in own)
    unread, dropped = record.unread_sources(answers.parts), record.options.get("dropped", ())
    return {
        "groups": record.seeds_to_edit(),
        "dropped": dropped,
        "rejected": {gene: cause for gene, cause in record.rejected.items() if gene not in dropped},
        "sources": list(dict.fromkeys(n.partition(":")[0] for n in names if n not in unread)),
        "without": record.options.get("without", ()),
        "browser": ranking.id and answers.in_browser(ranking.id),
        "store": answers.store,
        "has_leads": "leads" in record.table_names,
    }


def _reading(answers: Answers, asked: Asked, answered: Answered) -> tuple[Markup, set[str]]:
    """How the question was read with its other readings, and the remarks that those replace."""
    values: dict[str, Any] = {"subject": reporting.subject_of(answered.ranking)}
    record, replaced = answered.ranking.record, set[str]()
    if question := answered.question:
        buttons, replaced = readings.others(answers.parts, asked, question)
        if build := record.options.get("build") or asked.build:
            buttons = readings.for_builds(answers.parts, build) + buttons
        values = {"sentence": question.reading(), "buttons": buttons}
    return Markup(_render("reading.html", values | {"options": record.options})), replaced


def answer(answers: Answers, asked: Asked, whole: bool) -> dict[str, Any]:
    """First the genes with their reasons. The ``whole`` adds all else that a report has."""
    answered = answers.kept(asked, afresh=not whole)
    ranking, record = answered.ranking, answered.ranking.record
    is_pending = not whole and asked.run is None
    top = _IN_THE_HEADLINE if is_pending else _SHOWN
    contents = reporting.contents(ranking, top, pending=is_pending, live=True)
    reading, replaced = _reading(answers, asked, answered)
    said = [each for each in answered.messages if each["text"] not in record.notes]
    texts = {
        "notes": contents["notes"],
        "remarks": [each for each in contents["remarks"] if each not in replaced],
        "warnings": [each["text"] for each in said if each["warning"]],
        "messages": [each["text"] for each in said if not each["warning"]],
    }
    contents |= {name: list(map(remedies.without_flags, own)) for name, own in texts.items()}
    verdict = remedies.without_flags(contents["trust"].get("sentence", ""))
    contents |= {"reading": reading, "trust": contents["trust"] | {"sentence": verdict}}
    html = _render("answer.html", contents, reporting.templates_of(record, live=True))
    if whole:
        return {"answer": html}
    controls = {"question": asked, "command": answered.command, "messages": contents["messages"]}
    has_table = bool(contents["candidates"]["rows"])
    return {
        "answer": html,
        "ranking": has_table and _render("ranking.html", paging.one_page(answered, paging.View())),
        "controls": _render("controls.html", _controls(answers, ranking) | controls),
        "case": None if asked.run else record.case_to_edit(),
        "private": record.is_private,
        "title": ranking.title,
        "orders": {"candidates": record.ranked.genes[:_COMPARED], "novel": record.novel.genes},
    }


def rows(answers: Answers, asked: paging.Viewed) -> str:
    """One page of the genes that match."""
    return _render("rows.html", paging.one_page(answers.kept(asked), asked.view))


def gene_card(answers: Answers, asked: Asked, gene: str, second_list: bool) -> str:
    """What is known of any gene, where it ranks, and why."""
    answered = answers.kept(asked)
    listed = answered.ranking.record.novel if second_list else answered.ranked
    return _render(
        "gene.html", {"row": GeneCards(answered.ranking).whole(gene, listed, second_list)}
    )


def locus_card(answers: Answers, asked: Asked, name: str) -> str:
    """A locus, with the probability of every gene at it."""
    record = answers.kept(asked).ranking.record
    if (found := record.locus_card(name)) is None:
        raise InputError("This answer has no such locus. Choose one from its table.")
    return _render("locus.html", {"locus": found}, reporting.templates_of(record, live=True))

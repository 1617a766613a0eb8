"""The page's HTML, from the report's own templates and styles."""

from functools import cache
from pathlib import Path
from typing import Any

from brw.data.narrowing import source_names
from brw.outputs import reporting
from brw.outputs.genes import GenePages
from brw.progress import messages
from brw.ranking.result import Ranking
from brw.version import __version__
from brw.web.answers import Answers
from brw.web.asked import LARGEST_REQUEST, MOST_SEEDS, Asked

_ASSETS = Path(__file__).with_name("assets")
_FILES = {
    "css": ("page", "tables", "pictures", "print", "explore", "case"),
    "js": ("report", "asking", "box", "files", "case", "letter", "explore"),
}
_AT_ONCE, _SHOWN, _COMPARED = 20, 30, 300  # genes


def _render(name: str, values: dict[str, Any], templates: Any = None) -> str:
    """The page's policy forbids style attributes, so its script sets them."""
    text = (templates or reporting.environment(_ASSETS)).get_template(name).render(values)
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
    }


def answer(answers: Answers, asked: Asked, whole: bool) -> dict[str, Any]:
    """First the genes with their reasons; when asked for the ``whole``, all that a report has."""
    with messages() as said:
        ranking, command = answers.ranking(asked)
        contents = reporting.contents(ranking, _SHOWN if whole else _AT_ONCE, pending=not whole)
    record = ranking.record
    said = [each for each in said if each["text"] not in record.notes]
    controls = {"question": asked, "command": command, "messages": said}
    listed = record.ranked.genes[:_COMPARED] if contents["candidates"]["rows"] else []
    return {
        "answer": _render("answer.html", contents, reporting.templates_of(record)),
        "controls": _render("controls.html", _controls(answers, ranking) | controls),
        "case": None if asked.run else record.case_to_edit(),
        "private": record.is_private,
        "title": ranking.title,
        "orders": {"candidates": listed, "novel": record.novel.genes},
    }


def card(answers: Answers, asked: Asked, gene: str) -> str:
    """Where any gene ranks, and why."""
    with messages():
        found = GenePages(answers.ranking(asked)[0]).card_of(gene)
    return _render("card.html", {"row": found})

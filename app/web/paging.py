"""Searching, filtering and paging a whole ranking."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field

from brw.data.tables import Columns
from brw.outputs.genes import GenePages
from brw.ranking.record import Record
from brw.web.asked import Asked, Strict, Words
from brw.web.kept import Answered

PAGE = 25  # rows


class View(Strict):
    """Which genes of the ranking to show."""

    search: Annotated[str, Field(max_length=5_000)] = ""
    only: Literal["all", "novel", "known", "shortlist"] = "all"
    shortlist: Words = Field(default_factory=list)
    page: int = Field(default=1, ge=1)


class Viewed(Asked):
    """A question, and the part of its ranking that is wanted."""

    view: View = View()


def _named_genes(record: Record, words: list[str]) -> list[str]:
    """The gene of each word, if every word is a symbol, an alias or an ID."""
    if (parts := record.parts) is None:
        return []
    genes = [word if word in parts.position else parts.resolve(word).gene for word in words]
    return list(dict.fromkeys(genes)) if all(genes) else []


def matching(answered: Answered, view: View) -> tuple[list[int], list[str]]:
    """The places of the genes that match, and the genes that are asked for but not among them.

    A gene matches a search if it is named in it, or if its symbol and name hold all the words.
    The named genes come first.
    """
    columns, words = answered.ranked.unworded, re.findall(r"[^\s,;]+", view.search)
    genes, places = answered.ranked.genes, list(range(len(answered.ranked.genes)))
    if view.only == "shortlist":
        starred = set(view.shortlist)
        places = [place for place in places if genes[place] in starred]
    elif view.only != "all" and "novel" in columns:
        places = [place for place in places if columns["novel"][place] == (view.only == "novel")]
    wanted = view.shortlist if view.only == "shortlist" else []
    if words:
        wanted = _named_genes(answered.ranking.record, words)
        named, texts = set(wanted), answered.searched_texts
        containing = [place for place in places if genes[place] not in named]
        for word in map(str.casefold, words):
            containing = [place for place in containing if word in texts[place]]
        places = [place for place in places if genes[place] in named] + containing
    found = {genes[place] for place in places} if wanted else set()
    return places, [gene for gene in wanted if gene not in found]


def _why_missing(answered: Answered, gene: str) -> str:
    if gene in answered.ranked.genes:
        return "is hidden by the filter"
    if gene in answered.ranking.record.known_genes():
        return "is a seed, so it is not a candidate"
    return "is not among the ranked genes"


def one_page(answered: Answered, view: View) -> dict[str, Any]:
    """What the template of the rows shows. A page past the end is the last one."""
    places, missing = matching(answered, view)
    last = max(-(-len(places) // PAGE), 1)
    start = (min(view.page, last) - 1) * PAGE
    pages = GenePages(answered.ranking, live=True)
    return {
        "sheet": pages.rows_at(answered.ranked, places[start : start + PAGE]),
        "page": start // PAGE + 1,
        "last": last,
        "start": start,
        "found": len(places),
        "total": len(answered.ranked.genes),
        "only": view.only,
        "missing": [{"gene": x, "symbol": x, "why": _why_missing(answered, x)} for x in missing],
    }


def as_table(answered: Answered, view: View) -> Columns:
    """All the rows that match. A gene of the shortlist that has no rank keeps its row."""
    places, missing = matching(answered, view)
    table = answered.ranked.at(places)
    for gene in missing if view.only == "shortlist" and not view.search else ():
        said = {"gene": gene, "symbol": gene, "reason": f"It {_why_missing(answered, gene)}."}
        for name, column in table.items():
            column.append(said.get(name))
    return table

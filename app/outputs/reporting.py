"""The report: one HTML file that works offline."""

import inspect
from bisect import bisect
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from brw.analysis.errors import AnalysisError
from brw.home import check_writable, whole_file
from brw.loader.genes.resolve import tally
from brw.outputs import listings
from brw.outputs.evidence import source_label
from brw.outputs.genes import GenePages
from brw.outputs.links import linked
from brw.outputs.marks import marks
from brw.outputs.summary import REPEATS
from brw.progress import log
from brw.ranking.display import as_percent, as_words, count_of
from brw.ranking.record import Record
from brw.ranking.result import Ranking

ASSETS = Path(__file__).with_name("assets")
_SHADES = {"for": (2.5, 7.5, 15, 25, 40, 65), "against": (2.5, 7.5, 15)}  # from these percentages


def _shade(percent: float) -> str:
    side = "for" if percent > 0 else "against"
    return f"{side}{bisect(_SHADES[side], abs(percent))}"


@cache
def environment(*more: Path, live: bool = False) -> jinja2.Environment:
    """The report's templates, and those in some other folders. ``live`` is for the page."""
    loader = jinja2.FileSystemLoader([ASSETS, *more])
    templates = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    templates.filters |= {"words": as_words, "linked": linked, "shade": _shade}
    templates.filters |= {
        "count_of": count_of,
        "whole": round,
        "marks": marks,
        "percent": as_percent,
    }
    templates.globals["live"] = live
    return templates


def templates_of(record: Record, live: bool = False) -> jinja2.Environment:
    """The templates with the ``answer.html`` that stands beside the result's class."""
    return environment(Path(inspect.getfile(type(record))).parent, live=live)


def _weights(record: Record) -> list[tuple[str, float]]:
    """Each source's percentage of the weight that the method learned, the heaviest first."""
    sums: Counter[str] = Counter()
    for row in record.weights:
        sums[source_label(row["source"], record.parts)] += row["weight"]
    return [(name, 100 * x / (sums.total() or 1)) for name, x in sums.most_common()]


def subject_of(ranking: Ranking) -> str:
    """What the ranking is for, if its title does not say that."""
    return "" if ranking.disease in (ranking.title, "seeds") else ranking.disease


def contents(
    ranking: Ranking, top: int, repeats: int = REPEATS, pending: bool = False, live: bool = False
) -> dict[str, Any]:
    """What the templates show. While ``pending``, only what takes no time."""
    record, notes = ranking.record, list(ranking.record.notes)
    if record.parts is None:
        notes.append(
            "This run's sources have since been replaced or removed, so the network and the "
            "evidence by source cannot be shown."
        )
        log.warning("%s", notes[-1])
    if pending:
        ranking = replace(ranking, record=(record := record.outline()))
    pages = GenePages(ranking, live)
    sections = {"trust": record.trust} | record.sections(pages, top, repeats)
    hidden_ranks = sections["trust"].get("ranks", {})
    return dict(
        sections,
        cards=pages.cards.embedded,
        pending=pending,
        weights=_weights(record),
        seeds={} if pending else listings.seeds(record, hidden_ranks, pages.cards.full_name),
        title=ranking.title,
        subject=subject_of(ranking),
        method=ranking.method,
        run=ranking.id,
        version=record.version,
        notes=notes,
        remarks=ranking.remarks,
        age=ranking.age,
        seed_count=len(record.seeds["gene"]),
        lost_seeds=sum(not fate.gene for fate in record.fates),
        ranked_count=len(record.ranked.genes),
        terms=listings.terms(record),
        unranked=listings.unranked(record),
        fate_tally=tally(record.fates),
        methods=record.methods_paragraph(),
        sources=listings.sources(record),
    )


def as_page(ranking: Ranking, top: int = 100, repeats: int = REPEATS) -> str:
    """The text of the report."""
    template = templates_of(ranking.record).get_template("report.html")
    return template.render(contents(ranking, top, repeats)).lstrip()


def report(ranking: Ranking, path: str | Path, *, top: int = 100, repeats: int = REPEATS) -> None:
    """Write a ranking as one HTML file, which works offline and can be sent to a colleague.

    The report says why each gene has its rank, and how far to trust the ranking.

    Parameters
    ----------
    ranking
        The result of `find`, `loci` or `prioritize`, or a stored run.
    path
        The file to write.
    top
        The number of candidates to list and explain.
    repeats
        The number of random splits of the seeds on which the method is compared with the methods
        of the paper. That is slow on a bundle or with ``forecast``, so there it is done only if
        you give another number than the default.

    Examples
    --------
    >>> import brw
    >>> ranking = brw.prioritize(brw.Dataset.example(), disease="Fanconi anemia", method="rwr")
    >>> brw.report(ranking, "report.html", top=10, repeats=0)  # doctest: +SKIP
    """
    if top < 1 or repeats < 0:
        raise AnalysisError("A report needs a top of 1 or more genes, and 0 or more repeats.")
    check_writable(path)
    text = as_page(ranking, top, repeats)
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")

"""The report: one HTML file that works offline."""

from bisect import bisect
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from brw.analysis.errors import AnalysisError
from brw.data.tables import head
from brw.home import check_writable, whole_file
from brw.loader.genes.resolve import tally
from brw.outputs import case, curves, drawing, listings, methods_text, tracks
from brw.outputs.evidence import source_label
from brw.outputs.genes import GenePages
from brw.outputs.links import linked
from brw.progress import log
from brw.ranking.display import as_words
from brw.ranking.loci import picks
from brw.ranking.record import Record
from brw.ranking.result import Ranking
from brw.ranking.trust import trust

ASSETS = Path(__file__).with_name("assets")
REPEATS = 48
_SECOND_LIST = 30  # genes
_SHADES = {"for": (2.5, 7.5, 15, 25, 40, 65), "against": (2.5, 7.5, 15)}  # from these percentages


def _shade(percent: float) -> str:
    side = "for" if percent > 0 else "against"
    return f"{side}{bisect(_SHADES[side], abs(percent))}"


def _count_of(things: Any, noun: str, plural: str = "") -> str:
    count = things if isinstance(things, int) else len(things)
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


@cache
def environment(*more: Path) -> jinja2.Environment:
    """The report's templates, and those in some other folders."""
    loader = jinja2.FileSystemLoader([ASSETS, *more])
    templates = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    templates.filters |= {"words": as_words, "linked": linked, "shade": _shade}
    templates.filters |= {"count_of": _count_of, "whole": round}
    return templates


def _estimate(ranking: Ranking) -> dict[str, Any]:
    """The run's own estimate of trust, or a new one; none for a run without its data."""
    record = ranking.record
    if "trust" in record.extras or record.parts is None:
        return dict(record.extras.get("trust", {}))
    return trust(*record.data(), ranking.method, ranking.parameters)


def _weights(record: Record) -> list[tuple[str, float]]:
    """Each source's percentage of the weight that the method learned, the heaviest first."""
    sums: Counter[str] = Counter()
    for row in record.extras.get("weights", ()):
        sums[source_label(row["source"], record.parts)] += row["weight"]
    return [(name, 100 * x / (sums.total() or 1)) for name, x in sums.most_common()]


def _curves(ranking: Ranking, estimate: dict[str, Any], repeats: int) -> list[dict[str, Any]]:
    record = ranking.record
    drawn = [curves.hidden_seeds(estimate)] if estimate.get("ranks") else []
    if record.parts is None or not repeats or {"leads", "phenotypes"} & record.extras.keys():
        return drawn
    if repeats == REPEATS and (record.parts.bundle or "weights" in record.extras):
        return drawn
    return [*drawn, *filter(None, [curves.methods_compared(ranking, repeats)])]


def _genes(record: Record, pages: GenePages, top: int) -> dict[str, Any]:
    """The tables of genes, the network, and the cards that they open."""
    if "leads" in record.extras:
        chosen = picks(record)
        found: dict[str, Any] = {
            "candidates": {"rows": []},
            "loci": pages.loci(record.extras["loci"], top, chosen),
        }
        anchors = {card["gene"]: card["anchor"] for card in pages.cards}
        drawn = [tracks.track(pick, anchors) for pick in chosen]
        return found | {
            "tracks_of": drawn,
            "genome": tracks.overview(record, chosen),
            "cards": pages.cards,
        }
    found = {"candidates": pages.leaders(record.columns, top), "only_novel": pages.only_novel}
    if record.extras.get("loci", {}).get("gene"):
        found["loci"] = pages.loci(record.extras["loci"], top)
    if record.extras.get("novel", {}).get("gene"):
        found["novel"] = pages.leaders(record.extras["novel"], min(top, _SECOND_LIST), novel=True)
    if "phenotypes" in record.extras:
        found["case"] = case.sections(record, found["candidates"]["rows"])
    elif record.parts and len(record.parts.evidence.network.first) and record.columns["gene"]:
        found["network"] = network = drawing.network(record)
        pages.anchor(network["nodes"] + network["apart"])
    return found | {"cards": pages.cards}


def contents(
    ranking: Ranking, top: int, repeats: int = REPEATS, pending: bool = False
) -> dict[str, Any]:
    """What the templates show. While ``pending``, only the genes and their reasons."""
    record, notes = ranking.record, list(ranking.record.notes)
    if record.parts is None:
        notes.append(
            "This run's sources have since been replaced or removed, so the network, the heat "
            "map and the evidence by source are left out."
        )
        log.warning("%s", notes[-1])
    if pending:  # all that is slow needs the data
        record = replace(record, parts=None, enriched=head(record.enriched, 0))
        ranking = replace(ranking, record=record)
    pages, estimate = GenePages(ranking), _estimate(ranking)
    drawn = _curves(ranking, estimate, repeats)
    compared = [name for curve in drawn for name in curve.get("methods", ())]
    return dict(
        _genes(record, pages, top),
        pending=pending,
        trust=estimate,
        curves=drawn,
        weights=_weights(record),
        seeds={} if pending else listings.seeds(record, estimate.get("ranks", {}), pages.full_name),
        title=ranking.title,
        subject=ranking.disease if ranking.disease not in (ranking.title, "seeds") else "",
        method=ranking.method,
        run=ranking.id,
        version=record.version,
        notes=notes,
        remarks=ranking.remarks,
        seed_count=len(record.seeds["gene"]),
        lost_seeds=sum(not fate.gene for fate in record.fates),
        ranked_count=len(record.columns["gene"]),
        stability=methods_text.stability(record),
        terms=listings.terms(record),
        unranked=listings.unranked(record),
        fate_tally=tally(record.fates),
        methods=methods_text.paragraph(ranking),
        citations=methods_text.citations([ranking.method, *compared]),
        sources=listings.sources(record),
    )


def as_page(ranking: Ranking, top: int = 100, repeats: int = REPEATS) -> str:
    """The text of the report."""
    return (
        environment().get_template("report.html").render(contents(ranking, top, repeats)).lstrip()
    )


def report(ranking: Ranking, path: str | Path, *, top: int = 100, repeats: int = REPEATS) -> None:
    """Write one HTML file on the ``top`` candidates: why each is there, and how far to trust it.

    It compares the method with the paper's on ``repeats`` splits of the seeds. That is slow on a
    bundle or with ``forecast``, so there it does so only for another number than the default.
    """
    if top < 1 or repeats < 0:
        raise AnalysisError("Use a top of 1 or more, and 0 or more repeats.")
    check_writable(path)
    text = as_page(ranking, top, repeats)
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")

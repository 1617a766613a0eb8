"""What ``brw find`` prints, for a person to read."""

import shlex
import shutil
import textwrap
from collections import Counter
from typing import TYPE_CHECKING, Any

import typer

from brw.cli import printing
from brw.data.tables import head, printable, records
from brw.loader.errors import listing

if TYPE_CHECKING:
    from brw.ranking.result import Ranking

_WIDEST = 100
_DISEASES = 5


def say(text: str, first: str = "", bold: bool = False) -> None:
    """A paragraph, hung from ``first``."""
    terminal = printing.is_terminal()
    width = min(shutil.get_terminal_size().columns, _WIDEST) if terminal else _WIDEST
    lines = textwrap.fill(
        printable(text),
        max(width, len(first) + 20),
        initial_indent=printable(first),
        subsequent_indent=" " * len(first),
        break_on_hyphens=False,
        break_long_words=False,
    )
    typer.secho(lines or printable(first).rstrip(), bold=bold or None)


def heading(text: str) -> None:
    """After an empty line."""
    print()
    say(text, bold=True)


def _genes(rows: list[dict[str, Any]], marked: bool) -> None:
    width = max((len(row["symbol"]) for row in rows), default=0)
    for row in rows:
        start = f"{row['rank']:>4}  {row['symbol']:<{width}}  "
        marks = " [novel]" * (marked and row["novel"])
        marks += f" [also in {row['also_in']}]" if row.get("also_in") else ""
        say(row.get("name", "") + marks, start)
        if row["reason"]:
            say(row["reason"], " " * len(start))


def _seeds(ranking: "Ranking") -> None:
    from brw.loader.tidy import GRADES

    seeds, origins = ranking.record.seeds["gene"], ranking.record.extras.get("origins", {})
    count, grades = (
        f"{len(seeds):,} seed{'s' * (len(seeds) != 1)}",
        ranking.record.extras.get("grades"),
    )
    if grades:
        print(f"{count}, by the support for each:")
        for grade in (*reversed(GRADES), "added"):
            if own := [gene for gene in seeds if grades.get(gene, "added") == grade]:
                say(f"{listing(own, 24)}.", f"  {grade}: ")
    else:
        say(f"{listing(seeds, 30)}.", f"{count}: ")
    findings = Counter(each for origin in origins.values() for each in origin.split("; "))
    if findings:
        named = [f"{name} [{count}]" for name, count in findings.most_common()]
        say(f"{listing(named, 3, 90)}.", "From: ")
    if ranking.trust:
        say(ranking.trust)


def _case(ranking: "Ranking", top: int) -> None:
    extras = ranking.record.extras
    given = records(extras["phenotypes"])
    for title, excluded in ("Present", False), ("Excluded", True):
        named = [
            f"{row['name']} ({row['term']})" + f" for {row['input']}" * (row["fate"] == "replaced")
            for row in given
            if row["term"] and row["excluded"] == excluded
        ]
        if named:
            say(f"{', '.join(named)}.", f"{title}: ")
    for text in ranking.trust, *ranking.record.notes:
        say(text)
    heading("The diseases that match best")
    for row in records(head(extras["diseases"], min(top or _DISEASES, _DISEASES))):
        genes = listing(row["genes"], 5) or "no gene on record"
        say(f"{row['name']} ({row['id']}): {genes}", f"{row['rank']:>4}  ")


def _loci(ranking: "Ranking") -> None:
    heading("The best gene at each locus")
    rows, lost = records(ranking.record.extras["loci"]), ranking.record.extras["unranked"]
    for locus in dict.fromkeys([row["locus"] for row in rows] + lost["locus"]):
        own = [row for row in rows if row["locus"] == locus]
        if own:
            best, *others = own
            lead = f"{best['margin']:.3g} ahead of {others[0]['symbol']}" if others else "alone"
            name = f" ({best['name']})" if best.get("name") else ""
            name += " [known]" * best["known"]
            say(f"{best['symbol']}{name}, {lead}", f"  {locus}: ")
            say(best["reason"], "      ")
        else:
            say("no gene could be ranked", f"  {locus}: ")
        if apart := [f"{x['input']} ({x['cause']})" for x in records(lost) if x["locus"] == locus]:
            say(listing(apart), "      not ranked: ")


def next_steps(ranking: "Ranking", gene: str = "") -> None:
    """The commands that one may want now."""
    best = shlex.quote(gene or next(iter(ranking.record.columns["gene"]), "GENE"))
    steps = {
        f"brw explain {best}": "why this gene",
        "brw report -o report.html": "a page to send, with each seed's origin",
        "brw export -o ranking.xlsx": "the whole ranking",
        "brw browse": "the graph, in Neo4j Browser",
    }
    heading("Next" if ranking.id else "Next, after the same command without --no-store")
    for command, purpose in steps.items():
        print(printable(f"  {command:<{max(map(len, steps))}}  # {purpose}"))


def answer(ranking: "Ranking", top: int) -> None:
    """The seeds, the best genes and what to try next."""
    record = ranking.record
    say(ranking.disease + f" (run {ranking.name})" * bool(ranking.name), bold=True)
    for remark in ranking.remarks:
        say(remark)
    if "phenotypes" in record.extras:
        _case(ranking, top)
    else:
        _seeds(ranking)
    if "loci" in record.extras:
        _loci(ranking)
    else:
        everything, novel = len(record.columns["gene"]), record.options["novel"]
        among = f"{everything:,}" + " with no known disease in the bundle" * novel
        heading(f"Genes to study next, of {among}")
        leaders = records(head(record.columns, top or everything))
        _genes(leaders, "novel" in record.columns and not novel)
        if second := record.extras.get("novel"):
            heading(
                "For a discovery: the best novel genes, which have no known disease in the bundle"
            )
            _genes(records(head(second, top or everything)), False)
    next_steps(ranking)

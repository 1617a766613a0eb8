"""What ``brw find`` and ``brw loci`` print, for a person to read."""

import shlex
import shutil
import textwrap
from typing import TYPE_CHECKING

import typer

from brw.cli import printing
from brw.data.tables import printable

if TYPE_CHECKING:
    from collections.abc import Iterable

    from brw.ranking.display import Line
    from brw.ranking.result import Ranking

_WIDEST = 100


def _say(text: str, first: str = "", bold: bool = False) -> None:
    """Print a paragraph that starts with ``first``, and indent its other lines to match."""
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


def say_lines(lines: "Iterable[Line]") -> None:
    """Print some paragraphs, with an empty line before each heading."""
    for line in lines:
        if line.is_heading:
            print()
        _say(*line)


def answer(ranking: "Ranking", top: int) -> None:
    """Print the summary of a ranking, and the commands that one may want next."""
    _say(f"{ranking.disease} (run {ranking.name})" if ranking.name else ranking.disease, bold=True)
    for remark in ranking.remarks:
        _say(remark)
    say_lines(ranking.record.summary(top))
    if ranking.age:
        print()
        _say(ranking.age)
    steps = {
        f"brw explain {shlex.quote(ranking.record.first_gene())}": "see the evidence for this gene",
        "brw report -o report.html": "write a report that you can share",
        "brw export -o ranking.xlsx": "save the whole ranking",
        "brw browse": "see the network in Neo4j Browser",
    }
    print()
    condition = "" if ranking.id else ", after you repeat the command without --no-store"
    _say(f"What you can do next{condition}", bold=True)
    for command, purpose in steps.items():
        print(printable(f"  {command:<{max(map(len, steps))}}  # {purpose}"))

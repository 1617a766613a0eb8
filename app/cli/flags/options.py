"""The options that many commands share: the method, and where results go."""

from pathlib import Path
from typing import Annotated, Any

import typer

from brw.analysis.rankers import METHODS
from brw.home import check_writable


def option(text: str, *names: str, **settings: Any) -> Any:
    """A Typer option with its help text."""
    return typer.Option(*names, help=text, **settings)


def _writable(path: Path | None) -> Path | None:
    if path is not None and str(path) != "-":
        check_writable(path)
    return path


def _picture(path: Path | None) -> Path | None:
    from brw.ranking.pictures.figures import format_of

    if path is not None:
        format_of(path)
    return _writable(path)


def target(text: str, *names: str) -> Any:
    """An option for a file to write, which is checked before any work starts."""
    return option(text, *names, callback=_writable, metavar="FILE")


def _method_choice(text: str) -> Any:
    return option(
        f"{text} {', '.join(METHODS)}.", "--method", "-m", autocompletion=lambda: list(METHODS)
    )


Names = list[str] | None
Files = list[Path] | None
MethodName = Annotated[str, _method_choice("One of:")]
OptionalMethod = Annotated[str | None, _method_choice("With seeds, brw by default; one of:")]
MethodNames = Annotated[Names, _method_choice("Repeat for several of:")]
Output = Annotated[
    Path | None,
    target(
        "Write the whole table: TSV, or .csv, .json, .xlsx; - for standard output.",
        "--output",
        "-o",
    ),
]
Plot = Annotated[
    Path | None, option("Draw a .png, .svg or .pdf.", callback=_picture, metavar="FILE")
]
FatesFile = Annotated[Path | None, target("Write what became of each input gene.", "--fates")]
Top = Annotated[int, option("Rows to print; 0 for all.", min=0)]
RandomSeed = Annotated[int, option("Fixes every random choice.", min=0)]
Scheduler = Annotated[str | None, option("Run on the Dask cluster at this address.")]
RunName = Annotated[
    str | None, option("A run's id, or a method for its active run; by default the latest.")
]
Yes = Annotated[bool, option("Do not ask first.", "--yes", "-y")]
BundleName = Annotated[str, option("A manifest, in place of the human bundle.")]
Query = Annotated[
    Names,
    typer.Argument(metavar="QUERY", help="A disease, some genes or phenotypes, or a file of them."),
]

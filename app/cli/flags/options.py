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
        f"{text} {', '.join(METHODS)}.",
        "--method",
        "-m",
        metavar="NAME",
        autocompletion=lambda: list(METHODS),
    )


Names = list[str] | None
Files = list[Path] | None
MethodName = Annotated[str, _method_choice("The ranking method, which is one of:")]
OptionalMethod = Annotated[
    str | None,
    _method_choice(
        "The ranking method. The default is forecast for phenotypes, GWAS loci or a query, and "
        "otherwise brw. The methods are:"
    ),
]
MethodNames = Annotated[
    Names, _method_choice("A ranking method. Repeat the option for several. The methods are:")
]
Output = Annotated[
    Path | None,
    target(
        "Save the whole table in this file (.tsv, .csv, .json or .xlsx). Use - to print it.",
        "--output",
        "-o",
    ),
]
Plot = Annotated[
    Path | None,
    option("Save a figure in this file (.png, .svg or .pdf).", callback=_picture, metavar="FILE"),
]
FatesFile = Annotated[
    Path | None,
    target(
        "Save a table that shows how each of your gene names was recognised, or why it was left "
        "out.",
        "--fates",
    ),
]
Top = Annotated[int, option("The number of rows to print. Use 0 for all rows.", min=0)]
RandomSeed = Annotated[
    int,
    option(
        "The seed of the random number generator. The same number gives the same result.", min=0
    ),
]
Scheduler = Annotated[str | None, option("Compute on the Dask cluster that has this address.")]
RunName = Annotated[
    str | None,
    option(
        "The ID or name of a stored run. A method's name means the active run of that method. "
        "The default is the latest active run."
    ),
]
Yes = Annotated[bool, option("Do not ask for confirmation.", "--yes", "-y")]
BundleName = Annotated[
    str,
    option(
        "The bundle (collection of data) to use: human, which comes with brw, or the path of "
        "your own manifest."
    ),
]
Query = Annotated[
    Names,
    typer.Argument(
        metavar="QUERY",
        help="The name of a disease, some genes, some phenotypes, or a file that lists them.",
    ),
]

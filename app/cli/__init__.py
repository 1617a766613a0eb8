"""The ``brw`` command. A command parses, calls the API and prints.

These modules import the API inside their commands, so ``brw --help`` loads no scientific library.
"""

import gc
import logging
import sys
from contextlib import closing
from importlib import import_module
from typing import Annotated

import typer

from brw.analysis.errors import AnalysisError
from brw.cli.help import Group, laid_out
from brw.cli.streams import Messages, checked_streams
from brw.cypher.errors import DatabaseError
from brw.data.tables import printable
from brw.loader.errors import InputError
from brw.progress import log, show_progress
from brw.version import __version__

_MODULES = {
    "finding": ("find", "loci", "diseases"),
    "cases": ("phenotypes", "cohort"),
    "serving": ("serve",),
    "demo": ("demo",),
    "data": ("load", "check", "expression"),
    "fetching": ("fetch", "update"),
    "analysing": ("score",),
    "enriching": ("enrich", "neighbourhood"),
    "explaining": ("explain",),
    "experimenting": ("evaluate", "tune", "robustness"),
    "comparing": ("compare",),
    "sharing": ("report", "export", "query", "browse"),
    "stored": ("sources", "runs"),
    "server": ("db",),
}


def _version(wanted: bool) -> None:
    if wanted:
        print(f"brw {__version__}")
        raise typer.Exit


def _options(
    context: typer.Context,
    quiet: Annotated[
        bool, typer.Option("--quiet", "-q", help="Print only warnings and errors, and no progress.")
    ] = False,
    verbose: Annotated[
        bool,
        typer.Option("--verbose", help="Print each warning separately, even if many are alike."),
    ] = False,
    _: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    log.setLevel(logging.WARNING if quiet else logging.DEBUG if verbose else logging.INFO)
    if not quiet:
        context.with_resource(show_progress())


def application(arguments: list[str]) -> typer.Typer:
    """Build the Typer application.

    Building the options of all commands takes a tenth of a second. So if ``arguments`` names a
    command, only the module of that command is added.
    """
    app = typer.Typer(
        cls=Group,
        callback=_options,
        help=(
            "brw ranks the genes to study next for a disease, and gives its reasons. Start with "
            "the command brw find."
        ),
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    word = next((word for word in arguments if word not in ("-q", "--quiet", "--verbose")), "")
    for module in [module for module, names in _MODULES.items() if word in names] or _MODULES:
        app.add_typer(laid_out(import_module(f"{__name__}.commands.{module}").app))
    return app


def _fail(message: str) -> None:
    print(f"Error: {printable(message)}", file=sys.stderr)
    sys.exit(1)


def main() -> None:
    """Run the command line. An error that the user can correct gives one message and status 1."""
    gc.set_threshold(200_000)  # reading makes many objects and no cycles
    log.addHandler(handler := Messages())
    try:
        with checked_streams(), closing(handler):
            application(sys.argv[1:])(prog_name="brw")
    except BrokenPipeError:
        pass  # the reader, such as head, has all that it wants
    except (InputError, AnalysisError, DatabaseError, OSError) as error:
        _fail(str(error))
    except UnicodeEncodeError as error:
        near = error.object[max(error.start - 20, 0) : error.end + 20]
        _fail(f"A name is not valid UTF-8, near {near!a}. Rename the file, or type the name again.")
    finally:
        log.removeHandler(handler)
        gc.freeze()  # spares a last collection at exit

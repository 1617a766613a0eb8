"""The ``brw`` command. A command parses, calls the API and prints.

These modules import the API inside their commands, so ``brw --help`` loads no scientific library.
"""

import gc
import logging
import os
import sys
from typing import Annotated

import typer

from brw import __version__
from brw.analysis.errors import AnalysisError
from brw.cli import analysing, data, demo, experimenting, server, sharing, stored
from brw.cypher.errors import DatabaseError
from brw.loader.errors import InputError
from brw.outputs.tabular import printable
from brw.progress import log, show_progress

app = typer.Typer(
    help="Which genes to study next for a disease, and why. Start with: brw demo",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for commands in (demo, data, analysing, experimenting, sharing, stored, server):
    app.add_typer(commands.app)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"brw {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Print warnings only.")] = False,
    _: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    log.setLevel(logging.WARNING if quiet else logging.INFO)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + printable(record.getMessage()), file=sys.stderr)


def main() -> None:
    """Run the command line; a failure that a user can mend is one message and exit status 1."""
    gc.set_threshold(200_000)  # reading makes many objects and no cycles
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    log.addHandler(handler := _Messages())
    try:
        with show_progress():
            app(prog_name="brw")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InputError, AnalysisError, DatabaseError, OSError) as error:
        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(1)
    finally:
        log.removeHandler(handler)

"""Commands on brw's own Neo4j server."""

import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli.flags.options import Yes, option
from brw.progress import log, task
from brw.server.connection import default_address, uses_own_server

app, db = typer.Typer(), typer.Typer(no_args_is_help=True)
app.add_typer(db, name="db", help="Start, stop, back up or erase brw's own Neo4j server.")


@db.command()
def start() -> None:
    """Start the server. If it is not installed yet, brw installs it first."""
    from brw.server.local import LocalServer
    from brw.server.warming import warm_up

    server = LocalServer()
    if server.start():
        with task("Preparing Neo4j for its first queries"):
            warm_up(server)
    else:
        log.info("Neo4j is already running at %s.", server.uri)
    if not uses_own_server():
        log.warning(
            "NEO4J_URI is set, so other commands use the server at that address, and not this one."
        )


@db.command()
def stop(
    force: Annotated[
        bool,
        option(
            "Take over the database from another computer. Use this only if the server on that "
            "computer no longer runs.",
            "--force",
        ),
    ] = False,
) -> None:
    """Stop the server. Its data is kept."""
    from brw.server.local import LocalServer

    server = LocalServer()
    if force:
        server.claim.forget_others()
    if server.stop():
        log.info("Neo4j is stopped.")
    elif holder := server.claim.holder():
        raise brw.DatabaseError(f"Neo4j runs on {holder}. Stop it there.")
    else:
        log.info("Neo4j was not running.")


@db.command()
def status() -> None:
    """Show whether the server is running, and at which address."""
    from brw.server.local import LocalServer

    server = LocalServer()
    if (pid := server.pid) is None:
        holder = server.claim.holder()
        print(f"in use on {holder}" if holder else "stopped", f"folder: {server.folder}", sep="\n")
    else:
        print(f"running\nfolder: {server.folder}\npid: {pid}")
        print(f"bolt: {server.uri}\nbrowser: {server.browser}")
    if not uses_own_server():
        with brw.Database() as database:
            database.client.check_schema()
        print("NEO4J_URI is set, so commands use the server at that address. It answers.")


@db.command()
def env() -> None:
    """Print the address and password as NEO4J_* variables, for other programs."""
    address = default_address()
    for name in ("uri", "username", "password", "database"):
        if (value := getattr(address, name)) is not None:
            print(f"NEO4J_{name.upper()}={shlex.quote(value)}")


def _require_own_server() -> None:
    if not uses_own_server():
        raise brw.DatabaseError(
            "NEO4J_URI is set, and this command acts only on brw's own server, so nothing was "
            "done. To act on brw's own server, unset NEO4J_URI. For another server, use its "
            "commands neo4j-admin database dump and neo4j-admin database load."
        )


def _confirm(verb: str, yes: bool) -> None:
    from brw.server.local import LocalServer

    if yes or (server := LocalServer()).is_new:
        return
    warning = (
        f"This {verb} everything in {server.folder}: every source, every run and any nodes that "
        "you added."
    )
    if not (sys.stdin and sys.stdin.isatty()):
        raise brw.InputError(
            f"{warning} Add --yes to continue. To keep a copy, first run: brw db backup FILE"
        )
    typer.confirm(f"{warning} Do you want to continue?", abort=True, err=True)


@db.command()
def backup(file: Annotated[Path, typer.Argument(help="The file to write.")]) -> None:
    """Save the whole database in one file."""
    from brw.server import backups

    _require_own_server()
    backups.backup(file)
    log.info("Wrote %s. Neo4j is stopped until the next command needs it.", file)


@db.command()
def restore(
    file: Annotated[Path, typer.Argument(help="A file that brw db backup wrote.")], yes: Yes = False
) -> None:
    """Replace the whole database with a backup."""
    from brw.server import backups

    _require_own_server()
    backups.check_backup(file)
    _confirm("replaces", yes)
    backups.restore(file)
    log.info("Restored %s. Neo4j is stopped until the next command needs it.", file)


@db.command()
def reset(yes: Yes = False) -> None:
    """Erase the whole database."""
    from brw.server import backups

    _require_own_server()
    _confirm("erases", yes)
    backups.reset()
    log.info("The database is erased, and Neo4j is stopped.")

"""Commands on what Neo4j holds: sources and runs."""

import sys
from dataclasses import asdict
from typing import Annotated, Any

import typer

import brw
from brw.cli.flags import options as o
from brw.cli.flags.options import option
from brw.cli.printing import aligned, deliver, is_terminal, save, show
from brw.data.tables import from_frame, head
from brw.loader.errors import listing
from brw.progress import log

app = typer.Typer()
sources, runs = typer.Typer(), typer.Typer()
app.add_typer(
    sources, name="sources", help="List or remove the sources of data that are loaded in Neo4j."
)
app.add_typer(runs, name="runs", help="List, show, activate or delete the stored rankings (runs).")
Run = Annotated[
    str,
    typer.Argument(
        help="The ID or name of a run. A method's name means the active run of that method."
    ),
]


@sources.callback(invoke_without_command=True)
def _sources(context: typer.Context) -> None:
    if context.invoked_subcommand is None:
        list_sources()


@sources.command("list")
def list_sources(output: o.Output = None) -> None:
    """List the loaded sources. This is also what brw sources does on its own."""
    with brw.Database() as database:
        table, versions = database.sources(), database.kept_sources()
    if output is None and is_terminal():
        table = table.drop(columns="file").assign(checksum=[text[:8] for text in table["checksum"]])
    deliver(table, output)
    for titles, own in versions.groupby(versions["runs"].map(tuple), sort=False):
        names = [
            f"{row['name']} as edited" if row["edited"] else row["name"]
            for _, row in own.iterrows()
        ]
        message = "Kept for the run%s %s: earlier versions of %s (%.1f MB)."
        plural = "s" if len(titles) > 1 else ""
        size = own["bytes"].sum() / 1e6
        log.info(message, plural, listing(list(titles), 10), listing(names, 20), size)


@sources.command()
def kept(output: o.Output = None) -> None:
    """List the earlier or edited versions of sources that stored runs still need."""
    with brw.Database() as database:
        deliver(database.kept_sources(), output)


@sources.command()
def remove(
    name: Annotated[str, typer.Argument(help="The name of a source or of a bundle.")],
    kind: Annotated[
        str | None,
        option(
            "The kind of the source, such as network. It is needed if several sources have the "
            "same name."
        ),
    ] = None,
) -> None:
    """Remove all versions of a source or a bundle. The runs that used it keep their rankings."""
    with brw.Database() as database:
        database.remove_source(name, kind)
    log.info("Removed %s.", name)


@runs.callback(invoke_without_command=True)
def _runs(context: typer.Context) -> None:
    if context.invoked_subcommand is None:
        list_runs()


@runs.command("list")
def list_runs(output: o.Output = None) -> None:
    """List the runs. This is also what brw runs does on its own."""
    with brw.Database() as database:
        deliver(database.runs(), output)


@runs.command("show")
def show_run(run: Run, output: o.Output = None) -> None:
    """Show a run's parameters, sources, learned weights and top candidates."""
    with brw.Database() as database:
        ranking = database.run(run, with_data=False)
    save(ranking.record.columns, output)
    if str(output) != "-":
        settings = {"run": ranking.id, "kind": ranking.kind, "method": ranking.method}
        settings["disease"] = ranking.disease
        settings |= {"name": ranking.name} if ranking.name else {}
        settings |= asdict(ranking.parameters) | asdict(ranking.record.shaping)
        aligned({"setting": list(settings), "value": list(settings.values())})
        used = ranking.record.sources
        shown = ["kind", "name", "checksum"] + ["edited"] * any("edited" in each for each in used)
        table = {name: [each.get(name, "") for each in used] for name in shown}
        if is_terminal():
            table["checksum"] = [text[:8] for text in table["checksum"]]
        aligned(table, "Sources")
        if ranking.record.weights:
            aligned(from_frame(ranking.weights), "Learned weights")
        aligned(head(ranking.record.columns, 10), "Top candidates")


@runs.command()
def activate(run: Run) -> None:
    """Make a run the active one, so that the genes in Neo4j have its scores."""
    with brw.Database() as database:
        database.activate(run)
    log.info("Run %s is active.", run)


@runs.command()
def delete(run: Run) -> None:
    """Delete a run."""
    with brw.Database() as database:
        database.delete_run(run)
    log.info("Deleted run %s.", run)


@runs.command()
def prune(
    older_than: Annotated[
        float | None,
        option(
            "Delete only the runs that are older than this number of days.", metavar="DAYS", min=0
        ),
    ] = None,
    keep: Annotated[int | None, option("Keep this number of the newest runs.", min=0)] = None,
    yes: o.Yes = False,
) -> None:
    """Show the old runs, and then delete them. Runs that have a name or are active are kept."""

    def confirm(table: Any) -> bool:
        show(table.drop(columns=["active", "name"]))
        if not yes and not (sys.stdin and sys.stdin.isatty()):
            raise brw.InputError(
                "These runs would be deleted. Nothing was deleted yet. To delete them, add --yes."
            )
        return yes or typer.confirm("Delete these runs?", abort=True, err=True)

    with brw.Database() as database:
        count = len(database.prune_runs(older_than=older_than, keep=keep, confirm=confirm))
    log.info("Deleted %d run%s.", count, "" if count == 1 else "s")

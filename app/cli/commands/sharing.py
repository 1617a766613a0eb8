"""Commands that show and share results."""

import json
import sys
import webbrowser
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.cli.commands.analysing import chosen_run
from brw.cli.flags import options as o
from brw.cli.flags.groups import grouped
from brw.cli.flags.options import option
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import DataOptions
from brw.cli.printing import aligned, deliver
from brw.cypher.queries import library
from brw.data.tables import from_rows
from brw.outputs.tabular import as_text, write_table
from brw.progress import log
from brw.ranking.options import Options

app = typer.Typer()


@app.command()
@grouped
def report(
    known: SeedOptions,
    options: Options,
    data: DataOptions,
    parameters: Parameters,
    words: o.Query = None,
    output: Annotated[
        Path, o.target("Save the report in this HTML file.", "--output", "-o")
    ] = Path("brw-report.html"),
    run: o.RunName = None,
    method: o.OptionalMethod = None,
    top: Annotated[int, option("The number of candidates to list and explain.", min=1)] = 100,
    repeats: Annotated[
        int,
        option(
            "The number of cross-validation splits on which the report compares the methods. Use "
            "0 for no comparison. With a bundle or the method forecast, they are compared only "
            "if you change this number.",
            min=0,
        ),
    ] = 48,
    name: Annotated[
        str | None,
        option("The title of the report. The default is the name of the run, or its disease."),
    ] = None,
) -> None:
    """Write a report on a ranking, as one HTML file that you can share.

    By default it uses the latest active run. If you give a disease, genes, phenotypes or lead
    variants, it makes a new ranking and does not store it.
    """
    ranking = chosen_run(run, known, data, parameters, method, options, words)
    title = (name or "").strip() or ranking.name
    brw.report(replace(ranking, name=title), output, top=top, repeats=repeats)
    log.info("Wrote %s.", output)


@app.command()
@grouped
def export(
    known: SeedOptions,
    options: Options,
    data: DataOptions,
    parameters: Parameters,
    output: Annotated[
        Path,
        o.target(
            "The file to write: a table (.tsv, .csv, .json, .xlsx), a network (.graphml, .cyjs) "
            "or a figure (.png, .svg, .pdf).",
            "--output",
            "-o",
        ),
    ],
    words: o.Query = None,
    format: Annotated[
        str | None,
        option("The format to write. It is needed only if the file extension does not show it."),
    ] = None,
    run: o.RunName = None,
    method: o.OptionalMethod = None,
    top: Annotated[
        int | None,
        option(
            "The number of candidates to write. The default is all for a table, and 20 for a "
            "network or a figure.",
            min=1,
        ),
    ] = None,
) -> None:
    """Save a ranking as a table, a network file or a figure.

    By default it uses the latest active run. The network and the figure show the seeds, the best
    candidates and their interactions.
    """
    from brw.outputs.exporting import format_for
    from brw.outputs.tabular import FORMATS

    format = format_for(output, format)
    ranking = chosen_run(
        run, known, data, parameters, method, options, words, format not in FORMATS
    )
    brw.export(ranking, output, format=format, top=top)
    log.info("Wrote %s.", output)


def _values(pairs: list[str]) -> dict[str, Any]:
    values = {}
    for name, sign, text in (pair.partition("=") for pair in pairs):
        if not sign:
            raise brw.InputError(f"Write a parameter as NAME=VALUE, not {name!r}.")
        try:  # a run's ID can look like the number 12e45678, and must stay a text
            value = json.loads(text)
            values[name] = (
                text
                if isinstance(value, float) and "e" in text.lower() and text.isalnum()
                else value
            )
        except ValueError:
            values[name] = text
    return values


@app.command()
def query(
    text: Annotated[
        str | None,
        typer.Argument(
            metavar="QUERY",
            help=(
                "The name of a query from brw's library, or your own Cypher query. Use - for "
                "standard input. Without a query, brw lists the library."
            ),
        ),
    ] = None,
    param: Annotated[
        o.Names, option("A parameter of the query, as NAME=VALUE.", "--param", "-p")
    ] = None,
    format: Annotated[
        str | None, option("The format of the result.", metavar="table|tsv|csv|json")
    ] = None,
    write: Annotated[bool, option("Allow a query that changes the database.", "--write")] = False,
    paste: Annotated[
        bool,
        option(
            "Do not run the library query, but print it for pasting into Neo4j Browser.", "--show"
        ),
    ] = False,
    output: o.Output = None,
) -> None:
    """Run a Cypher query on the database, or list the ready-made queries."""
    queries, values = library(), _values(param or [])
    if format not in (None, "table", "tsv", "csv", "json"):
        raise brw.InputError(f"There is no format {format!r}. Use table, tsv, csv or json.")
    if paste:
        if text not in queries:
            raise brw.InputError(
                f"--show needs the name of a library query. Choose from: {', '.join(queries)}."
            )
        print(queries[text].pasteable(values))
        return
    if text is None:
        rows = ((name, list(each.defaults), each.description) for name, each in queries.items())
        table = from_rows(("query", "parameters", "description"), rows)
    else:
        with brw.Database() as database:
            table = database.columns(sys.stdin.read() if text == "-" else text, values, write)
    if format is None:
        deliver(table, output)
    elif output is not None and str(output) != "-":
        write_table(table, output, None if format == "table" else format)
    elif format == "table":
        aligned(table)
    else:
        sys.stdout.write(as_text(table, format))


@app.command()
def browse(
    run: o.RunName = None,
    launch: Annotated[bool, option("Open a browser window.", "--open/--no-open")] = True,
    browser_url: Annotated[
        str | None, option("The address of Neo4j Browser, if you use your own Neo4j server.")
    ] = None,
) -> None:
    """Show the seeds and best candidates of a run in Neo4j Browser."""
    from brw.outputs import browsing

    with brw.Database() as database:
        id_, address = str(database.run(run, with_data=False).id), database.client.address
        if warning := browsing.other_colours(id_, database.runs()):
            log.warning("%s", warning)
    link, signing_in = browsing.link_to(id_, address, browser_url)
    style, favourites = browsing.write_extras()
    print(link)
    log.info("1. %s", signing_in)
    log.info("2. To see colours and gene names, drag this file onto the browser window: %s", style)
    log.info("3. Run the query that is already in the editor.")
    log.info(
        "To add brw's queries to your favourites, also drag this file onto the window: %s",
        favourites,
    )
    if launch and not webbrowser.open(link):
        log.info("No web browser could be opened here. Open the address above yourself.")

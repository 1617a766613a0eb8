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
    output: Annotated[Path, o.target("The HTML file to write.", "--output", "-o")] = Path(
        "brw-report.html"
    ),
    run: o.RunName = None,
    method: o.OptionalMethod = None,
    top: Annotated[int, option("Candidates to list and explain.", min=1)] = 100,
    repeats: Annotated[
        int,
        option(
            "Splits on which to compare methods; 0 for none. With a bundle or "
            "forecast they are compared only if you change it.",
            min=0,
        ),
    ] = 48,
    name: Annotated[str | None, option("A title, in place of the run's name or disease.")] = None,
) -> None:
    """Write one HTML file on a stored run, or on a question that is asked here."""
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
            "A .tsv, .csv, .json, .xlsx, .graphml, .cyjs, .png, .svg or .pdf.", "--output", "-o"
        ),
    ],
    words: o.Query = None,
    format: Annotated[
        str | None, option("The format, if the file's ending does not name it.")
    ] = None,
    run: o.RunName = None,
    method: o.OptionalMethod = None,
    top: Annotated[
        int | None, option("Candidates: by default all in a table, 20 in a network.", min=1)
    ] = None,
) -> None:
    """Write a run's ranking, its module as a network, or a figure."""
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
        try:  # a run's id can look like 12e45678, so only what reads back the same is a number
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
            help="A library query's name, Cypher, or - for standard input; none lists the library.",
        ),
    ] = None,
    param: Annotated[o.Names, option("A parameter, as NAME=VALUE.", "--param", "-p")] = None,
    format: Annotated[str | None, option("How to print it.", metavar="table|tsv|csv|json")] = None,
    write: Annotated[bool, option("Allow Cypher that changes the graph.", "--write")] = False,
    paste: Annotated[bool, option("Print a library query for Neo4j Browser.", "--show")] = False,
    output: o.Output = None,
) -> None:
    """List or run the library's Cypher queries, or run your own."""
    queries, values = library(), _values(param or [])
    if format not in (None, "table", "tsv", "csv", "json"):
        raise brw.InputError(f"There is no format {format!r}. Use table, tsv, csv or json.")
    if paste:
        if text not in queries:
            raise brw.InputError(f"--show needs a library query: {', '.join(queries)}.")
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
    browser_url: Annotated[str | None, option("Where your own server's Neo4j Browser is.")] = None,
) -> None:
    """Open a run's disease module in Neo4j Browser."""
    from brw.outputs import browsing

    with brw.Database() as database:
        id_, address = str(database.run(run, with_data=False).id), database.client.address
        if warning := browsing.other_colours(id_, database.runs()):
            log.warning("%s", warning)
    link, signing_in = browsing.link_to(id_, address, browser_url)
    style, favourites = browsing.write_extras()
    print(link)
    log.info("1. %s", signing_in)
    log.info("2. For colours and names, drop this file on the window: %s", style)
    log.info("3. Run the query that is filled in.")
    log.info("To have the query library as favourites, drop this one too: %s", favourites)
    if launch and not webbrowser.open(link):
        log.info("No web browser could be opened here. Open the address above yourself.")

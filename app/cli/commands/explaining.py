"""The command that explains a score."""

import json
from dataclasses import replace
from typing import Annotated

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS
from brw.cli.commands.analysing import chosen_run
from brw.cli.flags import options as o
from brw.cli.flags.groups import grouped
from brw.cli.flags.options import option
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import DataOptions
from brw.cli.printing import aligned
from brw.data.tables import from_frame, head, printable
from brw.loader.errors import listing
from brw.ranking.options import Options

app = typer.Typer()
ROWS = 8


@app.command()
@grouped
def explain(
    gene: Annotated[str, typer.Argument(help="The symbol or another name of the gene.")],
    known: SeedOptions,
    options: Options,
    data: DataOptions,
    parameters: Parameters,
    run: o.RunName = None,
    method: o.OptionalMethod = None,
    novel: Annotated[
        bool,
        option(
            "Explain the gene's rank in the list of novel genes, which have no known Mendelian "
            "disease.",
            "--novel",
        ),
    ] = False,
    as_json: Annotated[bool, option("Print the whole explanation as JSON.", "--json")] = False,
) -> None:
    """Explain why a gene has its score.

    By default it uses the latest active run. If you give a disease, genes, phenotypes or lead
    variants, it makes a new ranking and does not store it.
    """
    from brw.ranking.explanation import explain_many

    options = replace(options, novel=novel and known.given)
    record = (ranking := chosen_run(run, known, data, parameters, method, options)).record
    if novel and not record.options.get("novel") and not record.novel.unworded:
        raise brw.InputError(
            "This run has no list of novel genes. Remove --novel, or give --seeds or --disease "
            "to make a new ranking."
        )
    (found,) = (
        explain_many(ranking, [gene], novel=True, paths=True)
        if novel
        else [brw.explain(ranking, gene)]
    )
    if as_json:
        print(json.dumps(found.to_dict(), indent=1))
        return
    place = f"ranks {found.rank}" if found.rank else "is not among the ranked genes"
    if novel and found.rank:
        place += " among the novel genes"
    value = f"a score of {found.score:.4g} by the method {ranking.method}"
    if found.rank and not novel and (own := record.standing(record.ranked.row(found.rank))):
        place, value = f"has {own}", f"a score of {found.score:.4g}"
    if found.is_seed:
        place = f"is a seed, and ranks {found.rank}," if found.rank else "is a seed"
        if METHODS[ranking.method].learns_weights:
            value += ", from the other seeds"
    print(printable(f"{found.gene} {place} for {ranking.disease}, with {value}."))
    by_seed, terms = (found.shares["kind"] == "seed").any(), found.terms
    if "seeds" in terms:
        terms = terms.assign(seeds=[listing(seeds, 3) for seeds in terms["seeds"]])
    if METHODS[ranking.method].learns_weights:  # its terms are all the gene's own or above them
        terms = terms.drop(columns="own")
    legend = " (own: the term annotates this gene)" if "own" in terms else ""
    for title, table in {
        "Where the score comes from": found.shares,
        "Seeds that contribute to the score": found.seeds[: 0 if by_seed else None],
        f"Terms that contribute to the score{legend}": terms,
        "Features that contribute to the score": found.features,
        "Strongest paths from the seeds to this gene": found.paths.assign(
            path=found.paths["path"].map(" > ".join)
        ),
    }.items():
        if "share" in table and found.score > 0 and (found.shares["share"] >= 0).all():
            table = table.assign(percent=(100 * table["share"] / found.score).round(1))
        if rows := len(table):
            shown = 2 * ROWS if title.startswith("Where") and not by_seed else ROWS
            more = f": the first {shown} of {rows}" if rows > shown else ""
            aligned(head(from_frame(table), shown), title + more)

"""The command that explains a score."""

import json
from dataclasses import replace
from typing import Annotated

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS
from brw.cli import options as o
from brw.cli.analysing import chosen_run
from brw.cli.groups import grouped
from brw.cli.options import option
from brw.cli.printing import aligned
from brw.cli.seeds import SeedOptions
from brw.cli.sources import DataOptions
from brw.data.tables import from_frame, head, printable
from brw.loader.errors import listing
from brw.ranking.options import Options

app = typer.Typer()
ROWS = 8


@app.command()
@grouped
def explain(
    gene: Annotated[str, typer.Argument(help="A gene, by any of its names.")],
    known: SeedOptions,
    options: Options,
    data: DataOptions,
    parameters: Parameters,
    run: o.RunName = None,
    method: o.OptionalMethod = None,
    novel: Annotated[
        bool, option("Explain its place in the list of novel genes.", "--novel")
    ] = False,
    as_json: Annotated[bool, option("Print all of it as JSON.", "--json")] = False,
) -> None:
    """Say why a gene has its score, in a stored run or from given seeds."""
    from brw.ranking.explanation import explain_many

    ranking = chosen_run(
        run, known, data, parameters, method, replace(options, novel=novel and known.given)
    )
    if novel and not ranking.record.options.get("novel") and "novel" not in ranking.record.extras:
        raise brw.InputError("This run has no list of novel genes. Drop --novel, or add seeds.")
    (found,) = (
        explain_many(ranking, [gene], novel=True, paths=True)
        if novel
        else [brw.explain(ranking, gene)]
    )
    if as_json:
        print(json.dumps(found.to_dict(), indent=1))
        return
    place = f"ranks {found.rank}" if found.rank else "is not among the ranked genes"
    value = f"a {ranking.method} score of {found.score:.4g}"
    if found.rank and "probability" in (own := ranking.record.columns):
        at = found.rank - 1
        place = f"has a probability of {own['probability'][at]:.0%} at {own['locus'][at]}"
        value = f"a score of {found.score:.4g}"
    if found.is_seed:
        place = f"is a seed, and ranks {found.rank}," if found.rank else "is a seed"
        value += " from the other seeds" * METHODS[ranking.method].learns_weights
    print(printable(f"{found.gene} {place} for {ranking.disease}, with {value}."))
    by_seed, terms = (found.shares["kind"] == "seed").any(), found.terms
    if "seeds" in terms:
        terms = terms.assign(seeds=[listing(seeds, 3) for seeds in terms["seeds"]])
    if METHODS[ranking.method].learns_weights:  # its terms are all the gene's own or above them
        terms = terms.drop(columns="own")
    for title, table in {
        "Where the score comes from": found.shares,
        "Seeds behind it": found.seeds[: 0 if by_seed else None],
        "Terms behind it" + " (own: the term annotates this gene)" * ("own" in terms): terms,
        "Features behind it": found.features,
        "Strongest paths from seeds": found.paths.assign(path=found.paths["path"].map(" > ".join)),
    }.items():
        if "share" in table and found.score > 0 and (found.shares["share"] >= 0).all():
            table = table.assign(percent=(100 * table["share"] / found.score).round(1))
        if rows := len(table):
            shown = 2 * ROWS if title.startswith("Where") and not by_seed else ROWS
            more = f", the first {shown} of {rows}" if rows > shown else ""
            aligned(head(from_frame(table), shown), title + more)

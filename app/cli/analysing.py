"""Commands on one disease."""

import json
from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.cli import options as o
from brw.cli.groups import grouped, option
from brw.cli.printing import aligned, deliver, save
from brw.outputs.tabular import printable
from brw.progress import log
from brw.tables import fate_table, from_frame, head

app = typer.Typer()
Permutations = Annotated[int, option("Random seed sets for p, z, FDR and stability.", min=0)]


@app.command()
@grouped
def score(
    known: o.SeedOptions,
    data: o.DataOptions,
    parameters: Parameters,
    method: o.MethodName = "brw",
    output: o.Output = None,
    top: o.Top = 20,
    include_seeds: Annotated[bool, option("Rank the seeds too.", "--include-seeds")] = False,
    candidates: Annotated[Path | None, option("Rank only the genes in this file.")] = None,
    enriched_file: Annotated[Path | None, option("Take these terms as the enriched set.")] = None,
    permutations: Permutations = 0,
    stability_top: Annotated[int, option("The top whose stability is measured.", min=1)] = 50,
    random_seed: o.RandomSeed = 0,
    fates: o.FatesFile = None,
) -> None:
    """Rank candidate genes, and store the run in Neo4j unless files are read."""
    seeds = known.one()
    with data.connect() as database:
        dataset = data.open(known, [method], database, terms=permutations > 0)
        ranking = brw.prioritize(
            dataset,
            **seeds,
            method=method,
            parameters=parameters,
            include_seeds=include_seeds,
            candidates=candidates,
            enriched=enriched_file,
            permutations=permutations,
            stability_top=stability_top,
            random_seed=random_seed,
        )
        if database is not None:
            log.info("Stored as run %s.", database.save(ranking))
    deliver(ranking._record.columns, output, top)
    if fates:
        save(fate_table(ranking._record.all_fates()), fates)


@app.command()
@grouped
def enrich(
    known: o.SeedOptions,
    data: o.DataOptions,
    alpha: Annotated[float, option("Threshold of the test.")] = 0.05,
    correction: Annotated[str, option("Multiple-testing correction.", metavar="bh|none")] = "bh",
    output: o.Output = None,
    top: o.Top = 20,
) -> None:
    """List the terms that are enriched among the known genes."""
    seeds = known.one()
    deliver(
        brw.enrich(data.open(known, None), **seeds, alpha=alpha, correction=correction), output, top
    )


@app.command()
@grouped
def neighbourhood(
    known: o.SeedOptions,
    data: o.DataOptions,
    depth: Annotated[int, option("Steps from the seeds.", min=0)] = 1,
    output: o.Output = None,
    top: o.Top = 0,
) -> None:
    """List the genes within a few steps of the known genes."""
    seeds = known.one()
    deliver(brw.neighbourhood(data.open(known, ["rwr"]), **seeds, depth=depth), output, top)


def chosen_run(
    run: str | None,
    known: o.SeedOptions,
    data: o.DataOptions,
    parameters: Parameters,
    method: str | None,
    permutations: int = 0,
    with_data: bool = True,
) -> "brw.Ranking":
    """A stored run; or, if seeds are named, a new ranking that is not stored."""
    if known.given or data.network_file:
        if run is not None:
            raise brw.InputError("--run names a stored run. Drop it, or drop the seeds and files.")
        seeds, method = known.one(), method or "brw"
        dataset = data.open(known, [method], terms=True)
        return brw.prioritize(
            dataset, **seeds, method=method, parameters=parameters, permutations=permutations
        )
    if permutations or parameters != Parameters() or data != o.DataOptions():
        raise brw.InputError(
            "A stored run keeps its own settings. For new ones, add --seeds or --disease."
        )
    with brw.Database() as database:
        return database.run(run or method, with_data=with_data)


@app.command()
@grouped
def explain(
    gene: Annotated[str, typer.Argument(help="A gene, by any of its names.")],
    known: o.SeedOptions,
    data: o.DataOptions,
    parameters: Parameters,
    run: o.RunName = None,
    method: o.OptionalMethod = None,
    as_json: Annotated[bool, option("Print all of it as JSON.", "--json")] = False,
) -> None:
    """Say why a gene has its score, in a stored run or from given seeds."""
    ranking = chosen_run(run, known, data, parameters, method)
    found = brw.explain(ranking, gene)
    if as_json:
        print(json.dumps(found.to_dict(), indent=1))
        return
    place = f"ranks {found.rank}" if found.rank else "is not among the ranked genes"
    value = f"a {ranking.method} score of {found.score:.4g}"
    print(printable(f"{found.gene} {place} for {ranking.disease}, with {value}."))
    by_seed = (found.shares["kind"] == "seed").any()
    for title, table in {
        "Where the score comes from": found.shares,
        "Seeds behind it": found.seeds[: 0 if by_seed else None],
        "Terms behind it (own: the term annotates this gene)": found.terms,
        "Strongest paths from seeds": found.paths.assign(path=found.paths["path"].map(" > ".join)),
    }.items():
        if "share" in table and found.score:
            table = table.assign(percent=(100 * table["share"] / found.score).round(1))
        if len(table):
            more = f", the first 8 of {len(table)}" if len(table) > 8 else ""
            aligned(head(from_frame(table), 8), title + more)

"""The command that compares two diseases, or several methods on one."""

import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.cli.flags import options as o
from brw.cli.flags.groups import grouped
from brw.cli.flags.opening import open_data
from brw.cli.flags.options import option
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import DataOptions
from brw.cli.printing import aligned, deliver, draw, save
from brw.data.tables import from_frame, printable
from brw.loader.errors import listing
from brw.progress import log

app = typer.Typer()
_TWO = (
    "Name two diseases, by giving --disease or --seeds twice. Or name two stored runs, by giving "
    "--run twice."
)


def _stored(runs: list[str]) -> "list[brw.Ranking]":
    with brw.Database() as database:
        return [database.run(run) for run in runs]


def _ranked(
    known: SeedOptions, data: DataOptions, methods: o.Names, **settings: Any
) -> "list[brw.Ranking]":
    if len(methods or ()) > 1:
        raise brw.InputError("Both diseases must be ranked by one method. Give --method once.")
    dataset, named = open_data(data, known, methods, terms=True), known.several()
    settings["method"] = methods[0] if methods else BEST if dataset.parts.bundle else "brw"
    rankings = []
    for label, seeds in (named["seeds"] or {}).items():
        rankings.append(brw.prioritize(dataset, seeds, **settings))
        rankings[-1].disease = label
    return rankings + [
        brw.prioritize(dataset, disease=name, **settings) for name in named["diseases"] or ()
    ]


def _overview(result: "brw.DiseaseComparison", top: int) -> None:
    from brw.experiments.disease_plots import varied

    names, genes = dict(zip(("first", "second"), result.names, strict=True)), result.table
    typer.echo(
        "\n".join(printable(f"{side.title()} disease: {name}") for side, name in names.items())
    )
    typer.echo(f"\n{textwrap.fill(result.verdict, 100)}\n")
    aligned({f"only {n}" if n in names else n: x for n, x in result.counts().items()})
    if len(shared := genes[genes["found_in"] == "both"][: top or None]):
        aligned(from_frame(shared.drop(columns=["found_in", "seed_of"])), "Shared candidates")
    if len(terms := varied(result.terms, top or len(result.terms))):
        aligned(from_frame(terms[["name", "source", "first_q", "second_q"]]), "Shared terms")
    lists = {"Shared seeds": result.seeds.query("found_in == 'both'")["symbol"]}
    for side, other in zip(names, reversed(names), strict=True):
        own = genes[genes["found_in"] == side]
        lists[f"Candidates only for the {side} disease"] = own["symbol"]
        lists[f"  Among them, known genes of the {other} disease"] = own[own["seed_of"] == other][
            "symbol"
        ]
        lists[f"Terms only for the {side} disease"] = varied(result.terms, 3, side)["name"]
    typer.echo()
    for title, values in lists.items():
        if len(values):
            typer.echo(printable(f"{title}: {listing(values.tolist(), 8)}"))


@app.command()
@grouped
def compare(
    known: SeedOptions,
    data: DataOptions,
    parameters: Parameters,
    run: Annotated[
        o.Names, option("The ID or name of a stored run. Give the option twice.")
    ] = None,
    method: o.MethodNames = None,
    k: Annotated[
        int, option("The number of top genes of each ranking to compare.", "--k", "-k", min=1)
    ] = 200,
    output: o.Output = None,
    plot: o.Plot = None,
    top: o.Top = 10,
    novel: Annotated[
        bool, option("Rank only the genes with no known Mendelian disease.", "--novel")
    ] = False,
    terms: Annotated[
        Path | None, o.target("Save the terms that are enriched in the two diseases.")
    ] = None,
    separation: Annotated[
        Path | None, o.target("Save the network separation of the two diseases.")
    ] = None,
    permutations: Annotated[
        int,
        option(
            "The number of pairs of random gene sets with which the network separation is tested.",
            min=2,
        ),
    ] = 1000,
    random_seed: o.RandomSeed = 0,
) -> None:
    """Compare two diseases, or compare several methods on one disease.

    For two diseases, it shows the candidates and terms that they share. For one disease, it lists
    the genes that only one method finds.
    """
    count = len(known.sets()) + len(known.disease or ())
    if count == 1 and not run:
        if novel or terms or separation or (top, permutations, random_seed) != (10, 1000, 0):
            flags = "--novel, --terms, --separation, --top, --permutations and --random-seed"
            raise brw.InputError(f"{flags} are for two diseases only. {_TWO}")
        dataset = open_data(data, known, method)
        methods = brw.compare(dataset, **known.one(), methods=method, k=k, parameters=parameters)
        draw(methods, plot)
        deliver(methods.table, output)
        return
    if sorted((count, len(run or ()))) != [0, 2]:
        raise brw.InputError(f"{_TWO} To compare methods, name one disease.")
    if run and (method or novel or parameters != Parameters() or data != DataOptions()):
        raise brw.InputError(
            "Stored runs keep their own settings. Remove the options that change the method or "
            "the data, or remove --run."
        )
    pair = _stored(run) if run else _ranked(known, data, method, parameters=parameters, novel=novel)
    result = brw.compare_diseases(*pair, k=k, permutations=permutations, random_seed=random_seed)
    save(result.table, output)
    save(result.terms, terms)
    save({name: [value] for name, value in result.separation.items()}, separation)
    draw(result, plot)
    if "-" not in map(str, (output, terms, separation)):
        _overview(result, top)
    if not (output or terms or plot):
        log.info(
            "To save all candidates, add -o FILE. To save the terms, add --terms FILE. For a "
            "figure, add --plot FILE."
        )

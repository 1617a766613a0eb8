"""Commands that run the paper's experiments."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.cli.flags import options as o
from brw.cli.flags.groups import grouped
from brw.cli.flags.opening import open_data
from brw.cli.flags.options import option
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import DataOptions
from brw.cli.printing import aligned, draw, save
from brw.data.tables import from_frame
from brw.progress import log

app = typer.Typer()
Cutoffs = Annotated[
    list[int] | None,
    option(
        "Measure the recall among the top k genes. You can repeat the option. The default is the "
        "eleven values of the BRW paper.",
        "--k",
        "-k",
    ),
]


@dataclass
class WorkOptions:
    """Where the work runs."""

    random_seed: o.RandomSeed = 0
    jobs: Annotated[
        int,
        option(
            "The number of processes to run on this computer. Use -1 for one on each core.",
            "--jobs",
            "-j",
        ),
    ] = 1
    scheduler: o.Scheduler = None


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value}


@app.command()
@grouped
def evaluate(
    known: SeedOptions,
    work: WorkOptions,
    data: DataOptions,
    parameters: Parameters,
    method: o.MethodNames = None,
    later: Annotated[
        Path | None,
        option(
            "A file of genes that were discovered later: a table of diseases and genes, or a "
            "list. brw then looks for these genes, and holds no known gene out."
        ),
    ] = None,
    scheme: Annotated[
        str,
        option(
            "The kind of cross-validation: random splits, k-fold, or leave-one-out (loo).",
            metavar="split|kfold|loo",
        ),
    ] = "split",
    repeats: Annotated[
        int,
        option("How many times to repeat the random split or the k-fold cross-validation.", min=1),
    ] = 100,
    folds: Annotated[int, option("The number of folds for --scheme kfold.", min=2)] = 5,
    training_share: Annotated[
        float, option("The fraction of the known genes that a random split uses as seeds.")
    ] = 0.7,
    k: Cutoffs = None,
    output: o.Output = None,
    summary: Annotated[
        Path | None, o.target("Save the results as means over all diseases.")
    ] = None,
    differences: Annotated[
        Path | None, o.target("Save the paired differences between the methods.")
    ] = None,
    plot: o.Plot = None,
) -> None:
    """Measure how well each method recovers known disease genes.

    It uses cross-validation, or with --later the genes that were discovered later. If you name no
    disease, it uses all diseases in the data.
    """
    result = brw.evaluate(
        open_data(data, known, method),
        **known.several(),
        methods=method,
        later=later,
        scheme=scheme,
        repeats=repeats,
        folds=folds,
        training_share=training_share,
        parameters=parameters,
        **_given(k=k),
        **vars(work),
    )
    save(result.table, output)
    save(result.summary, summary)
    save(result.differences, differences)
    draw(result, plot)
    if "-" not in map(str, (output, summary, differences)):
        from brw.experiments import overview

        aligned(overview.of_methods(result.summary, result.differences), result.title)
        for line in overview.footnotes(result.summary, result.later):
            typer.echo(line)


@app.command()
@grouped
def tune(
    known: SeedOptions,
    work: WorkOptions,
    data: DataOptions,
    parameters: Parameters,
    method: o.MethodName = "brw",
    grid: Annotated[
        Path | None,
        option(
            "A TOML file that lists the values to try for each parameter. The default is the "
            "grid of the BRW paper."
        ),
    ] = None,
    k: Annotated[
        int,
        option(
            "The parameters are chosen by the recall among the top k genes.", "--k", "-k", min=1
        ),
    ] = 200,
    repeats: Annotated[
        int, option("The number of random splits for each combination of parameters.", min=1)
    ] = 24,
    output: Annotated[
        Path | None,
        o.target(
            "Save the recall of every combination. If the name ends in .toml, only the best "
            "parameters are saved.",
            "--output",
            "-o",
        ),
    ] = None,
    best: Annotated[
        Path | None,
        o.target("Save the best parameters as a TOML file, which --parameters can read."),
    ] = None,
    plot: o.Plot = None,
) -> None:
    """Search for the best parameters of a method.

    The best parameters are then tested on known genes that were held out of the search.
    """
    dataset = open_data(data, known, [method])
    settings: dict[str, Any] = {"grid": grid, "k": k, "repeats": repeats, "parameters": parameters}
    result = brw.tune(dataset, **known.several(), method=method, **settings, **vars(work))
    as_toml = output is not None and output.suffix == ".toml"
    save(result.table, None if as_toml else output)
    for path in filter(None, (best, output if as_toml else None)):
        result.save(path)
        log.info("Wrote %s. Use it with: brw score --parameters FILE", path)
    draw(result, plot)
    if str(output) != "-":
        names = list(result.table.columns[2:])
        aligned(
            {"parameter": names, "value": [getattr(result.best, name) for name in names]},
            "The best parameters",
        )
        aligned(
            from_frame(result.held_out),
            "Recall of the known genes that were held out of the search",
        )


@app.command()
@grouped
def robustness(
    known: SeedOptions,
    work: WorkOptions,
    data: DataOptions,
    parameters: Parameters,
    method: o.MethodNames = None,
    rewire: Annotated[
        list[float] | None,
        option(
            "How strongly to rewire the network, in swaps per edge. You can repeat the option. "
            "The defaults are 0.1, 0.5 and 10."
        ),
    ] = None,
    shuffle: Annotated[
        list[float] | None,
        option(
            "The fraction of genes whose annotations are shuffled. You can repeat the option. "
            "The defaults are 0.25, 0.5 and 1."
        ),
    ] = None,
    shuffles: Annotated[
        int, option("The number of randomised copies of the data at each strength.", min=1)
    ] = 8,
    repeats: Annotated[
        int, option("The number of random splits of the known genes on each copy.", min=1)
    ] = 25,
    k: Cutoffs = None,
    output: o.Output = None,
    plot: o.Plot = None,
) -> None:
    """Measure how recall falls when the network or annotations are randomised."""
    strengths: dict[str, Any] = (
        {"rewire": rewire or (), "shuffle": shuffle or ()} if rewire or shuffle else {}
    )
    result = brw.robustness(
        open_data(data, known, method),
        **known.several(),
        methods=method,
        shuffles=shuffles,
        repeats=repeats,
        parameters=parameters,
        **_given(k=k) | strengths,
        **vars(work),
    )
    save(result.table, output)
    draw(result, plot)
    if str(output) != "-":
        from brw.experiments import overview

        aligned(overview.of_noise(result.table), f"Recall@{result.table['k'].max()}")

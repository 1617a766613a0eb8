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
    list[int] | None, option("A cut-off; the paper's eleven by default.", "--k", "-k")
]


@dataclass
class WorkOptions:
    """Where the work runs."""

    random_seed: o.RandomSeed = 0
    jobs: Annotated[int, option("Local processes; -1 for one on each core.", "--jobs", "-j")] = 1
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
            "Genes found since, to look for in place of hidden ones: a disease table or a list."
        ),
    ] = None,
    scheme: Annotated[str, option("How to hold genes out.", metavar="split|kfold|loo")] = "split",
    repeats: Annotated[int, option("Repeats of split or kfold.", min=1)] = 100,
    folds: Annotated[int, option("Folds of kfold.", min=2)] = 5,
    training_share: Annotated[float, option("The share of genes that a split keeps.")] = 0.7,
    k: Cutoffs = None,
    output: o.Output = None,
    summary: Annotated[Path | None, o.target("Write the means over diseases.")] = None,
    differences: Annotated[Path | None, o.target("Write the paired differences.")] = None,
    plot: o.Plot = None,
) -> None:
    """Measure which method finds hidden or later genes best; with no disease named, on all."""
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
        Path | None, option("A TOML file of lists; the paper's grid by default.")
    ] = None,
    k: Annotated[int, option("The cut-off whose recall decides.", "--k", "-k", min=1)] = 200,
    repeats: Annotated[int, option("Splits for each combination.", min=1)] = 24,
    output: Annotated[
        Path | None,
        o.target("Write every combination; or the winner, to a .toml file.", "--output", "-o"),
    ] = None,
    best: Annotated[Path | None, o.target("Write the winner as TOML, for --parameters.")] = None,
    plot: o.Plot = None,
) -> None:
    """Search a grid of parameters, and judge the winner on genes that had no say."""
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
            {"parameter": names, "value": [getattr(result.best, name) for name in names]}, "Winner"
        )
        aligned(from_frame(result.held_out), "On the genes that took no part in the search")


@app.command()
@grouped
def robustness(
    known: SeedOptions,
    work: WorkOptions,
    data: DataOptions,
    parameters: Parameters,
    method: o.MethodNames = None,
    rewire: Annotated[
        list[float] | None, option("Swaps an edge; 0.1, 0.5 and 10 by default.")
    ] = None,
    shuffle: Annotated[
        list[float] | None, option("Share of genes; 0.25, 0.5 and 1 by default.")
    ] = None,
    shuffles: Annotated[int, option("Randomised copies at each strength.", min=1)] = 8,
    repeats: Annotated[int, option("Splits on each copy.", min=1)] = 25,
    k: Cutoffs = None,
    output: o.Output = None,
    plot: o.Plot = None,
) -> None:
    """Measure recall with the network rewired and the annotations shuffled."""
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

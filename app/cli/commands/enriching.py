"""The commands that describe the known genes: their terms and their neighbours."""

from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli.flags import options as o
from brw.cli.flags.groups import grouped
from brw.cli.flags.opening import open_data
from brw.cli.flags.options import option
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import DataOptions
from brw.cli.printing import deliver

app = typer.Typer()


@app.command()
@grouped
def enrich(
    known: SeedOptions,
    data: DataOptions,
    alpha: Annotated[float, option("Threshold of the test.")] = 0.05,
    correction: Annotated[str, option("Multiple-testing correction.", metavar="bh|none")] = "bh",
    family: Annotated[
        str,
        option("Correct for the terms on a seed, as the paper does, or all.", metavar="seeds|all"),
    ] = "seeds",
    background: Annotated[
        Path | None, option("The genes that the seeds were chosen from; all by default.")
    ] = None,
    min_size: Annotated[int, option("Test only terms with at least this many genes.", min=0)] = 1,
    max_size: Annotated[
        int | None, option("Test only terms with at most this many genes.", min=1)
    ] = None,
    output: o.Output = None,
    top: o.Top = 20,
) -> None:
    """List the terms that are enriched among the known genes."""
    seeds = known.one()
    table = brw.enrich(
        open_data(data, known, None),
        **seeds,
        alpha=alpha,
        correction=correction,
        family=family,
        background=known.file("candidates", background),
        min_size=min_size,
        max_size=max_size,
    )
    deliver(table, output, top)


@app.command()
@grouped
def neighbourhood(
    known: SeedOptions,
    data: DataOptions,
    depth: Annotated[int, option("Steps from the seeds.", min=0)] = 1,
    output: o.Output = None,
    top: o.Top = 0,
) -> None:
    """List the genes within a few steps of the known genes."""
    seeds = known.one()
    deliver(brw.neighbourhood(open_data(data, known, ["rwr"]), **seeds, depth=depth), output, top)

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
    alpha: Annotated[float, option("The significance threshold of the enrichment test.")] = 0.05,
    correction: Annotated[
        str,
        option(
            "The correction for multiple testing: Benjamini-Hochberg (bh) or none.",
            metavar="bh|none",
        ),
    ] = "bh",
    family: Annotated[
        str,
        option(
            "The terms that count in the correction: only those that annotate a seed, as in the "
            "BRW paper, or all terms.",
            metavar="seeds|all",
        ),
    ] = "seeds",
    background: Annotated[
        Path | None,
        option(
            "A file with the genes from which the seeds were chosen, such as all measured genes. "
            "The default is all genes."
        ),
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
    depth: Annotated[
        int,
        option(
            "The largest number of steps in the network between a listed gene and a seed.", min=0
        ),
    ] = 1,
    output: o.Output = None,
    top: o.Top = 0,
) -> None:
    """List the genes that are near the known genes in the network."""
    seeds = known.one()
    deliver(brw.neighbourhood(open_data(data, known, ["rwr"]), **seeds, depth=depth), output, top)

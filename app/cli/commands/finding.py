"""The commands that rank genes with the data that comes with brw."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.cli.answer import answer
from brw.cli.commands.analysing import LociFile, save_details
from brw.cli.flags import options as o
from brw.cli.flags.groups import grouped
from brw.cli.flags.options import BundleName, option
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import Additions
from brw.cli.printing import deliver, save
from brw.ranking.options import Options

if TYPE_CHECKING:
    from brw.questions.question import Request

app = typer.Typer()
_FIRST = ("locus", "rank", "gene", "probability", "chromosome", "position", "distance", "nearest")
Store = Annotated[
    bool,
    option(
        "Store the ranking in Neo4j as a run, for brw explain and brw report. With --no-store, "
        "Neo4j is not started.",
        "--store/--no-store",
    ),
]


def _answer(
    known: SeedOptions, request: "Request", add: o.Names, bundle: str, store: bool
) -> "brw.Ranking":
    from brw import finding
    from brw.data.additions import with_additions
    from brw.data.bundle import Bundle

    opened = Bundle.open(bundle)
    bundles = with_additions(opened, known.files(known.added(add, opened)))
    return finding.answer(request, bundles, store)


@app.command()
@grouped
def find(
    known: SeedOptions,
    options: Options,
    parameters: Parameters,
    words: o.Query = None,
    output: o.Output = None,
    top: o.Top = 10,
    loci: LociFile = None,
    add: Additions = None,
    store: Store = True,
    method: o.MethodName = BEST,
    bundle: BundleName = "human",
    fates: o.FatesFile = None,
) -> None:
    """Rank all genes for a disease, for some known genes, or for phenotypes."""
    known, request = known.request(words, options, "find", method=method, parameters=parameters)
    ranking = _answer(known, request, add, bundle, store)
    if output:
        save(ranking.record.columns, output)
    save_details(ranking, loci, fates)
    if "-" not in map(str, (output, loci, fates)):
        answer(ranking, top)


@app.command()
@grouped
def loci(
    known: SeedOptions,
    options: Options,
    leads: Annotated[
        Path,
        typer.Argument(
            help="A file with the lead variants, credible sets or summary statistics of a GWAS."
        ),
    ],
    output: o.Output = None,
    top: o.Top = 10,
    add: Additions = None,
    store: Store = True,
    bundle: BundleName = "human",
) -> None:
    """Find the most likely causal gene at each GWAS locus, with its probability."""
    known, request = replace(known, leads=leads).request(None, options, "loci")
    ranking = _answer(known, request, add, bundle, store)
    table = ranking.record.main_table()
    save({name: table[name] for name in dict.fromkeys((*_FIRST, *table))}, output)
    if str(output) != "-":
        answer(ranking, top)


@app.command()
def diseases(
    words: Annotated[
        o.Names,
        typer.Argument(
            help="Words from the name of a disease. Without words, brw lists all diseases."
        ),
    ] = None,
    output: o.Output = None,
    top: o.Top = 30,
    bundle: BundleName = "human",
) -> None:
    """Search the diseases that brw find knows."""
    table = brw.diseases(" ".join(words or ()), bundle=bundle)
    deliver(table if output else table.drop(columns="seeds"), output, top)

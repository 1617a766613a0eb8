"""The front door: candidates for a disease, with nothing to download or load."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.cli import options as o
from brw.cli.analysing import LociFile, save_details
from brw.cli.answer import answer
from brw.cli.groups import grouped
from brw.cli.options import BundleName, option
from brw.cli.printing import deliver, save
from brw.cli.seeds import SeedOptions
from brw.cli.sources import Additions
from brw.ranking.options import Options

app = typer.Typer()
Store = Annotated[
    bool, option("Keep the run in Neo4j; without, no server starts.", "--store/--no-store")
]


def _inputs(
    words: list[str],
    signs: list[str],
    known: SeedOptions,
    options: Options,
    add: list[str],
    bundle: str,
) -> dict[str, Any]:
    """The arguments of `find`, each file with the flags that are for it."""
    from brw.data.bundle import Bundle
    from brw.data.questions.query import names_a_file

    if (words and known.disease) or not (words or signs or known.given):
        raise brw.InputError(
            'Name one disease, some genes or a file, as in brw find "parkinson disease".'
        )
    opened, text = Bundle.open(bundle), " ".join(words)
    if len(words) == 1 and names_a_file(text):
        known, text = replace(known, seeds=[Path(text), *(known.seeds or ())]), ""
    asked = known.keywords(options, "find")
    asked |= {"bundle": opened, "add": known.files(known.added(add, opened))}
    files = [known.file("phenotypes", Path(x)) if names_a_file(x) else x for x in signs]
    asked["phenotypes"] = files or None
    given = [text] * bool(text) + known.sets()
    if len(given) + len(known.disease or ()) > 2 or len(known.disease or ()) > 1:
        raise brw.InputError("Name one disease or list of genes. --seed or --seeds adds to it.")
    keys = ("seeds",) if known.disease else ("query", "seeds")
    asked["disease"] = next(iter(known.disease or ()), None)
    return asked | dict(zip(keys, given, strict=False))


@app.command()
@grouped
def find(
    known: SeedOptions,
    options: Options,
    parameters: Parameters,
    words: Annotated[
        o.Names,
        typer.Argument(
            metavar="[QUERY]...", help="A disease, some genes or phenotypes, or a file of them."
        ),
    ] = None,
    phenotype: Annotated[
        o.Names, option("A phenotype's name or ID, a file of them or a Phenopacket; repeatable.")
    ] = None,
    output: o.Output = None,
    top: o.Top = 10,
    loci: LociFile = None,
    add: Additions = None,
    store: Store = True,
    method: o.MethodName = BEST,
    bundle: BundleName = "human",
    fates: o.FatesFile = None,
) -> None:
    """Name a disease, a few genes or phenotypes, and get candidates from the whole genome."""
    asked = _inputs(words or [], phenotype or [], known, options, add or [], bundle)
    ranking = brw.find(method=method, store=store, parameters=parameters, **asked)
    save(ranking.record.columns, output)
    save_details(ranking, loci, fates)
    if "-" not in map(str, (output, loci, fates)):
        answer(ranking, top)


@app.command()
def diseases(
    words: Annotated[o.Names, typer.Argument(help="Words of a name; none lists all.")] = None,
    output: o.Output = None,
    top: o.Top = 30,
    bundle: BundleName = "human",
) -> None:
    """Search the diseases that brw find knows."""
    table = brw.diseases(" ".join(words or ()), bundle=bundle)
    deliver(table if output else table.drop(columns="seeds"), output, top)

"""The command that ranks, and the choice of a run that other commands share."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.cli.flags import options as o
from brw.cli.flags.groups import grouped
from brw.cli.flags.opening import nothing_is_loaded, open_data
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import DataOptions
from brw.cli.printing import deliver, save
from brw.data.tables import fate_table
from brw.progress import log
from brw.ranking.options import Options

app = typer.Typer()
LociFile = Annotated[
    Path | None,
    o.target(
        "Save the ranking of the genes within each locus. The candidates must have a column of "
        "loci.",
        "--loci",
    ),
]


def save_details(ranking: "brw.Ranking", loci: Path | None, fates: Path | None) -> None:
    """Write the tables that come beside a ranking, where files are named."""
    if fates:
        save(fate_table(ranking.record.all_fates()), fates)
    if loci and "loci" not in ranking.record.tables():
        raise brw.InputError(
            "--loci needs --candidates with a column of loci. If your file has such a column, "
            "name it with --locus-column."
        )
    if loci:
        save(ranking.record.tables()["loci"], loci)


@app.command()
@grouped
def score(
    known: SeedOptions,
    options: Options,
    data: DataOptions,
    parameters: Parameters,
    method: o.MethodName = "brw",
    output: o.Output = None,
    top: o.Top = 20,
    loci: LociFile = None,
    fates: o.FatesFile = None,
) -> None:
    """Rank candidate genes with the data and the method of your choice.

    If the data comes from Neo4j, the ranking is stored there as a run.
    """
    asked = known.one() | known.keywords(options, "score")
    with nullcontext() if data.reads_files else brw.Database() as database:
        dataset = open_data(data, known, [method], database, terms=options.permutations > 0)
        ranking = brw.prioritize(dataset, method=method, parameters=parameters, **asked)
        if database is not None and dataset.parts.bundle and nothing_is_loaded(database):
            log.info("This ranking is not stored in Neo4j. To store a ranking, use brw find.")
        elif database is not None:
            log.info("The ranking is stored as run %s.", database.save(ranking))
    deliver(ranking.record.columns, output, top)
    save_details(ranking, loci, fates)


def chosen_run(
    run: str | None,
    known: SeedOptions,
    data: DataOptions,
    parameters: Parameters,
    method: str | None,
    options: Options,
    words: o.Names = None,
    with_data: bool = True,
) -> "brw.Ranking":
    """A stored run; or, if a question is asked, a new ranking that is not stored."""
    as_in_find = words or known.phenotype or known.leads or known.p or known.independent
    if run is not None and (as_in_find or known.given or data.reads_files):
        raise brw.InputError(
            "--run names a stored run, so it cannot be combined with a new query or with data "
            "files. Remove either --run or the others."
        )
    if as_in_find:
        from brw.questions.kinds import parse

        more = {"method": method or BEST, "parameters": parameters}
        known, request = known.request(words, options, "report", **more)
        parts = open_data(replace(data, bundle=data.bundle or "human"), known, None).parts
        return parse(parts, request).answer()
    if known.given or data.reads_files:
        asked, method = known.one() | known.keywords(options, "score"), method or "brw"
        dataset = open_data(data, known, [method], terms=True)
        return brw.prioritize(dataset, method=method, parameters=parameters, **asked)
    if (options, parameters, data) != (Options(), Parameters(), DataOptions()):
        raise brw.InputError(
            "A stored run keeps its own settings. To rank again with new settings, add --seeds "
            "or --disease."
        )
    with brw.Database() as database:
        return database.run(run or method, with_data=with_data)

"""The commands for cases: the terms in a letter, and a whole cohort."""

from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli import printing
from brw.cli.answer import say_lines
from brw.cli.flags import options as o
from brw.cli.flags import reading
from brw.cli.flags.options import BundleName, option
from brw.data.tables import Columns, from_frame, records
from brw.outputs.tabular import format_of
from brw.progress import log

app = typer.Typer()


def _check_targets(inputs: list[Path | None], outputs: list[Path | None]) -> None:
    """No table may take the place of an input, or of another table."""
    read = {path.resolve() for path in inputs if path and str(path) != "-"}
    written = [path if str(path) == "-" else path.resolve() for path in outputs if path]
    if len(set(written)) < len(written) or not read.isdisjoint(written):
        raise brw.InputError(
            "A file to write has the name of an input, or of another file to write. Rename it."
        )
    if any(path.exists() and not read.isdisjoint(path.parents) for path in written):
        raise brw.InputError(
            "A file to write exists already in a folder that is read, so it may be an input. "
            "Write it outside that folder."
        )


def _for_reading(found: Columns) -> Columns:
    """The table of a letter's terms, with what was decided of each in words."""

    def status(row: dict[str, str]) -> str:
        said = "absent" if row["excluded"] else "present"
        return f"not used: {row['unused']}" if row["unused"] else said

    return {
        "status": list(map(status, records(found))),
        "term": found["term"],
        "name": found["name"],
        "from the words": found["words"],
        "because of": found["cue"],
    }


@app.command()
def phenotypes(
    letter: Annotated[
        Path,
        typer.Argument(
            help="A plain text file in English. Give - to read standard input.", metavar="LETTER"
        ),
    ],
    output: Annotated[
        Path | None,
        o.target("Write the table for brw find, as .tsv, .csv or .xlsx.", "--output", "-o"),
    ] = None,
    encoding: reading.Encoding = None,
    bundle: BundleName = "human",
) -> None:
    """Find the HPO terms in a clinic letter, for you to check before you rank."""
    from brw.letters.files import read_letter

    if output is not None and format_of(output) == "json":
        raise brw.InputError("brw find cannot read this table as JSON. Write .tsv, .csv or .xlsx.")
    _check_targets([letter], [output])
    text = read_letter((letter, brw.ReadOptions(encoding=encoding)))
    found = from_frame(brw.phenotypes_in(text, bundle=bundle))
    if not found["term"]:
        log.warning("No phenotype was found. brw knows the English names of the HPO's terms only.")
    if str(output) == "-" or (output is None and not printing.is_terminal()):
        printing.save(found, Path("-"))
        return
    printing.aligned(_for_reading(found))
    printing.save(found, output)
    log.info(
        "Check these terms against the letter, because brw can miss or misread some. %s",
        "Correct the table if need be, and give it to brw find."
        if output
        else "With -o case.tsv you get a table that you can correct and give to brw find.",
    )


@app.command()
def cohort(
    cases: Annotated[
        Path,
        typer.Argument(
            help="A folder of Phenopackets, a Phenopacket cohort, or a table of cases.",
            metavar="CASES",
        ),
    ],
    candidates: Annotated[
        Path | None, option("A table of cases and genes, or a folder with a file for each case.")
    ] = None,
    output: Annotated[
        Path | None,
        o.target("Write each case's best genes. An .xlsx file gets all tables.", "--output", "-o"),
    ] = None,
    top: Annotated[int, option("The number of genes and diseases for each case.", min=1)] = 10,
    diseases: Annotated[Path | None, o.target("Write each case's best diseases.")] = None,
    shared: Annotated[Path | None, o.target("Write the genes that several cases share.")] = None,
    fates: Annotated[Path | None, o.target("Write what became of each case.")] = None,
    report: Annotated[Path | None, o.target("Write a short report, as HTML.")] = None,
    novel: Annotated[
        bool, option("Rank only the genes with no known Mendelian disease.", "--novel")
    ] = False,
    case_column: Annotated[str | None, option("The column that names the cases.")] = None,
    candidate_column: Annotated[
        str | None, option('The column of the candidates, or "none".')
    ] = None,
    fill_down: Annotated[
        bool, option("A row with no label belongs to the case above it.", "--fill-down")
    ] = False,
    column: Annotated[str | None, option("The column of the phenotypes that are present.")] = None,
    where: reading.Where = None,
    sheet: reading.Sheet = None,
    encoding: reading.Encoding = None,
    jobs: Annotated[
        int | None,
        option("The number of local processes. By default it is up to four.", "--jobs", "-j"),
    ] = None,
    scheduler: o.Scheduler = None,
    random_seed: o.RandomSeed = 0,
    bundle: BundleName = "human",
) -> None:
    """Rank many cases, and find the genes that several of them point to."""
    from brw.cohorts.wording import summary

    targets = [output, diseases, shared, fates, report]
    _check_targets([cases, candidates], targets)
    if str(report) == "-":
        raise brw.InputError("The report needs a file. Give it a name, as in --report cohort.html.")
    if not any(targets):
        log.warning("No file is named, so only a summary is shown. -o FILE writes the rankings.")
    options = brw.ReadOptions(
        column=column, where=tuple(where or ()), sheet=sheet, encoding=encoding
    )
    result = brw.cohort(
        (cases, options),
        candidates=candidates and (candidates, brw.ReadOptions(encoding=encoding)),
        top=top,
        novel=novel,
        case_column=case_column,
        candidate_column=candidate_column,
        fill_down=fill_down,
        bundle=bundle,
        jobs=jobs,
        scheduler=scheduler,
        random_seed=random_seed,
    )
    tables = result.tables
    others = {"diseases": tables.diseases, "shared": tables.shared, "cases": tables.cases}
    printing.save(tables.genes, output, **others)
    for table, path in zip(others.values(), (diseases, shared, fates), strict=True):
        printing.save(table, path)
    if report:
        result.report(report)
        log.info("Wrote %s.", report)
    if "-" not in map(str, targets):
        say_lines(summary(tables))
    if tables.failed:
        raise brw.InputError(
            f"{tables.failed:,} of the {len(tables.cases['case']):,} cases could not be ranked, "
            "but the others were. --fates FILE lists each case's number, label and problem."
        )

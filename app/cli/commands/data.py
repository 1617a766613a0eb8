"""Commands that bring data in."""

from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli.flags import options as o
from brw.cli.flags import reading
from brw.cli.flags.groups import grouped
from brw.cli.flags.options import option
from brw.cli.printing import aligned, save
from brw.data.tables import fate_table, printable
from brw.loader.formats import FORMATS
from brw.loader.source_kinds import LOADED_ALONE

app = typer.Typer()
_KINDS = [*LOADED_ALONE, "bundle"]
_FORMATS = "; ".join(
    f"{kind}: {', '.join(FORMATS[kind])}" for kind in LOADED_ALONE if len(FORMATS[kind]) > 1
)


@app.command()
@grouped
def load(
    kind: Annotated[
        str,
        typer.Argument(
            help=f"The kind of data, which is one of: {', '.join(_KINDS)}.",
            autocompletion=lambda: _KINDS,
        ),
    ],
    file: Annotated[
        Path,
        typer.Argument(
            help=(
                "The file, which can be plain text, gzip, zip or xlsx. Use - for standard input. "
                "For a bundle, give its manifest."
            )
        ),
    ],
    name: Annotated[
        str | None,
        option(
            "A name for this source. The default comes from the name of the file. An earlier "
            "source with the same name is replaced."
        ),
    ] = None,
    format: Annotated[
        str | None,
        option(
            "The format of the file. By default brw detects it. The formats for each kind are "
            f"{_FORMATS}."
        ),
    ] = None,
    fates: o.FatesFile = None,
    *,
    how: reading.FileOptions,
) -> None:
    """Load a network, annotations, diseases or other data into Neo4j."""
    from brw.data.inputs import read_loadable
    from brw.data.manifest import read_manifest

    if kind == "bundle":
        if name or format or fates or how != reading.FileOptions():
            raise brw.InputError(
                "The manifest of a bundle says how to read its files. Remove the other options."
            )
        read_manifest(str(file))  # before any server starts
        with brw.Database() as database:
            database.load_bundle(str(file))
        return
    source = read_loadable(kind, file, how.options(format=format), name)  # before any server starts
    with brw.Database() as database:
        save(database.load_source(source), fates)


@app.command()
@grouped
def check(
    how: reading.FileOptions,
    file: Annotated[Path, typer.Argument(help="The file to check. Use - for standard input.")],
    kind: Annotated[
        str | None,
        option(
            "The kind of data in the file. By default brw detects it. The kinds are: "
            f"{', '.join(FORMATS)}.",
            "--kind",
            "--as",
        ),
    ] = None,
    format: Annotated[
        str | None, option("The format of the file, as for brw load. By default brw detects it.")
    ] = None,
    network_file: Annotated[
        Path | None,
        option("Check which of the file's genes are in the network that this other file has."),
    ] = None,
    locus_column: reading.LocusColumn = None,
    top: reading.TopGenes = None,
    by: reading.By = None,
    fates: o.FatesFile = None,
) -> None:
    """Show how brw reads a file and recognises its genes. Nothing is loaded."""
    from brw.data.checking import check_file

    options = how.options(format=format, locus_column=locus_column, top=top, by=by)
    checked = check_file(file, kind, options, network_file)
    print(*map(printable, checked.lines), sep="\n")
    aligned(checked.rows)
    if fates:
        save(fate_table({checked.source.name: checked.fates}), fates)


@app.command()
def expression(
    tumour: Annotated[
        Path,
        option("An expression table with a row for each gene and a column for each tumour sample."),
    ],
    control: Annotated[
        Path,
        option(
            "An expression table with a row for each gene and a column for each control sample."
        ),
    ],
    coexpression_output: Annotated[Path, o.target("Save the co-expression network in this file.")],
    expressed_output: Annotated[
        Path, o.target("Save the differentially expressed genes in this file.")
    ],
    correlation: Annotated[
        float, option("Two genes are linked if their absolute correlation is above this value.")
    ] = 0.7,
    threshold: Annotated[
        float,
        option(
            "A gene's expression in a tumour counts as an outlier if the logarithm of its "
            "absolute z-score is above this value."
        ),
    ] = 2.5,
) -> None:
    """Prepare the inputs of the method brw-multiomics from expression tables."""
    edges, genes = brw.from_expression(
        tumour, control, correlation=correlation, threshold=threshold
    )
    save(edges, coexpression_output)
    save(genes, expressed_output)

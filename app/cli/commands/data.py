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
        str, typer.Argument(help=f"One of: {', '.join(_KINDS)}.", autocompletion=lambda: _KINDS)
    ],
    file: Annotated[
        Path,
        typer.Argument(
            help="Plain, gzip, zip or xlsx; - for standard input. For a bundle, its manifest."
        ),
    ],
    name: Annotated[
        str | None, option("Its name, by default the file's. A namesake is replaced.")
    ] = None,
    format: Annotated[str | None, option(f"Recognised by default. {_FORMATS}.")] = None,
    fates: o.FatesFile = None,
    *,
    how: reading.FileOptions,
) -> None:
    """Load a network, annotations, diseases, another source or a whole bundle into Neo4j."""
    from brw.data.inputs import read_loadable
    from brw.data.manifest import read_manifest

    if kind == "bundle":
        if name or format or fates or how != reading.FileOptions():
            raise brw.InputError("A bundle's manifest says how to read it. Drop the other flags.")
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
    file: Annotated[Path, typer.Argument(help="Any input; - for standard input.")],
    kind: Annotated[
        str | None,
        option(f"Read it as: {', '.join(FORMATS)}. Guessed by default.", "--kind", "--as"),
    ] = None,
    format: Annotated[str | None, option("As for brw load.")] = None,
    network_file: Annotated[Path | None, option("Look for its genes in this network.")] = None,
    locus_column: reading.LocusColumn = None,
    top: reading.TopGenes = None,
    by: reading.By = None,
    fates: o.FatesFile = None,
) -> None:
    """Show how a file would be read, and what becomes of its genes. Nothing is loaded."""
    from brw.data.checking import check_file

    options = how.options(format=format, locus_column=locus_column, top=top, by=by)
    checked = check_file(file, kind, options, network_file)
    print(*map(printable, checked.lines), sep="\n")
    aligned(checked.rows)
    if fates:
        save(fate_table({checked.source.name: checked.fates}), fates)


@app.command()
def expression(
    tumour: Annotated[Path, option("Genes by tumour samples.")],
    control: Annotated[Path, option("Genes by control samples.")],
    coexpression_output: Annotated[Path, o.target("Where to write the co-expression network.")],
    expressed_output: Annotated[Path, o.target("Where to write the expressed genes.")],
    correlation: Annotated[float, option("Join genes above this absolute correlation.")] = 0.7,
    threshold: Annotated[float, option("A tumour is an outlier above this log |z|.")] = 2.5,
) -> None:
    """Compute brw-multiomics' inputs from expression tables."""
    edges, genes = brw.from_expression(
        tumour, control, correlation=correlation, threshold=threshold
    )
    save(edges, coexpression_output)
    save(genes, expressed_output)

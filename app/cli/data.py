"""Commands that bring data in."""

from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli import options as o
from brw.cli.groups import option
from brw.cli.printing import save, show
from brw.loader.formats import FORMATS
from brw.loader.options import KINDS, ReadOptions
from brw.progress import log

app = typer.Typer()
_FORMATS = "; ".join(
    f"{kind}: {', '.join(FORMATS[kind])}" for kind in KINDS if len(FORMATS[kind]) > 1
)


@app.command()
def load(
    kind: Annotated[
        str, typer.Argument(help=f"One of: {', '.join(KINDS)}.", autocompletion=lambda: list(KINDS))
    ],
    file: Annotated[Path, typer.Argument(help="Plain, gzip, zip or xlsx; - for standard input.")],
    name: Annotated[
        str | None, option("Its name, by default the file's. A namesake is replaced.")
    ] = None,
    format: Annotated[str | None, option(f"Recognised by default. {_FORMATS}.")] = None,
    min_score: o.MinScore = None,
    species: o.Species = None,
    physical: o.Physical = None,
    aspect: o.Aspects = None,
    evidence: o.Evidence = None,
    exclude_evidence: o.ExcludeEvidence = None,
    header: o.Header = None,
    column: o.Column = None,
    sheet: o.Sheet = None,
    encoding: Annotated[str | None, option("For text that is not Unicode or Windows-1252.")] = None,
    fates: o.FatesFile = None,
) -> None:
    """Load a network, annotations, an ontology, diseases or a gene table into Neo4j."""
    from brw.inputs import read_loadable

    options = ReadOptions(
        format=format,
        header=header,
        column=column,
        sheet=sheet,
        encoding=encoding,
        min_score=min_score,
        species=species,
        physical=physical,
        aspects=tuple(aspect or ReadOptions.aspects),
        evidence=tuple(evidence or ()),
        exclude_evidence=tuple(exclude_evidence or ()),
    )
    source = read_loadable(kind, file, options, name)  # a bad file starts no server
    with brw.Database() as database:
        save(database._load(source), fates)


@app.command()
def fetch(
    names: Annotated[o.Names, typer.Argument(help="Sources to download; none lists them.")] = None,
    output: Annotated[Path, option("The folder to download into.", "--output", "-o")] = Path(),
    url: Annotated[o.Names, option("Use this address; repeat to give fallbacks.")] = None,
    sha256: Annotated[
        str | None, option("Refuse a file with another checksum.", "--sha256")
    ] = None,
) -> None:
    """Download public sources and record their versions."""
    from brw.fetching import SOURCES
    from brw.tables import from_rows

    if not names:
        rows = ((name, each.kind, each.licence, each.urls[0]) for name, each in SOURCES.items())
        show(from_rows(("name", "kind", "licence", "url"), rows))
    elif len(names) > 1 and (url or sha256):
        raise brw.InputError("--url and --sha256 are for one source. Fetch one at a time.")
    for name in names or ():
        print(brw.fetch(name, output, urls=url or (), sha256=sha256))
        log.info("Load it with: brw load %s FILE", SOURCES[name].kind)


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

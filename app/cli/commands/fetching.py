"""The commands that download public sources."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli.flags import options as o
from brw.cli.flags.options import option
from brw.cli.printing import show
from brw.data.tables import printable
from brw.progress import log

app = typer.Typer()


def _by_name(given: list[str], example: str) -> dict[str, list[str]]:
    urls: dict[str, list[str]] = {}
    for text in given:
        name, sign, address = text.partition("=")
        if not (sign and address) or "/" in name:
            raise brw.InputError(f"Write --url NAME=ADDRESS, as in --url {example}.")
        urls.setdefault(name, []).append(address)
    return urls


def _fetch_bundle(folder: Path, given: list[str]) -> None:
    print(brw.fetch_bundle(folder, urls=_by_name(given, "hgnc=hgnc_complete_set.txt")))
    log.info("Use it with: brw find DISEASE --bundle %s", shlex.quote(str(folder)))


@app.command()
def fetch(
    names: Annotated[
        o.Names,
        typer.Argument(
            help="The sources to download. Without a name, brw lists the available sources."
        ),
    ] = None,
    output: Annotated[
        Path, option("Download into this folder.", "--output", "-o", metavar="FOLDER")
    ] = Path(),
    bundle: Annotated[
        Path | None,
        option(
            "Make a copy of the human bundle in this folder, with the current releases of its "
            "sources.",
            metavar="FOLDER",
        ),
    ] = None,
    url: Annotated[
        o.Names,
        option(
            "Download from this address. With --bundle, write NAME=ADDRESS. If you repeat the "
            "option, the addresses are tried in order."
        ),
    ] = None,
    sha256: Annotated[
        str | None,
        option(
            "The expected SHA-256 checksum. A file with another checksum is refused.", "--sha256"
        ),
    ] = None,
) -> None:
    """Download public sources and record their versions."""
    from brw.data.fetching import FOR_UPDATE, SOURCES
    from brw.data.tables import from_rows

    if bundle is not None:
        if names or sha256 or output != Path():
            raise brw.InputError(
                "--bundle chooses its own sources and folder. Remove the names of sources, "
                "--sha256 and --output."
            )
        _fetch_bundle(bundle, url or [])
    elif not names:
        rows = ((name, each.kind, each.licence, each.urls[0]) for name, each in SOURCES.items())
        show(from_rows(("name", "kind", "licence", "url"), rows))
    elif len(names) > 1 and (url or sha256):
        raise brw.InputError(
            "--url and --sha256 apply to one source only. Fetch one source at a time."
        )
    for name in names or ():
        print(brw.fetch(name, output, urls=url or (), sha256=sha256))
        if (kind := SOURCES[name].kind) == FOR_UPDATE:
            log.info("Use it with: brw update --url %s=FILE", name)
        else:
            log.info("Load it with: brw load %s FILE", kind)


@app.command()
def update(
    names: Annotated[
        o.Names,
        typer.Argument(
            help=(
                "The sources to update. The default is all sources. They include clingen, gencc, "
                "hpo-annotations, hpo, hpo-ontology, gwas-catalog, gene-summaries, hgnc, go and "
                "reactome."
            )
        ),
    ] = None,
    url: Annotated[
        o.Names,
        option(
            "Update the named source from another address, or from a file on your computer.",
            metavar="NAME=ADDRESS",
        ),
    ] = None,
    undo: Annotated[bool, option("Return to the data that came with brw.", "--undo")] = False,
    store: Annotated[
        bool,
        option("Also update the copy of the data in Neo4j, if there is one.", "--store/--no-store"),
    ] = True,
) -> None:
    """Download the current data on diseases and genes, and use it from now on."""
    from brw.updating import outcomes_of_update, raise_failures

    outcomes = outcomes_of_update(
        names or [], _by_name(url or [], "clingen=clingen.csv"), undo, store
    )
    for name, status, released, detail in outcomes:
        dated = f" (release of {released})" if released and status != "failed" else ""
        subject = "All sources" if name == "all" else name
        print(printable(f"{subject}: {status}{dated}. {detail}".strip()))
    raise_failures(outcomes, with_details=False)

"""The command that downloads public sources."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

import brw
from brw.cli.flags import options as o
from brw.cli.flags.options import option
from brw.cli.printing import show
from brw.progress import log

app = typer.Typer()


def _fetch_bundle(folder: Path, given: list[str]) -> None:
    from brw.data.refreshing import fetch_bundle

    urls: dict[str, list[str]] = {}
    for text in given:
        name, sign, address = text.partition("=")
        if not sign:
            raise brw.InputError("With --bundle, write --url NAME=ADDRESS.")
        urls.setdefault(name, []).append(address)
    print(fetch_bundle(folder, urls=urls))
    log.info("Use it with: brw find DISEASE --bundle %s", shlex.quote(str(folder)))


@app.command()
def fetch(
    names: Annotated[o.Names, typer.Argument(help="Sources to download; none lists them.")] = None,
    output: Annotated[
        Path, option("Download into this folder.", "--output", "-o", metavar="FOLDER")
    ] = Path(),
    bundle: Annotated[
        Path | None,
        option("Make a bundle here: the human one, with current releases.", metavar="FOLDER"),
    ] = None,
    url: Annotated[
        o.Names, option("Use this address, or NAME=ADDRESS with --bundle; repeat for fallbacks.")
    ] = None,
    sha256: Annotated[
        str | None, option("Refuse a file with another checksum.", "--sha256")
    ] = None,
) -> None:
    """Download public sources and record their versions."""
    from brw.data.fetching import SOURCES
    from brw.data.tables import from_rows

    if bundle is not None:
        if names or sha256 or output != Path():
            raise brw.InputError("--bundle chooses its own sources and folder. Give it alone.")
        _fetch_bundle(bundle, url or [])
    elif not names:
        rows = ((name, each.kind, each.licence, each.urls[0]) for name, each in SOURCES.items())
        show(from_rows(("name", "kind", "licence", "url"), rows))
    elif len(names) > 1 and (url or sha256):
        raise brw.InputError("--url and --sha256 are for one source. Fetch one at a time.")
    for name in names or ():
        print(brw.fetch(name, output, urls=url or (), sha256=sha256))
        log.info("Load it with: brw load %s FILE", SOURCES[name].kind)

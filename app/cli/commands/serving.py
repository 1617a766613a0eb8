"""The command that opens the page."""

import os
import secrets
from contextlib import nullcontext, suppress
from typing import Annotated
from urllib.parse import quote

import typer

from brw.cli.flags.options import BundleName, Names, option
from brw.loader.errors import InputError
from brw.progress import log

app = typer.Typer()


@app.command()
def serve(
    port: Annotated[
        int | None, option("The first free one from 8374 by default.", min=0, max=65535)
    ] = None,
    host: Annotated[str, option("Listen here, for a lab's own machine.")] = "127.0.0.1",
    allow_host: Annotated[
        Names, option("A further name that it goes by, as behind a proxy.")
    ] = None,
    launch: Annotated[bool, option("Open a browser window.", "--open/--no-open")] = True,
    store: Annotated[bool, option("Let the page save runs in Neo4j.", "--store/--no-store")] = True,
    bundle: BundleName = "human",
) -> None:
    """Explore rankings in the browser. BRW_TOKEN sets the token."""
    from brw.web import serving
    from brw.web.answers import Answers

    token, names = os.environ.get("BRW_TOKEN") or secrets.token_urlsafe(24), serving.names_of(host)
    if not (token.isascii() and token.isprintable()) or " " in token:
        raise InputError("BRW_TOKEN must be plain letters, digits and signs, without spaces.")
    with serving.listen(host, port) as listener:
        serving.warn_if_exposed(host)
        answers, name = Answers(bundle, store), f"[{names[0]}]" if ":" in names[0] else names[0]
        address = f"http://{name}:{listener.getsockname()[1]}/?token={quote(token, safe='')}"
        print(address, flush=True)
        log.info("The page is at that address until you press Ctrl+C.")
        with serving.opened(address) if launch else nullcontext(), suppress(KeyboardInterrupt):
            serving.run(listener, answers, token, [*names, *(allow_host or ())])

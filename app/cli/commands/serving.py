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
        int | None,
        option(
            "The port to listen on. The default is the first free port from 8374 upwards.",
            min=0,
            max=65535,
        ),
    ] = None,
    host: Annotated[
        str,
        option(
            "The address to listen on. Change it to let other computers in your lab open the page."
        ),
    ] = "127.0.0.1",
    allow_host: Annotated[
        Names,
        option("Another host name under which the page may be opened, for example behind a proxy."),
    ] = None,
    launch: Annotated[bool, option("Open a browser window.", "--open/--no-open")] = True,
    store: Annotated[
        bool, option("Allow the page to save runs in Neo4j.", "--store/--no-store")
    ] = True,
    bundle: BundleName = "human",
) -> None:
    """Open a page in your web browser, to rank genes and explore the results.

    The address of the page contains a random access token. To choose the token yourself, set the
    environment variable BRW_TOKEN.
    """
    from brw.web import serving
    from brw.web.answers import Answers

    token, names = os.environ.get("BRW_TOKEN") or secrets.token_urlsafe(24), serving.names_of(host)
    if not (token.isascii() and token.isprintable()) or " " in token:
        raise InputError(
            "BRW_TOKEN must have only ASCII letters, digits and punctuation, and no spaces."
        )
    with serving.listen(host, port) as listener:
        serving.warn_if_exposed(host)
        answers, name = Answers(bundle, store), f"[{names[0]}]" if ":" in names[0] else names[0]
        address = f"http://{name}:{listener.getsockname()[1]}/?token={quote(token, safe='')}"
        print(address, flush=True)
        log.info("Open the address above in your web browser. To stop the page, press Ctrl+C.")
        with serving.opened(address) if launch else nullcontext(), suppress(KeyboardInterrupt):
            serving.run(listener, answers, token, [*names, *(allow_host or ())])

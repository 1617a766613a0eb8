"""Opening a run in Neo4j Browser."""

import shutil
import zipfile
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from brw.cypher.client import Address
from brw.cypher.queries import library
from brw.home import home, whole_file
from brw.server.local import LocalServer

STYLE = Path(__file__).with_name("assets") / "brw.grass"


def browser_of(uri: str) -> str:
    """Where the Browser of someone else's server is likely to be."""
    parts = urlsplit(uri)
    if (parts.hostname or "").endswith(".databases.neo4j.io"):
        return "https://browser.neo4j.io/"
    host = f"[{parts.hostname}]" if ":" in (parts.hostname or "") else parts.hostname
    return (
        f"https://{host}:7473/browser/" if "+s" in parts.scheme else f"http://{host}:7474/browser/"
    )


def module_address(browser: str, uri: str, username: str, run: str) -> str:
    """An address that fills in the server, the user and the run's module query; no password."""
    scheme, _, place = uri.partition("://")
    query = library()["disease-module"].pasteable({"run": run})
    values = {"dbms": f"{scheme}://{username}@{place}", "cmd": "edit", "arg": query}
    return f"{browser}?{urlencode(values, quote_via=quote)}"


def link_to(run: str, address: Address, browser: str | None = None) -> tuple[str, str]:
    """A run's module in the server's Browser, and how to sign in there."""
    own = LocalServer()
    is_own = address.uri == own.uri
    browser = browser or (own.browser if is_own else browser_of(address.uri))
    password = f"the password in {own.password_file}" if is_own else "your NEO4J_PASSWORD"
    link = module_address(browser, address.uri, address.username, run)
    return link, f"Sign in as {address.username}, with {password}."


def other_colours(run: str, runs: Any) -> str:
    """A warning if the Browser's colours are not this run's. ``runs`` is `Database.runs`."""
    if runs["id"][runs["active"]].tolist()[:1] == [run]:
        return ""
    return (
        "Neo4j Browser colours the seeds and candidates of the latest active run, which is not "
        f"this one. To see the colours of this run, first run: brw runs activate {run}"
    )


def write_extras() -> tuple[Path, Path]:
    """The style, and the library as favourites: two files to drop on the Browser's window."""
    folder = home() / "browser"
    folder.mkdir(parents=True, exist_ok=True)
    style, favourites = folder / STYLE.name, folder / "brw-favourites.zip"
    with whole_file(style) as draft:
        shutil.copyfile(STYLE, draft)
    with whole_file(favourites) as draft, zipfile.ZipFile(draft, "w") as archive:
        for name, query in library().items():
            archive.writestr(f"brw/{name}.cypher", f"// {name}\n{query.pasteable()}\n")
    return style, favourites

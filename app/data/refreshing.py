"""A bundle that extends the human one with the current release of some of its sources."""

import csv
import json
from collections.abc import Collection, Mapping, Sequence
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import NamedTuple

from brw.data import fetching
from brw.data.producers.download import DATE
from brw.data.producers.recipes import EVIDENCE, Downloaded, Recipe, Sources
from brw.data.toml import read_toml
from brw.data.updates import MANIFEST
from brw.home import whole_file
from brw.loader.errors import InputError
from brw.progress import log

_HEADING = "# Written anew by each `brw fetch --bundle`. To change it, extend it in another file.\n"
NEEDS = {name: recipe.downloads for name, recipe in EVIDENCE.items()}
"""The downloads behind each source that `fetch_bundle` renews."""


class Renewal(NamedTuple):
    """By source: what was made, what could not be made, and the downloads that others wait for."""

    summaries: dict[str, str]
    problems: dict[str, str]
    waiting: dict[str, list[str]]


def release_date(record: Mapping[str, str]) -> str:
    """The date that the file gives, or else its server, or else the day of the download."""
    if stated := DATE.search(record["version"]):
        return stated[0]
    try:
        return parsedate_to_datetime(record["modified"]).date().isoformat()
    except ValueError:
        return record["fetched_at"][:10]


def _released(name: str, records: list[Mapping[str, str]]) -> str:
    dates = sorted(map(release_date, records[:1] if name == "go" else records))
    return dates[0] if dates[0] == dates[-1] else f"{dates[0]} to {dates[-1]}"


def listed_sources(folder: Path) -> dict[str, dict[str, str]]:
    """The keys of each source in a folder's manifest."""
    manifest = folder / MANIFEST
    listed = read_toml(manifest).get("source", []) if manifest.exists() else []
    return {source["name"]: source for source in listed}


def renew(
    folder: Path, start: str, recipes: Mapping[str, Recipe], stale: Collection[str]
) -> Renewal:
    """Make the ``stale`` sources again from the folder's downloads, and write the manifest, which
    begins with ``start``. It does not list a source that cannot be made."""
    names = dict.fromkeys(name for recipe in recipes.values() for name in recipe.downloads)
    records = {name: found for name in names if (found := fetching.recorded(folder, name))}
    downloads = {
        name: Downloaded(folder / record["file"], *fetching.SOURCES[name][:2])
        for name, record in records.items()
    }
    listed = {name: keys for name, keys in listed_sources(folder).items() if name not in stale}
    genes = folder / listed["genes"]["file"] if "genes" in listed else None
    sources, renewal = Sources(folder, downloads, genes), Renewal({}, {}, {})
    for name, recipe in (pair for pair in recipes.items() if pair[0] in stale):
        held = [records[each] for each in recipe.downloads if each in records]
        if len(held) < (1 if recipe.any_of else len(recipe.downloads)):
            renewal.waiting[name] = [each for each in recipe.downloads if each not in records]
            continue
        try:
            keys, renewal.summaries[name] = sources.make(name)
        except (InputError, UnicodeError, csv.Error) as error:
            renewal.problems[name] = str(error).replace(f"{folder}/", "")
            continue
        if keys:
            shipped = sources.shipped.get(name)
            about = {x: getattr(shipped, x, "") for x in ("kind", "credit", "licence", "label")}
            about |= {**recipe.keys, "released": _released(name, [*held])}
            listed[name] = {"name": name} | about | keys
    text = start
    for name in (name for name in recipes if name in listed):
        lines = [f"{key} = {json.dumps(value)}\n" for key, value in listed[name].items() if value]
        text += "\n[[source]]\n" + "".join(lines)
    with whole_file(folder / MANIFEST) as draft:
        draft.write_text(text, "utf-8")
    return renewal


def fetch_problem(name: str, folder: Path, urls: Sequence[str]) -> str:
    """Download one source. If that fails, return the message, with ``--url`` as a bundle has it."""
    try:
        fetching.fetch(name, folder, urls=urls)
    except InputError as error:
        return str(error).replace("--url ADDRESS", f"--url {name}=ADDRESS")
    return ""


def _download(folder: Path, urls: Mapping[str, Sequence[str]]) -> None:
    names = list(dict.fromkeys(name for needs in NEEDS.values() for name in needs))
    if unknown := set(urls) - set(names):
        raise InputError(f"The bundle does not use {min(unknown)!r}. It uses: {', '.join(names)}.")
    is_fresh = False
    for name in names:
        if problem := fetch_problem(name, folder, urls.get(name, ())):
            record = fetching.recorded(folder, name)
            earlier = (
                f" The copy that was downloaded on {record['fetched_at'][:10]} is used."
                if record
                else ""
            )
            log.warning("%s", problem + earlier)
        else:
            is_fresh = True
    if not is_fresh:
        raise InputError(
            "Nothing could be downloaded, so nothing changed. Check the internet connection."
        )


def fetch_bundle(folder: str | Path, *, urls: Mapping[str, Sequence[str]] | None = None) -> Path:
    """Download the current releases of the human evidence, and make a bundle of them.

    The new bundle extends ``human``. If a source has no public address or cannot be downloaded, the
    file that comes with brw is used.

    Parameters
    ----------
    folder : str or Path
        The folder for the downloads and the manifest.
    urls : dict of str to list of str, optional
        Other addresses or local files, by the names of sources that ``fetch`` accepts.

    Returns
    -------
    Path
        The manifest of the new bundle.

    Raises
    ------
    InputError
        If nothing could be downloaded, or if the folder holds another manifest.

    Examples
    --------
    >>> import brw
    >>> manifest = brw.fetch_bundle("current")  # doctest: +SKIP
    >>> data = brw.Dataset.from_bundle(manifest)  # doctest: +SKIP
    """
    folder = Path(folder)
    manifest = folder / MANIFEST
    if manifest.exists() and not manifest.read_text("utf-8", "replace").startswith(_HEADING):
        raise InputError("This manifest would be overwritten. Name another folder.", str(manifest))
    _download(folder, urls or {})
    start = f'{_HEADING}name = "human-current"\nextends = "human"\n'
    renewal = renew(folder, start, EVIDENCE, EVIDENCE)
    needing = {name: f"It needs {', '.join(own)}." for name, own in renewal.waiting.items()}
    for name, problem in (needing | renewal.problems).items():
        log.warning(
            "%s", f"{name} is not updated, so the file that comes with brw is used. {problem}"
        )
    for name, keys in listed_sources(folder).items():
        log.info(
            "%s was downloaded (release %s). %s", name, keys["released"], renewal.summaries[name]
        )
    return manifest

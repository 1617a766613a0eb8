"""Updating the human bundle from the original databases, and undoing an update."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from brw.cypher.errors import DatabaseError
from brw.data import fetching, refreshing, updates
from brw.data.additions import assemble
from brw.data.assembly import Shaping
from brw.data.bundle import Bundle
from brw.data.manifest import is_outdated, update_heading
from brw.data.producers.hpo import TERMS_OF_USE
from brw.data.producers.recipes import EVIDENCE, KNOWLEDGE
from brw.data.tables import frame, from_rows
from brw.loader.errors import InputError, listing
from brw.progress import log, task
from brw.server.connection import uses_own_server
from brw.server.local import LocalServer

if TYPE_CHECKING:
    import pandas as pd

Address = str | PathLike[str]
UPDATED, UNCHANGED, FAILED, UNDONE = "updated", "unchanged", "failed", "undone"
_RECIPES = EVIDENCE | KNOWLEDGE
NAMES = list(dict.fromkeys(x for own in (KNOWLEDGE | EVIDENCE).values() for x in own.downloads))
_START = 'name = "human"\nextends = "human"\n'
_LONG = 1_000  # records
_LEAST_KEPT = 0.8  # of the records of a long download, by the next


class Outcome(NamedTuple):
    """What became of one download. ``released`` is the date of the release that is now in use."""

    name: str
    status: str
    released: str
    detail: str


def _stale(downloads: Iterable[str]) -> list[str]:
    """The sources that are made from any of these downloads."""
    changed = set(downloads)
    return [
        name
        for name, own in _RECIPES.items()
        if changed.intersection(own.downloads + own.also_reads)
    ]


def _shrinkage(name: str, before: Mapping[str, str], after: Mapping[str, str]) -> str:
    """A warning if a download is much smaller than the last. Only its size shows a cut between
    rows.
    """
    old, new = int(before.get("records", 0)), int(after["records"])
    if old < _LONG or new >= _LEAST_KEPT * old:
        return ""
    return (
        f"The new file has {new:,} records, and the one in use has {old:,}, so the new file seems "
        "to be cut short. If you are sure that it is complete, first run: brw update --undo "
        f"{name}"
    )


class _Update:
    """One update, in a draft folder that starts as a copy of the current one."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._earlier = folder, updates.current()
        self._before = {name: fetching.recorded(folder, name) for name in NAMES}
        self._changed: list[str] = []
        self._problems: dict[str, str] = {}
        self._renewal = refreshing.Renewal({}, {}, {})

    def _put_back(self, name: str, problem: str) -> None:
        """Return to the download that was in use."""
        self._problems[name] = problem
        record = self._before[name]
        fetching.record(self._folder, name, record)
        if record and self._earlier:
            updates.share(self._earlier / record["file"], self._folder / record["file"])

    def download(self, name: str, addresses: Sequence[str]) -> None:
        log.info("Getting %s.", name)
        before = self._before[name] or {}
        if problem := refreshing.fetch_problem(name, self._folder, addresses):
            self._problems[name] = problem
        elif (after := fetching.recorded(self._folder, name)) and after["sha256"] != before.get(
            "sha256"
        ):
            if problem := _shrinkage(name, before, after):
                self._put_back(name, problem)
            else:
                self._changed.append(name)

    def remove(self, name: str) -> None:
        if self._before[name]:
            fetching.record(self._folder, name, None)
            self._changed.append(name)

    def apply(self) -> None:
        """Build the sources. If a download makes one fail, undo that download and build the rest
        again.

        The sources are matched to the lists that come with brw, so all are built again after an
        upgrade of brw.
        """
        if remakes_all := self._earlier is not None and is_outdated(self._earlier):
            log.info("Preparing the earlier downloads again, for this release of brw.")
        stale = list(_RECIPES) if remakes_all else _stale(self._changed)
        start = update_heading() + _START
        while self._changed or remakes_all:
            with task("Preparing the new sources"):
                self._renewal = refreshing.renew(self._folder, start, _RECIPES, stale)
            if not self._renewal.problems:
                self._adopt()
                return
            source, problem = next(iter(self._renewal.problems.items()))
            recipe = _RECIPES[source]
            own = [name for name in self._changed if name in recipe.downloads]
            blamed = own or [name for name in self._changed if name in recipe.also_reads]
            if not blamed:
                raise InputError(
                    f"The source {source} could not be prepared again, so nothing changed. "
                    f"{problem}"
                )
            for name in blamed:
                self._put_back(name, problem)
                self._changed.remove(name)

    def _adopt(self) -> None:
        """Read the whole new bundle as a check, which also fills the cache, and start to use it."""
        listed = refreshing.listed_sources(self._folder)
        used = {keys["file"] for keys in listed.values()} | {updates.MANIFEST, fetching.MANIFEST}
        used |= {own["file"] for name in NAMES if (own := fetching.recorded(self._folder, name))}
        for file in (each for each in self._folder.iterdir() if each.name not in used):
            file.unlink()
        try:
            assemble([Bundle.open(self._folder)], Shaping())
        except InputError as error:
            raise InputError(
                f"The new sources do not fit the rest of the data, so nothing changed. {error}"
            ) from None
        updates.adopt(self._folder)

    def outcome(self, name: str, undo: bool) -> Outcome:
        record = fetching.recorded(self._folder, name)
        released = refreshing.release_date(record) if record else ""
        if name in self._problems:
            kept = (
                f"The release of {released} stays in use."
                if record
                else "brw continues without this source."
            )
            return Outcome(name, FAILED, released, f"{self._problems[name]} {kept}")
        if name not in self._changed or undo:
            return Outcome(name, UNDONE if name in self._changed else UNCHANGED, released, "")
        said = []
        for source, recipe in _RECIPES.items():
            own = [each for each in self._changed if each in recipe.downloads]
            if name in own and source in self._renewal.waiting:
                missing = " ".join(self._renewal.waiting[source])
                said.append(
                    f"The source {source} is renewed only after you also run: brw update {missing}"
                )
            elif own[-1:] == [name] and source in self._renewal.summaries:
                said.append(self._renewal.summaries[source])
        return Outcome(name, UPDATED, released, " ".join(said))


def _renew_graph() -> None:
    """If Neo4j has the human bundle, load the new version. Runs and edits in the graph stay."""
    from brw.store.database import Database

    if uses_own_server() and LocalServer().is_new:
        return
    try:
        with Database() as database:
            if database.sources()["name"].str.startswith("human/").any():
                database.load_bundle("human", keep_edits=True)
    except DatabaseError as error:
        log.warning("Neo4j still has the earlier data. The next brw find will update it. %s", error)


def _addresses(given: Address | Sequence[Address]) -> list[str]:
    return [str(given)] if isinstance(given, str | PathLike) else list(map(str, given))


def outcomes_of_update(
    names: Sequence[str], urls: Mapping[str, Address | Sequence[Address]], undo: bool, store: bool
) -> list[Outcome]:
    """`update`, with each failure as an outcome."""
    if undo and urls:
        raise InputError("--undo downloads nothing, so it takes no --url. Give only one of them.")
    wanted = list(dict.fromkeys([*names, *urls]))
    if unknown := [name for name in wanted if name not in NAMES]:
        raise InputError(f"No source is named {unknown[0]!r}. Choose from: {', '.join(NAMES)}.")
    with updates.only_update():
        if undo and not wanted:
            status = UNDONE if updates.discard() else UNCHANGED
            found = [Outcome("all", status, "", "brw uses the data that came with it.")]
        else:
            wanted = [name for name in NAMES if name in wanted or not wanted]
            if not undo and any(name.startswith("hpo") for name in wanted):
                log.warning("%s", TERMS_OF_USE)
            with updates.draft() as folder:
                work = _Update(folder)
                for name in wanted:
                    if undo:
                        work.remove(name)
                    else:
                        work.download(name, _addresses(urls.get(name, ())))
                work.apply()
                found = [work.outcome(name, undo) for name in wanted]
        if store and any(each.status != FAILED for each in found):
            _renew_graph()
    return found


def raise_failures(outcomes: Sequence[Outcome], with_details: bool) -> None:
    """An error, if any source failed."""
    if failed := [each for each in outcomes if each.status == FAILED]:
        details = "".join(f"\n{each.name}: {each.detail}" for each in failed)
        others = " The other sources are up to date." if len(failed) < len(outcomes) else ""
        names = listing([each.name for each in failed], len(NAMES))
        raise InputError(f"Not updated: {names}.{others}{details if with_details else ''}")


def update(
    names: str | Sequence[str] = (),
    *,
    urls: Mapping[str, Address | Sequence[Address]] | None = None,
    undo: bool = False,
    store: bool = True,
) -> pd.DataFrame:
    """Download the current releases of the human data, and use them from now on.

    After an update, the bundle ``"human"`` means the updated data.

    Parameters
    ----------
    names : str or list of str, optional
        The sources to update, such as ``"clingen"`` or ``"hpo-annotations"``. If neither ``names``
        nor ``urls`` names a source, all sources are updated.
    urls : dict, optional
        For some sources, an address or a local file to use in place of the usual address.
    undo : bool, default=False
        Return to the data that came with brw, for the named sources or otherwise for all.
    store : bool, default=True
        Also update the copy of the data in Neo4j, if there is one.

    Returns
    -------
    pandas.DataFrame
        One row for each source. The columns are ``name``, ``status`` (``updated``, ``unchanged`` or
        ``undone``), ``released`` (the date of the release) and ``detail`` (what changed).

    Raises
    ------
    InputError
        If a source cannot be downloaded or read. That source stays as it was, and the others are
        updated.

    Examples
    --------
    To update from a file that you downloaded from ClinGen, and then to undo that:

    >>> import brw
    >>> changes = brw.update(urls={"clingen": "clingen.csv"})  # doctest: +SKIP
    >>> brw.update("clingen", undo=True)["status"].tolist()  # doctest: +SKIP
    ['undone']
    """
    found = outcomes_of_update(
        [names] if isinstance(names, str) else names, urls or {}, undo, store
    )
    raise_failures(found, with_details=True)
    return frame(from_rows(Outcome._fields, found))

"""Loading and removing sources and bundles, and saying what came of it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from brw.cypher.client import Client
from brw.data import access, selection
from brw.data.bundle import Bundle
from brw.data.universe import ADDITION, overlap_problem
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import Fate, tally
from brw.loader.graph import import_tables, projection
from brw.loader.graph.ingest import Change
from brw.loader.graph.stored import Record, Stored
from brw.loader.tidy import Facts, Source
from brw.progress import log, task
from brw.server.connection import check_room
from brw.server.importing import import_graph
from brw.server.local import LocalServer
from brw.version import __version__

LITTLE_IN_COMMON = 0.05
WORTH_A_RESTART = 200_000  # records
_IDENTIFYING = ("kind", "name", "checksum", "options", "released", "credit", "licence", "label")


def _share(old: Source, new: Source) -> float:
    """How much of the smaller of two sources the other has too."""
    if isinstance(new.table, Facts):
        common, sizes = len({*old.table.rows} & {*new.table.rows}), (len(old.table), len(new.table))
    else:
        before, after = projection.pairs(old), projection.pairs(new)
        common, sizes = int(before.has(after).sum()), (len(before), len(after))
    return common / min(sizes) if min(sizes) else 1.0


def _change(
    client: Client, stored: Stored, new: Sequence[Source], gone: Sequence[Record]
) -> Change:
    for source in new:
        if (old := stored.named(source.provenance)) and old.get("bundle", "") != source.bundle:
            raise InputError(
                f"The name {source.name} is taken by a source of "
                f"{'the bundle ' + old['bundle'] if old.get('bundle') else 'your own'}. Load your "
                "file under another --name, or remove the other with brw sources remove."
            )
    change = Change(stored, access.CONTEXT, new, gone)
    if records := sum(len(source.table) for source in change.rewritten):
        check_room(client.address.uri, records)
    return change


def _outcome(stored: Stored, change: Change, source: Source) -> tuple[str, str]:
    """What loading a source does, and what to warn of."""
    if (old := change.older.get(source)) is None:
        return "Loaded.", ""
    undone = f"The edits made to {source.name} in the graph are undone." if old["edited"] else ""
    if change.is_same(source):
        return "It is loaded again." if undone else "It is already loaded; nothing changed.", undone
    if _share(stored.as_loaded(old), source) >= LITTLE_IN_COMMON:
        return "It replaces the earlier version.", undone
    return "It replaces the earlier version.", (
        f"{source.path or source.file or source.name} has replaced "
        f"{old.get('path') or old['file'] or 'a table'}, which was also "
        f"loaded as {source.name}, though the two have almost nothing in common. To keep both, "
        f"load the earlier one again under another --name. {undone}"
    ).strip()


def load(client: Client, sources: Sequence[Source]) -> list[dict[str, list[Fate]]]:
    """Load some sources as one change, and return each one's genes' fates by network."""
    with access.write(client, long=True) as stored:
        change = _change(client, stored, sources, ())
        outcomes = [_outcome(stored, change, source) for source in sources]
        if change.rewritten or not all(map(change.is_same, sources)):
            with task(f"Loading {listing([source.name for source in sources])}") as advance:
                change.apply(advance)
    fates = list(map(change.linker.fates, sources))
    for source, (outcome, warning), own in zip(sources, outcomes, fates, strict=True):
        log.info("%s %s", source.summary(), outcome)
        if warning:
            log.warning("%s", warning)
        for name, found in own.items() if source.kind != "network" else ():
            log.info("Its genes in the network %s: %s.", name, tally(found))
            if problem := overlap_problem(found, change.linker.network(name)):
                log.warning("It cannot be used with %s. %s", name, problem)
    return fates


def is_current(bundle: Bundle, keep_edits: bool, stored: Stored) -> bool:
    """Whether a bundle is loaded from the very files that it has now, by this version of brw."""
    listed = [source for source in stored.listed if source.get("bundle") == bundle.name]
    wanted, found = (
        {
            (*(each.get(key) for key in _IDENTIFYING), bool(each.get("knows_diseases")))
            for each in own
        }
        for own in (bundle.identities(), listed)
    )
    if wanted != found or any(source["read_by"] != __version__ for source in listed):
        return False
    return keep_edits or not any(source["edited"] for source in selection.check(stored, listed))


def import_bundle(bundle: Bundle, server: LocalServer) -> bool:
    """Fill brw's own store with a bundle through Neo4j's importer, if that store is empty."""

    def write(folder: Path) -> None:
        import_tables.write_tables(bundle.sources(), access.CONTEXT, folder)

    if done := import_graph(server, write, **import_tables.options(bundle.sources())):
        _say_loaded(bundle)
    return done


def _say_loaded(bundle: Bundle) -> None:
    count = len(bundle.identities())
    log.info("Loaded the bundle %s: %d source%s.", bundle.name, count, "s" * (count != 1))


def load_bundle(client: Client, bundle: Bundle, keep_edits: bool) -> None:
    """Load a bundle by transactions, in place of any other version of it."""
    sources = bundle.sources()
    names = {(source.kind, source.name) for source in sources}
    with access.write(client, long=True) as stored:
        if is_current(bundle, keep_edits, stored):  # another command was loading it
            return
        own = (source for source in stored.listed if source.get("bundle") == bundle.name)
        change = _change(
            client, stored, sources, [s for s in own if (s["kind"], s["name"]) not in names]
        )
        edited = [old["name"] for old in change.older.values() if old["edited"]]
        with task(f"Loading the bundle {bundle.name}") as advance:
            change.apply(advance)
    _say_loaded(bundle)
    if edited:
        log.warning("The edits made to %s in the graph are undone.", listing(edited))


def _to_remove(name: str, kind: str | None, listed: list[Record]) -> list[Record]:
    found = [s for s in listed if s["name"] == name and kind in (None, s["kind"])]
    bundled = [
        s for s in listed if name in (own := s.get("bundle"), own and own.partition(ADDITION)[0])
    ]
    if bundled and kind in (None, "bundle"):
        if not found:
            return bundled
        found.append({"kind": "bundle"})
    if len(found) > 1:
        kinds = listing([source["kind"] for source in found])
        raise InputError(f"Several sources are named {name!r}. Add --kind: {kinds}.")
    if not found:
        loaded = (
            f"{s.get('bundle') or s['name']} ({'bundle' if s.get('bundle') else s['kind']})"
            for s in listed
        )
        there = listing(list(dict.fromkeys(loaded))) or "none"
        raise InputError(f"There is no such source as {name!r}. Loaded: {there}.")
    if ADDITION not in (bundle := found[0].get("bundle", ADDITION)):
        raise InputError(
            f"{name} is part of the bundle {bundle}, which is removed whole: brw sources remove "
            f"{bundle}. To rank without one source, extend the bundle with a manifest that has "
            f'without = ["{name.partition("/")[2]}"].'
        )
    return found


def remove(client: Client, name: str, kind: str | None) -> None:
    """Remove a source, or a bundle with the files that were added to it."""
    with access.write(client, long=True) as stored:
        change = _change(client, stored, (), _to_remove(name, kind, stored.listed))
        with task(f"Removing {name}") as advance:
            change.apply(advance)

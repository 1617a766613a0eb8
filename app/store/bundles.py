"""Loading a bundle, and renewing one of which another version is loaded."""

import hashlib
import json
from pathlib import Path

from brw.cypher.client import Client
from brw.data import access, selection
from brw.data.bundle import Bundle
from brw.loader.errors import listing
from brw.loader.graph import import_tables, kept, projection
from brw.loader.graph.stored import Record, Stored, key_of
from brw.loader.source_kinds import KINDS
from brw.loader.tidy import Source
from brw.progress import log, task
from brw.server.importing import import_graph
from brw.server.local import LocalServer
from brw.store.loading import checked_change
from brw.version import __version__

WORTH_A_RESTART = 200_000  # records
_IDENTIFYING = ("checksum", "options", "released", "credit", "licence", "label", "knows_diseases")


def _stamp(bundle: Bundle) -> str:
    """A hash of the bundle's files and of the version of brw that reads them."""
    said = json.dumps([bundle.identities(), __version__], sort_keys=True)
    return hashlib.sha256(said.encode()).hexdigest()[:16]


def _loaded(bundle: Bundle, stored: Stored) -> list[Record]:
    return [source for source in stored.listed if source.get("bundle") == bundle.name]


def is_current(bundle: Bundle, keep_edits: bool, stored: Stored) -> bool:
    """Whether a bundle is loaded from the very files that it has now, by this version of brw.

    With ``keep_edits`` a source counts that was passed over for its edits, while it has them.
    """
    wanted, loaded = {key_of(each): each for each in bundle.identities()}, _loaded(bundle, stored)

    def holds(source: Record) -> bool:
        if source.get("passed_over"):
            return (
                keep_edits and source["passed_over"] == _stamp(bundle) and stored.has_edits(source)
            )
        own = wanted.get(key_of(source), {})
        same = all((source.get(key) or None) == own.get(key) for key in _IDENTIFYING)
        return same and source["read_by"] == __version__

    if wanted.keys() - set(map(key_of, loaded)):
        return False
    if not keep_edits or any(source.get("passed_over") for source in loaded):
        selection.check(stored, loaded)
    return all(map(holds, loaded)) and (keep_edits or not any(s["edited"] for s in loaded))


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


def _say_renewing(bundle: Bundle, renewed: list[str], gone: list[str]) -> None:
    said = [
        f"{verb} {listing([name.removeprefix(f'{bundle.name}/') for name in names], 20)}"
        for verb, names in (("updating", renewed), ("removing", gone))
        if names
    ]
    if said:
        message = (
            "The bundle %s has changed, so brw is %s. Stored runs keep the data that they were "
            "made from."
        )
        log.info(message, bundle.name, "; ".join(said))


def _passed_over(stored: Stored, loaded: list[Record], new: dict[str, Source]) -> list[Record]:
    """The edited sources that would be written anew or removed."""

    def changes(old: Record) -> bool:
        source = new.get(key_of(old))
        return source is None or projection.fingerprint(source) != stored.fingerprint(old)

    suspects = (old for old in loaded if old["edited"] or KINDS[old["kind"]].is_edited_unnoticed)
    return [old for old in suspects if changes(old) and stored.has_edits(old)]


def load_bundle(client: Client, bundle: Bundle, keep_edits: bool) -> None:
    """Load a bundle by transactions, in place of any other version of it."""
    new = {key_of(source.provenance): source for source in bundle.sources()}
    with access.write(client, long=True) as stored:
        if is_current(bundle, keep_edits, stored):  # another command was loading it
            return
        loaded = selection.check(stored, _loaded(bundle, stored))
        passed = _passed_over(stored, loaded, new) if keep_edits else []
        for old in passed:
            new.pop(key_of(old), None)
            kept.keep_as_edited(stored, old)
        gone = [old for old in loaded if key_of(old) not in new and old not in passed]
        change = checked_change(client, stored, [*new.values()], gone, keep_edits=keep_edits)
        if loaded:
            _say_renewing(bundle, [s.name for s in change.renewed], [s["name"] for s in gone])
        with task(f"Loading the bundle {bundle.name}") as advance:
            change.apply(advance)
        mark = {"passed_over": _stamp(bundle)}
        for old in passed:
            stored.transaction.run("sources/put", key=key_of(old), properties=mark, same=True)
    selection.warn_of_edits([old | mark for old in passed])
    if not loaded:
        _say_loaded(bundle)
    elif not keep_edits and (edited := [old["name"] for old in loaded if old["edited"]]):
        log.warning("The edits made to %s in the graph are undone.", listing(edited))


def beside_edits(addition: Bundle, stored: Stored) -> Bundle:
    """An added file's bundle. It is renamed if an edited source from another file has its name."""
    (wanted,) = addition.identities()
    old = stored.named(wanted)
    if old is None or old["checksum"] == wanted["checksum"] or not stored.has_edits(old):
        return addition
    return addition.renamed(f"{addition.name}-{wanted['checksum'][:8]}")

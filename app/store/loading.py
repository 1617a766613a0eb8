"""Loading and removing sources, and saying what came of it."""

from __future__ import annotations

from collections.abc import Sequence

from brw.cypher.client import Client
from brw.data import access
from brw.data.universe import ADDITION, overlap_problem
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import Fate, tally
from brw.loader.graph import kept, projection
from brw.loader.graph.ingest import Change
from brw.loader.graph.stored import Record, Stored, key_of
from brw.loader.tidy import Facts, Source
from brw.progress import log, task
from brw.server.connection import check_room

LITTLE_IN_COMMON = 0.05


def _share(old: Source, new: Source) -> float:
    """The share of the smaller of two sources that the other also has."""
    if isinstance(new.table, Facts):
        common, sizes = len({*old.table.rows} & {*new.table.rows}), (len(old.table), len(new.table))
    else:
        before, after = projection.pairs(old), projection.pairs(new)
        common, sizes = int(before.has(after).sum()), (len(before), len(after))
    return common / min(sizes) if min(sizes) else 1.0


def checked_change(
    client: Client, stored: Stored, new: Sequence[Source], gone: Sequence[Record], **how: bool
) -> Change:
    """A `Change` that takes no other source's name, and that fits on the disk."""
    for source in new:
        if (old := stored.named(source.provenance)) and old.get("bundle", "") != source.bundle:
            raise InputError(
                f"The name {source.name} is already used by a source of "
                f"{'the bundle ' + old['bundle'] if old.get('bundle') else 'your own'}. Load your "
                "file under another name with --name, or remove the other source with brw sources "
                "remove."
            )
    change = Change(stored, access.CONTEXT, new, gone, **how)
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
        f"{old.get('path') or old['file'] or 'a table'}, because both were loaded under the name "
        f"{source.name}. The two have almost nothing in common. To keep both, load the earlier "
        f"one again under another name with --name. {undone}"
    ).strip()


def load(client: Client, sources: Sequence[Source]) -> list[dict[str, list[Fate]]]:
    """Load some sources as one change, and return each one's genes' fates by network."""
    with access.write(client, long=True) as stored:
        change = checked_change(client, stored, sources, ())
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
        raise InputError(
            f"Several sources are named {name!r}. Their kinds are: {kinds}. Choose one with --kind."
        )
    if not found:
        loaded = (
            f"{s.get('bundle') or s['name']} ({'bundle' if s.get('bundle') else s['kind']})"
            for s in listed
        )
        there = listing(list(dict.fromkeys(loaded))) or "none"
        raise InputError(f"There is no source named {name!r}. The loaded ones are: {there}.")
    if ADDITION not in (bundle := found[0].get("bundle", ADDITION)):
        raise InputError(
            f"{name} is part of the bundle {bundle}, which can only be removed as a whole, with "
            f"brw sources remove {bundle}. To rank without this one source, extend the bundle with "
            f'a manifest that has without = ["{name.partition("/")[2]}"].'
        )
    return found


def remove(client: Client, name: str, kind: str | None) -> None:
    """Remove a source, or a bundle with the files that were added to it, in every version."""
    with access.write(client, long=True) as stored:
        versions = kept.listed(stored)
        known = {key_of(source): source for source in (*versions, *stored.listed)}
        keys = set(map(key_of, _to_remove(name, kind, list(known.values()))))
        gone, versions = (
            [s for s in own if key_of(s) in keys] for own in (stored.listed, versions)
        )
        runs = [run["title"] for source in gone for run in kept.users(stored, source)]
        runs += [run for version in versions for run in version["runs"]]
        change = checked_change(client, stored, (), gone, for_good=True)
        with task(f"Removing {name}") as advance:
            change.apply(advance)
        kept.drop(stored, versions)
    if runs:
        log.warning(
            "These runs keep their rankings, but lose their evidence and cannot be explained: %s.",
            listing(list(dict.fromkeys(runs)), 50, 200),
        )

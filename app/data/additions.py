"""A bundle together with the files that a user brings in beside it."""

from collections.abc import Mapping, Sequence
from itertools import chain, count
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from brw.data.assembly import Assembly, Shaping
from brw.data.bundle import Bundle
from brw.data.cache import assembled
from brw.data.inputs import guess_kind, has_options, is_file
from brw.data.manifest import Entry
from brw.loader.errors import InputError, path_text
from brw.loader.source_kinds import KINDS
from brw.loader.tables.options import ReadOptions
from brw.progress import log

Additions: TypeAlias = str | PathLike[str] | Sequence[Any] | Mapping[str, Any]
"""Files, each a path, ``KIND=PATH`` or a path with `ReadOptions`; or such files by kind."""
_ADDED = [kind for kind in KINDS if kind != "genes"]


def _listed(files: Any) -> list[Any]:
    return [files] if is_file(files) or not isinstance(files, list | tuple) else list(files)


def _with_kind(
    kind: str | None, given: Any, bundle: Bundle
) -> tuple[str, tuple[Path, ReadOptions]]:
    if not is_file(given):
        raise InputError("Only a file can be added to a bundle. Save the table as a file first.")
    file, options = given if has_options(given) else (given, ReadOptions())
    start, sign, rest = str(file).partition("=")
    if kind is None and sign and not Path(file).exists():
        kind, file = start, rest
    if kind not in (None, *_ADDED):
        raise InputError(
            f"A source of the kind {kind!r} cannot be added. Choose from: {', '.join(_ADDED)}."
        )
    if not (path := Path(file)).is_file():
        raise InputError("There is no such file. Check the path.", path_text(path))
    if kind is None:
        kind = guess_kind((path, options), bundle.universe.recogniser)
        log.info("%s is added as %s.", path_text(path), kind)
    return kind, (path, options)


def by_kind(add: Additions, bundle: Bundle) -> dict[str, list[tuple[Path, ReadOptions]]]:
    """The files under their kinds, which are told from the content where they are not given."""
    found: dict[str, list[tuple[Path, ReadOptions]]] = {}
    for stated, files in add.items() if isinstance(add, Mapping) else [(None, add)]:
        for kind, file in (_with_kind(stated, each, bundle) for each in _listed(files)):
            found.setdefault(kind, []).append(file)
    return found


def with_additions(given: str | Path | Bundle, add: Additions = ()) -> list[Bundle]:
    """The bundle, then a bundle of one source for each added file."""
    bundles = [base := Bundle.open(given)]
    taken = {each["name"].removeprefix(f"{base.name}/") for each in base.identities()}
    for kind, files in by_kind(add, base).items():
        for path, options in files:
            stem = path_text(path.name).partition(".")[0] or kind
            names = chain([stem], (f"{stem}-{number}" for number in count(2)))
            taken.add(name := next(name for name in names if name not in taken))
            bundles.append(base.addition(Entry(name, kind, path, options)))
    return bundles


def assemble(bundles: list[Bundle], shaping: Shaping) -> Assembly:
    """From the files, or from the cache of what they gave before."""
    return assembled(
        [identity for bundle in bundles for identity in bundle.identities()],
        shaping,
        lambda: [source for bundle in bundles for source in bundle.sources()],
    )

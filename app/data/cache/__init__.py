"""Assembled bundles, kept under ``BRW_HOME`` so that a repeated command need not read them again.

An entry's name covers all that it was made from: each source's checksum, options and edits, the
shaping, and the code. So an entry is never out of date; it just stops being asked for.
The entry that was used last also stays in memory.
"""

import hashlib
import json
import logging
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import scipy

from brw import analysis, data, loader
from brw.data.assembly import Assembly, Shaping
from brw.data.cache import mapped
from brw.home import home, whole_file
from brw.loader.errors import InputError
from brw.loader.tidy import Source
from brw.progress import log

KEPT = 4
_MAKING = threading.Lock()
_latest: dict[tuple[Path, int], tuple[Assembly, list[str]]] = {}  # one at most
_CONTENT = ("kind", "name", "checksum", "options", "edited")
_IDENTIFYING = (*_CONTENT, "bundle", "released", "credit", "licence", "label", "knows_diseases")


@cache
def _code() -> str:
    digest = hashlib.sha256(f"{np.__version__} {scipy.__version__}".encode())
    for package in (analysis, data, loader):
        for path in sorted(Path(package.__path__[0]).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def _entry(identities: Iterable[Mapping[str, Any]], shaping: Shaping) -> Path:
    sources = sorted(
        json.dumps([each.get(key) or "" for key in _IDENTIFYING]) for each in identities
    )
    name = hashlib.sha256(json.dumps([_code(), asdict(shaping), sources]).encode()).hexdigest()
    return home() / "cache" / f"{name[:32]}.pickle"


@contextmanager
def _warnings() -> Iterator[list[str]]:
    said: list[str] = []
    thread = threading.get_ident()

    def note(record: logging.LogRecord) -> bool:
        said.extend(
            [record.getMessage()] * (record.levelno >= logging.WARNING and record.thread == thread)
        )
        return True

    log.filters.insert(0, note)
    try:
        yield said
    finally:
        log.filters.remove(note)


def _read(entry: Path) -> tuple[Assembly, list[str]] | None:
    found: tuple[Assembly, list[str]] | None = mapped.load(entry)
    if found:
        with suppress(OSError):
            entry.touch()  # the entries that were used last are kept
    return found


def _write(entry: Path, parts: Assembly, warnings: list[str]) -> None:
    with suppress(OSError, InputError):  # without room or rights, the next command reads again
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with whole_file(entry) as draft:
            mapped.dump((parts, warnings), draft)
        others = sorted(entry.parent.glob("*.pickle"), key=lambda path: -path.stat().st_mtime)
        for stale in others[KEPT:]:
            stale.unlink()


def _in_memory_as(entry: Path) -> tuple[Path, int]:
    """The key of an entry in memory. It has the file's time, so that a replaced file is noticed."""
    try:
        return entry, entry.stat().st_mtime_ns
    except OSError:
        return entry, 0


def _remember(entry: Path, found: tuple[Assembly, list[str]]) -> None:
    global _latest
    _latest = {_in_memory_as(entry): found}


def _assembly_in(entry: Path) -> Assembly:
    if (found := mapped.load(entry)) is None:
        raise InputError(
            "The cached copy of the bundle was removed while this command ran. Run the command "
            "again."
        )
    parts: Assembly = found[0]
    return parts


def _by_reference(parts: Assembly) -> Any:
    for (entry, _), (own, _) in _latest.items():
        if own is parts and entry.is_file():
            return _assembly_in, (entry,)
    return parts.__reduce_ex__(5)


def dump_for_this_machine(content: object, path: Path) -> None:
    """`mapped.dump`, where a cached assembly is only named, so that processes share its memory."""
    mapped.dump(content, path, {Assembly: _by_reference})


def assembled(
    identities: Iterable[Mapping[str, Any]], shaping: Shaping, read: Callable[[], list[Source]]
) -> Assembly:
    """The assembly of the bundled sources with these identities; ``read`` gives them if need be."""
    if shaping.components == "largest" or shaping.merge_genes:
        raise InputError(
            "A bundle always ranks all of its genes, and each gene has only one name in it. "
            "Remove --components and --merge-genes."
        )
    entry = _entry(identities, shaping)
    if not (found := _latest.get(_in_memory_as(entry)) or _read(entry)):
        with _MAKING:  # threads that want the same entry wait for the first
            if not (found := _read(entry)):
                with _warnings() as warnings:
                    parts = Assembly(read(), shaping)
                parts.prepare()
                _write(entry, parts, warnings)
                _remember(entry, (parts, warnings))
                return parts
    _remember(entry, found)
    for warning in found[1]:
        log.warning("%s", warning)
    return found[0]

"""Assembled bundles, kept under ``BRW_HOME`` so that a repeated command need not read them again.

An entry's name covers all that it was made from: each source's checksum, options and edits, the
shaping, and the code. So an entry is never out of date; it just stops being asked for.
"""

import gc
import hashlib
import json
import logging
import mmap
import os
import pickle
import threading
import zlib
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
from brw.home import home, whole_file
from brw.loader.errors import InputError
from brw.loader.tidy import Source
from brw.progress import log

KEPT = 4
_MAKING = threading.Lock()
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


@contextmanager
def _without_collection() -> Iterator[None]:
    """Searching the many new objects for cycles would take longer than making them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _read(entry: Path) -> tuple[Assembly, list[str]] | None:
    """A pickle runs code, so only the user's own file counts, and only if it is whole."""
    with suppress(OSError, ValueError), entry.open("rb") as file:
        if hasattr(os, "getuid") and os.fstat(file.fileno()).st_uid != os.getuid():
            return None
        content = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
        if zlib.crc32(content[:-4]).to_bytes(4) == content[-4:]:
            with suppress(OSError):
                entry.touch()
            index = bytes(content[int.from_bytes(content[-12:-4]) : -12])
            head, *arrays = (content[start:end] for start, end in json.loads(index))
            with _without_collection():
                found: tuple[Assembly, list[str]] = pickle.loads(head, buffers=arrays)
            return found
    return None


def _pieces(content: object) -> Iterator[bytes | memoryview]:
    """A pickle, its arrays, where each lies, and where that index starts. The arrays stand apart
    and aligned, so that reading maps them and copies nothing."""
    arrays: list[pickle.PickleBuffer] = []
    head = pickle.dumps(content, 5, buffer_callback=arrays.append)
    places, start = [], 0
    for piece in (memoryview(head), *(array.raw() for array in arrays)):
        places.append((start, start + len(piece)))
        yield piece
        yield (padding := bytes(-len(piece) % 64))
        start += len(piece) + len(padding)
    yield json.dumps(places).encode() + start.to_bytes(8)


def _write(entry: Path, parts: Assembly, warnings: list[str]) -> None:
    with suppress(OSError, InputError):  # without room or rights, the next command reads again
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with whole_file(entry) as draft, draft.open("wb") as file:
            check = 0
            for piece in _pieces((parts, warnings)):
                file.write(piece)
                check = zlib.crc32(piece, check)
            file.write(check.to_bytes(4))
        others = sorted(entry.parent.glob("*.pickle"), key=lambda path: -path.stat().st_mtime)
        for stale in others[KEPT:]:
            stale.unlink()


def assembled(
    identities: Iterable[Mapping[str, Any]], shaping: Shaping, read: Callable[[], list[Source]]
) -> Assembly:
    """The assembly of the bundled sources with these identities; ``read`` gives them if need be."""
    if shaping.components == "largest" or shaping.merge_genes:
        raise InputError(
            "A bundle ranks all of its genes, each under one name. Drop --components and "
            "--merge-genes."
        )
    entry = _entry(identities, shaping)
    if not (found := _read(entry)):
        with _MAKING:  # threads that want the same entry wait for the first
            if not (found := _read(entry)):
                with _warnings() as warnings:
                    parts = Assembly(read(), shaping)
                parts.prepare()
                _write(entry, parts, warnings)
                return parts
    for warning in found[1]:
        log.warning("%s", warning)
    return found[0]

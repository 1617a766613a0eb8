"""Pickles whose arrays are mapped from the file, so that processes share them and copy nothing."""

import copyreg
import gc
import io
import json
import mmap
import os
import pickle
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

_CHUNK = 2**16


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause garbage collection, which would take longer than creating the many new objects."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _checksum(file: BinaryIO, size: int) -> bytes:
    """The checksum of a file. It is read, not mapped, so that unused arrays stay out of memory."""
    check = 0
    for start in range(0, size, _CHUNK):
        check = zlib.crc32(file.read(min(_CHUNK, size - start)), check)
    return check.to_bytes(4)


def load(path: Path) -> Any:
    """Load what `dump` wrote. A pickle runs code, so a damaged or foreign file gives None."""
    with suppress(OSError, ValueError), path.open("rb") as file:
        if hasattr(os, "getuid") and os.fstat(file.fileno()).st_uid != os.getuid():
            return None
        content = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
        if _checksum(file, len(content) - 4) == content[-4:]:
            index = bytes(content[int.from_bytes(content[-12:-4]) : -12])
            head, *arrays = (content[start:end] for start, end in json.loads(index))
            with _without_collection():
                return pickle.loads(head, buffers=arrays)
    return None


def _pieces(content: object, reducers: Mapping[type, Any]) -> Iterator[bytes | memoryview]:
    """A pickle, its aligned arrays, where each lies, and where that index starts."""
    arrays: list[pickle.PickleBuffer] = []
    pickler = pickle.Pickler(head := io.BytesIO(), 5, buffer_callback=arrays.append)
    pickler.dispatch_table = copyreg.dispatch_table | dict(reducers)
    pickler.dump(content)
    places, start = [], 0
    for piece in (head.getbuffer(), *(array.raw() for array in arrays)):
        places.append((start, start + len(piece)))
        yield piece
        yield (padding := bytes(-len(piece) % 64))
        start += len(piece) + len(padding)
    yield json.dumps(places).encode() + start.to_bytes(8)


def dump(content: object, path: Path, reducers: Mapping[type, Any] | None = None) -> None:
    """Write any object and a checksum. ``reducers`` take the place of some types' own."""
    with path.open("wb") as file:
        check = 0
        for piece in _pieces(content, reducers or {}):
            file.write(piece)
            check = zlib.crc32(piece, check)
        file.write(check.to_bytes(4))

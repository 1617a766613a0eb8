"""Standard input and other pipes, which can be read only once, made readable many times."""

import io
import tempfile
import weakref
from collections.abc import Callable
from typing import IO, Any

_IN_MEMORY = 2**24
_STEP = 2**16


class Spool:
    """Keeps what a pipe has given. It takes no more than is asked for, so limits act early."""

    def __init__(self, pipe: IO[bytes], check_size: Callable[[int], None]) -> None:
        self._pipe, self._check_size, self._size, self._ended = pipe, check_size, 0, False
        self._kept = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._kept.close)

    def fill(self, size: float) -> int:
        """Take from the pipe until this much is kept, or it ends. Returns how much is kept."""
        while self._size < size and not self._ended:
            chunk = self._pipe.read(_STEP)
            self._kept.seek(self._size)
            self._size += self._kept.write(chunk)
            self._ended = not chunk
            self._check_size(self._size)
        return self._size

    def read(self, start: int, size: int) -> bytes:
        """Read ``size`` bytes from the position ``start``."""
        self.fill(start + size)
        self._kept.seek(start)
        return self._kept.read(size)


class Replay(io.RawIOBase):
    """One pass over a `Spool`, as a file."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self._place = spool, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        start = self._spool.fill(float("inf")) if whence == io.SEEK_END else self._place * whence
        self._place = max(start + offset, 0)
        return self._place

    def readinto(self, buffer: Any) -> int:
        chunk = self._spool.read(self._place, len(buffer))
        buffer[: len(chunk)] = chunk
        self._place += len(chunk)
        return len(chunk)

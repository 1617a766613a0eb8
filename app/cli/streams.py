"""Standard output that reports a failed write, and messages on standard error."""

import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from brw.data.tables import printable
from brw.loader.errors import InputError

_MOST_DETAILS = 5


class _Output(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())  # or it fails again at exit
            if isinstance(error, BrokenPipeError):
                raise
            raise InputError(
                f"Standard output was cut short ({error.strerror}), so the result is incomplete. "
                "Write it to a place with more free space."
            ) from None


@contextmanager
def checked_streams() -> Iterator[None]:
    """Make files and pipes UTF-8, as ``-o`` is, and a write that is cut short an error.

    Python gives them the system's code page, and when unbuffered it ignores a partial write.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="replace")
    original = sys.__stdout__
    if original is None or original is not sys.stdout or original.isatty():
        yield
        return
    original.flush()
    buffer = io.BufferedWriter(_Output(original.fileno(), "w", closefd=False))
    sys.stdout = io.TextIOWrapper(buffer, original.encoding, "replace", "\n", line_buffering=True)
    try:
        yield
    finally:
        checked, sys.stdout = sys.stdout, original
        checked.flush()


class Messages(logging.Handler):
    """Prints the log, and groups similar warnings.

    The first warning of a kind is printed at once. Exact repeats are dropped, and the other
    warnings of that kind are printed in one line at the end.
    """

    def __init__(self) -> None:
        super().__init__()
        self._kinds: dict[tuple[str, str], dict[str, None]] = {}

    def emit(self, record: logging.LogRecord) -> None:
        text = printable(record.getMessage())
        if record.levelno < logging.WARNING:
            print(text, file=sys.stderr)
            return
        # A kind is one message of the code, up to its colon; "%s" passes on any message.
        opening, _, detail = (text, "", "") if record.msg == "%s" else text.partition(": ")
        details = self._kinds.setdefault((str(record.msg), opening), {})
        is_verbose = logging.getLogger(record.name).isEnabledFor(logging.DEBUG)
        if not details or is_verbose:
            print(f"Warning: {text}", file=sys.stderr)
        if not is_verbose:
            details[detail] = None

    def close(self) -> None:
        for (_, opening), details in self._kinds.items():
            if others := [detail.removesuffix(".") for detail in details][1:]:
                rest = len(others) - _MOST_DETAILS
                more = f"; and {rest} more (brw --verbose prints all)" if rest > 0 else ""
                listed = "; ".join(others[:_MOST_DETAILS])
                print(f"Warning: {opening} (continued): {listed}{more}.", file=sys.stderr)
        self._kinds.clear()
        super().close()

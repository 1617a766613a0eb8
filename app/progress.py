"""Messages, and the progress of long steps, which is drawn only within `show_progress`."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

log = logging.getLogger("brw")
_shown = ContextVar("brw_progress", default=False)
_heard = threading.local()


def _divert(record: logging.LogRecord) -> bool:
    said = getattr(_heard, "said", None)
    if said is not None:
        said.append({"warning": record.levelno >= logging.WARNING, "text": record.getMessage()})
    return said is None


@contextmanager
def messages() -> Iterator[list[dict[str, Any]]]:
    """Collect this thread's messages in a list, in place of logging them."""
    log.addFilter(_divert)
    outer, _heard.said = getattr(_heard, "said", None), []
    try:
        yield _heard.said
    finally:
        _heard.said = outer


@contextmanager
def show_progress() -> Iterator[None]:
    """Show the progress of long steps, inside a ``with`` block.

    The progress is written to standard error: as a bar in a terminal, and otherwise as a line every
    ten seconds. Outside such a block, brw shows no progress.

    Returns
    -------
    context manager
        An object to use in a ``with`` statement.

    Examples
    --------
    >>> import brw
    >>> with brw.show_progress():
    ...     data = brw.Dataset.example()
    """
    token = _shown.set(True)
    try:
        yield
    finally:
        _shown.reset(token)


@contextmanager
def task(title: str) -> Iterator[Callable[[int, int], None]]:
    """Show the progress of a step, as a bar or as a line every ten seconds.

    Yields a function to call with the amount of work done and the total.
    """
    if not _shown.get():
        yield lambda done, total: None
    elif sys.stderr.isatty():
        from rich import progress
        from rich.console import Console

        name = progress.TextColumn("{task.description}", markup=False)
        columns = progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn()
        with progress.Progress(name, *columns, console=Console(stderr=True)) as bars:
            bar = bars.add_task(title, total=None)
            yield lambda done, total: bars.update(bar, completed=done, total=total)
            bars.update(bar, completed=1, total=1)
    else:
        last = time.monotonic()

        def report(done: int, total: int) -> None:
            nonlocal last
            if time.monotonic() - last > 10:
                last = time.monotonic()
                print(f"{title}: {done / max(total, 1):.0%}", file=sys.stderr)

        yield report

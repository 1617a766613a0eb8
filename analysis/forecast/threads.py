"""One BLAS thread: a ranking's products are so small that more would cost more than they save."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

from threadpoolctl import ThreadpoolController

_lock, _holders, _usual = Lock(), 0, list[int]()


@cache
def _libraries() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Where the limit is the whole process's, the last ranking to finish lifts it."""
    global _holders
    with _lock:
        if not _holders:
            _usual[:] = [library.num_threads for library in _libraries()]
        _holders += 1
        for library in _libraries():
            library.set_num_threads(1)
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            for library, count in zip(_libraries(), _usual, strict=True):
                if not _holders or getattr(library, "threading_layer", "") != "pthreads":
                    library.set_num_threads(count)

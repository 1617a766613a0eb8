"""Threads for sources or folds. The matrix products are too small to gain from BLAS's threads."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from threading import Lock, current_thread
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from brw.analysis.walks.batch import thread_count

T = TypeVar("T")
R = TypeVar("R")
_NAME = "brw-forecast"
_lock, _holders, _usual = Lock(), 0, list[int]()


@cache
def _libraries() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread. If the limit is global, the last ranking to finish removes it."""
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


def side_by_side(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Like `map`, on a few threads. Inside one of those threads it runs serially."""
    threads = min(thread_count(), len(items))
    if threads < 2 or current_thread().name.startswith(_NAME):
        return list(map(work, items))

    def one(item: T) -> R:
        with one_blas_thread():
            return work(item)

    with one_blas_thread(), ThreadPoolExecutor(threads, _NAME) as pool:
        return list(pool.map(one, items))

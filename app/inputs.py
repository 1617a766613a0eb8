"""Reading what a caller gives: a path, a path with options, or rows in memory."""

from typing import Any, TypeAlias

from brw.example import HUMAN_GENES
from brw.loader.errors import InputError
from brw.loader.options import KINDS, ReadOptions
from brw.loader.read import is_path, read
from brw.loader.tidy import Source
from brw.progress import log

Input: TypeAlias = Any
"""A path, a ``(path, ReadOptions)`` pair, a DataFrame, a NetworkX graph, a mapping or rows."""


def has_options(given: Input) -> bool:
    """Whether an input is a ``(path, ReadOptions)`` pair."""
    return isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], ReadOptions)


def is_file(given: Input) -> bool:
    """Whether an input names a file, with or without options."""
    return is_path(given) or has_options(given)


def read_input(
    kind: str, given: Input, options: ReadOptions | None = None, name: str | None = None
) -> Source:
    """Read one input, and pass on what the reader has to say."""
    if has_options(given):
        given, options = given
    source = read(kind, given, options, name, HUMAN_GENES.is_gene)
    for note in source.notes:
        log.warning("%s", note)
    return source


def read_loadable(kind: str, given: Input, options: ReadOptions | None, name: str | None) -> Source:
    """`read_input`, for the kinds that Neo4j stores."""
    if kind not in KINDS:
        raise InputError(f"No kind of source is {kind!r}. Choose from: {', '.join(KINDS)}.")
    return read_input(kind, given, options, name)

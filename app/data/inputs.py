"""Reading what a caller gives: a path, a path with options, or rows in memory."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from brw.data.example import HUMAN_GENES
from brw.loader.errors import InputError
from brw.loader.formats import FORMATS
from brw.loader.formats.genes.pandas_series import from_series, is_series
from brw.loader.genes.names import tidy
from brw.loader.genes.recognition import Recogniser
from brw.loader.genes.tokens import REMEDIES, other_than_genes
from brw.loader.guess import likely_kinds
from brw.loader.read import is_path, open_table, read
from brw.loader.rows.single_pass import BEYOND_THE_TOP, NOT_CHOSEN, SKIPPED
from brw.loader.source_kinds import LOADED_ALONE
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.table import Table
from brw.loader.tidy import GeneList, Source
from brw.progress import log

if TYPE_CHECKING:
    from brw.data.assembly import Assembly

HUMAN = Recogniser(HUMAN_GENES)

Input: TypeAlias = Any
"""A path, a ``(path, ReadOptions)`` pair, a DataFrame, a NetworkX graph, a mapping or rows."""
Genes: TypeAlias = (
    str | PathLike[str] | tuple[Any, ReadOptions] | Mapping[str, float] | Iterable[str | int]
)
"""A file, a file with options, names with weights, or names."""


class Typed(str):
    """Text that is never a path, as all of a web request's is."""


def has_options(given: Input) -> bool:
    """Whether an input is a ``(path, ReadOptions)`` pair."""
    return isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], ReadOptions)


def is_file(given: Input) -> bool:
    """Whether an input names a file, with or without options."""
    return is_path(given) or has_options(given) or isinstance(given, Container)


def read_input(
    kind: str,
    given: Input,
    options: ReadOptions | None = None,
    name: str | None = None,
    genes: Recogniser = HUMAN,
) -> Source:
    """Read one input, and pass on what the reader has to say."""
    if has_options(given):
        given, options = given
    if is_series(given) and kind == "features":
        given = given.to_frame(str(given.name or "value"))
    elif is_series(given) and "list" in FORMATS[kind]:
        given = list(from_series(given, kind, genes))
    source = read(kind, given, options, name, genes)
    if source.taken:
        log.info("%s", source.taken)
    for note in source.notes:
        log.warning("%s", note)
    return source


def split_options(given: Input, **changes: Any) -> tuple[Input, ReadOptions]:
    """An input apart from its options, with the ``changes`` that are not None."""
    given, options = given if has_options(given) else (given, ReadOptions())
    return given, replace(options, **{k: x for k, x in changes.items() if x is not None})


def container_of(file: Input, options: ReadOptions) -> Container:
    """The container of a path, or the container that is given."""
    return file if isinstance(file, Container) else Container(file, options.sheet)


def peek(given: Input, genes: Recogniser = HUMAN) -> Table:
    """A file's first rows and its layout."""
    file, options = split_options(given)
    return open_table(container_of(file, options), options, genes)


def guess_kind(given: Input, genes: Recogniser = HUMAN) -> str:
    """The kind of source that a file holds, if its content leaves no doubt."""
    table = peek(given, genes)
    kinds = [kind for kind in likely_kinds(table) if kind != "seeds"]
    if len(kinds) != 1:
        doubt = (
            f"The file may hold {' or '.join(kinds)}"
            if kinds
            else "The file looks like a list of genes"
        )
        raise table.error(f"{doubt}. Say which kind of source it is with --add KIND=FILE.")
    return kinds[0]


def read_loadable(kind: str, given: Input, options: ReadOptions | None, name: str | None) -> Source:
    """`read_input`, for the kinds that Neo4j stores."""
    if kind not in LOADED_ALONE:
        raise InputError(
            f"There is no kind of source named {kind!r}. Choose from: {', '.join(LOADED_ALONE)}."
        )
    return read_input(kind, given, options, name)


def typed_genes(text: str, prefix: str = "") -> list[str] | dict[str, float]:
    """From ``BRCA1,BRCA2`` or ``BRCA1=2 BRCA2``. ``prefix`` goes before a bare number."""
    typed = [word.partition("=") for word in re.findall(r"[^\s,;]+", text)]
    try:
        weights = {prefix * g.isdigit() + g: float(x if sign else 1) for g, sign, x in typed}
    except ValueError:
        raise InputError("Write a weight as a number, as in BRCA1=2.5.") from None
    return weights if any(sign for _, sign, _ in typed) else list(weights)


def recogniser(parts: Assembly) -> Recogniser:
    """A recogniser of the dataset's names of genes and of phenotypes."""
    return Recogniser(parts.gene_table, parts.position, parts.phenotypes)


def readable_twice(given: Input) -> Input:
    """The same input. Standard input or another pipe is opened, so that its content is kept."""
    file, options = split_options(given)
    is_pipe = is_path(file) and not isinstance(file, Typed) and (str(file) == "-" or _is_pipe(file))
    return (Container(file, options.sheet), options) if is_pipe else given


def _is_pipe(path: Any) -> bool:
    with suppress(OSError, ValueError):
        return Path(path).is_fifo()
    return False


def gene_list(given: Any, kind: str, parts: Assembly | None = None) -> tuple[str, GeneList]:
    """A label and the names, from any form of `Genes`. ``parts`` knows further names as genes."""
    genes = HUMAN if parts is None else recogniser(parts)
    if is_series(given):
        given = from_series(given, kind, genes)
    if is_file(given) or hasattr(given, "itertuples"):
        source = read_input(kind, given, genes=genes)
        for why, count in source.dropped.items():
            asked = why in (NOT_CHOSEN, BEYOND_THE_TOP, SKIPPED)
            say = log.info if asked else log.warning
            say("%s: %s rows %s are left out.", source.file or kind, f"{count:,}", why)
        return ("seeds" if source.name == "-" else source.name), source.table
    names = [tidy(str(name)) for name in given]
    if kind != "terms" and (form := other_than_genes(names)) and not any(map(genes.is_own, names)):
        raise InputError(f"These are {form.value}, not genes. {REMEDIES[form]}")
    if not isinstance(given, Mapping):
        return kind, GeneList(names)
    for name, weight in given.items():
        if not isinstance(weight, int | float | np.number) or not 0 <= weight < np.inf:
            raise InputError(f"The weight of {name} is {weight!r}. Use a finite number, 0 or more.")
    return kind, GeneList(names, list(map(float, given.values())))

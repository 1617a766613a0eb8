"""Read a file, or rows held in memory, into a `Source`."""

import json
import os
import re
from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from brw.loader.containers import Container
from brw.loader.formats import FORMATS, reader
from brw.loader.header import is_label
from brw.loader.options import HUMAN, ReadOptions
from brw.loader.reading import Reading
from brw.loader.table import Table
from brw.loader.text import Text
from brw.loader.tidy import Edges, Source

_ENDINGS = re.compile(r"(\.(gz|zip|txt|tsv|csv|tab3?|xlsx|gaf|gmt|obo|sif|mitab))+$", re.IGNORECASE)
_FILTERS = ("min_score", "physical", "evidence", "exclude_evidence")
_UNMISTAKABLE = ("gaf", "gene2go", "obo", "biogrid", "mitab", "hippie", "hgnc", "gene-info", "hpo")


def is_path(given: object) -> bool:
    """Whether an input names a file."""
    return isinstance(given, str | os.PathLike)


def _as_text(given: Any) -> tuple[bytes, bool]:
    """A DataFrame, a NetworkX graph or rows as a TSV, and whether that has a header."""
    rows: Iterable[Any] = given
    header = False
    if hasattr(given, "itertuples"):
        header = all(isinstance(name, str) for name in given.columns)
        body = given.astype(object).where(given.notna(), "").itertuples(index=False)
        rows = [given.columns, *body] if header else body
    elif hasattr(given, "edges"):
        rows = list(given.edges(data="weight", default=None))
        weighted = any(weight is not None for _, _, weight in rows)
        rows = [(a, b, 1 if w is None else w) if weighted else (a, b) for a, b, w in rows]
    elif hasattr(given, "items"):  # a term's or a disease's genes
        rows, header = (
            [("gene", "set"), *((g, s) for s, genes in given.items() for g in genes)],
            True,
        )
    lines = (
        "\t".join(
            '"' + " ".join(str(cell).split()).replace('"', '""') + '"'
            for cell in ([row] if isinstance(row, str) or not hasattr(row, "__iter__") else row)
        )
        for row in rows
    )
    return "\n".join(lines).encode(), header


def _choose_format(kind: str, table: Table, name: str | None) -> str:
    if name is not None:
        if name.lower() not in FORMATS[kind]:
            choices = ", ".join(FORMATS[kind])
            raise table.error(f"No {kind} format is named {name!r}. Choose from: {choices}.")
        return name.lower()
    *specific, fallback = FORMATS[kind]
    for name in specific:
        if reader(kind, name).recognise(table):
            return name
    for other, names in FORMATS.items():
        for name in names if kind in ("network", "annotations", "diseases") else ():
            if name in _UNMISTAKABLE and other != kind and reader(other, name).recognise(table):
                raise table.error(f"This is a {name} file, which holds {other}, not {kind}.")
    return fallback


def read(
    kind: str,
    given: Any,
    options: ReadOptions | None = None,
    name: str | None = None,
    is_gene: Callable[[str], bool] = lambda _: False,
) -> Source:
    """Read one input. ``is_gene`` helps to tell a header from a first row of data."""
    options = options or ReadOptions()
    if is_path(given):
        container, file = Container(given, options.sheet), Path(given).name
    else:
        data, header = _as_text(given)
        container, file = Container(f"the {kind} given", data=data), ""
        options = replace(options, header=header, format=list(FORMATS[kind])[-1])
    text = Text(container, options.encoding)
    table = Table(text, options.header, is_gene)
    format_name = _choose_format(kind, table, options.format)

    reading = Reading(table, options, kind, options.species)
    tidy = reader(kind, format_name).read(reading)
    if not len(tidy) and options.species is None and reading.other_species:
        species = int(max(sorted(reading.other_species), key=reading.other_species.__getitem__))
        reading = Reading(table, options, kind, species)
        reading.notes.append(f"No rows are human, so taxon {species} is read. See --species.")
        tidy = reader(kind, format_name).read(reading)

    for option in _FILTERS:
        if (
            getattr(options, option) not in (None, ())
            and option not in reading.applied
            and len(tidy)
        ):
            flag = "--" + option.replace("_", "-")
            raise table.error(f"This {format_name} file has nothing for {flag} to act on. Drop it.")
    if not len(tidy):
        left = ", ".join(f"{count:,} {why}" for why, count in reading.dropped.items() if count)
        what = "edges" if isinstance(tidy, Edges) else "rows"
        cause = f"({left}). Loosen the filters" if left else "to read. Check the file and --format"
        raise table.error(f"No {what} are left {cause}.")
    changed = {
        option.name: value
        for option in fields(options)
        if (value := getattr(options, option.name)) != option.default
    }
    return Source(
        kind=kind,
        name=name or _ENDINGS.sub("", file) or kind,
        table=tidy,
        checksum=container.checksum(),
        file=file,
        format=format_name,
        version=reading.version,
        options=json.dumps(changed, sort_keys=True),
        species=None if int(reading.species) == HUMAN else int(reading.species),
        dropped=+reading.dropped,
        notes=[f"{table.label}: {note}" for note in _layout_notes(table) + reading.notes],
    )


def _layout_notes(table: Table) -> list[str]:
    notes = [f"Line {line} is read as a title and skipped." for line in table.titles]
    if table.header and not any(map(is_label, table.header)):
        names = ", ".join(table.header[:3])
        notes.append(
            f"The first row ({names}) is read as a header. If it is data, use --no-header."
        )
    if table.text.guessed_code_page:
        notes.append("The text is not UTF-8 and is read as Windows-1252. See --encoding.")
    return notes

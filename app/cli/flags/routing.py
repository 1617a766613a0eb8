"""Which of a command's files a reading flag, such as ``--sheet`` or ``--where``, is for.

A value may start with the kind of file, as in ``candidates:Table 2``, or with the file's name.
Otherwise it is for the command's main file if it fits that, or else for the one file that it fits.
"""

import zipfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from brw.loader.errors import InputError, path_text
from brw.loader.formats import FORMATS
from brw.loader.tables.conditions import condition
from brw.loader.tables.options import ReadOptions

File = tuple[Path, ReadOptions]
Named = list[tuple[str, Path]]  # a command's files by kind, which an added file may lack
_OF_LOCI = ("leads", "gene-scores")  # the files of which --columns names other columns than genes
LISTS = ("seeds", "candidates", "terms", "phenotypes", *_OF_LOCI)  # the files that are not data
_OF_A_KIND = ("columns", "where", "weight_column", "id_type")  # for all of the data's kind at once


class Choice(NamedTuple):
    """A field of `ReadOptions`, its value, and the kind or the file that it is for, if known."""

    field: str
    value: Any
    target: str | Path = ""

    @property
    def flag(self) -> str:
        """The flag as the user types it."""
        return ("--no-" if self.value is False else "--") + self.field.replace("_", "-")

    def unclear(self, names: list[str]) -> InputError:
        """The error to raise if the flag could apply to several files."""
        said = f'{self.flag} "{names[-1]}:{self.value}"'
        said = f"{self.flag}-in {names[-1]}" if self.field == "header" else said
        return InputError(f"Say which file {self.flag} is for ({', '.join(names)}), as in {said}.")


def target(name: str, files: Named) -> str | Path:
    """The kind or the file of this name, if any."""
    if name.strip() in (*FORMATS, *LISTS):
        return name.strip()
    return next((path for _, path in files if name in (path.name, str(path))), "")


def choice(field: str, text: str, files: Named) -> Choice:
    """Read a flag's value. A prefix names its file, as in ``annotations:2,5``."""
    start, _, value = text.partition(":")
    meant = target(start, files) if value else ""
    return Choice(field, value.strip(), meant) if meant else Choice(field, text)


def applied(kind: str, file: File, choices: list[Choice]) -> File:
    """A file with its reading options changed by the choices that apply to it."""
    own = [each for each in choices if each.target and each.target in (kind, file[0])]
    changes: dict[str, Any] = {each.field: each.value for each in own}
    changes["where"] = [each.value for each in own if each.field == "where"]
    if kind in LISTS and kind not in _OF_LOCI and "columns" in changes:
        changes["column"] = changes.pop("columns")
    return file[0], replace(file[1], **changes)


def _fits(file: File, given: Choice) -> bool:
    """Whether a file has the sheets or the columns that a flag names."""
    from brw.data.inputs import peek

    if given.field == "sheet":
        return file[0].is_file() and zipfile.is_zipfile(file[0]) and _opens(file, given)
    if given.field in ("id_type", "header", "encoding") or not file[0].is_file():
        return True  # a pipe can be read only once
    names = [condition(given.value).column] if given.field == "where" else given.value.split(",")
    try:
        table = peek(file)
        if table.markup:
            return given.field == "weight_column"
        return bool([table.place(name.strip(), given.flag) for name in names])
    except InputError:
        return False


def _opens(file: File, given: Choice) -> bool:
    from brw.loader.tables.containers import Container

    try:
        next(Container(file[0], given.value).chunks(), None)
    except InputError:
        return False
    return True


def _placed(given: Choice, files: Named, earlier: list[Choice], main: str) -> Choice:
    def fitting(some: Named) -> Named:
        read = (applied(kind, (path, ReadOptions()), earlier) for kind, path in some)
        return [each for each, file in zip(some, read, strict=True) if _fits(file, given)]

    main = "" if (main, given.field) == ("seeds", "columns") else main
    mains = [each for each in files if main and each[0] == main]
    others = [each for each in files if each not in mains and each[0] != "seeds"]
    if mains and (not others or fitting(mains) == mains):
        return given._replace(target=main)
    fits = fitting(others) or ([] if mains else others)
    if given.field in _OF_A_KIND and any(kind not in LISTS for kind, _ in fits):
        return given  # `routed` places it, once the kinds of the added files are known
    if len(fits) > 1:
        kinds = [kind for kind, _ in fits]
        raise given.unclear([k if k and kinds.count(k) == 1 else path_text(p) for k, p in fits])
    if not fits:
        return given._replace(target=main if mains else "")
    return given._replace(target=fits[0][0] if fits[0][0] in LISTS else fits[0][1])


def placed(choices: list[Choice], files: Named, main: str) -> list[Choice]:
    """The choices with their targets. Those that say how to open a file must come first."""
    found = [each for each in choices if each.target]
    for each in choices:
        found += [] if each.target else [_placed(each, files, found, main)]
    return found


def _kind_for(given: Choice, files: dict[str, list[File]]) -> str:
    tables = [kind for kind, each in files.items() if each and kind not in ("ontology", "genes")]
    if not tables:
        raise InputError(
            f"{given.flag} has no file to act on. For data in Neo4j, give this option to brw load "
            "when you load the file."
        )
    kinds = [kind for kind in tables if all(_fits(file, given) for file in files[kind])] or tables
    if len(kinds) > 1:
        raise given.unclear(kinds)
    return kinds[0]


def routed(
    given: Mapping[str, Any], choices: list[Choice], common: ReadOptions, skipping: bool
) -> dict[str, Any]:
    """The data's files by kind, with the choices that are for each."""
    choices = [each for each in choices if each.target not in LISTS]
    if not choices and not skipping:
        return dict(given)
    files: dict[str, list[File]] = {}
    for name, value in given.items():
        kind = name.replace("_", "-")
        several = value if isinstance(value, list) else [value] * (value is not None)
        pairs = (each if isinstance(each, tuple) else (each, common) for each in several)
        files[kind] = [
            applied(kind, (path, replace(how, skip_bad_rows=skipping)), choices)
            for path, how in pairs
        ]
    choices = [each._replace(target=each.target or _kind_for(each, files)) for each in choices]
    for each in choices:
        if isinstance(each.target, str) and not files.get(each.target):
            raise InputError(f"{each.flag} is for a file of {each.target}, but none is given.")
    new = {}
    for (name, value), (kind, own) in zip(given.items(), files.items(), strict=True):
        read = [applied(kind, file, choices) for file in own]
        new[name] = read if isinstance(value, list) else next(iter(read), None)
    return new

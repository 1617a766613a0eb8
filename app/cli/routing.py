"""Which of a command's files a flag such as ``--columns`` or ``--where`` is for."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from brw.loader.errors import InputError
from brw.loader.formats import FORMATS
from brw.loader.tables.conditions import condition
from brw.loader.tables.options import ReadOptions

File = tuple[Path, ReadOptions]
_LISTS = ("seeds", "candidates", "terms")  # the files that are not part of the data


class Choice(NamedTuple):
    """A field of `ReadOptions`, its value, and the kind of file that it is for, if known."""

    field: str
    value: str
    kind: str

    @property
    def flag(self) -> str:
        """As it is typed."""
        return "--" + self.field.replace("_", "-")


def choice(field: str, text: str, otherwise: str) -> Choice:
    """``annotations:2,5`` is for the annotations."""
    kind, _, value = text.partition(":")
    if value and kind.strip() in FORMATS:
        return Choice(field, value.strip(), kind.strip())
    return Choice(field, text, otherwise)


def applied(kind: str, file: File, choices: list[Choice]) -> File:
    """A file with the choices for its kind."""
    own = [each for each in choices if each.kind == kind]
    changes: dict[str, Any] = {each.field: each.value for each in own}
    changes["where"] = [each.value for each in own if each.field == "where"]
    if kind in _LISTS and "columns" in changes:
        changes["column"] = changes.pop("columns")
    return file[0], replace(file[1], **changes)


def _fits(file: File, given: Choice) -> bool:
    """Whether a file has the columns that a flag names."""
    from brw.data.inputs import peek

    if given.field == "id_type" or not file[0].is_file():  # a pipe can be read only once
        return True
    names = [condition(given.value).column] if given.field == "where" else given.value.split(",")
    table = peek(file)
    if table.markup:
        return given.field == "weight_column"
    try:
        return bool([table.place(name.strip(), given.flag) for name in names])
    except InputError:
        return False


def _kind_for(given: Choice, files: dict[str, list[File]]) -> str:
    tables = [kind for kind, each in files.items() if each and kind not in ("ontology", "genes")]
    if not tables:
        raise InputError(f"{given.flag} has no file to act on. For Neo4j, give it to brw load.")
    kinds = [kind for kind in tables if all(_fits(file, given) for file in files[kind])] or tables
    if len(kinds) > 1:
        raise InputError(
            f"Say which file {given.flag} is for ({', '.join(kinds)}), as in "
            f'{given.flag} "{kinds[-1]}:{given.value}".'
        )
    return kinds[0]


def routed(
    given: dict[str, Any], choices: list[Choice], common: ReadOptions, skipping: bool
) -> dict[str, Any]:
    """The same files, with the choices that are for each."""
    choices = [each for each in choices if each.kind not in _LISTS]
    if not choices and not skipping:
        return given
    files: dict[str, list[File]] = {}
    for name, value in given.items():
        several = value if isinstance(value, list) else [value] * (value is not None)
        pairs = (each if isinstance(each, tuple) else (each, common) for each in several)
        files[name.replace("_", "-")] = [(p, replace(o, skip_bad_rows=skipping)) for p, o in pairs]
    choices = [Choice(c.field, c.value, c.kind or _kind_for(c, files)) for c in choices]
    for each in choices:
        if not files.get(each.kind):
            raise InputError(f"{each.flag} is for a file of {each.kind}, but none is given.")
    new = {}
    for (name, value), (kind, own) in zip(given.items(), files.items(), strict=True):
        read = [applied(kind, file, choices) for file in own]
        new[name] = read if isinstance(value, list) else next(iter(read), None)
    return new

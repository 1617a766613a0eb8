"""Reading and checking a bundle's manifest."""

import datetime
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from brw.data import updates
from brw.data.toml import read_toml
from brw.loader.errors import InputError, listing
from brw.loader.formats import FORMATS
from brw.loader.source_kinds import KINDS
from brw.loader.tables.options import ReadOptions
from brw.progress import log
from brw.version import __version__

SHIPPED = {"human": Path(__file__).with_name("human") / "bundle.toml"}
_NAME = re.compile(r"\w[\w .-]*")
_TOP = {"name": str, "extends": str, "without": list, "species": int, "source": list}
_TEXTS = ("name", "kind", "file", "released", "credit", "licence", "label")
_SOURCE: dict[str, type] = {**dict.fromkeys(_TEXTS, str), "knows_diseases": bool, "universe": bool}
_EXPECTED = {
    str: 'text in quotes, such as "go"',
    list: 'a list, such as ["a", "b"]',
    int: "a whole number",
    float: "a number",
    bool: "true or false",
}


def _filters() -> dict[str, type]:
    """The keys that say how to read a file, which are the flags of ``brw load``."""
    kinds = {"tuple": list, "bool": bool, "float": float, "int": int, "str": str}
    return {
        "aspect" if each.name == "aspects" else each.name: next(
            kind for word, kind in kinds.items() if word in str(each.type)
        )
        for each in fields(ReadOptions)
    }


@dataclass(frozen=True)
class Entry:
    """One source of a manifest."""

    name: str
    kind: str
    file: Path
    options: ReadOptions
    released: str = ""
    credit: str = ""
    licence: str = ""
    label: str = ""
    knows_diseases: bool = False
    universe: bool = False


@dataclass(frozen=True)
class Manifest:
    """A bundle's name and its sources, with those that it inherits."""

    name: str
    entries: tuple[Entry, ...]
    species: int | None = None


def _checked(given: Mapping[str, Any], allowed: Mapping[str, type]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for written, value in given.items():
        if (key := written.replace("-", "_")) not in allowed:
            near = get_close_matches(key, allowed, 1)
            remedy = f"Did you mean {near[0]!r}?" if near else f"Use one of: {', '.join(allowed)}."
            raise InputError(f"there is no key {written!r}. {remedy}")
        kind = allowed[key]
        numbered = type(value) is int and (key == "released" or key.endswith("column"))
        if numbered or (key == "released" and isinstance(value, datetime.date)):
            value = str(value)
        elif kind is list and isinstance(value, str) and key != "source":
            value = [value]
        elif kind is float and type(value) is int:
            value = float(value)
        items = {type(item) for item in value} if isinstance(value, list) else set()
        if type(value) is not kind or items - {dict if key == "source" else str}:
            if key == "source":
                raise InputError(
                    "'source' is not a list of tables. Start each source with the line [[source]]."
                )
            raise InputError(f"{key!r} cannot be {value!r}. Write {_EXPECTED[kind]}.")
        values[key] = value
    if "name" in values and not _NAME.fullmatch(values["name"]):
        raise InputError(
            f"'name' cannot be {values['name']!r}. Use only letters, digits, spaces, full stops "
            "and hyphens."
        )
    return values


def _entry(given: Mapping[str, Any], folder: Path, species: int | None) -> Entry:
    filters = _filters()
    values = _checked(given, _SOURCE | filters)
    for key, example in {"name": "go", "kind": "annotations", "file": "go.gaf.gz"}.items():
        if key not in values:
            raise InputError(f'the key {key!r} is missing. Add a line such as {key} = "{example}".')
    if (kind := values["kind"]) not in KINDS:
        raise InputError(f"'kind' cannot be {kind!r}. Choose from: {', '.join(KINDS)}.")
    if values.get("format", "").lower() not in ("", *FORMATS[kind]):
        choices = ", ".join(FORMATS[kind])
        raise InputError(
            f"'format' cannot be {values['format']!r}. For {kind}, choose from: {choices}."
        )
    for key, kinds in {
        "universe": ["genes"],
        "knows_diseases": ["annotations", "features", "network", "diseases", "disease-genes"],
    }.items():
        if key in values and kind not in kinds:
            raise InputError(f"{key!r} applies only to {listing(kinds)}, not to {kind}. Remove it.")
    values["file"] = folder / Path(values["file"]).expanduser()
    if not values["file"].is_file():
        raise InputError(
            f"'file' names {values['file']}, which is not a file. Give a path relative to the "
            "folder of the manifest."
        )
    options = {key: values.pop(key) for key in filters if key in values}
    options = {"aspects" if key == "aspect" else key: value for key, value in options.items()}
    for key, value in options.items():
        try:
            ReadOptions(**{key: value} if key in ("aspects", "encoding", "min_score") else {})
        except InputError as error:
            raise InputError(f"{key.removesuffix('s')!r} is {value!r}. {error}") from None
    defaults = {"knows_diseases": kind.startswith("disease"), "universe": kind == "genes"}
    options.setdefault("species", species)
    return Entry(options=ReadOptions(**options), **defaults | values)


def _manifest(path: Path, given: Mapping[str, Any], seen: tuple[Path, ...]) -> Manifest:
    top = _checked(given, _TOP)
    if "name" not in top:
        raise InputError("the key 'name' is missing. Start with a line such as name = \"my-lab\".")
    base = Manifest("", ())
    if "extends" in top:
        is_update = path.resolve().parents[1:2] == (updates.updates_folder().resolve(),)
        parent = _named(top["extends"], shipped=is_update) or _file(path.parent / top["extends"])
        if parent.resolve() in seen:
            raise InputError("'extends' leads back to this manifest. Name another bundle.")
        if not parent.is_file():
            raise InputError(
                f"'extends' names {parent}, which is not a file. Give {', '.join(SHIPPED)}, or "
                "the path of another manifest relative to the folder of this one."
            )
        base = read_manifest(parent, seen)
    entries, species = {entry.name: entry for entry in base.entries}, top.get("species")
    for name in dict.fromkeys(top.get("without", ())):
        if entries.pop(name, None) is None:
            there = listing([entry.name for entry in base.entries], 20) or "none"
            raise InputError(
                f"'without' names {name!r}, which is not a source of the bundle that this one "
                f"extends. Choose from: {there}."
            )
    own = set()
    for number, table in enumerate(top.get("source", ()), 1):
        try:
            entry = _entry(table, path.parent, species or base.species)
            if entry.name in own:
                raise InputError(
                    "an earlier source has the same 'name'. Give each source a different name."
                )
        except InputError as error:
            raise InputError(f"in source {table.get('name', number)!r}, {error}") from None
        own.add(entry.name)
        entries[entry.name] = entry
    networks = [entry for entry in entries.values() if entry.kind == "network"]
    if not networks and not any(entry.universe for entry in entries.values()):
        raise InputError(
            'no [[source]] defines the genes of the bundle. Add one with kind = "genes" or kind = '
            '"network".'
        )
    if networks and networks[0].knows_diseases:
        raise InputError(
            "'knows_diseases' cannot be set for the first network. List another network before it."
        )
    return Manifest(top["name"], tuple(entries.values()), species or base.species)


def _file(path: Path) -> Path:
    return path / "bundle.toml" if path.is_dir() else path


def update_heading() -> str:
    """The first line of an update's manifest. It names the release of brw that made it."""
    sizes = sorted(
        (file.name, file.stat().st_size) for file in SHIPPED["human"].parent.glob("*.gz")
    )
    shipped = zlib.crc32(repr(sizes).encode())
    return f"# Written by `brw update`, for brw {__version__} and its shipped data {shipped:08x}.\n"


def is_outdated(update: Path) -> bool:
    """Whether the update in a folder was made by another release of brw."""
    text = (update / updates.MANIFEST).read_text("utf-8", "replace")
    return not text.startswith(update_heading())


def _named(name: str | Path, shipped: bool = False) -> Path | None:
    """The manifest that a name stands for. After `brw update`, ``human`` is the updated one."""
    if name == "human" and not shipped and (updated := updates.current()):
        if is_outdated(updated):
            log.warning(
                "Your updated data was prepared by another release of brw, so the seeds may not "
                "follow all of the curators' verdicts. Run brw update again. If it cannot download "
                "a file, it uses the file that it downloaded before."
            )
        return updated / updates.MANIFEST
    return SHIPPED.get(name) if isinstance(name, str) else None


def is_made_by_brw(file: Path) -> bool:
    """Whether a source's file is shipped, or was written by an update."""
    shipped = (manifest.parent for manifest in SHIPPED.values())
    return file.parent in shipped or file.parent.parent == updates.updates_folder()


def shipped_manifest() -> Manifest:
    """The human bundle as it came with brw, whether or not it was updated since."""
    return read_manifest(SHIPPED["human"])


def read_manifest(given: str | Path, seen: tuple[Path, ...] = ()) -> Manifest:
    """A shipped bundle by its name, a manifest, or a folder that holds ``bundle.toml``."""
    path = _named(given) or _file(Path(given))
    if not path.is_file():
        raise InputError(
            "There is no such manifest of a bundle. Give a .toml file, or one of these names: "
            f"{', '.join(SHIPPED)}.",
            str(path),
        )
    content = read_toml(path, 'name = "my-lab"')
    try:
        return _manifest(path, content, (*seen, path.resolve()))
    except InputError as error:
        if error.file:  # a fault of the manifest that this one extends
            raise
        message = str(error)
        raise InputError(message[0].upper() + message[1:], str(path)) from None

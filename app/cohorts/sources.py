"""Where a cohort's cases and their candidates come from: a folder, a file or Python objects."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from brw.data.assembly import Assembly
from brw.data.inputs import container_of, is_file, recogniser, split_options
from brw.data.privacy import without_quotes
from brw.loader.errors import InputError, path_text
from brw.loader.formats import DOCUMENTS
from brw.loader.formats.cases import cohorts, phenopacket
from brw.loader.formats.cases.cohorts import Choices, Part, as_label
from brw.loader.read import is_path
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import python_objects
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.table import Table
from brw.loader.tables.text import Text
from brw.progress import log, task

_PACKET = re.compile(r"\.(json|ya?ml)(\.gz)?$", re.IGNORECASE)
_LIST = re.compile(r"\.(txt|tsv|csv|xlsx)(\.gz)?$", re.IGNORECASE)
_GENES = re.compile(r"\.(txt|tsv|csv|xlsx|vcf)(\.b?gz)?$", re.IGNORECASE)
_COHORT, _CANDIDATES = "the cohort", "the candidates"
# Readers offer these flags, which this command lacks for some files or for all.
_NO_SUCH_FLAG = {
    re.compile(r" [^.]*--skip-bad-rows[^.]*\."): "",
    re.compile(
        r".*--member.*"
    ): "This is an archive of several files. Unpack it, and give the folder.",
}
_ONE_SHEET = "The workbook has several sheets. Save the sheet that you need as a file of its own."


def with_remedy(cause: str, has_flag_for_sheet: bool = False) -> str:
    """A reader's message, without what it quotes and without a remedy that would not work here."""
    cause = " ".join(without_quotes(cause).split())
    for pattern, replacement in _NO_SUCH_FLAG.items():
        cause = pattern.sub(replacement, cause)
    return _ONE_SHEET if "with --sheet" in cause and not has_flag_for_sheet else cause


@contextmanager
def _called(label: str) -> Iterator[None]:
    """Errors call a file by its role, because its name may be that of a patient."""
    try:
        yield
    except InputError as error:
        raise InputError(with_remedy(error.cause, label == _COHORT), label, error.line) from None


def _loosely(label: str) -> str:
    """What is left of a label if a spreadsheet or a typist has changed it, as 001 to 1."""
    pieces = re.findall(r"\d+|[^\W\d_]+", label.casefold().removesuffix(".0"))
    return " ".join(piece.lstrip("0") or "0" for piece in pieces) or label


def _folder(given: Any) -> Path | None:
    file = split_options(given)[0]
    return Path(file) if is_path(file) and Path(file).is_dir() else None


def _files_in(folder: Path) -> dict[str, Path]:
    """By their paths within the folder, in the order of those. Hidden files are left out."""
    inside = {path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}
    return {
        path_text(name.as_posix()): inside[name]
        for name in sorted(inside)
        if not any(part.startswith((".", "~$", "__MACOSX")) for part in name.parts)
    }


def _reading(parts: Assembly, given: Any, label: str) -> Reading:
    """A table whose messages quote no heading and no file's name."""
    file, options = split_options(given)
    if is_file(file):
        container = container_of(file, options)
    elif hasattr(file, "itertuples"):
        container = Container("", data=python_objects.as_text(file, lambda _: False)[0])
    else:
        raise InputError("Give a folder, a file, a DataFrame, or a dictionary by case.")
    container.make_private(label)
    table = Table(Text(container, options.encoding), True, recogniser(parts))
    return Reading(table, options, "phenotypes", None)


def _say(reading: Reading) -> None:
    for note in reading.notes:
        log.warning("%s: %s", reading.table.label, note)
    for why, count in reading.dropped.items():
        log.info("Rows of %s %s are left out: %s.", reading.table.label, why, f"{count:,}")


def _refuse(flags: dict[str, Any], kind: str) -> None:
    if given := [flag for flag, value in flags.items() if value]:
        raise InputError(f"{given[0]} is for a table of cases, but this is {kind}. Drop it.")


def _read_packets(parts: Assembly, found: list[Part]) -> None:
    """A copy of a case would count as a second case, and so make its genes look shared."""
    first: dict[str, tuple[int, Any]] = {}
    with task("Opening the Phenopackets") as advance:
        for number, part in enumerate(found, 1):
            advance(number, len(found))
            try:
                table = _reading(parts, part.phenotypes, _COHORT).table
                if DOCUMENTS.get(table.markup) != "phenopacket":
                    raise InputError("This file is no Phenopacket. Take it out of the folder.")
                packet = phenopacket.document(table)
                if isinstance(packet, list) or (isinstance(packet, dict) and "members" in packet):
                    raise InputError("This file has a whole cohort. Give it by itself.")
                part.phenotypes = terms = phenopacket.terms_of(table, packet)
            except InputError as error:
                part.phenotypes = error
                continue
            own = set(zip(terms.genes, terms.weights or (), strict=True))
            other, same = first.setdefault(id_ := cohorts.id_of(packet), (number, own))
            if id_ and other != number and same == own:
                part.phenotypes = InputError(f"It is a copy of case {other}. Remove one of them.")
            elif id_ and other != number:
                part.warnings.append(
                    f"Its Phenopacket has the same id as that of case {other}. If they are one "
                    "person, remove one of them."
                )


def _in_folder(parts: Assembly, folder: Path, options: ReadOptions, candidates: Any) -> list[Part]:
    files = _files_in(folder)
    ending = _PACKET if any(map(_PACKET.search, files)) else _LIST
    found = [
        Part(as_label(ending.sub("", name)), (path, options), file=path.resolve())
        for name, path in files.items()
        if ending.search(name)
    ]
    others = [path for name, path in files.items() if not ending.search(name)]
    if candidates is not None and is_path(file := split_options(candidates)[0]):
        others = [x for x in others if not x.resolve().is_relative_to(Path(file).resolve())]
    if found and others:
        log.warning(
            "Only the folder's %s are read as cases. Other files that are left out: %d.",
            "JSON and YAML files" if ending is _PACKET else "lists and tables",
            len(others),
        )
    if ending is _PACKET:
        _refuse({"--column": options.column, "--where": options.where}, "a folder of Phenopackets")
        _read_packets(parts, found)
    return found


def cases_in(parts: Assembly, given: Any, choices: Choices, candidates: Any) -> list[Part]:
    """The cases, in their order."""
    options, has_table = split_options(given)[1], candidates is not None
    flags = {
        "--case-column": choices.case_column and not has_table,
        "--fill-down": choices.fill_down and not has_table,
        "--candidate-column": (choices.candidate_column or "none").lower() != "none",
    }
    with _called(_COHORT):
        if isinstance(given, Mapping):
            _refuse(flags, "a dictionary")
            return [Part(as_label(name), case) for name, case in given.items()]
        if folder := _folder(given):
            _refuse(flags, "a folder")
            return _in_folder(parts, folder, options, candidates)
        reading = _reading(parts, given, _COHORT)
        if not (markup := reading.table.markup):
            found = list(cohorts.table_rows(reading, choices))
            _say(reading)
            return found
        if DOCUMENTS.get(markup) != "phenopacket":
            raise InputError(f"This is {markup}. Give a table, Phenopackets or a folder of them.")
        _refuse(flags | {"--column": options.column, "--where": options.where}, markup)
        return list(cohorts.packets(reading.table))


def _by_label(parts: Assembly, given: Any, cases: list[Part], choices: Choices) -> dict[str, Any]:
    if isinstance(given, Mapping):
        return {as_label(name): genes for name, genes in given.items()}
    if folder := _folder(given):
        own, files = {case.file for case in cases}, _files_in(folder)
        names = [x for x, path in files.items() if _GENES.search(x) and path.resolve() not in own]
        found = {as_label(_GENES.sub("", x)): (files[x], split_options(given)[1]) for x in names}
        if len(found) < len(names):
            raise InputError("Two files are named for the same case. Keep one for each case.")
        return found
    reading = _reading(parts, given, _CANDIDATES)
    if markup := reading.table.markup:
        raise InputError(
            f"This is {markup}. Give a table with a column of cases and one of genes, or a folder "
            "with a file for each case."
        )
    by_case = cohorts.candidates_by_case(reading, choices)
    _say(reading)
    return by_case


def candidates_in(parts: Assembly, given: Any, cases: list[Part], choices: Choices) -> None:
    """Give each case the candidates that stand under its label."""
    if any(case.candidates for case in cases):
        raise InputError("The cohort has a column of candidates already. Give them only once.")
    with _called(_CANDIDATES):
        by_label = _by_label(parts, given, cases, choices)
    strangers = by_label.keys() - {case.label for case in cases}
    alike = set(map(_loosely, strangers))
    if len(strangers) == len(by_label):
        raise InputError(
            "No candidate is listed under the label of a case. Use the same labels, and write them "
            "in the same way. In a folder, a label is a file's name without its ending.",
            _CANDIDATES,
        )
    if strangers:
        log.warning("Labels in the candidates that no case has: %d. Check them.", len(strangers))
    for case in cases:
        genes = by_label.get(case.label)
        case.candidates = None if isinstance(genes, list | tuple | set) and not genes else genes
        if _loosely(case.label) in alike:
            case.candidates = InputError(
                "Some are listed under a label that differs from this case's only in zeros, "
                "capitals or punctuation. Write the label in the same way in both places."
            )


def note_similar_labels(cases: list[Part]) -> None:
    """Labels such as 001 and 1 stay two cases, but the user is told."""
    counts = Counter(map(_loosely, {case.label for case in cases}))
    for case in cases:
        if counts[_loosely(case.label)] > 1:
            case.warnings.append(
                "Another case's label differs only in zeros, capitals or punctuation. They are "
                "ranked as separate cases. If they are one case, write its label in one way."
            )

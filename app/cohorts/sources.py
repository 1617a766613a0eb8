"""Where a cohort's cases and their candidates come from: a folder, a file or Python objects."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from brw.data.assembly import Assembly
from brw.data.inputs import container_of, is_file, recogniser, split_options
from brw.data.privacy import without_quotes
from brw.loader.conventions import GENE_WORDS
from brw.loader.errors import InputError, path_text
from brw.loader.formats import DOCUMENTS
from brw.loader.formats.cases import cohorts
from brw.loader.formats.cases.cohorts import Part
from brw.loader.read import is_path
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import python_objects
from brw.loader.tables.containers import Container
from brw.loader.tables.table import Table
from brw.loader.tables.text import Text
from brw.progress import log

_PACKET = re.compile(r"\.(json|ya?ml)(\.gz)?$", re.IGNORECASE)
_LIST = re.compile(r"\.(txt|tsv|csv|xlsx)(\.gz)?$", re.IGNORECASE)
_GENES = re.compile(r"\.(txt|tsv|csv|xlsx|vcf)(\.b?gz)?$", re.IGNORECASE)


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
        log.info("%s: %s rows %s are left out.", reading.table.label, f"{count:,}", why)


def _in_folder(folder: Path, given: Any, has_candidates: bool) -> list[Part]:
    files, options = _files_in(folder), split_options(given)[1]
    ending = _PACKET if any(map(_PACKET.search, files)) else _LIST
    found = [
        Part(ending.sub("", x), (path, options)) for x, path in files.items() if ending.search(x)
    ]
    if found and (others := len(files) - len(found)) and not has_candidates:
        log.warning(
            "Files in the folder that are of another kind than its cases are left out: %d. If they "
            "have the cases' candidates, give the folder again with --candidates.",
            others,
        )
    return found


def cases_in(
    parts: Assembly, given: Any, columns: tuple[str | None, str | None], has_candidates: bool
) -> list[Part]:
    """The cases, in their order. ``columns`` name those of the cases and of their candidates."""
    label = "the cohort"
    try:
        if isinstance(given, Mapping):
            return [Part(str(name), case) for name, case in given.items()]
        if folder := _folder(given):
            return _in_folder(folder, given, has_candidates)
        reading = _reading(parts, given, label)
        if not (markup := reading.table.markup):
            found = list(cohorts.table_rows(reading, *columns))
            _say(reading)
            return found
        if DOCUMENTS.get(markup) != "phenopacket":
            raise InputError(f"This is {markup}. Give a table, Phenopackets or a folder of them.")
        return list(cohorts.packets(reading.table))
    except InputError as error:
        raise InputError(without_quotes(error.cause), label, error.line) from None


def _table_of_candidates(reading: Reading, case_name: str | None) -> dict[str, Any]:
    table = reading.table
    if table.markup:
        raise table.error(
            f"This is {table.markup}. Give a table with a column of cases and one of genes, or a "
            "folder with a file for each case."
        )
    is_named = case_name is not None and not case_name.isdecimal() and table.has(case_name)
    cases = cohorts.case_column(table, case_name if is_named else None)
    others = [place for place in range(table.width) if place != cases]
    named = table.named_by(GENE_WORDS | {"candidate", "candidates"})
    places = [x for x in others if x in named or len(others) == 1]
    if not places:
        raise table.error('No column is headed "gene". Give that heading to the candidates.')
    genes = max(places, key=lambda place: sum(map(table.genes.is_gene, table.sample(place))))
    by_case = cohorts.rows_by_case(table, cases, reading.notes)
    _say(reading)
    return {label: cohorts.genes_in(table, rows, genes) for label, rows in by_case.items()}


def candidates_in(parts: Assembly, given: Any, cases: list[Part], case_name: str | None) -> None:
    """Give each case the candidates that stand under its label."""
    label = "the candidates"
    try:
        if isinstance(given, Mapping):
            by_label = {str(name): genes for name, genes in given.items()}
        elif folder := _folder(given):
            own = {Path(x.phenotypes[0]).resolve() for x in cases if _is_path_of_case(x)}
            files = {x: path for x, path in _files_in(folder).items() if path.resolve() not in own}
            names = [name for name in files if _GENES.search(name)]
            by_label = {_GENES.sub("", name): files[name] for name in names}
            if len(by_label) < len(names):
                raise InputError("Two files are named for the same case. Keep one for each case.")
        else:
            by_label = _table_of_candidates(_reading(parts, given, label), case_name)
    except InputError as error:
        raise InputError(without_quotes(error.cause), label, error.line) from None
    if any(case.candidates for case in cases):
        raise InputError("The cohort has a column of candidates already. Give them only once.")
    strangers = by_label.keys() - {case.label for case in cases}
    if len(strangers) == len(by_label):
        raise InputError("None is listed under the label of a case. Use the same labels.", label)
    if strangers:
        log.warning("Labels in the candidates that no case has: %d. Check them.", len(strangers))
    for case in cases:
        genes = by_label.get(case.label)
        case.candidates = None if isinstance(genes, list | tuple | set) and not genes else genes


def _is_path_of_case(case: Part) -> bool:
    return isinstance(case.phenotypes, tuple) and is_path(case.phenotypes[0])

"""Read a file, or rows held in memory, into a `Source`."""

import json
import os
import re
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from brw.loader.columns.fine_mapping import name_uk_biobank_columns
from brw.loader.errors import InputError, listing, path_text
from brw.loader.formats import DOCUMENTS, FORMATS, MARKUP, reader
from brw.loader.formats.cases.recognising import is_case
from brw.loader.genes.recognition import Recogniser
from brw.loader.genes.tokens import REMEDIES, Token
from brw.loader.rows.single_pass import SKIPPED, Reading
from brw.loader.tables import python_objects
from brw.loader.tables.containers import Container
from brw.loader.tables.header import is_label
from brw.loader.tables.options import HUMAN, ReadOptions
from brw.loader.tables.table import LINES, Table
from brw.loader.tables.text import Text
from brw.loader.tidy import Edges, Source, Tidy

_ENDINGS = re.compile(
    r"(\.(gz|zip|txt|tsv|csv|tab3?|xlsx|gaf|gmt|obo|sif|bed|mitab|graphml|cx2?|cyjs))+$",
    re.IGNORECASE,
)
_MUST_ACT = (
    "min_score",
    "physical",
    "evidence",
    "exclude_evidence",
    "columns",
    "weight_column",
    "locus_column",
    "id_type",
    "where",
    "by",
    "build",
    "p",
)
_OF_GENES = ("seeds", "candidates")
_UNMISTAKABLE = ("gaf", "gene2go", "obo", "biogrid", "mitab", "hippie", "hgnc", "gene-info", "hpo")


def is_path(given: object) -> bool:
    """Whether an input names a file."""
    return isinstance(given, str | os.PathLike)


def _markup_format(kind: str, table: Table) -> str:
    if table.markup == LINES:
        return "list"
    if table.markup in FORMATS[kind]:
        return table.markup
    if (name := DOCUMENTS.get(table.markup, "")) in FORMATS[kind]:
        return name
    if name == "vcf":
        raise table.error(
            f"This is {table.markup}. If its variants are annotated with genes, give it with "
            "--candidates."
        )
    if table.markup in MARKUP:
        raise table.error(f"This is a {table.markup} file, which holds a network, not {kind}.")
    if table.markup == "a web page":
        raise table.error("This is a web page, not a data file. Download the data file itself.")
    wanted = "an edge list, GraphML, CX or Cytoscape JSON" if kind == "network" else "a text table"
    raise table.error(f"This is {table.markup}, which brw does not read. Give {wanted}.")


def choose_format(kind: str, table: Table, options: ReadOptions) -> str:
    """The format that is asked for, or else recognised, or else the kind's plain table."""
    name = options.format and options.format.lower()
    if name and name not in FORMATS[kind]:
        choices = ", ".join(FORMATS[kind])
        raise table.error(
            f"There is no {kind} format named {options.format!r}. Choose from: {choices}."
        )
    if table.markup:
        return name if name in MARKUP else _markup_format(kind, table)
    if name in (*MARKUP, *DOCUMENTS.values()):
        raise table.error(
            f"This is not a {name} file. Remove --format, so that brw recognises the format itself."
        )
    *specific, fallback = FORMATS[kind]
    if name or options.columns:
        return name or fallback
    for name in specific:
        if reader(kind, name).recognise(table):
            return name
    linked = kind == "annotations" and table.find("hpo_id") is not None  # genes_to_phenotype
    for other, names in FORMATS.items():
        for name in names if kind in ("network", "annotations", "diseases") and not linked else ():
            if name in _UNMISTAKABLE and other != kind and reader(other, name).recognise(table):
                raise table.error(f"This is a {name} file, which holds {other}, not {kind}.")
    return fallback


def open_table(
    container: Container, options: ReadOptions, genes: Recogniser | None, kind: str = ""
) -> Table:
    """A file's first rows and its layout."""
    text = Text(container, options.encoding)
    genes = genes or Recogniser()
    if kind in _OF_GENES and is_case(text, options, genes, asked=True):
        raise InputError(  # without the file's name, which may be a patient's
            f"The file holds phenotypes, not a list of genes. {REMEDIES[Token.PHENOTYPE]} If a "
            "column has genes, name it with --column.",
            f"the file of {kind}",
        )
    table = Table(text, options.header, genes, options.skip_bad_rows, kind == "phenotypes")
    if kind == "leads":
        name_uk_biobank_columns(table)
    return table


def _read_rows(kind: str, name: str, table: Table, options: ReadOptions) -> tuple[Reading, Tidy]:
    def attempt(species: int | None) -> tuple[Reading, Tidy]:
        reading = Reading(table, options, kind, species)
        if not table.markup:
            reading.choose_rows()
        return reading, reader(kind, name).read(reading)

    reading, tidy = attempt(options.species)
    if not len(tidy) and options.species is None and reading.other_species:
        species = int(max(sorted(reading.other_species), key=reading.other_species.__getitem__))
        reading, tidy = attempt(species)
        reading.notes.insert(
            0,
            f"The file has no rows of human genes, so the rows of NCBI taxon {species} are read. "
            "To choose another species, use --species.",
        )
    return reading, tidy


def _check(reading: Reading, name: str, tidy: Tidy) -> None:
    """Refuse a reading that ignored an option, or left too little."""
    table = reading.table
    if bad := table.bad_lines:
        first = min(bad)
        if len(bad) > max(len(tidy) + reading.dropped.total(), 1):
            raise table.error(
                f"Most rows cannot be read, which is too many to skip. {bad[first]}", first
            )
        lines = listing([str(line) for line in sorted(bad) if line > 0], 5)
        reading.dropped[SKIPPED] = len(bad)
        reading.notes.append(
            f"Rows that cannot be read are skipped: {len(bad):,}"
            f"{lines and f', on lines {lines}'}. The first has this problem: {bad[first]}"
        )
    if not len(tidy):
        left = ", ".join(f"{count:,} {why}" for why, count in reading.dropped.items() if count)
        what = "edges" if isinstance(tidy, Edges) else "rows"
        cause = (
            f"after filtering (left out: {left}). Use less strict filters"
            if left
            else "to read. Check the file. If its format was not recognised, give --format"
        )
        raise table.error(f"No {what} are left {cause}.")
    for option in _MUST_ACT:
        if getattr(reading.options, option) not in (None, ()) and option not in reading.applied:
            flag = "--" + option.replace("_", "-")
            if option == "p":
                raise table.error(
                    "No column of p-values was found. Name it with --columns CHROMOSOME,POSITION,P."
                )
            raise table.error(
                f"The option {flag} does not apply to this {name} file. Remove {flag}."
            )


def read(
    kind: str,
    given: Any,
    options: ReadOptions | None = None,
    name: str | None = None,
    genes: Recogniser | None = None,
) -> Source:
    """Read one input. ``genes`` finds a plain table's header and columns by their content."""
    options = options or ReadOptions()
    if isinstance(given, Container):
        container, file = given, given.name
    elif is_path(given):
        container, file = Container(given, options.sheet), path_text(Path(given).name)
    else:
        is_gene = (genes or Recogniser()).is_gene
        if {"list", "matrix"} & FORMATS[kind].keys():
            given = python_objects.name_gene_index(given, is_gene)
        data, header = python_objects.as_text(given, is_gene)
        container, file = Container(f"the {kind} given", data=data), ""
        square = python_objects.is_adjacency(given) and "adjacency" in FORMATS[kind]
        plain = "adjacency" if square else list(FORMATS[kind])[-1]
        plain = "regions" if options.build and "regions" in FORMATS[kind] else plain
        options = replace(options, header=header, format=plain)
    table = open_table(container, options, genes, kind)
    framed = hasattr(given, "itertuples") and "adjacency" in FORMATS[kind] and not options.columns
    if framed and table.header and reader(kind, "adjacency").recognise(table):
        options = replace(options, format="adjacency")
    format_name = choose_format(kind, table, options)
    reading, tidy = _read_rows(kind, format_name, table, options)
    _check(reading, format_name, tidy)
    changed = {
        option.name: value
        for option in fields(options)
        if (value := getattr(options, option.name)) != option.default
    }
    taken = "; ".join(reading.taken)
    return Source(
        kind=kind,
        name=path_text(name or _ENDINGS.sub("", file) or kind),
        table=tidy,
        checksum=container.checksum(),
        file=file,
        path=path_text(Path(given).absolute()) if is_path(given) and file != "-" else "",
        format=format_name,
        version=reading.version,
        options=json.dumps(changed, sort_keys=True),
        species=None if int(reading.species) == HUMAN else int(reading.species),
        dropped=+reading.dropped,
        notes=[f"{table.label}: {note}" for note in _layout_notes(reading) + reading.notes],
        taken=f"{table.label} is read as follows: {taken}." if taken else "",
    )


def _layout_notes(reading: Reading) -> list[str]:
    table, notes = reading.table, []
    if len(table.titles) == 1:
        notes.append(f"Line {table.titles[0]} is read as a title and skipped.")
    elif table.titles:
        notes.append(
            f"Lines {table.titles[0]} to {table.titles[-1]} are read as titles and skipped."
        )
    doubtful = len(table.header) < 4 and not any(map(is_label, table.header))
    if table.header and not table.markup and doubtful and reading.options.header is None:
        names = ", ".join(table.header)
        notes.append(
            f"The first row ({names}) is read as a header. If it is data, use --no-header."
        )
    if table.text.guessed_code_page:
        notes.append(
            "The text is not in UTF-8, so it is read as Windows-1252. If it has another encoding, "
            "name it with --encoding."
        )
    return notes

"""Splitting a cell that holds several terms or diseases."""

import re
from collections import Counter
from collections.abc import Callable

from brw.loader.columns.profile import Column
from brw.loader.columns.set_columns import ANY_ACCESSION, BRACKETED, DISEASES, TERMS, Sets
from brw.loader.genes.names import has_gene_form, is_missing, tidy
from brw.loader.tables import header

_BEFORE_NAME = re.compile(r"(GO:\d+)~")  # as DAVID lists them


def splitter(column: Column, sets: Sets) -> Callable[[str], list[str]]:
    """A function that splits a cell into terms or diseases. Names may hold commas or semicolons."""
    seen = Counter(part.strip() for cell in column.values for part in cell.split(";"))

    def split(cell: str) -> list[str]:
        if sets is TERMS and (bracketed := BRACKETED.findall(cell)):  # as UniProt lists them
            return bracketed
        if sets is TERMS and cell.endswith(",") and (joined := _BEFORE_NAME.findall(cell)):
            return joined
        coded = list(filter(None, map(tidy, re.split(r"[,;|/\s]+(?:- )?", cell))))
        if all(sets.accession.fullmatch(part) or _is_accession(part) for part in coded):
            return coded
        parts = [part.strip() for part in cell.split(";")]
        if sets is DISEASES and not any(seen[part] > 1 and header.is_prose(part) for part in parts):
            parts = [cell]
        parts = [piece.strip() for part in parts for piece in part.split("|")]
        if sets is TERMS and re.fullmatch(r"[^\s,]*[^\s,a-z](, ?[A-Za-z][^\s,]*)+", cell):
            parts = [piece.strip() for part in parts for piece in part.split(",")]
        return [part for part in parts if not is_missing(part)]

    return split


def _is_accession(part: str) -> bool:
    return bool(ANY_ACCESSION.fullmatch(part)) and not has_gene_form(part)

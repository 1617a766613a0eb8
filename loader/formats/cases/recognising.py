"""Telling a case from a list of genes, before any message has named the file."""

import re
from contextlib import suppress

from brw.loader.conventions import GENE_WORDS, HALF, MOST
from brw.loader.errors import InputError
from brw.loader.formats import DOCUMENTS
from brw.loader.formats.cases import lines, words
from brw.loader.genes.names import plain_characters
from brw.loader.genes.recognition import Recogniser
from brw.loader.genes.tokens import has_hpo_id
from brw.loader.tables import header
from brw.loader.tables.markup import markup_of
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.table import Table
from brw.loader.tables.text import Text

_SERIES = re.compile(r"[A-Z]\d+[A-Z]?")  # families F1, F2 and F3 are no clotting factors
_LOOKED_AT = 20  # lines of a file without IDs


def _is_of_genes(table: Table, place: int) -> bool:
    cells, named = table.sample(place), header.words("".join(table.header[place : place + 1]))
    if named & words.PEOPLE or any(map(has_hpo_id, cells[1:])):
        return False
    is_headed = bool(named & GENE_WORDS)
    names = [cell for cell in cells if is_headed or not (_SERIES.fullmatch(cell) or cell.isdigit())]
    genes = [cell for cell in names if any(map(table.genes.is_alike, table.genes.split(cell)))]
    is_varied = len(set(genes)) > 1 or (is_headed and len(table.head) == 1)
    return is_varied and len(genes) >= (HALF if is_headed else MOST) * len(table.head)


def _is_table_of_genes(text: Text, options: ReadOptions, genes: Recogniser, asked: bool) -> bool:
    """Unless genes are ``asked`` for, a table that also names people is not plainly one."""
    with suppress(InputError):
        table = Table(text, options.header, genes)
        if options.column:
            place = table.place(options.column, "--column")
            return not any(map(has_hpo_id, table.sample(place))) and (
                asked or _is_of_genes(table, place)
            )
        is_plain = asked or not table.named_by(words.PEOPLE)
        is_listed = asked and table.named_by(GENE_WORDS)
        return is_plain and bool(
            is_listed or any(_is_of_genes(table, i) for i in range(table.width))
        )
    return False


def _worded_rows(start: str, genes: Recogniser) -> tuple[list[list[str]], int]:
    """The cells of the first lines that have words, and the number of those lines in all.

    There are no rows unless most lines have words and none of them has a gene.
    """
    texts = [text for text in start.splitlines()[:_LOOKED_AT] if text.strip()]
    worded = [text for text in texts if re.search("[a-z]{4}", text) and len(text) < 1000]
    rows = [re.split("[\t,;]", plain_characters(lines.without_bullet(text))) for text in worded]
    cells = (cell.strip() for row in rows for cell in row)
    if 2 * len(rows) <= len(texts) or any(genes.is_gene(x) and not x.isdigit() for x in cells):
        return [], len(texts)
    return rows, len(texts)


def may_name_phenotypes(text: Text, genes: Recogniser) -> bool:
    """Whether it is worth reading the ontology, to see if the lines are names in it."""
    return bool(_worded_rows(text.start(), genes)[0])


def _names_phenotypes(start: str, genes: Recogniser) -> bool:
    """Whether most of the first lines are names of phenotypes, and not of genes."""
    if genes.phenotypes is None:
        return False
    rows, count = _worded_rows(start, genes)
    named = sum(any(lines.by_name(cell, genes.phenotypes) for cell in row) for row in rows)
    return 2 * named >= count > 0


def is_case(text: Text, options: ReadOptions, genes: Recogniser, asked: bool = False) -> bool:
    """One HPO ID makes a file a case, unless it is plainly a table of genes.

    ``asked`` says that the user gave the file as a list of genes.
    """
    start = text.start()
    if markup := markup_of(start):
        is_packet = DOCUMENTS.get(markup) == "phenopacket" and not asked
        return is_packet or (DOCUMENTS.get(markup) != "vcf" and has_hpo_id(start))
    if has_hpo_id(start):
        return not _is_table_of_genes(text, options, genes, asked)
    return not asked and _names_phenotypes(start, genes)

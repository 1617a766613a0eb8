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
from brw.loader.tables.table import Table, is_content
from brw.loader.tables.text import Text

_SERIES = re.compile(r"[A-Z]\d+[A-Z]?")  # families F1, F2 and F3 are not clotting factors
_WORD = re.compile("[a-z]{4}|[A-Z]{7}")  # too long for most symbols and abbreviations
_LOOKED_AT = 40  # lines of a file without IDs
_OF_SENTENCES = re.compile(
    r"\b([Ss]?[Hh]e|[Hh]is|[Hh]er|has|have|had|was|were|is|are|[Dd]enies|presented|presents|"
    r"(year|month)s?.old|y/?o)\b"
)
_SHORTEST_SENTENCE = 3  # words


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


def _is_gene(word: str, genes: Recogniser) -> bool:
    """A symbol in small letters counts only with a digit, since "Max" and "Son" are genes too."""
    if word.isdigit() or " " in word or _SERIES.fullmatch(word):
        return False
    return genes.is_alike(word) and (word.isupper() or any(map(str.isdigit, word)))


def _lines_without_genes(start: str, genes: Recogniser) -> list[str]:
    """The first lines; or none if they have no words, or a cell or a column of genes."""
    filled = (text for text in start.splitlines()[:_LOOKED_AT] if 0 < len(text.strip()) < 1000)
    texts = [plain_characters(lines.without_bullet(text)) for text in filled]
    if not any(map(_WORD.search, texts)):
        return []
    cells = {cell.strip() for text in texts for cell in re.split("[\t,;]", text)}
    possible = [cell for cell in cells if len(cell) > 2 and genes.is_gene(cell)]
    has_genes = 2 * len(possible) > len(texts) or any(_is_gene(cell, genes) for cell in cells)
    return [] if has_genes else texts


def may_name_phenotypes(text: Text, genes: Recogniser) -> bool:
    """Whether it is worth reading the ontology, to see if the lines have names from it."""
    return bool(_lines_without_genes(text.start(), genes))


def _names_phenotypes(start: str, genes: Recogniser) -> bool:
    """Whether the first lines name phenotypes, and more of them than genes."""
    texts = [] if genes.phenotypes is None else _lines_without_genes(start, genes)
    terms = with_genes = 0
    for text in texts:
        cells = [cell for cell in re.split("[\t,;:=|]", text) if cell.strip()]
        others = [x for x in cells if not (_WORD.search(x) and lines.by_name(x, genes.phenotypes))]
        if any(_is_gene(word, genes) for cell in others for word in re.findall(r"[\w-]+", cell)):
            with_genes += 1
        elif _WORD.search(text):
            terms += len(cells) - len(others) or lines.has_term(text, genes.phenotypes)
    return terms > with_genes and (terms > 1 or len(texts) <= 2)


def is_running_text(text: str, genes: Recogniser) -> bool:
    """Whether a text has sentences, and is no list of genes with a title or with remarks."""
    own = [line for line in text.splitlines() if is_content(line)][:_LOOKED_AT]
    starts = (cell.split()[:2] for line in own for cell in re.split("[\t,;]", line))
    with_genes = sum(
        any(_is_gene(word, genes) for word in start) or (len(start) == 1 and genes.is_alike(*start))
        for start in starts
    )
    long = (line for line in own if len(line.split()) >= _SHORTEST_SENTENCE and "\t" not in line)
    return sum(bool(_OF_SENTENCES.search(line)) for line in long) > with_genes


def is_case(text: Text, options: ReadOptions, genes: Recogniser, asked: bool = False) -> bool:
    """One HPO ID makes a file a case, unless it is plainly a table of genes.

    ``asked`` says that the user gave the file as a list of genes.
    """
    start = text.start()
    if markup := markup_of(start):
        is_packet = DOCUMENTS.get(markup) == "phenopacket" and not asked
        return is_packet or (DOCUMENTS.get(markup) != "vcf" and has_hpo_id(start))
    if has_hpo_id(plain_characters(start)):
        return not _is_table_of_genes(text, options, genes, asked)
    return not asked and (_names_phenotypes(start, genes) or is_running_text(start, genes))

"""Telling a row of column names from a row of data."""

import re
from collections.abc import Callable, Sequence


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


GENE_WORDS = _set(
    "gene genes geneid genename genenames genesymbol symbol symbols protein proteins node nodes "
    "interactor entrez entrezid entrezgene ensembl uniprot hgnc ncbi seed seeds candidate "
    "candidates bait prey"
)
TERM_WORDS = _set("term terms termid go goid pathway annotation set geneset mirna")
DISEASE_WORDS = _set("disease diseases phenotype disorder trait condition")
SCORE_WORDS = _set("weight weights score confidence correlation strength")
END_WORDS = _set("source target from to src dst u v")
_OTHER_WORDS = _set(
    "id ids name names identifier accession official approved preferred list db database dataset "
    "type interaction relation evidence description label combined rank value column col x y a b "
    "i j first second"
)
_TELLING = GENE_WORDS | TERM_WORDS | DISEASE_WORDS | SCORE_WORDS | {"id", "name", "type"}
_VOCABULARY = _TELLING | END_WORDS | _OTHER_WORDS

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_ACCESSION = re.compile(r":\d|\d{3}")
_PROSE = re.compile(r"(?<![^\W_])[^\W\d_]*[^\W\dA-Z_]{2}(?![^\W_])")


def words(cell: str) -> set[str]:
    """The words of ``geneSymbol`` or ``Gene_ID 2``, in lower case."""
    return {word.lower() for word in _WORD.findall(cell)}


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with a decimal point or comma."""
    return bool(_NUMBER.fullmatch(cell))


def is_prose(cell: str) -> bool:
    """Whether a cell holds a word in lower case, as titles do and human gene names do not."""
    return bool(_PROSE.search(cell))


def is_label(cell: str) -> bool:
    """Whether a cell holds nothing but words that name columns."""
    return bool(found := words(cell)) and found <= _VOCABULARY and not _ACCESSION.search(cell)


def _shape(cell: str) -> str:
    """Equal for names of one made-up series: gene1 and gene2, geneA and geneB, A and B1."""
    return "." if len(cell) <= 2 else re.sub(r"\d+|(?<=[a-z_])[A-Z]$", "#", cell)


def is_header(
    row: Sequence[str], body: Sequence[Sequence[str]], is_gene: Callable[[str], bool]
) -> bool:
    """Whether ``row`` names the columns of ``body``.

    Its leading cells must be unlike the data: known column names, or words above a column of
    symbols. A cell that is a gene, recurs below or belongs to a series below makes it data.
    """
    body = [other for other in body if list(other) != list(row)]
    if any(is_number(cell) for cell in row):  # unless they are pandas' 0, 1, 2
        named = [cell for cell in row if cell]
        counting = len(named) > 1 and named == [str(i) for i in range(len(named))]
        first = len(row) - len(named)
        return counting and not all(is_number(cell) for r in body for cell in r[first : first + 1])
    shapes = {_shape(cell) for other in body for cell in other[:2] if not is_number(cell)}
    cells = [(place, cell) for place, cell in enumerate(row) if cell]
    if len(cells) > 2 and not any(_ACCESSION.search(cell) for _, cell in cells):
        telling = [cell for _, cell in cells if len(cell) > 2 and words(cell) & _TELLING]
        if 2 * len(telling) > len(cells) and not any(_shape(cell) in shapes for cell in telling):
            return True
    convincing = False
    for place, cell in cells[:2]:
        column = [other[place] for other in body if place < len(other)]
        if is_label(cell):
            if cell.isupper() and len(cell) > 2 and is_gene(cell):
                return False
            if _shape(cell) not in shapes:
                convincing = True
            elif len(cell) > 2:
                return False
        elif _ACCESSION.search(cell) or _shape(cell) in shapes or not is_prose(cell):
            return False
        elif column and sum(map(is_prose, column)) <= len(column) // 10:
            if is_gene(cell):
                return False
            convincing = True
    return convincing

"""Telling a row of column names from a row of data."""

import re
from collections.abc import Callable, Sequence

from brw.loader.conventions import (
    DISEASE_WORDS,
    EFFECT_WORDS,
    END_WORDS,
    GENE_WORDS,
    HALF,
    MOST,
    OTHER_WORDS,
    P_WORDS,
    SCORE_WORDS,
    TERM_WORDS,
)
from brw.loader.genes.names import is_missing

Row = Sequence[str]


_NUMBER_WORDS = SCORE_WORDS | P_WORDS | EFFECT_WORDS
_TELLING = GENE_WORDS | TERM_WORDS | DISEASE_WORDS | SCORE_WORDS | {"id", "name", "type"}
_VOCABULARY = _TELLING | END_WORDS | OTHER_WORDS
_FIRST_HEADINGS = {word for word in GENE_WORDS if word.startswith(("gene", "symbol"))}
_LONG_WORDS = frozenset(word for word in _VOCABULARY if len(word) > 2)

_WORD = re.compile(r"IDs(?![a-z])|[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_ACCESSION = re.compile(r":\d|\d{3}")
_SYMBOL = re.compile(r"[A-Z]([A-Z]+|[a-z]{1,4})-?\d|[A-Z]\d+([A-Z]|orf)")
_SHORT = re.compile(r".{1,2}").fullmatch
_CODE = re.compile(r":\s?\d|\d{5}")
_PROSE = re.compile(r"(?<![^\W_])[^\W\d_]*[^\W\dA-Z_]{2}(?![^\W_])")


def words(cell: str) -> set[str]:
    """The words of ``geneSymbol`` or ``Gene_ID 2``, in lower case."""
    return {word.lower() for word in _WORD.findall(cell)}


def plain(name: str) -> str:
    """A heading without case and punctuation."""
    return re.sub(r"[\W_]", "", name).lower()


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
    """A pattern that a series of invented names shares: gene1 and gene2, or A and B1."""
    return "." if len(cell) <= 2 else re.sub(r"\d+|(?<=[a-z_])[A-Z]$", "#", cell)


def is_header(row: Row, body: Sequence[Row], is_gene: Callable[[str], bool]) -> bool:
    """Whether ``row`` names the columns of ``body``: by its words, or by the data below it."""
    rows, body = len(body), [other for other in body if list(other) != list(row)]
    if (
        body
        and len(row) > 1
        and plain(row[0]) in _FIRST_HEADINGS
        and row[0] not in _column(body, 0)
    ):
        return True  # whatever follows: samples may be named by numbers
    return _has_labels(row, body, is_gene) or _is_unlike(row, body, is_gene, rows > len(body))


def _column(body: Sequence[Row], place: int) -> list[str]:
    return [row[place] for row in body if place < len(row) and not is_missing(row[place])]


def _most(cells: Sequence[str], test: Callable[[str], object], share: float = MOST) -> bool:
    return sum(bool(test(cell)) for cell in cells) > share * len(cells)


def _votes(row: Row, body: Sequence[Row]) -> tuple[int, int, list[tuple[str, list[str]]]]:
    """How many cells are unlike those below them, how many are alike, and the others' columns."""
    unlike, alike, undecided = 0, 0, []
    below = {cell for other in body for cell in other}
    for place, cell in enumerate(row):
        if is_missing(cell) or not (column := _column(body[:50], place)):
            continue
        if _most(column, is_number):
            numeric = is_number(cell.lstrip("<>")) or cell.lower().lstrip("+-") == "inf"
            letter = len(cell) == 1 and cell.isupper() and cell not in "NPZ"
            unlike, alike = unlike + (not numeric and not letter), alike + numeric
        elif cell in column or (len(cell) > 2 and cell in below):
            alike += 1
        elif _shape(cell) in set(map(_shape, column)) and (len(cell) > 2 or _most(column, _SHORT)):
            alike += len(cell) > 2 or len(row) < 4
        elif _most(column, _CODE.search) and not _ACCESSION.search(cell):
            unlike += bool(words(cell) & _VOCABULARY or is_prose(cell) or cell.isalpha())
        else:
            undecided.append((cell, column))
    return unlike, alike, undecided


def _is_unlike(row: Row, body: Sequence[Row], is_gene: Callable[[str], bool], recurs: bool) -> bool:
    """Words above numbers, accessions or genes make a header; a cell like those below does not."""
    unlike, alike, undecided = _votes(row, body)
    if alike or unlike > 2:
        return unlike > 2 * alike
    worded = any(words(cell) & _LONG_WORDS or "_" in cell for cell, _ in undecided)
    wide = max(map(len, [row, *body])) > 1
    symbols = not wide or any(_SYMBOL.match(cell) for cell, _ in undecided)
    if not (unlike or worded) and (symbols or recurs or not undecided):  # spares the gene table
        return False
    if unlike and any(
        is_gene(cell) for cell in row if _SYMBOL.match(cell) or (cell is row[0] and cell.isupper())
    ):
        return False

    def starts_with_gene(cell: str) -> bool:
        return is_gene(re.split(r"[,;|/ ]", cell)[0])

    if not (unlike or worded):  # the gene table says little of mouse or fly names
        undecided = [pair for pair in undecided if _most(pair[1], str.isupper)]
    above_genes = [cell for cell, column in undecided if _most(column, starts_with_gene, HALF)]
    named = [cell for cell in above_genes if not (worded and (cell == "TF" or cell.islower()))]
    if any(map(starts_with_gene, named)):
        return False
    if not (unlike or worded) and len(body) < 2:  # one name below may be a set's: CAD
        return False
    if not above_genes:
        return unlike > 1 or (wide and unlike > 0 and (worded or not undecided))
    if all(_SYMBOL.match(cell) and not words(cell) & _LONG_WORDS for cell in above_genes):
        return unlike > 1
    return bool(unlike or worded or wide)


def lacks_first_heading(header: Row, body: Sequence[Row]) -> bool:
    """Whether the rows start with R's row names, above which R writes no heading."""
    names = [row[0] for row in body]
    if not body or max(map(len, body)) != len(header) + 1 or len(set(names)) < len(names):
        return False
    if 2 * sum(len(row) > len(header) for row in body) <= len(body):
        return False
    if names == [str(i) for i in range(1, len(names) + 1)]:
        return True

    def fit(shift: int) -> int:
        numeric = [_most(_column(body, i + shift), is_number) for i in range(len(header))]
        wanted = ((words(cell), number) for cell, number in zip(header, numeric, strict=True))
        return sum(bool(w & (_NUMBER_WORDS if n else GENE_WORDS | END_WORDS)) for w, n in wanted)

    if fit(1) != fit(0):
        return fit(1) > fit(0)
    kinds = {(_most(c, is_number), _most(c, str.isdecimal)) for c in (names, _column(body, 1))}
    return not words(header[0]) & _VOCABULARY and len(kinds) > 1


def _has_labels(row: Row, body: Sequence[Row], is_gene: Callable[[str], bool]) -> bool:
    """The leading cells are known column names, or words above a column of symbols.

    A cell that is a gene, recurs below or belongs to a series below makes the row data.
    """
    if any(is_number(cell) for cell in row):  # unless they are pandas' 0, 1, 2
        named = [cell for cell in row if cell]
        counting = len(named) > 1 and named == [str(i) for i in range(len(named))]
        first = len(row) - len(named)
        numbers = all(is_number(cell) for other in body for cell in other[first : first + 1])
        return counting and (first == 1 or not numbers)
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

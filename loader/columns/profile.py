"""What each column of a plain table holds, judged by a sample of its cells and by its heading."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from statistics import fmean, median

from brw.loader.conventions import (
    ABOUT_GENES,
    GENE_WORDS,
    HALF,
    LOG_WORDS,
    MOST,
    P_WORDS,
    PLAIN_WORDS,
    SIGNIFICANT,
    SMALL_P,
    TINY_P,
    USUAL,
)
from brw.loader.errors import listing
from brw.loader.genes.names import has_gene_form, is_missing, key, tidy, undecorated
from brw.loader.genes.recognition import Recogniser
from brw.loader.tables import header
from brw.loader.tables.table import Table

TRUTH = {"0": "0", "1": "1", "false": "0", "true": "1"}
_JUDGED = 200  # distinct cells of a column
_FURTHER_BLOCKS, _FROM_EACH = 16, 20
_ACCESSION = re.compile(r"[A-Za-z]\w*:[A-Z]?\d+|R-[A-Z]{3}-\d+|rs\d+|https?:.*")
_POSITION = re.compile(
    r"chr(om(osome)?)?(name)?|strand|(gene|tx)?(start|end|stop)(pos(ition)?|bp)?"
)


class Column:
    """One column. ``cells`` are its sample, row by row, with missing values empty."""

    def __init__(self, place: int, heading: str, cells: list[str], genes: Recogniser) -> None:
        self.place, self.heading, self.cells, self._genes = place, heading, cells, genes
        self.words = header.words(heading)
        self.filled = list(filter(None, cells))
        self.values = list(dict.fromkeys(self.filled))

    def mostly(self, test: Callable[[str], object], share: float = HALF) -> bool:
        """Whether more than this share of the filled cells pass a test."""
        return sum(bool(test(cell)) for cell in self.filled) > share * len(self.filled)

    def is_headed(self, *headings: str) -> bool:
        """Whether the heading is one of these, which are in lower case without punctuation."""
        return header.plain(self.heading) in headings

    @cached_property
    def numbers(self) -> list[float]:
        """The cells that are numbers."""
        return [float(cell.replace(",", ".")) for cell in self.filled if header.is_number(cell)]

    @cached_property
    def numeric(self) -> bool:
        """Whether it holds numbers."""
        return len(self.numbers) > USUAL * len(self.filled) and not self.chromosomes

    @cached_property
    def chromosomes(self) -> bool:
        """Whether it holds small numbers, with an X, a Y or an MT among them."""
        letters = [value for value in self.values if not (value.isdecimal() and len(value) < 3)]
        return 0 < len(letters) < len(self.values) and set(letters) <= {"X", "Y", "M", "MT"}

    @cached_property
    def whole(self) -> bool:
        """Whether it holds whole numbers, as identifiers are."""
        return self.numeric and self.mostly(str.isdecimal, USUAL)

    @cached_property
    def flags(self) -> bool:
        """Whether it holds nothing but 0 and 1, or true and false."""
        return bool(self.values) and all(value.lower() in TRUTH for value in self.values)

    @cached_property
    def counts(self) -> bool:
        """Whether it numbers the rows, from 0 or 1."""
        first = [cell.rstrip(".):") for cell in self.cells[:100]]
        return len(first) > 1 and any(
            first == list(map(str, range(start, start + len(first)))) for start in (0, 1)
        )

    @cached_property
    def could_be_genes(self) -> bool:
        """Whether the values have the form of gene names. No gene table is needed."""

        def is_other(cell: str) -> bool:
            first = undecorated(re.split(r"[,;|]| - | /// | x ", cell)[0].strip(), str.isupper)
            return " " in first or bool(_ACCESSION.fullmatch(first) and not has_gene_form(first))

        prefixed = self.mostly(lambda cell: key(cell).isdecimal())
        return bool(self.values) and (
            self.whole
            or prefixed
            or not (self.numeric or self.chromosomes or self.mostly(is_other))
        )

    @property
    def names_genes(self) -> bool:
        """Whether the heading says genes, and not something about them."""
        return bool(self.words & GENE_WORDS) and not self.words & ABOUT_GENES

    @property
    def plainly_genes(self) -> bool:
        """Whether the heading says only "gene", unlike ``nearest gene`` or ``gene 2``."""
        plain = self.words <= GENE_WORDS | PLAIN_WORDS
        return self.names_genes and plain and not re.search(r"\d", self.heading)

    @property
    def says_position(self) -> bool:
        """Whether the heading says where in the genome a gene lies."""
        return bool(_POSITION.fullmatch(header.plain(self.heading)))

    @property
    def says_hgnc(self) -> bool:
        """Whether the heading makes bare numbers HGNC IDs."""
        return bool(self.words & {"hgnc", "hgncid"}) and not self.says_ncbi

    @property
    def says_ncbi(self) -> bool:
        """Whether the heading makes bare numbers NCBI Gene IDs."""
        return any(word.startswith(("entrez", "ncbi")) for word in self.words)

    def _share(
        self, worth: Callable[[str], float], of_names: Callable[[list[float]], float] = max
    ) -> float:
        def of_cell(cell: str) -> float:
            names = self._genes.split(cell)  # small numbers among text are chromosomes or counts
            return of_names([worth(n) for n in names if not (n.isdigit() and len(n) < 3)] or [0])

        step = -(-len(self.values) // _JUDGED)
        return fmean(map(of_cell, self.values[::step])) if self.values else 0

    @cached_property
    def known(self) -> float:
        """The share of its values that the gene table or the network has, as they are written."""
        return self._share(self._genes.sureness)

    @cached_property
    def resolved(self) -> float:
        """Like `known`, but counting every name in a cell, because all of them would be read."""
        return self._share(self._genes.sureness, fmean)

    @cached_property
    def alike(self) -> float:
        """The share of its values that are genes of this or another species."""
        return self._share(lambda name: self._genes.is_alike(name) or self._genes.sureness(name))

    def displaces(self, other: "Column") -> bool:
        """Whether its values are so clearly genes that they count for more than a heading or a
        place. A few names such as CAD and ALS are not."""
        sure = self.alike >= (HALF if len(self.values) > 10 else MOST)
        return sure and (len(self.values) > 2 or len(self.values) >= len(other.values))

    @cached_property
    def meanings(self) -> list[set[str]]:
        """The genes of each row."""
        prefix = "HGNC:" if self.whole and self.says_hgnc else ""
        found = {
            cell: {
                gene for n in self._genes.split(cell) for gene in self._genes.meaning(prefix + n)
            }
            for cell in self.values
        }
        return [found.get(cell, set()) for cell in self.cells]

    def agrees(self, other: "Column") -> bool | None:
        """Whether both name the same genes, row by row. None if no row can be compared."""
        pairs = zip(self.meanings, other.meanings, strict=True)
        same = [bool(mine & theirs) for mine, theirs in pairs if mine and theirs]
        return fmean(same) > USUAL if same else None

    @property
    def says_p(self) -> bool:
        """Whether the heading names p-values, and not their logarithms."""
        return says_p_values(self.heading)


def is_about_p_values(heading: str) -> bool:
    """Whether a heading names p-values or their like, in logarithms or not. pLI and pInt do not."""
    glued = re.match(r"p(?!Val|Adj)[A-Z]", heading)
    return bool(header.words(heading) & (P_WORDS | {"logp"})) and not glued


def says_p_values(heading: str) -> bool:
    """Whether a heading names p-values, and not their logarithms."""
    return is_about_p_values(heading) and not header.words(heading) & LOG_WORDS


def look_like_p_values(values: Sequence[float], surely: bool = False) -> bool:
    """Whether numbers lie between 0 and 1, and crowd towards 0."""
    positive = [value for value in values if value > 0]
    if (
        not positive
        or max(positive) > 1
        or min(values) < 0
        or len(set(values)) < min(len(values), 2)
    ):
        return False
    if surely:
        return max(positive) <= SIGNIFICANT or min(positive) < TINY_P
    return median(positive) <= SIGNIFICANT or min(positive) < SMALL_P


def profile(table: Table) -> list[Column]:
    """Describe each column. Later rows are sampled too, since sorted rows start alike."""
    rows = [cells for _, cells in table.head]
    if len(rows) > 250 and table.width > 2:
        rows += table.scan(_FURTHER_BLOCKS, _FROM_EACH)
    columns = []
    for place in range(table.width):
        cells = [tidy(row[place]) if place < len(row) else "" for row in rows]
        cells = ["" if is_missing(cell) else cell for cell in cells]
        columns.append(Column(place, "".join(table.header[place : place + 1]), cells, table.genes))
    return columns


def titles(table: Table, columns: Iterable[Column]) -> str:
    """Columns for a message: each with its heading, or else its first value."""
    shown = [
        table.title(c.place)
        + (
            ""
            if c.heading or table.text.is_private
            else f" ({next(iter(c.values), 'empty')[:30]}, ...)"
        )
        for c in columns
    ]
    return listing(shown, 20)

"""How to read a file. The command line reads this module, so it imports no NumPy."""

import codecs
import math
from dataclasses import dataclass
from typing import Any

from brw.loader.errors import InputError
from brw.loader.genes.places import build_name
from brw.loader.tables.conditions import condition

HUMAN = 9606
ASPECTS = {"process": "P", "function": "F", "component": "C"}
ID_TYPES = ("ncbi", "hgnc")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What cannot be told from a file's content, and which of its rows to keep."""

    format: str | None = None
    """A format's name; by default it is recognised."""
    header: bool | None = None
    """Whether a plain table's first row names its columns; by default it is recognised."""
    column: str | None = None
    """The name, or the number from 1, of the column that holds a list's genes."""
    sheet: str | None = None
    """The sheet of a workbook, or the member of a zip archive."""
    encoding: str | None = None
    """The text encoding, for a file that is neither Unicode nor Windows-1252."""
    min_score: float | None = None
    """The lowest score to keep, on the file's own scale."""
    species: int | None = None
    """An NCBI taxon. By default human, or the commonest species of a file with no human rows."""
    physical: bool | None = None
    """Keep physical evidence only. By default BioGRID and PSI-MITAB do and STRING does not."""
    aspects: tuple[str, ...] = ("process",)
    """The GO aspects to keep: process, function, component, or all."""
    evidence: tuple[str, ...] = ()
    """Keep only these evidence codes."""
    exclude_evidence: tuple[str, ...] = ()
    """Drop these evidence codes."""
    columns: tuple[str, ...] = ()
    """Names or numbers: two genes and an optional weight, a gene and its term or disease, or the
    features to keep."""
    weight_column: str | None = None
    """The column of seed or edge weights, or ``none``."""
    locus_column: str | None = None
    """The column that gives each candidate's locus, or ``none``."""
    id_type: str | None = None
    """What bare numbers are: ``ncbi`` or ``hgnc``. By default the table decides."""
    where: tuple[str, ...] = ()
    """Keep the rows that meet all these conditions, such as ``padj < 0.05``."""
    top: int | None = None
    """Keep this many of a list's genes, the best ``by`` a column."""
    by: str | None = None
    """The column for ``top``, as ``padj``, ``abs(logFC)``, ``score asc`` or ``score desc``."""
    build: str | None = None
    """The genome build of the file's positions, such as ``38``."""
    p: float | None = None
    """Keep the variants with at most this p-value, and the best of those within 500 kb."""
    skip_bad_rows: bool = False
    """Leave out and count the rows that cannot be read."""
    independent: bool = False
    """Each row of leads is an independent signal, however close it lies to another."""

    def __post_init__(self) -> None:
        for name in ("aspects", "evidence", "exclude_evidence"):
            value = getattr(self, name)
            parts = [value] if isinstance(value, str) else value
            words = {word.strip().lower() for part in parts for word in part.split(",")}
            object.__setattr__(self, name, tuple(sorted(words)))
        if unknown := set(self.aspects) - {*ASPECTS, "all"}:
            raise InputError(f"No GO aspect is {min(unknown)!r}. Use {', '.join(ASPECTS)} or all.")
        self._check_choices()
        if self.build is not None:
            object.__setattr__(self, "build", build_name(self.build))
        if self.p is not None and not 0 < self.p < 1:
            raise InputError("--p must be above 0 and below 1, such as 5e-8.")
        if self.min_score is not None and not math.isfinite(self.min_score):
            raise InputError("The lowest score must be a finite number.")
        try:
            b"a\0\0\0".decode(codecs.lookup(self.encoding or "utf-8").name, "ignore")
        except LookupError:
            raise InputError(f"No encoding is named {self.encoding!r}. Try cp1250.") from None

    def _check_choices(self) -> None:
        given: Any = self.columns
        columns = given.split(",") if isinstance(given, str) else given
        object.__setattr__(self, "columns", tuple(str(name).strip() for name in columns))
        given = self.where
        object.__setattr__(self, "where", (given,) if isinstance(given, str) else tuple(given))
        for name in ("column", "weight_column", "locus_column", "by"):
            if isinstance(number := getattr(self, name), int):
                object.__setattr__(self, name, str(number))
        for text in self.where:
            condition(text)
        if self.id_type is not None:
            object.__setattr__(self, "id_type", self.id_type.lower().replace("entrez", "ncbi"))
        if self.id_type not in (None, *ID_TYPES):
            raise InputError("--id-type says what bare numbers are: ncbi or hgnc.")
        if (self.top is None) != (self.by is None) or (self.top is not None and self.top < 1):
            raise InputError("--by goes with a --top of 1 or more, as in --top 100 --by padj.")

    @property
    def aspect_letters(self) -> set[str]:
        """The aspects to keep, as GAF writes them."""
        return {letter for name, letter in ASPECTS.items() if {name, "all"} & set(self.aspects)}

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
    """How to read a file, and which of its rows to keep.

    brw recognises most files from their content, so all options can usually be left out. To use
    them, pass the pair ``(path, options)`` in place of a path. All arguments are keywords.

    Parameters
    ----------
    format : str, optional
        The name of the file format. By default it is recognised from the content.
    header : bool, optional
        Whether the first row of a table holds the column names. By default this is recognised.
    column : str, optional
        The column that holds the genes of a list: its name, or its number counted from 1.
    sheet : str, optional
        The sheet of a workbook, or the file in a zip archive.
    encoding : str, optional
        The text encoding, for a file that is neither Unicode nor Windows-1252.
    min_score : float, optional
        The lowest score to keep, on the file's own scale.
    species : int, optional
        The NCBI taxon to keep. The default is human, or the most common species of a file that has
        no human rows.
    physical : bool, optional
        Whether to keep only physical interactions. The default is True for BioGRID and PSI-MITAB,
        and False for STRING.
    aspects : tuple of str, default ("process",)
        The GO aspects to keep: ``"process"``, ``"function"``, ``"component"`` or ``"all"``.
    evidence : tuple of str, optional
        Keep only the rows with these evidence codes.
    exclude_evidence : tuple of str, optional
        Leave out the rows with these evidence codes.
    columns : tuple of str, optional
        The columns to read, by name or number: two genes and an optional weight, a gene and its
        term or disease, or the features to keep.
    weight_column : str, optional
        The column with the weights of seeds or edges, or ``"none"`` to read no weights.
    locus_column : str, optional
        The column with the locus of each candidate gene, or ``"none"`` to read no loci.
    id_type : {"ncbi", "hgnc"}, optional
        The type of gene ID that a plain number is. By default the table decides.
    where : str or tuple of str, optional
        Keep only the rows that meet all these conditions, such as ``"padj < 0.05"``.
    top : int, optional
        Keep only this many genes of a list: those that are best in the column ``by``.
    by : str, optional
        The column for ``top``, as in ``"padj"``, ``"abs(logFC)"``, ``"score asc"`` or ``"score
        desc"``.
    build : str, optional
        The genome build of the positions in the file, such as ``"38"``.
    p : float, optional
        Keep only the variants with at most this p-value. Of those within 500 kb of each other, keep
        the most significant.
    skip_bad_rows : bool, default False
        Leave out and count the rows that cannot be read, instead of raising an error.
    independent : bool, default False
        Treat each lead variant as an independent signal, however close it is to another.

    Raises
    ------
    InputError
        If an option has a value that is not allowed.

    Examples
    --------
    >>> import brw
    >>> edges = [("A", "B", 0.9), ("B", "C", 0.8), ("C", "D", 0.2)]
    >>> brw.Dataset.from_files((edges, brw.ReadOptions(min_score=0.5)))
    <Dataset: 3 genes, 2 edges, 0 terms>
    """

    format: str | None = None
    header: bool | None = None
    column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    min_score: float | None = None
    species: int | None = None
    physical: bool | None = None
    aspects: tuple[str, ...] = ("process",)
    evidence: tuple[str, ...] = ()
    exclude_evidence: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    weight_column: str | None = None
    locus_column: str | None = None
    id_type: str | None = None
    where: tuple[str, ...] = ()
    top: int | None = None
    by: str | None = None
    build: str | None = None
    p: float | None = None
    skip_bad_rows: bool = False
    independent: bool = False

    def __post_init__(self) -> None:
        for name in ("aspects", "evidence", "exclude_evidence"):
            value = getattr(self, name)
            parts = [value] if isinstance(value, str) else value
            words = {word.strip().lower() for part in parts for word in part.split(",")}
            object.__setattr__(self, name, tuple(sorted(words)))
        if unknown := set(self.aspects) - {*ASPECTS, "all"}:
            raise InputError(
                f"{min(unknown)!r} is not a GO aspect. Use {', '.join(ASPECTS)} or all."
            )
        self._check_choices()
        if self.build is not None:
            object.__setattr__(self, "build", build_name(self.build))
        if self.p is not None and not 0 < self.p < 1:
            raise InputError("--p must be above 0 and below 1, such as 5e-8.")
        if self.min_score is not None and not math.isfinite(self.min_score):
            raise InputError("The minimum score must be a finite number.")
        try:
            b"a\0\0\0".decode(codecs.lookup(self.encoding or "utf-8").name, "ignore")
        except LookupError:
            raise InputError(
                f"No text encoding is named {self.encoding!r}. Use a name such as cp1250."
            ) from None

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
            raise InputError(
                "--id-type must be ncbi or hgnc. It says which type of gene ID a plain number is."
            )
        if (self.top is None) != (self.by is None) or (self.top is not None and self.top < 1):
            raise InputError(
                "To keep the best rows, brw needs their number, which must be 1 or more, and the "
                "column to sort by. For example, give --top 100 --by padj."
            )

    @property
    def aspect_letters(self) -> set[str]:
        """The aspects to keep, as GAF writes them."""
        return {letter for name, letter in ASPECTS.items() if {name, "all"} & set(self.aspects)}

"""How to read a file. The command line reads this module, so it imports no NumPy."""

import codecs
import math
from dataclasses import dataclass

from brw.loader.errors import InputError

HUMAN = 9606
ASPECTS = {"process": "P", "function": "F", "component": "C"}
KINDS = ("network", "annotations", "ontology", "diseases", "genes", "coexpression", "expressed")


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

    def __post_init__(self) -> None:
        for name in ("aspects", "evidence", "exclude_evidence"):
            value = getattr(self, name)
            parts = [value] if isinstance(value, str) else value
            words = {word.strip().lower() for part in parts for word in part.split(",")}
            object.__setattr__(self, name, tuple(sorted(words)))
        if unknown := set(self.aspects) - {*ASPECTS, "all"}:
            raise InputError(f"No GO aspect is {min(unknown)!r}. Use {', '.join(ASPECTS)} or all.")
        if self.min_score is not None and not math.isfinite(self.min_score):
            raise InputError("The lowest score must be a finite number.")
        try:
            b"a\0\0\0".decode(codecs.lookup(self.encoding or "utf-8").name, "ignore")
        except LookupError:
            raise InputError(f"No encoding is named {self.encoding!r}. Try cp1250.") from None

    @property
    def aspect_letters(self) -> set[str]:
        """The aspects to keep, as GAF writes them."""
        return {letter for name, letter in ASPECTS.items() if {name, "all"} & set(self.aspects)}

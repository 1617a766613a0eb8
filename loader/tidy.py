"""The tidy tables that every format is read into, and that Neo4j gives back."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from brw.loader.source_kinds import KINDS

Codes: TypeAlias = NDArray[np.integer[Any]]
Values: TypeAlias = NDArray[np.floating[Any]]
GRADES = ("limited", "moderate", "strong")  # of the evidence that a gene causes a disease
ABOUT = ("abbreviations", "broader", "counterpart", "covers", "note")


@dataclass(frozen=True, eq=False)
class Edges:
    """A network: distinct pairs of positions in the sorted ``genes``."""

    genes: list[str]
    first: Codes
    second: Codes
    weights: Values | None = None

    def __len__(self) -> int:
        return len(self.first)


@dataclass(frozen=True, eq=False)
class Links:
    """Genes in sets (terms, diseases): distinct pairs of positions in two sorted lists."""

    genes: list[str]
    sets: list[str]
    gene: Codes
    set: Codes
    titles: dict[str, str] = field(default_factory=dict)
    collections: dict[str, str] = field(default_factory=dict)  # where one file mixes sources
    scores: Values | None = None
    evidence: list[list[str]] | None = None
    aspects: dict[str, str] = field(default_factory=dict)  # of GO terms: P, F or C
    synonyms: dict[str, list[str]] = field(default_factory=dict)  # of diseases
    other_names: dict[str, list[str]] = field(default_factory=dict)  # of genes, as a GAF lists them
    about: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # of diseases, by `ABOUT`
    graded: bool = False  # the scores count `GRADES` from 1

    def __len__(self) -> int:
        return len(self.gene)


@dataclass(frozen=True, eq=False)
class Facts:
    """Statements of an ontology or a gene table, such as ``("672", "approved", "BRCA1")``."""

    rows: list[tuple[str, str, str]]

    def __len__(self) -> int:
        return len(self.rows)

    def pairs(self, *relations: str) -> list[tuple[str, str]]:
        """The subjects and values of these relations."""
        return [(subject, value) for subject, relation, value in self.rows if relation in relations]


@dataclass(frozen=True, eq=False)
class GeneList:
    """Names as given, in order, with their weights and their loci if any."""

    genes: list[str]
    weights: list[float] | None = None
    groups: list[str] | None = None  # a gene in several loci is listed once for each
    whole_table: bool = False  # every row of a table of results, with none chosen
    has_ncbi_ids: bool = False  # the heading or the user says what its bare numbers are

    def __len__(self) -> int:
        return len(self.genes)


@dataclass(frozen=True, eq=False)
class Matrix:
    """Genes by samples, or by features, where NaN is a value that is not known."""

    genes: list[str]
    values: Values
    columns: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.genes)


class ProteinChange(NamedTuple):
    """A variant of a credible set that alters a protein."""

    gene: str  # as the file names it; empty if it does not
    position: int
    probability: float


@dataclass(frozen=True, eq=False)
class Places:
    """Lead variants or regions, counted from 1 with both ends. A variant ends where it starts."""

    names: list[str]
    chromosomes: list[str]
    starts: list[int]
    ends: list[int]
    lines: list[int]
    strengths: list[float] | None = None  # -log10 p
    build: str = ""  # as the file or the user states it
    furthest: dict[str, int] = field(default_factory=dict)  # by chromosome, of all the file's rows
    independent: bool = False  # each is a signal of its own, in no linkage disequilibrium
    sizes: list[float] | None = None  # the variants in each lead's credible set; NaN if not known
    pips: list[float] | None = None  # each lead's posterior probability, likewise
    changes: dict[int, tuple[ProteinChange, ...]] = field(default_factory=dict)  # by lead

    def __len__(self) -> int:
        return len(self.names)


Tidy: TypeAlias = Edges | Links | Facts | GeneList | Matrix | Places


@dataclass(frozen=True, eq=False)
class Source:
    """A table and where it came from. ``options`` is the JSON of the non-default read options."""

    kind: str
    name: str
    table: Any
    checksum: str = ""
    file: str = ""
    format: str = ""
    version: str = ""
    options: str = "{}"
    species: int | None = None
    example: bool = False
    dropped: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    bundle: str = ""
    released: str = ""
    credit: str = ""
    licence: str = ""
    label: str = ""
    knows_diseases: bool = False
    edited: str = ""
    path: str = ""  # the file's absolute path, if it has one
    taken: str = ""  # which columns were read, where there was a choice

    @property
    def provenance(self) -> dict[str, Any]:
        """What identifies this version of the source."""
        names = "kind", "name", "checksum", "file", "format", "version", "options"
        more = "bundle", "released", "credit", "licence", "label", "knows_diseases", "edited"
        given = (name for name in more if getattr(self, name))
        return {name: getattr(self, name) for name in (*names, *given)}

    def summary(self) -> str:
        """One line on what was read and what was left out."""
        table = self.table
        if isinstance(table, Edges):
            held = f"{len(table):,} edges among {len(table.genes):,} genes"
        elif isinstance(table, Links) and self.kind != "expressed":
            sets = "diseases" if self.kind == "diseases" else "terms"
            held = (
                f"{len(table):,} links of {len(table.genes):,} genes to {len(table.sets):,} {sets}"
            )
        elif isinstance(table, Facts):
            held = f"{len({row[0] for row in table.rows}):,} {KINDS[self.kind].subjects}"
        elif isinstance(table, Matrix):
            width = table.values.shape[1]
            held = f"{len(table):,} genes by {width:,} column{'s' * (width != 1)}"
        else:
            thing = "term" if self.kind in ("terms", "phenotypes") else "gene"
            if isinstance(table, Places):
                thing = "variant" if table.starts == table.ends else "region"
            held = f"{len(table):,} {thing}{'s' * (len(table) != 1)}"
        left = ", ".join(f"{count:,} {why}" for why, count in self.dropped.most_common() if count)
        return f"{self.kind.capitalize()} {self.name} ({self.format}): {held}" + (
            f"; rows left out: {left}." if left else "."
        )

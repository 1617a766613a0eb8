"""All that a run stores. Each kind of question has a subclass, which also says how to show it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Attribution
from brw.analysis.evidence import Seeds
from brw.analysis.parameters import Parameters
from brw.data.assembly import Assembly, Shaping
from brw.data.tables import Columns, from_rows
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import Fate
from brw.ranking.columns import RankedGenes
from brw.ranking.display import Line
from brw.version import __version__

ENRICHED_COLUMNS = ("term", "name", "source", "p", "q", "seeds", "size", "genes", "q_all")
_NO_TERMS = from_rows(ENRICHED_COLUMNS, ())


@dataclass(eq=False, kw_only=True)
class Record(ABC):
    """The result of a question. Users see it through a `Ranking`."""

    kind: ClassVar[str]  # as the graph has it on :Run
    table_names: ClassVar[tuple[str, ...]]  # the fields that are tables beside the ranking
    detail_names: ClassVar[tuple[str, ...]] = (
        *("weights", "origins", "grades", "graded_by", "rejected", "remarks"),
    )
    unscored: ClassVar[str] = ""  # what is said of an unranked gene, if it gets no score
    is_private: ClassVar[bool] = True  # its question must stay out of a browser's history

    method: str
    parameters: Parameters
    ranked: RankedGenes
    seeds: Columns  # gene, weight, score
    fates: list[Fate]
    sources: list[dict[str, Any]]  # the main network first
    shaping: Shaping
    options: dict[str, Any]  # include_seeds, permutations, stability_top, random_seed, ...
    notes: list[str]
    version: str = __version__
    parts: Assembly | None = None  # absent once the sources have changed
    enriched: Columns = field(default_factory=_NO_TERMS.copy)
    novel: RankedGenes = field(default_factory=RankedGenes)  # the best with no known disease
    candidate_fates: list[Fate] = field(default_factory=list)
    unranked: Columns = field(default_factory=dict)
    weights: list[dict[str, Any]] = field(default_factory=list)  # those that forecast learned
    origins: dict[str, str] = field(default_factory=dict)  # why each seed is one
    grades: dict[str, str] = field(default_factory=dict)
    graded_by: dict[str, str] = field(default_factory=dict)  # curators, or a count of sources
    rejected: dict[str, str] = field(default_factory=dict)  # why some genes are not seeds
    remarks: list[str] = field(default_factory=list)
    trust: dict[str, Any] = field(default_factory=dict)  # read it with `trust_line`

    @property
    def columns(self) -> Columns:
        """The whole ranking, with its reasons."""
        return self.ranked.first()

    def tables(self) -> dict[str, Columns]:
        """The other tables that this run has, by name."""
        tables = {name: getattr(self, name) for name in self.table_names}
        return {name: own for name, own in (tables | {"novel": self.novel.first()}).items() if own}

    def details(self) -> dict[str, Any]:
        """What the store keeps as JSON, under the names of the fields."""
        details = {name: getattr(self, name) for name in self.detail_names}
        return details | self.tables() | {"trust": self.trust_line()}

    def all_fates(self) -> dict[str, list[Fate]]:
        """What became of the seeds, of a list of candidates, and of each source's genes."""
        listed = {"seeds": self.fates, "candidates": self.candidate_fates}
        return listed | (self.parts.fates if self.parts else {})

    def data(self) -> tuple[Assembly, Seeds]:
        """The data and the seeds that the run was made from."""
        if (parts := self.parts) is None:
            raise InputError(
                "This needs the data that the run was made from, but its sources have since been "
                "replaced or removed. The ranking itself is kept. Load the same files again, or "
                "make a new ranking."
            )
        genes = np.array([parts.position[gene] for gene in self.seeds["gene"]], dtype=int)
        weights = np.array(self.seeds["weight"]) if self.options["weighted_seeds"] else None
        enriched = None
        if self.options["given_enriched"]:
            given = set(self.enriched["term"])
            enriched = np.flatnonzero([term in given for term in parts.terms.ids])
        return parts, Seeds(genes, weights, enriched)

    def outline(self) -> "Record":
        """A copy without the data, and without the slow parts that need the data."""
        return replace(self, parts=None, enriched=_NO_TERMS, novel=RankedGenes(self.novel.unworded))

    def changes(self) -> str:
        """Sentences on the seeds that the user added or dropped, and on the sources left out."""
        options = self.options
        dropped = "Dropped from them" if options.get("added") else "Dropped from the seeds"
        said = {"added": "Added to the seeds", "dropped": dropped, "without": "Left out"}
        return " ".join(f"{said[k]}: {listing(options[k], 20)}." for k in said if options.get(k))

    def trust_line(self) -> dict[str, Any]:
        """How far to trust the ranking: a ``sentence``, a ``verdict`` and their figures."""
        return self.trust

    def known_genes(self) -> set[str]:
        """The seeds that the user gave, by name or through a disease."""
        return set()

    def is_seed(self, gene: str) -> bool:
        """Whether an explanation presents the gene as a seed, and not as a candidate."""
        return False

    def main_table(self) -> Columns:
        """The table that a user saves."""
        return self.columns

    def first_gene(self) -> str:
        """The gene that is most worth explaining."""
        return str(next(iter(self.ranked.genes), "GENE"))

    def standing(self, row: dict[str, Any]) -> str:
        """The place of a ranked gene in words, if the rank alone does not say it well."""
        return ""

    def loci_of(self, gene: str) -> list[dict[str, Any]]:
        """Each locus at which a gene has a probability, with that probability."""
        return []

    def locus_card(self, name: str) -> dict[str, Any] | None:
        """A locus with the probability of every gene, if the result has such a locus."""
        return None

    def shown_shares(self, shares: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """The parts of a score, as pages show them as evidence for or against a gene."""
        return shares

    def seeds_to_edit(self) -> list[dict[str, Any]]:
        """The seeds that the page offers to remove, in groups."""
        return []

    def case_to_edit(self) -> dict[str, Any] | None:
        """The ``terms`` and the ``candidates`` that the page offers to change, if there are any."""
        return None

    def unread_sources(self, parts: Assembly) -> list[str]:
        """The sources that this kind of question never reads. The page has no switch for them."""
        return []

    def graph_rows(self) -> dict[str, list[dict[str, Any]]]:
        """For each query that stores something of this kind in Neo4j, its rows."""
        return {}

    def graph_keys(self) -> list[str]:
        """The names of the properties that those queries write."""
        return []

    @abstractmethod
    def basis(self) -> str:
        """What the genes were ranked from, as in "from 3 phenotypes"."""

    @abstractmethod
    def scores_of(self, genes: Ints, novel: bool) -> Floats:
        """The scores of some genes that the ranking, or its ``novel`` list, does not have."""

    @abstractmethod
    def shares_of(self, genes: Ints, scores: Floats, novel: bool) -> list[Attribution]:
        """The parts of some genes' scores."""

    @abstractmethod
    def summary(self, top: int) -> Iterator[Line]:
        """What the terminal shows, with ``top`` rows in each list, or all rows for 0."""

    @abstractmethod
    def methods_paragraph(self) -> str:
        """What was done, with every setting that bears on the result."""

    @abstractmethod
    def sections(self, pages: Any, top: int, repeats: int) -> dict[str, Any]:
        """The values for the template ``answer.html`` in the kind's folder, from `GenePages`."""

"""The table of ranked genes: which genes it has, and its columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.attribution import Share
from brw.analysis.evidence import Seeds
from brw.data.assembly import Assembly
from brw.data.seeds.grading import rejected_genes
from brw.data.seeds.placing import Known
from brw.data.tables import Columns, head
from brw.loader.errors import InputError

T = TypeVar("T")
LEADERS = 200  # the genes that get a reason
SECOND_LIST = 50  # the genes in the list of novel genes


@dataclass(eq=False)
class RankedGenes:
    """The table of ranked genes, whose reasons are written only when they are first read.

    Writing the reasons takes as long as scoring the genes. ``word`` gives the reasons of the genes
    at some places of the ranking, and ``split`` their scores by source. Both hold the fitted model,
    so they are dropped once the leading genes have their reasons.
    """

    unworded: Columns = field(default_factory=dict)
    word: Callable[[Sequence[int]], list[str]] | None = None
    split: Callable[[Sequence[int]], list[list[Share]]] | None = None

    @property
    def genes(self) -> list[str]:
        """The genes, the best first."""
        return self.unworded.get("gene", [])

    def row(self, rank: int) -> dict[str, Any]:
        """One gene's row. Its reason is empty until `first` has reached it."""
        return {name: values[rank - 1] for name, values in self.unworded.items()}

    def first(self, count: int = 0) -> Columns:
        """The first ``count`` rows with their reasons, or all rows if ``count`` is 0."""
        if word := self.word:
            leaders = min(len(self.genes), LEADERS)
            reasons = word(range(min(count or leaders, leaders)))
            self.unworded["reason"][: len(reasons)] = reasons
            if len(reasons) == leaders:
                self.word = self.split = None
        return head(self.unworded, count) if count else self.unworded

    def at(self, places: Sequence[int]) -> Columns:
        """The rows at any places, counted from 0. The first `LEADERS` of them get reasons."""
        rows = {name: [values[i] for i in places] for name, values in self.unworded.items()}
        if self.word and places:
            rows["reason"][:LEADERS] = self.word(places[:LEADERS])
        return rows


def at_places(describe: Callable[[list[int]], T], order: Ints, places: Sequence[int]) -> T:
    """Apply a function of genes to the genes at some places of an ``order``."""
    return describe(order[list(places)].tolist())


def _taken(values: list[str], places: list[int]) -> list[str]:
    return list(map(values.__getitem__, places))  # much quicker than a loop, for a whole genome


def gene_columns(
    parts: Assembly, scores: Floats, ranked: list[int], **numbers: list[float]
) -> Columns:
    """The columns for the genes in ``ranked``, with empty reasons and any further ``numbers``."""
    columns: Columns = {
        "rank": list(range(1, len(ranked) + 1)),
        "gene": _taken(parts.genes, ranked),
        "score": scores[ranked].tolist(),
        "symbol": _taken(parts.symbols, ranked),
        **numbers,
        "reason": [""] * len(ranked),
    }
    if parts.bundle:
        columns["name"] = _taken(parts.full_names, ranked)
    if parts.evidence.known_disease is not None:
        columns["novel"] = (~parts.evidence.known_disease[ranked]).tolist()
    return columns


def mark_columns(known: Known, genes: list[str]) -> Columns:
    """The genes that are rejected as seeds, and those that the GWAS Catalog reports, if any are."""
    table: Columns = {}
    if causes := rejected_genes(known):
        table["rejected"] = [causes.get(gene, "") for gene in genes]
    if known.disease and (papers := known.disease.reported):
        table["gwas_studies"] = [papers.get(gene, 0) for gene in genes]
    return table


def seed_columns(parts: Assembly, seeds: Seeds, scores: Floats) -> Columns:
    """Each seed with its weight and its score."""
    return {
        "gene": [parts.genes[i] for i in seeds.genes],
        "weight": (seeds.strengths if seeds.weights is None else seeds.weights).tolist(),
        "score": scores[seeds.genes].tolist(),
    }


def exclusions(parts: Assembly, candidates: Seeds | None, novel: bool) -> dict[str, Mask]:
    """The genes that are not ranked whatever their scores, by cause."""
    causes = {}
    if novel:
        if parts.evidence.known_disease is None:
            raise InputError(
                "--novel needs to know which genes already have a disease. Use a bundle, or give "
                "a list of those genes with --disease-genes-file FILE or brw load disease-genes "
                "FILE."
            )
        causes["has a known disease"] = parts.evidence.known_disease
    if candidates is not None:
        causes["has weight 0"] = candidates.vector(len(parts.genes)) == 0
    return causes


def allowed_genes(size: int, causes: Mapping[str, Mask]) -> Mask:
    """The genes that no cause excludes."""
    allowed: Mask = ~np.any([np.zeros(size, dtype=bool), *causes.values()], axis=0)
    return allowed


def at_best_locus(pairs: Columns, key: Callable[[int], Any]) -> dict[str, int]:
    """For each gene in a table of loci, the number of its first row in the order of ``key``."""
    best: dict[str, int] = {}
    for row in sorted(range(len(pairs["gene"])), key=key):
        best.setdefault(pairs["gene"][row], row)
    return best

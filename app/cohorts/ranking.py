"""Ranking a block of cases. This is the work that other processes or a cluster may do."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from brw.analysis import phenotypes
from brw.analysis.arrays import Ints, Mask, best_first
from brw.analysis.cohorts import rank_levels
from brw.analysis.forecast.scores import Forecast
from brw.cohorts.members import Terms
from brw.data.assembly import Assembly
from brw.data.tables import Columns
from brw.questions.case.ranked import RankedCase
from brw.questions.case.reading import Case, ontology_of
from brw.ranking import columns

BLOCK = 16  # cases


@dataclass(frozen=True, eq=False)
class Work:
    """What all blocks have in common. ``watched`` are the genes whose ranks every case reports."""

    parts: Assembly
    top: int
    allowed: Mask  # the genes that may be ranked
    novel: Mask  # the genes with no known disease
    watched: Ints


class Block(NamedTuple):
    """Some cases. Of shuffled ones, only the best novel genes are wanted."""

    cases: list[Terms]
    is_shuffled: bool = False


@dataclass(eq=False)
class Outcome:
    """What is kept of one case's ranking."""

    high: Ints  # its best novel genes, as in the second list of `find`
    levels: Ints = field(default_factory=lambda: np.empty(0, np.uint8))  # of the watched genes
    genes: Columns = field(default_factory=dict)
    diseases: Columns = field(default_factory=dict)
    specificity: float = 0.0


def _best(found: Forecast, allowed: Mask, terms: Terms, count: int) -> Ints:
    listed = terms.candidates
    genes = np.flatnonzero(allowed) if listed is None else listed[allowed[listed]]
    return best_first(found.scores, genes, count)


def _best_genes(work: Work, ranked: RankedCase, terms: Terms) -> Columns:
    genes = _best(ranked.forecast, work.allowed, terms, work.top).tolist()
    table = columns.gene_columns(work.parts, ranked.forecast.scores, genes)
    worded = genes[: columns.LEADERS]
    table["reason"][: len(worded)] = ranked.reasons(worded)
    return table | {"disease": list(map(ranked.disease_of, genes))}


def rank_block(work: Work, block: Block) -> list[Outcome]:
    """Each case gets exactly the scores that it gets alone."""
    parts, known = work.parts, ontology_of(work.parts)
    matches = [phenotypes.match(known.knowledge, x.present, len(parts.genes)) for x in block.cases]

    def outcome(number: int, found: Forecast) -> Outcome:
        terms = block.cases[number]
        high = _best(found, work.novel, terms, columns.SECOND_LIST).astype(np.int32)
        if block.is_shuffled:
            return Outcome(high)
        case = Case(known, terms.present, terms.excluded, [])
        ranked = RankedCase(parts, case, matches[number], found)
        return Outcome(
            high,
            rank_levels(found.scores, work.novel, work.watched),
            _best_genes(work, ranked, terms),
            ranked.diseases(work.top),
            ranked.trust()["specificity"],
        )

    return phenotypes.score_many(parts.evidence, matches, outcome)

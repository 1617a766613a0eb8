"""Biological Node Relevance (Gentili et al., 2019).

``score(i) = |enriched set ∩ labels(i)|``; the network plays no part.

>>> import brw
>>> data = brw.Dataset.from_files(
...     network=[("A", "B"), ("B", "C")], annotations=[[("A", "repair"), ("C", "repair")]]
... )
>>> brw.prioritize(data, ["A"], method="bnr", alpha=1).table["gene"].tolist()
['C', 'B']
"""

from collections.abc import Sequence

import numpy as np

from brw.analysis.arrays import Floats, row
from brw.analysis.attribution import Attribution, Share
from brw.analysis.enrichment import enriched_set
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters


def score(evidence: Evidence, seed_sets: Sequence[Seeds], parameters: Parameters) -> Floats:
    """The number of enriched terms on each gene."""
    enriched = (enriched_set(evidence, seeds, parameters).terms for seeds in seed_sets)
    return np.array([evidence.annotations.count_per_gene(terms) for terms in enriched], dtype=float)


def explain(
    evidence: Evidence, seeds: Seeds, gene: int, value: float, parameters: Parameters
) -> Attribution:
    """One point for each enriched term."""
    enriched = enriched_set(evidence, seeds, parameters).terms
    terms = np.intersect1d(enriched, row(evidence.annotations.labels, gene)).tolist()
    shares = [Share("term", term, 1.0) for term in terms]
    return Attribution(shares, terms=dict.fromkeys(terms, 1.0))

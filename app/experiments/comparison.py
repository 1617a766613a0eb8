"""The genes that only one method finds, as in the paper's Table I."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from brw.analysis.arrays import best_first
from brw.analysis.errors import AnalysisError
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS
from brw.analysis.statistics.metrics import checked
from brw.data.dataset import Dataset
from brw.data.inputs import Genes
from brw.data.seeds.known import one_disease
from brw.data.tables import from_frame
from brw.experiments import plots
from brw.experiments.cases import PAPER_METHODS, checked_methods, checked_settings
from brw.ranking.display import as_html
from brw.ranking.pictures import figures
from brw.ranking.settings import combine

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `compare` found."""

    table: pd.DataFrame
    """``method``, ``rank``, ``gene``, ``symbol``, and the gene's ``<method>_rank`` in each."""
    overlap: pd.DataFrame
    """Methods by methods: how many genes their tops share."""

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw the overlap as PNG, SVG or PDF; with no path, return the figure."""
        return figures.finish(plots.method_overlap(self.table, self.overlap), path)

    def _facts(self) -> str:
        own = self.table["method"].tolist()
        return ", ".join(f"{own.count(name)} only by {name}" for name in self.overlap.index)

    def __repr__(self) -> str:
        return f"<Comparison: {self._facts()}>"

    def _repr_html_(self) -> str:
        return as_html("Genes that one method alone finds", self._facts(), from_frame(self.table))


def compare(
    data: Dataset,
    seeds: Genes | None = None,
    methods: Sequence[str] | None = None,
    *,
    disease: str | None = None,
    k: int = 200,
    parameters: Parameters | None = None,
    **changes: Any,
) -> Comparison:
    """The genes in one method's top ``k`` and in no other's. A gene that scores 0 is in no top."""
    parts = data.parts
    names = checked_methods(parts, methods, PAPER_METHODS)
    _, parameters = checked_settings(parts, names, [k], combine(parameters, changes))
    if len(names) < 2:
        raise AnalysisError("A comparison needs two or more methods. Repeat --method.")
    known = one_disease(parts, seeds, disease).seeds
    ranks = {}
    for name in names:
        method = METHODS[name]
        (scores,) = checked(method.ranker.score(method.view(parts.evidence), [known], parameters))
        ranked = np.flatnonzero(method.reach(parts.evidence, scores) & (scores != 0))
        order = best_first(scores, np.setdiff1d(ranked, known.genes))
        ranks[name] = {gene: rank for rank, gene in enumerate(order.tolist(), 1)}
    tops = {name: list(own)[:k] for name, own in ranks.items()}
    rows = [
        (
            name,
            rank,
            parts.genes[gene],
            parts.symbols[gene],
            *(own.get(gene) for own in ranks.values()),
        )
        for name, top in tops.items()
        for rank, gene in enumerate(top, 1)
        if sum(own.get(gene, k + 1) <= k for own in ranks.values()) == 1
    ]
    others = {f"{name.replace('-', '_')}_rank": "Int64" for name in names}
    table = pd.DataFrame(rows, columns=["method", "rank", "gene", "symbol", *others]).astype(others)
    shared = [[len(set(a) & set(b)) for b in tops.values()] for a in tops.values()]
    return Comparison(table, pd.DataFrame(shared, index=names, columns=names))

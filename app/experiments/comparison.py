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
    """The genes that only one of several methods finds.

    `compare` returns an object of this class. You do not create one yourself.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> comparison = brw.compare(data, disease="Fanconi anemia", methods=["brw", "rwr"], k=20)
    >>> list(comparison.table.columns)
    ['method', 'rank', 'gene', 'symbol', 'brw_rank', 'rwr_rank']
    """

    table: pd.DataFrame
    """The genes that are among the top genes of only one method.

    The columns are ``method``, ``rank``, ``gene``, ``symbol``, and the gene's rank by each method,
    such as ``rwr_rank``.
    """
    overlap: pd.DataFrame
    """The number of top genes that two methods share, with a row and a column for each method."""

    def plot(self, path: str | Path | None = None) -> "Figure | None":
        """Draw how many top genes the methods share, and the genes that only one method finds.

        Parameters
        ----------
        path : str or path, optional
            The file in which to save the figure. Its name must end in ``.png``, ``.svg`` or
            ``.pdf``.

        Returns
        -------
        matplotlib.figure.Figure or None
            The figure, or None if it was saved to ``path``.
        """
        return figures.finish(plots.method_overlap(self.table, self.overlap), path)

    def _facts(self) -> str:
        own = self.table["method"].tolist()
        return ", ".join(f"{own.count(name)} found only by {name}" for name in self.overlap.index)

    def __repr__(self) -> str:
        return f"<Comparison: {self._facts()}>"

    def _repr_html_(self) -> str:
        return as_html("Genes that only one method finds", self._facts(), from_frame(self.table))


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
    """Compare several methods on one disease, and list the genes that only one of them finds.

    Parameters
    ----------
    data : Dataset
        The network and the other evidence.
    seeds : list of str, dict, DataFrame or path, optional
        The known genes: a list of names, a mapping of names to weights, a table or a file. A single
        string is read as a path.
    methods : list of str, optional
        Two or more methods. The default is those of the BRW paper that the data allows (``"brw"``,
        ``"rwr"``, ``"bnr"`` and ``"diamond"``), and with a bundle also ``"forecast"``.
    disease : str, optional
        The name or ID of a disease in ``data``. Its genes are the seeds, together with any
        ``seeds``.
    k : int, default=200
        The number of top genes of each method to compare. A gene with a score of 0 never counts as
        a top gene.
    parameters : Parameters, optional
        The parameters of the method. The default is ``Parameters()``.
    **changes
        Single fields of `Parameters` to change, such as ``restart=0.5``.

    Returns
    -------
    Comparison
        The genes that only one method finds, and the overlap between the methods.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> brw.compare(data, disease="Fanconi anemia", methods=["brw", "rwr"], k=20).overlap
         brw  rwr
    brw   20    5
    rwr    5   20
    """
    parts = data.parts
    names = checked_methods(parts, methods, PAPER_METHODS)
    _, parameters = checked_settings(parts, names, [k], combine(parameters, changes))
    if len(names) < 2:
        raise AnalysisError("A comparison needs two or more methods. Give --method once for each.")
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

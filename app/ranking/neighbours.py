"""The genes near a disease's known genes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from brw.analysis.arrays import row, rows
from brw.analysis.errors import AnalysisError
from brw.data.dataset import Dataset
from brw.data.inputs import Genes
from brw.data.seeds.known import one_disease
from brw.data.tables import frame, from_rows

if TYPE_CHECKING:
    import pandas as pd


def neighbourhood(
    data: Dataset, seeds: Genes | None = None, *, disease: str | None = None, depth: int = 1
) -> pd.DataFrame:
    """List the genes that are near the known genes in the network.

    Parameters
    ----------
    data : Dataset
        The network and the other evidence.
    seeds : list of str, dict, DataFrame or path, optional
        The known genes: a list of names, a mapping of names to weights, a table or a file. A single
        string is read as a path.
    disease : str, optional
        The name or ID of a disease in ``data``. Its genes are the seeds, together with any
        ``seeds``.
    depth : int, default=1
        The largest number of steps between a listed gene and a seed. With 0, only the seeds are
        listed.

    Returns
    -------
    pandas.DataFrame
        One row for each gene, with the seeds first. The columns are ``gene``, ``distance`` (the
        steps to the nearest seed), ``symbol``, ``degree`` (the number of its interactions),
        ``seed_links`` (how many of them are with seeds) and ``via`` (its neighbours that are one
        step nearer to the seeds).

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.from_files([("TP53", "MDM2"), ("MDM2", "MDM4"), ("MDM4", "USP7")])
    >>> brw.neighbourhood(data, ["TP53"], depth=2)[["gene", "distance", "via"]]
       gene  distance     via
    0  TP53         0      []
    1  MDM2         1  [TP53]
    2  MDM4         2  [MDM2]
    """
    if depth < 0:
        raise AnalysisError("The depth must be 0 or more.")
    parts = data.parts
    network, known = parts.evidence.network, one_disease(parts, seeds, disease).seeds.genes
    distance = network.distances(known, depth)
    links = np.bincount(rows(network.edge_numbers, known), minlength=network.size)
    table = []
    for gene in np.lexsort((-links, distance))[int((distance < 0).sum()) :].tolist():
        near, steps = row(network.edge_numbers, gene), int(distance[gene])
        via = [parts.genes[i] for i in near[distance[near] == steps - 1]] if steps else []
        table.append(
            (parts.genes[gene], steps, parts.symbols[gene], len(near), int(links[gene]), via)
        )
    return frame(from_rows(("gene", "distance", "symbol", "degree", "seed_links", "via"), table))

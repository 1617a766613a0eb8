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
    """The seeds and the genes within ``depth`` steps of them.

    Columns: ``gene``, ``distance``, ``symbol``, ``degree``, ``seed_links``, and ``via``, its
    neighbours one step nearer to the seeds.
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

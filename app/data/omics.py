"""The multi-omics model's inputs, from tumour and control expression tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from brw.analysis.errors import AnalysisError
from brw.analysis.expression import coexpression, differentially_expressed
from brw.data.inputs import Input, read_input
from brw.data.tables import frame
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import naming
from brw.loader.tidy import Matrix
from brw.progress import log

if TYPE_CHECKING:
    import pandas as pd


def _rows(given: Input) -> tuple[dict[str, int], Matrix]:
    if hasattr(given, "reset_index") and given.index.dtype.kind not in "iu":
        given = given.reset_index()
    source = read_input("expression", given)
    table: Matrix = source.table
    first = {gene: i for i, gene in reversed(list(enumerate(table.genes)))}
    if repeated := [gene for i, gene in enumerate(table.genes) if first[gene] != i]:
        log.warning("%s: only the first row of each is used: %s.", source.name, listing(repeated))
    return first, table


def from_expression(
    tumour: Input, control: Input, *, correlation: float = 0.7, threshold: float = 2.5
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The co-expression network (``gene1``, ``gene2``, ``weight``) and the expressed genes.

    Both tables have a row for each gene and a column for each sample. Two genes are joined if
    their absolute Pearson correlation over the tumours is above ``correlation``. A gene is
    differentially expressed if, in more tumours than usual, ``log |z| > threshold``.
    """
    if not 0 <= correlation < 1 or not -50 < threshold < 50:
        raise AnalysisError("Use a correlation from 0 to below 1, and a threshold such as 2.5.")
    (tumour_rows, tumours), (control_rows, controls) = _rows(tumour), _rows(control)
    shared = sorted(tumour_rows.keys() & control_rows.keys())
    if not shared:
        kinds = f"{naming(tumours.genes)} and {naming(controls.genes)}"
        raise InputError(f"The two tables share no gene: they have {kinds}. Use the same names.")
    genes = np.array(sorted(tumour_rows), dtype=object)
    first, second, weights = coexpression(
        tumours.values[[tumour_rows[g] for g in genes]], correlation
    )
    outliers = differentially_expressed(
        tumours.values[[tumour_rows[gene] for gene in shared]],
        controls.values[[control_rows[gene] for gene in shared]],
        threshold,
    )
    log.info(
        "%d co-expressed pairs; %d of %d shared genes are differentially expressed.",
        len(weights),
        len(outliers),
        len(shared),
    )
    edges = {
        "gene1": genes[first].tolist(),
        "gene2": genes[second].tolist(),
        "weight": weights.tolist(),
    }
    return frame(edges), frame({"gene": [shared[i] for i in outliers]})

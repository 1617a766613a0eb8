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
        log.warning(
            "%s: these genes have several rows, and only the first row of each is used: %s.",
            source.name,
            listing(repeated),
        )
    return first, table


def from_expression(
    tumour: Input, control: Input, *, correlation: float = 0.7, threshold: float = 2.5
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Find co-expressed and differentially expressed genes in two expression tables.

    The results are the inputs ``coexpression`` and ``expressed`` of ``Dataset.from_files``, which
    the method ``"brw-multiomics"`` uses.

    Parameters
    ----------
    tumour : path or DataFrame
        Expression in the tumours, with a row for each gene and a column for each sample.
    control : path or DataFrame
        Expression in the controls, in the same layout.
    correlation : float, default 0.7
        Two genes are linked if their absolute Pearson correlation over the tumours is above this
        value.
    threshold : float, default 2.5
        A gene is an outlier in a tumour if ``log |z| > threshold``, where ``z`` is its z-score
        against the controls. It is differentially expressed if it is an outlier in more tumours
        than the average gene that is ever an outlier.

    Returns
    -------
    tuple of DataFrame
        The co-expression network, with the columns ``gene1``, ``gene2`` and ``weight``, and the
        differentially expressed genes, with the column ``gene``.

    Examples
    --------
    >>> import brw
    >>> import pandas as pd
    >>> genes, samples = ["BRCA1", "BARD1", "ALB"], ["s1", "s2", "s3"]
    >>> tumour = pd.DataFrame([[50, 60, 70], [5, 6, 70], [5, 9, 5]], genes, samples)
    >>> control = pd.DataFrame([[4, 5, 6], [4, 5, 6], [4, 5, 6]], genes, samples)
    >>> network, expressed = brw.from_expression(tumour, control)
    >>> network[["gene1", "gene2"]].values.tolist()
    [['BARD1', 'BRCA1']]
    >>> expressed["gene"].tolist()
    ['BRCA1']
    """
    if not 0 <= correlation < 1 or not -50 < threshold < 50:
        raise AnalysisError(
            "The correlation must be at least 0 and below 1. The threshold must be between -50 "
            "and 50, such as 2.5."
        )
    (tumour_rows, tumours), (control_rows, controls) = _rows(tumour), _rows(control)
    shared = sorted(tumour_rows.keys() & control_rows.keys())
    if not shared:
        kinds = f"{naming(tumours.genes)} and {naming(controls.genes)}"
        raise InputError(
            f"The two tables have no gene in common. They have {kinds}. Use the same names for "
            "the genes in both tables."
        )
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
        "%d pairs of genes are co-expressed. %d of the %d genes in both tables are differentially "
        "expressed.",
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

"""From expression tables, genes by samples, to the multi-omics model's inputs."""

import numpy as np

from brw.analysis.arrays import Floats, Ints, reciprocal


def coexpression(tumour: Floats, threshold: float) -> tuple[Ints, Ints, Floats]:
    """The pairs of genes whose Pearson correlation is above ``threshold`` in absolute value."""
    centred = tumour - tumour.mean(axis=1, keepdims=True)
    centred[np.ptp(tumour, axis=1) == 0] = 0.0
    unit = centred * reciprocal(np.linalg.norm(centred, axis=1))[:, None]
    parts = []
    for start in range(0, len(unit), 500):
        block = np.triu(np.abs(unit[start : start + 500] @ unit[start:].T), 1)
        first, second = np.nonzero(block > threshold)
        parts.append((first + start, second + start, np.minimum(block[first, second], 1.0)))
    first, second, weights = map(np.concatenate, zip(*parts, strict=True))
    return first, second, weights


def differentially_expressed(tumour: Floats, control: Floats, threshold: float) -> Ints:
    """The genes that are outliers in more tumours than the average gene that ever is one.

    A tumour is an outlier if ``log |z| > threshold``, with ``z`` taken against the controls.
    """
    deviation = np.where(np.ptp(control, axis=1) > 0, control.std(axis=1), 0.0)
    z = np.abs(tumour - control.mean(axis=1, keepdims=True)) * reciprocal(deviation)[:, None]
    outliers = (z > np.exp(threshold)).sum(axis=1)
    if not outliers.any():
        return np.empty(0, dtype=int)
    return np.flatnonzero(outliers > outliers[outliers > 0].mean())

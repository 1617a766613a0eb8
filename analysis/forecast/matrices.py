"""The matrices of genes that the views of `forecast` and of `fusion` are built on."""

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Floats, Sparse, reciprocal
from brw.analysis.network import Network


def rarity(sets: Sparse) -> Floats:
    """``log(genes / members) ** 2`` for each column; 0 if no two genes share it."""
    sizes = np.bincount(sets.indices, minlength=sets.shape[1])
    return np.where(sizes > 1, np.log((sets.shape[0] + 1) / np.maximum(sizes, 1)) ** 2, 0.0)


def row_lengths(matrix: Sparse) -> Floats:
    lengths: Floats = np.sqrt(matrix.power(2).sum(axis=1))
    return lengths


def row_scale(lengths: Floats, power: float) -> Floats:
    """Factors that divide each row by a power of its length, leaving a mean square length of 1."""
    scale = reciprocal(lengths**power)
    return scale / (float(np.sqrt(np.mean((scale * lengths) ** 2))) or 1.0)


def features(sets: Sparse, power: float = 0.5) -> Sparse:
    """Memberships with rare sets weighted up and much-studied genes weighted down."""
    weighted = sets @ sparse.diags_array(rarity(sets))
    return (sparse.diags_array(row_scale(row_lengths(weighted), power)) @ weighted).tocsr()


def neighbour_features(network: Network) -> Sparse:
    """`features` with a set for each gene: that gene and its neighbours."""
    own = float(network.adjacency.data.max(initial=0.0)) * sparse.eye_array(network.size)
    return features((network.adjacency + own).tocsr())


def even_steps(network: Network) -> Sparse:
    """``D^-1/2 A D^-1/2``: the steps of a walk that does not favour hubs."""
    scale = sparse.diags_array(np.sqrt(reciprocal(network.adjacency.sum(axis=1))))
    return scale @ network.adjacency @ scale


def neighbour_means(network: Network) -> Sparse:
    """``D^-1 A``: what averages a value over each gene's neighbours."""
    return sparse.diags_array(reciprocal(network.adjacency.sum(axis=1))) @ network.adjacency


def soften(scores: Floats, softening: float) -> Floats:
    """Compress scores: they are nearly unchanged up to ``softening``, and logarithmic beyond it."""
    size = np.abs(scores) * (1 / softening)  # this is arcsinh, whose own function is slower
    softened: Floats = np.square(size)
    softened += 1
    np.sqrt(softened, out=softened)
    softened += size
    np.log(softened, out=softened)
    softened *= softening
    np.copysign(softened, scores, out=softened)
    return softened

"""Randomised copies of the data, to see what a method really relies on."""

from dataclasses import dataclass, replace

import numpy as np

from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Evidence
from brw.analysis.network import Network


def rewire(network: Network, swaps_per_edge: float, random: np.random.Generator) -> Network:
    """Swap the ends of random pairs of edges; every gene keeps its degree.

    Swaps that would make a self-loop or repeat an edge are skipped and not counted. A network
    that allows hardly any, such as a star, comes back with fewer than asked for.
    """
    size, count = network.size, len(network.first)
    keys = network.first.astype(np.int64) * size + network.second
    left = round(swaps_per_edge * count)
    # A round's swaps share no edge, so one large round would move more edges than single swaps do.
    most = min(count // 2, left // 10 + 1)
    for _ in range(int(20 * swaps_per_edge) + 50):
        pairs = min(left, most)
        if pairs == 0:
            break
        chosen = random.permutation(count)[: 2 * pairs].reshape(2, pairs)
        (a, c), (b, d) = np.divmod(keys[chosen], size)
        flip = random.random(pairs) < 0.5
        one, other = np.array([a, b]), np.where(flip, [c, d], [d, c])
        proposed = np.minimum(one, other) * size + np.maximum(one, other)
        _, place, copies = np.unique(
            np.r_[proposed.ravel(), keys], return_inverse=True, return_counts=True
        )
        new = copies[place[: 2 * pairs]].reshape(2, pairs) == 1
        valid = (new & (one != other)).all(axis=0)
        keys[chosen[:, valid]] = proposed[:, valid]
        left -= int(valid.sum())
    return Network.from_pairs(size, keys // size, keys % size, network.weights)


def shuffle_genes(evidence: Evidence, share: float, random: np.random.Generator) -> Evidence:
    """Permute the whole annotation sets of a random ``share`` of the genes, and their features."""
    chosen = random.permutation(evidence.size)[: round(share * evidence.size)]
    owner = np.arange(evidence.size)
    owner[chosen] = random.permutation(chosen)
    return replace(
        evidence,
        annotations=replace(evidence.annotations, labels=evidence.annotations.labels[owner]),
        features=tuple(replace(each, values=each.values[owner]) for each in evidence.features),
    )


@dataclass(frozen=True)
class Noise:
    """One randomisation: ``rewire`` by swaps for each edge, or ``shuffle`` by share of genes."""

    kind: str
    strength: float
    replicate: int = 0
    random_seed: int = 0

    def __post_init__(self) -> None:
        most = 1000 if self.kind == "rewire" else 1
        if not 0 <= self.strength <= most:
            raise AnalysisError(
                f"The strength of {self.kind} must be from 0 to {most}, not {self.strength}."
            )

    def apply(self, evidence: Evidence) -> Evidence:
        """The randomised evidence, the same for the same fields."""
        random = np.random.default_rng([self.random_seed, self.replicate, self.kind == "rewire"])
        if self.kind == "rewire":
            networks = evidence.network, *evidence.other_networks
            main, *others = (rewire(network, self.strength, random) for network in networks)
            return replace(evidence, network=main, other_networks=tuple(others))
        return shuffle_genes(evidence, self.strength, random)

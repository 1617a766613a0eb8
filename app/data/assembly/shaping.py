"""Which genes and edges of the main network are kept."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from brw.analysis.network import Network
from brw.loader.errors import InputError, listing
from brw.loader.tidy import Edges, Source
from brw.progress import log

COMPONENTS = ("auto", "largest", "all")
NEARLY_CONNECTED = 0.99


@dataclass(frozen=True)
class Shaping:
    """How the sources become one dataset."""

    components: str = "auto"
    weighted: bool = False
    propagate: bool = False
    merge_genes: bool = False

    def __post_init__(self) -> None:
        if self.components not in COMPONENTS:
            raise InputError(f"components must be one of {', '.join(COMPONENTS)}.")


def shaped_network(
    source: Source, shaping: Shaping, merged: Mapping[str, str]
) -> tuple[list[str], Network]:
    """The genes that are kept, and their network. ``merged`` gives each duplicate's better name."""
    edges: Edges = source.table
    names, weighted = edges.genes, shaping.weighted
    if weighted and edges.weights is None:
        raise InputError(
            f"The network {source.name} has no weights. Name the column of weights with "
            "--weight-column, or remove --weighted."
        )
    first, second = edges.first, edges.second
    keep = np.array([name not in merged for name in names])
    if merged:
        pairs = [f"{name} into {better}" for name, better in sorted(merged.items())]
        log.info("Names of the same gene were merged: %s.", listing(pairs))
        place = {name: i for i, name in enumerate(names)}
        moved = np.array([place[merged.get(name, name)] for name in names])
        first, second = moved[first], moved[second]
    network = Network.from_pairs(len(names), first, second, edges.weights if weighted else None)

    largest, components = network.largest_component(), shaping.components
    apart = [names[i] for i in np.flatnonzero(keep & ~largest)]
    if components == "auto":  # the paper's own network keeps 68 strays, as its figures do
        components = "all" if largest.sum() >= NEARLY_CONNECTED * keep.sum() else "largest"
    if apart and components == "largest":
        keep &= largest
        message = (
            "%s genes are outside the largest connected component of the network, and are left out "
            "(%s). %s"
        )
        log.warning(
            message, f"{len(apart):,}", listing(apart, 4), "To keep them, use --components all."
        )
    elif apart and shaping.components == "auto":
        message = (
            "%s genes are outside the largest connected component of the network. They are kept, "
            "because they are under 1%% of its genes."
        )
        log.info(message, f"{len(apart):,}")
    genes = [names[i] for i in np.flatnonzero(keep)]

    network = network if keep.all() else network.induced(keep)
    log.info(
        "Network %s: %s genes, %s edges.",
        source.name,
        f"{network.size:,}",
        f"{len(network.first):,}",
    )
    return genes, network

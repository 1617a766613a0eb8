"""The unit of time: one of igraph's walks on the paper's network, from the paper's seeds."""

from functools import partial

import igraph
import numpy as np
from common import SEEDS, paper_data

from brw.data.seeds.known import one_disease

ONWARD = 0.25


def igraph_walk():
    parts = paper_data().parts
    network, seeds = parts.evidence.network, one_disease(parts, SEEDS, None).seeds
    graph = igraph.Graph(network.size, np.c_[network.first, network.second].tolist())
    return partial(graph.personalized_pagerank, damping=ONWARD, reset_vertices=seeds.genes.tolist())

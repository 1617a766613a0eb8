import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit
from scipy.stats import rankdata
from support import cases, dense_walk, random_case

from brw import AnalysisError, ConvergenceError, Parameters
from brw.analysis.enrichment import enriched_set
from brw.analysis.evidence import Seeds
from brw.analysis.parameters import EDGE_FUNCTIONS, NODE_FUNCTIONS
from brw.analysis.rankers import brw, rwr
from brw.analysis.walks.walk import WALKS_BEFORE_COMPILING

restarts = st.sampled_from([0.02, 0.25, 0.75, 0.99])


@given(cases, restarts, st.sampled_from([1, 9]), st.sampled_from([1e-4, 1e-9, 1e-12]))
def test_rwr_is_within_its_tolerance_alone_and_in_a_batch(case, restart, count, tolerance):
    evidence, seeds = case
    exact = dense_walk(evidence.network.adjacency.toarray(), seeds.vector(evidence.size), restart)
    found = rwr.score(evidence, [seeds] * count, Parameters(restart=restart, tolerance=tolerance))
    assert np.abs(found - exact).sum(axis=1).max() <= tolerance


def test_rwr_agrees_with_networkx_on_weighted_seeds():
    evidence, seeds = random_case(3, 200, weighted=True)
    weights = np.arange(1.0, len(seeds.genes) + 1)
    graph = nx.from_scipy_sparse_array(evidence.network.adjacency)
    start = dict(zip(seeds.genes.tolist(), weights, strict=True))
    expected = list(nx.pagerank(graph, 0.25, start, tol=1e-14).values())
    found = rwr.score(evidence, [Seeds(seeds.genes, weights)], Parameters())[0]
    assert found == pytest.approx(expected, abs=1e-9)


def by_the_paper(evidence, seeds, p):
    labels = evidence.annotations.labels.toarray()[:, enriched_set(evidence, seeds, p).terms]
    adjacency, size = evidence.network.adjacency.toarray(), evidence.size
    if not labels.shape[1]:
        return dense_walk(adjacency, seeds.vector(size), p.restart)
    relevance, dsi = labels.mean(axis=1), labels @ labels.T / labels.shape[1]
    relevance[seeds.genes] = 1
    rank = rankdata(-relevance)
    node = {
        "power": relevance**1.5,
        "sigmoid": expit(0.4 * (relevance - 3)),
        "linear": (size - rank + 1) / size,
        "inverse-sigmoid": 1 - expit(0.4 * (rank - 3)),
    }[p.node_function]
    edge = {"power": dsi**2, "sum": dsi + 0.3, "sigmoid": expit(5 * (dsi - 0.2))}[p.edge_function]
    return dense_walk(adjacency * edge, np.minimum(p.cap, node), p.restart)


@pytest.mark.parametrize("node", NODE_FUNCTIONS)
@pytest.mark.parametrize("edge", EDGE_FUNCTIONS)
@given(cases, restarts, st.sampled_from([0.2, 1.0]))
def test_brw_follows_the_papers_formulas_alone_and_in_a_batch(node, edge, case, restart, cap):
    evidence, seeds = case
    p = Parameters(
        restart=restart, cap=cap, alpha=0.3, correction="none",
        node_function=node, node_exponent=1.5, node_steepness=0.4, node_translation=3,
        edge_function=edge, edge_exponent=2, edge_constant=0.3, edge_steepness=5,
        edge_translation=0.2,
    )  # fmt: skip
    sets = [Seeds(np.unique((seeds.genes + shift) % evidence.size)) for shift in range(9)]
    exact = np.array([by_the_paper(evidence, each, p) for each in sets])
    assert np.abs(brw.score(evidence, sets, p) - exact).sum(axis=1).max() <= 1e-9
    assert np.abs(brw.score(evidence, sets[:1], p) - exact[0]).sum() <= 1e-9


def test_more_than_64_enriched_terms_all_weigh_on_edges():
    evidence, seeds = random_case(1, 40, terms=200)
    p = Parameters(alpha=1, node_function="linear", edge_constant=0.3)
    assert len(enriched_set(evidence, seeds, p).terms) > 128
    assert brw.score(evidence, [seeds], p)[0] == pytest.approx(by_the_paper(evidence, seeds, p))


@pytest.mark.parametrize("size", [40, 41, 42, 43])
def test_moving_to_the_compiled_walk_changes_no_result(size):
    evidence, seeds = random_case(5, size)
    walks = [rwr.score(evidence, [seeds], Parameters()) for _ in range(WALKS_BEFORE_COMPILING + 1)]
    assert walks[-1] == pytest.approx(walks[0], rel=1e-14, abs=1e-18)


def test_a_walk_that_does_not_converge_is_an_error():
    evidence, seeds = random_case(2, 60)
    with pytest.raises(ConvergenceError, match="restart probability"):
        rwr.score(evidence, [seeds], Parameters(restart=1e-9))


@given(cases)
def test_the_largest_component_is_networkxs(case):
    network = case[0].network
    graph = nx.empty_graph(network.size)
    graph.add_edges_from(zip(network.first.tolist(), network.second.tolist(), strict=True))
    largest = max(nx.connected_components(graph), key=len)
    assert set(np.flatnonzero(network.largest_component())) == largest


@pytest.mark.parametrize(
    "bad", [{"restart": 1}, {"alpha": float("nan")}, {"node_function": "x"}, {"seed_weight": 1.5}]
)
def test_a_parameter_out_of_range_is_named(bad):
    with pytest.raises(AnalysisError, match=f"{next(iter(bad))} must be"):
        Parameters(**bad)

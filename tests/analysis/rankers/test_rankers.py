import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import GENES, SEEDS, cases, dense_walk, random_case, write

import brw
from brw.analysis.forecast import matrices
from brw.analysis.rankers import METHODS
from brw.analysis.rankers.diamond import grow_module
from brw.analysis.rankers.fusion_views import Diffusion, Ridge

SMALL = {"node_translation": 15, "node_steepness": 0.3}
every_method = pytest.mark.parametrize("method", METHODS)


@every_method
def test_a_ranking_is_ordered_and_free_of_seeds_and_of_input_order(method, toy, data):
    table = brw.prioritize(data, SEEDS, method).table
    assert table["rank"].tolist() == list(range(1, 83))
    assert table["score"].round(12).is_monotonic_decreasing
    assert sorted(table["gene"]) == GENES[8:]
    backwards = brw.Dataset.from_files([(b, a) for a, b, _ in toy.edges[::-1]], [toy.links[::-1]])
    assert brw.prioritize(backwards, SEEDS[::-1], method).table.equals(table)
    assert len(brw.prioritize(data, SEEDS, method, include_seeds=True).table) == 90


@pytest.mark.parametrize("method", [name for name in METHODS if name != "degree"])
def test_the_rest_of_the_seeds_module_comes_first(method, data):
    table = brw.prioritize(data, SEEDS, method, **SMALL).table
    assert len(set(table["gene"][:7]) & set(GENES[8:15])) >= 5


def test_the_papers_sigmoid_is_flagged_on_a_small_network(data):
    assert "--node-translation" in brw.prioritize(data, SEEDS).record.notes[0]
    assert not brw.prioritize(data, SEEDS, **SMALL).record.notes


@every_method
def test_shares_sum_to_the_score(method, toy):
    more = {"coexpression": toy.edges[::3], "expressed": GENES[5:30]}
    data = brw.Dataset.from_files([toy.network, toy.edges[::2]], [toy.annotations], **more)
    ranking = brw.prioritize(data, SEEDS, method, include_seeds=True)
    for row in ranking.table.iloc[[0, 9, 20, 60]].itertuples():
        found = brw.explain(ranking, row.gene.lower())
        assert (found.rank, found.score) == (row.rank, row.score)
        assert found.shares["share"].sum() == pytest.approx(row.score, rel=1e-9)
        if method in ("rwr", "fusion", "forecast"):
            assert found.seeds["share"].sum() == pytest.approx(row.score, rel=1e-9)


def test_a_seeds_share_is_its_own_walk_and_its_path_the_likeliest(toy, data):
    found = brw.explain(brw.prioritize(data, SEEDS, "rwr"), GENES[20])
    for seed, share in found.seeds.to_numpy():
        alone = brw.prioritize(data, [seed], "rwr").table.set_index("gene")["score"]
        assert share == pytest.approx(alone[GENES[20]] / 8, rel=1e-5)
    graph = nx.Graph(edge[:2] for edge in toy.edges)
    path, probability = found.paths.iloc[0]
    assert nx.is_path(graph, path)
    costs = nx.multi_source_dijkstra_path_length(
        graph, SEEDS, weight=lambda a, *_: -np.log(0.25 / graph.degree[a])
    )
    assert probability == pytest.approx(np.exp(-costs[GENES[20]]))


def test_brw_names_the_terms_behind_the_annotation_shares(data):
    found = brw.explain(brw.prioritize(data, SEEDS), GENES[9])
    shares = found.shares.set_index("source")["share"]
    annotated = shares["own annotations"] + shares["other annotated genes"]
    assert found.terms["share"].sum() == pytest.approx(annotated)
    assert set(found.terms["name"]) == {"process 0", "process 1", "process 2"}


@given(cases, st.sampled_from([1, 3]))
def test_diamond_always_adds_a_gene_with_the_smallest_tail(case, weight):
    network, seeds = case[0].network, case[1]
    links = np.zeros((network.size, network.size), dtype=int)
    links[network.first, network.second] = links[network.second, network.first] = 1
    counts = 1 + (weight - 1) * seeds.vector(network.size).astype(int)
    inside = seeds.vector(network.size) > 0
    for gene in grow_module(network, seeds, 100, weight):
        to_module = links @ (counts * inside)
        p = stats.hypergeom.sf(to_module - 1, counts.sum(), counts @ inside, links @ counts)
        assert not inside[gene]
        assert p[gene] <= p[~inside & (to_module > 0)].min() * (1 + 1e-8)
        inside[gene] = True
    assert not (links @ inside)[~inside].any()


def test_fusions_sparse_solves_match_dense_ones():
    evidence, seeds = random_case(4, 80)
    y, x = seeds.vector(80)[:, None], matrices.features(evidence.annotations.labels)
    kernel = (x @ x.T).toarray()
    expected = kernel @ np.linalg.solve(kernel + 3 * np.eye(80), y)
    assert Ridge(x, 3)(y) == pytest.approx(expected, abs=5e-3)
    graph = nx.from_scipy_sparse_array(evidence.network.adjacency)
    step = np.diag(evidence.network.degrees > 0) - nx.normalized_laplacian_matrix(graph).toarray()
    expected = np.linalg.solve(np.eye(80) - 0.8 * step, y)
    assert Diffusion(evidence.network, 0.8)(y) == pytest.approx(expected, abs=5e-3)


def test_multiomics_follows_its_definition():
    edges = [("A", "B"), ("B", "C"), ("C", "D"), ("B", "D"), ("D", "E")]
    rows = [("gene", "term", "DB"), ("A", "x", "GO"), ("B", "x", "GO"), ("C", "y", "KEGG")]
    rows += [("D", "z", "KEGG")]
    data = brw.Dataset.from_files(
        edges,
        write("a.tsv", rows),
        coexpression=[("A", "E", -0.5), ("B", "E", 1)],
        expressed=["C", "E"],
    )
    ranking = brw.prioritize(
        data, ["A"], "brw-multiomics", enriched=["x", "y", "z"], include_seeds=True
    )
    ppi, coexpression = np.zeros((2, 5, 5))
    ppi[[0, 1, 2, 1, 3], [1, 2, 3, 3, 4]] = 2, 1, 1, 1, 1
    coexpression[[0, 1], 4] = 0.5, 1
    mixed = sum((m + m.T) / np.maximum((m + m.T).sum(axis=0), 1e-9) for m in (ppi, coexpression))
    b = np.array([2, 1, 0.5, 0.5, 0])
    d = np.array([0, 0, 0 + 1 / 3, 0, 1 / 3 + 0])  # C has A, C and E two steps off; E touches A
    expected = dense_walk(mixed, b / b.sum() + d / d.sum(), 0.75)
    assert ranking.table.sort_values("gene")["score"].tolist() == pytest.approx(expected)


def test_expression_tables_give_pairs_and_outliers():
    random = np.random.default_rng(0)
    control = pd.DataFrame(random.normal(size=(6, 30)), index=GENES[:6]).add_prefix("sample")
    tumour = pd.DataFrame(random.normal(size=(6, 30)), index=GENES[:6]).add_prefix("sample")
    tumour.iloc[0] += 40
    tumour.iloc[1, 0] = 40
    tumour.iloc[3] = 0.1 * tumour.iloc[3] - tumour.iloc[2]
    edges, genes = brw.from_expression(tumour, control)
    expected = abs(np.corrcoef(tumour)[2, 3])
    assert edges.to_numpy().tolist() == [[GENES[2], GENES[3], pytest.approx(expected)]]
    assert genes["gene"].tolist() == [GENES[0]]


def test_with_nothing_enriched_brw_is_rwr_and_both_methods_say_so(data, caplog):
    table = brw.prioritize(data, SEEDS, alpha=1e-30).table
    assert table["score"].equals(brw.prioritize(data, SEEDS, "rwr").table["score"])
    assert "BRW is the same as a plain random walk" in caplog.text
    with pytest.raises(brw.AnalysisError, match="nothing to rank"):
        brw.prioritize(data, SEEDS, "bnr", alpha=1e-30)


def test_ties_go_by_name():
    data = brw.Dataset.from_files([("S", name) for name in "DBCA"] + [("D", "A"), ("B", "C")])
    assert brw.prioritize(data, ["S"], "rwr").table["gene"].tolist() == list("ABCD")


def test_candidates_significance_and_stability(data):
    locus = [GENES[9], GENES[70], GENES[40], "nonsense"]
    ranking = brw.prioritize(
        data, SEEDS, candidates=locus, permutations=200, stability_top=1, **SMALL
    )
    best, *others = ranking.table.to_dict("records")
    assert (best["gene"], best["stability"], len(others)) == (GENES[9], 1, 2)
    assert best["p"] < 0.05 < min(row["p"] for row in others)
    assert best["z"] > 2
    assert best["p"] <= best["fdr"] < 0.05 < min(row["fdr"] for row in others)


def test_weights_count_only_when_asked_for(toy):
    graph = nx.Graph()
    graph.add_weighted_edges_from(toy.edges)
    for weighted in (False, True):
        data = brw.Dataset.from_files(graph, weighted=weighted)
        scores = brw.prioritize(data, SEEDS, "rwr", include_seeds=True).table.set_index("gene")[
            "score"
        ]
        start, weight = dict.fromkeys(SEEDS, 1), "weight" if weighted else None
        expected = nx.pagerank(graph, 0.25, start, tol=1e-14, weight=weight)
        assert scores.to_dict() == pytest.approx(expected, abs=1e-9)


def test_small_components_are_dropped_and_reported(toy, caplog):
    edges = [edge[:2] for edge in toy.edges] + [("LONE1", "LONE2")]
    assert len(brw.Dataset.from_files(edges).genes) == 90
    assert "LONE1, LONE2" in caplog.text
    assert len(brw.Dataset.from_files(edges, components="all").genes) == 92
    edges += [(GENES[0], f"MORE{i}") for i in range(200)]
    assert len(brw.Dataset.from_files(edges).genes) == 292
    assert len(brw.Dataset.from_files(edges, components="largest").genes) == 290

import json
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import HOSTILE, SEEDS, cases, write

import brw
from brw.home import whole_file
from brw.ranking.pictures.layout import CELL, positions

ODD = ["=cmd|x", "@SUM(A1)", "+1x", "SEPT2", "007", "<b>&"]


@pytest.fixture
def ranking(toy):
    edges = [edge[:2] for edge in toy.edges] + [(seed, name) for seed in SEEDS for name in ODD]
    data = brw.Dataset.from_files(edges, toy.annotations, diseases={HOSTILE: SEEDS})
    return brw.prioritize(data, disease=HOSTILE, method="rwr")


def test_no_cell_becomes_a_formula_a_date_or_a_number(ranking):
    for name in ("a.xlsx", "a.csv", "a.tsv", "a.json"):
        brw.export(ranking, name)
    book = openpyxl.load_workbook("a.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value} == {
        "s",
        "n",
    }
    genes = book["results"]["B"][1:]
    assert [cell.value for cell in genes] == ranking.table["gene"].tolist()
    assert {cell.number_format for cell in genes} == {"@"}
    assert book["run"]["B2"].value == HOSTILE
    for table in (pd.read_csv("a.csv"), pd.read_csv("a.tsv", sep="\t")):
        assert set(table["gene"][:6]) == {"'=cmd|x", "'@SUM(A1)", "'+1x", "SEPT2", "007", "<b>&"}
    assert json.loads(Path("a.json").read_text()) == ranking.table.to_dict("records")


def test_the_module_as_networks_and_a_figure(ranking):
    for name in ("a.graphml", "a.cyjs", "a.svg"):
        brw.export(ranking, name, top=6)
    graph, cytoscape = nx.read_graphml("a.graphml"), json.loads(Path("a.cyjs").read_text())
    assert dict(graph.nodes(data="role")) == dict.fromkeys(SEEDS, "seed") | dict.fromkeys(
        ODD, "candidate"
    )
    assert all(graph.has_edge(seed, name) for seed in SEEDS for name in ODD)
    assert graph.name == cytoscape["data"]["name"] == HOSTILE
    assert len(cytoscape["elements"]["edges"]) == graph.number_of_edges()
    assert "<img" not in Path("a.svg").read_text().replace("<!-- =1+1 <img", "")


def test_a_workbook_has_the_loci_and_the_candidates_that_were_not_ranked(manifest, cli):
    write("loci.tsv", [("locus", "gene"), ("1q", "T40X"), ("1q", "T12X"), ("2p", "NOSUCH")])
    given = "--bundle", manifest, "--disease", "D:1", "--candidates", "loci.tsv"
    cli("export", *given, "-m", "forecast", "-o", "a.xlsx")
    sheets = pd.read_excel("a.xlsx", sheet_name=None)
    assert sheets["loci"]["gene"].tolist() == ["T12X", "T40X"]
    assert sheets["unranked"][["input", "cause"]].to_numpy().tolist() == [["NOSUCH", "unknown"]]
    assert set(sheets["seeds"]["origin"]) == {"Early form (D:9)"}
    assert "ppi" in set(sheets["weights"]["source"])


@settings(max_examples=8)
@given(cases, st.sampled_from([None, 2, 4]))
def test_no_two_nodes_are_drawn_on_each_other(case, columns):
    network = case[0].network
    edges = list(zip(network.first.tolist(), network.second.tolist(), strict=True))
    points = positions(network.size, edges, columns) / CELL
    apart = np.abs(points[:, None] - points[None]).max(axis=2)
    assert (apart + np.eye(len(points))).min() == 1
    assert points.min() >= 0.5
    assert points[:, 0].max() <= (columns or np.inf) - 0.5


def test_a_file_appears_whole_or_not_at_all():
    Path("a.tsv").write_text("earlier")
    with pytest.raises(KeyboardInterrupt), whole_file("a.tsv") as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"a.tsv": "earlier"}

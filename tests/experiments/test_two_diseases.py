"""What two diseases share."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import GENES, HOSTILE, random_case, tsv, write

import brw
from brw.analysis.statistics import separation

A, B, FAR = GENES[:7], GENES[5:11], GENES[45:53]


def mean_distances(graph, first, second):
    def nearest(genes, others, itself):
        lengths = [nx.shortest_path_length(graph, gene) for gene in genes]
        steps = [[n for g, n in own.items() if g in others and (n or itself)] for own in lengths]
        return [min(own) for own in steps if own]

    between = nearest(first, second, True) + nearest(second, first, True)
    parts = nearest(first, first, False), nearest(second, second, False), between
    return [np.mean(part) if part else np.nan for part in parts]


@given(st.integers(0, 10**6), st.integers(2, 12), st.integers(2, 12))
def test_distances_are_those_of_networkx(seed, size_a, size_b):
    network, random = random_case(seed, 40)[0].network, np.random.default_rng(seed)
    network = network.induced(network.degrees > 0)
    graph = nx.Graph(zip(network.first.tolist(), network.second.tolist(), strict=True))
    first, second = (
        np.array([random.permutation(network.size)[:n] for _ in range(9)]) for n in (size_a, size_b)
    )
    expected = [mean_distances(graph, a, b) for a, b in zip(first.tolist(), second.tolist())]  # noqa: B905
    found = separation.distances(network, first, second)
    assert found == pytest.approx(np.array(expected), nan_ok=True)


def test_the_null_is_as_close_as_the_seeds_degrees_make_it():
    network, random = random_case(7, 1000)[0].network, np.random.default_rng(0)
    hubs, rest = np.flatnonzero(network.degrees >= 9), np.flatnonzero(network.degrees == 2)
    z = []
    for _ in range(30):
        sets = (random.choice(genes, 10, replace=False) for genes in (hubs, rest))
        measured = separation.with_null(network, *sets, 30, random)
        s, *null = separation.separation(measured)
        z.append((s - np.mean(null)) / np.std(null))
        assert measured[1:, 0].mean() < measured[1:, 1].mean() - 0.5
    assert abs(np.mean(z)) < 0.6


def compared(data, first, second, **options):
    pair = (brw.prioritize(data, seeds, "rwr", **options) for seeds in (first, second))
    return brw.compare_diseases(*pair, k=10, permutations=200)


def test_shared_and_distinct_are_those_of_the_two_rankings(data, toy):
    result = compared(data, A, B)
    a, b = (brw.prioritize(data, seeds, "rwr").table["gene"].tolist() for seeds in (A, B))
    genes = result.table.groupby("found_in")["gene"].agg(set)
    top_a, top_b = set(a[:10]), set(b[:10])
    assert genes.to_dict() == {
        "both": top_a & top_b,
        "first": top_a - top_b,
        "second": top_b - top_a,
    }
    for row in result.table.query("found_in == 'both'").itertuples():
        assert (a[row.first_rank - 1], b[row.second_rank - 1]) == (row.gene, row.gene)
    assert set(result.table.query("seed_of == 'second'")["gene"]) == top_a & set(B) != set()
    assert result.seeds.query("found_in == 'both'")["gene"].tolist() == GENES[5:7]
    assert compared(data, A, B, include_seeds=True).table.equals(result.table)

    for side, seeds in (("first", A), ("second", B)):
        own = result.terms[result.terms["found_in"].isin(["both", side])].set_index("term")
        expected = brw.enrich(data, seeds, family="all").set_index("term")["q_all"]
        assert own[f"{side}_q"].to_dict() == expected.to_dict() != {}

    within_a, within_b, between = mean_distances(nx.Graph(e[:2] for e in toy.edges), A, B)
    assert result.separation["s"] == pytest.approx(between - (within_a + within_b) / 2)
    turned = compared(data, B, A).separation
    assert (turned["p"], turned["within_second"]) == (result.separation["p"], within_a)


def test_the_verdict_follows_the_network(data):
    assert "overlap" in compared(data, GENES[::11], GENES[::11]).verdict
    assert "lie near each other" in compared(data, GENES[:8], GENES[2:10]).verdict
    assert "separate modules" in compared(data, A, FAR).verdict
    assert "no nearer" in compared(data, GENES[::11], GENES[4::13]).verdict
    alone = compared(data, A, FAR[:1])
    assert "could not be measured" in alone.verdict
    assert alone.plot().axes


def test_hostile_names_stay_text(data):
    pair = brw.prioritize(data, A, name=HOSTILE), brw.prioritize(data, B)
    result = brw.compare_diseases(*pair, permutations=20)
    assert "<img" not in result._repr_html_()
    assert repr(result).startswith("<DiseaseComparison: =1+1")
    result.plot("two.svg")
    assert "<img" not in Path("two.svg").read_text()


def test_the_command_takes_two_diseases_or_files_and_refuses_the_rest(toy, cli):
    command = "compare", *toy.flags, "--diseases-file", toy.diseases
    two = "--disease", "first disease", "--disease", "second disease"
    done = cli(*command, *two, "-o", "g.tsv", "--terms", "t.tsv", "--separation", "s.tsv", "-k", 30)
    assert "First disease: First disease\nSecond disease: Second disease" in done.out
    assert f"separation is {tsv('s.tsv')['s'][0]:.2f}" in " ".join(done.out.split())
    assert tsv("g.tsv")["gene"][0] in done.out
    assert tsv("t.tsv")["name"][0] in done.out
    files = "--seeds", write("other.txt", zip(FAR)), "--seeds", toy.seeds
    assert "First disease: other\nSecond disease: seeds" in cli(*command, *files).out
    assert "Name two" in cli(*command, *two, *files, status=1).err
    assert "one method" in cli(*command, *two, "-m", "rwr", "-m", "bnr", status=1).err
    assert "for two diseases" in cli(*command, *two[:2], "--terms", "t.tsv", status=1).err


def test_two_stored_runs_compare_as_they_did_and_after_their_sources_go(loaded, data, cli):
    stored = brw.Dataset.from_neo4j(loaded)
    a, b = (loaded.save(brw.prioritize(stored, seeds, "rwr")) for seeds in (A, B))
    command = "compare", "--run", a, "--run", b, "-k", 10, "--permutations", 200, "-o", "g.tsv"
    expected = compared(data, A, B)
    assert expected.verdict in " ".join(cli(*command).out.split())
    loaded.remove_source("ppi")
    assert "no longer loaded" in cli(*command).err
    assert tsv("g.tsv")["gene"].tolist() == expected.table["gene"].tolist()

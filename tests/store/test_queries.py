import json
import zipfile
from urllib.parse import parse_qs, urlsplit

import networkx as nx
import pytest
from support import GENES, HOSTILE, SEEDS

import brw
from brw.cypher.queries import library
from brw.home import home


def test_every_library_query(loaded, toy):
    data, graph = brw.Dataset.from_neo4j(loaded), nx.Graph(edge[:2] for edge in toy.edges)
    other = brw.prioritize(data, disease="Second disease")
    rwr, ranking = (brw.prioritize(data, SEEDS, method) for method in ("rwr", "brw"))
    for each in (other, rwr, ranking):
        loaded.save(each)
    top, asked = ranking.table["gene"].tolist(), set()

    def ask(name, **values):
        asked.add(name)
        table = loaded.query(name, values)
        assert len(table)
        assert loaded.query(library()[name].pasteable(values)).equals(table)
        return table

    assert ask("top-candidates", limit=5)["gene"].tolist() == top[:5]
    assert ask("top-candidates", run=other.id)["score"].equals(other.table["score"][:20])

    distances = nx.multi_source_dijkstra_path_length(graph, SEEDS, cutoff=2)
    near = ask("seed-neighbourhood", depth=2).set_index("gene")["distance"].to_dict()
    assert near == {gene: steps for gene, steps in distances.items() if steps}
    assert (
        brw.neighbourhood(data, SEEDS, depth=2).set_index("gene")["distance"].to_dict() == distances
    )

    assert set(ask("gene-annotations", gene=GENES[3])["term"]) == {
        t for g, t in toy.links if g == GENES[3]
    }

    terms = ask("enriched-terms", top=5)
    assert terms["term"].tolist() == ranking.enriched["term"].tolist()
    for row in terms.itertuples():
        assert row.seeds == [gene for gene in SEEDS if (gene, row.term) in toy.links]
        assert row.candidates == [gene for gene in top[:5] if (gene, row.term) in toy.links]

    steps = nx.single_source_shortest_path_length(graph, GENES[40], cutoff=4)
    paths = ask("paths-to-seeds", gene=GENES[40]).set_index("seed")["steps"].to_dict()
    assert paths == {seed: steps[seed] for seed in SEEDS if seed in steps}

    assert set(ask("only-one-method", k=15)["gene"]) == set(top[:15]) ^ set(rwr.table["gene"][:15])
    assert set(ask("shared-candidates", k=25)["gene"]) == set(top[:25]) & set(
        other.table["gene"][:25]
    )

    module = ask("disease-module", top=4, terms=1).dropna()
    links = {(a["id"], b["id"]) for a, b in zip(module["gene"], module["other"], strict=True)}
    genes, term = {*SEEDS, *top[:4]}, ranking.enriched["term"][0]
    expected = {(a, b) for a, b, _ in toy.edges if {a, b} <= genes}
    assert links == expected | {(g, t) for g, t in toy.links if g in genes and t == term}
    of_bundles = {"shared-papers", "shared-phenotypes", "shared-tissues", "locus-genes"}
    of_bundles.add("phenotype-genes")
    assert asked == set(library()) - of_bundles


def test_a_users_cypher_is_read_only_unless_told_otherwise(loaded, cli):
    assert "--write" in cli("query", "MATCH (n) DETACH DELETE n", status=1).err
    cli("query", "CREATE USER other SET PASSWORD 'long-enough'", status=1)
    cli("query", "CREATE (:Note {text: $text})", "--param", f"text={HOSTILE}", "--write")
    printed = cli("query", "MATCH (n:Note) RETURN n.text AS text", "--format", "json").out
    assert json.loads(printed) == [{"text": HOSTILE}]
    assert "Invalid input" in cli("query", "MATCH oops", status=1).err
    assert "top-candidates" in cli("query", "top-candidate", status=1).err


@pytest.mark.parametrize("text", [HOSTILE, r"\u0022 + 1 //", "é\n$limit \U0001d6fc"])
def test_a_value_written_into_a_query_stays_text(database, text):
    query = type(library()["top-candidates"])("x", '// x\n// $text = "": any\nRETURN $text')
    assert database.query(query.pasteable({"text": text})).iloc[0, 0] == text


def test_a_table_names_nodes_and_paths_and_json_keeps_all_of_them(database, cli):
    query = "CREATE p = (a:X {symbol: 'A'})-[r:TO]->(b:X {name: 'B'}) RETURN a, r, p, [a, b] AS all"
    assert cli("query", query, "--write", terminal=True).out.split()[-7:] == (
        ["A", "TO", "A", "-", "B", "A,", "B"]
    )
    (row,) = json.loads(cli("query", query, "--write", "--format", "json").out)
    assert row["p"] == [row["a"], {"type": "TO"}, {"labels": ["X"], "name": "B"}]


def test_browse_gives_an_address_a_style_and_favourites(loaded, toy, cli, server):
    cli("score", "--seeds", toy.seeds)
    printed = cli("browse", "--no-open")
    values = parse_qs(urlsplit(printed.out.strip()).query)
    assert len({gene["id"] for gene in loaded.query(values["arg"][0])["gene"]}) == 18
    assert server["NEO4J_PASSWORD"] not in printed.out + printed.err
    with zipfile.ZipFile(home() / "browser" / "brw-favourites.zip") as favourites:
        assert favourites.namelist() == [f"brw/{name}.cypher" for name in library()]

import math

import pytest
from support import GENES, HOSTILE, LONE, SEEDS, tsv, write

import brw


@pytest.fixture
def find(manifest, monkeypatch):
    monkeypatch.setattr("brw.server.local.LocalServer.start", None)
    return lambda *query, **options: brw.find(*query, bundle=manifest, store=False, **options)


@pytest.mark.parametrize(
    "query",
    ["Smith's ataxia", "SMITH\u2019S  ATAXIA", "smith ataxia", "smiths ataxia", "d:1", "X_1", "sa"],
)
def test_a_disease_by_name_synonym_or_id(query, find):
    ranking = find(query)
    assert ranking.disease == "Smith's ataxia"
    assert ranking.seeds[["gene", "origin"]].to_numpy().tolist() == [
        [gene, "Early form (D:9)"] for gene in SEEDS
    ]


@pytest.mark.parametrize(
    "query, message",
    [
        ("shaking", r"Several .*\s+Smith's ataxia \(D:1, 8 genes\)\s+Ménière disease \(D:2, 8"),
        ("smith atxaia", "Did you mean: Smith's ataxia"),
        ("meniere", "Did you mean: Ménière disease"),
        ("menniere", "Did you mean: Ménière disease"),
        ("gout", "No disease is named 'gout'"),
        ("T50X", "both a gene and a name of Ménière.*--seed T50X or --disease D:2"),
        ("genes.xlsx", "genes.xlsx: No such file"),
        (" ", "Name a disease"),
        ("?", "No disease is named"),
        ("T00X=heavy T01X", "Write a weight as a number"),
    ],
)
def test_nothing_is_guessed(query, message, find):
    with pytest.raises(brw.InputError, match=message):
        find(query)


def test_genes_as_words_a_list_or_a_file_give_the_diseases_ranking(find, manifest):
    expected = find(disease="SA").table
    words = ["OLDT", "t01x", *SEEDS[2:]]
    file = write("mine.txt", [[gene] for gene in SEEDS])
    for query in (" ".join(words), ",".join([*words, "GHOST1"]), words[::-1], file, "mine.txt"):
        assert find(query).table.equals(expected)
    assert find(words).disease == "T00X, T01X, T02X, T03X and 4 more"
    assert not find(" ".join(words) + "=9").table.equals(expected)
    data, method = brw.Dataset.from_bundle(manifest), find(words).method
    assert brw.prioritize(data, SEEDS, method).table.equals(expected)


def test_the_second_list_is_the_top_of_the_novel_ranking(find):
    second, novel = find("SA").novel, find("SA", novel=True).table[:50]
    assert second["gene"].tolist() == novel["gene"].tolist()
    assert second["score"].tolist() == pytest.approx(novel["score"].tolist(), abs=1e-6)
    assert second["reason"].tolist() == novel["reason"].tolist()


@pytest.mark.parametrize(
    "kind, rows",
    [
        ("network", [(seed, LONE[3]) for seed in SEEDS] + [(GENES[40], GENES[60])]),
        ("annotations", [("gene", "term"), *((g, "my screen") for g in [*SEEDS, LONE[3]])]),
        (
            "features",
            [("gene", "effect"), *((g, 0.5 + 9 * (g in [*SEEDS, LONE[3]])) for g in GENES + LONE)],
        ),
    ],
)
def test_an_added_file_lifts_the_gene_that_it_joins_to_the_seeds(kind, rows, find):
    def place(**options):
        return find("SA", **options).table["gene"].tolist().index(LONE[3])

    file = write("mine.tsv", rows)
    assert place(add=[file]) == place(add=f"{kind}={file}") == place(add={kind: file}) < place()
    assert "toy+mine/mine" in find("SA", add=file).sources["name"].tolist()


LOCI = {"1p": [GENES[60], GENES[9], GENES[40]], "2q": [GENES[9], SEEDS[0], "GHOST1"], "3": ["NO1"]}


def test_loci_are_ranked_within_and_nothing_vanishes(find):
    scores = find("SA").table.set_index("gene")["score"]
    best, second, third = scores[LOCI["1p"]].sort_values(ascending=False).items()
    file = write("l.tsv", [("locus", "gene"), *((x, g) for x in LOCI for g in LOCI[x])])
    for given in (LOCI, file):
        ranking = find("SA", candidates=given)
        loci = ranking.loci[["locus", "rank", "gene", "margin"]].to_numpy().tolist()
        assert loci[:3] == [
            ["1p", 1, GENES[9], best[1] - second[1]],
            ["1p", 2, second[0], second[1] - best[1]],
            ["1p", 3, third[0], third[1] - best[1]],
        ]
        assert [row[:3] for row in loci[3:]] == [["2q", 1, GENES[9]], ["2q", 2, SEEDS[0]]]
        assert ranking.loci["known"].tolist() == [False, False, False, False, True]
        assert ranking.table["locus_rank"].tolist() == [1, 2, 3]
        assert ranking.unranked[["input", "cause", "locus"]].to_numpy().tolist() == [
            ["GHOST1", "unknown", "2q"],
            ["NO1", "unknown", "3"],
        ]


def test_a_seed_has_at_its_locus_the_score_that_the_others_give_it(find):
    loci = find("SA", candidates={"a": [SEEDS[0], GENES[9]], "b": GENES[10]}, method="rwr").loci
    hidden = find(SEEDS[1:], method="rwr").table.set_index("gene")["score"]
    assert loci.set_index("gene")["score"][SEEDS[0]] == pytest.approx(hidden[SEEDS[0]])
    assert math.isnan(loci["margin"].iloc[-1])


def test_each_cause_of_an_unranked_candidate(find):
    ranking = find("SA", candidates=[GENES[9], LONE[0], GENES[30]], novel=True, method="rwr")
    assert ranking.table["gene"].tolist() == [GENES[30]]
    assert ranking.unranked["cause"].tolist() == ["has a known disease", "has no interaction"]


def test_the_command_prints_both_lists_and_writes_the_ranking(find, manifest, cli):
    flags = "--bundle", manifest, "--no-store"
    printed = cli("find", "smith", "ataxia", *flags, "-o", "out.tsv")
    ranking = find("SA")
    assert tsv("out.tsv").columns.tolist()[:3] == ["rank", "gene", "score"]
    assert tsv("out.tsv")["gene"].tolist() == ranking.table["gene"].tolist()
    first, second = " ".join(printed.out.split()).split("The best novel genes")
    for text, table in ((first, ranking.table), (second, ranking.novel)):
        assert all(table[column][0] in text for column in ("gene", "name", "reason"))
    assert "Origin of the seeds: 8 from Early form (D:9)." in first
    assert "brw explain" in second
    assert "Warning" not in printed.err
    assert tsv(cli("find", *SEEDS, *flags, "-o", "-").out).equals(tsv("out.tsv"))

    write("l.tsv", [("locus", "gene"), *((x, g) for x in LOCI for g in LOCI[x])])
    printed = cli("find", "SA", *flags, "--candidates", "l.tsv", "--loci", "loci.tsv").out
    assert f"1p: {GENES[9]} (toy protein 9)" in printed
    assert "ahead of T00X" in printed
    assert "not ranked: GHOST1 (unknown)" in printed
    assert tsv("loci.tsv")["locus"].tolist() == ["1p", "1p", "1p", "2q", "2q"]
    assert "Name one disease" in cli("find", *flags, status=1).err


def test_diseases_are_searched_by_any_word(manifest, cli):
    assert tsv(cli("diseases", "ATAX", "--bundle", manifest).out).to_numpy().tolist() == [
        ["D:1", "Smith's ataxia", 8, "rare"]
    ]
    assert brw.diseases("shaking", bundle=manifest)["id"].tolist() == ["D:1", "D:2"]
    assert brw.diseases("smith", bundle=manifest)["seeds"][0] == SEEDS
    assert "Did you mean" in cli("diseases", "atxaia", "--bundle", manifest, status=1).err


def test_a_ranking_in_a_notebook(find):
    ranking = find("SA", name=HOSTILE)
    best = ranking.table["gene"][0]
    assert len(repr(find("SA"))) < 100
    page = ranking._repr_html_()
    assert best in page
    assert "<img" not in page
    graph = ranking.to_networkx(top=3)
    assert set(graph) == {*SEEDS, *ranking.table["gene"][:3]}
    assert any(best in text.get_text() for text in ranking.plot().axes[0].texts)

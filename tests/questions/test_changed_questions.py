"""Seeds that are added or dropped, sources that are left out, and answers that cannot be given."""

import pytest
from support import GENES, LONE, MANIFEST, SEEDS, tsv, write

import brw


@pytest.fixture
def find(manifest):
    return lambda *query, **options: brw.find(*query, **{"bundle": manifest} | options, store=False)


def others(table):
    """The rows of the genes but the dropped one."""
    return table.query("gene != 'T00X'")[["gene", "score", "reason"]].to_numpy().tolist()


def test_seeds_are_added_and_dropped_and_the_run_says_so(find, manifest, cli, tmp_path):
    expected = find([*SEEDS[1:], GENES[20]]).table
    ranking = find("SA", seeds=[GENES[20], SEEDS[1]], drop=["OLDT"])
    assert others(ranking.table) == others(expected)
    assert ranking.remarks == [f"Added to the seeds: {GENES[20]}. Dropped from them: T00X."]
    assert ranking.seeds.set_index("gene")["origin"][GENES[20]] == "Added to the list"
    brw.report(ranking, "report.html")
    assert (tmp_path / "report.html").read_text().count(ranking.remarks[0]) == 2
    changes = "--seed", GENES[20], "--drop", "T00X", "--bundle", manifest, "-o", "-"
    for start in (
        ("find", "SA", "--no-store"),
        ("find", "--disease", "SA", "--no-store"),
        ("score", "--disease", "SA", "-m", "forecast"),
    ):
        assert tsv(cli(*start, *changes).out)["gene"].tolist() == ranking.table["gene"].tolist()


@pytest.mark.parametrize("method", ["forecast", "rwr"])
def test_a_dropped_seed_is_scored_without_the_sources_that_know_diseases(find, method):
    """Its sign, a tremor, is on record only because it has the disease."""
    gene = SEEDS[0]
    ranking = find("SA", drop=[gene], method=method)
    row = ranking.table.set_index("gene").loc[gene]
    assert row["rejected"] == "Dropped from the seeds"
    assert ranking.table["rejected"].tolist().count("") == len(ranking.table) - 1
    shares = brw.explain(ranking, gene).shares
    assert shares["share"].sum() == pytest.approx(row["score"], rel=1e-4)
    if method == "forecast":
        usual = find(SEEDS[1:])
        telling = {"signs", "has a known disease"}
        assert telling <= set(brw.explain(usual, gene).shares["source"])
        assert telling.isdisjoint(shares["source"])
        assert row["score"] < usual.table.set_index("gene")["score"][gene]
        assert "tremor" not in row["reason"] and "known for" not in row["reason"]


def test_the_mark_of_a_dropped_seed_comes_after_the_other_columns(find):
    loci = {"first": SEEDS[:1] + GENES[20:22], "second": GENES[30:32]}
    usual, dropped = (list(find("SA", candidates=loci, drop=x).table) for x in ([], SEEDS[:1]))
    assert dropped == [*usual, "rejected"]


def test_an_added_weight_leaves_the_other_seeds_at_one(find):
    weights = dict.fromkeys(SEEDS, 1) | {SEEDS[0]: 3}
    assert find("SA", seeds={SEEDS[0]: 3}).table.equals(find(weights).table)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"drop": GENES[50]}, "these are not seeds: T50X"),
        ({"drop": ",".join(SEEDS)}, "drops every seed"),
        ({"seeds": ["GHOST1"]}, "None of the added seeds"),
        ({"without": "papers"}, "Choose from: go, signs, ppi, tissues"),
        ({"without": "go,signs,ppi,tissues"}, "every source"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused(change, message, find):
    with pytest.raises(brw.InputError, match=message):
        find("SA", **change)


@pytest.mark.parametrize("source", ["go", "ppi", "tissues"])
def test_leaving_a_source_out_is_as_a_bundle_without_it(source, find, manifest):
    smaller = manifest.with_name("smaller.toml")
    smaller.write_text(f'name = "toy"\nextends = "bundle.toml"\nwithout = ["{source}"]')
    ranking, expected = find("SA", without=[f"toy/{source}"]), find("SA", bundle=smaller)
    assert ranking.table.equals(expected.table)
    assert ranking.trust == expected.trust
    assert not find("SA").table.equals(expected.table)


def test_a_stored_run_is_explained_without_the_same_sources(database, manifest):
    ranking = brw.find("SA", bundle=manifest, without="go", drop=SEEDS[0])
    stored = database.run(ranking.id)
    assert brw.explain(stored, GENES[9]).to_dict() == brw.explain(ranking, GENES[9]).to_dict()
    assert not brw.explain(stored, GENES[9]).shares["source"].str.startswith("go").any()
    assert stored.remarks == ["Dropped from the seeds: T00X. Left out: go."]


def test_papers_that_made_a_list_are_no_signal(find, manifest):
    unrelated = GENES[3::11]
    papers = ((gene, f"PMID:{n}") for gene in unrelated for n in range(9))
    write(manifest.with_name("papers.tsv"), [("gene", "term"), *papers])
    before = find(unrelated).record.trust_line()
    source = '{name = "papers", kind = "annotations", file = "papers.tsv"},\n]\n'
    manifest.write_text(MANIFEST.removesuffix("]\n") + source)
    after = find(unrelated).record.trust_line()
    assert (after["ranks"], after["verdict"]) == (before["ranks"], "none")
    assert "without papers, signs" in after["sentence"]


@pytest.mark.parametrize("method", ["forecast", "fusion"])
def test_seeds_with_no_evidence_give_no_ranking(method, find):
    with pytest.raises(brw.AnalysisError, match="joins L3X to any other gene"):
        find([LONE[3]], method=method)


def test_a_seed_is_explained_as_one(manifest, cli):
    flags = "--disease", "SA", "--bundle", manifest, "-m", "forecast"
    assert cli("explain", SEEDS[0], *flags).out.startswith("T00X is a seed for Smith's ataxia")
    assert cli("explain", SEEDS[0], *flags, "--drop", SEEDS[0]).out.startswith("T00X ranks ")

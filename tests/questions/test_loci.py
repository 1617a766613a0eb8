import numpy as np
import pandas as pd
import pytest
from support import GENES, HOSTILE, ROOT, TOY_LEADS, tsv, with_links, write

import brw

LDL = ROOT / "docs" / "tutorial" / "ldl.tsv"


def ranked(placed, leads=TOY_LEADS, **options):
    return brw.loci(leads, build="toy1", bundle=placed, **{"store": False} | options)


def test_similarity_to_the_other_loci_overrules_a_small_difference_in_distance(placed):
    ranking = ranked(placed)
    last = ranking.loci.query("chromosome == '15'").set_index("gene")
    assert last.index[0] == GENES[14]
    assert last["nearest"].idxmax() == GENES[29]
    assert last.loc[GENES[14], ["distance", "distance_to_start"]].tolist() == [50_000, 60_000]
    assert last["rank"].tolist() == list(range(1, 7))
    assert ranking.loci.groupby("locus")["probability"].sum().tolist() == pytest.approx([1] * 15)
    assert [row["gene"] for row in ranking.record.picks() if row["not_nearest"]] == [GENES[14]]
    assert ranking.trust.startswith("Signal")


def test_leads_on_one_chromosome_have_no_signal(placed):
    alone = ranked(placed, ["chr1:1001000", "chr1:1002000", "chr1:1003000"])
    assert alone.trust.startswith("No signal")
    assert "distance alone" in alone.trust
    assert alone.loci.query("rank == 1")["nearest"].all()


def test_known_genes_decide_where_loci_are_few(placed):
    assert ranked(placed, TOY_LEADS[-1:]).loci["gene"][0] == GENES[29]
    for known in {"disease": "Smith's ataxia"}, {"seeds": GENES[:8]}:
        assert ranked(placed, TOY_LEADS[-1:], **known).loci["gene"][0] == GENES[14]


def test_genes_that_are_already_reported_for_the_disease_are_marked(placed, cli, tmp_path):
    before = ranked(placed, disease="D:1").loci
    with_links(placed, "reported-genes", ("D:1", GENES[14], 3), ("D:2", GENES[13], 1))
    ranking = ranked(placed, disease="D:1")
    assert ranking.loci.drop(columns="gwas_studies").equals(before)
    for table in ranking.loci, ranking.table:
        marked = table.query("gwas_studies > 0")
        assert marked[["gene", "gwas_studies"]].to_numpy().tolist() == [[GENES[14], 3]]
    leads = write(tmp_path / "leads.txt", [[lead] for lead in TOY_LEADS])
    said = cli("loci", leads, "--bundle", placed, "--disease", "D:1", "--build=toy1", "--no-store")
    brw.report(ranking, tmp_path / "report.html")
    for text in said.out, (tmp_path / "report.html").read_text():
        assert "in the GWAS Catalog: 3 papers" in " ".join(text.split())


@pytest.mark.parametrize("leads", [TOY_LEADS, TOY_LEADS[-1:]], ids=["signal", "none"])
def test_the_shares_sum_to_the_score_and_the_report_has_each_track(placed, leads, tmp_path):
    ranking = ranked(placed, leads)
    for gene in GENES[14], GENES[29], GENES[89]:
        found = brw.explain(ranking, gene)
        assert found.shares["share"].sum() == pytest.approx(found.score, abs=1e-5)
        assert found.shares.set_index("source")["share"]["distance from the lead"] < 0
    brw.report(ranking, tmp_path / "r.html")
    assert (tmp_path / "r.html").read_text().count('<article class="of-locus"') == len(leads)


def test_the_command_writes_a_row_for_each_gene_at_each_locus(placed, cli, tmp_path):
    rows = [(HOSTILE, 1, 1001000), ("far", 2, 9_000_000), ("c", 3, 1001000)]
    write(tmp_path / "l.tsv", [("locus", "chr", "pos"), *rows])
    flags = "--build", "toy1", "--bundle", placed, "--no-store"
    printed = cli("loci", "l.tsv", *flags, "-o", "out.tsv")
    table = tsv("out.tsv")
    assert [*table][:6] == ["locus", "rank", "gene", "probability", "chromosome", "position"]
    assert table["gene"].tolist() == GENES[::15] + GENES[2::15]
    assert "no protein-coding gene within 500 kb: far." in printed.out
    given = pd.DataFrame(rows, columns=["locus", "chr", "pos"])
    assert np.allclose(ranked(placed, given).loci["probability"], table["probability"])
    brw.report(ranked(placed, given), "r.html")
    assert "<img" not in (tmp_path / "r.html").read_text()


def test_a_stored_run_has_its_loci_in_the_graph_and_takes_them_away(placed, database, cli):
    ranking = ranked(placed, store=True, name="gwas")
    news = database.query("locus-genes", {"limit": 1}).iloc[0]
    assert (news["gene"], news["position"], news["nearest"]) == (GENES[14], 1060000, False)
    assert len(database.query("locus-genes", {"locus": "15:1060000", "run": "gwas"})) == 6
    stored = database.run("gwas")
    assert stored.loci.equals(ranking.loci)
    assert brw.explain(stored, GENES[14]).shares.equals(brw.explain(ranking, GENES[14]).shares)
    assert "at 15:1060000" in cli("explain", GENES[14]).out
    cli("runs", "delete", "gwas")
    assert database.query("MATCH (l:Locus) RETURN l").empty


def test_regions_as_candidates(placed, tmp_path):
    def genes(candidates):
        asked = {"bundle": placed, "store": False, "build": "toy1", "candidates": candidates}
        return set(brw.find("Smith's ataxia", **asked).table["gene"])

    assert genes("chr15:1,010,000-1,100,000") == {GENES[14], GENES[29]}
    bed = write(tmp_path / "r.bed", [("chr15", 1_010_000, 1_100_000)])
    assert genes(bed) == {GENES[29]}


def test_the_human_builds():
    def first(leads, build):
        return brw.loci(leads, build=build, store=False).loci["gene"][0]

    assert first(["19:44908684:T:C"], 38) == first(["19:45411941:T:C"], "hg19") == "APOE"
    seedless = brw.loci(["chr6:32600000"], build=38, store=False)
    assert brw.explain(seedless, "HLA-DRB1").shares["source"].tolist() == ["distance from the lead"]
    flagged = brw.loci(["chr6:32600000", "chr23:154532000"], build=38, store=False)
    assert flagged.leads["flag"].str.contains("MHC").tolist() == [True, False]
    assert flagged.leads["chromosome"].tolist() == ["6", "X"]


@pytest.mark.parametrize(
    ("leads", "build", "words"),
    [
        (["1:55039974"], None, "Give --build with one of: 37, 38"),
        (
            ["1:249000000"],
            38,
            "past the end of chromosome 1 on GRCh38. All the positions are possible on GRCh37",
        ),
        (["1:55039974"], 36, "no gene coordinates on the build NCBI36"),
        (["1:55039974", "77:5000"], 38, "has no chromosome '77'"),
        (["rs429358", "rs7412"], 38, "positions are needed"),
        (LDL, 37, "On GRCh38 the genes at these leads are far more alike"),
    ],
)
def test_the_build_is_never_guessed(leads, build, words):
    with pytest.raises(brw.InputError, match=words):
        brw.loci(leads, build=build, store=False)

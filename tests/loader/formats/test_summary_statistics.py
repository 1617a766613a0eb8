import gzip
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lead_files import LEADS, places, read, with_flags

import brw
from brw.data.inputs import peek
from brw.data.positions import read_leads
from brw.loader.columns.p_values import strength_of
from brw.loader.formats.positions import sifting
from brw.loader.formats.positions.clumping import CLUMP, clumped
from brw.loader.formats.positions.place_rows import Place
from brw.loader.guess import likely_kinds

# A weak variant, a lead, its weaker neighbour, and a lead past the smallest float.
VARIANTS = [
    (1, 1_000_000, "0.3", 0.523),
    (1, 5_000_000, "1e-12", 12),
    (1, 5_100_000, "2e-9", 8.699),
    (2, 7_000_000, "1e-400", 400),
    *((3, 1_000_000 * i, "0.5", 0.301) for i in range(1, 9)),
]
SUMMARIES = {
    "GWAS-SSF": (
        "chromosome\tbase_pair_location\teffect_allele\tother_allele\tbeta\tp_value",
        "{c}\t{at}\tA\tG\t0.1\t{p}",
    ),
    "GWAS-SSF with logs": (
        "chromosome\tbase_pair_location\tbeta\tneg_log_10_p_value",
        "{c}\t{at}\t0.1\t{log}",
    ),
    "PLINK 1.9": (
        " CHR   SNP    BP  A1  TEST  NMISS  OR  STAT  P",
        "  {c}  rs{at}  {at}  A  ADD 9 1.1 2 {p}",
    ),
    "PLINK 2": (
        "#CHROM\tPOS\tID\tREF\tALT\tA1\tTEST\tP\tERRCODE",
        "{c}\t{at}\t.\tA\tG\tG\tADD\t{p}\t.",
    ),
    "REGENIE": (
        "CHROM GENPOS ID ALLELE0 ALLELE1 A1FREQ N TEST BETA SE CHISQ LOG10P EXTRA",
        "{c} {at} v{at} A G 0.2 500 ADD 0.1 0.1 1 {log} NA",
    ),
    "METAL": (
        "MarkerName\tAllele1\tAllele2\tEffect\tStdErr\tP-value\tDirection",
        "chr{c}:{at}:A:G\ta\tg\t0.1\t0.1\t{p}\t+-",
    ),
    "METAL with LOGPVALUE": (
        "Chromosome\tPosition\tMarkerName\tlog(P)",
        "{c}\t{at}\trs{at}\t-{log}",
    ),
    "SAIGE": (
        "CHR\tPOS\tMarkerID\tAllele1\tAllele2\tBETA\tp.value\tp.value.NA\tIs.SPA",
        "{c}\t{at}\trs{at}\tA\tG\t0.1\t{p}\t1e-20\ttrue",
    ),
    "BOLT-LMM": (
        "SNP\tCHR\tBP\tGENPOS\tALLELE1\tALLELE0\tP_BOLT_LMM_INF\tP_BOLT_LMM",
        "rs{at}\t{c}\t{at}\t0.02\tA\tG\t0.9\t{p}",
    ),
}


@pytest.mark.parametrize("with_pandas", [False, True])
@pytest.mark.parametrize("layout", SUMMARIES)
def test_summary_statistics_are_cut_and_clumped(layout, with_pandas, monkeypatch):
    monkeypatch.setattr(sifting, "_SMALL", 0 if with_pandas else 2**30)
    header, row = SUMMARIES[layout]
    rows = [row.format(c=c, at=at, p=p, log=log) for c, at, p, log in VARIANTS]
    table = read("\n".join([header, *rows]) + "\n")
    assert places(table) == [("1", 5_000_000), ("2", 7_000_000)]
    assert table.strengths == pytest.approx([12, 400])


def test_a_covariates_test_is_no_association():
    rows = "1\t5000000\tADD\t0.4\n1\t5000000\tAGE\t1e-50\n"
    rows += "2\t6000000\tADD\t1e-9\n2\t6000000\tAGE\t0.5\n"
    assert places(read("#CHROM\tPOS\tTEST\tP\n" + rows, p=5e-8)) == [("2", 6_000_000)]


def test_a_bad_row_deep_in_a_large_file_has_its_line():
    rows = [f"1\t{1000 + i}\t0.5" for i in range(40_000)]
    rows[30_000], rows[35_000] = "1\t777\t1e-9", "1\t999\tsmall"
    Path("big.gz").write_bytes(gzip.compress("\n".join(["chr\tpos\tp", *rows]).encode()))
    with pytest.raises(brw.InputError, match="line 35002"):
        read_leads("big.gz", 38, None)
    skipping = brw.ReadOptions(skip_bad_rows=True)
    assert read_leads(("big.gz", skipping), 38, None).table.starts == [777]


@given(st.floats(1, 9.99), st.integers(1, 5000))
def test_any_small_p_value_keeps_its_strength(digits, exponent):
    assert strength_of(f"{digits}e-{exponent}", False) == pytest.approx(
        exponent - math.log10(digits)
    )


@given(st.lists(st.tuples(st.sampled_from("12"), st.integers(1, 4 * CLUMP), st.floats(8, 50))))
def test_leads_lie_apart_and_every_hit_is_near_one_at_least_as_strong(rows):
    hits = [Place("", c, at, at, line, x) for line, (c, at, x) in enumerate(rows)]
    leads = clumped(hits)
    for name in "12":
        assert (np.diff(sorted(x.start for x in leads if x.chromosome == name)) > CLUMP).all()
    for hit in hits:
        near = (
            x for x in leads if x.chromosome == hit.chromosome and abs(x.start - hit.start) <= CLUMP
        )
        assert max(x.strength for x in near) >= hit.strength


@pytest.mark.parametrize(
    "text",
    [
        "2.1 \u00d7 10\u221220",
        "2.1x10^-20",
        "2,1\u00d710\u207b\u00b2\u2070",
        "2\u00b71 * 10(-20)",
        "<2.1E\u201320",
    ],
)
def test_p_values_as_journals_print_them(text):
    assert strength_of(text, False) == pytest.approx(20 - math.log10(2.1))
    rows = f"chr\tpos\tp\n1\t5000000\t{text.lstrip('<')}\n2\t7000000\t0.5\n"
    Path("l.tsv").write_text(rows)
    assert len(read_leads(("l.tsv", brw.ReadOptions(where="p < 1e-19")), 38, None).table) == 1


def summary(heading, logarithms=False, more=""):
    rows = (f"{c}\t{at}\t{log if logarithms else p}{more}" for c, at, p, log in VARIANTS)
    return "\n".join([f"chr\tpos\t{heading}", *rows]) + "\n"


def test_p_values_under_an_unusual_heading_are_found_or_asked_for():
    for heading, logarithms in (
        ("p_logistic", False),
        ("neglog10_pval_meta", True),
        ("P.BOLT", False),
    ):
        for flags in {}, {"columns": f"chr,pos,{heading}"}:
            assert places(with_flags(summary(heading, logarithms), **flags).table) == LEADS
    assert places(read(summary("p_meta\tp_het", more="\t1e-30"))) == LEADS
    for text in summary("p_men\tp_women", more="\t0.5"), summary("Wert"):
        with pytest.raises(brw.InputError, match=r"--columns 1,2,3\. .*--independent"):
            read(text)
        assert places(with_flags(text, columns="1,2,3").table) == LEADS
        assert len(with_flags(text, independent=True).table) == len(VARIANTS)
    assert places(with_flags(summary("score", True), columns="1,2,3").table) == LEADS
    with pytest.raises(brw.InputError, match="No column of p-values was found"):
        read("chr\tpos\n1\t5000000\n", p=5e-8)
    by_id = "id\tx\n" + "".join(f"{c}:{at}\t{p}\n" for c, at, p, _ in VARIANTS)
    assert places(with_flags(by_id, columns="id,x").table) == LEADS


def spaced(heading, values):
    rows = (f"1\t{2_000_000 * i}\t{value}\n" for i, value in enumerate(values, 1))
    return f"chr\tpos\t{heading}\n" + "".join(rows)


NULL_P = [i / 21 for i in range(1, 21)]


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        *((x, [9, *(-math.log10(p) for p in NULL_P)]) for x in ("score", "logBF", "p_score")),
        *((x, [1e-9, *NULL_P]) for x in ("FDR", "p_adj")),
    ],
)
def test_numbers_like_p_values_or_their_logarithms_are_asked_about(heading, values):
    with pytest.raises(brw.InputError, match=r"--columns 1,2,3\. "):
        read(spaced(heading, values))
    assert places(with_flags(spaced(heading, values), columns="1,2,3").table) == [("1", 2_000_000)]


@pytest.mark.parametrize(
    "values", [[9, *range(20)], [9, *[0] * 20], [9, -1, *NULL_P], [5, *NULL_P], [9, *NULL_P[1:]]]
)
def test_other_numbers_leave_each_row_a_locus_and_brw_says_so(values):
    source = with_flags(spaced("score", values))
    assert len(source.table) == len(values)
    assert "no p-values, so each row is a locus" in source.taken


def test_positions_alone_need_no_word_on_p_values():
    assert "p-values" not in with_flags("chr\tpos\n1\t5000000\n2\t7000000\n").taken


def test_leads_need_no_p_values_and_weak_ones_get_a_warning():
    source = with_flags(
        "chr\tpos\tp\n1\t5000000\tNS\n2\t7000000\t1e-9\n3\t9000000\t0.2\n4\t9000000\t1e-9\n"
    )
    assert len(source.table) == 4
    assert "above 1e-4 are also used as loci: 1." in source.notes[0]


def test_if_nothing_is_left_the_message_gives_the_cause():
    with pytest.raises(brw.InputError, match="1 whose TEST is not of the variant itself"):
        read("chr\tpos\tTEST\tP\n1\t5000000\tAGE\t1e-50\n2\t6000000\tADD\t0.5\n", p=5e-8)


def gwas_vcf(*rows, studies="a", declared="LP"):
    head = f"##fileformat=VCFv4.2\n##FORMAT=<ID={declared},Number=A>\n"
    head += "##contig=<ID=1,assembly=GRCh38>\n"
    head += "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t" + "\t".join(studies)
    return "\n".join(
        [head, *("{}\t{}\t{}\tA\tG\t.\t{}\t.\t{}".format(*row.split(" ", 4)) for row in rows)]
    )


def test_gwas_vcf():
    text = gwas_vcf(
        "1 5000000 rs1 PASS ES:LP\t0.1:12",
        "1 5100000 . PASS ES:LP\t0.1:9",
        "chr2 7000000 . . LP:ES\t.,30:0.1,0.1",
        "3 7000000 . LowQual ES:LP\t0.1:50",
        "4 7000000 . PASS ES:LP\t0.1",
        "5 9000000 . PASS ES:LP\t0.1:7.2",
    )
    table = read(text, build=None)
    assert (places(table), table.names, table.strengths) == (LEADS, ["rs1", "2:7000000"], [12, 30])
    assert (table.build, table.furthest["5"]) == ("GRCh38", 9_000_000)
    assert len(read(text, p=1e-7)) == 3
    assert likely_kinds(peek("leads.txt")) == ["leads"]
    two = gwas_vcf("1 5000000 . . LP\t1\t12", "2 7000000 . . LP\t9\t1", studies="ab")
    assert places(with_flags(two, columns="b").table) == LEADS[:1]
    for text, words in (
        (two, "exactly one study.*Choose one with --columns"),
        (gwas_vcf("1 5000000 . . GT\t0/1", declared="GT"), "no field LP.*--candidates"),
        (gwas_vcf("1 5000000 . . LP\thigh"), "line 5: This line needs a variant"),
    ):
        with pytest.raises(brw.InputError, match=words):
            read(text)


@pytest.mark.parametrize(
    ("heading", "weak", "strong"),
    [
        ("z", "-3.8", "-4"),
        ("chisq", "15", "16"),
        ("ln_p", "-9", "-10"),
        ("beta\tse", "0.38\t0.1", "0.04\t0.01"),
        ("OR\tse", "0.7\t0.1", "0.6\t0.1"),
    ],
)
def test_rows_with_no_association_are_no_leads_even_without_p_values(heading, weak, strong):
    def rows(*values):
        own = (f"{i}\t5000000\t{value}\n" for i, value in enumerate(values, 1))
        return f"chr\tpos\t{heading}\n" + "".join(own)

    with pytest.raises(brw.InputError, match=r"Column 3 .* no association.*--independent"):
        read(rows(weak, weak, strong))
    assert len(with_flags(rows(weak, weak, strong), independent=True).table) == 3
    assert len(read(rows(weak, strong))) == 2

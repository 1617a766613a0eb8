import gzip
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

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


def read(text, name="leads.txt", build=38, p=None):
    Path(name).write_text(text)
    return read_leads(name, build, p).table


def places(table):
    return list(zip(table.chromosomes, table.starts, strict=True))


@pytest.mark.parametrize("with_pandas", [False, True])
@pytest.mark.parametrize("layout", SUMMARIES)
def test_summary_statistics_are_cut_and_clumped(layout, with_pandas, monkeypatch):
    monkeypatch.setattr(sifting, "_SMALL", 0 if with_pandas else 2**30)
    header, row = SUMMARIES[layout]
    rows = [row.format(c=c, at=at, p=p, log=log) for c, at, p, log in VARIANTS]
    table = read("\n".join([header, *rows]) + "\n")
    assert places(table) == [("1", 5_000_000), ("2", 7_000_000)]
    assert table.strengths == pytest.approx([12, 400])


@pytest.mark.parametrize(
    "text",
    [
        "chr\tpos\n1\t5000000\nX\t7000123\n",
        'Chromosome,Position (hg38)\nchr01,"5,000,000"\nchrX,"7,000,123"\n',
        "1 5e+06\nX 7000123\n",
        "chr1:5000000:A:G\nchrX:7000123:AT:A\n",
        "chr1_5000000_A_G_b38\nchrX_7000123_C_T_b38\n",
        "1-5000000-A-G\nX-7000123-C-T\n",
        "track name=leads\nchr1\t4999999\t5000000\trs1\nchrX\t7000122\t7000123\trs2\n",
        "GenomicLocus\tuniqID\trsID\tchr\tpos\tp\tstart\tend\n"
        "1\t1:5000000:A:G\trs1\t1\t5000000\t1e-9\t4900000\t5200000\n"
        "2\tX:7000123:C:T\trs2\tX\t7000123\t1e-9\t6900000\t7200000\n",
        " CHR    F    SNP        BP        P    TOTAL   NSIG    S05  SP2\n"
        "   1    1    rs1   5000000    1e-12        2      0      0  rs5(1),rs6(1)\n"
        "   X    1    rs2   7000123    3e-05        0      0      0  NONE\n\n\n",
        "#CHROM\tPOS\tID\tP\tTOTAL\tSP2\n1\t5000000\trs1\t1e-9\t1\trs5\nX\t7000123\trs2\t1e-8\t0\t.\n",
    ],
)
def test_leads_as_people_hold_them(text):
    assert places(read(text)) == [("1", 5_000_000), ("X", 7_000_123)]


def test_each_row_of_leads_is_a_locus_unless_p_is_given():
    text = "chr\tpos\tp\n1\t5000000\t1e-9\n1\t5200000\t1e-20\n2\t100000\t1e-6\n"
    assert len(read(text)) == 3
    assert places(read(text, p=5e-8)) == [("1", 5_200_000)]


def test_a_covariates_test_is_no_association():
    rows = "1\t5000000\tADD\t0.4\n1\t5000000\tAGE\t1e-50\n"
    rows += "2\t6000000\tADD\t1e-9\n2\t6000000\tAGE\t0.5\n"
    assert places(read("#CHROM\tPOS\tTEST\tP\n" + rows, p=5e-8)) == [("2", 6_000_000)]


def test_the_build_that_a_file_states():
    assert read("chr\tpos_b37\n1\t5000\n", build=None).build == "GRCh37"
    assert read("# build GRCh38\nchr\tpos\n1\t5000\n", build=None).build == "GRCh38"
    assert read("chr\tpos\n1\t5000\n", "hg38.tsv", build=None).build == ""
    both = "chr\tpos_hg19\tpos_hg38\n1\t5000\t6000\n"
    assert (read(both, build=37).starts, read(both).starts) == ([5000], [6000])
    Path("s.tsv-meta.yaml").write_text("genome_assembly: GRCh37\ncoordinate_system: 0-based\n")
    table = read("chr\tpos\n1\t5000\n", "s.tsv", build=None)
    assert (table.build, table.starts) == ("GRCh37", [5001])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("chr\tpos_b37\n1\t5000\n", "says GRCh37, but --build says GRCh38"),
        ("chr\tpos\n1\t5000\n2\t1.23E+08\n", "line 3.*Write whole numbers"),
        ("chr\tpos\tp\n1\t5000\t12.5\n", "line 2.*LOG10P"),
        ("chr1\t10000\t900000\n", "needs its lead variant"),
        ("chr\tpos\tp\n1\t5000\t0.5\n", "No variant has a p-value"),
        ("BRCA1\nTP53\n", "No column gives positions"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(brw.InputError, match=words):
        read(text)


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


@pytest.mark.parametrize(("end", "kind"), [(5_000_001, "leads"), (5_900_000, "candidates")])
def test_a_bed_file_holds_variants_or_regions_by_its_widths(end, kind):
    Path("a.bed").write_text(f"chr1\t5000000\t{end}\trs1\n")
    assert likely_kinds(peek("a.bed")) == [kind]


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


def with_flags(text, **flags):
    Path("l.tsv").write_text(text)
    return read_leads(("l.tsv", brw.ReadOptions(**flags)), 38, None)


LEADS = [("1", 5_000_000), ("2", 7_000_000)]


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
    with pytest.raises(brw.InputError, match="No column is known to have p-values"):
        read("chr\tpos\n1\t5000000\n", p=5e-8)
    by_id = "id\tx\n" + "".join(f"{c}:{at}\t{p}\n" for c, at, p, _ in VARIANTS)
    assert places(with_flags(by_id, columns="id,x").table) == LEADS


def test_leads_need_no_p_values_and_weak_ones_get_a_warning():
    source = with_flags(
        "chr\tpos\tp\n1\t5000000\tNS\n2\t7000000\t1e-9\n3\t9000000\t0.2\n4\t9000000\t1e-9\n"
    )
    assert len(source.table) == 4
    assert "above 1e-4 are taken as loci too: 1." in source.notes[0]


@pytest.mark.parametrize(
    ("heading", "value", "gap", "count", "remedy"),
    [
        ("p", "1e-9", 100_000, 3, "give --p 5e-8"),
        ("pip", "0.3", 100_000, 3, "credible sets"),
        ("z", "7", 2_000, 2, "--columns CHROMOSOME,POSITION,P"),
    ],
)
def test_rows_that_lie_together_are_no_leads(heading, value, gap, count, remedy):
    def rows(chromosomes, gap=gap, count=count):
        own = (f"{c}\t{5_000_000 + gap * i}\t{value}\n" for c in chromosomes for i in range(count))
        return f"chr\tpos\t{heading}\n" + "".join(own)

    with pytest.raises(brw.InputError, match=f"seem to be no leads.*{remedy}.*--independent"):
        read(rows("123"))
    declared = with_flags(rows("123"), independent=True)
    assert (len(declared.table), declared.notes) == (3 * count, [])
    for doubtful in rows("1"), rows("123", 100_000, 2):
        assert "each is taken as a locus" in with_flags(doubtful).notes[0]
    assert with_flags(rows("123", 500_001)).notes == []


def test_leads_that_lie_together_because_of_several_traits_get_that_remedy():
    rows = (f"{trait}\t{c}\t5000000\n" for trait in ("LDL", "HDL", "TG") for c in "12")
    text = "trait\tchr\tpos\n" + "".join(rows)
    with pytest.raises(brw.InputError, match=r'traits. *Choose with --where "trait == NAME"'):
        read(text)
    assert len(with_flags(text, where=("trait == HDL",)).table) == 2


def test_if_nothing_is_left_the_message_gives_the_cause():
    with pytest.raises(brw.InputError, match="1 whose TEST is not of the variant itself"):
        read("chr\tpos\tTEST\tP\n1\t5000000\tAGE\t1e-50\n2\t6000000\tADD\t0.5\n", p=5e-8)


@pytest.mark.parametrize(
    "text",
    [
        "chr\tpos\n1\t55.506\n",
        "chr\tpos\n1\t55.5\n",
        "chr\tPosition (Mb)\n1\t55\n",
        "chr\tpos_kb\n1\t55506\n",
    ],
)
def test_megabases_are_not_read_as_bases(text):
    with pytest.raises(brw.InputError, match="megabases"):
        read(text)


def test_headings_with_further_words_and_the_tips_of_x():
    text = "SNP,chr.exposure,pos.exposure,chr.outcome,pos.outcome\nrs1,PAR1,640000,PAR1,640000\n"
    text += "rs2,2,7000000,2,7000000\nrs3,3,7000000,3,7000000\n"
    assert places(read(text)) == [("X", 640_000), ("2", 7_000_000), ("3", 7_000_000)]
    with pytest.raises(brw.InputError, match="--columns"):
        read(text + "rs4,4,7000000,4,8000000\n")


def test_a_clumps_members_are_not_its_lead():
    text = " CHR  F  SNP  BP  P  SP2\n"
    text += "".join(
        f" {c}  1  {c}:{at}  {at}  1e-20  {c}:4000000(1),{c}:4100000(1)\n" for c, at in LEADS
    )
    assert places(read(text)) == LEADS
    assert places(read("chr1:5,000,000\nchr2:7,000,000\n")) == LEADS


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
        (two, "Choose one study with --columns"),
        (gwas_vcf("1 5000000 . . GT\t0/1", declared="GT"), "no field LP.*--candidates"),
        (gwas_vcf("1 5000000 . . LP\thigh"), "line 5: Expected a variant"),
    ):
        with pytest.raises(brw.InputError, match=words):
            read(text)


@pytest.mark.parametrize("error", ["#REF!", "#DIV/0!", "#NUM!"])
def test_a_row_that_starts_with_a_spreadsheets_error_is_no_comment(error):
    found = read(f"chr\tpos\n1\t5000000\n{error}\t6000000\n2\t7000000\n")
    assert found.chromosomes == ["1", error, "2"]  # which the genome then refuses


@pytest.mark.parametrize(
    ("heading", "weak", "strong"),
    [
        ("z", "-3.8", "-4"),
        ("chisq", "15", "16"),
        ("ln_p", "-9", "-10"),
        ("beta\tse", "0.38\t0.1", "0.04\t0.01"),
    ],
)
def test_rows_with_no_association_are_no_leads_even_without_p_values(heading, weak, strong):
    def rows(*values):
        own = (f"{i}\t5000000\t{value}\n" for i, value in enumerate(values, 1))
        return f"chr\tpos\t{heading}\n" + "".join(own)

    with pytest.raises(brw.InputError, match=r"By column 3 .*--independent"):
        read(rows(weak, weak, strong))
    assert len(with_flags(rows(weak, weak, strong), independent=True).table) == 3
    assert len(read(rows(weak, strong))) == 2


def test_a_raised_footnote_is_no_digit_of_a_position():
    with pytest.raises(brw.InputError, match=r"line 3: .* no place"):
        read("chr\tpos\n1\t5000000\n2\t7000000\u00b2\n")

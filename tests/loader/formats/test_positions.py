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
from brw.loader.formats.positions import sifting
from brw.loader.formats.positions.leads import CLUMP, clumped, strength_of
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

from pathlib import Path

import pytest
from lead_files import LEADS, places, read, with_flags

import brw
from brw.data.inputs import peek
from brw.loader.guess import likely_kinds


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
        ("chr\tpos_b37\n1\t5000\n", "build GRCh37, but the build GRCh38 was requested.*--build"),
        ("chr\tpos\n1\t5000\n2\t1.23E+08\n", "line 3.*Write the position as a whole number"),
        ("chr\tpos\tp\n1\t5000\t12.5\n", "line 2.*LOG10P"),
        ("chr1\t10000\t900000\n", "needs the position of its lead variant"),
        ("chr\tpos\tp\n1\t5000\t0.5\n", "No variant has a p-value"),
        ("BRCA1\nTP53\n", "No column with positions"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(brw.InputError, match=words):
        read(text)


@pytest.mark.parametrize(("end", "kind"), [(5_000_001, "leads"), (5_900_000, "candidates")])
def test_a_bed_file_holds_variants_or_regions_by_its_widths(end, kind):
    Path("a.bed").write_text(f"chr1\t5000000\t{end}\trs1\n")
    assert likely_kinds(peek("a.bed")) == [kind]


def test_of_two_columns_of_variants_that_of_the_leads_and_the_build_is_read():
    for headings in "proxy\tlead_snp", "id_b37\tid_b38":
        rows = "".join(f"{c}:{at + 9}\t{c}:{at}\n" for c, at in LEADS)
        assert places(read(f"{headings}\n{rows}")) == LEADS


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

    with pytest.raises(
        brw.InputError, match=f"not seem to be lead variants.*{remedy}.*--independent"
    ):
        read(rows("123"))
    declared = with_flags(rows("123"), independent=True)
    assert (len(declared.table), declared.notes) == (3 * count, [])
    for doubtful in rows("1"), rows("123", 100_000, 2):
        assert "each is still used as a separate locus" in with_flags(doubtful).notes[0]
    assert with_flags(rows("123", 500_001)).notes == []


def test_leads_that_lie_together_because_of_several_traits_get_that_remedy():
    rows = (f"{x}\t{c}\t500000{i}\n" for i, x in enumerate(("LDL", "HDL", "TG")) for c in "12")
    text = "trait\tchr\tpos\n" + "".join(rows)
    with pytest.raises(
        brw.InputError, match=r'traits. *Choose one trait with --where "trait == NAME"'
    ):
        read(text)
    assert len(with_flags(text, where=("trait == HDL",)).table) == 2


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


@pytest.mark.parametrize("error", ["#REF!", "#DIV/0!", "#NUM!"])
def test_a_row_that_starts_with_a_spreadsheets_error_is_no_comment(error):
    found = read(f"chr\tpos\n1\t5000000\n{error}\t6000000\n2\t7000000\n")
    assert found.chromosomes == ["1", error, "2"]  # which the genome then refuses


def test_a_raised_footnote_is_no_digit_of_a_position():
    with pytest.raises(brw.InputError, match=r"line 3: .* not a position"):
        read("chr\tpos\n1\t5000000\n2\t7000000\u00b2\n")

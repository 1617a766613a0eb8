"""Credible sets as the programs of fine-mapping write them, and lists of independent signals."""

import csv
import io
import math
import random
from pathlib import Path

import pandas as pd
import pytest
from lead_files import places, read, with_flags

import brw
from brw.data.inputs import peek
from brw.data.positions import read_leads
from brw.loader.formats.positions.leads import is_fine_mapping


def table(*rows):
    return "".join("\t".join(row.split()) + "\n" for row in rows)


def drawn_sets(own):
    """Each region's sets, each with its variants' positions and probabilities, the lead first."""
    regions = {}
    for number in range(own.randint(2, 5)):
        chromosome, start = own.choice("127"), (1 + number) * 10**7
        positions = iter(own.sample(range(start, start + 300_000), 40))
        sets = []
        for _ in range(own.randint(1, 3)):
            shares = [3, *(own.uniform(0.2, 2) for _ in range(own.randint(0, 7)))]
            sets.append([(next(positions), round(0.96 * x / sum(shares), 5)) for x in shares])
        regions[chromosome, f"chr{chromosome}:{start}-{start + 10**6}"] = sets
    return regions


LAYOUTS = {  # the headings, with what each column holds; then the number of a variant in no set
    "SuSiE": ("chr=chr pos=pos variable_prob=pip cs=number", "-1"),
    "FinnGen": ("trait=trait region=region v=id cs=number cs_specific_prob=pip p=p", "-1"),
    "FinnGen's table": ("#chrom=chr pos=pos cs_id=set cs_size=size pip=pip mlog10p=log", None),
    "UK Biobank": ("chromosome=chr position=pos region=region cs_id=number pip=pip", "-1"),
    "PolyFun": ("CHR=chr BP=pos P=p PIP=pip CREDIBLE_SET=number", "0"),
    "from pandas": ("variant=id locus=region cs=float prob=pip", ""),
    "counted from 0": ("variant=id region=region credible_set=index PIP=pip", None),
    "loci alone": ("locus=set chr=chr bp=pos pip=pip", None),
    "Hail": ("locus=id cs_id=set pip=pip", None),
}


def saved(regions, layout, own):
    columns, outside = LAYOUTS[layout]
    headings, keys = zip(*(pair.split("=") for pair in columns.split()), strict=True)
    rows = []
    for (chromosome, region), sets in regions.items():
        groups = [*enumerate(sets, 1)]
        if outside is not None:
            groups.append((outside, [(sets[0][0][0] + 400_000 + i, 0.02) for i in range(3)]))
        for number, variants in groups:
            for position, pip in variants:
                row = {"chr": chromosome, "pos": position, "id": f"{chromosome}:{position}:A:G"}
                row |= {"region": region, "number": number, "set": f"{region}_{number}"}
                row |= {"float": number and f"{number}.0", "index": int(number or 0) - 1}
                row |= {"pip": pip, "size": len(variants), "p": 1e-9, "log": 9, "trait": "T"}
                rows.append([row[key] for key in keys])
    own.shuffle(rows)
    mark = own.choice("\t," if outside == "" else "\t, ")  # spaces cannot part an empty cell
    writer = csv.writer(text := io.StringIO(), delimiter=mark, lineterminator="\n")
    writer.writerows([headings, *rows, *rows[: own.randint(0, 2)]])
    return text.getvalue()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_set_is_one_locus_at_its_likeliest_variant(layout):
    for seed in range(25):
        own = random.Random(seed)
        regions = drawn_sets(own)
        found = with_flags(saved(regions, layout, own), independent=seed % 2 == 1).table
        wanted = [(key[0], *each[0], len(each)) for key, sets in regions.items() for each in sets]
        got = zip(found.chromosomes, found.starts, found.pips, found.sizes, strict=True)
        assert (sorted(got), found.independent) == (sorted(wanted), True), seed
        assert len(set(found.names)) == len(wanted)


def test_a_row_for_each_set_with_its_consequence():
    text = table(
        "region cs cs_size good_cs v p prob cs_specific_prob most_severe gene_most_severe",
        "chr1:1-9000000 1 3 True 1:5000000:A:G 1e-20 0.7 0.6 missense_variant PCSK9",
        "chr1:1-9000000 2 40 True 1:5000900:A:G 1e-5 0.1 0.1 synonymous_variant PCSK9",
        "chr2:1-9000000 1 1 False 2:7000000:C:T 1e-9 1 1 splice_donor_region_variant APOB",
    )
    found = read(text)
    assert found.names == ["chr1:1-9000000 set 1", "chr1:1-9000000 set 2", "chr2:1-9000000"]
    assert (found.sizes, found.strengths) == ([3, 40, 1], pytest.approx([20, 5, 9]))
    assert found.changes == {0: (("PCSK9", 5_000_000, 0.6),)}
    assert places(read(text, p=5e-8)) == [("1", 5_000_000), ("2", 7_000_000)]
    assert is_fine_mapping(peek("leads.txt"))
    with_ids = table("region cs_id v pip", "R R_1 1:5000000:A:G 1", "R R_2 1:5090000:A:G 1")
    assert read(with_ids).names == ["R_1", "R_2"]


@pytest.mark.parametrize(
    "columns", ["locus chr pos pip cs_size", "chr pos pip cs_size", "chr pos cs_size"]
)
def test_a_row_for_each_set_is_known_by_its_sizes_where_no_column_numbers_the_sets(columns):
    for seed in range(25):
        own, rows = random.Random(seed), []
        for region, count in enumerate([3, *(own.randint(1, 2) for _ in range(5))], 1):
            sizes = [7, 7, 30] if count == 3 else own.sample(range(2, 40), count)
            rows += [
                {"locus": f"L{region}", "chr": 1, "pos": region * 10**7 + 50_000 * i}
                | {"pip": round(own.uniform(0.1, 0.45), 2), "cs_size": size}
                for i, size in enumerate(sizes)
            ]
        own.shuffle(rows)
        found = read(pd.DataFrame(rows)[columns.split()].to_csv(index=False))
        assert (found.starts, found.independent) == ([row["pos"] for row in rows], True)
        assert found.sizes == [row["cs_size"] for row in rows]
        assert is_fine_mapping(peek("leads.txt"))


def test_the_likelier_variants_of_a_set_stay_one_locus():
    rows = "A 1 5000000 0.4 9", "A 1 5000900 0.3 9", "B 2 7000000 0.2 20", "C 3 7000000 0.5 4"
    found = read(table("locus chr pos pip cs_size", *rows))
    assert (found.names, found.sizes) == ([*"ABC"], [9, 20, 4])


def test_sets_are_found_in_a_long_table_that_is_sorted_by_probability():
    rows = [
        f"L{i} 1 {(i + 1) * 600_000 + j} {x}" for j, x in enumerate((0.7, 0.3)) for i in range(350)
    ]
    assert read(table("locus chr pos pip", *rows)).sizes == [2] * 350


@pytest.mark.parametrize(
    ("heading", "good", "bad"), [("good_cs", True, False), ("low_purity", 0, 1)]
)
def test_sets_of_low_purity_are_counted_and_the_remedy_leaves_them_out(heading, good, bad):
    rows = f"1 5000000 1 1 {good}", f"2 7000000 1 0.5 {bad}", f"2 7000100 1 0.5 {bad}"
    found = with_flags(text := table(f"chr pos cs pip {heading}", *rows))
    assert len(found.table) == 2
    assert "marks 1 of its credible sets as having low purity" in found.notes[0]
    chosen = with_flags(text, where=found.notes[0].split('"')[1])
    assert (places(chosen.table), chosen.notes) == ([("1", 5_000_000)], [])


def test_sets_that_lie_on_top_of_each_other_give_no_support():
    found = with_flags(
        table("chr pos cs pip", *(f"1 {5_000_000 + i} {i + 1} 1" for i in range(20)))
    )
    assert (len(found.table), found.table.independent) == (20, False)
    assert "do not count as independent support" in found.notes[0]


def test_a_lone_unlikely_row_does_not_pass_for_a_set_of_one():
    found = read(table("chr pos cs pip", "1 5000000 1 0.3", "1 9000000 1 0.4", "2 7000000 1 0.97"))
    assert len(found) == 3
    assert [math.isnan(size) for size in found.sizes] == [True, True, False]


@pytest.mark.parametrize(
    ("heading", "altering", "harmless"),
    [
        (
            "consequence",
            "stop_gained&NMD_transcript_variant",
            "intron_variant&NMD_transcript_variant",
        ),
        ("most_severe", "splice_acceptor_variant", "splice_region_variant"),
        ("ExonicFunc.refGene", "nonsynonymous_SNV", "synonymous_SNV"),
        ("Coding", "True", "False"),
    ],
)
def test_the_protein_changes_of_a_set(heading, altering, harmless):
    rows = [f"1 5000000 1 0.5 {harmless} ABCG5", f"1 5000100 1 0.3 {altering} ABCG8"]
    rows += [rows[1], f"1 5000200 1 0.15 {altering} NA", f"1 5000300 1 0.005 {altering} ABCG8"]
    found = read(table(f"chr pos cs pip {heading} gene", *rows))
    assert found.changes == {0: (("ABCG8", 5_000_100, 0.3), ("", 5_000_200, 0.15))}
    assert found.sizes == [4]


def test_a_column_of_genes_alone_says_nothing_of_proteins():
    text = table("chr pos size pip gene", "1 5000000 3 0.9 PCSK9", "2 7000000 NA 0.9 APOB")
    found = with_flags(text, independent=True).table
    assert (found.changes, found.sizes[0], found.independent) == ({}, 3, True)
    assert (read(text).sizes, read(text).independent) == (None, False)


def test_uk_biobanks_release_has_no_header_and_several_analyses():
    def row(position, method, pip, number):
        start = f"chr1 {position - 1} {position} chr1:{position}:A:G rs{position} A G G UKBB BOLT"
        end = "0.1 0.1 FALSE FALSE"
        return f"{start} {method} LDLC chr1:1-9000000 0.1 0.1 0.01 99 {pip} {number} {end}"

    rows = row(5_000_000, "SUSIE", 0.3, 1), row(5_000_500, "SUSIE", 0.68, 1)
    text = table(*rows, row(5_000_900, "SUSIE", 0.01, -1), row(5_000_000, "FINEMAP", 0.9, 1))
    with pytest.raises(brw.InputError, match=r'line 4: .*--where "method == SUSIE"'):
        read(text)
    found = with_flags(text, where="method == SUSIE")
    assert places(found.table) == [("1", 5_000_500)]
    assert found.dropped["in no credible set"] == 1


def test_finemaps_cred_files_joined_end_to_end():
    first = "# Post-Pr(# of causal SNPs is 2) = 0.9\n#log10bf 12 NA 5 NA\n"
    first += "index cred1 prob1 cred2 prob2\n"
    first += "1 1:5000000:A:G 0.99 1:5000700:C:T 0.6\n2 NA NA 1:5000800:C:T 0.38\n"
    found = read(first + "index cred1 prob1\n1 2:7000000:A_G 0.7\n2 2:7000100:A_G 0.3\n")
    assert places(found) == [("1", 5_000_000), ("1", 5_000_700), ("2", 7_000_000)]
    assert (found.sizes, found.independent) == ([1, 2, 2], True)
    with pytest.raises(brw.InputError, match=r"line 2: .*'rs1' has no position.*\.snp file"):
        read("index cred1 prob1\n1 rs1 0.99\n")


def test_finemaps_snp_file_does_not_name_its_sets():
    rows = ["1 5000000 0.2", "1 5000100 0.77", "1 5000200 0.03", "1 5000300 0"]
    rows += ["2 7000000 0.99", "2 7000100 0.6", "2 7000200 0.4"]
    text = table("chromosome position prob log10bf", *(f"{row} 1.5" for row in rows))
    found = with_flags(text)
    assert places(found.table) == [("1", 5_000_100), ("2", 7_000_000), ("2", 7_000_100)]
    assert found.table.sizes[:2] == [2, 1]
    assert "2:7000000 add up to more than 1.5, so there are several signals" in found.notes[0]


def test_the_user_may_name_the_column_of_the_sets():
    rows = [f"{c} {5_000_000 + i} {c}a {x}" for c in "123" for i, x in enumerate((0.2, 0.78))]
    text = table("chr pos cluster pip", *rows)
    with pytest.raises(brw.InputError, match=r"credible sets, name .* --locus-column"):
        read(text)
    assert with_flags(text, locus_column="cluster").table.starts == [5_000_001] * 3
    with pytest.raises(brw.InputError, match=r'--where "pip > 0\.5" --independent'):
        read(text)
    assert with_flags(text, where="pip > 0.5", independent=True).table.starts == [5_000_001] * 3


def test_the_signals_of_a_region_are_not_one_set_if_they_are_declared_independent():
    text = table("locus chr pos pip", "A 1 5000000 0.4", "A 1 5200000 0.3", "B 2 7000000 0.9")
    assert (len(read(text)), len(with_flags(text, independent=True).table)) == (2, 3)
    assert "If each row is an independent signal, give --independent" in with_flags(text).notes[0]
    assert with_flags(text.replace("0.4", "0.7")).notes == []


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (("chr pos cs pip", "1 5000000 1 0.5", "1 5000001 1 45"), "line 3: '45' .* from 0 to 1"),
        (("chr pos cs pip", "1 5000000 1 0.5", "1 5000001 1 high"), "line 3: 'high'"),
        (("chr pos cs cs_size", "1 5000000 1 0"), "line 2: '0' .* not the size of a credible set"),
        (
            ("chr pos cs", "1 5000000 1", "1 5000001 1"),
            "line 2: .*posterior probabilities the heading pip",
        ),
        (("chr pos cs pip", "1 5000000 -1 0.5"), "No rows are left .*: 1 in no credible set"),
        (("trait chr pos cs pip", "A 1 5000000 1 1", "B 1 5000009 1 1"), '--where "trait == A"'),
        (
            ("locus chr pos pip", "A 1 5000000 0.6", "NA 1 5000001 0.2", "A 1 5000002 0.2"),
            "line 3: .*every row",
        ),
        (("locus chr pos cs pip", "A 1 5000000 1 0.6", "- 1 5000001 1 0.4"), "line 3: .*every row"),
        (
            ("chr start end cs pip", "1 5000000 6000000 1 1"),
            "needs the position of its lead variant",
        ),
    ],
)
def test_refusals(rows, words):
    with pytest.raises(brw.InputError, match=words):
        read(table(*rows))


def test_a_lead_that_is_listed_again_counts_once():
    rows = ["1 5000000 1e-9 9", "2 7000000 1e-12 2", "chr1 5000000 1e-30 4"] * 3
    for independent in True, False:
        found = with_flags(table("chr pos p size", *rows), independent=independent)
        assert places(found.table) == [("1", 5_000_000), ("2", 7_000_000)]
        assert found.table.strengths == pytest.approx([30, 12])
        assert found.table.sizes == ([4, 2] if independent else None)
        assert "used only once: 1:5000000, 2:7000000" in found.notes[0]
    overlapping = table("region chr pos cs pip", "A 1 5000000 1 1", "B 1 5000000 2 0.99")
    assert len(read(overlapping)) == 1


def test_only_signals_that_can_be_independent_are_taken_so():
    def is_independent(heading, rows, **flags):
        return with_flags(table(heading, *rows), **flags).table.independent

    cojo = "Chr SNP bp refA freq b se p n freq_geno bJ bJ_se pJ LD_r"
    rows = [
        f"1 rs{i} {5_000_000 + 20_000 * i} A 0.2 0.1 0.01 1e-9 9 0.2 0.1 0.01 1e-9 0"
        for i in range(20)
    ]
    assert is_independent(cojo, rows, independent=True)
    assert not is_independent(cojo, rows[:1])
    assert "COJO. If its rows are independent signals" in with_flags(table(cojo, rows[0])).notes[0]
    crowded = [f"1 {5_000_000 + 2_000 * i} 1e-9" for i in range(20)]
    assert is_independent("chr pos p", crowded[:19], independent=True)
    assert not is_independent("chr pos p", crowded, independent=True)
    assert not is_independent("chr pos p", crowded, independent=True, p=5e-8)
    assert not is_independent("trait chr pos", ["A 1 5000000", "B 1 5100000"], independent=True)


def test_a_dataframe_with_gaps_in_its_whole_numbers():
    frame = pd.DataFrame({"chromosome": 1, "position": [5_000_000, 9_000_000], "size": [12, None]})
    assert read_leads(frame, 38, None, independent=True).table.sizes[0] == 12


def test_a_plain_list_of_leads_is_no_fine_mapping():
    Path("l.tsv").write_text(table("chr pos p", "1 5000000 1e-9"))
    assert not is_fine_mapping(peek("l.tsv"))


def test_independent_signals_keep_their_sizes_and_protein_changes_beside_a_threshold():
    heading = "trait chr pos p size pip consequence gene"
    rows = ["A 1 5000000 1e-9 3 0.9 missense_variant PCSK9", "A 2 7000000 1e-6 8 0.2 intron APOB"]
    found = with_flags(table(heading, *rows), independent=True, p=5e-8)
    assert (found.table.sizes, found.table.independent) == ([3], True)
    assert found.table.changes == {0: (("PCSK9", 5_000_000, 0.9),)}
    rows.append("B 1 5090000 1e-12 2 0.5 intron PCSK9")
    mixed = with_flags(table(heading, *rows), independent=True, p=5e-8)
    assert (len(mixed.table), mixed.table.independent) == (2, False)
    assert '--where "trait == NAME"' in mixed.notes[0]


def test_too_many_signals_of_several_traits_get_the_remedy_that_works():
    rows = [f"{'AB'[i % 2]} 1 {20_000 * (i + 1)}" for i in range(10_001)]
    text = table("trait chr pos", *rows)
    with pytest.raises(brw.InputError, match=r'more than 10,000 loci.*--where "trait == NAME"'):
        with_flags(text, independent=True)
    assert len(with_flags(text, independent=True, where="trait == B").table) == 5_000
    assert len(with_flags(table("trait chr pos", *rows[1:]), independent=True).table) == 10_000

"""Tables that used to be read wrongly without a word: each has its right value or its cause."""

import json
from pathlib import Path

import openpyxl
import pytest

import brw
from brw.data.example import HUMAN_GENES
from brw.data.inputs import read_input
from brw.loader.genes.resolve import Resolver


def read(kind, text, name="table.txt", **options):
    Path(name).write_text(text.replace("¦", "\t"))
    return read_input(kind, name, brw.ReadOptions(**options))


def loci(text, **options):
    table = read("candidates", text, **options).table
    return table.groups and list(zip(table.groups, table.genes, strict=True))


def test_merged_cells_are_read_as_they_look():
    book = openpyxl.Workbook()
    rows = [["Table 2: our loci"], ["Locus", "Gene"], ["1q32", "RAB29"], [None, "NUCKS1"]]
    for row in [*rows, [None, "SLC41A1"], ["17q21", "MAPT"], [None, "KANSL1"]]:
        book.active.append(row)
    for cells in "A1:B1", "A3:A5", "A6:A9":
        book.active.merge_cells(cells)
    book.save("loci.xlsx")
    table = read_input("candidates", "loci.xlsx").table
    assert table.groups == ["1q32"] * 3 + ["17q21"] * 2


def test_a_cell_with_several_loci_is_split():
    assert loci("locus¦gene\nA¦MAPT\nA; B¦CRHR1\nB¦KANSL1\nC, the far end¦WNT3\n1,2¦NSF") == [
        *[("A", "MAPT"), ("A", "CRHR1"), ("B", "CRHR1"), ("B", "KANSL1")],
        *[("C, the far end", "WNT3"), ("1", "NSF"), ("2", "NSF")],
    ]
    region = "chr17:45,000,000-46,000,000"
    assert loci(f"region¦gene\n{region}¦MAPT\n{region}¦CRHR1") == [
        (region, "MAPT"),
        (region, "CRHR1"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "gene¦id\nMAPT¦17:45000001:A:G\nGBA1¦1:155000001:C:T\nGBA1¦1:155000009:C:T\nSNCA¦rs356182",
        "locus¦gene\n1q32¦RAB29\n¦NUCKS1\n¦SLC41A1\n17q21¦MAPT\n¦KANSL1",
    ],
)
def test_a_grouping_that_makes_no_sense_is_taken_only_if_asked_for(text):
    assert loci(text) is None
    assert loci(text, locus_column="id" if "id" in text else "locus")


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        ("seeds", "chr1¦100000¦900000\nchr2¦100000¦900000", "regions of the genome"),
        ("seeds", "1 55039974\n2 21041028\n19 11091630", "brw loci FILE"),
        ("seeds", "CHR¦BP¦P\n1¦55039974¦1e-9\n2¦21041028¦1e-10", "brw loci FILE"),
        ("candidates", "SNP¦CHR¦BP\nrs1¦1¦55039974\nrs2¦2¦21041028", "brw loci FILE"),
        ("candidates", "1:55039974:A:G\n2:21041028:C:T", "brw loci FILE"),
        ("seeds", "rs429358\nrs7412", "rs numbers"),
        ("seeds", "HP:0001250\nHP:0001263", "--phenotype FILE"),
        ("features", "line,TP53,MDM2,ATM\nc1,0.1,0.2,0.3\nc2,0.3,0.1,0.2", "in the header row"),
        ("seeds", "line,TP53,MDM2,ATM\nx1,0.1,0.2,0.3\nx2,0.3,0.1,0.2", "in the header row"),
        ("features", "gene,a,b\nTP53,NA,\nATM,,NA", "no numbers"),
        ("network", "1 TP53\n2 MDM2\n3 ATM\n#\n1 2\n1 3 binds", "Trivial Graph Format"),
    ],
)
def test_a_file_without_genes_is_told_what_it_holds(kind, text, words):
    with pytest.raises(brw.InputError, match=words):
        read(kind, text)


def test_numbers_and_strange_names_may_still_be_genes():
    assert read("candidates", "25 7157 7200").table.genes == ["25", "7157", "7200"]
    fly = "gene¦chr¦pos\nSu(H)¦2¦15039488\nl(2)gl¦2¦9839"
    assert read("seeds", fly).table.genes == ["Su(H)", "l(2)gl"]


@pytest.mark.parametrize(
    ("name", "gene"),
    [
        ("PCSK9.M1.0.01", "PCSK9"),
        ("PCSK9(ENSG00000169174).M3.singleton", "PCSK9"),
        ("PCSK9_pLoF", "PCSK9"),
        ("PCSK9_ENSG00000169174", "PCSK9"),
        ("PCSK9:c.1120G>T", "PCSK9"),
        ("PCSK9 p.D374Y", "PCSK9"),
        ("HLA-A[2]", "HLA-A"),
        ("MAPT.AS1", ""),
        ("MAPT-AS1", ""),
        ("BCR::ABL1", ""),
        ("CAT scan", ""),
        ("CAT_HUMAN", ""),
        ("cat_1", ""),
    ],
)
def test_the_gene_at_the_start_of_a_decorated_name(name, gene):
    network = ["PCSK9", "HLA-A", "MAPT", "BCR", "ABL1", "CAT"]
    assert Resolver(network, HUMAN_GENES).resolve(name).gene == gene


def test_a_decorated_column_is_found_and_split_outside_its_brackets():
    text = "splicing¦ATM(NM_1:c.1+1G>A,NM_2:c.1+1G>A)¦11\nintergenic¦MYC(dist=5),PVT1(dist=9)¦8"
    assert read("candidates", text).table.genes == ["ATM", "MYC", "PVT1"]


GENES = "ATM", "TP53", "MYC", "NBN", "CHEK2"


def top(heading, values, by=None, ranks=()):
    columns = [("gene", *GENES), (heading, *values), *[("rank", *ranks)] * bool(ranks)]
    text = "\n".join("¦".join(map(str, row)) for row in zip(*columns, strict=True))
    return read("seeds", text, top=2, by=by or heading).table.genes


@pytest.mark.parametrize(
    ("heading", "values", "ranks"),
    [
        ("score", (1e-9, 0.5, 1e-5, 0.9, 0.7), ()),
        ("effect", (-2.5, 0.1, -1.5, 0.3, 0.2), ()),
        ("score", (2, 40, 3, 70, 50), (1, 3, 2, 5, 4)),
    ],
)
def test_where_the_best_end_is_not_plain_brw_asks(heading, values, ranks):
    with pytest.raises(brw.InputError, match="whether its small or its large values are best"):
        top(heading, values, ranks=ranks)
    assert top(heading, values, f"{heading} asc", ranks) == ["ATM", "MYC"]


def test_where_it_is_plain_the_largest_are_taken():
    assert top("score", (2, 40, 3, 70, 50)) == top("logFC", (-2, 1, 0, 3, 2)) == ["NBN", "CHEK2"]
    assert top("score", (3, 1, 0, -1, -2)) == ["ATM", "TP53"]


def test_top_counts_rows_and_the_column_that_resolves_best_wins():
    rows = "P04637;K7PPA8;H2EHT1¦TP53¦9\nQ13315;E9PIN0;H0YDU7¦ATM¦8\nP01106;H0YBT0¦MYC¦7"
    table = read("seeds", f"Protein IDs¦Gene names¦score\n{rows}", top=2, by="score").table
    assert table.genes == ["TP53", "ATM"]
    table = read("seeds", "gene¦score\nHBA1;HBA2¦9\nATM¦8\nMYC¦7", top=2, by="score").table
    assert table.genes == ["HBA1", "HBA2", "ATM"]


def cx(*more):
    nodes = [{"@id": i, "n": gene} for i, gene in enumerate(GENES[:3])]
    edges = [{"@id": 7, "s": 0, "t": 1}, {"@id": 8, "s": 0, "t": 2}]
    return json.dumps([{"nodes": nodes}, {"edges": edges}, *more])


def test_cx_says_whether_it_is_whole():
    with pytest.raises(brw.InputError, match=r"incomplete \(disk full\)"):
        read("network", cx({"status": [{"success": False, "error": "disk full"}]}))
    warned = read("network", cx({"status": [{"success": True, "error": "a style was lost"}]}))
    assert "a style was lost" in warned.notes[0]


def test_one_network_of_a_cx_collection_is_chosen():
    parts = [{"@id": 1, "nodes": [0, 1], "edges": [7]}, {"@id": 2, "nodes": "all", "edges": "all"}]
    names = [{"c": 1, "name": "small"}, {"c": 2, "name": "whole"}]
    text = cx({"cySubNetworks": parts}, {"cyNetworkRelations": names})
    with pytest.raises(brw.InputError, match=r"small, whole\. Choose one with --member"):
        read("network", text)
    assert read("network", text, sheet="small").table.genes == ["ATM", "TP53"]
    assert len(read("network", text, sheet="whole").table) == 2


def test_hippies_layouts_and_thousands_marks():
    old = "ATM_HUMAN¦472¦P53_HUMAN¦{}¦0.9¦pmids:1\n"
    new = "uniprot_accession_A¦uniprot_name_A¦entrez_A¦uniprot_accession_B¦uniprot_name_B¦entrez_B"
    new += "¦score¦info\nQ13315¦ATM_HUMAN¦472¦P04637¦P53_HUMAN¦7157¦0.9¦pmids:1\n"
    for text in new, old.format("7157"), old.format("7.157"), old.format("7 157"):
        source = read("network", text)
        assert (source.format, source.table.genes) == ("hippie", ["472", "7157"])
    with pytest.raises(brw.InputError, match="one ID or several"):
        read("network", old.format("7,157"))
    assert len(read("network", old.format("7157") + old.format("801,805")).table) == 3


@pytest.mark.parametrize("title", ["Our diseases and their genes", "Table 1", "Diseases"])
def test_a_title_above_slashed_diseases(title):
    source = read("diseases", f"{title}\nrare 472\nbreast cancer 672/675\nlung cancer 7157/1956\n")
    assert source.table.sets == ["breast cancer", "lung cancer", "rare"]


def test_marks_that_may_part_thousands_are_never_silent():
    edges = "a¦b¦weight\nATM¦MYC¦{}\nATM¦NBN¦{}"
    assert "27.001" in read("network", edges.format("27.001", "1.500")).notes[0]
    assert read("network", edges.format("27.001", "1.5")).notes == []
    with pytest.raises(brw.InputError, match="line 2: '27 001' is not a number"):
        read("network", edges.format("27 001", "1 500"))

"""The genes, weights and loci of lists, and the two ends of edges."""

import pandas as pd
import pytest
from layouts import CLINGEN, CTD, DESEQ, GENES, IDS, PANEL, STAR, WEIGHTS, content, got, read, rows

from brw import InputError, ReadOptions
from brw.data.inputs import gene_list, read_input


@pytest.mark.parametrize(
    "text",
    [
        rows("GENE  CHR  START  N  P  SYMBOL", "X{far}  {n}  {far}  {n}7  1e-{n}  {gene}"),
        rows("HIT¦CHR¦BETA", "{gene}¦{n}¦0.{n}"),
        rows("CHR¦POS¦NEAR", "{n}¦{far}¦{gene}"),
        DESEQ,
        DESEQ.replace('"",', "").replace(",", " "),
        DESEQ.replace('"",', "").replace(",", "¦").replace('"', ""),
        rows('"","x"', '"{n}","{gene}"'),
        rows('"x"', '"{n}" "{gene}"'),
        rows('"gene" "logFC"', '"{far}" "{gene}" 1.{n}'),
        rows("gene_type¦gene_id¦gene_name", "protein_coding¦XLOC_{far}¦{gene}"),
        rows("gene_id¦symbol", "{n}¦{gene}"),
        rows("hgnc_id,symbol", "{hgnc},{gene}"),
        rows("gene name¦symbol", "a repair protein {n}¦{gene}"),
        rows("inheritance¦hit¦n", "AR¦{gene}¦{n}"),
        rows("gene¦partner", "{gene}¦TP53"),
        rows("REPORTED GENE(S)¦MAPPED_GENE¦UPSTREAM_GENE_ID", "NR¦{gene}¦ENSG00000141510"),
        rows("", "{gene}|{id}"),
        rows("", "{gene}¦{id}"),
        rows("", "{gene},{far}"),
        rows("", "{gene} {n}"),
        rows("", "{gene}¦{n}e-9"),
        rows("", "{gene},0.0{n}"),
        rows("", "{n}¦{gene}"),
        rows("", "{n}. {gene}"),
        rows("", "{far},{gene}"),
        rows("", "{n},{gene},{id}"),
        rows("", "{gene},a repair gene"),
        rows("", "{gene} {n} 0.{n}"),
        rows("", "chr{n}¦{far}¦{far}9¦{gene}"),
        rows("gene", "{gene}|{id}"),
        rows("gene¦fc", "{gene}|{id}¦{n}.5"),
        "gene¦n\nMLH1, MSH2¦1\nMSH6 - PMS2¦2\nNA¦3\nNA¦4\n¦5\n-¦6\n",
        "gene,n\nMLH1;MSH2,1\nMSH6|PMS2,2\n",
        "gene¦n\nMLH1 /// MSH2¦1\nMSH6/PMS2¦2\n",
        "symbol\nMLH1;MSH2\nMSH6;PMS2\n",
        "MLH1|MSH2\nMSH6 - PMS2\n",
        rows("note,gene", '"seen,\nATM\n\nand ""so"" on",{gene}'),
        rows("gene¦note", '{gene}¦"5 prime¦x'),
        "MLH1,MSH2\nMSH6,PMS2\n",
        "```\n" + rows("", "{gene}") + "```",
        CLINGEN,
        PANEL,
    ],
)  # fmt: skip
def test_the_genes_of_a_list_are_found_and_no_number_is_a_weight(text):
    assert got("seeds", text) == GENES


def test_what_was_taken_is_said_and_is_no_warning():
    source = read("seeds", DESEQ + '"MADEUP1",1,1,1,1\n')
    assert (
        source.taken == "input.txt is read as follows: genes from column 1, "
        "with 4 of 5 names recognised; no weights."
    )
    assert source.notes == []


@pytest.mark.parametrize(
    "text, options, expected",
    [
        (rows("", "{n}¦{id}"), {}, IDS),
        (rows("GENE CHR START P", "{id} {n} {far} 0.{n}"), {}, IDS),
        (rows("logFC¦P.Value", "{id}¦1.{n}¦0.{n}"), {"where": "P.Value < 0.25"}, IDS[:2]),
        (rows("hgnc_id", "{n}"), {}, [f"HGNC:{n}" for n in "1234"]),
        (rows("hgnc_id", "{id}"), {"id_type": "entrez"}, IDS),
        ("7127\n7325", {"id_type": "hgnc"}, ["HGNC:7127", "HGNC:7325"]),
        ("MLH1¦2\nMSH2¦0.5", {}, {"MLH1": 2, "MSH2": 0.5}),
        ("gene¦seen in\nwg¦CAD\nhh¦ALS\nci¦CAD", {}, ["wg", "hh", "ci"]),
        ("4292 2\n4436 1", {}, {"4292": 2, "4436": 1}),
        ("MLH1¦2\nMSH2¦0.5", {"weight_column": "none"}, GENES[:2]),
        ("MLH1¦1e-9\nMSH2¦1e-3", {"weight_column": 2}, {"MLH1": 1e-9, "MSH2": 1e-3}),
        ("gene¦odds\nMLH1, MSH2¦3", {"weight_column": "odds"}, {"MLH1": 3, "MSH2": 3}),
        ("MLH1¦MSH2\nMSH6¦PMS2", {"column": "all"}, GENES),
        ("id¦fc\nPIP1;2¦1\nCYCB1;1¦2", {}, ["PIP1;2", "CYCB1;1"]),
        (DESEQ, {"where": ["padj < 0.04", "abs(log2FoldChange) > 2"]}, GENES[1:3]),
        (DESEQ + '"ATM",1,1,NA,NA', {"where": "padj<=1"}, GENES),
        (DESEQ, {"where": "1 in MLH1, pms2"}, ["MLH1", "PMS2"]),
        (CLINGEN, {"where": "classification not in Refuted,Disputed"}, GENES[:2]),
        (CLINGEN, {"where": "'DISEASE LABEL' == 'one, familial'"}, GENES[:2]),
        (CLINGEN, {"where": "DISEASE LABEL contains TW"}, GENES[2:]),
        (CTD, {"where": "DirectEvidence != ''"}, GENES),
        (DESEQ, {"top": 2, "by": "padj"}, GENES[:2]),
        (DESEQ, {"top": 1, "by": "baseMean"}, GENES[3:]),
        (DESEQ, {"top": 1, "by": "baseMean asc"}, GENES[:1]),
        (DESEQ, {"top": 1, "by": "abs(log2FoldChange)"}, GENES[3:]),
        (rows("gene¦-log10(p)", "{gene}¦0.{n}"), {"top": 1, "by": "-log10(p)"}, GENES[3:]),
        (rows("gene¦PVALUE_MLOG", "{gene}¦{n}"), {"top": 1, "by": "pvalue_mlog"}, GENES[3:]),
        (rows("gene¦pLI", "{gene}¦0.{n}"), {"top": 1, "by": "pLI"}, GENES[3:]),
        (rows("gene¦rank", "{gene}¦{far}"), {"top": 1, "by": "rank"}, GENES[:1]),
        ("gene¦p\nMLH1¦0.1\nMLH1¦0.2\nATM¦NA\nMSH2¦0.3\nNBN¦1", {"top": 2, "by": "p"}, GENES[:2]),
    ],
)
def test_lists_with_choices(text, options, expected):
    assert got("seeds", text, **options) == expected


@pytest.mark.parametrize(
    "text, expected",
    [
        (rows("plate¦assay¦hook¦catch", "P{n}¦AP-MS¦ATM¦{gene}"), STAR),
        (rows("REGULATOR¦TARGET", "ATM¦{gene}"), STAR),
        (rows("", "{n}¦ATM¦{gene}"), STAR),
        (rows("tf,confidence,target,mor", "ATM,A,{gene},0.{n}"), WEIGHTS),
        ("id,x,y\n1,472,4292\n2,472,4436", {"4292 472", "4436 472"}),
        (",0,1\n0,472,4292\n1,472,4436", {"4292 472", "4436 472"}),
        (rows("", "0.{n}¦ATM¦{gene}"), STAR),
        (rows("", "ATM¦472¦{gene}¦{id}"), STAR),
        (rows("", "ATM pp {gene} 0.{n}"), WEIGHTS),
        (rows("gene1¦gene2¦pvalue", "ATM¦{gene}¦0.{n}"), STAR),
        (rows("gene1¦gene2¦pmid", "ATM¦{gene}¦{far}"), STAR),
        (rows("", "ATM¦{gene}¦{n}e-9"), STAR),
        (rows("source_db¦target_type¦gene_a¦gene_b", "x¦y¦ATM¦{gene}"), STAR),
        (rows("stringId_A¦stringId_B¦preferredName_A¦preferredName_B¦ncbiTaxonId¦score¦nscore",
              "9606.ENSP00000278616¦9606.ENSP000000{far}¦ATM¦{gene}¦9606¦0.{n}¦0"), WEIGHTS),
        (rows("GeneA¦GeneB¦SymbolA¦SymbolB¦pW¦pNI¦pInt", "472¦{id}¦ATM¦{gene}¦1e-9¦0.01¦0.{n}"),
         {" ".join(sorted(["472", id_])): n / 10 for n, id_ in enumerate(IDS, 1)}),
        (rows('"SUID","interaction","name","shared name","weight"',
              '"{far}","pp","ATM (pp) {gene}","ATM (interacts with) {gene}","0.{n}"'), WEIGHTS),
        (rows("", "ATM {gene} {{'weight': 0.{n}}}"), WEIGHTS),
        (rows("", "ATM¦{gene}¦{{'a': 'x, y', 'weight': np.float64(0.{n})}}"), WEIGHTS),
        (rows("", "ATM {gene} {{}}"), STAR),
        ("bait¦prey\nATM¦MLH1;MSH2\nATM¦MSH6, PMS2", STAR),
        ("a,1¦b|2\nb|2¦c", {"a,1 b|2", "b|2 c"}),
        ("n1¦n2¦y2h\nn2¦n3¦y2h", {"n1 n2", "n2 n3"}),
        ("1 2 5\n2 3 7\n3 1 9", {"1 2": 5, "1 3": 9, "2 3": 7}),
        ("YAL001C¦YBR123C¦TAP\nYAL002W¦YBR123C¦TAP", {"YAL001C YBR123C", "YAL002W YBR123C"}),
        ("Atm¦Nbn¦x\nAtm¦Trp53¦y", {"Atm Nbn", "Atm Trp53"}),
        (",ATM,NBN,HLA.A\nATM,0,2,0\nNBN,2,0,0.5\nHLA-A,0,0.5,0", {"ATM NBN": 2, "HLA-A NBN": 0.5}),
        ("ATM NBN ATR\nATM 0 1 1\nNBN 1 0 0\nATR 1 0 0", {"ATM NBN", "ATM ATR"}),
        ("A,B,C,D\n0,1,0,0\n1,0,0,0\n0,0,0,1\n0,0,1,0", {"A B", "C D"}),
    ],
)  # fmt: skip
def test_networks(text, expected):
    assert got("network", text) == expected


def test_columns_settle_a_network():
    text = rows("a¦b¦c¦d", "{gene}¦TP53¦ATM¦0.{n}")
    assert got("network", text, columns="c,1,d") == WEIGHTS
    assert got("network", text, columns=("c", "a"), weight_column="none") == STAR


@pytest.mark.parametrize(
    "text, options, loci",
    [
        ("lead SNP¦gene\nrs1¦MLH1, MSH2\nrs2¦MSH2", {}, ["rs1", "rs1", "rs2"]),
        ("rs1¦MLH1;MSH2\nrs2¦MSH2", {}, ["rs1", "rs1", "rs2"]),
        ("locus¦gene\nATM¦MLH1\nATM¦MSH2\nNBN¦MSH2", {}, ["ATM", "ATM", "NBN"]),
        ("x¦gene\n1¦MLH1\n1¦MSH2\n¦MSH2", {"locus_column": "x"}, ["1", "1", "no locus"]),
        ("locus_type¦gene\na¦MLH1\na¦MSH2\nb¦MSH2", {}, None),
        ("locus¦gene\na¦MLH1\na¦MSH2\nb¦MSH2", {"locus_column": "none"}, None),
    ],
)
def test_loci(text, options, loci):
    table = read("candidates", text, **options).table
    assert (table.genes, table.groups) == (["MLH1", "MSH2", "MSH2"], loci)


def test_frames_and_series():
    frame = pd.DataFrame({"baseMean": [5.5, 7.5], "padj": [1e-9, 0.5]}, index=GENES[:2])

    def listed(given):
        return content(gene_list(given, "seeds")[1])

    assert listed(frame) == listed(frame.rename_axis("hit")) == GENES[:2]
    assert (
        listed((frame, ReadOptions(where="padj < 0.05"))) == listed(frame.padj < 0.05) == GENES[:1]
    )
    assert listed(frame.baseMean) == {"MLH1": 5.5, "MSH2": 7.5}
    assert listed(pd.Series([1, 2, 3], GENES[:3])) == {"MLH1": 1, "MSH2": 2, "MSH6": 3}
    assert listed(pd.Series([0.5], [4292])) == {"4292": 0.5}
    assert listed(pd.Series([4292, 4436], [7, 3])) == IDS[:2]
    assert listed(pd.Series(["MLH1", None], ["a", "b"])) == GENES[:1]
    with pytest.raises(InputError, match="p-values"):
        listed(frame.padj)
    square = pd.DataFrame([[0, 2], [2, 0]], GENES[:2], GENES[:2])
    assert content(read_input("network", square).table) == {"MLH1 MSH2": 2}

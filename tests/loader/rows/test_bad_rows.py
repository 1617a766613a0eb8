"""Doubts, stops and rows that cannot be read."""

import pandas as pd
import pytest
from layouts import CLINGEN, CTD, DESEQ, PANEL, content, read, rows

from brw import InputError


@pytest.mark.parametrize(
    "kind, text, note",
    [
        ("seeds", CLINGEN, '2 of the rows as Disputed, Refuted.*"CLASSIFICATION not in'),
        ("diseases", CLINGEN, "2 of the rows as Disputed, Refuted"),
        ("network", "ATM¦NBN\natm¦ATR", "different genes: ATM and atm"),
        ("seeds", PANEL, '1 of the rows as red.*"GEL_Status >= 3"'),
        ("diseases", CTD, "1 of the rows as only inferred"),
        ("seeds", rows("", "{gene}¦{n}e-9"), "p-values.*--weight-column 2"),
        ("network", rows("", "{gene}¦NA") + "ATM¦NBN", "NA is read as a gene"),
    ],
)
def test_a_doubt_is_a_warning(kind, text, note, caplog):
    read(kind, text)
    assert (
        pd.Series([r.message for r in caplog.records if r.levelname == "WARNING"])
        .str.contains(note)
        .any()
    )


@pytest.mark.parametrize(
    "kind, text, options, cause",
    [
        ("seeds", "gene1¦gene2\nMLH1¦MSH2\nMSH6¦PMS2", {}, "different genes.*--column"),
        ("seeds", "MLH1¦MSH2\nMSH6¦PMS2", {}, "--column all"),
        ("seeds", rows(",baseMean,padj", "{far}0001,{n}.5,0.{n}"), {}, "--column"),
        ("network", rows("", "{n}¦472¦{id}"), {}, "row numbers"),
        ("network", "a1 b1 c1\nb1 c1\nc1 d1", {}, "adjacency list"),
        ("annotations", rows("", "{gene}¦GO:1¦GO:{far}"), {}, "Several columns"),
        ("seeds", rows("omim", "{far}"), {}, "--id-type"),
        ("seeds", rows("", "{gene}¦-{n}.5"), {}, "--weight-column none"),
        ("seeds", DESEQ, {"where": "fdr < 1"}, "'fdr'.*baseMean, log2FoldChange"),
        ("seeds", DESEQ, {"where": "1 < 1"}, "line 2.*not a number"),
        ("seeds", DESEQ, {"where": "padj < 0"}, "4 not chosen"),
        ("seeds", DESEQ, {"where": "padj < 1 and pvalue < 1"}, "Repeat --where"),
        ("seeds", DESEQ, {"where": "a == b or c == d"}, "Repeat --where"),
        ("seeds", DESEQ, {"where": "__import__('os').getcwd()"}, "has no comparison"),
        ("seeds", DESEQ, {"top": 3}, "--top 100 --by padj"),
        ("seeds", rows("gene¦x¦y", "{gene}¦{n}e-7¦a"), {"top": 1, "by": "x"}, "x asc"),
        ("seeds", "MLH1\nMSH2", {"weight_column": "2"}, "--weight-column"),
        ("network", rows("", "{gene}¦ATM¦TP53"), {}, "More than two.*--columns"),
        ("network", rows("symbol¦entrez¦n", "{gene}¦{id}¦a"), {}, "same gene"),
        ("network", rows("gene¦s1¦s2¦s3", "{gene}¦1¦{n}¦2"), {}, "matrix"),
        ("network", "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0", {}, "adjacency matrix has no gene names"),
        ("network", "plate¦way¦x¦y\np1¦ms¦n1¦n2\np2¦ms¦n2¦n3", {}, "--columns"),
        ("network", "ATM¦NBN", {"columns": "1,1"}, "each column once"),
        ("annotations", "gene¦x¦y\nATM¦a¦k\nNBN¦a¦l\nATR¦b¦l", {}, "2 'x', 3 'y'.*--columns"),
        ("features", "gene¦a¦b\nATM¦0.5¦27,001", {}, "thousands"),
        ("features", "gene¦a¦b\nATM¦0.5¦(1.5)", {}, "not a number"),
        ("seeds", "gene¦a¦b\nATM¦0.5¦27,001", {"where": "b > 100"}, "thousands"),
        ("seeds", "n¦gene\n672¦\n675¦NA", {}, "2 'gene' .* is empty"),
        ("annotations", "ATM\nNBN", {}, "two columns"),
        ("ontology", "[Term]\nid: A", {"where": "1 == a"}, "--where does not apply"),
    ],
)
def test_a_stop_names_the_cause_and_the_flag(kind, text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(kind, text, **options)


@pytest.mark.parametrize(
    "kind, good, bad",
    [
        ("network", "ATM¦{gene}¦0.{n}", "TP53¦ATR¦high\nTP53\nTP53¦¦1\n"),
        ("network", "ATM,{gene}", '"TP53,ATR\nTP53,#N/A\nTP53\n'),
        ("diseases", "gout¦{gene}¦{n}", "flu¦TP53¦x\nflu\nflu¦0.5¦1\n"),
        ("seeds", "{gene}¦{n}.5", "TP53¦x\nATR¦-1\nNBN¦\n"),
        ("features", "{gene}¦{n}.5¦1", "TP53¦x¦1\nATR¦1¦inf\nNBN¦y¦1\n"),
    ],
)
def test_bad_rows_are_skipped_only_when_asked(kind, good, bad):
    clean = rows("", good) * 4
    with pytest.raises(InputError, match="--skip-bad-rows"):
        read(kind, clean + bad)
    source, expected = read(kind, clean + bad, skip_bad_rows=True), read(kind, clean).table
    assert (content(source.table), source.table.genes) == (content(expected), expected.genes)
    assert "skipped: 3, on lines 17, 18, 19" in source.notes[0]

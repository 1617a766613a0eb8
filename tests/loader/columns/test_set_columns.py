"""The terms, diseases and features of plain tables."""

import pandas as pd
import pytest
from layouts import CLINGEN, CTD, GENES, HPO, IDS, PANEL, QUICKGO, got, on, read, rows

from brw import InputError


@pytest.mark.parametrize(
    "kind, text, expected",
    [
        ("annotations", QUICKGO, on("GO:0000001")),
        ("annotations", HPO, {f"{id_} HP:0000001" for id_ in IDS}),
        ("annotations", rows("gs_cat,gs_subcat,gs_name,gene_symbol,entrez_gene,gs_exact_source",
                             "C5,GO:BP,A_SET,{gene},{id},GO:0000001"), on("A_SET")),
        ("annotations", rows("", "{gene}¦{id}¦GO:0000001"), on("GO:0000001")),
        ("annotations", rows("", "Repair of DNA¦{gene}"), on("Repair of DNA")),
        ("annotations", rows("", "{gene}¦GO:1¦BP") + "ATM¦GO:2¦MF", on("GO:1")),
        ("annotations", rows("gene¦go¦NOT", "{gene}¦GO:1¦") + "ATM¦GO:1¦NOT", on("GO:1")),
        ("annotations", rows("gene,term", "{gene},GO:1") + "ATM,NA\nNBN,\n,GO:1", on("GO:1")),
        ("annotations", rows("gene,term", "{gene},GO:1;GO:2"), on("GO:1") | on("GO:2")),
        ("annotations", rows("gene¦term", "{gene}¦GO:1, GO:2"), on("GO:1") | on("GO:2")),
        ("annotations", rows("gene¦term", "{gene}¦one|two"), on("one") | on("two")),
        ("annotations", rows("gene¦term", "{gene}¦a, b [GO:1]; c [GO:2]"), on("GO:1") | on("GO:2")),
        ("annotations", rows("gene¦term", "{gene}¦repair, fast - 1/2"), on("repair, fast - 1/2")),
        ("annotations", "pathway¦genes\nrepair¦MLH1, MSH2;MSH6|PMS2", on("repair")),
        ("annotations", "one¦MLH1¦MSH2¦MSH6¦PMS2\ntwo¦ATM¦NBN", on("one") | {"ATM two", "NBN two"}),
        ("annotations", "one¦na¦MLH1¦MSH2¦MSH6¦PMS2", on("one")),
        ("annotations", "gene¦term¦name\ng1¦t1¦first\ng2¦t1¦", {"g1 t1", "g2 t1"}),
        ("annotations", "g1¦2072\ng2¦6679", {"g1 2072", "g2 6679"}),
        ("annotations", "ID¦geneID\nGO:1¦MLH1/MSH2/MSH6/PMS2", on("GO:1")),
        ("diseases", CTD, on("MESH:D000001") | {"ATM MESH:D000002"}),
        ("diseases", "Our export\n" + CTD, on("MESH:D000001") | {"ATM MESH:D000002"}),
        ("diseases", "CAD¦472\nALS¦545\nCAD¦672", {"472 CAD", "545 ALS", "672 CAD"}),
        ("annotations", "wg¦CAD\nhh¦CAD\nci¦ALS", {"wg CAD", "hh CAD", "ci ALS"}),
        ("diseases", "a b¦ATM¦OMIM\na b¦NBN¦GWAS", {"ATM a b", "NBN a b"}),
        ("diseases", PANEL, on("A panel")),
        ("diseases", rows("disease¦gene¦mode", "gout¦{gene}¦AD/AR"), on("gout")),
        ("diseases", rows("", "gout¦{gene}¦AD/AR"), on("gout")),
        ("diseases", rows("", "{gene}¦ALS/FTD"), on("ALS/FTD")),
        ("diseases", rows("", "GOUT 1; GT1¦{gene}"), on("GOUT 1; GT1")),
        ("diseases", rows("", "{gene}¦gout; flu") + "ATM¦flu",
         on("gout") | on("flu") | {"ATM flu"}),
        ("diseases", rows("", "ENSP{n}¦{gene}¦DOID:1¦Gout¦{n}.5"), on("DOID:1")),
        ("terms", '"source","term_name","term_id","adjusted_p_value"\n"GO:BP","a, b","GO:1",1e-5\n'
                  '"REAC","c","REAC:R-HSA-1",0.01', ["GO:1", "REAC:R-HSA-1"]),
        ("features", "gene¦2019¦2020\nATM¦1¦2", {"ATM": {"2019": 1, "2020": 2}}),
        ("terms", "ID¦Description¦GeneRatio\nGO:1¦repair¦3/9", ["GO:1"]),
        ("features", rows(",symbol,entrez,kind,a,b", "{n},{gene},{id},x,-{n},0.5"),
         {gene: {"a": -n, "b": 0.5} for n, gene in enumerate(GENES, 1)}),
    ],
)  # fmt: skip
def test_terms_diseases_and_features(kind, text, expected):
    assert got(kind, text) == expected


def test_what_a_table_says_of_its_sets():
    assert read("diseases", CLINGEN).table.titles["MONDO:0000001"] == "one, familial"
    aspects = read("annotations", QUICKGO, aspects="all").table.aspects
    assert aspects == {"GO:0000001": "P", "GO:0000002": "F"}
    text = "disease_id¦disease_name¦gene¦via¦synonyms\nD:1¦Gout¦ATM¦own¦a b|c\nD:1¦¦NBN¦part¦\n"
    table = read("diseases", text).table
    assert (table.titles, table.synonyms) == ({"D:1": "Gout"}, {"D:1": ["a b", "c"]})
    assert table.evidence == [["own"], ["part"]]
    values = read("features", "gene¦a¦b\nATM¦NA¦-1\nNBN¦2¦").table.values
    assert pd.DataFrame(values).fillna(9).to_numpy().tolist() == [[9, -1], [2, 9]]


def test_a_category_is_told_from_a_term_beyond_the_first_rows():
    lines = [f"ATM¦c{i // 4000}¦s{i // 2000}" for i in range(8000)]
    with pytest.raises(InputError, match="Several columns may hold the terms"):
        read("annotations", "\n".join(["gene¦x¦y", *lines]))
    assert len(got("annotations", "\n".join(["gene¦x¦y", *lines]), columns="y,gene")) == 4

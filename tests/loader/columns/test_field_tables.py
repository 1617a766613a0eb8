"""What the field's tools add to a plain table: flags, gaps, footnotes and further rows."""

import openpyxl
import pandas as pd
import pytest
from layouts import GENES, IDS, STAR, WEIGHTS, content, got, on, read, rows

from brw import InputError, ReadOptions
from brw.data.inputs import HUMAN, gene_list, read_input

TAXA = "taxid:9606¦taxid:9606"
MITAB = f"uniprotkb:Q13315¦uniprotkb:P4069{{n}}¦-¦-¦-¦-¦-¦-¦-¦{TAXA}¦psi-mi:MI:0915"


@pytest.mark.parametrize(
    "kind, text, expected",
    [
        ("annotations", "g1¦t1¦seen twice\ng2¦t1¦lit\ng2¦t2¦lit", {"g1 t1", "g2 t1", "g2 t2"}),
        ("annotations", "gene¦module¦why\ng1¦a¦x y\ng2¦a¦z", {"g1 a", "g2 a"}),
        ("annotations", "Kit;CAD;803", {"Kit CAD"}),
        ("annotations", "theta,ALS\nbeta,CAD", {"theta ALS", "beta CAD"}),
        ("annotations", rows("", "{gene}¦repair¦GO:1"), on("repair")),
        ("annotations", rows("ComplexID¦ComplexName¦GO ID¦genes", "1¦MutS¦GO:{n}¦{gene}"),
         on("MutS")),
        ("diseases", rows("", "asthma¦{gene}¦OMIM:{far}"), on("asthma")),
        ("annotations", rows("", "{gene}¦repair¦GO:1¦P") + "ATM¦binding¦GO:2¦F", on("GO:1")),
        ("annotations", rows("", "{gene}¦¦GO:1") + "ATM¦not¦GO:1", on("GO:1")),
        ("annotations", rows("ID¦GOTERM_BP", "{gene}¦GO:1~a, b,GO:2~c,"), on("GO:1") | on("GO:2")),
        ("annotations", rows("gene¦category¦term", "{gene}¦Biological Process (Gene Ontology)¦GO:1")
         + "ATM¦Molecular Function (Gene Ontology)¦GO:2", on("GO:1")),
        ("seeds", "Protein¦n\nsp|Q13315|ATM_HUMAN¦1", ["Q13315"]),
        ("seeds", "Gene¦n\nMLH1(dist=12),MSH2(dist=9)¦1\nNONE;MSH6¦2", GENES[:3]),
        ("diseases", "name¦symbol¦weight\nALS¦10¦0.4\nCAD¦12¦0.9", {"10 ALS", "12 CAD"}),
        ("diseases", rows("gene symbol,disease name,disease MONDO", "{gene},gout,MONDO:1")
         + "ATM,flu,", on("MONDO:1") | {"ATM flu"}),
        ("diseases", rows("gene¦disease¦score", "{gene}¦gout¦{n}") * 3 + "ATM¦flu¦",
         on("gout") | {"ATM flu"}),
        ("seeds", "27354¦lit\n22059¦lit\n12189¦y2h", ["27354", "22059", "12189"]),
        ("seeds", rows(",a,b", "{gene} ({id}),1.5,2"), GENES),
        ("seeds", "gene¦n\nMLH1, COCA2, HNPCC2¦1\nMSH2, MSH6¦2", GENES[:3]),
        ("seeds", rows("HGNC ID¦Approved symbol", "HGNC:{hgnc}¦{gene}"), GENES),
        ("network", rows("source¦target¦is_directed", "ATM¦{gene}¦0"), STAR),
        ("network", rows("", "a{n}¦b{n}¦ATM¦{gene}¦9606¦0.{n}"), STAR),
        ("network", rows("name,source,target,weight", "ATM (pp) {gene},7,{far},0.{n}"), WEIGHTS),
        ("network", "IDA¦B¦IDB¦A\nQ13315¦MLH1¦P40692¦ATM\nP04637¦MSH2¦P43246¦TP53",
         {"P40692 Q13315", "P04637 P43246"}),
        ("network", ",X472,X545,X672\n472,0,1,0\n545,1,0,0\n672,0,0,0", {"472 545"}),
        ("network", ",472,545,672\n472,0,1,0\n545,1,0,0\n672,0,0,0", {"472 545"}),
        ("network", "gene,A,B,C\nA,False,True,False\nB,True,False,False\nC,False,False,False",
         {"A B"}),
        ("features", "#1.3\n1¦2¦1¦0\nid¦Description¦a¦b\nATM¦x y¦1.5¦2",
         {"ATM": {"a": 1.5, "b": 2}}),
        ("features", "gene¦a¦chromosome¦start_position\nATM¦0.5¦11¦108222484", {"ATM": {"a": 0.5}}),
    ],
)  # fmt: skip
def test_layouts(kind, text, expected):
    assert got(kind, text) == expected


@pytest.mark.parametrize(
    "kind, text, cause",
    [
        ("annotations", rows("", "{gene}¦c1¦set{n}") + rows("", "ATM¦c1¦set{n}"), "--columns"),
        ("diseases", rows("", "plate{n}¦{gene}¦Lynch syndrome") + "plate1¦ATM¦asthma", "--columns"),
        ("diseases", rows("", "inferred¦{gene}¦MONDO:{n}"), "--columns"),
        ("annotations", "\n".join(f"g{i}¦its name {i}¦s{i % 3}" for i in range(12)), "--columns"),
        ("network", rows("", "HPRD¦{far}¦a{n},b{n}¦0.{n}"), "--columns"),
        ("annotations", "gene¦x¦y\nATM¦0¦1\nNBN¦1¦0", "a column for each term"),
        ("network", ",ATM,NBN\nTP53,0,1\nMLH1,1,0\nMSH2,1,1", "matrix"),
        ("network", rows("gene¦score", "{gene}¦{far}"), "holds scores"),
        ("network", "ATM¦NBN¦-1", "--weight-column none"),
        ("network", MITAB.format(n=9).replace("taxid:", "") + "\n" + rows("", MITAB), "1.*species"),
        ("features", rows("gene¦tissue¦level", "ATM¦t{n}¦{n}.5"), "must have only one.*--where"),
    ],
)  # fmt: skip
def test_stops(kind, text, cause):
    with pytest.raises(InputError, match=cause):
        read(kind, text)


@pytest.mark.parametrize(
    "kind, text, note",
    [
        ("features", "gene¦n\nATM¦27.001\nNBN¦420", "is a thousands separator"),
        ("network", "ATM¦NBN¦27,001\nATM¦ATR¦1,250", "is a thousands separator"),
        ("features", "gene¦n¦x\nATM¦27.001¦1,5\nNBN¦3.400¦2", "is a thousands separator"),
        ("features", "gene¦n\nATM¦27.001\nNBN¦0.42", None),
        ("features", "gene¦n\nATM¦1.5\nATM¦2\nNBN¦3", "first row of each gene is used"),
        ("network", rows("", "{gene}¦GO:{n}"), "holds terms"),
        ("network", rows("", "psi-mi:MI:0915¦ATM¦{gene}"), "PSI-MITAB"),
        ("seeds", "symbol¦qualifier\nATM¦enables\nNBN¦NOT|enables", "1 of the rows as NOT"),
        ("terms", "Term¦P-value¦Adjusted P-value\nGO:1¦0.01¦0.3", "terms:Adjusted P-value < 0.05"),
    ],
)
def test_warnings(kind, text, note):
    notes = read(kind, text).notes
    assert note in notes[0] if note else not notes


def test_a_features_row_is_that_of_the_main_transcript():
    table = read(
        "features", "gene¦canonical¦a\nATM¦false¦0.1\nATM¦true¦0.9\nNBN¦true¦No data"
    ).table
    assert (table.genes, table.values[0, 0]) == (["ATM", "NBN", "ATM"], 0.9)


@pytest.mark.parametrize(
    "head, row",
    [
        ("Hugo_Symbol¦Entrez_Gene_Id¦s1¦s2", "{gene}¦{id}¦{n}¦7"),
        ("Geneid¦Chr¦Start¦End¦Strand¦Length¦s1¦s2", "{gene}¦chr1¦{far}¦{far}¦+¦900¦{n}¦7"),
        ("#1.2\n4¦2\nName¦Description¦s1¦s2", "{gene}¦na¦{n}¦7"),
        (",gene,s1,s2", "{n},{gene},{n},7"),
        ("s2,s1,gene", "7,{n},{gene}"),
    ],
)
def test_only_samples_are_expression(head, row):
    table = read("expression", rows(head, row)).table
    assert table.genes == GENES
    assert sorted(table.values.T.tolist()) == [[1, 2, 3, 4], [7] * 4]


def test_gene_tables_are_read_by_heading():
    text = "Discontinued_Symbol¦Discontinued_GeneID¦GeneID¦tax_id\nOLD¦9¦472¦9606"
    assert read("genes", text).table.rows == [("472", "retired", "9"), ("472", "former", "OLD")]


def test_a_full_stop_or_a_joined_symbol_hides_no_gene():
    assert HUMAN.meaning("NBN*") == ["4683"]
    assert HUMAN.meaning("Atm.") == HUMAN.meaning("ENSG00000149311.4_ATM") == ["472"]


def test_a_gene_set_is_a_list():
    text = "A¦https://example.org¦MLH1¦MSH2¦MSH6¦PMS2\n"
    assert got("seeds", text, name="a.gmt") == GENES
    assert got("seeds", text + "B¦na¦ATM¦NBN", name="a.gmt", where="1 == A") == GENES
    with pytest.raises(InputError, match="2 gene sets"):
        read("seeds", text + "B¦na¦ATM¦NBN", "a.gmt")


def test_a_papers_supplement():
    book = openpyxl.Workbook()
    book.active.append(["About these tables"])
    sheet = book.create_sheet("Table S2")
    above = [["Table S2. The genes found"], [], ["Locus", None, "Statistics"], ["Gene", "Chr", "P"]]
    for row in [*above, *([g, 2, 0.01] for g in GENES), [], ["MAF, minor allele frequency"]]:
        sheet.append(row)
    book.save("s.xlsx")
    for name in ("table s2", "2"):
        assert read_input("seeds", "s.xlsx", ReadOptions(sheet=name)).table.genes == GENES


def test_what_pandas_holds():
    def listed(given):
        return content(gene_list(given, "seeds")[1])

    def read_as(kind, given):
        return content(read_input(kind, given).table)

    numbers = list(map(int, IDS))
    assert listed(pd.DataFrame({"n": [12, 25, 31, 7], "p": 0.5}, numbers)) == IDS
    assert listed(pd.DataFrame({"id": numbers[:2], "p": 0.5}, numbers[2:])) == IDS[:2]
    assert listed(pd.Series([2, 3], GENES[:2], dtype=object)) == {"MLH1": 2, "MSH2": 3}
    assert listed(pd.Series([True, None], GENES[:2], dtype="boolean")) == GENES[:1]
    assert listed(pd.Series([0.5], pd.Index([7127], name="hgnc_id"))) == {"HGNC:7127": 0.5}
    assert listed(pd.Series(["MLH1, MSH2", "MSH6;PMS2"])) == GENES
    assert read_as("diseases", pd.Series("gout", GENES)) == on("gout")
    assert read_as("annotations", pd.DataFrame({"term": ["t"], "genes": [GENES]})) == on("t")
    square = pd.DataFrame([[0, 2], [2, 0]], numbers[:2], numbers[:2])
    assert read_as("network", square.iloc[:, ::-1]) == {"4292 4436": 2}
    assert read_as("network", square.stack()) == {"4292 4436": 2}

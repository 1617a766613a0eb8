"""Each format's traps, on made-up rows. ``¦`` stands for a tab."""

import pytest
from layouts import gaf, mitab, pairs, read_as

import brw
from brw.loader.genes.gene_table import GeneTable
from brw.loader.ontology import Ontology


def test_sif():
    lines = ["ATM pp NBN TP53", "LONE", "ATM pd ATM", "NBN pp ATM"]
    assert pairs("network", lines, "sif") == {"ATM NBN", "ATM TP53"}
    assert "LONE" in read_as("network", lines, "sif").genes
    assert pairs("network", ["Gene One¦activates¦Two"], "sif") == {"Gene One Two"}
    assert pairs("network", ["1 pp 2", "2 pp 3"], "sif") == {"1 2", "2 3"}
    assert pairs("network", ["ATM NBN 2", "ATR NBN 3"], "edges") == {"ATM NBN", "ATR NBN"}


def test_hippie():
    lines = ["A_HUMAN¦1¦A_HUMAN¦1¦0.9¦pmids:1", "¦2,3¦B_HUMAN¦4¦0.8¦pmids:1,2;sources:x"]
    lines += ["C_HUMAN¦¦B_HUMAN¦4¦0.8¦pmids:1", "D_HUMAN¦5¦B_HUMAN¦4¦0.5¦pmids:1"]
    assert pairs("network", lines, "hippie", min_score=0.63) == {"2 4", "3 4"}


def test_biogrid():
    ends = "¦".join(
        f"{name} Interactor {e}" for name in ("Official Symbol", "Organism ID") for e in "AB"
    )
    lines = [f"#BioGRID Interaction ID¦Experimental System Type¦Score¦{ends}"]
    lines += ["1¦physical¦-¦ATM¦NBN¦9606¦9606", "2¦physical¦-3¦NBN¦ATM¦9606¦9606"]
    lines += ["3¦genetic¦5¦ATM¦ATR¦9606¦9606", "4¦physical¦-¦ATM¦tat¦9606¦11676"]
    lines += ["5¦physical¦-¦Atm¦Nbn¦10090¦10090"]
    assert pairs("network", lines, "biogrid") == {"ATM NBN"}
    assert pairs("network", lines, "biogrid", physical=False, min_score=1) == {"ATM ATR"}
    assert pairs("network", lines, "biogrid", species=10090) == {"Atm Nbn"}


def test_string():
    lines = ["protein1 protein2 experimental combined_score", "9606.P1 9606.P2 0 900"]
    lines += ["9606.P2 9606.P1 0 900", "9606.P1 9606.P3 50 200", "4932.Y1 4932.Y2 9 999"]
    assert pairs("network", lines, "string", min_score=700) == {"9606.P1 9606.P2"}
    assert pairs("network", lines, "string", physical=True) == {"9606.P1 9606.P3"}
    with pytest.raises(brw.InputError, match="--min-score 700"):
        read_as("network", lines, "string", min_score=0.7)


def test_mitab():
    a = "uniprotkb:P11111-2"
    lines = ["¦".join(["Whatever it calls it"] * 42), mitab(a, "uniprotkb:P22222-PRO_0000012")]
    lines += [mitab(a, "entrez gene/locuslink:7", score="0.3"), mitab(a, 'chebi:"CHEBI:1"')]
    lines += [mitab(a, "uniprotkb:P33333", negative="true"), mitab(a, "uniprotkb:P44444", 10090)]
    lines += [mitab(a, "ensembl:ENSG00000000001", kind="MI:0320")]
    assert pairs("network", lines, "mitab") == {"P11111 P22222", "7 P11111"}
    assert pairs("network", lines, "mitab", min_score=0.5) == {"P11111 P22222"}


def test_gaf():
    lines = ["!made up", "!gaf-version: 2.2", gaf("A1"), gaf("A1", code="IEA"), gaf("B1", "")]
    lines += [gaf("N1", "NOT|involved_in"), gaf("N2", "not"), gaf("N3", code="ND")]
    lines += [gaf("F1", aspect="F"), gaf("E1", code="IEA", taxon="taxon:9606|taxon:1")]
    lines += [gaf("M1", taxon="taxon:10090|taxon:9606")]

    def genes(**options):
        return read_as("annotations", lines, "gaf", **options).genes

    assert genes() == ["A1", "B1", "E1"]
    assert genes(exclude_evidence=("iea",), aspects=("all",)) == ["A1", "B1", "F1"]
    assert genes(evidence=("IEA",)) == ["A1", "E1"]
    assert read_as("annotations", lines, "gaf").evidence == [["IDA", "IEA"], ["IDA"], ["IEA"]]
    assert read_as("annotations", lines[-1:], "gaf").genes == ["M1"]


def test_gene2go():
    lines = ["#Format: tax_id GeneID GO_ID", "9606¦1¦GO:1¦IDA¦involved_in¦repair, fast¦-¦Process"]
    lines += ["9606¦2¦GO:1¦IDA¦NOT involved_in¦x¦-¦Process", "7227¦3¦GO:1¦IDA¦-¦x¦-¦Process"]
    lines += ["9606¦4¦GO:2¦IDA¦enables¦y¦-¦Function"]
    table = read_as("annotations", lines, "gene2go")
    assert (table.genes, table.titles) == (["1"], {"GO:1": "repair, fast"})


def test_gmt():
    lines = ["Gene expression¦¦ATM,1.0¦NBN¦¦", "DNA repair¦R-HSA-1¦ATM¦ATR¦TP53", "Empty¦x"]
    assert pairs("annotations", lines, "gmt") == {
        "ATM Gene expression", "NBN Gene expression", "ATM R-HSA-1", "ATR R-HSA-1", "TP53 R-HSA-1",
    }  # fmt: skip


def test_reactome():
    lines = ["ENSG00000000001.4¦R-HSA-1¦https://x¦Repair¦TAS¦Homo sapiens"]
    lines += [
        "MN1.3¦R-HSA-1¦https://x¦Repair¦IEA¦Homo sapiens",
        "7¦R-MMU-1¦https://x¦Repair¦IEA¦Mus musculus",
    ]
    assert pairs("annotations", lines, "reactome") == {"ENSG00000000001.4 R-HSA-1", "MN1.3 R-HSA-1"}


@pytest.mark.parametrize(
    "line", ["hsa:10¦path:hsa00010", "path:hsa00010¦hsa:10", "hsa:10¦hsa00010"]
)
def test_kegg(line):
    assert pairs("annotations", [line], "kegg") == {"10 hsa00010"}


def test_mirtarbase():
    lines = ["\ufeffmiRTarBase ID,miRNA,Species (miRNA),Target Gene,Target Gene (Entrez Gene ID),"
             "Species (Target Gene),Support Type"]  # fmt: skip
    lines += [
        "M1,hsa\u2010miR-1,Homo sapiens,A,5.0,hsa,Functional MTI",
        "M2,mmu-miR-1,hsa,B,6,hsa,Functional MTI",
    ]
    lines += [
        "M3,hsa-miR-1,hsa,C,7,mmu,Functional MTI",
        "M4,hsa-miR-1,hsa,D,8,hsa,Non-Functional MTI",
    ]
    lines += ["M5,hsa-miR-1,hsa,E,9,hsa,Functional MTI (Weak)"]
    assert pairs("annotations", lines, "mirtarbase") == {"5 hsa-miR-1", "9 hsa-miR-1"}
    assert pairs("annotations", lines, "mirtarbase", evidence=("strong",)) == {"5 hsa-miR-1"}


@pytest.mark.parametrize(
    "lines",
    [
        ["ATM¦GO:1"],
        ["GO:1¦ATM"],
        ["term_name¦term¦symbol", "repair¦GO:1¦ATM"],
        ["Gene_Name¦Term_ID¦DB", "ATM¦GO:1¦GO"],
    ],
)
def test_term_tables(lines):
    assert pairs("annotations", lines, "table") == {"ATM GO:1"}


@pytest.mark.parametrize(
    "name, lines, expected",
    [
        (
            "table",
            ["Alzheimer disease¦APOE", "Alzheimer disease¦APP"],
            {"APOE Alzheimer disease", "APP Alzheimer disease"},
        ),
        ("table", ["APOE,one", "APP,two"], {"APOE one", "APP two"}),
        (
            "slashed",
            ["# genes", "type 2 diabetes  672/675", "gout¦7157"],
            {"672 type 2 diabetes", "675 type 2 diabetes", "7157 gout"},
        ),
        ("gmt", ["gout¦¦1¦2", "asthma¦¦3"], {"1 gout", "2 gout", "3 asthma"}),
        (
            "hpo",
            [
                "ncbi_gene_id¦gene_symbol¦association_type¦disease_id",
                "NCBIGene:5¦-¦UNKNOWN¦ORPHA:1",
            ],
            {"5 ORPHA:1"},
        ),
    ],
)
def test_diseases(name, lines, expected):
    assert pairs("diseases", lines, name) == expected


@pytest.mark.parametrize(
    "name, lines",
    [
        (
            "disgenet",
            ["geneId¦diseaseId¦diseaseName¦score", "   5¦umls:D:1¦Gout¦ 4", "6¦D:1¦Gout¦1"],
        ),
        ("jensen", ["E1¦5¦DOID:1¦Gout¦Db¦CURATED¦4", "E2¦6¦DOID:1¦Gout¦Db¦CURATED¦1"]),
        ("jensen", ["E1¦5¦DOID:1¦Gout¦Db¦p-value = 5e-14¦4", "E2¦6¦DOID:1¦Gout¦Db¦p = 1¦1"]),
        ("jensen", ["E1¦5¦DOID:1¦Gout¦1.5¦4¦https://x", "E2¦6¦DOID:1¦Gout¦7.5¦1¦https://x"]),
    ],
)
def test_scored_diseases(name, lines):
    table = read_as("diseases", lines, name, min_score=2)
    assert (table.genes, table.scores.tolist(), [*table.titles.values()]) == (["5"], [4], ["Gout"])


OBO = """format-version: 1.2
[Term]
id: GO:1
name: root
[Term]
id: GO:2
name: repair\\, fast
alt_id: GO:20
is_a: GO:1 ! root
relationship: regulates GO:9 ! other
[Term]
id: GO:3
relationship: part_of GO:2 ! repair
[Term]
id: GO:4
is_obsolete: true
replaced_by: GO:3
[Term]
id: GO:5
is_obsolete: true
consider: GO:1
[Typedef]
id: part_of
is_a: GO:7
""".splitlines()


def test_obo():
    ontology = Ontology([read_as("ontology", OBO, "obo")])
    assert [ontology.current(f"GO:{n}") for n in (20, 4, 5, 8)] == [
        ["GO:2"],
        ["GO:3"],
        [],
        ["GO:8"],
    ]
    assert ontology.with_ancestors(["GO:3"]) == {"GO:1", "GO:2", "GO:3"}
    links = [("A", "GO:4"), ("B", "GO:20"), ("A", "GO:5"), ("C", "GO:1")]
    for propagate, sizes in (False, {"GO:3": 1}), (True, {"GO:3": 1, "GO:2": 2, "GO:1": 3}):
        data = brw.Dataset.from_files(
            [("A", "B"), ("B", "C")], [links], ontology="input", propagate=propagate
        )
        assert brw.enrich(data, ["A"], alpha=1).set_index("term")["size"].to_dict() == sizes
    assert "repair, fast" in set(brw.enrich(data, ["A"], alpha=1)["name"])


def test_gene_tables_join_up():
    hgnc = [
        "hgnc_id¦symbol¦status¦alias_symbol¦prev_symbol¦entrez_id",
        'HGNC:1¦NEW¦Approved¦"TWO|OLD2"¦OLD¦1',
    ]
    hgnc += [
        'HGNC:2¦TWO¦Approved¦"OLD|BOTH"¦¦2',
        "HGNC:3¦GONE¦Entry Withdrawn",
        "HGNC:4¦NOID¦Approved",
    ]
    info = [
        "#tax_id¦GeneID¦Symbol¦LocusTag¦Synonyms¦dbXrefs",
        "9606¦5¦FIVE¦-¦BOTH¦HGNC:HGNC:55|MIM:1",
    ]
    info += ["9606¦6¦NEWENTRY¦-¦-¦-", "63221¦7¦FIVE¦-¦-¦-"]
    history = [
        "#tax_id¦GeneID¦Discontinued_GeneID¦Discontinued_Symbol",
        "9606¦1¦90¦LOC90",
        "9606¦-¦91¦X",
    ]
    aliases = ["#string_protein_id¦alias¦source", "9606.ENSP00000000001¦5¦Ensembl_HGNC_entrez_id"]
    aliases += [
        "9606.ENSP00000000001¦2¦Ensembl_PDB",
        "9606.ENSP00000000002¦TWO¦Ensembl_HGNC_symbol",
    ]
    files = {"hgnc": hgnc, "gene-info": info, "gene-history": history, "string-aliases": aliases}
    table = GeneTable(None, [read_as("genes", lines, name) for name, lines in files.items()])
    expected = {
        "two": ["2"],
        "OLD": ["1"],
        "OLD2": ["1"],
        "BOTH": ["2", "5"],
        "GONE": [],
        "90": ["1"],
    }
    expected |= {"91": [], "FIVE": ["5"], "HGNC:55": ["5"], "NEWENTRY": [], "HGNC:4": ["NOID"]}
    expected |= {"ENSP00000000001": ["5"], "9606.ENSP00000000002": ["2"]}
    assert {name: table.lookup(name)[1] for name in expected} == expected


def test_a_format_can_be_forced_and_a_useless_filter_is_refused():
    assert pairs("network", ["ATM pp NBN"], "edges", format="edges") == {"ATM NBN"}
    with pytest.raises(brw.InputError, match="--min-score does not apply"):
        read_as("network", ["ATM NBN"], "edges", min_score=1)

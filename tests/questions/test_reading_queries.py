"""What is no gene by its form is never taken for one."""

from pathlib import Path

import pytest
from test_generated_inputs import human

import brw
from brw.data.inputs import recogniser
from brw.loader.formats.cases.recognising import is_case
from brw.loader.tables.containers import Container
from brw.loader.tables.text import Text
from brw.questions.kinds import parse
from brw.questions.question import Request
from brw.web.asked import Asked, Upload


def seeds(query):
    known = parse(human(), Request(query=query)).known
    return sorted(human().genes[gene] for gene in known.seeds.genes)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("1\t25449242\n2\t21041028\n19\t11091630", "are positions.*brw loci"),
        ("chr1:55,505,647, X:7000123", "are positions"),
        (["1", "25449242"], "are positions"),
        (["top", "1", "25449242", "2", "21041028"], "are positions"),
        ("chr7:72,700,000\u201374,100,000", "are regions.*--candidates"),
        ("rs429358 rs7412", "are rs numbers"),
        ("1 2 3 4 5", "do not look like NCBI Gene IDs"),
        ("113705 600185 672 191170", "do not look like NCBI Gene IDs"),
        ("BRCA1 19 TP53", "do not look like NCBI Gene IDs"),
        ("BRCA1 213 TP53 3630", "do not look like NCBI Gene IDs"),
        (" ".join(f"{201000 + i}_s_at" for i in range(300)), "300 words are not the name of a disease"),
    ],
)
def test_positions_and_stray_numbers_are_refused(query, words):
    with pytest.raises(brw.InputError, match=words):
        seeds(query)


@pytest.mark.parametrize(
    "query",
    [
        "672 7157",
        "672 7157 999999999",
        "BRCA1 672 TP53 7157",
        "BRCA1 7157",
        "BRCA1 TP53 chr1:123456",
    ],
)
def test_numbers_that_are_gene_ids_are_read(query):
    assert seeds(query) == ["BRCA1", "TP53"]


def test_the_remedies_for_numbers_work(cli):
    assert seeds("BRCA1 NCBIGene:19") == ["ABCA1", "BRCA1"]
    Path("n.txt").write_text("1\n2\n3\n4\n5\n")
    for given in ["n.txt"], ["--seed", "1,2,3,4,5"]:
        assert "--id-type ncbi" in cli("find", *given, "--no-store", status=1).err
        assert "2 seeds: A1BG, A2M" in cli("find", *given, "--no-store", "--id-type", "ncbi").out


@pytest.mark.parametrize("name", ["HP:0001250", "HP_0001250", "HP:0001250 (Seizure)", "HP.0001250"])
def test_an_hpo_id_is_never_the_gene_hp(name):
    assert (human().resolve(name).gene, human().resolve("HP").gene) == ("", "HP")


def test_positions_that_are_all_under_a_million_are_no_bases(caplog):
    with pytest.raises(brw.InputError, match="Every position is under a million"):
        brw.loci(["1:55506", "2:21264", "19:11202"], build=38, store=False)
    brw.loci(["X:640000"], build=38, store=False)
    assert "under a million" not in caplog.text
    brw.loci(["19:400000"], build=38, store=False)
    assert "under a million" in caplog.text


@pytest.mark.parametrize(
    "region",
    ["chr7:72,700,000\u201374,100,000", "chr7: 72\u2009700\u2009000 \u2013 74\u2009100\u2009000"],
)
def test_a_region_from_a_word_processor(region):
    def genes(candidates):
        asked = Request(query="HP:0001650", candidates=candidates, build="37")
        return parse(human(), asked).candidates.given.genes

    Path("r.txt").write_text(f"{region}\n")
    assert genes(region) == genes("r.txt") == genes("7:72700000-74100000")
    assert "ELN" in genes(region)


def test_diabetes_names_its_two_types():
    said = " ".join(parse(human(), Request(query="diabetes")).known.remarks)
    assert "Type 1 diabetes" in said
    assert "Type 2 diabetes" in said


def test_a_gene_in_two_of_fumas_loci_competes_in_each():
    Path("g.txt").write_text("symbol\tGenomicLocus\nFGF4\t1\nCCND1\t1:2\nFGF3\t2\n")
    given = parse(human(), Request(query="BRCA1 BRCA2", candidates="g.txt")).answer().loci
    assert sorted(given["locus"] + given["gene"]) == ["1CCND1", "1FGF4", "2CCND1", "2FGF3"]


def test_candidates_can_be_typed(manifest, cli):
    flags = "--bundle", manifest, "--no-store", "-o", "-", "--candidates"
    assert cli("find", "D:1", *flags, "T20X,T30X").out.count("toy protein") == 2
    assert cli("find", "D:1", *flags, "T20X,").out.count("toy protein") == 1
    assert "Check the path" in cli("find", "D:1", *flags, "a,b.txt", status=1).err


@pytest.mark.parametrize("text", ["Seizure\nno ataxia\n", "HP:0001250\nAbsent:\nHP:0001251\n"])
def test_check_shows_which_terms_of_a_case_are_present(text, cli):
    Path("case.txt").write_text(text)
    said = cli("check", "case.txt")
    assert "Terms: 1 present, of 2." in said.err + said.out
    assert [line.split()[-1] for line in said.out.splitlines()[-2:]] == ["present", "absent"]


def test_a_term_whose_id_a_spreadsheet_did_not_find_is_read_by_its_name():
    Path("case.csv").write_text("id,name\nHP:0001250,Seizure\n#N/A,Ataxia\nHP:0000252,\n")
    case = parse(human(), Request(query="case.csv")).phenotypes
    assert "HP:0001251" in [case.ontology.ids[term] for term in case.present]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,Seizure,Ataxia\nP1,1,0\n", True),
        ("Seizure: Y\nAtaxia: N\n", True),
        ("Seizure Y\nAtaxia N\n", True),
        ("SEIZURE\nMICROCEPHALY\n", True),
        ("Name,Max\nBorn,2019\nWard,4\nSeen by,a nurse\nGene: SCN1A\nSeizure\nAtaxia\n", True),
        ("Seizure\nAtaxia\nSCN1A\nKCNQ2\n", False),
        ("SCN1A: seizure, ataxia\nKCNQ2: seizure, microcephaly\n", False),
        ("Scn1a\tSeizure\nKcnq2\tAtaxia\n", False),
        ("Apoe\tSeizure\nTtn\tAtaxia\n", False),
        ("6323\tSeizure\n3785\tAtaxia\n", False),
        ("Ataxia\nataxin\nfrataxin\n", False),
    ],
)
def test_names_of_phenotypes_make_a_case_unless_the_file_lists_genes(text, expected):
    given = Text(Container("file", data=text.encode()), None)
    assert is_case(given, brw.ReadOptions(), recogniser(human())) == expected


def test_a_raised_footnote_is_no_digit_of_a_gene():
    Path("genes.txt").write_text("ABCA1\u00b2\nLDLR\u1d43\nAPOB\n")
    seeds = parse(human(), Request(query="genes.txt", method="rwr")).answer().seeds
    assert sorted(seeds["gene"]) == ["ABCA1", "APOB", "LDLR"]


def test_a_cases_unknown_candidates_and_regions_go_by_their_numbers(caplog):
    def answer(text, **more):
        Path("private.txt").write_text(text)
        return parse(
            human(), Request(query="HP:0001250", candidates="private.txt", **more)
        ).answer()

    unranked = answer("SCN1A\nKCNQ2\nSTXBP1\nZZPRIVATE\nMALAT1\n").unranked
    assert unranked["input"].tolist() == ["entry 4", "MALAT1"]
    assert unranked["cause"].tolist() == ["unknown", "outside the bundle"]
    rows = [
        "chr2\t165980000\t166130000\tZZa",
        *(f"chr1\t{x}\t{x + 5000}\tZZb" for x in (123_000_000, 124_000_000)),
    ]
    assert "SCN1A" in answer("\n".join(rows), build="38").table["gene"].tolist()
    assert "region 2, region 3" in caplog.text
    assert "ZZ" not in caplog.text


def test_the_shown_command_names_any_other_bundle_and_an_upload_keeps_its_name():
    asked = Asked.model_validate_json('{"query": "BRCA1 BRCA2"}')
    question, shipped = parse(human(), asked.request()), "HUMAN".lower()
    assert asked.command(question, shipped) == "brw find 'BRCA1 BRCA2'"
    assert asked.command(question, "lab.toml").endswith(" --bundle lab.toml")
    assert Upload(name="genes.txt", content="").opened()[0].label == "genes.txt"

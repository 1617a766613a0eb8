import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import brw
from brw.loader.formats.cases import phenopacket, vcf
from brw.loader.read import read
from brw.loader.tables.containers import Container

VEP = (
    '##INFO=<ID=CSQ,Number=.,Type=String,Description="Consequence annotations from Ensembl VEP. '
    'Format: Allele|Consequence|IMPACT|SYMBOL|Gene">'
)
SNPEFF = (
    "##INFO=<ID=ANN,Number=.,Type=String,Description=\"Functional annotations: 'Allele | "
    "Annotation | Annotation_Impact | Gene_Name | Gene_ID' \">"
)
COLUMNS = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"


def source(kind, text):
    Path("case.txt").write_text(text)
    return read(kind, "case.txt")


def variants(*lines):
    return source("candidates", "\n".join(["##fileformat=VCFv4.2", *lines]) + "\n")


def variant(info, verdict="PASS"):
    return f"1\t100\t.\tA\tG\t50\t{verdict}\tDP=9;{info}"


@pytest.mark.parametrize(
    ("header", "key"), [(VEP, "CSQ"), (VEP.replace("CSQ", "vep"), "vep"), (SNPEFF, "ANN")]
)
def test_the_genes_that_variants_lie_in(header, key):
    found = variants(
        header,
        COLUMNS,
        variant(f"{key}=G|missense_variant|HIGH|SCN1A|E1,G|upstream_gene_variant|LOW|TTC21B|E2"),
        variant(f"{key}=G|splice_region_variant&intron_variant|LOW||ENSG00000169057", "."),
        variant(f"{key}=G|intergenic_region|LOW|A-B|E1-E2"),
        variant(f"{key}=<DEL>|transcript_ablation|HIGH|TSC2&PKD1|E3&E4"),
        variant(f"{key}=G|stop_gained|HIGH|TTN|E5", "LowQual"),
        variant("AF=0.5"),
    )
    assert found.table.genes == ["SCN1A", "ENSG00000169057", "TSC2", "PKD1"]
    assert found.dropped == {
        "in no gene": 1,
        "that failed their FILTER": 1,
        "without an annotation": 1,
    }


def test_an_unfiltered_vcf_gets_a_word_and_a_huge_one_a_refusal(monkeypatch):
    lines = VEP, COLUMNS, *(variant(f"CSQ=G|missense_variant|LOW|G{i}|") for i in range(1001))
    assert "Filter them first" in variants(*lines).notes[0]
    monkeypatch.setattr(vcf, "MOST_VARIANTS", 1000)
    with pytest.raises(brw.InputError, match="limit of 1,000 variants"):
        variants(*lines)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([COLUMNS, variant("AF=1")], "Annotate the file first with VEP, SnpEff"),
        ([VEP, variant("CSQ=G")], "line 3: A variant comes before"),
        ([VEP], "ends before"),
        ([VEP, COLUMNS, "1 100 . A G"], "line 4: This line is not a variant"),
    ],
)
def test_a_malformed_vcf(lines, words):
    with pytest.raises(brw.InputError, match=words):
        variants(*lines)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"id": "a", "phenotypicFeatures": [', "JSON is damaged"),
        ('{"members": [{}]}', "single case. For several cases, use brw cohort"),
        ('{"id": "a"}', "no list of phenotypicFeatures"),
        ('{"phenotypicFeatures": [{"type": "HP:0001250"}]}', "feature 1 has no type"),
        ('{"phenotypicFeatures": [{"type": {"id": "HP:1"}, "excluded": "no"}]}', "true or false"),
        ('{"id": "' + "a" * phenopacket.LARGEST + '"}', "limit of 10 MiB"),
        ('{"a":' * 100_000, "JSON is damaged"),
    ],
    ids=range(7),
)
def test_a_malformed_phenopacket(text, words):
    with pytest.raises(brw.InputError, match=words):
        source("phenotypes", text)


KEYS = st.sampled_from(["phenotypicFeatures", "proband", "type", "id", "excluded", "negated"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.just("HP:0001250"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner),
)


@given(VALUES, st.booleans())
def test_whatever_follows_an_excluded_feature_it_is_never_present(value, negated):
    first = {"type": {"id": "HP:0000001"}, "negated" if negated else "excluded": True}
    data = json.dumps({"phenotypicFeatures": [first, value]}).encode()
    try:
        table = read("phenotypes", Container("p.json", data=data)).table
    except brw.InputError:
        return
    assert (table.genes[0], table.weights[0]) == ("HP:0000001", 0)


def test_the_classic_field_of_snpeff_and_that_of_bcftools():
    classic = (
        "##INFO=<ID=EFF,Description=\"Format: 'Effect ( Effect_Impact | Functional_Class | "
        "Gene_Name | Transcript_ID [ | ERRORS ] )' \">"
    )
    effects = (
        "EFF=STOP_GAINED(HIGH|NONSENSE|FBN1|T1),UPSTREAM(MODIFIER||CEP152|T2),INTERGENIC(||X|)"
    )
    assert variants(classic, COLUMNS, variant(effects)).table.genes == ["FBN1"]
    csq = '##INFO=<ID=BCSQ,Description="See the manual. Format: Consequence|gene|transcript">'
    rows = variant("BCSQ=*missense|TGFBR2|T1,intron|ALB|"), variant("BCSQ=@100")
    assert variants(csq, COLUMNS, *rows).table.genes == ["TGFBR2", "ALB"]
    both = variant("BCSQ=missense|ALB|T1;CSQ=G|missense_variant|LOW|FBN1|E1")
    assert variants(csq, VEP, COLUMNS, both).table.genes == ["FBN1"]


IN_YAML = "id: a\nphenotypicFeatures:\n- type: {id: 'HP:0001166'}\n- type:\n    id: HP:0001250\n"


@pytest.mark.parametrize(
    ("end", "weight"),
    [("", 1), ("  excluded: true\n", 0), ("  negated: True\n", 0), ("  excluded: false\n", 1)],
)
def test_a_phenopacket_in_yaml(end, weight):
    for start in "", "---\n", "# a comment\n":
        table = source("phenotypes", start + IN_YAML + end).table
        assert (table.genes, table.weights) == (["HP:0001166", "HP:0001250"], [1, weight])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (IN_YAML + "  excluded: maybe\n", "true or false"),
        (IN_YAML + "  status: absent\n", "not in the Phenopacket schema"),
        (IN_YAML + "  observed: false\n", "not in the Phenopacket schema"),
        (IN_YAML * 2, "several cases"),
        (f"{IN_YAML}---\n{IN_YAML}", "line 6.*several cases"),
        (IN_YAML + "x: " + "[" * 3000, "YAML is damaged"),
        (IN_YAML + "#" * phenopacket.LARGEST_YAML, "limit of 0.5 MiB"),
    ],
    ids=range(7),
)
def test_a_malformed_phenopacket_in_yaml(text, words):
    with pytest.raises(brw.InputError, match=words):
        source("phenotypes", text)

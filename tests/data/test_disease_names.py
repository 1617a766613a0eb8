"""The disease that is meant, on a made-up catalogue."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import GENES, write

import brw
from brw.data.diseases.names import as_ids, initials, loose, plain

HEAD = (
    "disease_id disease_name gene via grade synonyms abbreviations broader counterpart covers note"
)
LISTS = [
    ("D:1", "Heart septal defect", GENES[:6], "HSD|OMIM:100100|ICD10:Q21", "", "D:3", "", "", ""),
    (
        "D:2",
        "Hepatic storage disease",
        GENES[15:30],
        "HEPSD|MESH:D000001",
        "T60X",
        "",
        "G:2",
        "",
        "",
    ),
    ("G:2", "Hepatic storage disease (GWAS)", GENES[28:34], "", "", "", "D:2", "", ""),
    ("D:3", "Heart disease", GENES[:45], "", "OLDT", "", "", "Bent valve;OMIM:100300", ""),
    ("D:4", "Celiac tumor", GENES[40:41], "CT", "", "D:5", "", "", "No somatic drivers."),
    ("D:5", "Celiac disease 1", GENES[40:42], "", "", "D:3", "", "", ""),
    ("D:6", "Hereditary eye pigment spot disease", GENES[30:90], "", "", "", "", "", ""),
]


@pytest.fixture
def find(manifest):
    rows = [
        (id_, name, gene, f"{name} form ({id_})", "strong" if i else "limited", *rest)
        for id_, name, genes, *rest in LISTS
        for i, gene in enumerate(genes)
    ]
    write(manifest.with_name("rare.tsv"), [HEAD.split(), *rows])
    return lambda *query, **options: brw.find(*query, bundle=manifest, store=False, **options)


@pytest.mark.parametrize(
    "query, name",
    [
        ("coeliac tumours", "Celiac tumor"),
        ("ct", "Celiac tumor"),
        ("MIM 100100", "Heart septal defect"),
        ("omim:#100100", "Heart septal defect"),
        ("ICD-10-CM Q21", "Heart septal defect"),
        ("MeSH:D000001", "Hepatic storage disease"),
    ],
)
def test_spellings_and_numbers(query, name, find):
    assert find(query).disease == name


@pytest.mark.parametrize(
    "query, choices",
    [
        ("HSD", ["D:2", "D:1"]),
        ("hd", ["D:3"]),
        ("OLDT", ["D:3"]),
        ("Q21.1", ["D:1"]),
        ("100100", ["D:1"]),
        ("bent valve", ["D:3"]),
        ("OMIM:100300", ["D:3"]),
        ("heart disorder", ["D:3", "D:1"]),
        ("storage", ["D:2", "G:2"]),
    ],
)
def test_a_doubt_lists_the_likeliest_first(query, choices, find):
    with pytest.raises(brw.InputError) as stop:
        find(query)
    assert [disease.id for disease in stop.value.choices] == choices


def test_what_else_may_be_meant_stands_under_the_heading(find, manifest, cli):
    assert find("T60X").remarks[0].startswith("T60X is read as a gene. It is also short for: Hep")
    assert find("heart disease").remarks == [
        "More specific diseases have their own lists: Heart septal defect (D:1, 6 genes)."
    ]
    printed = cli("find", "HEPSD", "--bundle", manifest, "--no-store", "--top", 0).out
    assert printed.splitlines()[:6] == [
        "Hepatic storage disease",
        "HEPSD can also be short for: Hereditary eye pigment spot disease (D:6, 60 genes).",
        "This disease has another list of genes: Hepatic storage disease (GWAS) (G:2, 6 genes).",
        "15 seeds, by the support for each:",
        f"  strong: {', '.join(GENES[16:30])}.",
        "  limited: T15X.",
    ]
    assert printed.count("[also in Hepatic storage disease (GWAS)]") == 4


def test_a_thin_list_names_the_nearest_that_is_not(find, caplog):
    assert find("CT").remarks == ["No somatic drivers."]
    assert "only 1 known gene in this data" in caplog.text
    assert "closest broader disease: Heart disease (D:3, 45 genes)" in caplog.text


def test_a_reason_starts_with_the_genes_own_disease(find):
    reasons = find("D:1").table.set_index("gene")["reason"]
    assert reasons[GENES[9]].startswith("known for Heart disease form; ")


@given(st.text())
def test_any_text_has_a_spelling(text):
    assert plain(plain(text)) == plain(text) or not text.isascii()
    assert loose(text.upper().lower()) == loose(text.upper())
    assert len(initials(text)) <= 6
    assert all(" " in each for each in as_ids(text))

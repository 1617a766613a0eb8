"""Reading the producers' downloads: what they say, and that a damaged one is never accepted."""

import gzip
import zipfile
from pathlib import Path

import made_up_releases as made
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_releases import G

from brw import InputError
from brw.data.producers import associations, hpo, summaries, validity

VERDICTS = [(G[i], 2, grade) for i, grade in enumerate(["Definitive", "Limited", "Refuted"])]
FILES = {
    validity.read_clingen: made.clingen(*VERDICTS),
    validity.read_gencc: made.gencc(*((*each, "A lab") for each in VERDICTS)),
    hpo.read_annotations: made.annotations(*(("OMIM:1", n, "3/12") for n in (3, 4, 5))),
    associations.read_associations: made.catalog(*((g, 12.5, 1, "EFO:1") for g in G[:3])),
    summaries.read_summaries: made.summaries({g: f"{g} binds things." for g in G[:3]}),
}
each_reader = pytest.mark.parametrize("reader", FILES)


def read(reader, content):
    Path("file").write_bytes(content if isinstance(content, bytes) else content.encode())
    return reader(Path("file"))


@each_reader
def test_packing_and_line_ends_change_nothing(reader):
    text, expected = FILES[reader], read(reader, FILES[reader])
    assert expected[0].records == 3
    with zipfile.ZipFile("packed.zip", "w") as archive:
        archive.writestr("table.tsv", text)
    for saved in (
        gzip.compress(text.encode()),
        Path("packed.zip").read_bytes(),
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.encode("utf-16"),
        text.removesuffix("\n"),
    ):
        assert read(reader, saved) == expected


@each_reader
@given(share=st.floats(0, 0.99))
def test_a_packed_file_that_is_cut_is_refused(reader, share):
    packed = gzip.compress(FILES[reader].encode())
    with pytest.raises(InputError):
        read(reader, packed[: int(share * len(packed))])


@pytest.mark.parametrize("reader", list(FILES)[:-1])  # a summary is free text, and comes packed
@given(lost=st.integers(2, 59))  # 60 would remove the whole last row of the associations
def test_a_file_that_is_cut_inside_its_last_row_is_refused(reader, lost):
    with pytest.raises(InputError, match="stopped early"):
        read(reader, FILES[reader][:-lost])


@each_reader
@pytest.mark.parametrize(
    "content, message",
    [
        ("<!DOCTYPE html><html><body>Service unavailable</body></html>", "not the expected table"),
        ('{"error": "too many requests"}\n', "not the expected table|no header with the columns"),
        ("gene\tdisease\nA\tB\n", "may have changed the format"),
    ],
)
def test_an_error_page_or_another_table_is_refused(reader, content, message):
    with pytest.raises(InputError, match=message):
        read(reader, content)


@pytest.mark.parametrize(
    "reader, old, new, message, line",
    [
        (validity.read_clingen, '"CLASSIFICATION",', '"GRADE",', "lacks CLASSIFICATION", 4),
        (validity.read_clingen, "Limited", "Likely", "'Likely' is not a classification", 7),
        (validity.read_clingen, "HGNC:900001", "900001", "lacks the ID", 7),
        (validity.read_gencc, "MONDO:0000002", "ataxia", "lacks the ID", 3),
        (hpo.read_annotations, "3/12", "often", "'often' is not a frequency", 4),
        (hpo.read_annotations, "\t\tHP:0000004", "\tMAYBE\tHP:0000004", "not a qualifier", 5),
        (hpo.read_annotations, "HP:0000005", "Shaking", "lacks a disease's ID", 6),
        (hpo.read_annotations, "HP:0000004\tPMID:1\t3/12\tP", "", "too few columns", 5),
        (hpo.read_annotations, "\tP\tHPO:someone[2020-01-01]", "", "too few columns", 4),
        (hpo.read_annotations, "\tP\t", "\tPhenotype\t", "or an aspect", 4),
        (associations.read_associations, "12.5", "high", "is not a number", 2),
        (summaries.read_summaries, "10090", "mouse", "number of its species", 2),
    ],
)
def test_a_changed_layout_is_refused_at_its_line(reader, old, new, message, line):
    with pytest.raises(InputError, match=message) as raised:
        read(reader, FILES[reader].replace(old, new))
    assert raised.value.line == line


def test_a_header_alone_is_refused():
    with pytest.raises(InputError, match="no rows"):
        read(associations.read_associations, made.catalog())


def test_a_file_that_is_cut_between_rows_is_refused_where_it_shows_that():
    rows = [(f"A{i}", 2, "Strong") for i in range(200)]
    with pytest.raises(InputError, match="genes in the file end at A99"):
        read(validity.read_clingen, made.clingen(*rows))
    assert read(validity.read_clingen, made.clingen(*rows, ("ZZ1", 2, "Strong")))[0].records == 201
    two = ("OMIM:1", 3, ""), ("ORPHA:1", 3, "")
    with pytest.raises(InputError, match="2 of the 3 diseases"):
        read(hpo.read_annotations, made.annotations(*two, stated="[2: OMIM; 1 ORPHANET]"))
    whole = made.annotations(*two, stated="[1: OMIM; 1 ORPHANET]")
    assert read(hpo.read_annotations, whole)[0] == ("2030-02-03", 2)


@pytest.mark.parametrize(
    "rows, expected",
    [
        ([("3/12",)], 0.25),
        ([("3/4",), ("0/8",)], 0.25),
        ([("0/7",)], 0),
        ([("12.5%",)], 0.125),
        ([("HP:0040281",), ("HP:0040283",)], 0.9),
        ([("HP:0040285",)], 0),
        ([("",)], 0.5),
        ([("", "NOT", "P")], 0),
        ([("1/2",), ("", "NOT", "P")], 0.5),
        ([("HP:0040281",), ("1/2",)], 0.9),
        ([("1/2", "", "I")], None),
    ],
)
def test_the_frequency_of_a_phenotype(rows, expected):
    text = made.annotations(("OMIM:1", 5, "1/1"), *(("OMIM:1", 3, *row) for row in rows))
    assert read(hpo.read_annotations, text)[1].frequencies.get(("OMIM:1", "HP:0000003")) == expected


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(1, 9)), min_size=1, max_size=5))
def test_the_patients_of_several_papers_are_pooled(papers):
    rows = [("OMIM:1", 3, f"{having}/{having + others}") for having, others in papers]
    found = read(hpo.read_annotations, made.annotations(("OMIM:1", 5, ""), *rows))[1]
    expected = sum(having for having, _ in papers) / sum(map(sum, papers))
    assert found.frequencies["OMIM:1", "HP:0000003"] == pytest.approx(expected)


def test_only_significant_associations_with_one_trait_count():
    rows = [("A, B", 7.31, 1, "EFO:1"), ("A - NKX2-5", 9, 2, "EFO:1"), ("A", 30, 2, "EFO:1")]
    rows += [("C", 7.29, 3, "EFO:1"), ("D", 9, 3, "EFO:1", "EFO:2"), ("", 9, 3, "EFO:1")]
    release, papers = read(associations.read_associations, made.catalog(*rows))
    assert release == ("2030-03-04", 6)
    assert papers == {("EFO:1", "a trait"): {"A": {"1", "2"}, "B": {"1"}, "NKX2-5": {"2"}}}


def test_the_real_downloads_are_read_whole(shared):
    release, found = validity.read_clingen(shared / "producers" / "clingen-2025-01-09.csv.gz")
    assert release == ("2025-01-09", 2_953)
    assert {each.grade for each in found if each.symbol == "AKAP9"} == {"Disputed"}
    file = shared / "producers" / "gwas-catalog-heart-2025-01-08.tsv.gz"
    release, papers = associations.read_associations(file)
    assert release.records == len(gzip.decompress(file.read_bytes()).splitlines()) - 1
    assert len(papers["EFO:0000275", "atrial fibrillation"]["ZFHX3"]) > 5


def test_a_column_of_notes_beside_clingens_file_changes_nothing():
    text = FILES[validity.read_clingen]
    noted = text.replace("\n", ',"seen"\n')
    assert read(validity.read_clingen, noted) == read(validity.read_clingen, text)

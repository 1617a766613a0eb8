"""Which columns hold a variant's credible set and its posterior probability."""

from pathlib import Path

import pandas as pd
import pytest
from lead_files import read, with_flags

import brw
from brw.data.inputs import peek
from brw.loader.columns.fine_mapping import fine_mapping_columns, name_uk_biobank_columns
from brw.loader.formats.positions.leads import is_fine_mapping


def two_sets(set_heading="cs", **columns):
    frame = pd.DataFrame({"locus": "A", "chr": 1, "pos": [5_000_000, 5_000_100, 5_090_000]})
    return frame.assign(**{set_heading: [1, 1, 2]}, **columns).to_csv(index=False)


@pytest.mark.parametrize("heading", ["95% credible set", "CREDIBLE_SET_INDEX", "SuSiE.CS", "CS no"])
def test_the_column_of_sets_is_known_by_its_words(heading):
    found = read(two_sets(heading, PIP=[0.3, 0.68, 0.99]))
    assert (found.starts, found.sizes) == ([5_000_100, 5_090_000], [2, 1])


def test_a_list_of_leads_that_only_mentions_fine_mapping_stays_a_list_of_leads():
    counted = read("chr,pos,99% credible set\n1,5000000,12\n2,7000000,12\n")
    assert (len(counted), counted.independent) == (2, False)
    assert len(read("chr,pos,PIP\n1,5000000,45\n2,7000000,not done\n")) == 2


@pytest.mark.parametrize(
    "columns",
    [
        {"cum_pip": [0.98, 0.68, 0.99], "snp_pip": [0.3, 0.68, 0.99]},
        {"PIP sum": [0.98, 0.98, 0.99], "PIP of variant": [0.3, 0.68, 0.99]},
        {"PIP (%)": [30, 68, 99]},
        {"PIP of the variant in the fine-mapping of all cohorts taken together (%)": [30, 68, 99]},
        {"SNP.PP": [0.3, 0.68, 0.99]},
    ],
)
def test_a_variant_gets_its_own_probability_and_not_that_of_its_set(columns):
    assert read(two_sets(**columns)).pips == pytest.approx([0.68, 0.99])


def test_several_columns_of_probabilities_are_a_question():
    text = two_sets(p=1e-9, PIP_EUR=[0.3, 0.68, 0.99], PIP_AFR=[0.68, 0.3, 0.99])
    with pytest.raises(brw.InputError, match=r"6 'PIP_EUR', 7 'PIP_AFR'.*heading .* to pip"):
        read(text)
    assert read(text.replace("PIP_AFR", "pip")).starts == [5_000_000, 5_090_000]


def test_a_variant_without_a_probability_is_reported():
    found = with_flags(two_sets(pip=[0.3, None, 0.99]))
    assert found.table.starts == [5_000_000, 5_090_000]
    assert "no posterior probability (1, the first on line 3)" in found.notes[0]
    assert with_flags(two_sets(p=[1e-9, 1e-12, 1e-9])).notes == []


@pytest.mark.parametrize(
    ("columns", "is_meant"),
    [
        ({}, False),
        ({"locus": ["A", "B"]}, False),
        ({"log10bf": 2}, True),
        ({"cs": [1, 2]}, True),
        ({"cs_size": 4}, True),
        ({"locus": "A"}, True),
        ({"signal": 1}, True),
    ],
)
def test_a_vague_heading_is_a_probability_only_beside_other_signs_of_fine_mapping(
    columns, is_meant
):
    frame = pd.DataFrame({"chr": 1, "pos": [5_000_000, 5_000_100], "prob": [0.3, 0.68], **columns})
    frame.to_csv("l.csv", index=False)
    assert is_fine_mapping(peek("l.csv")) == is_meant
    assert (fine_mapping_columns(peek("l.csv")).probability == 2) == is_meant


def test_a_long_list_of_different_loci_has_no_sets():
    rows = "".join(f"L{i},{1 + i % 20},{(1 + i // 20) * 10**7},0.5\n" for i in range(300))
    assert not read("locus,chr,pos,pip\n" + rows).independent


@pytest.mark.parametrize(
    ("cell", "value"), [("0", 0), ("1.0005", 1), ("68%", 0.68), (">0.99", 0.99), ("1e-2", 0.01)]
)
def test_the_ways_to_write_a_probability(cell, value):
    assert read(two_sets(pip=[0.3, 0.68, cell])).pips[1] == pytest.approx(value)


@pytest.mark.parametrize("cell", ["-0.1", "1.002", "101%", "inf"])
def test_a_number_that_is_no_probability_is_refused(cell):
    with pytest.raises(brw.InputError, match=r"line 4: .* not a posterior probability"):
        read(two_sets(pip=[0.3, 0.68, cell]))


def test_a_set_does_without_a_p_value_that_is_a_word():
    found = read(two_sets(pip=[0.3, 0.68, 0.99], p=["1e-9", "NS", "1e-12"]))
    assert found.strengths == pytest.approx([9, 12])


def test_the_columns_that_were_used_are_named(caplog):
    caplog.set_level("INFO", "brw")
    read(two_sets(pip=[0.3, 0.68, 0.99], consequence="missense_variant"))
    assert "by columns 1 'locus', 4 'cs', 5 'pip'; 3 variants make 2 loci" in caplog.text
    assert "protein changes from column 6 'consequence'" in caplog.text


def test_only_a_table_of_uk_biobanks_width_and_methods_gets_its_headings():
    def header(width, method):
        Path("l.bed").write_text("\t".join(["chr1", *"123456789", method, *"1" * (width - 11)]))
        name_uk_biobank_columns(table := peek(("l.bed", brw.ReadOptions(header=False))))
        return table.header

    assert header(23, "SUSIE")[17:19] == ["pip", "cs_id"]
    assert not any([header(22, "SUSIE"), header(24, "SUSIE"), header(23, "OTHER")])

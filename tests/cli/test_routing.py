"""Every reading flag reaches every file."""

import pandas as pd
import pytest
from support import GENES, SEEDS, tsv, write


@pytest.fixture
def find(manifest, cli):
    def run(*flags, status=0):
        printed = cli("find", *flags, "--bundle", manifest, "--no-store", "-o", "-", status=status)
        return printed.err if status else tsv(printed.out)

    return run


def workbook(name, **sheets):
    with pd.ExcelWriter(name) as book:
        for sheet, columns in sheets.items():
            pd.DataFrame(columns).to_excel(book, sheet_name=sheet, index=False)
    return name


def test_a_flag_goes_to_the_one_file_that_it_fits(find, tmp_path):
    seeds = write(tmp_path / "seeds.txt", [[gene] for gene in SEEDS])
    two = {"left": GENES[20:23], "right": GENES[30:33]}
    book = workbook("c.xlsx", One={"gene": GENES[40:43]}, Two=two)
    for query in seeds, "Smith's ataxia":
        found = find(query, "--candidates", book, "--sheet", "Two", "--column", "right")
        assert set(found["gene"]) == set(GENES[30:33])


def test_a_flag_that_fits_two_files_is_for_the_seeds_or_else_asks(find):
    sheets = {"One": {"gene": SEEDS}, "Two": {"gene": GENES[40:43]}}
    seeds, candidates = workbook("s.xlsx", **sheets), workbook("c.xlsx", **sheets)
    found = find(
        "--seeds", seeds, "--candidates", candidates, "--sheet", "One", "--sheet", "candidates:Two"
    )
    assert set(found["gene"]) == set(GENES[40:43])
    sets = {"gene": [*SEEDS, GENES[41]] * 2, "term": ["a"] * 9 + ["b"] * 9}
    flags = (
        "Smith's ataxia",
        "--candidates",
        candidates,
        "--add",
        workbook("t.xlsx", One={}, Two=sets),
    )
    assert "is for (t.xlsx, candidates)" in find(*flags, "--sheet", "Two", status=1)
    found = find(*flags, "--sheet", "t.xlsx:Two", "--sheet", "candidates:Two")
    assert found["gene"][0] == GENES[41]


def test_encoding_header_and_top_reach_the_candidates(find, tmp_path):
    rows = f"{GENES[50]}\tč\n{GENES[40]}\t1\n{GENES[41]}\t2\n{GENES[42]}\t3\n"
    (tmp_path / "c.txt").write_bytes(rows.encode("cp1250"))
    flags = (
        "--encoding",
        "cp1250",
        "--header-in",
        "candidates",
        "--top",
        "2",
        "--by",
        "candidates:č desc",
    )
    assert set(find("Smith's ataxia", "--candidates", "c.txt", *flags)["gene"]) == set(GENES[41:43])

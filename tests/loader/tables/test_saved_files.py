"""Files as people and their programs save them."""

import csv
import datetime
import gzip
import io
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brw import InputError, ReadOptions
from brw.data.inputs import read_input
from brw.loader.genes.recognition import Recogniser
from brw.loader.tables import containers, text
from brw.loader.tables.table import Table

EDGES = [("BRCA1", "NA", 0.5), ("672", "TP53", 1.25), ("NA", "TP53", 0.75), ("ATM", "C6orf97", 2.0)]


def read(kind, content, name="input.txt", **options):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_input(kind, name, ReadOptions(**options))


def edges_of(source):
    table = source.table
    weights = [None] * len(table) if table.weights is None else table.weights
    rows = zip(table.first, table.second, weights, strict=True)
    return sorted((table.genes[a], table.genes[b], weight) for a, b, weight in rows)


@given(
    delimiter=st.sampled_from("\t,; "),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    header=st.sampled_from(
        [None, ("gene1", "gene2", "weight"), ("Protéine A", "Protéine B", "Poids")]
    ),
    above=st.sampled_from([[], ["# a comment", ""], ["Interactions from our own screen"]]),
    gaps=st.booleans(),
    floats=st.booleans(),
    packed=st.booleans(),
    chunk=st.sampled_from([8, 20, 2**16]),
)
@pytest.mark.filterwarnings("error")
def test_any_way_of_saving_gives_the_clean_edges(
    delimiter, quoting, ending, encoding, header, above, gaps, floats, packed, chunk
):
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, quoting=quoting, lineterminator=ending)
    buffer.write("".join(line + ending for line in above))
    writer.writerows([header] if header else [])
    for a, b, weight in EDGES:
        number = str(weight).replace(".", "," if delimiter == ";" else ".")
        writer.writerow([a + ".0" * (floats and a.isdigit()), b, number])
        writer.writerows([["", "", ""]] * gaps)
    content = buffer.getvalue().encode(encoding)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(containers, "CHUNK", chunk)
        assert edges_of(read("network", gzip.compress(content) if packed else content)) == sorted(
            EDGES
        )


@given(
    st.sampled_from(["network", "annotations", "diseases", "genes", "ontology", "seeds"]), st.data()
)
def test_any_content_is_read_or_refused_with_the_files_name(kind, data):
    pieces = ["A", "gene", "1", "-1", "GO:1", "nan", '"', "#", "\t", ",", ";", " ", "\n", "/", "é"]
    for _ in range(15):
        content = data.draw(
            st.binary() | st.lists(st.sampled_from(pieces), max_size=25).map("".join)
        )
        try:
            assert len(read(kind, content).table)
        except InputError as error:
            assert "input.txt" in str(error)


@pytest.mark.parametrize(
    "first",
    [
        "u\tv",
        "source\ttarget",
        "Gene_A\tGene_B",
        "#node1\tnode2",
        "from\tto",
        "src\tdst",
        "0\t1",
        "GENE1\tGENE2",
    ],
)
def test_a_header_is_not_an_edge(first):
    assert read("network", f"{first}\nBRCA1\tTP53\nATM\tTP53\n").table.genes == [
        "ATM",
        "BRCA1",
        "TP53",
    ]


@pytest.mark.parametrize(
    "rows",
    ["A B|C D", "a b|c d", "gene1 gene2|gene3 gene4", "geneA geneB|geneC geneD", "SRC DST|TP53 ATM",
     "SET REST|TP53 ATM", "atm atr|TP53 NBN", "Atm Atr|Trp53 Nbn", "0 1|2 3", "NA TF|TP53 ATM"],
)  # fmt: skip
def test_a_first_edge_is_not_a_header(rows):
    assert len(read("network", rows.replace("|", "\n")).table) == 2


@pytest.mark.parametrize(
    "content",
    [
        "BRCA1\nNA\n672\n",
        "Gene Symbol\n BRCA1\xa0\n\n'NA\n672.0\n",
        "My favourite genes\nBRCA1\nNA\n672",
        "BRCA1, NA, 672",
        "BRCA1 NA\n672",
        "# known\nBRCA1;\nNA;\n672;\n",
        "rank,gene,note\n1,BRCA1,x\n2,NA,y\n3,672,z\n",
        ',symbol\n0,BRCA1\n1,NA\n2,"=""672"""\n',
        "BRCA1\tDNA repair\nNA\tunknown\n672\tan id\n",
    ],
)
def test_seed_lists(content):
    assert read("seeds", content).table.genes == ["BRCA1", "NA", "672"]


def test_seed_weights_and_columns():
    assert read("seeds", "BRCA1;0,5\nATM;2\n").table.weights == [0.5, 2]
    table = "hit\tbest\tweight\nBRCA1\tATM\t3\n"
    assert read("seeds", table, column="best").table.genes == ["ATM"]
    assert read("seeds", table, column="1").table.weights == [3]
    with pytest.raises(InputError, match="hit, best, weight"):
        read("seeds", table, column="other")


def test_pandas_and_r_row_names_are_not_genes():
    frame = pd.DataFrame(EDGES, columns=["a_gene", "b_gene", "score"])
    assert edges_of(read("network", frame.to_csv())) == sorted(EDGES)
    assert edges_of(read_input("network", frame)) == sorted(EDGES)
    rows = "".join(f'"{i}" "{a}" "{b}" {w}\n' for i, (a, b, w) in enumerate(EDGES, 1))
    assert edges_of(read("network", '"from" "to" "weight"\n' + rows)) == sorted(EDGES)


def test_workbooks_and_archives_need_a_choice_only_if_there_is_one():
    book = openpyxl.Workbook()
    for row in (["Known genes of our cohort"], [], ["Gene", "Weight"], ["ATM", 1]):
        book.active.append(row)
    book.active.append([datetime.date(2024, 9, 2), 2.5])
    book.save("a.xlsx")
    table = read_input("seeds", "a.xlsx").table
    assert (table.genes, table.weights) == (["ATM", "2-Sep"], [1, 2.5])
    book.create_sheet("More").append([672])
    book.save("a.xlsx")
    with pytest.raises(InputError, match=r"Sheet, More\. Choose one with --sheet"):
        read_input("seeds", "a.xlsx")
    assert read_input("seeds", "a.xlsx", ReadOptions(sheet="More")).table.genes == ["672"]
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.writestr("X-Mus_musculus.txt", "Atm Nbn")
        archive.writestr("X-Homo_sapiens.txt", "ATM NBN")
    assert read_input("network", "all.zip").table.genes == ["ATM", "NBN"]


def test_empty_columns_odd_spaces_and_a_stray_byte():
    assert edges_of(read("network", "\tATM\t\tNBN\t\t2\n")) == [("ATM", "NBN", 2)]
    rows = "Sjögren\xa0syndrome,IRF5\nSjo\u0308gren syndrome,STAT4\n".encode()
    source = read("diseases", rows + "Behçet,IL10\n".encode("cp1252"))
    assert source.table.sets == ["Behçet", "Sjögren syndrome"]
    assert "Windows-1252" in source.notes[0]
    with pytest.raises(InputError, match=r"line 1: The gene is missing: '0\.5'"):
        read("network", "ATM\t0.5\n")


def test_dates_in_a_network_are_restored_unless_they_have_two_meanings():
    source = read("network", "2-Sep\tATM\n1-Mar\tATM\n")
    assert source.table.genes == ["1-Mar", "ATM", "SEPT2"]
    assert "MARCH1 or MARC1" in source.notes[0]


@pytest.mark.parametrize(
    "line, cause",
    [("C\tD\t-1", "negative"), ("C\tD\tnan", "not a finite"), ("C\tD\tinf", "not a finite"),
     ("C\tD\thigh", "not a number"), ("C", "3 columns"), ("C\t\t1", "missing"),
     ("#N/A\tD\t1", "missing"), ("C\tD\t1,000", "thousands")],
)  # fmt: skip
@pytest.mark.parametrize("before", [2, 20_000])
def test_a_bad_row_is_named_with_its_line(line, cause, before):
    with pytest.raises(InputError, match=f"input.txt, line {before + 2}: .*{cause}"):
        read("network", "# title\r\n" + "A\tB\t0.5\r\n" * before + line + "\r\nA\tC\t0.5\r\n")


@pytest.mark.parametrize(
    "content, cause",
    [(b"", "no data"), (gzip.compress(b"A B\n" * 9999, mtime=0)[:-20], "cannot be unpacked"),
     (b"<!DOCTYPE html><p>Moved", "web page"), (b"\x89PNG\0\0\0\1", "binary"),
     (b"\xd0\xcf\x11\xe0", "old Excel"), (b"format-version: 1.2\n[Term]\nid: X", "holds ontology")],
)  # fmt: skip
def test_the_wrong_kind_of_file_is_named(content, cause):
    with pytest.raises(InputError, match=cause):
        read("network", content)


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="line 2: The line is longer"):
        read("network", "A B\n" + "x" * (text.LONGEST_LINE + 1))
    monkeypatch.setattr(containers, "RATIO_FROM", 2**20)
    with pytest.raises(InputError, match="200 times its size"):
        read("network", gzip.compress(b"A B\n" * 10**6))
    monkeypatch.setattr(containers, "LARGEST_SIZE", 1000)
    with pytest.raises(InputError, match="more than the limit"):
        read("network", b"A B\n" * 1000)


@given(
    st.sampled_from("\t, "),
    st.lists(
        st.sampled_from(["{}", "{}", "{}", "{}{}", "{} ", " {}", "{}\t", "\u2003"]), max_size=6
    ),
    st.sampled_from(["", " "]),
)
def test_columns_read_in_bulk_are_those_read_row_by_row(delimiter, gaps, margin):
    lines = [f"A{i}{delimiter}B{i}{delimiter}1" for i in range(12)]
    lines += [f"{margin}C{gap.format(delimiter, delimiter)}D{delimiter}2{margin}" for gap in gaps]
    container = containers.Container("rows", data="\n".join(lines).encode())
    table = Table(text.Text(container), False, Recogniser())

    def outcome(rows):
        try:
            return [(line, a.strip(), b.strip()) for line, a, b in rows]
        except InputError as error:
            return str(error)

    in_bulk = (row for at, cells in table.columns(0, 2) for row in zip(at, *cells, strict=True))
    assert outcome(in_bulk) == outcome((at, cells[0], cells[2]) for at, cells in table.rows(3))
    assert gaps or isinstance(next(table.columns(0, 2))[0], range)  # it took the bulk path

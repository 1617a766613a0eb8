"""Networks in XML and JSON, workbooks and pipes: what is read, what is refused, and the limits."""

import io
import json
import os
import re
import sys
import zipfile
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
from layouts import content, got, read

import brw
from brw import InputError
from brw.data.inputs import read_input
from brw.loader.tables import containers, markup

EDGES = {"ATM NBN": 0.5, "NBN TP53": 2}
NAMES = ["ATM", "NBN", "TP53"]
PAIRS = [(0, 1, 0.5), (1, 2, 2.0)]


def graph(ids, **attributes):
    made = nx.Graph()
    made.add_nodes_from((n, {k: v[i] for k, v in attributes.items()}) for i, n in enumerate(ids))
    made.add_weighted_edges_from((ids[a], ids[b], weight) for a, b, weight in PAIRS)
    return made


@pytest.mark.parametrize(
    "made",
    [
        graph(NAMES),
        graph(NAMES, label=["a kinase", "a repair protein", "a guardian"]),
        graph(["n0", "n1", "n2"], name=NAMES),
        graph(["472", "4683", "1"], name=["first one", "second one", "third one"], x=NAMES),
    ],
)
def test_graphml_and_cytoscape_json(made):
    assert got("network", "\n".join(nx.generate_graphml(made))) == EDGES
    assert got("network", json.dumps(nx.cytoscape_data(made))) == EDGES


def test_made_up_names_and_chosen_attributes():
    text = "\n".join(nx.generate_graphml(graph(["0", "1", "2"], name="abc", other="xyz")))
    assert got("network", text) == {"a b": 0.5, "b c": 2}
    assert got("network", text, column="other", weight_column="none") == {"x y", "y z"}
    with pytest.raises(InputError, match=r"'size'\. The attributes are: id, name, other"):
        read("network", text, column="size")


def test_cx_and_cx2():
    nodes = [{"nodes": [{"@id": i, "n": name}]} for i, name in enumerate(NAMES)]
    edges = [{"@id": 7 + a, "s": a, "t": b} for a, b, _ in PAIRS]
    said = [{"po": 7 + a, "n": "weight", "v": str(weight), "d": "double"} for a, _, weight in PAIRS]
    cx = [{"numberVerification": []}, *nodes, {"edges": edges}, {"edgeAttributes": said}]
    declared = {"nodes": {"name": {"a": "n"}}, "edges": {"score": {"a": "w", "v": 2}}}
    cx2 = [
        {"CXVersion": "2.0"},
        {"attributeDeclarations": [declared]},
        {"nodes": [{"id": i, "v": {"n": name}} for i, name in enumerate(NAMES)]},
        {"edges": [{"id": 0, "s": 0, "t": 1, "v": {"w": 0.5}}, {"id": 1, "s": 1, "t": 2}]},
    ]
    assert got("network", json.dumps(cx)) == got("network", "\ufeff" + json.dumps(cx2)) == EDGES


@pytest.mark.parametrize("ending", ["graphml", "cyjs"])
def test_our_own_exports_keep_the_networks_names(ending):
    edges = [("472", "4683"), ("4683", "7157"), ("7157", "672")]
    ranking = brw.prioritize(brw.Dataset.from_files(edges), ["472"], method="rwr")
    brw.export(ranking, f"module.{ending}")
    back = read_input("network", f"module.{ending}")
    assert content(back.table) == content(read_input("network", edges).table)


LAUGHS = '<?xml version="1.0"?><!DOCTYPE x [<!ENTITY a "ATM"><!ENTITY b "&a;&a;">]>'


@pytest.mark.parametrize(
    "kind, text, cause",
    [
        ("network", LAUGHS + '<graphml><node id="&b;"/></graphml>', "entities"),
        ("network", '<?xml version="1.0"?><graphml>' + "<a>" * 200, "100 levels"),
        ("network", '<graphml>\n<node id="A">\n</graphml>', "line 3: The XML is damaged"),
        ("network", '<graphml><edge source="A" target="B"/></graphml>', "not a node"),
        ("network", '<?xml version="1.0"?><!-- <graphml> --><gexf/>', "This is GEXF"),
        ("network", '<graph label="x"><node id="1"/></graph>', "This is XGMML"),
        ("network", "graph [\n node [\n id 0 ]\n]", "This is GML"),
        ("network", "digraph G {\nA -> B\n}", "DOT"),
        ("network", "*Vertices 2\n1 A\n2 B", "Pajek"),
        ("network", '{"nodes": [], "links": []}', "This is JSON"),
        ("network", '{"elements": {"nodes": [{}], "edges": []}}', "lacks 'data'"),
        ("network", '{"elements": \n{"nodes": [', "line 2: The JSON is damaged"),
        ("network", '{"elements": ' + "[" * 100_000, "exceeds the limits"),
        ("seeds", '["ATM", "NBN"]', "This is JSON"),
        ("seeds", "{\\rtf1 ATM}", "RTF"),
        ("annotations", '[{"CXVersion": "2.0"}]', "holds a network"),
    ],
    ids=lambda value: value[:20],
)
def test_other_and_damaged_markup_is_refused_by_name(kind, text, cause):
    with pytest.raises(InputError, match=cause):
        read(kind, text)


@pytest.mark.parametrize("text", ["<graphml><a/></graphml>", '{"elements": []}'])
def test_markup_has_a_size_limit(text, monkeypatch):
    monkeypatch.setattr(markup, "LARGEST_XML", 10)
    monkeypatch.setattr(markup, "LARGEST_JSON", 10)
    with pytest.raises(InputError, match=r"limit of .* for this format"):
        read("network", text)


def workbook(cells, change=lambda part: part):
    book = openpyxl.Workbook()
    for place, value in cells.items():
        book.active[place] = value
    book.save("whole.xlsx")
    with zipfile.ZipFile("whole.xlsx") as old, zipfile.ZipFile("a.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return "a.xlsx"


def test_a_workbook_is_read_by_its_filled_cells():
    cells = {"A1": "gene", "B1": "term", "A2": "ATM", "B2": "GO:1", "A3": "NBN"}
    small = workbook(cells, lambda part: re.sub(rb'ref="[^"]*"', b'ref="A1"', part))
    assert content(read_input("annotations", small).table) == {"ATM GO:1"}
    assert read_input("seeds", workbook(cells | {"XFD99999": "x"})).table.genes == ["ATM", "NBN"]
    with pytest.raises(InputError, match="entities"):
        read_input("seeds", workbook(cells, lambda part: LAUGHS.encode() + part))


class Endless(io.RawIOBase):
    def __init__(self, pattern):
        self.pattern, self.given = pattern, 0

    def read(self, size):
        self.given += size
        assert self.given < 2**25
        return self.pattern * (size // len(self.pattern))


@pytest.mark.parametrize(
    "pattern, cause", [(b"\0\0", "binary"), (b"x", "line is longer"), (b"A B\n", "than the limit")]
)
def test_an_endless_pipe_meets_the_limits_of_a_file(pattern, cause, monkeypatch):
    monkeypatch.setattr(sys, "stdin", type("Input", (), {"buffer": Endless(pattern)}))
    monkeypatch.setattr(containers, "LARGEST_SIZE", 2**24 if len(pattern) < 3 else 2**18)
    with pytest.raises(InputError, match=f"standard input.*{cause}"):
        read_input("network", "-")


def test_a_pipe_may_hold_a_workbook(monkeypatch):
    data = Path(workbook({"A1": "ATM", "B1": "NBN"})).read_bytes()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    piped, stored = read_input("network", "-"), read_input("network", "a.xlsx")
    assert (content(piped.table), piped.checksum) == ({"ATM NBN"}, stored.checksum)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_that_is_not_utf8():
    source = read("seeds", "ATM", name=os.fsdecode(b"g\xe8nes.txt"))
    assert (source.name, source.file) == ("g\ufffdnes", "g\ufffdnes.txt")
    assert source.path == str(Path.cwd() / source.file)

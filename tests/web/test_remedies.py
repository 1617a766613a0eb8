"""The page's messages name its own controls, and never a flag of the command line."""

import ast
import re

import pytest
from support import GENES, ROOT, write

from brw.web.remedies import REWORDED, without_flags


def messages():
    """Every text of the source, with X for each value that is put into it."""
    paths = (path for folder in ("app", "loader") for path in (ROOT / folder).rglob("*.py"))
    for path in (path for path in paths if path.name != "remedies.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.JoinedStr):
                yield "".join(x.value if isinstance(x, ast.Constant) else "X" for x in node.values)
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value


@pytest.mark.parametrize(
    ("message", "wanted"),
    [
        ("Choose one with --sheet.", "Choose one in the field “Sheet”."),
        ("Name them with --columns A,B.", "Name them by typing A,B in the field “Columns”."),
        ('Use --where "a != b".', "Type “a != b” in the field “Keep rows where”."),
        ("If so, use --no-header.", "If so, tick the option “The first row is data”."),
        ("--p must be small.", "The field “P-value threshold” must be small."),
        (
            "Give --top 5 --by padj.",
            "Type 5 in the field “Number of rows”, with padj in the field “Best rows by”.",
        ),
        ("It is odd. Use --method rwr. Or ask.", "It is odd. Or ask."),
        ("It is odd. Run brw loci FILE --build 38.", "It is odd."),
        ("It is odd. For the gene, give --seed ABC.", "It is odd."),
        ("No disease is named '--sheet'.", "No disease is named '--sheet'."),
    ],
)
def test_a_flag_becomes_its_field_or_is_left_out(message, wanted):
    assert without_flags(message) == wanted


def test_no_message_keeps_a_flag_and_each_rewording_still_has_its_message():
    texts = list(messages())
    flagged = [text for text in texts if re.search(r" --[a-z]", text)]
    assert len(flagged) > 100
    assert [text for text in flagged if re.search(r" --[a-z]", without_flags(text))] == []
    assert [old for old in REWORDED if not any(old in text for text in texts)] == []


def test_a_warning_and_the_verdict_name_the_controls(serve, placed, tmp_path):
    site = serve(placed)
    leads = write(tmp_path / "a.txt", [("chr", "pos", "p"), (1, 1001000, 1e-3)])
    asked = {"files": [site.file(leads, "leads")], "build": "toy1", "independent": True}
    for_programs = site.ask(**asked).json()
    assert "--disease" in for_programs["trust"] and "--p" in str(for_programs["messages"])
    html = site.ask("/page/answer", **asked).json()["answer"]
    assert "type 5e-8 in the field “P-value threshold”" in html and "under “Known genes”" in html
    assert not re.search(r" --[a-z]", html)


def test_the_button_of_a_refused_build_leads_to_an_answer(serve, placed, tmp_path):
    site = serve(placed)
    genes = write(tmp_path / "genes.txt", zip(GENES[20:24]))
    stated = write(tmp_path / "leads.txt", [("chr", "pos", "build"), (1, 1001000, "toy1")])
    plain = write(tmp_path / "plain.txt", [("chr", "pos"), (1, 1001000)])
    for file, role, build, label in [
        (genes, "candidates", "toy1", "Remove my choice of a build"),
        (genes, "seeds", "toy1", "Remove my choice of a build"),
        (stated, "leads", "38", "Remove my choice of a build"),
        (plain, "leads", None, "Build toy1"),
    ]:
        asked = {"query": "D:1", "files": [site.file(file, role)], "build": build}
        (button,) = site.refused(**asked)["buttons"]
        assert button["label"] == label
        assert "answer" in site.ask("/page/answer", **asked | button["change"]).json()

"""The examples in the README and docs/ run against a real Neo4j and print what the pages show.

In a ``console`` block, each shown line must appear in order; ``...`` stands for any text.
"""

import doctest
import re
import shlex
import shutil

import pytest
import typer.main
from support import ROOT

import brw
from brw.analysis import parameters
from brw.analysis.rankers import METHODS
from brw.cli import application
from brw.loader.formats import FORMATS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)


def check_console(block, cli):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        program, *arguments = shlex.split(command)
        assert program == "brw"
        printed = cli(*arguments, terminal=True)
        text = " ".join((printed.err + printed.out).split())
        pieces = [" ".join(piece.split()) for line in shown for piece in line.split("...")]
        position = 0
        for piece in filter(None, pieces):
            assert piece in text[position:], f"{command}\n{printed.err}{printed.out}"
            position = text.index(piece, position) + len(piece)


def check_page(page, cli, database):
    """Returns how many examples ran."""
    names, count = {}, 0
    for language, block in blocks(page):
        if language == "console":
            check_console(block, cli)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
            flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
            assert not doctest.DocTestRunner(optionflags=flags).run(test, clear_globs=False).failed
            names = test.globs
        elif language == "cypher":
            first_row = re.search(r"// first row: (.*)", block)[1]
            assert ", ".join(map(str, database.query(block).iloc[0])).startswith(first_row)
        else:
            continue
        count += 1
    return count


def test_the_readme_then_the_cookbook_then_the_tutorial(database, cli, tmp_path):
    shutil.copytree(ROOT / "docs" / "tutorial", tmp_path, dirs_exist_ok=True)
    for page in ("README.md", "docs/graph.md", "docs/tutorial.md", "docs/api.md"):
        assert check_page(page, cli, database)
    assert "Hereditary breast" in (tmp_path / "brw-demo.html").read_text()
    assert "FANCB" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("module", [brw, parameters, *(m.ranker for m in METHODS.values())])
def test_a_docstrings_example(module):
    result = doctest.testmod(module)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_pages_are_complete():
    commands = typer.main.get_command(application([])).commands
    pages = {page.stem: page.read_text() for page in PAGES}
    assert [name for name in commands if f"brw {name}" not in pages["commands"]] == []
    assert [name for name in brw.__all__ if name not in pages["api"]] == []
    names = [
        name for kind in ("network", "annotations", "diseases", "genes") for name in FORMATS[kind]
    ]
    assert [name for name in names if f"`{name}`" not in pages["formats"]] == []

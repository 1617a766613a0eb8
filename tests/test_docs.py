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
from brw.data.manifest import read_manifest
from brw.loader.formats import FORMATS

DOCS = ROOT / "docs"
PAGES = sorted([*ROOT.glob("*.md"), *DOCS.glob("*.md"), *DOCS.glob("*/*.md")])
TUTORIALS = sorted(DOCS.glob("tutorial/*.md"))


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


def check_page(page, cli):
    """Returns how many examples ran."""
    names, count = {}, 0
    for language, block in blocks(page):
        if language == "console":
            check_console(block, cli)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, str(page), str(page), 0)
            flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
            assert not doctest.DocTestRunner(optionflags=flags).run(test, clear_globs=False).failed
            names = test.globs
        elif language == "cypher":
            first_row = re.search(r"// first row: (.*)", block)[1]
            with brw.Database() as database:
                assert ", ".join(map(str, database.query(block).iloc[0])).startswith(first_row)
        else:
            continue
        count += 1
    return count


def test_the_readme_the_tutorial_the_cookbook_and_the_api_from_an_empty_home(
    human_home, cli, tmp_path
):
    shutil.copytree(DOCS / "tutorial", tmp_path, dirs_exist_ok=True)
    assert check_page("README.md", cli)
    without_examples = [page.name for page in TUTORIALS if not check_page(page, cli)]
    assert without_examples == ["update.md"]  # its commands download
    cli("demo")
    assert check_page("docs/graph.md", cli)
    assert check_page("docs/api.md", cli)
    assert "Hereditary breast" in (tmp_path / "brw-demo.html").read_text()
    assert "ANGPTL3" in (tmp_path / "loci.html").read_text()
    with brw.Database() as database:  # nothing is left that would change a later result
        assert all(name.startswith("human/") for name in database.sources()["name"])


def test_the_manifest_in_the_manual_reads(tmp_path):
    (manifest,) = [block for language, block in blocks("docs/bundles.md") if language == "toml"]
    (tmp_path / "bundle.toml").write_text(manifest)
    (tmp_path / "cell-types.tsv.gz").touch()
    names = {entry.name for entry in read_manifest(tmp_path).entries}
    assert {"cell-types", "go"} <= names
    assert "publications" not in names


@pytest.mark.parametrize("module", [brw, parameters, *(m.ranker for m in METHODS.values())])
def test_a_docstrings_example(module):
    result = doctest.testmod(module)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_a_tutorial_links_to_each_example_file_that_it_uses():
    files = [file.name for file in DOCS.glob("tutorial/*") if file.suffix != ".md"]
    for page in TUTORIALS:
        words = " ".join(block for _, block in blocks(page)).split()
        used = [name for name in files if name in words]
        assert [name for name in used if f"]({name})" not in page.read_text()] == [], page.name


def test_the_glossary_is_in_alphabetical_order():
    terms = re.findall(r"^\| \*\*([^*,]+)", (DOCS / "glossary.md").read_text(), re.MULTILINE)
    assert terms
    assert terms == sorted(terms, key=str.lower)


def test_the_citation_and_the_changelog_have_the_version():
    assert f"\nversion: {brw.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert f"\n## {brw.__version__}\n" in (ROOT / "CHANGELOG.md").read_text()


def test_the_guides_name_every_command_function_and_format():
    commands = typer.main.get_command(application([])).commands
    pages = {page.stem: page.read_text() for page in DOCS.glob("*.md")}
    assert [name for name in commands if f"brw {name}" not in pages["commands"]] == []
    assert [name for name in brw.__all__ if name not in pages["api"]] == []
    names = [
        name for kind in ("network", "annotations", "diseases", "genes") for name in FORMATS[kind]
    ]
    assert [name for name in names if f"`{name}`" not in pages["formats"]] == []

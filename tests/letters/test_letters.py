"""Terms from prose: the sentences of sentences.txt, the command, and the way back to `find`."""

import logging
import re
import textwrap
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import HOSTILE, tsv

import brw
from brw.letters.findings import LONGEST_TEXT, findings_in

LINES = Path(__file__).with_name("sentences.txt").read_text("utf-8").splitlines()
LABELLED = [
    (text.strip().replace(r"\n", "\n").replace(r"\t", "\t"), terms.strip())
    for text, terms in (line.rsplit("|", 1) for line in LINES if "|" in line)
]
LETTER = """Dear colleague, I saw patient 4711 today. He has limb ataxia and is not troubled by
deafness. His mother has a clumsy gait. There is possible shaking.
"""


@pytest.fixture
def known(human_home):
    return brw.Dataset.human().parts.phenotypes


def marked(findings):
    """Findings, written as the labels are."""
    marks = {"relative": "~", "uncertain": "?", "ambiguous": "?", "also present": "!"}
    return ", ".join(marks.get(x.unused, "-" if x.excluded else "") + x.name for x in findings)


def test_each_sentence_gives_its_labelled_terms(known):
    assert len(LABELLED) > 130
    assert [(text, marked(findings_in(known, text))) for text, _ in LABELLED] == LABELLED


def test_a_sentence_means_the_same_in_a_letter_and_on_a_narrow_page(known):
    sentences = [(text, terms) for text, terms in LABELLED if not {"\n", ":"} & set(text)]
    for text, terms in sentences:
        paragraph = f"I was very pleased to review this child in our clinic again today. {text}"
        for width in 60, 72, 80:
            wrapped = textwrap.fill(paragraph, width, break_on_hyphens=False).replace("\n", "\r\n")
            if all(line[0].islower() for line in wrapped.splitlines()[1:]) and text[-1] == ".":
                letter = f"Dear colleague,\r\n\r\n{wrapped}\r\n\r\nYours sincerely"
                assert marked(findings_in(known, letter)) == terms, wrapped


def test_a_term_that_is_denied_once_and_present_later_is_present(known):
    found = findings_in(known, "No seizures as a baby. Seizures began at three. No ataxia.")
    assert marked(found) == "!Seizure, Seizure, -Ataxia"
    assert marked(findings_in(known, "No seizures. His father has seizures.")) == (
        "-Seizure, ~Seizure"
    )


def test_any_text_gives_the_words_that_stand_at_each_place(known):
    pieces = [word for text, _ in LABELLED[::5] for word in text.split()]
    pieces += ["\n", "\r\n", "\t", "(", ")", "@", "?", ":", "\u0301", "\U0001f642", "İ", "-", "_"]

    @given(st.lists(st.sampled_from(pieces) | st.text(max_size=4), max_size=60))
    def check(words):
        text = " ".join(words)
        for each in findings_in(known, text):
            assert each.words == " ".join(text[each.start : each.end].split()) != ""

    check()


def test_the_longest_text_is_read_however_it_is_punctuated(known):
    for unit in "no ataxia, tremor or ", "his mother and ", "short and ", "( ", "a":
        findings_in(known, unit * (20_000 // len(unit)))
    assert len(findings_in(known, "ataxia, " * 2000)) == 2000
    with pytest.raises(brw.InputError, match="limit of 200,000"):
        findings_in(known, "a" * (LONGEST_TEXT + 1))


def test_the_annotated_abstracts(known, shared):
    abstracts = pd.read_csv(shared / "patients" / "abstracts.tsv.gz", sep="\t")
    right = found = wanted = 0
    for text, terms in zip(abstracts["text"], abstracts["terms"], strict=True):
        gold = {known.ids[term] for id_ in terms.split("|") for term in known.by_id(id_) or ()}
        own = {each.term for each in findings_in(known, text)}
        right, found, wanted = right + len(gold & own), found + len(own), wanted + len(gold)
    assert 2 * right / (found + wanted) >= 0.70 and right / found >= 0.80


def used(ranking):
    return ranking.phenotypes[["name", "excluded"]].to_numpy().tolist()


@pytest.mark.parametrize("name", ["case.tsv", "case.csv", "case.xlsx"])
def test_find_reads_the_table_back_without_the_unused_rows(cli, clinic, name):
    Path("secret.txt").write_text(LETTER)
    said = cli("phenotypes", "secret.txt", "-o", name, "--bundle", clinic)
    assert re.search(r"not used: relative +HP:0000003 +Ataxia +clumsy gait +mother", said.out)
    ranking = brw.find(name, bundle=clinic, store=False)
    assert used(ranking) == [["Limb ataxia", False], ["Deafness", True]]
    assert not re.search("4711|secret", said.out + said.err)


def test_a_row_is_used_once_its_mark_is_cleared(clinic, caplog):
    caplog.set_level(logging.DEBUG, "brw")
    table = brw.phenotypes_in(LETTER, bundle=clinic)
    assert list(table)[:5] == ["term", "name", "excluded", "start", "end"]
    assert table["unused"].tolist() == ["", "", "relative", "uncertain"]
    assert len(used(brw.find(phenotypes=table, bundle=clinic, store=False))) == 2
    assert 'marked in the column "unused" are left out: 2' in caplog.text
    table.loc[3, "unused"] = ""
    assert used(brw.find(phenotypes=table, bundle=clinic, store=False))[2] == ["Shaking", False]
    with pytest.raises(brw.InputError, match="unused"):
        brw.find(phenotypes=table[2:3], bundle=clinic, store=False)
    files = (path for path in brw.home.home().rglob("*.*") if path.is_file())
    kept = (path.read_bytes() for path in files if path.stat().st_size < 1e6)
    assert "4711" not in caplog.text and not any(b"patient 4711" in each for each in kept)


def test_a_pipe_gets_the_whole_table_and_no_term_gets_a_warning(cli, clinic):
    table = tsv(cli("phenotypes", "-", "--bundle", clinic, stdin=LETTER + HOSTILE).out)
    assert [LETTER[a:b] for a, b in table[["start", "end"]].to_numpy()] == list(table["words"])
    said = cli("phenotypes", "-", "--bundle", clinic, stdin="Er hat eine Ataxie.")
    assert "No phenotype was found" in said.err and said.out.startswith("term\tname\texcluded")


@pytest.mark.parametrize(
    "text", [LETTER, "He has ataxia.", "The boy was well until May.\nHe is 4711 days old.\n"]
)
def test_running_text_is_never_ranked_or_quoted(cli, clinic, text):
    Path("secret.txt").write_text(text)
    for query in (["secret.txt"], [text], ["--phenotype", "secret.txt"]):
        said = cli("find", *query, "--bundle", clinic, "--no-store", status=1).err
        assert "brw phenotypes LETTER" in said and not re.search("4711|secret", said)


def test_a_list_of_genes_under_a_sentence_is_no_letter(clinic):
    Path("genes.txt").write_text("These are the genes that she has\nT00X\nT01X\nT02X\n")
    assert brw.find("genes.txt", bundle=clinic, store=False).kind == "seeds"


def test_what_is_no_plain_text_is_refused_with_a_remedy(cli, clinic, manifest):
    for content in b"%PDF-1.4", b"{\\rtf1 He has ataxia}", b"\x01\x00\x00\x02\x00":
        Path("secret.doc").write_bytes(content)
        said = cli("phenotypes", "secret.doc", "--bundle", clinic, status=1).err
        assert "Save the letter as plain text" in said and "secret" not in said
    Path("a.txt").write_text(LETTER)
    assert "JSON" in cli("phenotypes", "a.txt", "-o", "a.json", status=1).err
    assert "name of an input" in cli("phenotypes", "a.txt", "-o", "./a.txt", status=1).err
    assert "no phenotypes" in cli("phenotypes", "a.txt", "--bundle", manifest, status=1).err
    assert Path("a.txt").read_text() == LETTER
    with pytest.raises(brw.InputError, match="text itself"):
        brw.phenotypes_in(Path("a.txt"))

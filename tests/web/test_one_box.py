"""How a question arrives in the page, and that each new one starts clean. In Chromium."""

import pytest
from chromium import check_looks, screenshot
from pages import answered, ask, at_both_widths, by_command, drop, expect, listed, paste, visit
from support import GENES, SEEDS, TOY_LEADS

pytestmark = pytest.mark.browser
DISEASE = "Smith's ataxia"


def command(page):
    return page.text_content("#command").partition(" --bundle")[0]


def test_every_example_of_the_welcome_is_understood(page, serve, human_home):
    visit(page, serve("human"))
    screenshot(page, "welcome.png")
    page.click(".welcome a[data-help]")
    expect(page.locator("dialog h3")).to_have_text("Help")
    at_both_widths(page, "dialog")
    page.click("#close")
    readings = {
        "FANCA FANCC": "Read as 4 genes",
        "A table": "Read as 5 genes",
        "An invented case": "Read as a case, with 3 phenotypes present",
        "An invented letter": "with 3 phenotypes present and 1 absent",
        "Eight hits": "Read as 8 GWAS hits on the genome build GRCh38",
        "Parkinson disease": "Read as a disease, with 20 known genes",
    }
    assert page.locator("[data-example]").count() == len(readings)
    for example, reading in readings.items():
        page.click("#brand")
        page.click(f"[data-example]:has-text('{example}')")
        if "letter" in example:
            page.click("#accept")
        expect(page.locator("#reading")).to_contain_text(reading)
    page.click("#reading button:has-text('(GWAS) (38 genes)')")
    answered(page, "Parkinson disease (GWAS)")
    page.click("#reading button:has-text('(20 genes)')")
    answered(page, "Parkinson disease")
    assert "another list" not in page.inner_text("#answer header")
    check_looks(page)


def test_gwas_hits_after_a_disease_use_its_genes_only_when_asked(page, serve, placed, cli):
    visit(page, serve(placed))
    ask(page, DISEASE)
    answered(page, DISEASE)
    page.uncheck("[data-source=go]")
    expect(page.locator("#command")).to_contain_text("--without go")
    page.fill("#box", "smi")
    page.wait_for_selector("#suggestions li")
    drop(page, "leads.txt", zip(TOY_LEADS))
    expect(page.locator("#suggestions")).to_be_hidden()
    page.click("#trouble button:has-text('Build toy1')")
    answered(page, "Loci of leads")
    assert command(page) == "brw loci leads.txt --build toy1"
    assert page.input_value("#box") == ""
    wanted = by_command(page, cli)
    assert set(listed(page, "loci")) == set(wanted["gene"][wanted["rank"] == 1])

    page.click("#reading button:has-text('Use the known genes of')")
    answered(page, DISEASE)
    assert "with 8 known genes" in page.inner_text("#reading")
    ask(page, "D:2")
    answered(page, "Ménière disease")
    assert (command(page), page.locator("#files li").count()) == ("brw find D:2", 0)


def test_typed_positions_regions_and_a_pasted_table(page, serve, placed):
    visit(page, serve(placed))
    ask(page, "chr1:1,001,000; 2 1101000")
    expect(page.locator("#trouble")).to_contain_text("Choose one of these builds: toy1")
    at_both_widths(page)
    page.click("#trouble button:has-text('Build toy1')")
    answered(page, "Loci of your positions")
    assert sorted(listed(page, "loci")) == [GENES[0], GENES[16]]

    page.click("#brand")
    ask(page, "chr9:1,000,000-1,150,000")
    expect(page.locator("#trouble")).to_contain_text("Now type the disease")
    ask(page, DISEASE)
    page.click("#trouble button:has-text('Build toy1')")
    answered(page, DISEASE)
    assert sorted(listed(page)) == [GENES[8], GENES[23]]
    assert "Only your candidate genes" in page.inner_text("#reading")

    paste(page, "gene\tnote\n" + "\n".join(f"{gene}\tmine" for gene in GENES[30:34]))
    page.click("#trouble button:has-text('Start a new question')")
    answered(page, "your pasted text")
    assert command(page) == "brw find --seeds 'your pasted text.txt'"
    assert page.inner_text("#reading") == "Read as 4 genes, which are the seeds."


def test_a_refused_question_leaves_the_last_answer_in_place_and_in_use(page, serve, manifest):
    visit(page, serve(manifest))
    page.route("**/page/answer?whole=true", lambda call: None, times=1)  # it is still on its way
    ask(page, DISEASE)
    expect(page.locator("#verdict")).to_contain_text("Testing")
    before, address = listed(page), page.url
    ask(page, "no such thing")
    answered(page, DISEASE)
    expect(page.locator("#trouble")).to_contain_text(f"still that for “{DISEASE}”")
    assert (listed(page), page.url, page.input_value("#box")) == (before, address, "no such thing")
    at_both_widths(page)
    page.click(f"[data-seed={SEEDS[0]}]")
    expect(page.locator("#command")).to_contain_text(f"ataxia' --drop {SEEDS[0]}")
    assert (page.inner_text("#trouble"), page.input_value("#box")) == ("", DISEASE)

    ask(page, "T50X")  # a gene, and a name of the other disease
    page.click("#trouble button:has-text('The gene T50X')")
    answered(page, "T50X")
    page.reload()
    answered(page, "T50X")

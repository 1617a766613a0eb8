"""Each job through the page, in Chromium."""

import json
import re
from pathlib import Path

import pytest
from chromium import check_looks
from pages import ask, at_both_widths, by_command, expect, listed, settled, visit
from support import GENES, HOSTILE, SEEDS, TOY_LEADS, with_links, write

pytestmark = pytest.mark.browser


def test_a_disease_by_keyboard_with_a_seed_removed(page, serve, human_home, cli):
    visit(page, serve("human"))
    at_both_widths(page)
    page.focus("#box")
    page.keyboard.type("parkinson dis")
    expect(page.locator("#suggestions li").first).to_contain_text("20 genes")
    check_looks(page)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    settled(page)
    before = listed(page)
    page.focus("[data-seed=EIF4G1]")
    expect(page.locator("#origin")).to_contain_text("EIF4G1: ")
    page.keyboard.press("Enter")
    page.wait_for_selector(".dropped [data-seed=EIF4G1]:focus")
    settled(page)
    after = listed(page)
    assert before != after == by_command(page, cli)["gene"][:25].tolist()
    moved = [i for i, gene in enumerate(after) if before[i] != gene]
    assert page.locator("#candidates .move").count() == len(moved)
    assert "seeds ranked in the top" in page.inner_text("#verdict")
    at_both_widths(page)

    page.fill("#asked-gene", "alb")
    page.keyboard.press("Enter")
    expect(page.locator("dialog")).to_contain_text(" of 19,377")
    check_looks(page, "dialog")
    page.keyboard.press("Escape")
    page.reload()
    settled(page)
    assert listed(page) == after
    page.go_back()
    expect(page.locator(".dropped")).to_have_count(0)
    settled(page)
    assert listed(page) == before


def test_a_gene_that_curators_reject_is_added_back_and_removed_again(page, serve, manifest):
    with_links(manifest, "verdicts", ("D:1", SEEDS[0], -2), ("D:1", SEEDS[1], 5))
    visit(page, serve(manifest))
    ask(page, "Smith's ataxia")
    settled(page)
    titles = page.locator("#panel-seeds h3").all_text_contents()
    assert titles == ["Definitive (toy/verdicts)", "Rejected by curators"]
    at_both_widths(page)
    page.click(f".dropped [data-seed={SEEDS[0]}]")
    expect(page.locator(".dropped")).to_have_count(0)
    expect(page.locator("#command")).to_contain_text(SEEDS[0])
    page.click(f"[data-seed={SEEDS[0]}]")
    expect(page.locator(".dropped h3")).to_have_text("Rejected by curators")
    assert SEEDS[0] not in page.text_content("#command")


def test_a_late_answer_never_overwrites_a_newer_one_and_a_doubt_is_asked(page, serve, manifest):
    visit(page, serve(manifest))
    held = []
    page.route("**/page/answer*", lambda call: held.append(call), times=1)
    ask(page, "Smith's ataxia")
    expect(page.locator("#status")).to_have_text("Ranking…")
    ask(page, "shaking")
    page.click("#trouble button:has-text('Ménière')")
    settled(page)
    held[0].continue_()
    page.wait_for_timeout(500)
    assert page.inner_text("h1") == "Ménière disease"
    page.uncheck("[data-source=go]")
    expect(page.locator("#command")).to_contain_text("--without go")
    page.fill("#added", "NOSUCH")
    page.keyboard.press("Enter")
    expect(page.locator("#trouble")).to_contain_text("NOSUCH")
    at_both_widths(page)
    assert "NOSUCH" not in page.url


def test_phenotypes_with_candidates_stay_out_of_the_address(page, serve, clinic, cli, tmp_path):
    visit(page, serve(clinic), 390)
    Path("p.json").write_text(json.dumps({"phenotypicFeatures": [{"type": {"id": "HP:0000004"}}]}))
    page.set_input_files("#picker", "p.json")
    settled(page)
    page.set_input_files("#picker", write(tmp_path / "c.txt", zip([GENES[40], SEEDS[1], GENES[9]])))
    page.click("#trouble button:has-text('Rank only these genes')")
    expect(page.locator("#candidates tbody tr")).to_have_count(3)
    settled(page)
    assert listed(page) == by_command(page, cli)["gene"].tolist()
    assert (len(listed(page)), "?" in page.url) == (3, False)
    at_both_widths(page)


def test_close_leads_can_be_declared_independent(page, serve, placed, tmp_path):
    visit(page, serve(placed))
    chromosome, position = TOY_LEADS[0].split(":")
    rows = [(chromosome, int(position) + 100 * i, 0.1) for i in range(5)]
    page.set_input_files("#picker", write(tmp_path / "set.tsv", [("chr", "pos", "pip"), *rows]))
    expect(page.locator("[name=locus_column]")).to_be_focused()  # the first remedy with a field
    at_both_widths(page)
    page.click("#trouble button:has-text('Each row is an independent signal')")
    page.click("#trouble button:has-text('Build toy1')")
    expect(page.locator(".track")).to_have_count(5)
    at_both_widths(page)


def test_saving_and_opening_again_with_hostile_names(page, serve, manifest, database):
    table = manifest.with_name("rare.tsv")
    table.write_text(table.read_text().replace("Smith's ataxia", HOSTILE).replace("Early", HOSTILE))
    visit(page, serve(manifest, store=True))
    page.fill("#box", "onerror")
    page.click("#suggestions li")
    settled(page)
    assert page.inner_text("h1") == HOSTILE
    before = listed(page)
    page.fill("#run-name", f"My {HOSTILE}")
    page.keyboard.press("Enter")
    expect(page.locator("#saved")).to_contain_text("It is saved as the run")
    assert database.run().table["gene"][:25].tolist() == before
    page.click("#show-runs")
    expect(page.locator("#runs .small")).to_contain_text(f"{HOSTILE} · from known genes")
    assert re.search(r"20\d\d, \d+:\d\d", page.inner_text("#runs .small"))
    at_both_widths(page)
    page.click("#runs a")
    expect(page.locator("#reading")).to_contain_text(f"a saved run for {HOSTILE}")
    page.wait_for_selector("#in-browser")
    assert (page.inner_text("h1"), listed(page)) == (f"My {HOSTILE}", before)
    with page.expect_download() as download:
        page.click("#get-report")
    assert "<img" not in Path(download.value.path()).read_text()
    assert page.locator("img").count() == 0
    at_both_widths(page)

    assert page.locator("button[data-seed]").count() == 0
    page.click("#show-runs")
    page.click("#copy")
    expect(page.locator("#runs")).to_be_hidden()
    expect(page.locator("#status")).to_have_text("The top 20 is unchanged.")
    page.click(f"[data-seed={SEEDS[0]}]")
    expect(page.locator("#command")).to_contain_text(f"--drop {SEEDS[0]}")
    assert listed(page) != before == database.run().table["gene"][:25].tolist()


def test_without_the_token_the_page_asks_for_it(page, serve, manifest):
    site = serve(manifest)
    page.goto(f"{site.root}/?query=D:1")
    expect(page.locator("#token")).to_be_focused()
    at_both_widths(page)
    page.keyboard.type(f"{site.root}/?token={site.token}")
    page.keyboard.press("Enter")
    settled(page)
    assert page.inner_text("h1") == "Smith's ataxia"

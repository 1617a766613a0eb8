"""The table of the whole ranking, the cards and the figures of the page. In Chromium."""

from xml.etree import ElementTree

import pandas as pd
import pytest
from chromium import screenshot
from pages import (
    answered,
    ask,
    at_both_widths,
    by_command,
    downloaded,
    drop,
    expect,
    listed,
    settled,
    visit,
)
from support import GENES, SEEDS, TOY_LEADS, tsv

pytestmark = pytest.mark.browser
SVG = "{http://www.w3.org/2000/svg}"


def on_the_first_screen(page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    return page.evaluate(
        """() => {
            scrollTo(0, 0);
            const rows = [...document.querySelectorAll("#candidates tbody tr")];
            return rows.filter(row => row.getBoundingClientRect().bottom <= innerHeight).length;
        }"""
    )


def shows(page, genes):
    expect(page.locator("#candidates .who a")).to_have_text(list(genes))


def figure(page, selector):
    picture = ElementTree.parse(downloaded(page, selector)).getroot()
    assert {each.tag.removeprefix(SVG) for each in picture} <= {"rect", "text", "path", "polyline"}
    texts = list(picture.iter(f"{SVG}text"))
    for along, size in ("x", "width"), ("y", "height"):
        assert all(0 < float(each.get(along)) < float(picture.get(size)) for each in texts)
    return picture, {each.text for each in texts}


def test_the_first_screen_and_a_genes_card(page, serve, human_home):
    visit(page, serve("human"))
    ask(page, "developmental regression, secondary microcephaly, stereotypical hand wringing")
    settled(page)
    assert on_the_first_screen(page, 1280, 720) >= 12
    ask(page, "Parkinson disease")
    answered(page, "Parkinson disease")
    assert on_the_first_screen(page, 390, 664) >= 3
    assert on_the_first_screen(page, 1366, 680) >= 12
    assert on_the_first_screen(page, 1280, 800) >= 16
    screenshot(page, "page.png")

    reason = page.locator("#candidates td.why .one-line").first
    is_cut = "each => each.scrollWidth > each.clientWidth"
    assert reason.evaluate(is_cut)
    page.click("#candidates .open >> nth=0")
    assert not reason.evaluate(is_cut)
    page.click("#candidates-section [data-view=evidence]")
    headings = page.locator("#candidates th.heat")
    expect(headings.first).to_be_visible()
    assert headings.evaluate_all(
        """all => all.every(each => getComputedStyle(each).writingMode === "horizontal-tb"
            && each.offsetHeight < 50)"""
    )
    at_both_widths(page)
    page.click("#candidates-section [data-view=reasons]")

    page.click("#candidates a:text-is('MAPT')")
    expect(page.locator("dialog h4").first).to_be_visible()
    screenshot(page, "card.png")
    assert page.locator("dialog h4").all_text_contents()[:5] == [
        "What the gene does",
        "Its diseases and traits",
        "Where it is expressed",
        "Its constraint",
        "The evidence for its rank",
    ]
    text = " ".join(page.inner_text("dialog").split())
    for fact in "microtubule binding", "Frontotemporal", "Brain - Cerebellum 128", "0.56 LOEUF":
        assert fact in text
    at_both_widths(page, "dialog")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#opened")).to_contain_text(listed(page)[1])


def test_the_whole_ranking_is_paged_searched_filtered_and_starred(page, serve, manifest, cli):
    visit(page, serve(manifest))
    ask(page, "D:1")
    settled(page)
    table = by_command(page, cli)
    genes, rankings = table["gene"], []
    page.on("request", lambda call: "page/answer" in call.url and rankings.append(call.url))
    page.click("#page-after")
    shows(page, genes[25:50])
    page.fill("#page-number", "99")
    page.keyboard.press("Enter")
    shows(page, genes[75:])
    last = genes.iloc[-2]
    page.click(f"#candidates [data-star={last}]")
    page.select_option("#only", "known")
    shows(page, genes[~table["novel"]])
    assert pd.read_csv(downloaded(page, "#get-rows"))["gene"].equals(
        genes[~table["novel"]].reset_index(drop=True)
    )
    page.select_option("#only", "all")
    page.fill("#search", "PROTEIN 7")
    shows(page, genes[(table["name"] + genes).str.contains("7")])
    page.fill("#search", f"oldt, {GENES[9]}")
    shows(page, [GENES[9]])
    expect(page.locator("#rows .note")).to_contain_text(f"{SEEDS[0]} is a seed")
    page.click(f"#candidates [data-star={GENES[9]}]")
    at_both_widths(page)
    page.fill("#search", "")
    page.select_option("#only", "shortlist")
    shows(page, [GENES[9], last])
    assert rankings == []

    page.fill("#added", GENES[9])
    page.keyboard.press("Enter")
    expect(page.locator("#rows .note")).to_contain_text(f"{GENES[9]} is a seed")
    saved = pd.read_csv(downloaded(page, "#get-shortlist"))
    assert saved["gene"].tolist() == [last, GENES[9]]
    assert saved["rank"].isna().tolist() == [False, True]
    page.reload()
    expect(page.locator("#starred a")).to_have_text([last, GENES[9]])
    ask(page, "D:2")
    answered(page, "Ménière disease")
    assert (page.locator("#starred a").count(), len(listed(page))) == (0, 25)

    picture, texts = figure(page, "[data-svg=network]")
    nodes = page.locator("#network .node").all_text_contents()
    assert {node.split()[-1] for node in nodes} <= texts
    assert len(picture.findall(f"{SVG}polyline")) >= len(nodes) / 2
    assert {"100%", "chance"} <= figure(page, "[data-svg=cross-validation]")[1]
    assert "GO process" in figure(page, "[data-svg=weights]")[1]


def test_a_point_opens_its_locus_and_a_gene_leads_with_it(page, serve, placed, cli):
    visit(page, serve(placed))
    drop(page, "leads.txt", zip(TOY_LEADS))
    page.click("#trouble button:has-text('Build toy1')")
    settled(page)
    table = by_command(page, cli)
    assert tsv(downloaded(page, "#get-table"))["probability"].equals(table["probability"])
    at_both_widths(page)
    assert set(listed(page, "loci")[:1]) <= figure(page, "[data-svg=genome]")[1]

    locus = table["locus"].iloc[-1]
    page.click(f"#genome [data-locus='{locus}']")
    own = table[table["locus"] == locus]
    expect(page.locator("dialog .lane a")).to_have_text(own["gene"].tolist())
    shown = page.locator("dialog .lane > :last-child").all_text_contents()
    percentages = [int(text.split("%")[0].strip("<>")) for text in shown]
    assert percentages == pytest.approx((100 * own["probability"]).tolist(), abs=1)
    assert set(own["gene"]) <= figure(page, "dialog .svg")[1]
    at_both_widths(page, "dialog")
    page.keyboard.press("Escape")

    nearest = own[own["nearest"]].iloc[0]
    page.fill("#asked-gene", nearest["gene"].lower())
    page.keyboard.press("Enter")
    expect(page.locator("dialog .standing")).to_contain_text(f"% at {locus}")
    page.click("dialog .standing a")
    expect(page.locator("#opened")).to_have_text(locus)

    page.keyboard.press("Escape")
    ask(page, TOY_LEADS[-1])  # a single locus, at which only distance counts
    page.click("#trouble button:has-text('Build toy1')")
    answered(page, "Loci of your positions")
    page.click("#loci .who a")
    expect(page.locator("dialog .bar").last).to_have_text("closeness to the lead100%")
    assert page.locator("dialog .against").count() == 0

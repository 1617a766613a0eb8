"""The report and Neo4j Browser in headless Chromium. Pictures go to BRW_SCREENSHOTS."""

from itertools import combinations
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import pytest
from chromium import check_looks, drop, screenshot
from support import HOSTILE, SEEDS, write

import brw
from brw.home import home
from brw.server.local import LocalServer

pytestmark = pytest.mark.browser


def open_report(page, ranking, width=1280, **options):
    brw.report(ranking, "report.html", **options)
    page.set_viewport_size({"width": width, "height": 960})
    page.goto(Path("report.html").resolve().as_uri())


def listed(page, table="candidates"):
    return page.locator(f"#{table} tbody tr:visible .who a").all_text_contents()


def check_labels(page):
    boxes = page.eval_on_selector_all(
        "#network .node", "all => all.map(each => each.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 5
    for a, b in combinations(boxes, 2):
        across = a["right"] <= b["left"] or b["right"] <= a["left"]
        assert across or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]


def test_the_human_report_opens_with_the_answer_at_both_widths_and_in_print(page, human_home):
    ranking, requests = brw.find("parkinson disease", store=False), []
    page.on("request", lambda request: requests.append(request.url))
    open_report(page, ranking)
    screenshot(page, "report.png")
    assert Path("report.html").stat().st_size < 3 * 10**6
    first = ranking.table.iloc[0]
    assert page.inner_text("#verdict") == ranking.trust != ""
    assert listed(page, "novel")[:10] == ranking.novel["gene"][:10].tolist()
    for width, height in ((1280, 720), (390, 844)):
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate("scrollTo(0, 0)")
        row = page.locator("#candidates tbody tr").first
        assert all(first[name] in row.text_content() for name in ("gene", "name", "reason"))
        assert row.bounding_box()["y"] < height
        check_looks(page)
        check_labels(page)
        assert page.evaluate(
            "[...document.querySelectorAll('#network .node')]"
            ".every(each => each.scrollWidth <= each.clientWidth)"
        )
        page.click("#network a:text-is('SNCA')")
        links = page.eval_on_selector_all("dialog .out a", "all => all.map(each => each.href)")
        assert links[:4] == [
            "https://www.genenames.org/data/gene-symbol-report/#!/hgnc_id/HGNC:11138",
            "https://platform.opentargets.org/target/ENSG00000145335",
            "https://gnomad.broadinstitute.org/gene/ENSG00000145335",
            "https://www.uniprot.org/uniprotkb/P37840/entry",
        ]
        page.click("#close")
        row.locator(".who a").click()
        assert page.locator("dialog li a[href^='https://pubmed']").count()
        check_looks(page, "dialog")
        page.click("#close")

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 703, "height": 960})  # A4, within its margins
    assert page.evaluate("document.documentElement.scrollWidth") == 703
    check_labels(page)
    assert page.locator("input:visible, nav:visible, .save:visible").count() == 0
    assert page.locator("article:visible h3").first.inner_text().startswith(first["gene"])
    assert [url for url in requests if not url.startswith("data:")] == [page.url]


def test_the_report_sorts_searches_saves_and_takes_the_keyboard(page, manifest):
    data = brw.Dataset.from_bundle(manifest)
    ranking = brw.prioritize(data, disease="D:1", method="forecast", permutations=20)
    open_report(page, ranking, top=30)
    top = ranking.table[:30]
    assert listed(page) == top["gene"][:20].tolist()
    page.click("#candidates-more button")
    for ascending in (False, True):
        page.click("#candidates th button:text-is('z')")
        by_z = top.sort_values("z", ascending=ascending, kind="stable")
        assert listed(page) == by_z["gene"].tolist()
    page.click("#candidates th button:text-is('Rank')")
    page.check("[data-table=candidates] [type=checkbox]")
    assert listed(page) == top[top["novel"]]["gene"].tolist() != top["gene"].tolist()
    page.fill("[data-table=candidates] [type=search]", "t1 PROTEIN")
    kept = top[top["novel"] & (top["gene"] + top["reason"]).str.contains("T1")]
    assert listed(page) == kept["gene"].tolist()
    with page.expect_download() as download:
        page.click("[data-table=candidates] .save")
    saved = pd.read_csv(download.value.path())
    names = ["rank", "gene", "name", "reason"]
    assert saved[names].to_dict("list") == kept[names].to_dict("list")
    assert saved["score"].tolist() == pytest.approx(kept["score"].tolist())

    page.focus("#candidates tbody tr:visible .who a")
    page.keyboard.press("Enter")
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#opened").startswith(kept["gene"].iloc[1])
    page.keyboard.press("Escape")
    assert page.evaluate("document.activeElement.textContent") == kept["gene"].iloc[0]
    page.focus("#all-edges")
    page.keyboard.press("Tab")
    gene = page.evaluate("document.activeElement.textContent").split()[-1]
    near = {text.split()[-1] for text in page.locator(".node.near").all_text_contents()}
    drawn = {text.split()[-1] for text in page.locator("#network .node").all_text_contents()}
    assert near == {gene, *ranking.to_networkx()[gene]} & drawn
    assert page.problems == []


def test_hostile_names_stay_text_on_a_narrow_page(page, toy):
    odd = [HOSTILE, "javascript:alert(1)", "W" * 90]
    edges = [edge[:2] for edge in toy.edges] + [(seed, name) for seed in SEEDS for name in odd]
    terms = write("odd.tsv", [("gene", "term"), *((g, HOSTILE) for g in [*SEEDS, HOSTILE])])
    data = brw.Dataset.from_files(edges, [toy.annotations, terms], diseases={HOSTILE: SEEDS})
    loci = {HOSTILE: [HOSTILE, "T50X", "<b>lost"], "other": odd[1:]}
    ranking = brw.prioritize(
        data, None, "forecast", disease=HOSTILE, candidates=loci, name=f"My {HOSTILE}"
    )
    open_report(page, ranking, 390, repeats=2)
    assert page.inner_text("h1") == f"My {HOSTILE}"
    assert HOSTILE in page.inner_text(".kicker")
    assert page.inner_text("#unranked td") == "<b>lost"
    check_looks(page)
    check_labels(page)
    with page.expect_download() as download:
        page.click("[data-table=loci] .save")
    assert pd.read_csv(download.value.path())["gene"][0] == f"'{HOSTILE}"
    page.click("#loci .who a >> nth=0")
    assert page.inner_text("#opened") == HOSTILE
    for link in page.locator("dialog .out a").all():
        assert unquote(link.evaluate("link => link.href").rpartition("=")[2]) == HOSTILE
    assert page.locator("img, a:not([href^='https://']):not([href^='#'])").count() == 0
    assert page.problems == page.outside == []


def test_neo4j_browser_signs_in_and_draws_the_module(page, cli, human_home):
    ranking = brw.find("Hereditary breast and ovarian cancer")
    seeds = len(ranking.seeds)
    page.goto(cli("browse", "--no-open").out.strip())
    page.fill("[data-testid=password]", LocalServer().password)
    page.click("[data-testid=connect]")
    page.wait_for_selector("text=You are connected")
    drop(page, home() / "browser" / "brw.grass")
    page.wait_for_selector("text=node.Candidate")
    page.click("[data-testid=editor-Run]")
    page.wait_for_selector(f"text=Displaying {seeds + 12} nodes")
    page.wait_for_selector(f"g.node circle.b-outline >> nth={seeds + 11}", state="attached")
    colours = page.eval_on_selector_all(
        "g.node circle.b-outline", "all => all.map(c => c.getAttribute('fill'))"
    )
    assert sorted(map(colours.count, set(colours))) == [2, 10, seeds]
    assert set(ranking.table["gene"][:10]) <= set(
        map(str.strip, page.locator("g.node").all_text_contents())
    )

    page.click("[data-testid=frame] >> nth=0 >> [title=Fullscreen]")
    page.wait_for_timeout(1000)
    page.click("[title='Collapse the node properties display']")
    page.click("[aria-label=zoom-to-fit]")
    page.wait_for_timeout(1000)
    screenshot(page, "browser.png")
    page.click("[title='Close fullscreen']")

    drop(page, home() / "browser" / "brw-favourites.zip")
    page.click("[data-testid=navigationFavorites]")
    page.click("[data-testid=expandFolder-brw]")
    page.wait_for_selector("text=paths-to-seeds")
    assert page.outside == []

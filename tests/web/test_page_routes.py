"""What the server does for the page: keeping rankings, reading the box, and copying runs."""

import io
import re

import pandas as pd
import pytest
from support import GENES, SEEDS, TOY_LEADS, with_links, write

import brw
from brw.analysis import forecast
from brw.questions.seeds.question import SeedQuestion
from brw.web import copies, inputs, kept
from brw.web.answers import Answers
from brw.web.asked import Asked


def rows_of(site, view, **asked):
    return pd.read_csv(io.BytesIO(site.ask("/page/csv", view=view, **asked).content))


def test_paging_neither_ranks_nor_fits_again(site, monkeypatch):
    wanted = site.ask(query="D:1", top=0).json()["table"]
    for whole in "false", "true":
        site.ask(f"/page/answer?whole={whole}", query="D:1")
    monkeypatch.setattr(SeedQuestion, "answer", None)
    monkeypatch.setattr(forecast, "fit", None)
    monkeypatch.setattr("brw.analysis.rankers.forecast.fit", None)
    html = site.ask("/page/rows", query="D:1", view={"page": 3}).json()["html"]
    assert re.findall(r'<tr data-gene="(\w+)', html) == [row["gene"] for row in wanted[50:75]]
    saved = rows_of(site, {}, query="D:1")
    assert saved["reason"].tolist() == [row["reason"] for row in wanted]


def test_genes_beyond_the_leaders_get_reasons_and_the_evidence_of_the_report(
    serve, manifest, monkeypatch
):
    with_links(manifest, "verdicts", ("D:1", SEEDS[0], -2))
    site = serve(manifest)
    wanted = site.ask(query="D:1", top=0).json()["table"]
    report = site.ask("/api/report", query="D:1").text
    monkeypatch.setattr("brw.ranking.columns.LEADERS", 5)
    site.ask("/page/answer", query="D:1")
    site.ask("/page/answer?whole=true", query="D:1")

    def heat(html, gene):
        row = re.search(f'<tr data-gene="{gene}".*?</tr>', html, re.DOTALL)[0]
        cells = re.findall(r'"heat \w+" data-label="(.*?)" data-value="(.*?)"', row)
        return {source: float(value) for source, value in cells if float(value)}

    for gene in wanted[30]["gene"], SEEDS[0]:
        (row,) = (row for row in wanted if row["gene"] == gene)
        assert rows_of(site, {"search": gene}, query="D:1")["reason"].tolist() == [row["reason"]]
        html = site.ask("/page/rows", query="D:1", view={"search": gene}).json()["html"]
        assert heat(html, gene) == pytest.approx(heat(report, gene), abs=0.11)


def test_a_kept_ranking_serves_only_its_own_question_and_data(manifest, tmp_path, site):
    answers = Answers(manifest, store=False)
    first = answers.kept(Asked(query="D:1"))
    assert answers.kept(Asked(query="D:1")) is first
    assert answers.kept(Asked(query="D:1", drop=SEEDS[:1])) is not first
    for genes in GENES[:3], GENES[3:6]:  # files with the same name
        file = site.file(write(tmp_path / "mine.txt", zip(genes)), "seeds")
        assert answers.kept(Asked(files=[file])).ranking.seeds["gene"].tolist() == genes
    second = answers.kept(Asked(query="D:1"), afresh=True)
    assert second is not first
    for gene in GENES[10 : 10 + kept.MOST_KEPT]:
        last = answers.kept(Asked(query=gene))
    assert answers.kept(Asked(query=gene)) is last
    third = answers.kept(Asked(query="D:1"))
    assert third is not second
    store = kept.Kept()
    store.put(answers.parts, "key", third)
    assert store.get(Answers(site.answers.bundle).parts, "key") is None


def test_the_filter_for_novel_genes_reaches_past_the_first_page(site):
    table = pd.DataFrame(site.ask(query="D:1", top=0).json()["table"])
    novel = rows_of(site, {"only": "novel"}, query="D:1")
    assert novel["rank"].tolist() == table["rank"][table["novel"]].tolist()
    hidden = table["gene"][~table["novel"]].iloc[0]
    html = site.ask("/page/rows", query="D:1", view={"only": "novel", "search": hidden}).json()
    assert "is hidden by the filter" in html["html"]


def test_any_gene_has_a_card_and_an_unknown_one_is_refused(serve, placed, tmp_path):
    site = serve(placed)
    assert "It is a seed" in site.ask("/page/gene", query="D:1", gene="oldt").json()["html"]
    assert "NOSUCH" in site.refused("/page/gene", query="D:1", gene="NOSUCH")["error"]
    card = site.ask("/page/gene", query="D:1", gene=GENES[9], without=["tissues"]).json()["html"]
    assert re.search(r"brain</span><i></i><span>10<", card)
    leads = {"files": [site.file(write(tmp_path / "a", zip(TOY_LEADS[:2])), "leads")]}
    far = site.ask("/page/gene", **leads, build="toy1", gene=GENES[9]).json()["html"]
    assert "is at none of this run" in far and "Where it is expressed" in far
    assert "no such locus" in site.refused("/page/locus", **leads, build="toy1", locus="x")["error"]


@pytest.mark.parametrize(
    ("text", "role", "lines", "build"),
    [
        ("chr1:55,039,974,2:2104102", "leads", ["chr1:55039974", "2:2104102"], None),
        ("hg19 chr2 21041028; X 1234567", "leads", ["chr2:21041028", "X:1234567"], "GRCh37"),
        ("1:5503997 2:2104102 T00X", "leads", ["1:5503997", "2:2104102", "T00X"], None),
        ("chr4:1,000 - 2,000 GRCh38", "candidates", ["chr4:1000-2000"], "GRCh38"),
    ],
)
def test_typed_places_become_a_file(site, text, role, lines, build):
    found = inputs.typed_places(site.answers.parts, text)
    assert (found["role"], found["text"].split(), found["build"]) == (role, lines, build)


def test_two_typed_builds_choose_none_and_other_text_is_no_place(site):
    parts = site.answers.parts
    assert inputs.typed_places(parts, "1:1000000 2:1000000 3:1000000 hg19 hg38")["build"] is None
    for text in "672 675", "D:1", "HP:0000003", "rs123", "T00X T01X 1:1000000":
        assert inputs.typed_places(parts, text) is None


def copy_of(bundle, ranking):
    answers = Answers(bundle, store=False)
    state = copies.question_of(answers.parts, ranking)
    terms = [f"no {x['term']}" if x["excluded"] else x["term"] for x in state.get("terms", ())]
    files = [{k: x for k, x in file.items() if k != "pasted"} for file in state.get("files", ())]
    given = {name: value for name, value in state.items() if name in Asked.model_fields}
    return state, answers.anew(Asked(**given | {"files": files, "phenotypes": terms})).ranking


@pytest.mark.parametrize(
    ("query", "options"),
    [
        ("D:1", {"seeds": [GENES[9]], "drop": SEEDS[:2], "without": ["go"]}),
        ({GENES[0]: 2.5, GENES[20]: 1}, {"novel": True}),
        (GENES[30:33], {"candidates": {"1q": GENES[:3], "2p": GENES[40:44]}}),
        ("HP:0000004, no HP:0000006", {"candidates": GENES[5:15]}),
    ],
)
def test_the_copy_of_a_run_gives_the_same_ranking(clinic, query, options):
    ranking = brw.find(query, bundle=clinic, store=False, **options)
    state, copy = copy_of(clinic, ranking)
    assert copy.table.equals(ranking.table) and "caution" not in state
    assert state.get("query") == ("D:1" if query == "D:1" else None)


def test_the_copy_keeps_the_runs_seeds_if_the_diseases_list_has_changed(manifest):
    ranking = brw.find("D:1", bundle=manifest, store=False)
    state, copy = copy_of(with_links(manifest, "verdicts", ("D:1", SEEDS[0], -2)), ranking)
    assert copy.seeds["gene"].tolist() == SEEDS and "other data" in state["caution"]


def test_the_copy_of_loci_and_of_what_the_page_cannot_repeat(placed):
    ranking = brw.loci(TOY_LEADS, build="toy1", disease="D:2", bundle=placed, store=False)
    state, copy = copy_of(placed, ranking)
    assert copy.loci.equals(ranking.loci) and "caution" not in state
    other = brw.prioritize(brw.Dataset.from_bundle(placed), SEEDS, "rwr", restart=0.3)
    assert "the method rwr and changed parameters" in copy_of(placed, other)[0]["caution"]

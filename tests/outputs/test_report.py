"""What the report says. test_browser.py has how it looks and behaves."""

import html
import io
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import HOSTILE, SEEDS, write

import brw
from brw.analysis.rankers import METHODS
from brw.outputs.links import gene_links, linked, term_link


def written(ranking, **options):
    brw.report(ranking, "a.html", **options)
    return Path("a.html").read_text()


def words(page):
    body = page.partition("<body>")[2].rpartition("<script>")[0]
    return " ".join(html.unescape(re.sub("<[^>]*>", "", body)).split())


def table(page, name):
    """What the table's button saves."""
    part = re.search(f'<table id="{name}".*?</table>', page, re.DOTALL)[0]
    text = "".join(map(html.unescape, re.findall('data-csv="([^"]*)"', part)))
    return pd.read_csv(io.StringIO(text), keep_default_na=False)


@pytest.mark.parametrize("method", ["brw", "forecast"])
def test_the_count_of_enriched_terms_goes_by_the_q_that_is_shown(manifest, method):
    data = brw.Dataset.from_bundle(manifest)
    ranking = brw.prioritize(data, SEEDS, method, alpha=0.09)
    page, q = written(ranking, repeats=0), ranking.enriched["q_all"]
    passing = int((q <= 0.09).sum())
    assert 1 < passing < len(q)
    assert f"{passing} terms are enriched among the seeds, with a q-value of at most 0.09" in words(
        page
    )
    assert f"After correction for all terms, {passing} of them were significant" in words(page)
    assert len(table(page, "terms")) == (len(q) if method == "brw" else passing)
    assert (f"The method uses {len(q)} terms" in words(page)) == (method == "brw")


@pytest.fixture
def bundle(manifest):
    return brw.Dataset.from_bundle(manifest)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gets_a_verdict_and_a_heat_map_that_adds_up(method, data):
    ranking = brw.prioritize(data, SEEDS, method)
    page = written(ranking, top=5, repeats=0)
    saved = table(page, "candidates")
    assert saved["gene"].tolist() == ranking.table["gene"][:5].tolist()
    assert re.search(r"signal: In cross-validation, \d of the 8 seeds", words(page))
    heat = saved.filter(like="(%)")
    assert heat.shape[1] == 0 if method == "degree" else heat.shape[1] > 1
    assert heat.empty or heat.abs().sum(axis=1).between(99, 101).all()


def test_the_heat_map_is_the_explanation(bundle):
    ranking = brw.prioritize(bundle, disease="D:1", method="forecast")
    for row in table(written(ranking, top=4), "candidates").to_dict("records"):
        shares = brw.explain(ranking, row["gene"]).shares.set_index("source")["share"]
        assert row["ppi (%)"] == pytest.approx(100 * shares["ppi"] / shares.abs().sum(), abs=0.06)


def test_a_locus_names_the_genes_that_could_not_compete(manifest, cli):
    loci = [("1q", "T40X"), ("1q", "T12X"), ("1q", "T00X"), ("2p", "T60X"), ("3p", "NOSUCH")]
    loci += [("1q", "GHOST")]
    write("loci.tsv", [("locus", "gene"), *loci])
    given = "--bundle", manifest, "--disease", "D:1", "--candidates", "loci.tsv"
    cli("report", *given, "-m", "forecast", "--name", "My loci", "--top", 1, "-o", "a.html")
    page = Path("a.html").read_text()
    assert "<h1>My loci</h1>" in page
    assert table(page, "loci")[["gene", "runner_up", "not_ranked"]].to_numpy().tolist() == [
        ["T12X", "T00X", "GHOST (unknown)"],
        ["T60X", "", ""],
    ]
    assert table(page, "unranked")["cause"].tolist() == ["unknown", "unknown"]
    assert set(re.findall('href="#([^"]*)"', page)) <= set(re.findall(' id="([^"]*)"', page))
    assert "2 given candidates could not be ranked" in words(page)


def test_a_run_without_its_sources_keeps_its_lists_and_its_verdict(manifest):
    ranking = brw.find("D:1", bundle=manifest, store=False)
    assert ranking.trust  # as it is before a run is stored
    page = written(replace(ranking, record=replace(ranking.record, parts=None)))
    assert table(page, "novel")["gene"][0] == ranking.novel["gene"][0]
    assert table(page, "candidates")["name"][0] == ranking.table["name"][0] != ""
    assert ranking.trust in words(page)
    assert "replaced or removed" in page
    assert 'id="network"' not in page


def test_one_seed_and_no_candidate_still_give_a_page(data):
    page = words(written(brw.prioritize(data, SEEDS[:1], "rwr", candidates=SEEDS[:1])))
    assert "No candidate could be ranked from 1 known gene" in page
    assert "Too few seeds" in page


def test_methods_are_compared_on_a_bundle_only_when_asked(bundle, data):
    assert "over 48 random splits" in written(brw.prioritize(data, SEEDS, "rwr"), top=1)
    assert "over 3 random splits" in written(brw.prioritize(bundle, SEEDS, "rwr"), repeats=3)
    assert "random split" not in written(brw.prioritize(bundle, SEEDS, "rwr"))


def test_a_report_on_a_bundle_needs_no_heavy_library(manifest):
    program = (
        f"import brw, sys; brw.report(brw.find('D:1', bundle={str(manifest)!r}, store=False), 'a');"
        "print(*{'matplotlib', 'networkx', 'numba', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "\n"


def test_a_users_own_human_genes_get_names_and_links():
    edges = [("BRCA1", "BARD1"), ("BARD1", "TP53"), ("TP53", "NOGENE")]
    page = written(brw.prioritize(brw.Dataset.from_files(edges), ["BRCA1"], "rwr"))
    assert table(page, "candidates")["name"].tolist()[1:] == ["tumor protein p53", ""]
    assert 'href="https://www.uniprot.org/uniprotkb/P04637/entry"' in page
    assert 'href="https://platform.opentargets.org/search?q=NOGENE"' in page


def test_other_species_get_no_link_to_a_site_on_human_genes():
    assert gene_links("Trp53", ["22059"], human=False) == {
        "UniProt": "https://www.uniprot.org/uniprotkb?query=Trp53",
        "NCBI Gene": "https://www.ncbi.nlm.nih.gov/gene/22059",
    }


def test_only_whole_identifiers_become_links():
    assert term_link("PMID:123") == "https://pubmed.ncbi.nlm.nih.gov/123/"
    assert term_link('GO:0000001" onclick="x') == term_link("javascript:x") == ""
    assert linked("<b> (ORPHA:7)") == (
        '&lt;b&gt; (<a href="https://www.orpha.net/en/disease/detail/7">ORPHA:7</a>)'
    )


@given(st.lists(st.sampled_from([HOSTILE, "GO:0000001", "PMID:1", " ", '"', "&amp;"]) | st.text()))
def test_linked_text_reads_the_same_and_has_no_other_markup(pieces):
    text = "".join(pieces)
    bare = re.sub(r'<a href="https://[\w./:-]+">|</a>', "", str(linked(text)))
    assert not set(bare) & set("<>\"'")
    assert html.unescape(bare) == text

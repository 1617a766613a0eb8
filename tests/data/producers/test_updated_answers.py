"""What an update of the HPO, the GWAS Catalog and NCBI's summaries changes in an answer."""

from pathlib import Path

import made_up_releases as made
import pytest
from made_up_releases import G
from support import HOSTILE

import brw
from brw.ranking.age import age_of_knowledge
from brw.web.answers import Answers
from brw.web.asked import Asked


def case(*terms):
    return brw.find(phenotypes=[f"HP:{term:07d}" for term in terms], store=False)


def test_a_description_finds_its_list_by_any_exact_id(shipped):
    best = case(4).diseases.iloc[0]
    assert (best["name"], set(best["genes"])) == ("Smith ataxia", {*G[:8], G[10]})


def test_cases_are_matched_against_the_new_descriptions_and_terms(shipped, update):
    with pytest.raises(brw.InputError):
        case(10)
    term = "\n[Term]\nid: HP:0000010\nname: Late sway\nis_a: HP:0000003\n"
    rows = ("OMIM:200005", 10, "4/5"), ("OMIM:200002", 4, "1/1"), ("ORPHA:2", 4, "HP:0040281")
    links = (G[50], "MENDELIAN", "OMIM:200005"), (G[51], "POLYGENIC", "OMIM:200005")
    said = update(
        hpo_annotations=made.annotations(*rows, ("ORPHA:7", 6, "")),
        hpo=made.gene_links(*links, (G[52], "UNKNOWN", "OMIM:200005")),
    )
    assert "brw update hpo-ontology" in said["detail"]["hpo-annotations"]
    update(hpo_ontology=(shipped.parent / "hp.obo").read_text() + term)
    ranking = case(10)
    table = ranking.table.set_index("gene").loc[G[50:53]]
    assert ["late ataxia" in reason for reason in table["reason"]] == [True, False, True]
    assert table["novel"].tolist() == [False, True, True]
    assert ranking.diseases.iloc[0][["name", "genes"]].tolist() == ["late ataxia", [G[50], G[52]]]
    assert case(4).diseases["name"].tolist().count("Smith ataxia") == 1
    assert "phenotypes of diseases: 2030-02-03" in ranking.age


def test_an_ontology_that_is_cut_short_is_refused(shipped, update):
    first, *terms = (shipped.parent / "hp.obo").read_text().split("[Term]")
    for kept, message in (
        (terms[:5], "many of the HPO's terms"),
        (terms[1:], "name as their parent"),
    ):
        with pytest.raises(brw.InputError, match=message):
            update(hpo_ontology="[Term]".join([first, *kept]))


def test_a_case_does_not_get_a_gene_that_curators_reject(update):
    update(
        hpo_annotations=made.annotations(("OMIM:200002", 4, "1/1"), ("ORPHA:7", 6, "")),
        hpo=made.gene_links(*((gene, "MENDELIAN", "OMIM:200002") for gene in G[1:3])),
    )
    assert case(4).diseases["genes"][0] == G[1:3]
    update(clingen=made.clingen((G[1], 2, "Refuted")))
    assert case(4).diseases["genes"][0] == [G[2]]


def test_reported_genes_are_marked_and_rank_as_before(update, cli):
    before = brw.find("ataxia", store=False).table
    first, second = before["gene"][:2]
    rows = [(first, 9, 1, "EFO:0000001"), (first, 9, 2, made.mondo(2)), (second, 9, 1, "ORPHA:7")]
    update(gwas_catalog=made.catalog(*rows))
    ranking = brw.find("ataxia", store=False)
    assert ranking.table.drop(columns="gwas_studies").equals(before)
    assert ranking.table["gwas_studies"].tolist() == [2] + [0] * (len(before) - 1)
    assert "[in the GWAS Catalog: 2 papers]" in cli("find", "ataxia", "--no-store").out
    brw.report(ranking, "report.html")
    assert "in the GWAS Catalog: 2 papers" in Path("report.html").read_text()


def test_the_report_has_summaries_verdicts_and_the_age_of_its_knowledge(update):
    update(
        gene_summaries=made.summaries({G[12]: f"It binds things. {HOSTILE}".replace('"', "")}),
        clingen=made.clingen((G[1], 2, "Disputed"), (G[2], 2, "Definitive")),
    )
    brw.report(brw.find("Smith ataxia", store=False), "report.html")
    text = Path("report.html").read_text()
    assert "It binds things. =1+1 &lt;img" in text
    assert "Of a mouse" not in text
    for part in ("Definitive (ClinGen, 2029-03-04)", "in 1 source", ">disputed<", "brw update"):
        assert part in text


def test_the_headline_never_offers_a_rejected_gene_without_its_verdict(update):
    update(clingen=made.clingen((G[1], 2, "Refuted")))
    brw.report(brw.find("Smith ataxia", candidates=[G[1], G[50]], store=False), "report.html")
    text = Path("report.html").read_text()
    assert f">{G[1]}</a> (refuted)" in text
    assert f">{G[50]}</a> (" not in text


def test_the_search_for_diseases_gives_the_seeds_that_a_ranking_uses(update):
    update(clingen=made.clingen((G[1], 2, "Disputed"), (G[40], 2, "Definitive")))
    seeds = brw.diseases("Smith ataxia")["seeds"][0]
    assert (G[1] in seeds, G[40] in seeds) == (False, True)
    assert set(seeds) == set(brw.find("Smith ataxia", store=False).seeds["gene"])


def test_a_running_server_follows_an_update_and_its_undoing(update):
    server, asked = Answers(store=False), Asked(query="Smith ataxia")

    def seeds():
        return {row["gene"] for row in server.as_json(asked, 5, trust=False)["seeds"]}

    before, parts = seeds(), server.parts
    assert server.parts is parts
    update(clingen=made.clingen((G[1], 2, "Disputed")))
    assert before - seeds() == {G[1]}
    brw.update(undo=True, store=False)
    assert seeds() == before


def test_a_current_gwas_catalog_does_not_hide_the_age_of_the_seeds_from_gwas():
    def source(name, kind, released):
        return {"bundle": "human", "name": f"human/{name}", "kind": kind, "released": released}

    sources = [source("gwas", "diseases", "2018"), source("new", "reported-genes", "2030-03-04")]
    said = age_of_knowledge(sources)
    assert "from 2018 to 2030" in said
    assert "seeds from GWAS: 2018; genes reported in the GWAS Catalog: 2030-03-04" in said

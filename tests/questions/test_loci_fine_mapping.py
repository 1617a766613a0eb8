"""What fine-mapping adds to `brw.loci`, beside a plain reading of docs/loci.md."""

import math
import re
from dataclasses import replace
from math import log10
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from genome import NAMES, toy
from plain_loci import leads_at, ranked, scores_at, seeds_from, similarity_to, softmax
from support import tsv, write

import brw
from brw.analysis import loci
from brw.analysis.loci.seeds import best_loci
from brw.outputs import cards as gene_pages
from brw.outputs.reporting import contents
from brw.questions.loci import tracks

PARTS = ["score_distance", "score_similarity", "score_support", "score_coding"]


def from_table(rows, columns, **more):
    frame = pd.DataFrame(rows, columns=["chr", "pos", *columns.split()])
    return brw.loci(frame, build=38, bundle=toy().manifest, **{"store": False} | more)


def with_neighbours(genes):
    leads = leads_at(genes)
    return leads + [(own, at + gap) for own, at in leads[:4] for gap in (30_000, -170_000)]


@pytest.mark.parametrize(
    ("genes", "weights"),
    [(NAMES[:30], (1.94, 0.51, 0.57, 3.71)), (NAMES[::40], (0, 0.63, 0.73, 4.73))],
)
def test_independent_signals_get_the_documented_scores(genes, weights):
    leads = with_neighbours(genes)
    ranking = ranked(leads, independent=True)
    assert ranking.trust.startswith("Signal" if weights[0] else "No signal")
    similarity = similarity_to(seeds_from(leads, {}, 1.49, 0.67), toy().parts.evidence)
    first = {lead: softmax(scores_at(lead, 1.49, 0.67)) for lead in leads}
    for lead in leads:
        rows = ranking.loci.query(f"locus == '{lead[0]}:{lead[1]}'").set_index("gene")
        wanted = scores_at(lead, *weights[1:3])
        for gene in wanted:
            others = [own.get(gene, 0) for other, own in first.items() if other != lead]
            wanted[gene] += weights[0] * similarity[gene] + weights[3] * math.log1p(sum(others))
            assert rows.loc[gene, "support"] == pytest.approx(sum(others), abs=1e-9)
            said = re.findall(r"supported by (\d+) other independent", rows.loc[gene, "reason"])
            assert sum(map(int, said)) == sum(chance >= 0.05 for chance in others)
        assert rows["score"].to_dict() == pytest.approx(wanted, abs=3e-3)
        assert rows["probability"].to_dict() == pytest.approx(softmax(wanted), abs=1e-3)
    assert "taken as independent signals" in ranking.record.methods_paragraph()


def test_leads_that_may_be_linked_give_no_support_and_a_repeated_signal_gives_none_to_itself():
    leads = with_neighbours(NAMES[:30])
    plain = ranked(leads).loci
    assert not plain[["support", "score_support"]].to_numpy().any()
    assert not plain["reason"].str.contains("supported").any()
    assert ranked(leads * 3, independent=True).loci.equals(ranked(leads, independent=True).loci)


def voters(sizes=None, strengths=None, count=400, usable=None):
    unknown, along = np.full(count, np.nan), np.arange(count)
    usable = np.ones(count, dtype=bool) if usable is None else usable
    given = (unknown if x is None else np.array(x, dtype=float) for x in (sizes, strengths))
    return np.flatnonzero(best_loci(usable, along, *given)).tolist()


def test_seeds_come_from_the_best_loci_of_a_long_list():
    rising = np.arange(400)
    assert voters() == [*rising]
    assert voters(strengths=rising) == [*range(300, 400)]
    assert voters(strengths=rising[:100], count=100) == [*range(40, 100)]
    assert voters(strengths=rising[:60], count=60) == [*range(60)]
    assert voters(strengths=[np.nan, *rising[1:]]) == [0, *range(300, 400)]
    assert voters(strengths=rising, usable=rising < 320) == [*range(240, 320)]
    assert voters(sizes=1 + rising // 30, strengths=rising) == [*range(150)]
    assert voters(sizes=1 + rising) == [*range(60)]
    assert voters(count=5_000) == [*range(0, 5_000, 5)]


@pytest.mark.parametrize(("column", "good", "poor"), [("size", 2, 40), ("p", 1e-30, 1e-8)])
def test_a_files_sizes_or_p_values_choose_the_seeds(column, good, poor):
    genes = [gene for gene in NAMES if toy().places[gene][0] != "6"]
    rows = [(*lead, good if i < 70 else poor) for i, lead in enumerate(leads_at(genes[:200]))]
    ranking = from_table(rows, column, independent=True)
    assert ranking.leads["gives_seeds"].tolist() == [True] * 70 + [False] * 130
    wanted = seeds_from([row[:2] for row in rows[:70]], {}, 1.49, 0.67)
    assert set(ranking.seeds["gene"]) == wanted.keys()
    assert "the likely genes of 70 of the 200 loci" in ranking.record.methods_paragraph()


def coding_sets(pip, name=None):
    """The first set's lead is at one gene, and another of its variants alters a far gene."""
    leads = leads_at(NAMES[:9] + NAMES[10:30])
    far = min(by_distance := scores_at(leads[0], 1.49, 0.67), key=by_distance.get)
    rows = [(*lead, i, 1.0, "intron_variant", "") for i, lead in enumerate(leads, 1)]
    rows[0] = (*leads[0], 1, 1 - pip, "intron_variant", NAMES[0])
    altering = leads[0][0], toy().places[far][1] + 5, 1, pip, "missense_variant"
    return [*rows, (*altering, far if name is None else name)], far


@pytest.mark.parametrize("pip", [0.2, 0.9, 1.0])
@pytest.mark.parametrize("name", [None, ""], ids=["named", "found by its place"])
def test_a_gene_gets_at_least_the_probability_of_the_variant_that_alters_it(pip, name):
    rows, far = coding_sets(pip, name)
    ranking = from_table(rows, "cs pip consequence gene")
    own = ranking.loci[ranking.loci["locus"] == ranking.leads["locus"][0]].set_index("gene")
    otherwise = softmax(own[PARTS[:3]].sum(axis=1).to_dict())
    wanted = {gene: (1 - pip) * x + pip * (gene == far) for gene, x in otherwise.items()}
    assert own["probability"].to_dict() == pytest.approx(wanted)
    assert own.loc[far, "probability"] >= pip == own.loc[far, "coding_probability"]
    assert softmax(own["score"].to_dict()) == pytest.approx(wanted, abs=1e-6)
    assert f"alters its protein, with probability {pip:.0%}" in own.loc[far, "reason"]
    seeds = ranking.record.seeds
    assert seeds["weight"][seeds["gene"].index(far)] >= pip
    assert not any("protein-altering" in note for note in ranking.record.notes)


def test_an_altered_gene_joins_its_locus_from_beyond_the_window():
    gene, (chromosome, start, _, _) = next(x for x in toy().places.items() if x[1][1] > 30e6)
    rows = [
        (chromosome, start - 800_000, 1, 0.6, False, ""),
        (chromosome, start, 1, 0.4, True, gene),
    ]
    found = from_table(rows, "cs pip Coding CodingVariantGene").loci.set_index("gene")
    assert found.loc[gene, "distance"] == 800_000
    assert found.loc[gene, "probability"] >= 0.4


def test_a_variant_that_alters_two_genes_gives_them_no_more_than_all():
    first, second = list(scores_at(lead := leads_at(NAMES[:1])[0], 1, 1))[:2]
    found = from_table([(*lead, 1, 0.9, "stop_gained", f"{first},{second}")], "cs pip csq gene")
    assert found.loci["probability"].tolist()[:2] == [0.5, 0.5]
    assert "lie outside the genes that they are said to alter" in found.record.notes[0]


@pytest.mark.parametrize("is_known", [True, False])
def test_a_protein_change_in_no_gene_of_the_locus_is_named_and_not_used(is_known):
    elsewhere = next(x for x in NAMES if toy().places[x][0] != toy().places[NAMES[0]][0])
    name = elsewhere if is_known else "LINC1"
    ranking = from_table(coding_sets(0.4, name)[0], "cs pip consequence gene")
    assert not ranking.loci["coding_probability"].any()
    assert re.search(rf"are not used.*\({name}\)", ranking.record.notes[0])


def test_every_part_is_in_the_explanation_the_report_and_the_graph(database, monkeypatch):
    rows, far = coding_sets(0.9)
    rows.append((rows[0][0], rows[-1][1] + 40_000, 99, 1.0, "intron_variant", ""))
    ranking = from_table(rows, "cs pip consequence gene", store=True, name="sets")
    assert ranking.loci[PARTS].sum(axis=1).tolist() == pytest.approx(ranking.loci["score"].tolist())
    first = ranking.loci.query(f"gene == '{far}' and coding_probability > 0").iloc[0]
    query = "MATCH (l:Locus)-[r:NEAR]->() WHERE r.coding_probability > 0 "
    query += "RETURN r {.*, size: l.size} AS r"
    (stored,) = database.query(query)["r"]
    assert {name: stored[name] for name in (*PARTS, "support")} == first[
        [*PARTS, "support"]
    ].to_dict()
    assert stored["size"] == 2
    listed = database.query("locus-genes", {"locus": first["locus"]}).set_index("gene")
    assert listed.loc[far, "coding_probability"] == 0.9
    other = loci.DESIGN.signals._replace(similarity=0.1, support=0.1)
    monkeypatch.setattr(loci, "DESIGN", loci.DESIGN._replace(signals=other))
    shares = brw.explain(database.run("sets"), far).shares.set_index("source")["share"]
    best = ranking.loci.query(f"gene == '{far}'").sort_values("probability").iloc[-1]
    names = ["distance from the lead", "other independent signals", "protein change"]
    assert shares.reindex(names, fill_value=0).tolist() == pytest.approx(
        best[["score_distance", "score_support", "score_coding"]].tolist()
    )
    assert "difference from the stored score" not in shares
    assert {"closeness to the lead", *names[1:]} <= set(contents(ranking, 5)["loci"]["sources"])


def test_a_run_that_records_no_weights_is_explained_with_those_of_its_release():
    ranking = ranked(leads_at(NAMES[:30]))
    options = {k: x for k, x in ranking.record.options.items() if k != "score_weights"}
    pairs = {name: own for name, own in ranking.record.loci.items() if name not in PARTS}
    former = replace(ranking, record=replace(ranking.record, options=options, loci=pairs))
    for gene in ranking.table["gene"][:5]:
        pd.testing.assert_frame_equal(*(brw.explain(x, gene).shares for x in (former, ranking)))
    heat = [[row["heat"] for row in contents(x, 2)["loci"]["rows"]] for x in (former, ranking)]
    assert heat[0] == heat[1]


def test_a_report_explains_in_full_and_draws_only_the_first_loci(monkeypatch):
    asked, whole = [], gene_pages.explain_many

    def counted(ranking, genes, **more):
        asked.extend(genes)
        return whole(ranking, genes, **more)

    monkeypatch.setattr(gene_pages, "explain_many", counted)
    monkeypatch.setattr(tracks, "MOST", 12)
    brw.report(ranking := ranked(leads_at(NAMES[:30])), "r.html", top=3)
    page = Path("r.html").read_text()
    assert 3 <= len(asked) <= 6
    assert (page.count('<article class="of-locus"'), page.count('<td class="locus">')) == (12, 30)
    assert "The likely genes around the first 9 leads" in page
    table = contents(ranking, 3)["loci"]
    last = next(x for x in table["rows"][::-1] if (ranking.loci["gene"] == x["gene"]).sum() == 1)
    shares = brw.explain(ranking, last["gene"]).shares.set_index("source")["share"]
    weights = ranking.record.options["score_weights"]
    shares["distance from the lead"] += (weights["to_start"] + weights["to_gene"]) * log10(501)
    wanted = 100 * shares["distance from the lead"] / shares.abs().sum()
    heat = dict(zip(table["sources"], last["heat"], strict=True))
    assert heat["closeness to the lead"] == pytest.approx(wanted, abs=0.06)
    column = table["sources"].index("closeness to the lead")
    assert min(row["heat"][column] for row in table["rows"]) > 0


def test_the_headline_of_a_report_names_each_gene_once():
    leads = leads_at(NAMES[:30], spread=150_000)
    twice = [(own, at + gap) for own, at in leads for gap in (0, 11_000)]
    picks = (ranking := ranked(twice, independent=True)).record.picks()
    assert len({pick["gene"] for pick in picks[:3]}) < 3
    brw.report(ranking, "r.html", top=1)
    said = re.search(r"First among them: (.*)", Path("r.html").read_text())[1]
    wanted = [*dict.fromkeys(pick["gene"] for pick in picks if pick["not_nearest"])][:3]
    assert re.findall(r">(\w+)</", said) == wanted


def test_the_headline_of_a_report_marks_a_gene_that_was_dropped_from_the_seeds():
    def headline(**known):
        brw.report(ranked(leads_at(NAMES[:1], spread=1), **known), "r.html", top=1)
        return re.search(
            r"(First among them|The most likely genes): .*", Path("r.html").read_text()
        )[0]

    assert f">{NAMES[0]}</a>." in headline(seeds=NAMES[:10])
    assert f">{NAMES[0]}</a> (dropped seed)." in headline(seeds=NAMES[:10], drop=[NAMES[0]])


SCORES = {gene: (i * 37 % 101) / 10 - 2 for i, gene in enumerate(NAMES[:-40])}
GENE_SCORES = {
    "ZSTAT": [("GENE", "CHR", "START", "STOP", "NSNPS", "N", "ZSTAT", "P")]
    + [(gene, 1, 100, 900, 12, 5000, x, 0.5) for gene, x in SCORES.items()],
    "PoPS_Score": [("ENSGID", "PoPS_Score", "Y", "training_gene")]
    + [(gene, x, -x, True) for gene, x in SCORES.items()],
    "-log10 P": [("gene", "P"), *((gene, 10 ** -(x + 2)) for gene, x in SCORES.items())],
}


@pytest.mark.parametrize("name", GENE_SCORES)
def test_gene_scores_are_shown_and_change_no_probability(name, cli):
    write("l.txt", [[f"chr{own}:{at}"] for own, at in leads_at(NAMES[:30])])
    flags = (
        "--build",
        38,
        "--bundle",
        toy().manifest,
        "--gene-scores",
        write("s.tsv", GENE_SCORES[name]),
    )
    out = " ".join(cli("loci", "l.txt", *flags, "--no-store", "-o", "out.tsv").out.split())
    table, plain = tsv("out.tsv"), ranked(leads_at(NAMES[:30])).loci
    assert table["probability"].tolist() == pytest.approx(plain["probability"].tolist())
    table["gene_score"] = pd.to_numeric(table["gene_score"])
    wanted = table["gene"].map(SCORES) + (2 if name == "-log10 P" else 0)
    assert table["gene_score"].tolist() == pytest.approx(wanted.tolist(), nan_ok=True)
    is_highest = table["gene_score"] == table.groupby("locus")["gene_score"].transform("max")
    assert table["reason"].str.contains(f"the highest {name} here").equals(is_highest)
    assert f"({name}) are shown beside the answer. They are not scored" in out
    assert f"highest {name}: " in out
    assert f"its {name} of " in cli("explain", NAMES[0], "--leads", "l.txt", *flags).out
    cli("report", "--leads", "l.txt", *flags, "-o", "r.html")
    assert f"{name} (not scored)</button>" in Path("r.html").read_text()


def test_gene_scores_from_python_and_those_that_leave_a_question(cli):
    leads = leads_at(NAMES[:2])
    for given in SCORES, pd.Series(SCORES):
        found = ranked(leads, gene_scores=given).loci.set_index("gene")["gene_score"]
        assert found[NAMES[1]] == SCORES[NAMES[1]]
    with pytest.raises(brw.InputError, match="None of its genes is known"):
        ranked(leads, gene_scores={"BRCA1": 1.5, "TP53": 2.5})
    write("l.txt", [[f"chr{own}:{at}"] for own, at in leads])
    write("s.tsv", [("gene", "first", "second"), *((g, x, -x) for g, x in SCORES.items())])
    flags = "--bundle", toy().manifest, "--gene-scores", "s.tsv"
    command = "loci", "l.txt", "--build", 38, "--no-store", *flags
    assert '--columns "gene-scores:second"' in cli(*command, status=1).err
    assert "(second)" in cli(*command, "--columns", "gene-scores:second").out
    said = cli("explain", NAMES[0], "--seed", NAMES[1], *flags, status=1).err
    assert "--gene-scores goes with --leads" in said

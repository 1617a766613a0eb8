"""The probabilities of `brw.loci` beside a slow and plain reading of docs/loci.md."""

from functools import partial

import numpy as np
import pytest
from genome import NAMES, toy
from plain_loci import (
    CONTROLS,
    genes_near,
    leads_at,
    plainly,
    ranked,
    scores_at,
    softmax,
)

import brw
from brw.analysis.loci import signal as null
from brw.analysis.loci.genome import Genome
from brw.data.narrowing import without

IN_THE_MHC = [("6", 26_000_000), ("6", 30_000_000)]
QUESTIONS = {
    "signal": (NAMES[:30], {}, "Signal: "),
    "none": (NAMES[::40], {}, "No signal: The genes at these 14 loci"),
    "known genes": (
        NAMES[80:84],
        dict(zip(NAMES[83:100], [1, 3] * 9, strict=False)),
        "No signal: ",
    ),
    "unlike genes": (NAMES[::80], dict.fromkeys(NAMES[50::80], 1), "No signal: "),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_probabilities_seeds_and_signal_are_those_of_the_documented_method(name, monkeypatch):
    monkeypatch.setattr(null, "controls_of", partial(null.controls_of, count=CONTROLS))
    genes, known, verdict = QUESTIONS[name]
    leads = leads_at(genes) + IN_THE_MHC
    ranking = ranked(leads, seeds=known or None)
    wanted, seeds, signal = plainly(leads, known, toy().parts.evidence)
    for (chromosome, position), own in zip(leads, wanted, strict=True):
        rows = ranking.loci.query(f"locus == '{chromosome}:{position}'").set_index("gene")
        near, order = genes_near(chromosome, position), sorted(own, key=own.get, reverse=True)
        assert rows["rank"].to_dict() == {gene: rank for rank, gene in enumerate(order, 1)}
        assert rows["score"].to_dict() == pytest.approx(own, abs=2e-3)
        assert rows["probability"].to_dict() == pytest.approx(softmax(own), abs=1e-3)
        margins = {g: own[g] - max((own[x] for x in own if x != g), default=np.nan) for g in own}
        assert rows["margin"].to_dict() == pytest.approx(margins, abs=4e-3, nan_ok=True)
        assert {g: (x.distance_to_start, x.distance) for g, x in rows.iterrows()} == near
        assert [*rows.index[rows["nearest"]]] == [min(near, key=lambda g: near[g][::-1])]
        assert set(rows.index[rows["known"]]) == own.keys() & known.keys()
        places = rows[["chromosome", "gene_start", "gene_end", "strand"]]
        assert all(tuple(row) == toy().places[gene] for gene, row in places.iterrows())
    used = ranking.record.seeds
    assert dict(zip(used["gene"], used["weight"], strict=True)) == pytest.approx(seeds, abs=1e-3)
    assert ranking.record.trust["lift"] == pytest.approx(signal, abs=0.05)
    assert ranking.trust.startswith(verdict)
    assert ranking.record.known_genes() == known.keys()
    assert ranking.seeds["gene"].is_unique
    assert ("so nothing else was used" in ranking.record.methods_paragraph()) == (name == "none")


def test_the_toy_has_both_strands_and_likely_genes_in_the_mhc():
    ranking = ranked(leads_at(NAMES[:30]) + IN_THE_MHC)
    assert set(ranking.loci["strand"]) == {"+", "-", "."}
    flagged = ranking.loci.query("flag != '' and probability > 0.5")
    assert len(flagged)
    assert not set(flagged["gene"]) & set(ranking.seeds["gene"])
    (note,) = ranking.record.notes
    assert note.startswith("These loci lie in the MHC.")
    assert note.endswith(": 6:26000000, 6:30000000.")


def test_the_mhc_and_the_reach_end_where_the_docs_say():
    leads = [("6", x) for x in (24_999_999, 25_000_000, 33_999_999, 34_000_000)] + [
        ("7", 30 * 10**6)
    ]
    assert ranked(leads, independent=True).leads["flag"].str.contains("MHC").tolist() == [
        0,
        1,
        1,
        0,
        0,
    ]
    on_first = [place for place in toy().places.values() if place[0] == "1"]
    left, right = min(place[1] for place in on_first), max(place[2] for place in on_first)
    edges = [left - 500_001, left - 500_000, right + 500_000, right + 500_001]
    found = ranked([("1", position) for position in edges])
    assert found.leads["genes"].tolist() == [0, 1, 1, 0]
    assert found.leads["flag"].tolist() == [
        "no gene within 500 kb",
        "",
        "",
        "no gene within 500 kb",
    ]
    assert found.loci["probability"].tolist() == [1, 1]
    assert found.loci["margin"].isna().all()
    with pytest.raises(brw.InputError, match="no gene within 500 kb of any lead"):
        ranked([("1", edges[0])])


def test_no_locus_votes_for_itself_or_its_chromosome():
    """With all seeds on one chromosome, its genes have no evidence but their being studied."""
    own = [gene for gene in NAMES[:80] if toy().places[gene][0] == "1"]
    ranking = ranked(leads_at(own[:3]), seeds=own)
    for gene in ranking.table["gene"]:
        found = brw.explain(ranking, gene)
        assert set(found.shares["source"]) <= {
            "distance from the lead",
            "expected of a gene so well studied",
        }
        assert found.seeds.empty


def test_a_gene_is_explained_at_its_best_locus_and_by_seeds_on_other_chromosomes():
    leads = leads_at(NAMES[:30])
    ranking = ranked([*leads, (leads[0][0], leads[0][1] + 90_000)])
    best = ranking.loci.loc[ranking.loci.groupby("gene")["probability"].idxmax()].set_index("gene")
    table = ranking.table.set_index("gene")
    assert len(table) == len(best) < len(ranking.loci)
    assert table["locus"].to_dict() == best["locus"].to_dict()
    assert table["locus_rank"].to_dict() == best["rank"].to_dict()
    assert table["probability"].is_monotonic_decreasing
    assert table["rank"].tolist() == list(range(1, len(table) + 1))
    for gene in ranking.loci["gene"][ranking.loci["gene"].duplicated()]:
        found, row = brw.explain(ranking, gene), best.loc[gene]
        shares = found.shares.set_index("source")["share"]
        distance = scores_at((row["chromosome"], row["position"]), 1.33, 0.20)[gene]
        assert shares["distance from the lead"] == pytest.approx(distance)
        assert "difference from the stored score" not in shares
        assert row["chromosome"] not in {toy().places[seed][0] for seed in found.seeds["seed"]}
    stranger = next(gene for gene in NAMES if gene not in table.index)
    with pytest.raises(brw.InputError, match=f"{stranger} is at none of this run's loci"):
        brw.explain(ranking, stranger)


def test_a_source_that_is_left_out_has_no_part():
    leads = leads_at(NAMES[:30])
    ranking = ranked(leads, without=["go"])
    wanted, _, _ = plainly(leads, {}, without(toy().parts, ["go"]).evidence)
    assert sorted(ranking.loci["score"]) == pytest.approx(
        sorted(x for own in wanted for x in own.values()), abs=2e-3
    )
    assert "Left out: go." in ranking.record.methods_paragraph()


def test_reasons_give_the_distance_and_say_more_only_of_likely_genes():
    gene = next(gene for gene in NAMES[:30] if toy().places[gene][0] != "6")
    chromosome, left, _, _ = toy().places[gene]
    edges = [(chromosome, left - bases) for bases in (0, 999, 1000, 1600)]
    said = ranked(edges).loci.query(f"gene == '{gene}'")["reason"].tolist()
    assert said == [
        "contains the lead variant",
        *(f"{x} from the lead" for x in ("999 bases", "1 kb", "2 kb")),
    ]
    table = ranked(leads_at(NAMES[:30])).loci
    likely = table.query("probability >= 0.1 or rank == 1")["gene"]
    assert table["reason"].str.contains(";").equals(table["gene"].isin(likely))


def test_the_wrong_build_is_noticed_and_the_right_one_passes():
    leads = leads_at(NAMES[:40], spread=2_000)
    with pytest.raises(brw.InputError, match="On GRCh38 the genes at these leads are far more"):
        ranked(leads, build=37)
    assert ranked(leads_at(NAMES[::40]), build=37).trust.startswith("No signal")


def test_the_genes_near_a_lead_are_those_that_overlap_its_window():
    random = np.random.default_rng(0)
    for _ in range(20):
        starts = random.integers(1, 8 * 10**6, 60)
        ends = starts + (10 ** random.uniform(2, 6.5, 60)).astype(int)
        genome = Genome(random.integers(-1, 3, 60), starts, ends, random.integers(-1, 2, 60))
        chromosomes, positions = random.integers(-1, 4, 30), random.integers(1, 10**7, 30)
        wanted = {
            (lead, gene)
            for lead, (own, at) in enumerate(zip(chromosomes, positions, strict=True))
            for gene in genome.within(own, at - 500_000, at + 500_000)
        }
        nearby = genome.near(chromosomes, positions)
        assert sorted(zip(nearby.leads, nearby.genes, strict=True)) == sorted(wanted)


def test_evenly_spaced_places_go_as_far_as_the_genes_reach():
    columns = [0, 0, -1, 2], [1000, 900_000, 0, 2_000_000], [1400, 1_000_000, 40, 2_500_000]
    chromosomes, positions = Genome(*map(np.array, columns), np.ones(4)).evenly_spaced(6)
    assert chromosomes.tolist() == [0, 0, 0, 2, 2, 2]
    assert positions.tolist() == [1, 500_001, 1_000_001, 1_500_000, 2_000_000, 2_500_000]

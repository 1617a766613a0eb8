"""How a ranking of loci is shown: in the terminal, the report and the graph."""

import re
from dataclasses import replace

from genome import NAMES, toy
from plain_loci import (
    leads_at,
    ranked,
)

import brw
from brw.questions.loci import tracks


def test_the_terminal_and_the_report_lead_with_likely_genes_that_are_not_the_nearest(cli, tmp_path):
    leads = leads_at(NAMES[:30], spread=150_000)
    ranking = ranked(leads)
    firsts = ranking.loci.query("rank == 1").sort_values("probability", ascending=False)
    leading = firsts.query("probability >= 0.5 and not nearest and flag == ''")
    rest = firsts.drop(leading.index).sort_values("flag", kind="stable")
    assert len(leading) > 1
    (tmp_path / "l.txt").write_text("".join(f"chr{c}:{x}\n" for c, x in leads))
    flags = "l.txt", "--build", 38, "--bundle", toy().manifest, "--no-store", "--top"
    out = cli("loci", *flags, 0).out
    printed = re.findall(r"^  (\d+:\d+): (\w+) (\d+)%", out, re.MULTILINE)
    rows = [row for part in (leading, rest) for row in part.itertuples()]
    assert printed == [(row.locus, row.gene, f"{100 * row.probability:.0f}") for row in rows]
    assert (
        out.index("Loci where the likely gene is not")
        < out.index(rows[0].locus)
        < out.index("other loci\n")
    )
    assert f"30 loci on GRCh38, with {len(ranking.table)} genes." in out
    assert f"brw explain {rows[0].gene}" in out
    rivals = ranking.loci.query("rank > 1 and (nearest or probability >= 0.1)")
    named = re.findall(r"(\w+) \d+%( \(nearest\))?", " ".join(re.findall("next: (.*)", out)))
    assert sorted((g, bool(x)) for g, x in named) == sorted(
        zip(rivals["gene"], rivals["nearest"], strict=True)
    )
    assert f"nearest one: the first 1 of {len(leading)}" in cli("loci", *flags, 1).out
    brw.report(ranking, "r.html")
    page = (tmp_path / "r.html").read_text()
    assert re.findall(r'<td class="locus"><a .*?>(.*?)</a>', page) == [row.locus for row in rows]
    assert page.count('class="point not-nearest place"') == len(leading)
    assert page.count('class="badge not-nearest"') == min(len(leading), tracks.SHOWN)


def test_a_track_shows_the_genes_that_matter_where_they_lie():
    def gene(rank, probability, start, end, nearest=False):
        places = {"position": 1_000_000, "gene_start": start, "gene_end": end}
        return {
            "gene": f"G{rank}",
            "rank": rank,
            "probability": probability,
            "nearest": nearest,
        } | places

    others = [gene(2, 0.05, 400_000, 600_000), gene(3, 0.049, 1_500_000, 1_600_000)]
    others += [gene(4, 0.05, 750_000, 750_100), gene(5, 0.05, 1_400_000, 1_700_000)]
    others += [gene(6, 0.01, 990_000, 1_010_500, nearest=True)]
    found = tracks.track(gene(1, 0.04, 1_100_000, 1_250_000) | {"others": others}, {"G2": "a"})
    spans = [row["span"] for row in found["lines"]]
    assert spans == [(60, 15), (0, 10), (99.6, 0.4), (25, 0.4), (90, 10), (49, 2.0)]
    lines = [(row["gene"], row["anchor"], row["span"]) for row in found["lines"] if row["leading"]]
    assert [line[:2] for line in lines] == [("G1", None), ("G2", "a"), ("G4", None), ("G6", None)]
    assert lines[0][2] == (60, 15)


def test_the_overview_places_each_locus_and_names_those_that_have_room(monkeypatch):
    places = [("1", 9_500_000), ("10", 4_500_000), ("2", 4_500_000)]
    leads = {"chromosome": [own for own, _ in places], "position": [at for _, at in places]}
    rows = [("1", 5e6, 0.8, True), ("1", 6.4e6, 0.71, True), ("1", 6.41e6, 0.8, True)]
    rows += [("1", 5e6, 0.7064, True), ("2", 1e6, 0.5, False), ("10", 1_234_567, 0.5, True)]
    names = "chromosome", "position", "probability", "not_nearest"
    picks = [dict(zip(names, row, strict=True)) for row in rows]
    assert tracks.overview("toy", leads, picks)["points"][1]["named"]
    monkeypatch.setattr(tracks, "_ALL_NAMED", len(picks) - 1)
    found = tracks.overview("toy", leads, picks)
    assert found["chromosomes"] == {"1": (0, 50), "2": (50, 25), "10": (75, 25)}
    points = [(point["x"], point["y"], point["named"]) for point in found["points"][::-1]]
    assert points == [
        *((25, 80, True), (32, 71, False), (32.05, 80, True), (25, 70.6, True)),
        *((55, 50, False), (81.17, 50, True)),
    ]
    for own, count in ("X", 23), ("Y", 24):
        drawn = tracks.overview("GRCh38", {"chromosome": [own], "position": [5]}, [])["chromosomes"]
        assert (len(drawn), drawn["1"][0]) == (count, 0)
        assert drawn["1"][1] == (8.21 if own == "X" else 8.06)


def test_the_graph_and_the_card_of_a_locus_have_its_figures():
    ranking = ranked(leads_at(NAMES[:30]), seeds=NAMES[:2])
    (rows,) = ranking.record.graph_rows().values()
    stored = [
        (x["properties"]["name"], y["gene"], y["properties"]["probability"])
        for x in rows
        for y in x["genes"]
    ]
    assert stored == [
        *ranking.loci[["locus", "gene", "probability"]].itertuples(index=False, name=None)
    ]
    assert {row["properties"]["build"] for row in rows} == {"GRCh38"}
    first = ranking.table.query("0.01 < probability < 0.99").iloc[0]
    assert (
        ranking.record.standing(first)
        == f"a probability of {first['probability']:.0%} at {first['locus']}"
    )
    assert (
        ranking.leads["genes"].tolist() == ranking.loci.groupby("locus", sort=False).size().tolist()
    )
    lines = list(ranking.record.summary(0))
    assert [line.text for line in lines if line.is_heading][-1].startswith("The ")
    known = ranking.loci.query("rank == 1 and known")
    assert sum("[known]" in line.text for line in lines) == len(known) > 0


def test_a_pick_is_put_first_if_it_is_confident_not_the_nearest_and_not_flagged():
    rows = [(0.49, False, ""), (0.9, True, ""), (0.95, False, "MHC"), (0.5, False, "")]
    loci = dict(zip(("probability", "nearest", "flag"), zip(*rows, strict=True), strict=True))
    record = replace(ranked(leads_at(NAMES[:3])).record, loci=loci | {"locus": [*"abcd"]})
    found = [(pick["locus"], pick["not_nearest"]) for pick in record.picks()]
    assert found == [("d", True), ("b", False), ("a", False), ("c", False)]

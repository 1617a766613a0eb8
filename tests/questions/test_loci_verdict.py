"""The verdict of `brw.loci` on random leads, beside known genes, and on the wrong build."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from genome import NAMES, toy
from plain_loci import leads_at, ranked

import brw
from brw.analysis import loci
from brw.loader.tidy import Places
from brw.questions.loci import verdict
from brw.questions.loci.placing import placed_on

UNLIKE = "The known genes do not clearly resemble the genes at these loci"


def at_random(count, random):
    chromosomes = random.integers(1, 13, count).astype(str).tolist()
    return list(zip(chromosomes, random.integers(24e6, 36e6, count).tolist(), strict=True))


@pytest.mark.parametrize("count", [10, 60, 2_000])
def test_random_leads_have_no_signal_however_many_they_are(count):
    random, parts, signals = np.random.default_rng(0), toy().parts, []
    for _ in range(30):
        chromosomes, positions = map(list, zip(*at_random(count, random), strict=True))
        places = Places(chromosomes, chromosomes, positions, positions, positions)
        leads = placed_on(parts, parts.builds["GRCh38"], places, chromosomes)[0]
        signals.append(loci.first_look(parts.evidence, leads).signal)
    assert sum(signal >= loci.DESIGN.signal for signal in signals) <= 1
    assert abs(np.mean(signals)) < 0.6
    assert 0.4 < np.std(signals) < 1.3


def test_known_genes_have_no_part_in_the_signal_and_are_said_to_be_unlike_random_loci():
    leads = at_random(30, np.random.default_rng(1))
    alone, helped = ranked(leads), ranked(leads, seeds=NAMES[:40])
    assert helped.record.trust["lift"] == alone.record.trust["lift"]
    assert helped.trust.startswith("No signal")
    assert UNLIKE in helped.trust
    assert "Check that they belong to this trait" in helped.trust
    assert helped.record.trust["verdict"] == "none"


@pytest.mark.parametrize(
    ("genes", "known", "start", "end", "colour"),
    [
        (NAMES[:30], NAMES[25:40], "Signal", "at the locus is causal.", "strong"),
        (NAMES[:30], NAMES[40:80], "Signal", "they belong to this trait.", "some"),
        (NAMES[80:83], NAMES[84:120], "No signal", "The known genes resemble those", "some"),
        (NAMES[80:81], NAMES[200:240], "No signal", "With so few loci that is usual", "none"),
    ],
)
def test_the_verdict_says_whether_the_known_genes_fit(genes, known, start, end, colour):
    trust = ranked(leads_at(genes, spread=2_000), seeds=known).record.trust
    assert trust["sentence"].startswith(start)
    assert end in trust["sentence"]
    assert trust["verdict"] == colour


def test_the_genes_of_nearly_all_other_modules_are_unlike_the_loci():
    """Modules have random levels in only three tissues, so one can resemble another by chance."""
    leads = leads_at(NAMES[:30], spread=2_000)
    said = [ranked(leads, seeds=NAMES[first : first + 40]).trust for first in range(40, 480, 40)]
    assert sum(UNLIKE in sentence for sentence in said) >= 10


def test_a_slight_resemblance_among_many_loci_is_not_enough():
    parts, count = toy().parts, 36
    chromosomes = [str(1 + i % 3) for i in range(count)]
    positions = [24_000_000 + 1_000_001 * (i // 3) for i in range(count)]
    places = Places(chromosomes, chromosomes, positions, positions, positions)
    leads = placed_on(parts, parts.builds["GRCh38"], places, chromosomes)[0]
    weighed = loci.weigh(parts.evidence, leads, loci.first_look(parts.evidence, leads))
    said = [verdict.trust(replace(weighed, resemblance=x), leads)["sentence"] for x in (2.9, 3.1)]
    assert f"{UNLIKE} (2.9 standard errors, where 3 are needed)" in said[0]
    assert UNLIKE not in said[1]


def test_a_signal_that_is_listed_with_its_neighbours_is_no_stronger():
    leads = leads_at(NAMES[:8])
    crowd = [(own, at + gap) for own, at in leads for gap in range(5)]
    once, often = (ranked(x, independent=True).record.trust["lift"] for x in (leads, crowd))
    assert often == pytest.approx(once, abs=0.1)


def test_known_genes_do_not_hide_the_wrong_build_and_a_weaker_doubt_is_a_note(monkeypatch):
    leads = leads_at(NAMES[:40], spread=2_000)
    with pytest.raises(brw.InputError, match="On GRCh38 the genes at these leads are far more"):
        ranked(leads, build=37, seeds=NAMES[:80])
    assert not any("--build" in note for note in ranked(leads).record.notes)
    monkeypatch.setattr(verdict, "_CLEAR", 99)
    assert "are more alike than on GRCh37" in ranked(leads, build=37).record.notes[0]


def test_another_build_must_be_better_by_two_standard_errors():
    parts, (chromosomes, positions) = (
        toy().parts,
        map(list, zip(*leads_at(NAMES[:30]), strict=True)),
    )
    places = Places(chromosomes, chromosomes, positions, positions, positions)
    leads = placed_on(parts, parts.builds["GRCh38"], places, chromosomes)[0]
    rival = loci.first_look(parts.evidence, leads).signal
    given = parts, parts.builds["GRCh37"], places, chromosomes
    assert verdict.check_build(*given, rival - 1.9, "leads") == []
    with pytest.raises(brw.InputError, match="On GRCh38"):
        verdict.check_build(*given, rival - 2.1, "leads")


def test_leads_that_give_no_seeds_have_no_signal_and_no_resemblance():
    trust = ranked([("6", 26_000_000), ("6", 30_000_000)], seeds=NAMES[:40]).record.trust
    assert (trust["lift"], trust["known_lift"], trust["verdict"]) == (0, 0, "none")


@pytest.mark.parametrize(
    ("gap", "consequence", "words"),
    [
        (3_000_000, "intron", "so distance alone decides."),
        (20_000, "intron", "so distance and neighbouring signals decide."),
        (20_000, "stop_gained", "so distance, neighbouring signals and protein changes decide."),
    ],
)
def test_without_a_signal_the_verdict_names_what_decides(gap, consequence, words):
    chromosome, start, _, _ = toy().places[NAMES[0]]
    sets = {"chr": chromosome, "pos": [start, start + gap], "cs": [1, 2], "pip": 1.0}
    frame = pd.DataFrame(sets | {"consequence": [consequence, "intron"], "gene": NAMES[0]})
    assert words in brw.loci(frame, build=38, bundle=toy().manifest, store=False).trust

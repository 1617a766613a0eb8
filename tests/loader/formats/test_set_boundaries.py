"""Where one credible set ends and the next begins, at the limits that docs/formats.md states."""

import pytest
from lead_files import read, with_flags

START = 5_000_000


def variants(heading, *rows):
    """Each row has the bases from the start, and then its other cells."""
    lines = (",".join(map(str, (1, START + bases, *rest))) for bases, *rest in rows)
    return "\n".join([f"chr,pos,{heading}", *lines, ""])


def leads(found):
    return [start - START for start in found.starts]


@pytest.mark.parametrize(
    ("pips", "gap"), [((0.99, 0.98), 1_000_000), ((0.6, 0.38), 3_000_000), ((0.6, 0.5), 3_000_000)]
)
def test_sets_of_one_number_are_parted_by_distance_where_no_column_names_the_regions(pips, gap):
    """Rows that could be one set get the wider gap."""
    near, far = (
        with_flags(variants("cs,pip", (0, 1, pips[0]), (x, 1, pips[1]))) for x in (gap, gap + 1)
    )
    assert leads(far.table) == [0, gap + 1]
    assert far.notes == []
    if sum(pips) < 1.5:
        assert (leads(near.table), near.table.sizes) == ([0], [2])
    else:
        assert "add up to more than 1.5, so there are several signals" in near.notes[0]


@pytest.mark.parametrize(
    ("pips", "is_a_set"),
    [((0.5, 0.39), False), ((0.5, 0.4), True), ((0.6, 0.5), True), ((0.6, 0.51), False)],
)
def test_the_number_zero_is_a_set_only_if_its_probabilities_add_up_to_about_one(pips, is_a_set):
    rows = (0, "A", 0, pips[0]), (100, "A", 0, pips[1]), (90_000, "A", "#2", 0.99)
    found = with_flags(variants("locus,cs,pip", *rows))
    assert leads(found.table) == [0] * is_a_set + [90_000]
    assert found.dropped.get("in no credible set", 0) == (0 if is_a_set else 2)


def test_a_summary_may_count_its_sets_from_zero():
    assert leads(read(variants("locus,cs,pip", (0, "A", 0, 0.3), (90_000, "A", 1, 0.4)))) == [
        0,
        90_000,
    ]


@pytest.mark.parametrize(
    ("pips", "wanted"),
    [
        ((0.75, 0.5, 0.25, 0), [0]),
        ((0.75, 0.51, 0.25, 0), [0, 20_000]),
        ((0.76, 0.5, 0.25, 0), [0]),
        ((0.4, 0.45, 0.4, 0.4), [20_000]),
    ],
)
def test_a_region_with_several_signals_gives_each_variant_above_a_half(pips, wanted):
    found = with_flags(variants("locus,pip", *((20_000 * i, "A", x) for i, x in enumerate(pips))))
    assert leads(found.table) == wanted
    assert any("there are several signals" in note for note in found.notes) == (sum(pips) > 1.5)


def test_a_region_of_all_variants_has_the_size_that_holds_95_percent():
    rows = [(100 * i, "A", pip) for i, pip in enumerate([0.02, 0.5, 0.25, 0.2, 0.03, 0.00001])]
    found = with_flags(variants("locus,pip", *rows))
    assert (leads(found.table), found.table.sizes) == ([100], [3])
    assert found.dropped["in no credible set"] == 1


@pytest.mark.parametrize(("whole", "are_sets"), [(1, False), (2, True)])
def test_regions_are_sets_if_most_of_them_add_up_to_one(whole, are_sets):
    rows = [
        (10**7 * locus + 50_000 * i, f"L{locus}", 0.49 if locus < whole else 0.2)
        for locus in range(2)
        for i in range(2)
    ]
    text = variants("locus,pip", *rows)
    assert len(with_flags(text, independent=True).table) == (2 if are_sets else 4)
    assert bool(with_flags(text).notes) != are_sets


def test_of_equally_likely_variants_the_smaller_p_leads_and_then_the_first_position():
    rows = (200, 1, 0.3, 1e-12), (100, 1, 0.3, 1e-12), (0, 1, 0.3, 1e-9), (300, 1, 0.08, 1e-20)
    found = read(variants("cs,pip,p", *rows))
    assert (leads(found), found.strengths) == ([100], pytest.approx([20]))


def test_a_protein_change_counts_from_a_probability_of_one_percent():
    rows = [(i, 1, x, "stop_gained", f"G{i}") for i, x in enumerate((0.98, 0.01, 0.009))]
    changes = read(variants("cs,pip,consequence,gene", *rows)).changes[0]
    assert [change.gene for change in changes] == ["G0", "G1"]

"""Columns in any order, under any heading, and among others."""

import random
from pathlib import Path

import pytest
from layouts import (
    got,
)

from brw import InputError

POOL = "ATM ATR NBN TP53 MLH1 MSH2 MSH6 PMS2 BRCA1 BRCA2 PALB2 CHEK2 RAD51 BARD1".split()  # noqa: SIM905
PADDING = {
    "p": lambda random, _: f"{10 ** -random.uniform(1, 12):.1e}",
    "chr": lambda random, _: random.choice(["1", "2", "17", "X"]),
    "start": lambda random, _: str(random.randrange(10**6, 10**8)),
    "n": lambda random, _: str(random.randrange(1, 900)),
    "": lambda _, row: str(row + 1),
    "mode": lambda random, _: random.choice(["AD", "AR", "AD/AR"]),
    "note": lambda random, _: random.choice(["seen twice", "from a paper", ""]),
    "plate": lambda random, _: f"P{random.randrange(3)}",
    "snp": lambda random, _: f"rs{random.randrange(10**6)}",
    "empty": lambda *_: "",
}
NAMES = {
    "gene": ["gene", "Symbol", "HIT", "what we saw", "V9"],
    "partner": ["partner", "gene2", "OTHER", "caught with it", "V8"],
    "term": ["term", "GO ID", "CODE", "label", "V7"],
    "disease": ["disease", "Trait", "DX", "seen in", "V6"],
    "value": ["value"],
}


def clean_columns(kind, random):
    genes = random.sample(POOL, 10)
    second = {
        "network": ("partner", genes[1:] + genes[:1]),
        "annotations": ("term", [f"GO:000000{i % 3}" for i in range(10)]),
        "diseases": ("disease", [f"{('red', 'long', 'dry')[i % 3]} fever" for i in range(10)]),
        "features": ("value", [str(i / 4 - 1) for i in range(10)]),
    }
    return [("gene", genes), *([second[kind]] if kind in second else [])]


@pytest.mark.parametrize(
    "kind", ["seeds", "candidates", "network", "annotations", "diseases", "features"]
)
def test_shuffled_renamed_and_padded_columns_give_the_clean_result_or_a_stop(kind, seeds=100):
    def result(columns, headed, mark):
        table = zip(*([name] * headed + cells for name, cells in columns), strict=True)
        found = got(kind, "\n".join(map(mark.join, table)))
        return {g: v["value"] for g, v in found.items()} if kind == "features" else found

    stops = 0
    for seed in range(seeds):
        draw = random.Random(seed)
        clean = clean_columns(kind, draw)
        columns = [(draw.choice(NAMES[role]), cells) for role, cells in clean]
        for name in draw.sample(sorted(PADDING), draw.randrange(5)):
            columns.append((name, [PADDING[name](draw, row) for row in range(10)]))
        draw.shuffle(columns)
        headed = kind == "features" or draw.random() < 0.7
        expected = result(clean, True, "\t")
        try:
            found = result(columns, headed, draw.choice("\t,;"))
        except InputError as error:
            assert "--column" in str(error), Path("input.txt").read_text()
            stops += 1
            continue
        if kind == "network" or (kind == "seeds" and not headed):  # a count may be their weight
            found = type(expected)(found)
        if [name for name, _ in columns] == ["HIT"] and headed:  # alone, it is one unknown gene
            found.remove("HIT")
        assert found == expected, Path("input.txt").read_text()
    assert stops < seeds / 2

"""What a gene's card says of the gene itself."""

import pytest
from support import GENES, write

import brw
from brw.outputs import profiles


@pytest.fixture
def parts(manifest):
    header = "gene", "LOEUF", "missense z", "expected loss-of-function variants"
    rows = zip(GENES, (0.34, 0.35, 1.5, "NA"), (3.1, 3.09, 0, "NA"), (5, 10, 9, "NA"), strict=False)
    write(manifest.with_name("limits.tsv"), [header, *rows, (GENES[4], 1, 1, 20)])
    source = '{name = "limits", kind = "features", file = "limits.tsv", label = "constraint"},\n]\n'
    manifest.write_text(manifest.read_text().removesuffix("]\n") + source)
    return brw.Dataset.from_bundle(manifest).parts


def test_constraint_is_put_in_words_at_its_thresholds(parts):
    found = [profiles.constraint(parts, parts.position[gene]) for gene in GENES[:4]]
    strong, usual, short, unknown = (each["meaning"] for each in found)
    assert "probably harmful" in strong and "Missense variants are much rarer" in strong
    assert "not strongly constrained" in usual and "Missense" not in usual
    assert "too short" in short
    assert found[0]["figures"] == {"LOEUF": 0.34, "missense z": 3.1}
    assert (unknown, found[3]["figures"]) == ("", {})


def test_the_highest_tissues_come_first_and_a_missing_table_gives_nothing(parts, data):
    own = profiles.expression(parts, parts.position[GENES[20]])
    assert (own["highest"], own["median"]) == ([("liver", 7), ("brain", 1)], 4)
    assert not own["is_gtex"]
    assert profiles.expression(parts, parts.position["L3X"])["count"] == 0
    assert profiles.expression(data.parts, 0) is profiles.constraint(data.parts, 0) is None

"""Telling what kind of source a file holds."""

from pathlib import Path

import pytest
from layouts import CLINGEN, DESEQ, HPO, QUICKGO, rows

from brw import InputError
from brw.data.inputs import guess_kind


@pytest.mark.parametrize(
    "text, kind",
    [
        (rows("", "ATM¦{gene}"), "network"),
        (rows("GeneA¦GeneB¦SymbolA¦SymbolB¦pW¦pInt", "472¦{id}¦ATM¦{gene}¦0.1¦0.9"), "network"),
        (QUICKGO, "annotations"),
        (HPO, "annotations"),
        (CLINGEN, "diseases"),
        (DESEQ, "features"),
        ("format-version: 1.2\n[Term]\nid: X", "ontology"),
        (rows("", "{gene}¦red"), "annotations"),
        (rows("gene¦term¦disease", "{gene}¦red¦gout"), None),
        (rows("", "{gene}"), None),
    ],
)
def test_a_kind_is_guessed_unless_in_doubt(text, kind):
    Path("input").write_text(text.replace("¦", "\t"))
    if kind:
        assert guess_kind("input") == kind
    else:
        with pytest.raises(InputError, match="--add KIND=FILE"):
            guess_kind("input")

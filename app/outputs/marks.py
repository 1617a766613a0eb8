"""The short labels beside a ranked gene, which are the same in the terminal and on the pages."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from brw.data.diseases.verdicts import Verdict
from brw.ranking.display import count_of


class Mark(NamedTuple):
    """A label: its text, the CSS class of its badge, and a longer text for a tooltip."""

    words: str
    look: str
    detail: str = ""


def marks(row: Mapping[str, Any]) -> list[Mark]:
    """What else is known of a gene for this disease."""
    found = []
    if cause := row.get("rejected"):
        verdict = Verdict.read(cause)
        found.append(Mark(verdict.grade.lower() if verdict else "dropped seed", "rejected", cause))
    if other := row.get("also_in"):
        found.append(Mark(f"also in {other}", "seed"))
    if papers := row.get("gwas_studies"):
        detail = (
            "This gene contains a significant variant for this disease, or is the nearest gene "
            "to one"
        )
        found.append(Mark(f"in the GWAS Catalog: {count_of(papers, 'paper')}", "reported", detail))
    return found

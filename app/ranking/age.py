"""How old the knowledge behind an answer is."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from brw.loader.source_kinds import DISEASE_PHENOTYPES, REPORTED_GENES, VERDICTS

_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


def age_of_knowledge(sources: Sequence[Mapping[str, Any]]) -> str:
    """Say how old a run's sources are, if they are from the human bundle; otherwise nothing."""
    human = [source for source in sources if source.get("bundle") == "human"]
    dated = [source for source in human if source["kind"] != "coordinates"]
    years = sorted(year for source in dated for year in _YEAR.findall(source.get("released", "")))
    if not years:
        return ""
    by_kind = {source["kind"]: source.get("released") for source in human}
    by_name = {source["name"]: source.get("released") for source in human}
    parts = {
        "curators' verdicts": by_kind.get(VERDICTS) or "none yet",
        "phenotypes of diseases": by_kind.get(DISEASE_PHENOTYPES),
        "seeds from GWAS": by_name.get("human/gwas"),  # brw update does not renew these
        "genes reported in the GWAS Catalog": by_kind.get(REPORTED_GENES),
    }
    span = " to ".join(dict.fromkeys((years[0], years[-1])))
    details = "; ".join(f"{what}: {date}" for what, date in parts.items() if date)
    return (
        f"This answer uses data from {span} ({details}). To download the current releases, run "
        "brw update."
    )

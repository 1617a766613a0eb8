"""A cohort's result in words: the terminal's summary, and the report."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from brw.analysis.cohorts import SHUFFLES
from brw.cohorts.shared import SEVERAL, SHUFFLED_CASES, SIGNIFICANT
from brw.cohorts.tables import Tables
from brw.data.tables import head, records
from brw.loader.errors import listing
from brw.outputs.reporting import environment
from brw.questions.case.result import RESEARCH_ONLY
from brw.ranking.columns import SECOND_LIST
from brw.ranking.display import Line, as_words, count_of
from brw.version import __version__

_PRINTED, _REPORTED_GENES, _REPORTED_CASES = 5, 30, 200
_ONLY_A_LEAD = (
    "The cases have no candidates. Cases that are alike always point to the same genes, so a "
    "shared gene is only a lead. Give each case's candidates for a real test."
)


def counted(tables: Tables) -> str:
    """How many cases were ranked."""
    total = len(tables.cases["case"])
    if tables.failed:
        return f"{total - tables.failed:,} of {total:,} cases could be ranked."
    return f"{count_of(total, 'case')} {'was' if total == 1 else 'were'} ranked."


def verdict(tables: Tables) -> str:
    """Which shared genes do better than chance."""
    if not (count := len(tables.shared["gene"])):
        return "No gene without a known disease ranks high in more than one case."
    found = [row["gene"] for row in records(tables.shared) if row["finding"]]
    ranks = "ranks" if count == 1 else "rank"
    several = f"{count_of(count, 'gene')} with no known disease {ranks} high in several cases."
    if not found:
        return f"{several} Chance can explain this, so there is no finding."
    better = "One does" if len(found) == 1 else f"{len(found):,} do"
    return f"{several} {better} better than in shuffled cohorts: {listing(found, 10)}."


def _caution(tables: Tables) -> str:
    return _ONLY_A_LEAD if tables.shared["gene"] and not tables.has_candidates else ""


def _beside_chance(row: dict[str, Any], has_candidates: bool) -> str:
    """What one shared gene has, and what chance would give."""
    count = f"{row['cases']:,} cases"
    alike = f"{row['similarity']:.2f} ({row['similarity_by_chance']:.2f} by chance)"
    if has_candidates:
        rank = f"{row['rank']:,} ({row['rank_by_chance']:,} by chance)"
        said = f"It is a candidate in {count}. Their similarity is {alike}, and its rank is {rank}."
    else:
        count += f" ({row['cases_by_chance']:,.1f} by chance)"
        said = f"It ranks high in {count}. Their similarity is {alike}."
    terms = as_words(row["shared_phenotypes"])
    return " ".join(filter(None, [said, terms and f"Most of them have: {terms}.", row["caution"]]))


def summary(tables: Tables) -> Iterator[Line]:
    """What the terminal shows. It has no case's label."""
    yield from map(Line, filter(None, [counted(tables), verdict(tables), _caution(tables)]))
    if rows := records(head(tables.shared, _PRINTED)):
        yield Line("The genes that several cases point to most strongly", is_heading=True)
    width = max((len(row["gene"]) for row in rows), default=0)
    for row in rows:
        lead = f"This is {'a' if row['finding'] else 'not a'} finding (p = {row['p']:.2g})."
        said = _beside_chance(row, tables.has_candidates)
        yield Line(f"{lead} {said}", f"  {row['gene']:<{width}}  ")


def as_page(tables: Tables) -> str:
    """The text of the report. The cases with a problem come first."""
    cases = sorted(records(tables.cases), key=lambda row: not row["problem"])
    template = environment(Path(__file__).parent).get_template("cohort.html")
    return template.render(
        counted=counted(tables),
        verdict=verdict(tables),
        caution=_caution(tables),
        has_candidates=tables.has_candidates,
        genes=records(head(tables.shared, _REPORTED_GENES)),
        gene_count=len(tables.shared["gene"]),
        cases=cases[:_REPORTED_CASES],
        case_count=len(cases),
        failed=tables.failed,
        age=tables.age,
        research_only=RESEARCH_ONLY,
        version=__version__,
        shuffles=SHUFFLES,
        shuffled_cases=SHUFFLED_CASES,
        high=SECOND_LIST,
        several=SEVERAL,
        significant=SIGNIFICANT,
    )

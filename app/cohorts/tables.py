"""The tables of a cohort, from the outcomes of its cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from brw.cohorts.members import Member
from brw.cohorts.ranking import Outcome
from brw.data.assembly import Assembly
from brw.data.tables import Columns, from_rows
from brw.questions.case.ranked import DISEASE_COLUMNS
from brw.ranking.age import age_of_knowledge

_GENE_COLUMNS = ("rank", "gene", "score", "name", "novel", "disease", "reason")
_CASE_COLUMNS = (
    *("case", "number", "problem", "warnings", "present", "excluded", "candidates"),
    *("best_gene", "best_disease", "specificity"),
)


def _stacked(labels: list[str], tables: list[Columns], names: Sequence[str]) -> Columns:
    """Each case's rows under each other, with its label before them."""
    found = {"case": [x for x, own in zip(labels, tables, strict=True) for _ in own["rank"]]}
    present = (name for name in names if name in tables[0])
    return found | {name: [value for own in tables for value in own[name]] for name in present}


def _case_row(member: Member, outcome: Outcome | None) -> tuple[Any, ...]:
    start = member.label, member.number, member.problem, " ".join(member.warnings)
    if (terms := member.terms) is None or outcome is None:
        return *start, None, None, None, "", "", None
    listed = None if terms.candidates is None else len(terms.candidates)
    best = next(iter(outcome.genes["gene"]), ""), outcome.diseases["name"][0]
    return *start, len(terms.present), len(terms.excluded), listed, *best, outcome.specificity


@dataclass(frozen=True, eq=False)
class Tables:
    """`Cohort` describes them. ``age`` says how old the knowledge behind them is."""

    genes: Columns
    diseases: Columns
    shared: Columns
    cases: Columns
    age: str

    @classmethod
    def of(
        cls, parts: Assembly, members: list[Member], outcomes: list[Outcome], shared: Columns
    ) -> Self:
        """There is an outcome for each member that has terms."""
        ranked = [member for member in members if member.terms]
        labels, by_member = [x.label for x in ranked], dict(zip(ranked, outcomes, strict=True))
        return cls(
            _stacked(labels, [each.genes for each in outcomes], _GENE_COLUMNS),
            _stacked(labels, [each.diseases for each in outcomes], DISEASE_COLUMNS),
            shared,
            from_rows(_CASE_COLUMNS, (_case_row(x, by_member.get(x)) for x in members)),
            age_of_knowledge(parts.provenance),
        )

    @property
    def failed(self) -> int:
        """The number of cases that could not be ranked."""
        return sum(map(bool, self.cases["problem"]))

    @property
    def has_candidates(self) -> bool:
        """Whether any case has candidates, so that those were shuffled and not the phenotypes."""
        return any(self.cases["candidates"])

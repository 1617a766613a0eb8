"""The seeds of a run in groups, by the curators' verdicts or by how many sources name them."""

import re
from collections import defaultdict
from enum import IntEnum, auto
from typing import NamedTuple

from brw.data.diseases.verdicts import SCORES, producer
from brw.data.seeds.grading import FOR_ANOTHER, RELATED, SOURCE_COUNT
from brw.loader.tidy import GRADES
from brw.ranking.record import Record

ADDED = "added"
_YEAR = re.compile(r", (\d{4})-\d\d-\d\d\b")
_MANY = 3  # sources


class Group(NamedTuple):
    """Seeds with the same support. The ``title`` is empty where nothing is known of it."""

    title: str
    genes: list[str]
    is_verdict: bool = False
    is_count: bool = False


class _Kind(IntEnum):
    """What a seed's support rests on, in the order in which the groups are shown."""

    ADDED = auto()
    VERDICT = auto()
    RELATED_VERDICT = auto()
    COUNT = auto()
    GRADE = auto()
    NOTHING = auto()


def _place(grade: str, basis: str) -> tuple[_Kind, int, str]:
    """A key by which the best supported seeds come first, and which ends in the group's title."""
    if counted := SOURCE_COUNT.fullmatch(basis):
        count = min(int(counted[1]), _MANY)
        title = f"in {_MANY} or more sources" if count == _MANY else f"in {basis}"
        return _Kind.COUNT, -count, title
    if basis:
        kind = _Kind.RELATED_VERDICT if FOR_ANOTHER in basis else _Kind.VERDICT
        return kind, -SCORES[grade.capitalize()], producer(basis)
    return (_Kind.GRADE, -GRADES.index(grade), grade) if grade in GRADES else (_Kind.NOTHING, 0, "")


def groups(record: Record) -> list[Group]:
    """The seeds that the user added come first, then the curated ones, then the others."""
    inputs, added = (
        {fate.gene: fate.input for fate in record.fates},
        record.options.get("added", ()),
    )
    placed = defaultdict(list)
    for gene in record.seeds["gene"]:
        grade, basis = (said.get(inputs[gene], "") for said in (record.grades, record.graded_by))
        placed[(_Kind.ADDED, 0, ADDED) if gene in added else _place(grade, basis)].append(gene)
    found = []
    for (kind, _, title), genes in sorted(placed.items()):
        if is_verdict := kind in (_Kind.VERDICT, _Kind.RELATED_VERDICT):
            dates = (_YEAR.search(record.graded_by[inputs[gene]]) for gene in genes)
            years = sorted({date[1] for date in dates if date})
            span = " to ".join(dict.fromkeys(years[:1] + years[-1:]))
            grade = record.grades[inputs[genes[0]]].capitalize()
            scope = RELATED if kind == _Kind.RELATED_VERDICT else ""
            title = f"{grade}{scope} ({', '.join(filter(None, (title, span)))})"
        found.append(Group(title, genes, is_verdict, is_count=kind == _Kind.COUNT))
    return found


def heading(found: list[Group]) -> str:
    """What the groups go by, to follow the number of seeds."""
    if any(group.is_verdict for group in found):
        otherwise = ", or else by the number of sources that name each"
        return "by the curators' verdict" + (otherwise if any(x.is_count for x in found) else "")
    if any(group.is_count for group in found):
        return "by the number of sources that name each (this count is not a verdict of curators)"
    return "by the support for each"

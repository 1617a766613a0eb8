"""Reading each case of a cohort as if it were alone. A bad case stops no other."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from brw.analysis.arrays import Ints
from brw.data.assembly import Assembly
from brw.data.inputs import is_file
from brw.data.privacy import without_quotes
from brw.loader.errors import InputError, listing
from brw.loader.formats.cases.cohorts import Part
from brw.loader.tidy import GeneList
from brw.progress import log, messages, task
from brw.questions.case.reading import read_case
from brw.ranking.candidates import read_candidates

_TOLD = 10  # different problems or warnings that are printed
_SAME_LABEL = "Another case has the same label. Give each case its own."
_STATUS = " It differs between the terms of other cases, so it may say which are absent. Remove it"


class Terms(NamedTuple):
    """All that is needed to rank a case. This alone goes to other processes or to a cluster."""

    present: Ints
    excluded: Ints
    candidates: Ints | None = None


@dataclass(eq=False)
class Member:
    """A case that was read. It has ``terms`` or else a ``problem``. Messages use its ``number``."""

    label: str
    number: int
    terms: Terms | None = None
    problem: str = ""
    warnings: list[str] = field(default_factory=list)


def _terms(parts: Assembly, part: Part) -> Terms:
    given: Any = part.phenotypes
    if isinstance(given, InputError):
        raise given
    is_one = is_file(given) or isinstance(given, GeneList) or hasattr(given, "itertuples")
    case = read_case(parts, [given] if is_one else list(given))
    listed = read_candidates(parts, part.candidates, of_a_case=True)
    return Terms(case.present, case.excluded, listed.placed.seeds.genes if listed else None)


def _problem(error: InputError, part: Part) -> str:
    """The cause, with its line in the cohort's own file."""
    cause, line = " ".join(without_quotes(error.cause).split()), error.line
    is_of_candidates = error.file is not None and "candidates" in error.file
    if line and part.lines and not is_of_candidates:
        line = part.lines[line - 1] if line <= len(part.lines) else None
    place = f"line {line}" if line else part.place
    place = f"its candidates, {place}".removesuffix(", ") if is_of_candidates else place
    return f"{place[0].upper()}{place[1:]}: {cause}" if place else cause


def _member(parts: Assembly, part: Part, number: int) -> Member:
    member = Member(part.label, number)
    try:
        with messages() as said:
            terms = _terms(parts, part)
    except InputError as error:
        member.problem = _problem(error, part)
        return member
    warnings = (
        each["text"].removeprefix("the file of phenotypes: ") for each in said if each["warning"]
    )
    member.warnings = list(dict.fromkeys(map(without_quotes, warnings)))
    if doubt := next((text for text in member.warnings if text in part.doubts), None):
        cause = f"{doubt.removesuffix(', and is not used.')}.{_STATUS}, or give --column."
        member.problem, member.warnings = _problem(InputError(cause), part), []
    else:
        member.terms = terms
    return member


def read_members(parts: Assembly, given: list[Part]) -> list[Member]:
    """The cases in their order, numbered from 1."""
    counts, members = Counter(part.label for part in given), []
    with task("Reading the cases") as advance:
        for number, part in enumerate(given, 1):
            if counts[part.label] > 1:
                part.phenotypes = InputError(_SAME_LABEL)
            members.append(_member(parts, part, number))
            advance(number, len(given))
    return members


def _numbers_by_text(said: Iterable[tuple[Member, str]]) -> Iterator[tuple[list[str], str]]:
    numbers = defaultdict(list)
    for member, text in said:
        numbers[text].append(str(member.number))
    yield from ((own, text) for text, own in list(numbers.items())[:_TOLD])
    if len(numbers) > _TOLD:
        log.warning("%s", f"There are {len(numbers) - _TOLD:,} more. The table of cases has all.")


def tell(members: list[Member]) -> None:
    """Warn once of each problem, with the numbers of its cases and never their labels."""
    for numbers, text in _numbers_by_text((each, each.problem) for each in members if each.problem):
        cases = f"Case {numbers[0]} is" if len(numbers) == 1 else f"Cases {listing(numbers)} are"
        log.warning("%s", f"{cases} not ranked. {text}")
    for numbers, text in _numbers_by_text((x, text) for x in members for text in x.warnings):
        log.warning("%s", f"{'Case' if len(numbers) == 1 else 'Cases'} {listing(numbers)}: {text}")

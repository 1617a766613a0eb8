"""Reading each case of a cohort as if it were alone. A bad case stops no other."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from brw.analysis.arrays import Ints
from brw.cohorts.sources import with_remedy
from brw.data.assembly import Assembly
from brw.data.inputs import is_file
from brw.data.privacy import without_quotes
from brw.loader.errors import InputError, listing
from brw.loader.formats.cases.cohorts import Part
from brw.loader.tidy import GeneList
from brw.progress import log, messages, task
from brw.questions.case.reading import Case, read_case
from brw.ranking.candidates import read_candidates

_TOLD = 10  # different problems or warnings that are printed
_LINES = re.compile(r"\blines? \d+(?:(?:, | and | to )\d+)*(?! more)")
_SAME_LABEL = "Another case has the same label. Give each case its own label."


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


def _phenotypes(parts: Assembly, given: Any) -> Case:
    if isinstance(given, InputError):
        raise given
    is_one = is_file(given) or isinstance(given, GeneList) or hasattr(given, "itertuples")
    listed = [given] if is_one else list(given) if isinstance(given, Iterable) else []
    if not is_one and not (listed and all(isinstance(x, str) or is_file(x) for x in listed)):
        raise InputError("Give its phenotypes as HPO IDs or names, or as a file.")
    return read_case(parts, listed)


def _candidates(parts: Assembly, given: Any) -> Ints | None:
    if isinstance(given, InputError):
        raise given
    if not (given is None or is_file(given) or isinstance(given, Iterable)):
        raise InputError("Give them as a list of genes, or as a file.")
    listed = read_candidates(parts, given, of_a_case=True)
    return listed.placed.seeds.genes if listed else None


def _renumbered(text: str, part: Part) -> str:
    """A reader's words about a case's own rows, with the lines of the cohort's file."""
    lines = dict(enumerate(part.lines, 1))

    def in_cohort(number: re.Match[str]) -> str:
        return str(lines.get(int(number[0]), number[0]))

    return _LINES.sub(lambda found: re.sub(r"\d+", in_cohort, found[0]), text)


def _problem(error: InputError, part: Part, is_of_candidates: bool = False) -> str:
    """The cause, with its line in the cohort's own file or in the case's file of candidates."""
    line = error.line
    if line and part.lines and not is_of_candidates:
        line = part.lines[line - 1] if line <= len(part.lines) else None
    if is_of_candidates:
        place = f"Its candidates, line {line}" if line else "Its candidates"
    else:
        place = f"Line {line}" if line else part.place.capitalize()
    cause = with_remedy(error.cause, not is_of_candidates)
    cause = cause if is_of_candidates else _renumbered(cause, part)
    return f"{place}: {cause}" if place else cause


def _member(parts: Assembly, part: Part, number: int) -> Member:
    member, case = Member(part.label, number), None
    try:
        with messages() as said:
            case = _phenotypes(parts, part.phenotypes)
            terms = Terms(case.present, case.excluded, _candidates(parts, part.candidates))
    except InputError as error:
        member.problem = _problem(error, part, is_of_candidates=case is not None)
        return member
    texts = [each["text"] for each in said if each["warning"]]
    for warning, cause in part.doubts.items():
        if any(warning in text for text in texts):
            member.problem = _problem(InputError(cause), part)
            return member
    own = (without_quotes(text.removeprefix("the file of phenotypes: ")) for text in texts)
    member.terms, member.warnings = (
        terms,
        [*part.warnings, *dict.fromkeys(_renumbered(x, part) for x in own)],
    )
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
        log.warning(
            "Other messages like these are not shown: %s. --fates FILE writes them all.",
            f"{len(numbers) - _TOLD:,}",
        )


def tell(members: list[Member]) -> None:
    """Warn once of each problem, with the numbers of its cases and never their labels."""
    for numbers, text in _numbers_by_text((each, each.problem) for each in members if each.problem):
        cases = f"Case {numbers[0]} is" if len(numbers) == 1 else f"Cases {listing(numbers)} are"
        log.warning("%s", f"{cases} not ranked. {text}")
    for numbers, text in _numbers_by_text((x, text) for x in members for text in x.warnings):
        log.warning("%s", f"{'Case' if len(numbers) == 1 else 'Cases'} {listing(numbers)}: {text}")

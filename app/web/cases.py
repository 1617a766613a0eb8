"""What the page's case editor asks for: the terms in a letter, and the terms near one term."""

from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from brw.data.assembly import Assembly
from brw.letters.files import read_letter
from brw.letters.findings import LONGEST_TEXT, Finding, findings_in
from brw.loader.errors import InputError
from brw.questions.case.reading import ontology_of
from brw.web.asked import Strict, Upload

Json = dict[str, Any]


class Letter(Strict):
    """A pasted text, or a file. It is held for one request."""

    text: Annotated[str, Field(max_length=LONGEST_TEXT)] = ""
    file: Upload | None = None


def _choice(finding: Finding) -> str:
    return "unused" if finding.unused else "absent" if finding.excluded else "present"


def _pieces(text: str, findings: list[Finding]) -> list[Json]:
    """The text, cut where a mention starts or ends. A browser counts characters otherwise."""
    cuts = sorted({0, len(text), *(place for x in findings for place in (x.start, x.end))})
    pieces = [{"text": text[start:end], "mentions": list[int]()} for start, end in pairwise(cuts)]
    number_at = {place: number for number, place in enumerate(cuts)}
    for number, finding in enumerate(findings):
        for piece in pieces[number_at[finding.start] : number_at[finding.end]]:
            piece["mentions"] = [*piece["mentions"], number]
    return pieces


def read(parts: Assembly, letter: Letter) -> Json:
    """The text in ``pieces``, and each mention of a term with what brw would do with it."""
    text = read_letter(letter.file.opened()) if letter.file else letter.text
    text = text.encode(errors="replace").decode()
    findings = findings_in(parts.phenotypes, text)
    mentions = [each._asdict() | {"choice": _choice(each)} for each in findings]
    return {"pieces": _pieces(text, findings), "mentions": mentions}


def neighbours(parts: Assembly, id_: str) -> Json:
    """The terms that are one step ``broader`` and one step ``narrower``, by their names."""
    known = ontology_of(parts)
    if not (terms := known.by_id(id_)):
        raise InputError("The ontology has no such term. Remove it, and add it by its name.")

    def named(numbers: list[int]) -> list[Json]:
        useful = (term for term in numbers if known.tells_diseases_apart(term))
        found = [{"term": known.ids[term], "name": known.names[term]} for term in useful]
        return sorted(found, key=lambda each: each["name"].casefold())

    return {"broader": named(known.parents(terms[0])), "narrower": named(known.children(terms[0]))}

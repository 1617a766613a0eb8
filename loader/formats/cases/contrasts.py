"""Marks whose meaning shows only beside the other terms of a case: dashes, ticks and brackets."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from brw.loader.errors import InputError
from brw.loader.formats.cases import lines
from brw.loader.formats.cases.lines import DASH, MINUS, PLUS, Mention
from brw.loader.formats.cases.words import HOW, Vocabulary

_TICK = re.compile(r"^\W*(\[[xX]\]|[+\u2611\u2713\u2714])|(?<! \d)\+\W*$")  # not "grade 1+"
_YES = re.compile(r"\b(yes|present)\W*$", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"[-\s]*[(\[](?:[^()\[\]]|[(\[][^()\[\]]*[)\]])+[)\]][\s.]*")


@dataclass(frozen=True)
class Term:
    """A mention with its place in the case."""

    mention: Mention
    line: int
    text: str  # the whole line, unless that is typed or is a row of a table
    section: int  # how many headings are above it
    under: bool | None  # what the last of them says
    label: str  # a text before it on its line that is not understood
    starts_line: bool

    @property
    def is_ticked(self) -> bool:
        """Whether its line is marked as one would mark a form."""
        return bool(_TICK.search(self.text) or (self.mention.present and _YES.search(self.text)))


@dataclass(frozen=True)
class Contrasts:
    """Decides which terms are present, or stops where a mark could mean either."""

    terms: list[Term]
    vocabulary: Vocabulary
    is_typed: bool
    stop: Callable[[str, int], InputError]

    def _signs(self, term: Term) -> list[str]:
        """A dash is a bullet if every line of its section starts with one, and none has a plus."""
        before, after = term.mention.before, term.mention.after
        own = [x for x in self.terms if x.section == term.section and x.starts_line]
        is_list = all(x.mention.before in (DASH, MINUS) for x in own)
        has_plus = any(x.mention.before == PLUS for x in self.terms)
        if is_list and not has_plus and term.starts_line and (len(own) > 1 or before == DASH):
            before = ""
        is_typed_minus = self.is_typed and not term.starts_line and not is_list
        is_unclear = before == DASH and not has_plus and not is_typed_minus
        is_unclear |= after == DASH and not any(x.mention.after == PLUS for x in self.terms)
        if is_unclear and term.under is not False:
            doubt = (
                "A dash on this line may be a minus sign that means absent, or only a bullet or "
                "punctuation."
            )
            raise self.stop(f"{doubt} {HOW}", term.line)
        return list(filter(None, (before, after)))

    def _is_present(self, term: Term) -> bool:
        said = {term.mention.present, *(sign == PLUS for sign in self._signs(term))} - {None}
        if len(said) > 1 or (term.under is False and True in said):
            raise self.stop(
                f"A term on this line is marked as both present and absent. {HOW}", term.line
            )
        return True in said if said else term.under is not False

    def _check_bullets(self) -> None:
        """A list may mark what is present with a full circle, and the rest with an empty one."""
        first: dict[tuple[int, int], str] = {}
        for term in self.terms:
            place, bullet = (term.section, lines.indentation(term.text)), lines.bullet_of(term.text)
            if bullet and first.setdefault(place, bullet) != bullet:
                doubt = (
                    "This line has another bullet than the lines above it, which may mean that its "
                    "phenotype is absent."
                )
                raise self.stop(f"{doubt} {HOW}", term.line)

    def _check_ticks(self, present: list[Term]) -> None:
        """In a form, a term that was left blank beside ticked ones is not known to be present."""
        ticked = {term.section for term in present if term.is_ticked}
        for term in present:
            if term.section in ticked and not (term.mention.present or term.is_ticked):
                doubt = "Other terms are marked as present, and the one on this line has no mark."
                raise self.stop(
                    f"{doubt} If it is present, mark it in the same way. If not, remove it.",
                    term.line,
                )

    def _check_brackets(self, present: list[Term]) -> None:
        """Brackets around only some terms may mean a doubt, unless they hold a name's own ID."""
        bracketed = [term for term in present if _IN_BRACKETS.fullmatch(term.mention.text)]
        plain = {self.vocabulary.spelling(x.mention.term) for x in present if x not in bracketed}
        for term in bracketed:
            ids = lines.ids_in(term.mention.text)
            if plain and not any(plain & self.vocabulary.names_of(id_) for id_ in ids):
                doubt = "A term is in brackets, which may mean that it is doubtful."
                raise self.stop(f"{doubt} Remove the brackets, or remove the term.", term.line)

    def presence(self) -> list[bool]:
        """For each term, whether it is present."""
        found = list(map(self._is_present, self.terms))
        present = [term for term, is_present in zip(self.terms, found, strict=True) if is_present]
        self._check_bullets()
        self._check_ticks(present)
        self._check_brackets(present)
        return found

"""A sentence as one line of text with its terms hidden, in which patterns find what is said.

Each word is in small letters with a space on either side, and each term is an ``@``. So "There was
no ataxia." becomes `` there was no @ . ``. Terms that share words are one ``@``.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from brw.letters.matching import Match
from brw.letters.words import DEGREES, Word

TERM = "@"
_REACH = 80  # words on either side of a term that are read


def one_of(text: str) -> str:
    """A pattern for any of some phrases, which are parted by commas."""
    return f"(?:{'|'.join(phrase.strip() for phrase in text.split(','))})"


BE = one_of("is, are, was, were, been, be, being")
VERB = one_of(
    "is, are, was, were, has, have, had, does, did, shows?, showed, developed, develops, presents, "
    "presented, suffers?, suffered, remains?, remained, exhibits?, exhibited, demonstrate[sd], "
    "reveal(?:s|ed), report(?:s|ed), complain(?:s|ed), continues, began, started"
)
# These may describe a term without changing what a denial or a doubt is about.
DESCRIBING = one_of(
    f"{','.join(sorted(DEGREES))}, any, a, an, obvious, overt, apparent, clear, definite, "
    "frank, gross, known, other, associated, clinical, clinically, focal, major, previous, prior, "
    "past, recent, current, personal, true, evident, notable, visible, palpable, audible"
)
# After one of these, a new statement begins.
_TURN = re.compile(
    " "
    + one_of(
        "but, however, although, though, (?<!not )yet(?! been| to), except, apart from, "
        "aside from, other than, besides, whereas, while, which, who, whose, because, due to, "
        "owing to, despite, then, (?<!or )only, instead(?! of), secondary to, when, until, after, "
        "since, so"
    )
    + rf"(?= )| (?:,|;|and|:)(?= (?:\w+ly |also |now |later )?(?:{VERB}|he|she|they|there|it|we|i|"
    r"the patient|with) )| and(?= (?:his|her|their) )"
)
_UNTICKED = re.compile(r" (?:\[ \]|\( \)|[\u2610\u2717\u2718]|(?<!\d )\xb0) $")


class Around(NamedTuple):
    """The words before and after one term, each with a space at both ends."""

    before: str
    after: str

    def in_statement(self) -> "Around":
        """Only as far as the statement that the term is part of."""
        start = max((found.end() for found in _TURN.finditer(self.before)), default=0)
        after = self.after.removeprefix(" , however ,")
        end = _TURN.search(after)
        before, after = self.before[start:], after[: end.start() + 1 if end else None]
        if _UNTICKED.search(before):
            return Around(" unticked ", after)
        before = re.sub(r"\( - \) $", "no ", before)
        before = re.sub(r"\( [^()]*\) ", "", before)  # what is in brackets is an aside
        return Around(before, re.sub(r"\( [^()]*\) ", lambda found: _aside(found[0]), after))


def _aside(bracket: str) -> str:
    """A bracket of one or two words may be a verdict on the term, as in "ataxia (suspected)"."""
    return bracket if len(bracket.split()) <= 4 and TERM not in bracket else ""


def around_each(words: Sequence[Word], matches: Sequence[Match]) -> Iterator[Around]:
    """For each of a sentence's matches, in their order."""
    group_of: dict[int, int] = {}  # for each word of a term, the first word of all that it overlaps
    for match in sorted(matches):
        first = group_of.get(match.first, match.first)
        group_of |= dict.fromkeys(range(match.first, match.last + 1), first)
    shown = {
        place: TERM if place in group_of else _shown(word)
        for place, word in enumerate(words)
        if group_of.get(place, place) == place
    }
    tokens, number = list(shown.values()), {place: i for i, place in enumerate(shown)}
    for match in matches:
        own = number[group_of[match.first]]
        before, after = tokens[max(own - _REACH, 0) : own], tokens[own + 1 : own + 1 + _REACH]
        yield Around(" ".join(["", *before, ""]), " ".join(["", *after, ""]))


def _shown(word: Word) -> str:
    """The month of May is no doubt, and an @ of the text is no term."""
    return {"May": "month", TERM: "at", "\xd8": "no"}.get(word.text, word.lower)

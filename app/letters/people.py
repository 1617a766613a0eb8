"""Whose finding a term is: the patient's, or a relative's."""

import re
from typing import NamedTuple

from brw.letters.clauses import BE, DESCRIBING, TERM, Around, one_of
from brw.letters.sentences import FAR_BELOW, OF_THE_FAMILY

_WOMEN = one_of(
    "mother, mum, mom, sisters?, aunts?, grandmothers?, grandma, nieces?, daughters?, wife, "
    "granddaughters?, step(?:mother|sister)s?, nana?, granny, gran, [mp]gm"
)
_MEN = one_of(
    "father, dad, brothers?, uncles?, grandfathers?, grandpa, nephews?, sons?, husband, "
    "grandsons?, step(?:father|brother)s?, grand?dad, [mp]gf"
)
_OTHERS = one_of(
    "parents?, siblings?, sibs?, cousins?, twin, grandparents?, relatives, "
    "(?<= a )relative, family members?, members? of (?:the|his|her) family, family history, "
    "family hx, fh, fhx, in (?:the|his|her) family, (?<= h(?:is|er) )child(?:ren)?, partner, "
    "(?:previous|another) (?:child|baby|pregnancy)"
)
_RELATIVE = re.compile(
    rf" ({_WOMEN}|{_MEN}|{_OTHERS}|[mp]aternal(?= (?:history|side|{TERM}|$)))(?= )"
)
_TELLING = one_of(
    "reports?, reported, says?, said, states?, stated, describes?, described, notes?, noted, "
    "noticed, notices?, observed, tells?, told, recalls?, mentions?, mentioned, feels?, felt, "
    "thinks?, thought, denies, deny, denied, brought, brings?, worried, concerned, explained, "
    "became concerned, witnessed, seen, endorses?, confirms?, wonders?, asked, counsell?ed, "
    "informed, advised"
)
# A relative who only tells of the patient, brings the patient, or places the patient in a family.
_TELLS = re.compile(
    rf" (?:(?:and \w+ )?(?:{BE}|has|have|had|also|first|\w+ly|do|did|not) )*{_TELLING} "
    r"(?!for |as having )"
)
_ONLY_NAMED = re.compile(
    r" (?:according to|per|by|came from|informant :|born to|child of|son of|daughter of|"
    r"like|unlike|as|than|(?:attended|came|seen|lives|clinic|today)(?: \w+)? with|"
    r"(?:he|she|patient|proband) and) (?:[\w,]+ ){0,4}$"
)
# In a letter to parents, and in a case report, "your son" and "their son" are the patient.
_OF_THE_PATIENT = re.compile(r" (?:his|her|patient|proband|whose) (?:\w+ ){0,2}$")
_CHILD = re.compile("son|daughter")
_PATIENT = re.compile(
    r" (?:(?:the|our|this) (?:patient|proband|index|boy|girl|child|baby|infant)|"
    r"(?:but|while|whereas|and|,) (he|she))(?= )"
)
_AFTER_THE_TERM = re.compile(
    rf" (?:(?:,|and|or) (?:{DESCRIBING} )*{TERM} )*(?:(?:{BE}|has|have|also|\w+ly|\w+ed|"
    rf"present|seen|runs?|known|found|not) )*"
    r"(?:(?:in|affects|affecting|\(|on) (?:[\w,]+ ){0,4}?|of (?:his|her|the) )?"
)
_LONGEST_HEADING = 6  # words; a longer one may name the family in passing
_AFTER_A_MARK = re.compile(r" [-:\u2013\u2014] (?:(?:his|her|[mp]aternal) )*")  # "asthma - mother"
_NOT_OF_THE_FAMILY = re.compile(r" (?:he|she|on examination) ")


class Whose(NamedTuple):
    """The relative whose finding it is, or may be if that ``is_unsure``."""

    relative: str
    is_unsure: bool = False


def _pronoun(relative: str) -> str:
    if relative.endswith("s") or relative == "children":
        return "they"
    return "she" if re.fullmatch(_WOMEN, relative) else "he" if re.fullmatch(_MEN, relative) else ""


def _last_subject(words: str) -> re.Match[str] | None:
    """The last relative in some words whom they say something of."""
    for found in reversed(list(_RELATIVE.finditer(words))):
        before, after = words[: found.start() + 1], words[found.end() :]
        is_patient = _CHILD.match(found[1]) and not _OF_THE_PATIENT.search(before)
        is_patient = is_patient and bool(
            re.search(r" (your|their|our|my|the|old|first|only) $", before)
        )
        is_named = _ONLY_NAMED.search(before) and not re.match(r" (?:, )?who ", after)
        tells = _TELLS.match(after) and not re.search(r" (?:herself|himself|own|to have) ", after)
        if not (is_patient or is_named or tells or re.match(" and (he|she|the patient) ", after)):
            return found
    return None


def _is_after_turn(subject: re.Match[str], words: str) -> bool | None:
    """Whether the sentence has turned to the patient since; None if a pronoun fits them both."""
    turns = list(_PATIENT.finditer(words, subject.end()))
    if not turns:
        return False
    return None if turns[-1][1] == _pronoun(subject[1]) else True


class People:
    """Follows whom a text speaks of from sentence to sentence, so that "she" can be understood."""

    def __init__(self, pronouns: set[str]) -> None:
        self._pronouns = pronouns  # those that the text uses for the patient
        self._last = ""  # the relative who was the subject of the sentence before

    def _by_pronoun(self, words: str) -> Whose | None:
        """For a sentence that begins with a pronoun or a verb, after one on a relative."""
        if not self._last or _PATIENT.search(words):
            return None
        first = re.match(r" (?:[\w,]+ ){0,3}?(he|she|they|both|his|her) ", words)
        if first is None:
            return Whose(self._last) if re.match(" (?:also )?(?:has|had|died) ", words) else None
        if _TELLS.match(words, first.end() - 1):
            return None
        pronoun = {"his": "he", "her": "she", "both": "they"}.get(first[1], first[1])
        if pronoun != "they" and _pronoun(self._last) not in (pronoun, ""):
            return None
        if not _pronoun(self._last) and {pronoun} == self._pronouns:
            return Whose(self._last, True)
        return Whose(self._last, pronoun != "they" and self._pronouns != {"he", "she"} - {pronoun})

    def whose(self, around: Around, heading: tuple[str, ...]) -> Whose | None:
        """None if the finding is the patient's."""
        lead = _AFTER_THE_TERM.match(around.after)
        for later in _RELATIVE.finditer(around.after) if lead else ():
            between = around.after[: later.start() + 1]
            is_placed = later[1].startswith("in ") or re.search(
                r" (in|affect\w+|\(|on|of) ", between
            )
            if is_placed and _AFTER_THE_TERM.fullmatch(between) and " as " not in between:
                return Whose(later[1])
            rest = around.after[later.end() :]
            if _AFTER_A_MARK.fullmatch(between) and not _TELLS.match(rest):
                return Whose(later[1], bool(re.match(r" (?!and )\w", rest)))
        if subject := _last_subject(around.before):
            turned = _is_after_turn(subject, around.before)
            return None if turned else Whose(subject[1], turned is None)
        of_heading = _last_subject(f" {' '.join(heading)} ")
        if cue := next((x for x in heading if x in OF_THE_FAMILY), of_heading and of_heading[1]):
            is_turned = _PATIENT.search(around.before) or (
                self._by_pronoun(around.before) is None and _NOT_OF_THE_FAMILY.match(around.before)
            )
            is_loose = FAR_BELOW in heading or len(heading) > _LONGEST_HEADING
            return Whose(cue, bool(is_turned) or is_loose)
        return self._by_pronoun(around.before)

    def note(self, words: str) -> None:
        """Take note of a whole sentence, once its terms are read."""
        subject = _last_subject(words)
        if subject and subject[1].startswith(("family h", "fh")):  # this names no one
            self._last = ""
        elif (
            subject and not _is_after_turn(subject, words) and " in " not in words[: subject.end()]
        ):
            self._last = subject[1]
        elif not self._by_pronoun(words):
            self._last = ""

    def forget(self) -> None:
        """A new paragraph is about the patient again."""
        self._last = ""


def pronouns_of_patient(text: str) -> set[str]:
    """By "his mother" and "this girl". Both are given if the text leaves a doubt."""
    kin = rf"(?:\w+ )?(?:{_WOMEN}|{_MEN}|parents?|siblings?|cousins?)\b"
    signs = {
        "he": rf"\b(his {kin}|boy\b|man\b|male\b)",
        "she": rf"\b(her {kin}|girl\b|woman\b|female\b)",
    }
    lower = " ".join(text.lower().split())
    return {name for name, sign in signs.items() if re.search(sign, lower)} or set(signs)

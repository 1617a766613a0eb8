"""Whether a sentence denies a term.

A term is absent only if every word between it and the denial is accounted for. Where a denial is
near and may or may not be meant for the term, the term is uncertain, and the user decides.
"""

import re
from enum import Enum
from typing import NamedTuple

from brw.letters.clauses import BE, DESCRIBING, TERM, VERB, Around, one_of
from brw.loader.conventions import word_set


class Status(Enum):
    """What a text says of a term."""

    PRESENT = "present"
    ABSENT = "absent"
    UNCERTAIN = "uncertain"


class Said(NamedTuple):
    """A status, with the words that it rests on."""

    status: Status
    cue: str = ""


_SEEN = one_of(
    "seen, observed, noted, noticed, present, found, detected, reported, evident, apparent, "
    "identified, elicited, documented, demonstrated, appreciated, witnessed, recorded, described, "
    "confirmed, heard, felt, shown, a feature, a problem, a concern, an issue, occurred"
)
_LINKING = one_of(
    "evidence, signs?, symptoms?, history, h/o, hx, features?, episodes?, findings?, reports?, "
    "complaints?, concerns?, indication, suggestion, presence, of, for, about, regarding, from, "
    "have, has, had, having, been, ever, yet, to, appear, appears, seem, seems, show, shows, "
    "shown, showed, exhibit, exhibited, display, displayed, develop, developed, experience, "
    "experienced, suffer, suffered, demonstrate, demonstrated, reveal, revealed, report, "
    "reported, notice, noticed, observe, observed, note, noted, find, found, see, seen, "
    "detect, detected, complain, troubled by, present with, associated with, accompanied by, "
    "diagnosed with, either, including, such as, he, she, is, was, there, :"
)
_BEFORE = re.compile(
    " ("
    + one_of(
        "no, not(?! only), never, neither, nor, without, w/o, nil, denies, denied, deny, denying, "
        "negative for, neg for, ve for, absence of, absent, lacks?, lacked, lacking, free of, "
        "free from, ruled out, rules out, excluded, excludes, none of, failed to, rather than, "
        "instead of, nobody, nothing, none, cannot, unable to, yet to, little(?= evidence| sign)"
    )
    + ")(?= )"
)
_BETWEEN = re.compile(f" (?:(?:{DESCRIBING}|{_LINKING}) )*")
_OF_A_WHOLE_LIST = re.compile(
    r"den[yi]|neg|ve for|free|neither|\w+ : "
)  # these take no single term
_OFTEN_OF_A_LIST = re.compile(r"(?:no|not|never|without) .*\b(?:of|h/o|any) ")
_SEPARATOR = re.compile(r" (?:(?:,|and|or|nor|/) )+")
_ITEM = rf"(?:{DESCRIBING} )*{TERM} "
_REST_OF_LIST = re.compile(
    rf" (?:(?:(?:,|and|or|nor|/) )+(?:{_ITEM}|(?:\w+ ){{1,3}}?(?=,|or|and|{BE} )))*"
)
_AUXILIARY = rf"(?:(?:{BE}|has|have|had|could|can|did|does|do|all|both|also|\w+ly) )*"
_AFTER = re.compile(
    rf"{_AUXILIARY}((?:not|never) {_AUXILIARY}(?:yet been )?(?:{_SEEN}|occur|develop)|absent|"
    r"denied|excluded|ruled out|negative|lacking)(?= )"
)
_FAR_AFTER = re.compile(
    rf" (?:in|on|at|of|during) (?:(?!and )\w+ ){{1,5}}?(?={BE} |ha[sd] ){_AFTER.pattern}"
)
_NORMAL = re.compile(rf" (?:(?!and |with )\w+ ){{0,5}}?{BE} (normal|negative|unremarkable) ")
# A form or a table has its answer after the term.
_ASKED = r"(?:[-:=?(|\u2013\u2014] )"
_ANSWER = re.compile(
    rf" (?:{_ASKED}+(no|none|nil|n|neg|never|false|ve|-)(?= (?:[.,;)|]|$))|(?:, )?(no|none|nil) $)"
)
_ANSWER_IN_WORDS = re.compile(rf" {_ASKED}+(?:{_AFTER.pattern}|(none|nil) {_SEEN})")
_UNCLEAR_ANSWER = re.compile(
    r" (?:(?:[-:=?|\u2013\u2014] )+(no|not|none|nil|never|normal|0|n / a|na)|"
    r"(?:\| )?(-|0|n)(?= \|? ?$)) "
)
_OF_OTHER_WORDS = {"cannot", "unable to", "nobody", "nothing", "none", "yet to", "little"}
_NOT_OF_THE_TERM = one_of(
    "controlled, progressive, progress, progressed, improved?, respond, responded, responsive, "
    "severe, treated, changed?, resolved?, worsened?, associated, related, explained, require, "
    "required, due, caused, affect, limit, limited, stop, stopped"
)
_OTHER_DENIAL = re.compile(
    rf" {_AUXILIARY}((?:not|never|cannot)) (?!{_AUXILIARY}{_NOT_OF_THE_TERM} )"
)
_NOT_ANY_MORE = re.compile(r" (no longer|no further|no more|no new|no recurrence) ")
_FREE = re.compile(r" (free|no longer) ")
_IN_HEADING = word_set("absent negatives negative excluded denies denied no not none never without")
# After these words a term is there, and something else is denied: "no change in her ataxia".
_TAKEN_AS_GIVEN = re.compile(rf" (?:his|her|their|the|these|this) (?:{DESCRIBING} )*$")


def _list_status(cue: str, between: str, after: str) -> Status:
    """For a term that is not the first after a denial, as in "no seizures, ataxia or tremor"."""
    *earlier, own = _SEPARATOR.split(between)
    if not _BETWEEN.fullmatch(f" {own}"):
        return Status.UNCERTAIN
    last, rest = _SEPARATOR.findall(between)[-1], _REST_OF_LIST.match(after)
    following = rest[0] if rest else ""
    if re.search(r" (n?or|/) ", f"{last} {following.partition(' and ')[0]}"):
        return Status.ABSENT
    if re.match(rf" {VERB} ", after) and len(earlier) == 1:  # "no seizures, ataxia was noted"
        return Status.PRESENT
    opening = f"{cue}{earlier[0]} "
    is_plain = not own.strip() and not any("or" in x for x in _SEPARATOR.findall(between))
    is_list = "," in between + following and _OFTEN_OF_A_LIST.match(opening)
    is_whole = is_plain and (is_list or _OF_A_WHOLE_LIST.match(opening))
    return Status.ABSENT if is_whole else Status.UNCERTAIN


def _denied_before(around: Around) -> Said | None:
    cues = list(_BEFORE.finditer(around.before))
    if not cues:
        return None
    cue, between = cues[-1][1], around.before[cues[-1].end() :]
    if cue == "absent" and between.strip() and not between.startswith(" :"):
        return None  # it describes the next word alone
    if _TAKEN_AS_GIVEN.search(between):
        return None
    if cue in _OF_OTHER_WORDS:  # "she cannot walk, and ..." denies no term
        return None if _SEPARATOR.search(between) else Said(Status.UNCERTAIN, cue)
    if re.search(f"{TERM} {_ASKED}+$", around.before[: cues[-1].start() + 1]) and between[1:2] in (
        ",",
        "|",
    ):
        return None  # it answers the term before, as in "seizures: no, ataxia: yes"
    if ended := _NOT_ANY_MORE.match(around.before, cues[-1].start()):
        return Said(Status.UNCERTAIN, ended[1])
    if _BETWEEN.fullmatch(between):
        is_double = len(cues) > 1 and cues[-2].end() == cues[-1].start()  # "not ruled out"
        return Said(Status.UNCERTAIN if is_double else Status.ABSENT, cue)
    if not _SEPARATOR.search(between):
        return Said(Status.UNCERTAIN, cue)
    status = _list_status(cue, between, around.after)
    return None if status is Status.PRESENT else Said(status, cue)


def _denied_after(around: Around) -> Said | None:
    before, after = around
    if found := _ANSWER.match(after) or _ANSWER_IN_WORDS.match(after):
        return Said(Status.ABSENT, found[1] or found[2])
    rest = _REST_OF_LIST.match(after)
    listed, said = (rest[0], after[rest.end() :]) if rest else (" ", after)
    if found := _AFTER.match(said):
        if not listed.strip():
            return Said(Status.ABSENT, found[1])
        if re.search(rf" (?:{VERB}|with) ", before):  # "he has ataxia and tremor was not seen"
            is_plural = re.match("(were|are|have) ", said) and listed.count(TERM) == 1
            return Said(Status.UNCERTAIN, found[1]) if is_plural and " and " in listed else None
        is_joined = re.search(" (and|n?or|/) ", listed)
        return Said(Status.ABSENT if is_joined else Status.UNCERTAIN, found[1])
    for pattern in _FREE, _OTHER_DENIAL, _FAR_AFTER, _NORMAL, _UNCLEAR_ANSWER:
        if found := pattern.match(after):
            return Said(Status.UNCERTAIN, found[1] or found[2])
    return None


def denial_of(around: Around, heading: tuple[str, ...], is_denied_inside: bool) -> Said | None:
    """What a denial in a term's statement or its heading says of it, if there is any."""
    if is_denied_inside:
        return Said(Status.ABSENT, "not")
    before, after = _denied_before(around), _denied_after(around)
    if before and after and before.status is after.status is Status.ABSENT:
        return Said(Status.UNCERTAIN, f"{before.cue}, {after.cue}")
    if after and after.status is Status.ABSENT:
        return after
    if (said := before or after) or _IN_HEADING.isdisjoint(heading):
        return said
    is_bare = not re.search(f" {VERB} ", around.before + around.after)
    cue = next(word for word in heading if word in _IN_HEADING)
    return Said(Status.ABSENT if is_bare and len(heading) <= 4 else Status.UNCERTAIN, cue)

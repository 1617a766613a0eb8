"""A text as sentences, each with the heading that it stands under."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from brw.letters.words import COPULAS, Word, words_of
from brw.loader.conventions import word_set

_LINE = re.compile(r"[^\r\n\f\u2028\u2029]*(?:\r\n|[\r\n\f\u2028\u2029]|\Z)")
_BULLET = re.compile(r"\s*(?:[-*+o\u2010-\u2015\u2022\u25a0-\u25ff\xb7]|\(?\d{1,2}[.)])\s")
_LABEL = re.compile(r"[\s#*_]*([^\W\d_][\w /&'\u2019()-]{0,48}?)[*_ ]*:[*_]*(?!\d{7})")
_TITLE = re.compile(r"[\s#*_]*([^\W\d_][\w /&'\u2019-]{0,40}?)[\s*_]*")
_WRAPPED = 45  # characters, from which a line may have been broken to fit the page
_LONGEST_TITLE = 4  # words
_QUOTING = re.compile(r"^(?:> ?)+", re.MULTILINE)  # as in the answer to an email
_UNFINISHED = COPULAS | word_set(
    "no not never nor neither without denies denied of for and or with has had have any the a an "
    "to in his her their , /"
)
_CONTINUING = COPULAS | word_set("of or nor and have in")
_OPENING = word_set("He She They His Her The There This It I We No On In")
_ANSWERS = word_set("yes no y n none nil never")
_LISTING = word_set("denies denied negative")  # these may go on after a semicolon
FAR_BELOW = "\n"  # in a heading that may have ended with an earlier paragraph
OF_THE_FAMILY = word_set("family fh fhx pedigree relatives")
_SHORTENED = word_set("dr mr mrs ms prof st approx vs cf fig incl esp pt")
# A line of these words alone is a heading, even without a colon.
_TITLE_WORDS = word_set(
    "history hx fh fhx pedigree examination exam findings features impression assessment plan "
    "summary diagnosis diagnoses differential investigations results negatives background "
    "recommendations medications development systems problems absent present excluded"
)


class Sentence(NamedTuple):
    """``heading`` holds the words of the heading above it, or of the label that starts its line."""

    words: list[Word]
    heading: tuple[str, ...]
    starts_paragraph: bool


def _is_answered(line: list[Word], following: list[Word]) -> bool:
    """Whether a line of a form ends with its answer, which says nothing of the next line."""
    if line[-1].lower not in _ANSWERS:
        return False
    if len(line) == 1:
        return following[0].text[0].isupper()
    before, last = line[-2:]
    gap = last.start - before.end
    is_apart = before.lower in ":-=|?" or gap > 1 or (before.text == "," and not gap)
    is_marked = last.text.istitle() and before.lower not in "!("
    return before.lower != "." and (is_apart or is_marked or following[-1].lower in _ANSWERS)


def _goes_on(line: list[Word], following: list[Word], text: str) -> bool:
    """Whether a line was only broken to fit the page. The lines of a list or a form stay apart.

    ``text`` is that of the ``following`` line.
    """
    if not line or not following or _BULLET.match(text):
        return False
    first = following[0]
    if line[-1].text == ":":
        return all(x.is_mark for x in following[1:]) and first.lower in _ANSWERS
    if _is_answered(line, following):
        return False
    if line[-1].lower in _UNFINISHED:
        return True
    if _LABEL.match(text):
        return False
    is_long = line[-1].end - line[0].start >= _WRAPPED
    has_stop = any(word.text == "." for word in following)
    if first.text[0].islower():
        has_verb = any(word.lower in COPULAS for word in line)
        is_prose = has_stop or (has_verb and line[0].text in _OPENING)
        return is_long or is_prose or first.lower in _CONTINUING
    return is_long and has_stop and first.text not in _OPENING and line[-1].text not in ".!"


def _blocks(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each line, joined with the lines that go on from it."""
    lines = [(x.end(), x[0], words_of(text, *x.span())) for x in _LINE.finditer(text) if x[0]]
    start, last = 0, list[Word]()
    for place, (end, _, words) in enumerate(lines):
        last = words or last
        ahead = [each for each in lines[place + 1 : place + 3] if each[2]]
        _, line, following = ahead[0] if ahead else (0, "", [])
        # Text that is copied from a PDF may have an empty line within a sentence.
        has_gap = not words or (bool(ahead) and ahead[0] is not lines[place + 1])
        if (has_gap and not line.lstrip()[:1].islower()) or not _goes_on(last, following, line):
            yield start, end
            start, last = end, []


def _split(words: list[Word]) -> Iterator[list[Word]]:
    """A question mark that is joined to the next word doubts it, and ends no sentence."""
    start = 0
    for place, word in enumerate(words[:-1]):
        before, after = words[place - 1], words[place + 1]
        is_query = word.text == "?" and (
            place == start or before.is_mark or before.end < word.start
        )
        is_answered = after.is_mark or after.lower in ("yes", "no", "y", "n")
        is_end = word.text in ".!;" or (word.text == "?" and not is_query and not is_answered)
        if word.text == ";" and any(x.lower in _LISTING for x in words[start : start + 3]):
            continue
        if is_end and not (word.text == "." and before.lower in _SHORTENED):
            yield words[start : place + 1]
            start = place + 1
    if words[start:]:
        yield words[start:]


def _heading(line: str) -> tuple[tuple[str, ...], bool]:
    """The words of a heading that starts a line, and whether it has the line to itself."""
    found = _LABEL.match(line)
    if found is None and (found := _TITLE.fullmatch(line)):
        said = found[1].lower().split()
        if len(said) > _LONGEST_TITLE or said[-1] not in _TITLE_WORDS:
            return (), False
    if found is None:
        return (), False
    name = re.sub(r"(?<=\w) no$", " number", found[1], flags=re.IGNORECASE)  # "Hospital No:"
    return tuple(word.lower for word in words_of(name)), not line[found.end() :].strip()


def _after_paragraph(section: tuple[str, ...], has_own_line: bool) -> tuple[str, ...]:
    """What is left of a heading. A family history may well have several paragraphs."""
    is_of_family = has_own_line and not OF_THE_FAMILY.isdisjoint(section)
    return (*section[:_LONGEST_TITLE], FAR_BELOW) if is_of_family else ()


def sentences_of(text: str) -> Iterator[Sentence]:
    """A heading holds until the next one, or to the end of the first paragraph under it."""
    text = _QUOTING.sub(lambda found: " " * len(found[0]), text)
    section: tuple[str, ...] = ()
    is_new, has_text, has_own_line = True, False, False
    for start, end in _blocks(text):
        bullet = _BULLET.match(text, start, end)
        first = bullet.end() if bullet else start
        if not (sentences := list(_split(words_of(text, first, end)))):
            section = _after_paragraph(section, has_own_line) if has_text else section
            is_new = True
            continue
        label, is_alone = _heading(text[first:end])
        if bullet and is_alone and sentences[-1][-1].text != ":":
            is_alone = label[0] in OF_THE_FAMILY  # "- speech problems" is no heading
        is_title = is_alone or not (bullet or _TITLE_WORDS.isdisjoint(label))
        if is_title:
            section, has_own_line = label, is_alone
        elif FAR_BELOW in section and sentences[0][0].text in ("He", "She", "On", "I"):
            section = ()
        has_text = not is_alone
        for words in sentences:
            yield Sentence(words, section if is_title else section + label, is_new or is_title)
            is_new = is_title = False
        if not is_alone and sentences[-1][-1].text == ":":  # a sentence that leads into a list
            section += tuple(word.lower for word in sentences[-1][:-1])
            has_text = has_own_line = False

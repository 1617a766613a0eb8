"""A text as sentences, each with the heading that it stands under."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from brw.letters.words import COPULAS, Word, word_set, words_of

_LINE = re.compile(r"[^\r\n\f\u2028\u2029]*(?:\r\n|[\r\n\f\u2028\u2029]|\Z)")
_BULLET = re.compile(r"\s*(?:[-*+o\u2010-\u2015\u2022\u25a0-\u25ff\xb7]|\(?\d{1,2}[.)])\s")
_LABEL = re.compile(r"[\s#*_]*([^\W\d_][\w /&'\u2019()-]{0,48}?)[*_ ]*:[*_]*(?!\d{7})")
_TITLE = re.compile(r"[\s#*_]*([^\W\d_][\w /&'\u2019-]{0,40}?)[\s*_]*")
_WRAPPED = 45  # characters, from which a line may have been broken to fit the page
_LONGEST_TITLE = 4  # words
_UNFINISHED = COPULAS | word_set(
    "no not never nor neither without denies denied of for and or with has had have any the a an "
    "to in his her their , /"
)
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


def _goes_on(line: list[Word], length: int, following: str) -> bool:
    """Whether a line was only broken to fit the page. The lines of a list stay apart."""
    if not line or not following.strip() or _BULLET.match(following):
        return False
    if line[-1].lower in _UNFINISHED and not (len(line) > 1 and line[-2].lower in ":-="):
        return True
    return length >= _WRAPPED and following.lstrip()[0].islower() and not _LABEL.match(following)


def _blocks(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each line, joined with the lines that go on from it."""
    lines = [found.span() for found in _LINE.finditer(text) if found[0]]
    start = 0
    for (first, end), following in zip(lines, [*lines[1:], (0, 0)], strict=False):
        if not _goes_on(words_of(text, first, end), end - first, text[slice(*following)]):
            yield start, end
            start = end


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
    if found is None or _BULLET.match(line):
        return (), False
    return tuple(word.lower for word in words_of(found[1])), not line[found.end() :].strip()


def sentences_of(text: str) -> Iterator[Sentence]:
    """A heading holds until the next one, or to the end of the first paragraph under it."""
    section: tuple[str, ...] = ()
    is_new, has_text = True, False
    for start, end in _blocks(text):
        if not (line := text[start:end]).strip():
            section, is_new = () if has_text else section, True
            continue
        label, is_alone = _heading(line)
        is_title = is_alone or (bool(label) and not _TITLE_WORDS.isdisjoint(label))
        if is_title:
            section = label
        has_text = not is_alone
        bullet = _BULLET.match(line)
        for words in _split(words_of(text, start + (bullet.end() if bullet else 0), end)):
            yield Sentence(words, section if is_title else section + label, is_new or is_title)
            is_new = is_title = False

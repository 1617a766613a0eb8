"""The phenotypes in a text, each with what the text says of it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from brw.data.additions import assemble
from brw.data.assembly import Shaping
from brw.data.bundle import Bundle
from brw.data.phenotypes import Phenotypes
from brw.data.tables import frame, from_rows
from brw.letters.clauses import Around, around_each
from brw.letters.denial import Status, denial_of
from brw.letters.dictionary import Dictionary, dictionary_of
from brw.letters.doubt import doubt_of
from brw.letters.matching import Match, matches_in
from brw.letters.people import People, pronouns_of_patient
from brw.letters.sentences import Sentence, sentences_of
from brw.letters.words import Word, stem
from brw.loader.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

LONGEST_TEXT = 200_000  # characters, which is about sixty pages
RELATIVE, UNCERTAIN, AMBIGUOUS, CONTRADICTED = "relative", "uncertain", "ambiguous", "also present"
_BROKEN = re.compile(r"[-\xad\u2010] *[\r\n]\s*")


class Finding(NamedTuple):
    """One mention of a term. ``unused`` is empty, or says why a ranking leaves the mention out.

    ``words`` are the text from ``start`` to ``end``, and ``cue`` those that deny or doubt the term
    or name a relative.
    """

    term: str
    name: str
    excluded: bool
    start: int
    end: int
    words: str
    unused: str
    cue: str


def _verdict(
    match: Match, around: Around, sentence: Sentence, people: People
) -> tuple[bool, str, str]:
    """Whether a term is denied, why it is not used if so, and the cue."""
    statement = around.in_statement()
    denial = denial_of(statement, sentence.heading, match.is_denied_inside)
    is_denied = denial is not None and denial.status is Status.ABSENT
    if whose := people.whose(around, sentence.heading):
        return is_denied, UNCERTAIN if whose.is_unsure else RELATIVE, whose.relative
    doubt = doubt_of(statement, sentence.heading)
    if doubt and not (is_denied and doubt.startswith(("concern", "suspicion", "suggestive"))):
        return False, UNCERTAIN, doubt
    if denial and not is_denied:
        return False, UNCERTAIN, denial.cue
    return is_denied, AMBIGUOUS if len(match.terms) > 1 else "", denial.cue if denial else ""


def _unbroken(words: list[Word], text: str, dictionary: Dictionary) -> Iterator[Word]:
    """The words, with those made whole that a hyphen divides at the end of a line."""
    last = words[0]
    for word in words[1:]:
        whole = last.lower + word.lower
        if _BROKEN.fullmatch(text, last.end, word.start) and stem(whole) in dictionary.stems:
            last = Word(last.text + word.text, whole, last.start, word.end)
        else:
            yield last
            last = word
    yield last


def _mentions(known: Phenotypes, text: str) -> Iterator[Finding]:
    dictionary, people = dictionary_of(known), People(pronouns_of_patient(text))
    for sentence in sentences_of(text):
        words = list(_unbroken(sentence.words, text, dictionary))
        if sentence.starts_paragraph:
            people.forget()
        matches = matches_in(dictionary, words)
        for match, around in zip(matches, around_each(words, matches), strict=True):
            is_denied, unused, cue = _verdict(match, around, sentence, people)
            start, end = words[match.first].start, words[match.last].end
            written = " ".join(text[start:end].split())
            for term in match.terms:
                yield Finding(
                    known.ids[term], known.names[term], is_denied, start, end, written, unused, cue
                )
        people.note(" ".join(["", *(word.lower for word in words), ""]))


def findings_in(known: Phenotypes | None, text: str) -> list[Finding]:
    """Every mention, in the order of the text.

    A term that is denied in one place and present in another counts as present, since letters
    tell a history: "no seizures as a baby" and "seizures since the age of three".
    """
    if known is None:
        raise InputError("This bundle has no phenotypes of diseases. Use the bundle human.")
    if len(text) > LONGEST_TEXT:
        raise InputError(
            f"The text is longer than the limit of {LONGEST_TEXT:,} characters. Give the letters "
            "of one patient."
        )
    found = list(_mentions(known, text))
    present = {each.term for each in found if not each.excluded and not each.unused}
    return [
        each._replace(unused=CONTRADICTED)
        if each.excluded and not each.unused and each.term in present
        else each
        for each in found
    ]


def phenotypes_in(text: str, *, bundle: str | Path | Bundle = "human") -> pd.DataFrame:
    """Find the terms of the Human Phenotype Ontology in English prose, such as a clinic letter.

    Read the table before you rank with it, because no program understands every sentence. The text
    is not stored, logged or sent anywhere.

    Parameters
    ----------
    text : str
        The text itself, and not the name of a file.
    bundle : str, pathlib.Path or Bundle, default "human"
        The bundle whose ontology is used.

    Returns
    -------
    pandas.DataFrame
        A row for each mention, with the ``term``, its ``name``, whether it is ``excluded``, and
        the ``words`` from ``start`` to ``end``. ``unused`` is empty for the patient's own findings.
        It is ``relative``, ``uncertain``, ``ambiguous`` or ``also present`` for the others, and
        ``cue`` has the words that decided. `find` takes the table as its ``phenotypes``, and
        leaves the unused rows out. If you take the terms from it yourself, do so too.

    Examples
    --------
    >>> import brw
    >>> found = brw.phenotypes_in("She has microcephaly but no ataxia. Her father has asthma.")
    >>> found[["name", "excluded", "unused"]].values.tolist()
    [['Microcephaly', False, ''], ['Ataxia', True, ''], ['Asthma', False, 'relative']]
    """
    if not isinstance(text, str):
        raise InputError("Give the text itself. For a file, give Path(file).read_text().")
    found = findings_in(assemble([Bundle.open(bundle)], Shaping()).phenotypes, text)
    table = frame(from_rows(Finding._fields, found))
    return table.astype({"excluded": bool, "start": int, "end": int})

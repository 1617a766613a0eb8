"""The words that may stand beside a phenotype, and what they say of it.

Each list says what is understood. A word that is on none of them is a reason to stop, so a missing
word can cause a question but never a wrong answer.
"""

import re
from typing import Protocol

from brw.loader.conventions import word_set
from brw.loader.tables.header import words as heading_words

HOW = 'Write each phenotype as its ID or its name alone, with "no" before one that is absent.'


class Vocabulary(Protocol):
    """The ontology, as far as the reader of a case needs it."""

    def spelling(self, text: str) -> str:
        """What the spellings of one name have in common."""

    def is_name(self, text: str) -> bool:
        """Whether a text is the name of a term, or an exact synonym."""

    def names_of(self, id_: str) -> set[str]:
        """The `spelling` of all the names and synonyms of a term."""

    def suggestions(self, text: str, surely: bool = False) -> list[tuple[str, str]]:
        """The IDs and names of the most similar terms. With ``surely``, only for a typing error."""


class UnexplainedError(Exception):
    """Some text next to a term could change its meaning. ``text`` is the part that holds it."""

    def __init__(self, text: str = "") -> None:
        self.text = text.strip()


NEGATORS = word_set("no not never none nil")  # these may go with an affirmation: "not seen"
DENIALS = NEGATORS | word_set(
    "absent absence excluded exclude negated negation negative negatives neg denies denied without "
    "ruled"
)
AFFIRMATIONS = word_set(
    "present presence observed seen noted found detected confirmed positive positives pos yes"
)
# These say nothing by themselves, and may stand on either side.
FILLERS = word_set(
    "an the of for is are was were has have had with any out evidence history signs sign status "
    "hpo hp id ids term terms code codes label labels name names identifier identifiers list "
    "phenotype phenotypes phenotypic feature features finding findings symptom symptoms clinical "
    "pertinent relevant patient proband"
)
# These describe a phenotype that is there. Beside a denial, they could be what is denied.
DESCRIPTIONS = word_set(
    "mild moderate severe profound slight marked borderline bilateral unilateral left right sided "
    "both recurrent chronic acute progressive episodic frequent occasional intermittent persistent "
    "congenital neonatal infantile childhood juvenile adult antenatal prenatal fetal early late "
    "onset since from at in to by and also age aged birth infancy day days week weeks month months "
    "year years old yr yrs mo sd cm kg major minor main primary secondary key"
)
# Headings under which phenotypes are grouped.
SYSTEMS = word_set(
    "neurology neurological neurologic neuro nervous development developmental growth behaviour "
    "behavior behavioural behavioral craniofacial facial face head neck dysmorphic dysmorphology "
    "eye eyes ocular ophthalmology vision ear ears hearing cardiac cardiology cardiovascular heart "
    "respiratory gastrointestinal digestive renal kidney genitourinary skeletal skeleton limbs "
    "musculoskeletal muscle skin hair endocrine metabolic immune blood system systems other "
    "additional examination exam imaging laboratory"
)
# A term's synonyms may have these words, as in "shorter than normal", yet alone they deny it.
_NEVER_BORROWED = DENIALS | word_set("normal normally non free unremarkable intact lack")
RELATIVES = word_set(
    "family mother father parent parents sibling siblings brother sister healthy unaffected"
)
# Words in the headings of columns.
PEOPLE = word_set(
    "patient patients proband individual individuals person subject participant case sample family "
    "pedigree relative member mrn record"
)
FACTS = word_set(
    "onset age date severity frequency laterality modifier modifiers evidence source reference "
    "pmid system category score start end offset row index rank count year"
)
DEFINITIONS = word_set("definition synonym synonyms url link")
_KNOWN = DENIALS | AFFIRMATIONS | FILLERS | DESCRIPTIONS
_NO_PHENOTYPES = _KNOWN | RELATIVES | FACTS
# An identifier such as P12, a word, a number or a date, or a mark that is not plain punctuation.
_TOKEN = re.compile(
    r"(?P<article>\ba(?= [a-z]{2})|['\u2019]s\b)|[^\W\d_]+(?:\d+\b)?|\d[\d.,/:]*(?:[ymwd]\b)?"
    r"|[^\s\w()\[\]{}\"'\u2018-\u201f.,:;/=|#!`%-]"
)
_NUMBERED_PERSON = re.compile(r"\b(patient|proband)[\s#:_-]*\d", re.IGNORECASE)
_ZERO = re.compile(r"\W*(-1|0+([.,]0+)?(/\d+)?)\W*")


def tokens(text: str) -> list[re.Match[str]]:
    """The words, numbers and marks of a text, with their places."""
    return [found for found in _TOKEN.finditer(text) if not found["article"]]


def is_understood(token: str) -> bool:
    """Whether a word or a number may stand beside a term."""
    return token.casefold() in _KNOWN or token[0].isdigit()


def is_zero(text: str) -> bool:
    """Whether a text is 0, 0/5, 0% or -1, with which tables say that something is absent."""
    return bool(_ZERO.fullmatch(text))


def has_denial(text: str) -> bool:
    """Whether any word of a text that is not understood could deny a term."""
    return not _NEVER_BORROWED.isdisjoint(heading_words(text))


def is_plain_name(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a text names a phenotype. "Severe" and "Family history" are in the ontology too."""
    if not vocabulary.is_name(text):
        return False
    own = [token[0].casefold() for token in tokens(text)]
    is_marked = (
        not own or not (own[0][0] + own[-1][0]).isalnum() or re.search(r"[?\t]|^\s*-|-\W*$", text)
    )
    return not is_marked and not _NO_PHENOTYPES.issuperset(own)


def _status(said: list[str]) -> bool | None:
    """True for present, False for absent, and None if the words say neither."""
    denials, affirmed = [x for x in said if x in DENIALS], not AFFIRMATIONS.isdisjoint(said)
    if "out" in said and "ruled" not in said:
        raise UnexplainedError
    if not denials:
        return affirmed or None
    contradicted = "yes" in said or (affirmed and denials[0] not in NEGATORS)
    others = set(said) - DENIALS - AFFIRMATIONS - FILLERS
    if len(denials) > 1 or contradicted or others or ("absence" in said and "of" not in said):
        raise UnexplainedError
    return False


def status_in(text: str, own: frozenset[str] = frozenset()) -> bool | None:
    """What the rest of a line says of its term. ``own`` are words from the names of the term."""
    said = [token[0].casefold() for token in tokens(text)]
    unknown = {x for x in said if not is_understood(x) and (x not in own or x in _NEVER_BORROWED)}
    is_code = len(said) == 1 and said[0].isdecimal()  # of a status, or of a person
    if unknown or is_code or is_zero(text) or _NUMBERED_PERSON.search(text):
        raise UnexplainedError
    return _status(said)


def heading_status(text: str) -> bool | None:
    """What a heading says of the terms below it."""
    said = heading_words(text) - {"s"}
    if re.search(r"\bno\.|\w\W+no\W*$", text, re.IGNORECASE):  # as in "HPO no."
        said -= {"no"}
    marks = [token[0] for token in tokens(text) if not token[0][0].isalnum()]
    is_numbered = said & PEOPLE and re.search(r"\d", text)
    if not said or said - _KNOWN - SYSTEMS or marks or is_numbered or not text.isascii():
        raise UnexplainedError
    return _status(sorted(said))

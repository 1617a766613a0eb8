"""The words of a text, and the stem that all forms of a word have in common."""

import re
from threading import Lock
from typing import NamedTuple

import snowballstemmer

from brw.data.diseases.names import plain
from brw.loader.conventions import word_set

COPULAS = word_set(
    "is are was were be been being has had become became appears appear appeared remains remain "
    "remained"
)
# These words of a name or a text do not tell two terms apart.
MINOR = word_set("of the a an in on at his her their its my your") | COPULAS
# These may stand inside a term's words, as in "hypoplasia of the left kidney".
DEGREES = word_set(
    "left right bilateral bilaterally unilateral both mild mildly moderate moderately severe "
    "severely profound profoundly marked markedly slight slightly very somewhat quite rather "
    "significant significantly relatively also still all some several"
)

_TOKEN = re.compile(
    r"\bHP[:_] ?\d{7}\b|\b[rhcws]/o\b|\b(?:e\.g|i\.e)\b\.?|\d+(?:[.,]\d+)+"
    r"|(?:\bnon(?:-\s*| )(?=\w))?[^\W_][\w\u0300-\u036f\xad]*(?:['`\xb4\u2019](?:s|t)\b)?"
    r"|[^\w\s'\u2018-\u201f\"*_]",
    re.IGNORECASE,
)
_HYPHENS = frozenset("-\u2010\u2011")
_APOSTROPHES = str.maketrans("`\xb4\u2019", "'" * 3)
_WITH_NOT = re.compile(r"\w*n't|(?:do|does|did|has|have|had|is|was|were|could)nt")
# British spellings become American ones.
_SPELLINGS = {
    re.compile(r"[ao]e(?=\w{2})"): "e",
    re.compile(r"(?<=\w\w)our"): "or",
    re.compile(r"(?<=\w{3})is(?=ation|e[ds]?$|ing)"): "iz",
    re.compile(r"(?<=\w[bt])re(?=s?$)"): "er",
    re.compile(r"^grey"): "gray",
}
# Medicine forms adjectives and plurals in Greek and Latin ways, which the stemmer does not know.
_ENDINGS = {
    re.compile(r"plastic$"): "plasia",
    re.compile(r"(?<=\w{3})otic$|(?<=\w{3})oses$"): "osis",
    re.compile(r"pneic$"): "pnea",
    re.compile(r"kinetic$"): "kinesia",
    re.compile(r"(?<=\w{4})(ic|ia|ias)$"): "y",
    re.compile(r"(?<=\w{3})omat(a|ous)$"): "oma",
    re.compile(r"(?<=\w{3})(ae|i|us|um|a|as)$"): "",
}
# Each group is one word to a clinician. The first stands for the others.
_GROUPS = (
    "abnormality abnormal anomaly anomalous malformation malformed defect disturbance problem",
    "neoplasm tumor neoplasia",
    "absent absence missing",
    "decreased reduced diminished reduction low",
    "increased elevated raised elevation high",
    "enlarged enlargement large",
    "dilated dilatation dilation",
    "kidney renal",
    "heart cardiac",
    "liver hepatic",
    "eye ocular",
    "skin cutaneous",
    "nose nasal",
    "face facial",
    "muscle muscular",
    "tooth teeth dental",
    "foot feet",
    "phalanx phalanges phalangeal",
    "hallux halluces",
    "vertebra vertebral",
    "retina retinal",
    "cornea corneal",
    "cerebellum cerebellar",
    "palate palatal",
    "mandible mandibular",
    "maxilla maxillary",
    "spine spinal",
    "skeleton skeletal",
    "palm palmar",
    "radius radial",
    "ulna ulnar",
    "femur femoral femora",
    "tibia tibial",
    "anus anal",
    "testis testes testicle testicular",
    "calcification calcified",
    "obesity obese",
    "autism autistic",
    "apathy apathetic",
    "first 1st",
    "second 2nd",
    "third 3rd",
    "fourth 4th",
    "fifth 5th",
)
_stemmer, _lock = snowballstemmer.stemmer("english"), Lock()  # a stemmer is not safe in threads


class Word(NamedTuple):
    """A word or a mark, with its place in the text. ``lower`` has no case and no accents."""

    text: str
    lower: str
    start: int
    end: int

    @property
    def is_mark(self) -> bool:
        """Whether it is punctuation."""
        return not self.lower[0].isalnum()


def words_of(text: str, start: int = 0, end: int | None = None) -> list[Word]:
    """The words and marks of a part of a text. A hyphen within a word is left out."""
    found, end = [], len(text) if end is None else end
    for token in _TOKEN.finditer(text, start, end):
        written, (first, last) = token[0], token.span()
        if written in _HYPHENS and first > start and text[first - 1].isalnum():
            continue
        lower = written.casefold().translate(_APOSTROPHES).removesuffix("'s")
        lower = "".join(lower.replace("-", "").split()) or lower  # as in "non-verbal"
        if not lower.isascii():
            lower = plain(lower.replace("\xad", "")).replace(" ", "") or lower
        found.append(Word(written, "not" if _WITH_NOT.fullmatch(lower) else lower, first, last))
    return found


def _replaced(word: str, rules: dict[re.Pattern[str], str]) -> str:
    for pattern, replacement in rules.items():
        word = pattern.sub(replacement, word)
    return word


def spelling(word: str) -> str:
    """A word in American spelling, and without the s of a plural."""
    return _replaced(word, _SPELLINGS).removesuffix("s")


def _root(word: str) -> str:
    word = _replaced(_replaced(word, _SPELLINGS), _ENDINGS)
    with _lock:
        return str(_stemmer.stemWord(word))


_SAME = {_root(word): _root(group.split()[0]) for group in _GROUPS for word in group.split()}


def stem(word: str) -> str:
    """What "hypoplastic" and "hypoplasia", or "renal" and "kidneys", have in common."""
    return _SAME.get(root := _root(word), root)

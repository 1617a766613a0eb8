"""The names of the phenotypes, by their stems in any order."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary, proxy

from brw.analysis.arrays import row
from brw.data.phenotypes import Phenotypes
from brw.letters.words import MINOR, Word, spelling, stem, words_of
from brw.loader.conventions import word_set
from brw.loader.formats.cases.lines import ids_in
from brw.loader.genes.tokens import HPO_ID

# The ontology's other branches have words such as "severe", "left" and "healthy".
_BRANCHES = ("HP:0000118", "HP:0000005")  # phenotypic abnormality, and mode of inheritance
_SHORTEST_ABBREVIATION = 3
# The ontology has these words for behaviours and signs, but a letter seldom means those.
_EVERYDAY = word_set(
    "aloneness arranging bouncing collecting corn cutting dullness hopping imprinted inaction "
    "inertia jumping mitochondrial oncology ordering plethora rosette sad slowness spinning "
    "tearing tired twirling whitehead"
)
_FIRST_NAMES = word_set("Amelia Alexia")
_ADJECTIVES = (
    "ic",
    "obese",
    "deaf",
    "blind",
    "anxious",
    "active",
    "aggressive",
    "ipated",
    "drated",
)
# Clinicians leave out these words of a name, as in "cardiovascular anomalies" and "raised lactate".
_IMPLIED = re.compile(
    r"(?<=\w) (circulating|serum|plasma)(?= )| (concentration|levels?|count|morphology|system)$"
)
# Usual words of clinicians that the ontology lacks, or gives to a rarer term.
_CLINICAL = {
    "fits": "HP:0001250",
    "floppy": "HP:0001252",
    "weakness": "HP:0001324",
    "no speech": "HP:0001344",
    "dev delay": "HP:0001263",
    "dysmorphic features": "HP:0001999",
    "murmur": "HP:0030148",
    "dominant inheritance": "HP:0000006",
    "recessive inheritance": "HP:0000007",
    "IVH": "HP:0030746",
    "LBBB": "HP:0011713",
    "LVH": "HP:0001712",
    "OSA": "HP:0002870",
    "PFO": "HP:0001655",
    "RBBB": "HP:0011712",
    "SNHL": "HP:0000407",
    "T1DM": "HP:0100651",
    "T2DM": "HP:0005978",
}


class Name(NamedTuple):
    """One name of a term. A lower ``tier`` is more exact."""

    term: int
    tier: int
    words: tuple[str, ...]  # in their order, without the minor ones


class Meaning(NamedTuple):
    """The terms that some words name; there is more than one if the ontology leaves a choice."""

    terms: tuple[int, ...]
    is_literal: bool  # the words are those of a name, in its order


class Dictionary:
    """It takes about a second to make, so `dictionary_of` keeps it."""

    def __init__(self, known: Phenotypes) -> None:
        roots = [term for id_ in _BRANCHES for term in known.by_id(id_) or ()]
        roots = roots if len(roots) == len(_BRANCHES) else []  # another ontology is taken whole
        below = [set(row(known.knowledge.descendants, root).tolist()) - {root} for root in roots]
        wanted = set().union(*below)
        names = [(t, tier, x) for t, tier, x in known.written_names() if t in wanted or not roots]
        shortened = [(t, _IMPLIED.sub("", text)) for t, _, text in names if _IMPLIED.search(text)]
        names += [(term, 3, text) for term, text in shortened if " " in text]
        names += [(t, 0, text) for text, id_ in _CLINICAL.items() for t in known.by_id(id_) or ()]
        self._names: dict[tuple[str, ...], list[Name]] = defaultdict(list)
        self._abbreviations: dict[str, list[Name]] = defaultdict(list)
        stem_of = cache(stem)
        for term, tier, text in names:
            words = [word for word in words_of(text) if not word.is_mark]
            name = Name(term, tier, tuple(x.lower for x in words if not is_minor(x)))
            if len(words) == 1 and sum(map(str.isupper, text)) > 1:
                if len(text) >= _SHORTEST_ABBREVIATION:
                    self._abbreviations[text].append(name)
            elif len(name.words) > 1 or (len(words) == 1 and len(text) > 2):
                self._names[tuple(sorted(map(stem_of, name.words)))].append(name)
        self._known = proxy(known)  # which keeps this alive, and not the other way round
        self.stems = {each for key in self._names for each in key}

    def _of_one_word(self, word: Word, names: list[Name]) -> list[Name]:
        """A stem alone is too little to go by: "irritation" is no irritability."""
        if word.lower in _EVERYDAY or word.text in _FIRST_NAMES:
            return []
        same = [x for x in names if spelling(x.words[0]) == spelling(word.lower)]
        same = [x for x in same if len(word.lower) > 4 or word.lower.startswith(x.words[0])]
        is_adjective = word.lower.endswith(_ADJECTIVES)
        return same or [x for x in names if is_adjective and x.words[0] not in _EVERYDAY]

    def meaning(self, words: Sequence[Word], stems: Sequence[str]) -> Meaning | None:
        """What some words name. They come with their stems, and without the minor ones."""
        names = self._names.get(tuple(sorted(stems)), [])
        if len(words) == 1 and HPO_ID.fullmatch(words[0].text):
            names = [Name(term, 0, ()) for term in self._known.by_id(*ids_in(words[0].text)) or ()]
        elif len(words) == 1:
            short = self._abbreviations
            names = (
                short.get(words[0].text)
                or short.get(words[0].text.removesuffix("s"))
                or self._of_one_word(words[0], names)
            )
        if not names:
            return None
        written = [spelling(word.lower) for word in words]

        def distance(name: Name) -> tuple[int, bool, int]:
            own = list(map(spelling, name.words))
            return len(set(written) - set(own)), own != written, name.tier

        least = min(map(distance, names))
        terms = dict.fromkeys(name.term for name in names if distance(name) == least)
        return Meaning(tuple(terms), not least[1])


def is_minor(word: Word) -> bool:
    """Whether a word tells no terms apart. A capital A does, as in "vitamin A"."""
    return word.lower in MINOR and word.text != "A"


_made: WeakKeyDictionary[Phenotypes, Dictionary] = WeakKeyDictionary()


def dictionary_of(known: Phenotypes) -> Dictionary:
    """The dictionary of an ontology, which is made once."""
    if known not in _made:
        _made[known] = Dictionary(known)
    return _made[known]

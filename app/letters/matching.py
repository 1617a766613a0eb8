"""The terms in one sentence: the longest names first, then those that share a word."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from brw.letters.dictionary import Dictionary, Meaning, is_minor
from brw.letters.words import COPULAS, DEGREES, Word, stem
from brw.loader.conventions import word_set

_LONGEST = 14  # words of a term in a text
_JOINING = word_set("and or nor , /")
_PREPOSITIONS = word_set("with without in on at since from due as which but that bilaterally")
_SEEN = word_set("noted seen present observed found evident")
_DENYING = word_set("no absent absence lack without")
# With these words after them, these are no phenotypes.
_NOT_BEFORE = {
    "falls": word_set("within outside in into below above between under asleep on"),
    "fits": word_set("with well in into the a"),
    "short arm": word_set("of"),
}


class Match(NamedTuple):
    """Some words that name a term. ``places`` are their numbers in the sentence, in order."""

    places: tuple[int, ...]
    terms: tuple[int, ...]
    is_denied_inside: bool = False  # as in "the spleen is not enlarged"

    @property
    def first(self) -> int:
        """The number of its first word."""
        return self.places[0]

    @property
    def last(self) -> int:
        """The number of its last word."""
        return self.places[-1]


class _Sentence:
    def __init__(self, dictionary: Dictionary, words: Sequence[Word]) -> None:
        self._dictionary, self._words = dictionary, words
        self._stems = [word.lower if word.is_mark else stem(word.lower) for word in words]
        self._taken: set[int] = set()

    def _lower(self, place: int) -> str:
        return self._words[place].lower if 0 <= place < len(self._words) else ""

    def _meaning(self, places: Sequence[int]) -> Meaning | None:
        return self._dictionary.meaning(
            [self._words[place] for place in places], [self._stems[place] for place in places]
        )

    def _ends_phrase(self, place: int) -> bool:
        """Whether the next word cannot go on with this one, as "problems" does with "speech"."""
        after = self._lower(place + 1)
        if after in COPULAS:
            return self._lower(place + 2) in _SEEN
        return not after[:1].isalnum() or after in _JOINING | _PREPOSITIONS

    def _is_misreading(self, places: Sequence[int], meaning: Meaning) -> bool:
        """The "absence of seizures" is no absence seizure, nor "no speech delay" absent speech."""
        first, last = self._lower(places[0]), places[-1]
        if self._lower(last + 1) in _NOT_BEFORE.get(" ".join(map(self._lower, places)), ()):
            return True
        if first == "no" and (not self._ends_phrase(last) or self._lower(last + 1) in ("or", "/")):
            return True
        rest = [place for place in places if self._lower(place) not in _DENYING]
        is_as_named = meaning.is_literal and self._lower(places[0] + 1) != "of"
        return 0 < len(rest) < len(places) and not is_as_named and bool(self._meaning(rest))

    def _starting_at(self, start: int) -> Iterator[Match]:
        places: list[int] = []
        is_denied = False
        for place in range(start, min(start + _LONGEST, len(self._words))):
            word = self._words[place]
            if word.lower == "not" and places and self._lower(place - 1) in COPULAS:
                is_denied = True
            elif word.text == "/" or is_minor(word):
                if not places:
                    return
            elif word.is_mark:
                return
            elif places and self._stems[place] not in self._dictionary.stems:
                if word.lower not in DEGREES:
                    return
            else:
                places.append(place)
                inner = [each for each in places[1:-1] if self._lower(each) not in DEGREES]
                for chosen in (places, [start, *inner, place])[: len(places)]:
                    if (found := self._meaning(chosen)) and not self._is_misreading(chosen, found):
                        yield Match(tuple(chosen), found.terms, is_denied)
                        break

    def _whole_names(self) -> list[Match]:
        found = []
        every = (x for start in range(len(self._words)) for x in self._starting_at(start))
        for match in sorted(every, key=lambda x: (-len(x.places), x.last - x.first, -x.first)):
            if self._taken.isdisjoint(span := range(match.first, match.last + 1)):
                self._taken.update(span)
                found.append(match)
        return found

    def _is_free(self, place: int) -> bool:
        """Whether a word could belong to a name, and belongs to none yet."""
        if place in self._taken or not 0 <= place < len(self._words):
            return False
        word = self._words[place]
        is_idle = is_minor(word) or word.lower in _JOINING | _PREPOSITIONS | _DENYING
        return not is_idle and self._stems[place] in self._dictionary.stems

    def _beside(self, place: int, step: int) -> tuple[list[int], bool]:
        """The next free words in one direction, and whether "and" or a comma comes before them."""
        is_joined, place = False, place + step
        while self._lower(place) in _JOINING or self._lower(place) in ("the", "a", "of"):
            is_joined, place = is_joined or self._lower(place) in _JOINING, place + step
        free: list[int] = []
        while len(free) < 3 and self._is_free(place):
            free, place = [*free, place], place + step
        return free, is_joined

    def _sharing(self, match: Match, step: int) -> Iterator[Match]:
        """The terms that have other words at one end of a match, as in "short and broad thumbs"."""
        edge = match.places[::step][-1]
        # "Long slender fingers" are long, but "small cysts in the kidney" make no small kidney.
        may_be_unjoined = step < 0 and match.last - match.first < len(match.places)
        while True:
            free, is_joined = self._beside(edge, step)
            if not (is_joined or may_be_unjoined):
                return
            kept = (match.places[::step][:-count] for count in range(1, len(match.places)))
            tried = (
                sorted((*shared, *free[:count]))
                for shared in kept
                for count in range(len(free), 0, -1)
                if step < 0 or self._ends_phrase(free[count - 1])
            )
            meanings = ((places, self._meaning(places)) for places in tried)
            places, meaning = next((each for each in meanings if each[1]), ([], None))
            if meaning is None:
                return
            self._taken.update(places)
            yield Match(tuple(places), meaning.terms, match.is_denied_inside)
            edge = places[::step][-1]

    def matches(self) -> list[Match]:
        whole = self._whole_names()
        shared = [x for match in whole for step in (-1, 1) for x in self._sharing(match, step)]
        return sorted(whole + shared)


def matches_in(dictionary: Dictionary, words: Sequence[Word]) -> list[Match]:
    """The terms that the words of one sentence name, in their order."""
    return _Sentence(dictionary, words).matches()

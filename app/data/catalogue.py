"""The diseases of some sources, found by ID, name or synonym."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from brw.data.universe import is_bundled
from brw.loader.errors import InputError, listing
from brw.loader.genes.names import tidy_title
from brw.loader.tidy import Links, Source

_POSSESSIVE = re.compile(r"(?<=\w)['\u2019`]s\b")
_WORD = re.compile(r"[^\W_]+|\+")
_LAST_S = re.compile(r"(?<=\w{4})s\b")
_ID_PREFIXES = {"orphanet": "orpha", "orphacode": "orpha"}


def plain(name: str) -> str:
    """A name without case, accents, punctuation and possessives."""
    name = _POSSESSIVE.sub("", name.casefold())
    if not name.isascii():
        name = "".join(
            c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
        )
    first, *rest = _WORD.findall(name) or [""]
    return " ".join([_ID_PREFIXES.get(first, first), *rest])


def _loose(name: str) -> str:
    """A `plain` name whose words have no last s, so that a possessive needs no apostrophe."""
    return _LAST_S.sub("", name)


@dataclass(eq=False, slots=True)
class Disease:
    """A disease, with where each of its genes came from. ``own`` is false for shipped data."""

    id: str
    name: str
    own: bool
    genes: list[str] = field(default_factory=list)
    origins: list[str] = field(default_factory=list)  # one for each gene; may be empty text
    synonyms: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)

    @property
    def caption(self) -> str:
        """Its name, ID and size, for a list to choose from."""
        count = len(set(self.genes))
        id_ = "" if self.id == self.name else f"{self.id}, "
        return f"{self.name} ({id_}{count:,} gene{'s' * (count != 1)})"


def _diseases(sources: list[Source]) -> list[Disease]:
    """One ID in several sources is one disease, but a user's own never joins a bundled one."""
    found: dict[tuple[str, bool, str], Disease] = {}
    for source in sources:
        links: Links = source.table
        own = not source.example and not is_bundled(source)
        starts = np.searchsorted(links.set, np.arange(len(links.sets) + 1)).tolist()
        genes = [links.genes[gene] for gene in links.gene.tolist()]
        origins = ["; ".join(each or ()) for each in links.evidence or [[]] * len(genes)]
        for i, id_ in enumerate(links.sets):
            key = id_, own, "" if own else source.bundle
            disease = found.setdefault(key, Disease(id_, id_, own))
            disease.name = links.titles.get(id_, disease.name)
            disease.genes += genes[starts[i] : starts[i + 1]]
            disease.origins += origins[starts[i] : starts[i + 1]]
            disease.synonyms += links.synonyms.get(id_, ())
            disease.sources.append(source.name)
    return list(found.values())


def _own_first(diseases: list[Disease]) -> list[Disease]:
    return [disease for disease in diseases if disease.own] or diseases


def _choices(diseases: Iterable[Disease], most: int = 8) -> str:
    captions = [disease.caption for disease in diseases]
    more = [f"and {len(captions) - most:,} more"] if len(captions) > most else []
    return (" " if len(captions) == 1 else "\n  ") + "\n  ".join(captions[:most] + more)


class Catalogue:
    """A name is never guessed at: it means one disease, or an error lists the choices."""

    def __init__(self, sources: list[Source]) -> None:
        self.diseases = _diseases(sources)

    @property
    def preferred(self) -> list[Disease]:
        """The user's diseases, or the bundled ones if there are none."""
        return _own_first(self.diseases)

    @cached_property
    def index(self) -> dict[str, str]:
        """For each loose name, its `_owners` as text, which is quick to read from the cache."""
        index: dict[str, str] = defaultdict(str)
        for number, disease in enumerate(self.diseases):
            for tier, names in enumerate(([disease.id, disease.name], disease.synonyms)):
                for name in {_loose(plain(name)) for name in names}:
                    index[name] += f"{tier}{number} "
        return dict(index)

    def _owners(self, name: str) -> list[tuple[int, int]]:
        """0 for an ID or name or 1 for a synonym, and the disease's number."""
        return [(int(each[0]), int(each[1:])) for each in self.index.get(name, "").split()]

    def matches(self, wanted: str) -> list[Disease]:
        """The diseases that go by this name, in the most exact way that any does."""
        title, simple = tidy_title(wanted).casefold(), plain(wanted)

        def distance(tier: int, disease: Disease) -> tuple[int, ...]:
            names = disease.synonyms if tier else [disease.id, disease.name]
            written = any(tidy_title(name).casefold() == title for name in names)
            same = simple in map(plain, names)
            return not same, not disease.own, tier, disease.id != wanted, not written

        found = [
            (distance(tier, self.diseases[number]), number)
            for tier, number in self._owners(_loose(simple))
        ]
        best = min(found, default=((), 0))[0]
        return [self.diseases[number] for each, number in found if each == best]

    def search(self, words: str) -> list[Disease]:
        """The diseases with all these words in a name: exact matches first, then the largest."""
        wanted, exact = _loose(plain(words)).split(), self.matches(words)
        tiers: dict[int, int] = {}
        for name in self.index:
            if all(word in name for word in wanted):
                own = name.split()
                if all(any(each.startswith(word) for each in own) for word in wanted):
                    for tier, number in self._owners(name):
                        tiers[number] = min(tier, tiers.get(number, tier))
        order = sorted(tiers, key=lambda i: (tiers[i], -len(self.diseases[i].genes), i))
        return sorted((self.diseases[i] for i in order), key=lambda disease: disease not in exact)

    def similar(self, wanted: str) -> list[Disease]:
        """The diseases that a mistyped name may mean."""
        near = get_close_matches(_loose(plain(wanted)), self.index, 5, 0.75)
        if not near:  # perhaps one mistyped word of a longer name
            words = {word for name in self.index for word in name.split()}
            typed = _loose(plain(wanted)).split()
            mended = [word for each in typed for word in get_close_matches(each, words, 1, 0.75)]
            return self.search(" ".join(mended))[:5] if mended else []
        numbers = (number for name in near for _, number in sorted(self._owners(name)))
        return [self.diseases[number] for number in dict.fromkeys(numbers)][:5]

    def find(self, wanted: str) -> Disease:
        """The one disease with this ID, name or synonym."""
        if not self.diseases:
            raise InputError(
                "No diseases are loaded. Use brw load diseases, --diseases-file or --seeds."
            )
        matches = self.matches(wanted)
        if len(matches) == 1:
            return matches[0]
        if matches:
            choices = _choices(sorted(matches, key=lambda disease: -len(disease.genes)), 20)
            raise InputError(f"Several diseases are named {wanted!r}. Give an ID:{choices}")
        if near := (plain(wanted) and self.search(wanted)) or self.similar(wanted):
            raise InputError(f"No disease is named {wanted!r}. Did you mean:{_choices(near)}")
        hint = f"There are: {listing([disease.name for disease in self.diseases])}."
        if len(self.diseases) > 100:
            hint = "Search with brw diseases WORD, or name some of its genes."
        raise InputError(f"No disease is named {wanted!r}. {hint}")

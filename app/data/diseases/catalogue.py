"""The diseases of some sources, found by ID, name or synonym."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from brw.data.diseases.disease import Disease, largest_first, note_reported, read_diseases
from brw.data.diseases.names import as_ids, core, initials, is_abbreviation, loose, plain
from brw.data.diseases.verdicts import apply_verdicts
from brw.loader.errors import InputError, listing
from brw.loader.genes.names import tidy_title
from brw.loader.source_kinds import REPORTED_GENES, VERDICTS
from brw.loader.tidy import Source

CATALOGUE_KINDS = ("diseases", VERDICTS, REPORTED_GENES)  # of the sources that it is made from
WELL_KNOWN = 10  # genes of a disease that its mere initials may well mean
BROAD = 40  # genes of a list that is a family of diseases, or a common one
_FEW_LETTERS = 3  # so few fit several diseases; longer abbreviations are established
_MOST_WORDS = 25  # of a name that is worth looking for
_GROUP = ("disorder", "disorders")  # how the name of a mere heading ends
_BY_SYNONYM = 0.25  # what a disease's size counts in a search that only a synonym meets


def _own_first(diseases: list[Disease]) -> list[Disease]:
    return [disease for disease in diseases if disease.own] or diseases


def choices(diseases: Iterable[Disease], most: int = 8) -> str:
    """The end of a message that offers some diseases."""
    captions = [disease.caption for disease in diseases]
    more = [f"and {len(captions) - most:,} more"] if len(captions) > most else []
    return (" " if len(captions) == 1 else "\n  ") + "\n  ".join(captions[:most] + more)


class WhichDiseaseError(InputError):
    """A name that does not settle which disease is meant, with the likeliest ``choices``."""

    def __init__(self, question: str, diseases: Iterable[Disease] = ()) -> None:
        self.question, self.choices = question, list(diseases)
        super().__init__(question + (choices(self.choices) if self.choices else ""))


class Catalogue:
    """A name is never guessed at: it means one disease, or an error lists the choices."""

    def __init__(self, sources: list[Source]) -> None:
        lists, verdicts, reported = ([s for s in sources if s.kind == k] for k in CATALOGUE_KINDS)
        self.diseases = read_diseases(lists)
        shipped = [disease for disease in self.diseases if not disease.own]
        apply_verdicts(shipped, verdicts)
        note_reported(shipped, reported)

    @property
    def preferred(self) -> list[Disease]:
        """The user's diseases, or the bundled ones if there are none."""
        return _own_first(self.diseases)

    def _indexed(self, keys: Callable[[Disease], Iterable[Iterable[str]]]) -> dict[str, str]:
        """For each key, the tiers and numbers of its diseases as text: quick to unpickle."""
        index: dict[str, str] = defaultdict(str)
        for number, disease in enumerate(self.diseases):
            for tier, own in enumerate(keys(disease)):
                for key in set(own) - {""}:
                    index[key] += f"{tier}{number} "
        return dict(index)

    @cached_property
    def index(self) -> dict[str, str]:
        """By loose name: tier 0 for an ID or a name, and 1 for a synonym."""
        return self._indexed(
            lambda d: (map(loose, (d.id, d.name)), map(loose, d.about("synonyms")))
        )

    @cached_property
    def short_index(self) -> dict[str, str]:
        """Tier 0 for a stated abbreviation, and 1 for the initials of a name or a like synonym."""

        def spellings(disease: Disease) -> tuple[Iterable[str], ...]:
            start = disease.name.casefold().partition(" ")[0]
            alike = (
                name for name in disease.about("synonyms") if name.casefold().startswith(start)
            )
            return map(plain, disease.about("abbreviations")), map(initials, (disease.name, *alike))

        return self._indexed(spellings)

    @cached_property
    def below(self) -> dict[str, str]:
        """For each ID, the numbers of the diseases just below it, as text like the indexes."""
        found: dict[str, str] = defaultdict(str)
        for number, disease in enumerate(self.diseases):
            for above in dict.fromkeys(disease.about("broader")):
                found[above] += f"{number} "
        return dict(found)

    def _owners(self, index: dict[str, str], key: str) -> list[tuple[int, Disease]]:
        return [(int(x[0]), self.diseases[int(x[1:])]) for x in index.get(key, "").split()]

    def matches(self, wanted: str) -> list[Disease]:
        """The diseases that go by this name, in the most exact way that any does."""
        title, simple = tidy_title(wanted).casefold(), plain(wanted)

        def distance(tier: int, disease: Disease) -> tuple[int, ...]:
            names = disease.about("synonyms") if tier else [disease.id, disease.name]
            written = any(tidy_title(name).casefold() == title for name in names)
            same = simple in map(plain, names)
            return not same, not disease.own, tier, disease.id != wanted, not written

        found = [(distance(*pair), pair[1]) for pair in self._owners(self.index, loose(wanted))]
        best = min((each for each, _ in found), default=())
        return [disease for each, disease in found if each == best]

    def abbreviated(self, wanted: str, least: int = 1) -> list[Disease]:
        """The diseases that a word may be short for: those that state it, then the largest.

        One that merely has its initials needs ``least`` genes.
        """
        owners = self._owners(self.short_index, plain(wanted).replace(" ", ""))
        owners = owners if is_abbreviation(wanted) else []
        stated = largest_first(each for tier, each in owners if not tier)
        others = largest_first(each for _, each in owners if each.size >= least)
        others.sort(key=lambda each: each.name.endswith(_GROUP))
        return list(dict.fromkeys(stated + others))

    def rivals(self, wanted: str, disease: Disease) -> list[Disease]:
        """What else an abbreviation that is one disease's synonym may well be short for."""
        spellings = [name for name in disease.about("synonyms") if plain(name) == plain(wanted)]
        if disease.own or not any(map(str.isupper, spellings)):
            return []
        return [each for each in self.abbreviated(wanted, WELL_KNOWN) if each is not disease]

    def search(self, words: str) -> list[Disease]:
        """The diseases with all these words in a name: those with no others, then the largest."""
        wanted = core(loose(words)) or frozenset(loose(words).split())
        longest = max(wanted, key=len, default="")
        exact, fits = self.matches(words), dict[Disease, tuple[bool, bool, float]]()
        for name in (name for name in self.index if longest in name):
            own = name.split()
            if all(any(each.startswith(word) for each in own) for word in wanted):
                for tier, disease in self._owners(self.index, name):
                    size = len(disease.genes) * (_BY_SYNONYM if tier else 1)
                    fit = core(name) != wanted, not wanted.issubset(own), -size
                    fits[disease] = min(fit, fits.get(disease, fit))
        for disease in self.abbreviated(words) if words.isupper() else ():
            fits[disease] = False, False, -len(disease.genes)
        return sorted(fits, key=lambda disease: (disease not in exact, fits[disease], disease.id))

    def similar(self, wanted: str) -> list[Disease]:
        """The diseases that a mistyped name may mean."""
        from rapidfuzz import fuzz, process

        def nearest(text: str, names: Iterable[str], count: int, least: int) -> list[str]:
            found = process.extract(
                text, list(names), scorer=fuzz.ratio, limit=count, score_cutoff=least
            )
            return [name for name, _, _ in found]

        near = nearest(loose(wanted), self.index, 5, 85)
        found = [disease for name in near for _, disease in self._owners(self.index, name)]
        words = sorted({word for name in self.index for word in name.split()})
        mended = [word for each in loose(wanted).split() for word in nearest(each, words, 1, 75)]
        found = (self.search(" ".join(mended))[:5] if mended else []) + largest_first(found)
        return list(dict.fromkeys(found))[:5]

    def _covering(self, wanted: str) -> tuple[str, Disease] | None:
        """The name of a disease that has no list of its own, and the nearest list above it."""
        spelling = loose(wanted)
        piece = max(spelling.split(), key=len, default="")[:3]
        for disease in (each for each in self.diseases if "covers" in each.said):
            for names in disease.about("covers"):
                if piece in loose(names) and spelling in map(loose, names.split(";")):
                    return names.partition(";")[0], disease
        return None

    def _unknown(self, wanted: str) -> InputError:
        if len(names := wanted.split()) > _MOST_WORDS:
            return InputError(
                f"These {len(names):,} words are not the name of a disease, and brw recognises "
                "too few of them as genes. Give gene symbols, or NCBI, Ensembl, HGNC or UniProt "
                "IDs."
            )
        if short := self.abbreviated(wanted):
            whole = self.search(wanted)[:3] if not wanted.isupper() else []
            near = list(dict.fromkeys([*short, *whole]))
            return WhichDiseaseError(
                f"{wanted!r} may be an abbreviation of one of these diseases. Give its name or ID:",
                near,
            )
        if coded := [disease for id_ in as_ids(wanted) for disease in self.matches(id_)]:
            return WhichDiseaseError(f"No disease has the ID {wanted!r}. Did you mean:", coded)
        found = self.search(wanted) if plain(wanted) else []
        if covered := self._covering(wanted):
            question = (
                f"{covered[0]} has no list of genes in this data. The closest diseases with a list "
                "are:"
            )
            return WhichDiseaseError(question, dict.fromkeys([*found[:3], covered[1]]))
        if near := found or ([] if ":" in wanted else self.similar(wanted)):
            return WhichDiseaseError(f"No disease is named {wanted!r}. Did you mean:", near)
        hint = f"The diseases are: {listing([disease.name for disease in self.diseases])}."
        if len(self.diseases) > 100:
            hint = "Search for it with brw diseases WORD, or give some of its known genes."
        return InputError(f"No disease is named {wanted!r}. {hint}")

    def find(self, wanted: str) -> Disease:
        """The one disease with this ID, name or synonym."""
        if not self.diseases:
            raise InputError(
                "No diseases are loaded. Load them with brw load diseases, or give them with "
                "--diseases-file. You can also give the known genes with --seeds."
            )
        if not (matches := self.matches(wanted)):
            raise self._unknown(wanted)
        rivals = self.rivals(wanted, matches[0])
        is_short, least = len(plain(wanted)) <= _FEW_LETTERS, min(2 * matches[0].size, BROAD)
        if len(matches) == 1 and not (is_short and any(each.size >= least for each in rivals)):
            return matches[0]
        question = f"Several diseases are named {wanted!r}. Give the ID of the one that you mean:"
        raise WhichDiseaseError(question, largest_first([*matches, *rivals]))

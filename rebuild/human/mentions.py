"""The diseases that have another as a part of their picture, as many have microcephaly."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set

from rebuild.human.catalogue import owners_of_names
from rebuild.human.graphs import reachable
from rebuild.human.hpo import Sign, Term
from rebuild.human.links import Link
from rebuild.human.mondo import Disease, Ontology, key, words

_SHORTEST = 6  # letters of a name that is looked for in other text; shorter ones are initials
_VERY_FREQUENT = 0.8
_MOST_GENES = 12


def _spaced(name: str) -> str:
    return f" {' '.join(words(name))} "


class _Texts:
    """Links by the words of a text on each."""

    def __init__(self, texts: Iterable[tuple[Link, Iterable[str]]]) -> None:
        self._by_word = defaultdict(list)
        for link, parts in texts:
            text = "|".join(map(_spaced, parts))
            for word in set(text.split()):
                self._by_word[word].append((text, link))

    def naming(self, names: Iterable[str]) -> set[Link]:
        """Those whose text holds one of some names, and does not deny it."""
        found = set()
        for name in {_spaced(n) for n in names if len(key(n)) >= _SHORTEST and not n.isupper()}:
            denials = (f" without{name}", f" non{name}", f" pseudo{name}", f"{name}like ")
            for text, link in min((self._by_word[word] for word in name.split()), key=len):
                if name in text and not any(denial in text for denial in denials):
                    found.add(link)
        return found


class Mentions:
    """Finds them by name, by definition, by the hierarchy and by their phenotypes."""

    def __init__(
        self,
        ontology: Ontology,
        links: Mapping[str, Set[Link]],
        terms: Sequence[Term] = (),
        signs: Sequence[Sign] = (),
    ) -> None:
        self._ontology, self._links, self._owners = ontology, links, owners_of_names(ontology)
        pairs = [(ontology.diseases[d], link) for d, own in links.items() for link in own]
        self._names = _Texts((link, (link.source_name, *link.keywords)) for _, link in pairs)
        self._definitions = _Texts((link, d.definition.split(". ")[:1]) for d, link in pairs)
        self._terms = {key(name): term.id for term in reversed(terms) for name in term.names}
        self._below = defaultdict(list)
        self._having: dict[str, set[Link]] = defaultdict(set)
        for term in terms:
            for parent in term.parents:
                self._below[parent].append(term.id)
        by_source = defaultdict(set)
        for _, link in pairs:
            by_source[link.source_id].add(link)
        self._sizes = {code: len({link.gene for link in own}) for code, own in by_source.items()}
        for sign in (sign for sign in signs if sign.frequency >= _VERY_FREQUENT):
            self._having[sign.term] |= by_source[sign.disease]

    def of(self, disease: Disease) -> set[Link]:
        """The links of diseases that name it, and of genes that two weaker signs point to."""
        names = [name for name in disease.names if self._owners.get(key(name)) == disease.id]
        terms = {self._terms[key(name)] for name in names if key(name) in self._terms}
        below = self._ontology.descendants(disease.id)
        weaker = [
            self._definitions.naming(names),
            {link for each in below for link in self._links.get(each, ())},
            {link for t in reachable(terms, self._below.__getitem__) for link in self._having[t]},
        ]
        # One disease with dozens of genes would swamp the list that borrows it.
        weaker = [{k for k in links if self._sizes[k.source_id] <= _MOST_GENES} for links in weaker]
        votes = Counter(gene for links in weaker for gene in {link.gene for link in links})
        agreed = {link for links in weaker for link in links if votes[link.gene] > 1}
        return self._names.naming(names) | agreed

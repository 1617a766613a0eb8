"""A bundle's phenotypes: the terms by ID and name, and the diseases that have them."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice

import numpy as np
from scipy import sparse

from brw.analysis.annotations import incidence
from brw.analysis.arrays import Floats, Ints, row
from brw.analysis.phenotypes import Knowledge
from brw.data.diseases.described import DiseaseLists
from brw.data.diseases.names import loose
from brw.data.texts import Texts
from brw.loader.errors import InputError
from brw.loader.ontology import Ontology
from brw.loader.tidy import Facts, Source

LABEL = "case phenotype"  # of the ontology that cases are matched in
_LONGEST_NAME = 300  # characters
_RARE = 0.1  # a frequency
_TIERS = {"name": 0, "synonym": 1, "near": 2}


class Phenotypes:
    """``ids`` and ``names`` are by term, and ``disease_ids`` and ``disease_names`` by disease.

    One disease can have several descriptions, such as OMIM's and Orphanet's. They have one name,
    and the same number in ``same_disease``.
    """

    def __init__(
        self,
        ontologies: list[Source],
        tables: list[Source],
        lists: DiseaseLists,
        annotated: list[str],
    ) -> None:
        facts = Facts([fact for source in ontologies for fact in source.table.rows])
        ontology = Ontology([facts])
        stated = {term for term, _ in facts.pairs("term", "replaced_by")}
        current = {term: ontology.current(term) for term in sorted(stated)}
        terms = [term for term, now in current.items() if now == [term]]
        place = {term: number for number, term in enumerate(terms)}
        numbers = {term: [place[t] for t in now if t in place] for term, now in current.items()}
        self.ids, self.names = Texts(terms), Texts([ontology.names.get(t, t) for t in terms])
        self._columns = np.array([place.get(term, -1) for term in annotated], np.int32)
        self._index = self._indexed(facts, numbers)
        self._written = Texts(
            [
                f"{place[term]} {_TIERS[tag]} {text}"
                for term, tag, text in facts.rows
                if tag in _TIERS and term in place
            ]
        )
        steps = [(place[t], place[p]) for t in terms for p in ontology.parents[t] if p in place]
        children, above = np.array(steps, int).reshape(-1, 2).T
        self._parents = incidence(children, above, (len(terms), len(terms)))

        rows = Facts([fact for source in tables for fact in source.table.rows])
        of_disease: dict[str, dict[int, float]] = {}
        for disease, term, value in rows.rows:
            for number in numbers.get(term, ()) if term != "name" and float(value) else ():
                own = of_disease.setdefault(disease, {})
                own[number] = max(float(value), own.get(number, 0.0))
        if not of_disease:
            raise InputError(
                f"{tables[0].name} has no term of an ontology with the label {LABEL!r}. Add one to "
                "the manifest, or leave both out."
            )
        starts = np.cumsum([0, *map(len, of_disease.values())])
        columns = [number for own in of_disease.values() for number in own]
        values = [value for own in of_disease.values() for value in own.values()]
        frequencies = sparse.csr_array((values, columns, starts), (len(of_disease), len(terms)))
        stated_names = dict(rows.pairs("name"))
        names = [lists.name(id_) or stated_names.get(id_, id_) for id_ in of_disease]
        self.disease_ids, self.disease_names = Texts(list(of_disease)), Texts(names)
        first: dict[str, int] = {}
        self.same_disease = np.array([first.setdefault(loose(x), i) for i, x in enumerate(names)])
        self.knowledge = Knowledge.of(self._parents, frequencies, lists.causes(list(of_disease)))

    @staticmethod
    def _indexed(facts: Facts, numbers: dict[str, list[int]]) -> str:
        """A line for each ID or name: its key, how exact it is, and its terms' numbers."""
        keys = [(term, 0, term) for term in numbers]
        keys += [(loose(x), _TIERS[tag], term) for term, tag, x in facts.rows if tag in _TIERS]
        lines = {f"{key}\t{tier} {' '.join(map(str, numbers[term]))}" for key, tier, term in keys}
        return "\n".join(["", *sorted(lines), ""])

    @cached_property
    def _lines(self) -> list[str]:
        return self._index.strip("\n").split("\n")

    @cached_property
    def _spellings(self) -> list[str]:
        return [line.partition("\t")[0] for line in self._lines]

    @staticmethod
    def _entry(line: str) -> tuple[str, int, list[int]]:
        key, _, numbers = line.partition("\t")
        tier, *terms = map(int, numbers.split())
        return key, tier, terms

    def _line_at(self, place: int) -> str:
        index = self._index
        return index[index.rfind("\n", 0, place + 1) + 1 : index.find("\n", place + 1)]

    def _with_key(self, key: str) -> list[tuple[str, int, list[int]]]:
        """The lines are sorted, so a binary search over the characters finds the first."""
        at, found = bisect_left(range(len(self._index) - 1), f"{key}\t", key=self._line_at), []
        while (line := self._line_at(at)).startswith(f"{key}\t"):
            found.append(self._entry(line))
            at += len(line) + 1
        return found

    def _containing(self, text: str, most: int) -> list[tuple[str, int, list[int]]]:
        places = (found.start() for found in re.finditer(re.escape(text), self._index))
        return [self._entry(self._line_at(place)) for place in islice(places, most)]

    def written_names(self) -> Iterator[tuple[int, int, str]]:
        """Each term with each name as it is written: 0 its own, 1 an exact synonym, 2 another."""
        for number in range(len(self._written)):
            term, tier, text = self._written[number].split(" ", 2)
            yield int(term), int(tier), text

    def by_id(self, id_: str) -> list[int] | None:
        """The term, or those that replace it; none for an obsolete one, and None if unknown."""
        return next((terms for _, _, terms in self._with_key(id_)), None)

    def by_name(self, name: str) -> list[int]:
        """The terms with this name, or else with it as an exact synonym."""
        exact = [x for x in self._with_key(loose(name)) if x[1] < 2 and x[2] and x[0]]
        return list(dict.fromkeys(t for _, tier, own in exact if tier == exact[0][1] for t in own))

    def similar(self, name: str) -> list[int]:
        """Terms with all these words in a name or synonym, the shortest first."""
        words = sorted((word for word in loose(name).split() if not word.isdigit()), key=len)
        found = self._containing(words[-1], 5000) if words else []
        found = [each for each in found if all(f" {word}" in f" {each[0]}" for word in words)]
        found.sort(key=lambda each: len(each[0]))
        return list(dict.fromkeys(term for _, _, terms in found for term in terms))[:6]

    spelling = staticmethod(loose)

    def is_name(self, text: str) -> bool:
        """Whether a text is the name of a term, or an exact synonym."""
        return len(text) < _LONGEST_NAME and bool(self.by_name(text))

    def names_of(self, id_: str) -> set[str]:
        """The `spelling` of all the names and synonyms of a term."""
        ends = (f" {term}\n" for term in self.by_id(id_) or ())
        return {key for end in ends for key, _, _ in self._containing(end, 1000)}

    def suggestions(self, text: str, surely: bool = False) -> list[tuple[str, str]]:
        """The IDs and names of the most similar terms. With ``surely``, only for a typing error."""
        from rapidfuzz import fuzz, process

        terms = [] if surely or len(text) > _LONGEST_NAME else self.similar(text)
        least = 85 if surely else 75
        near = process.extract(loose(text), self._spellings, scorer=fuzz.ratio, score_cutoff=least)
        slips = [term for _, _, line in near for term in self._entry(self._lines[line])[2]]
        return [(self.ids[t], self.names[t]) for t in dict.fromkeys(terms or slips)]

    def frequency_among(self, genes: Ints) -> Callable[[Ints], Floats]:
        """For some of the ``annotated`` terms, their mean frequency in these genes' diseases."""
        table, causes = self.knowledge.frequencies, self.knowledge.causes
        counts = np.bincount(
            causes.diseases[np.isin(causes.genes, genes)], minlength=table.shape[0]
        )
        having = counts @ table.sign()
        means = np.append(np.where(having, counts @ table / np.maximum(having, 1), _RARE), 1.0)
        return lambda terms: means[self._columns.take(terms, mode="clip")]

    def parents(self, term: int) -> list[int]:
        """The terms that are one step broader."""
        return list(map(int, row(self._parents, term)))

    def children(self, term: int) -> list[int]:
        """The terms that are one step narrower."""
        return list(map(int, self._parents[:, [term]].nonzero()[0]))

    def tells_diseases_apart(self, term: int) -> bool:
        """Whether a term is informative. One that every disease has, such as the root, is not."""
        return len(self.knowledge.informative(np.array([term]))) > 0

    def caption(self, term: int) -> str:
        """Its name and ID."""
        return f"{self.names[term]} ({self.ids[term]})"

"""What loaded ontologies say of terms."""

from collections import defaultdict

from brw.loader.tidy import Facts


class Ontology:
    """Names, replacements and parents, from any number of OBO files."""

    def __init__(self, tables: list[Facts]) -> None:
        facts = Facts([row for table in tables for row in table.rows])
        self.names = dict(facts.pairs("name"))
        self._obsolete = {term for term, _ in facts.pairs("obsolete")}
        self._replacements = defaultdict(list)
        for term, replacement in facts.pairs("replaced_by"):
            self._replacements[term].append(replacement)
        self.parents = defaultdict(list)
        for term, parent in facts.pairs("is_a", "part_of"):
            self.parents[term].append(parent)

    def _reach(self, terms: list[str], steps: dict[str, list[str]]) -> set[str]:
        seen, waiting = set(terms), list(terms)
        while waiting:
            new = set(steps.get(waiting.pop(), ())) - seen
            seen |= new
            waiting += new
        return seen

    def current(self, term: str) -> list[str]:
        """The terms that stand for this one today: itself, its replacements, or none."""
        if term not in self._replacements:
            return [] if term in self._obsolete else [term]
        reached = self._reach([term], self._replacements)
        return sorted(t for t in reached if t not in self._obsolete and t not in self._replacements)

    def with_ancestors(self, terms: list[str]) -> set[str]:
        """The terms and all above them, over ``is_a`` and ``part_of``."""
        return self._reach(terms, self.parents)

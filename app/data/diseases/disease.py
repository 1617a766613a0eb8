"""One disease's list of genes, from one or more sources."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from sys import intern

import numpy as np

from brw.data.universe import is_bundled
from brw.loader.tidy import GRADES, Links, Source


@dataclass(eq=False, slots=True)
class Disease:
    """A disease, with where each of its genes came from. ``own`` is false for shipped data."""

    id: str
    name: str
    own: bool
    genes: list[str] = field(default_factory=list)
    origins: list[str] = field(default_factory=list)  # one for each gene; may be empty text
    grades: bytes = b""  # one for each gene: its place in `GRADES` from 1, or 0
    sources: list[str] = field(default_factory=list)
    said: dict[str, str] = field(default_factory=dict)  # joined by |, which is quick to unpickle

    def about(self, what: str) -> list[str]:
        """Its ``synonyms``, or what else its table says of it; see `brw.loader.tidy.ABOUT`."""
        return self.said[what].split("|") if what in self.said else []

    @property
    def size(self) -> int:
        """The number of its genes."""
        return len(set(self.genes))

    @property
    def graded(self) -> dict[str, str]:
        """The grade of each gene that has one."""
        return {g: GRADES[n - 1] for g, n in zip(self.genes, self.grades, strict=True) if n}

    @property
    def caption(self) -> str:
        """Its name, ID and size, for a list to choose from."""
        id_ = "" if self.id == self.name else f"{self.id}, "
        return f"{self.name} ({id_}{self.size:,} gene{'s' * (self.size != 1)})"


def largest_first(diseases: Iterable[Disease]) -> list[Disease]:
    """Each once."""
    return sorted(dict.fromkeys(diseases), key=lambda disease: -len(disease.genes))


def _grades(links: Links) -> bytes:
    if not links.graded or links.scores is None:
        return bytes(len(links))
    known = np.isin(links.scores, np.arange(len(GRADES)) + 1)  # an edit may have left any number
    return np.where(known, links.scores, 0).astype(np.uint8).tobytes()


def read_diseases(sources: list[Source]) -> list[Disease]:
    """One ID in several sources is one disease, but a user's own never joins a bundled one."""
    found: dict[tuple[str, bool, str], Disease] = {}
    for source in sources:
        links: Links = source.table
        own = not source.example and not is_bundled(source)
        starts = np.searchsorted(links.set, np.arange(len(links.sets) + 1)).tolist()
        genes, grades = [links.genes[gene] for gene in links.gene.tolist()], _grades(links)
        origins = [intern("; ".join(each or ())) for each in links.evidence or [[]] * len(genes)]
        columns = {"synonyms": links.synonyms, **links.about}
        for i, id_ in enumerate(links.sets):
            key, rows = (id_, own, "" if own else source.bundle), slice(*starts[i : i + 2])
            disease = found.setdefault(key, Disease(id_, id_, own))
            disease.name = links.titles.get(id_, disease.name)
            disease.genes += genes[rows]
            disease.origins += origins[rows]
            disease.grades += grades[rows]
            disease.sources.append(source.name)
            for what in (what for what, said in columns.items() if said.get(id_)):
                disease.said[what] = "|".join(disease.about(what) + columns[what][id_])
    return list(found.values())

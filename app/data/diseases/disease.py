"""One disease's list of genes, from one or more sources."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from sys import intern

import numpy as np

from brw.data.universe import is_bundled
from brw.loader.tidy import GRADES, Links, Source

COUNTED = "count of sources"  # the label of a table whose grades are not a curator's judgement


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
    is_counted: bool = False  # its table has the label `COUNTED`
    verdicts: dict[str, str] | None = None  # by gene; see `brw.data.diseases.verdicts`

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
    def reported(self) -> dict[str, int]:
        """For each gene that association studies report, the number of those studies."""
        pairs = (each.partition(" ") for each in self.about("reported"))
        return {gene: int(count) for count, _, gene in pairs}

    @property
    def caption(self) -> str:
        """Its name, ID and size, for a list to choose from."""
        id_ = "" if self.id == self.name else f"{self.id}, "
        return f"{self.name} ({id_}{self.size:,} gene{'s' * (self.size != 1)})"


def largest_first(diseases: Iterable[Disease]) -> list[Disease]:
    """The distinct diseases, with the longest lists of genes first."""
    return sorted(dict.fromkeys(diseases), key=lambda disease: -len(disease.genes))


def grades_of(links: Links) -> bytes:
    """Each link's score as its place in `GRADES` from 1, or 0."""
    if links.scores is None:
        return bytes(len(links))
    known = np.isin(links.scores, np.arange(len(GRADES)) + 1)  # an edit may have left any number
    return np.where(known, links.scores, 0).astype(np.uint8).tobytes()


def rows_by_disease(links: Links) -> dict[str, slice]:
    """Where each disease's links are in their table."""
    starts = np.searchsorted(links.set, np.arange(len(links.sets) + 1)).tolist()
    return {id_: slice(*starts[i : i + 2]) for i, id_ in enumerate(links.sets)}


def note_reported(diseases: list[Disease], sources: list[Source]) -> None:
    """Give the diseases the genes that these sources report for them. They do not become seeds."""
    for links in (source.table for source in sources):
        rows, genes = rows_by_disease(links), np.array(links.genes, object)[links.gene]
        counts = np.ones(len(links)) if links.scores is None else links.scores
        counts = np.clip(np.nan_to_num(counts), 1, 1e6).astype(int)  # an edit may leave any number
        for disease in (each for each in diseases if each.id in rows):
            own = zip(counts[rows[disease.id]], genes[rows[disease.id]], strict=True)
            pairs = [f"{count} {gene}" for count, gene in own]
            disease.said["reported"] = "|".join(disease.about("reported") + pairs)


def read_diseases(sources: list[Source]) -> list[Disease]:
    """One ID in several sources is one disease, but a user's own never joins a bundled one."""
    found: dict[tuple[str, bool, str], Disease] = {}
    for source in sources:
        links: Links = source.table
        own = not source.example and not is_bundled(source)
        genes = [links.genes[gene] for gene in links.gene.tolist()]
        grades = grades_of(links) if links.graded else bytes(len(links))
        origins = [intern("; ".join(each or ())) for each in links.evidence or [[]] * len(genes)]
        columns = {"synonyms": links.synonyms, **links.about}
        for id_, rows in rows_by_disease(links).items():
            key = id_, own, "" if own else source.bundle
            disease = found.setdefault(key, Disease(id_, id_, own))
            disease.name = links.titles.get(id_, disease.name)
            disease.genes += genes[rows]
            disease.origins += origins[rows]
            disease.grades += grades[rows]
            disease.sources.append(source.name)
            disease.is_counted |= source.label == COUNTED
            for what in (what for what, said in columns.items() if said.get(id_)):
                disease.said[what] = "|".join(disease.about(what) + columns[what][id_])
    return list(found.values())

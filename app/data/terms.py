"""From annotation sources to one genes-by-terms matrix."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from brw.analysis.annotations import Annotations, Hierarchy, Traits, incidence, with_ancestors
from brw.analysis.arrays import Ints, Sparse
from brw.data import example
from brw.data.universe import is_bundled
from brw.loader.ontology import Ontology
from brw.loader.tables.options import ASPECTS
from brw.loader.tidy import Links, Source
from brw.progress import log


@dataclass(frozen=True, eq=False)
class Terms:
    """The annotations, and the names of their columns. A term in two sources is two columns."""

    annotations: Annotations
    ids: list[str]
    sources: list[str]
    titles: list[dict[str, str]]  # by source; an ontology's names go before them
    labels: list[str]  # by source: what one of its terms is called, if the manifest says
    nodes: list[str]  # the IDs behind the numbers of `Annotations.hierarchy`
    ontology_names: dict[str, str]
    _words: dict[int, set[str]] = field(default_factory=dict, init=False, repr=False)

    def locate(self, term: int) -> tuple[int, str]:
        """The number of a term's source, and its ID. The term may be an inherited ancestor."""
        if ancestor := self.annotations.ancestor(term):
            return ancestor[0], self.nodes[ancestor[1]]
        return int(self.annotations.sources[term]), self.ids[term]

    def name(self, term: int) -> str:
        """A term's name, or its ID if it has none. Its own source's name goes before another's."""
        source, id_ = self.locate(term)
        every = self.ontology_names, self.titles[source], *self.titles
        named = (titles[id_] for titles in every if id_ in titles)
        return next(named, "") or (id_.startswith("GO:") and example.go_names().get(id_)) or id_

    def plain_words(self, source: int) -> set[str]:
        """The words that a source writes in lower case, which are therefore not eponyms."""
        if source not in self._words:
            self._words[source] = set(" ".join(self.titles[source].values()).split())
        return self._words[source]

    def source(self, term: int) -> str:
        """The name of a term's source."""
        return self.sources[self.locate(term)[0]]


def _pairs_matrix(pairs: list[tuple[int, int]], shape: tuple[int, int]) -> Sparse:
    first, second = np.array(pairs, dtype=int).reshape(-1, 2).T
    return incidence(first, second, shape)


def _through_ontology(
    labels: Sparse, ids: list[str], ontology: Ontology, propagate: bool, name: str
) -> tuple[Sparse, list[str]]:
    current = list(map(ontology.current, ids))
    replaced = sum(bool(now) and now != [id_] for id_, now in zip(ids, current, strict=True))
    if (dropped := current.count([])) or replaced:
        log.warning(
            "%s: %d terms are replaced by their current terms, and %d obsolete terms are left out.",
            name,
            replaced,
            dropped,
        )
    used = [term for terms in current for term in terms]
    new_ids = sorted(ontology.with_ancestors(used) if propagate else set(used))
    place = {term: i for i, term in enumerate(new_ids)}
    moves = [(i, place[term]) for i, terms in enumerate(current) for term in terms]
    labels = (labels @ _pairs_matrix(moves, (len(ids), len(new_ids)))).sign()
    if propagate:
        steps = [
            (place[t], place[parent]) for t in new_ids for parent in ontology.parents.get(t, ())
        ]
        labels = with_ancestors(labels, _pairs_matrix(steps, (len(new_ids), len(new_ids))))
    return labels, new_ids


def _hierarchy(ids: list[str], ontology: Ontology) -> tuple[Hierarchy, list[str]]:
    above = {parent for parents in ontology.parents.values() for parent in parents}
    used = [id_ for id_ in ids if id_ in ontology.parents or id_ in above]
    nodes = sorted(ontology.with_ancestors(used))
    place = {node: i for i, node in enumerate(nodes)}
    steps = [(place[n], place[parent]) for n in nodes for parent in ontology.parents.get(n, ())]
    numbers = np.array([place.get(id_, -1) for id_ in ids], dtype=np.int32)
    return Hierarchy(numbers, _pairs_matrix(steps, (len(nodes), len(nodes)))), nodes


def _traits(sources: list[tuple[Source, str]]) -> tuple[Traits, ...]:
    """Each source's traits. In a bundle, the paper's methods read GO processes if it has any."""
    aspects = [name if source.bundle and name in ASPECTS else "" for source, name in sources]
    return tuple(
        Traits(
            aspect,
            source.knows_diseases,
            not is_bundled(source)
            or (aspect == "process" if "process" in aspects else not source.knows_diseases),
            source.label == "paper" or all(id_.startswith("PMID") for id_ in source.table.sets),
        )
        for (source, _), aspect in zip(sources, aspects, strict=True)
    )


def build_terms(
    size: int,
    placed: list[tuple[Source, Ints]],
    ontology: Ontology | None,
    propagate: bool,
    short_name: Callable[[Source], str],
) -> Terms:
    """Join the sources, each given with its genes' numbers in the network (-1 for none)."""
    blocks, ids, numbers = [sparse.csr_array((size, 0))], [], []
    sources: list[tuple[Source, str]] = []
    for source, positions in placed:
        links: Links = source.table
        genes = positions[links.gene]
        whole = incidence(genes[genes >= 0], links.set[genes >= 0], (size, len(links.sets)))
        for collection in sorted(set(links.collections.values())) or [""]:
            labels, own = whole, links.sets
            if collection:
                part = [
                    i for i, term in enumerate(own) if links.collections.get(term) == collection
                ]
                labels, own = whole[:, part], [own[i] for i in part]
            if ontology is not None:
                labels, own = _through_ontology(labels, own, ontology, propagate, source.name)
            blocks.append(labels)
            ids += own
            numbers += [len(sources)] * len(own)
            sources.append((source, collection))
    labels = sparse.hstack(blocks, format="csr")
    labels.sort_indices()
    hierarchy, nodes = _hierarchy(ids, ontology) if ontology else (None, [])
    return Terms(
        Annotations(labels, np.array(numbers, dtype=int), _traits(sources), hierarchy),
        ids,
        [short_name(source) + f":{name}" * bool(name) for source, name in sources],
        [source.table.titles for source, _ in sources],
        [source.label for source, _ in sources],
        nodes,
        ontology.names if ontology else {},
    )

"""GO's annotations, and the part of its hierarchy of the same release that they need."""

from collections import defaultdict
from collections.abc import Iterator, Set

from rebuild.human.genes import Genes
from rebuild.human.graphs import reachable
from rebuild.human.packages import Packages

_ASPECTS = {"bp": "P", "mf": "F", "cc": "C"}
_NAMESPACES = {"BP": "biological_process", "MF": "molecular_function", "CC": "cellular_component"}
_RELATIONS = {"isa": "is_a:", "part of": "relationship: part_of"}


def annotations(packages: Packages, genes: Genes) -> list[tuple[str, str, str]]:
    """Gene, term and aspect, for live terms."""
    live = {term for (term,) in packages.query("GO", "SELECT go_id FROM go_term")}
    return sorted(
        (gene, term, aspect)
        for table, aspect in _ASPECTS.items()
        for gene, term in genes.named(packages.by_gene(f"go_{table}", "go_id", "evidence != 'ND'"))
        if term in live
    )


def hierarchy(packages: Packages, used: Set[str]) -> Iterator[str]:
    """The lines of an OBO file with the used terms and their ancestors."""
    parents: dict[str, dict[str, str]] = defaultdict(dict)
    for table in _ASPECTS:
        for term, parent, relation in packages.query(
            "GO",
            f"SELECT t.go_id, p.go_id, relationship_type FROM go_{table}_parents link "
            "JOIN go_term t ON t._id = link._id JOIN go_term p ON p._id = link._parent_id "
            "WHERE p.go_id LIKE 'GO:%' ORDER BY 1, 2, 3",
        ):
            if relation in _RELATIONS:
                parents[term].setdefault(parent, _RELATIONS[relation])
    needed = reachable(used, parents.__getitem__)
    yield from ("format-version: 1.2", "data-version: releases/2022-07-01", "ontology: go")
    for term, name, aspect in sorted(
        packages.query("GO", "SELECT go_id, term, ontology FROM go_term")
    ):
        if term in needed:
            yield f"\n[Term]\nid: {term}\nname: {name}\nnamespace: {_NAMESPACES[aspect]}"
            yield from sorted(f"{tag} {parent}" for parent, tag in parents[term].items())

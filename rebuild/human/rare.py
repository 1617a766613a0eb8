"""Seed lists of rare diseases: the genes of each class, gathered up MONDO's hierarchy."""

import re
from collections import defaultdict
from collections.abc import Mapping, Set
from functools import cache

from rebuild.human.catalogue import SUBSTANTIAL, Seeds
from rebuild.human.graphs import reachable
from rebuild.human.links import Link, Namesakes
from rebuild.human.mondo import HUMAN_DISEASE, Disease, Ontology, stems
from rebuild.human.placing import FEW_GENES

LARGEST = 400
REGION_CLASSES = frozenset({"MONDO:0000761", "MONDO:0000762"})  # partial deletion, duplication
_REGION_NAME = re.compile(r"micro(deletion|duplication)|(deletion|duplication) syndrome|monosomy")
_SMALL = 5
_NAMED_SHARE = 0.25
_MITOCHONDRIAL = "MONDO:0044970"  # the one class at the top that is also a diagnosis
_FILING = re.compile(
    r"\bby (\w+ ){0,2}(site|type|morphology|system|location)\b"
    r"|^(autosomal|[XY]-linked)( genetic| dominant| recessive)? disease$"
)


def regions(ontology: Ontology, links: Mapping[str, Set[Link]]) -> set[str]:
    """Orphanet's IDs of deletions and duplications with several genes, most of them bystanders."""
    found: set[str] = set()
    for disease, own in links.items():
        codes = [link.source_id for link in own if link.source_id.startswith("ORPHA:")]
        if len(codes) > FEW_GENES and (
            ontology.ancestors(disease) & REGION_CLASSES
            or _REGION_NAME.search(ontology.diseases[disease].name)
        ):
            found.update(codes)
    return found


def _is_disease(ontology: Ontology, disease: Disease) -> bool:
    """Not so are the top of the hierarchy, headings for filing, and animals' diseases."""
    return (
        HUMAN_DISEASE in ontology.ancestors(disease.id) - {disease.id}
        and (HUMAN_DISEASE not in disease.parents or disease.id == _MITOCHONDRIAL)
        and not _FILING.search(disease.name)
    )


def _count(links: Set[Link]) -> int:
    return len({link.gene for link in links})


def _stands_for(disease: Disease, found: Set[Link]) -> bool:
    """A few genes stand for a broader class only if half come from diseases that bear its name."""
    named = {link for link in found if stems(disease.name) <= stems(link.source_name)}
    return _count(found) >= _SMALL or 2 * _count(named) >= _count(found)


def _is_vague(ontology: Ontology, disease: str, own: Set[Link]) -> bool:
    """Whether it is none of Orphanet's diseases, each of which is a diagnosis."""
    cited = ontology.diseases[disease].equivalents
    codes = [code for code in cited if ontology.by_equivalent[code] == [disease]]
    codes += [link.source_id for link in own]
    return not any(code.startswith("ORPHA:") for code in codes)


def _seeds(disease: str, own: Set[Link], found: Set[Link]) -> Seeds:
    """A gene's own disease comes first, then Orphanet's, then MONDO's, then UniProt's."""
    via = defaultdict(list)
    for link in sorted(found, key=lambda k: (k not in own, not k.source_id.startswith("ORPHA"), k)):
        via[link.gene].append(f"{link.source_name} ({link.source_id})")
    codes = sorted(link.source_id for link in own if link.source_id.startswith("ORPHA:"))
    return Seeds(codes[0] if codes else disease, dict(via))


def seed_lists(
    ontology: Ontology, links: Mapping[str, Set[Link]], common: Set[str] = frozenset()
) -> dict[str, Seeds]:
    """The seeds of each class that has any. CREDITS.md states the rules.

    ``common`` are the classes that have a substantial list from association studies.
    """
    bystanders = regions(ontology, links)

    def gather(members: Set[str]) -> frozenset[Link]:
        below = (link for member in members for link in links.get(member, ()))
        return frozenset(link for link in below if link.source_id not in bystanders)

    @cache
    def handed_up(disease: str) -> frozenset[Link]:
        """A disease has the genes of its forms; a mere group has those of its members."""
        everything = gather(ontology.descendants(disease))
        if not everything:
            return everything
        named = gather(ontology.named_forms(disease))
        if disease in links or _count(named) >= _NAMED_SHARE * _count(everything):
            return gather(ontology.forms(disease))
        # A susceptibility can lie above the disease that it brings.
        members = set(ontology.children(disease)) - ontology.ancestors(disease)
        return named.union(*map(handed_up, members))

    def is_split(disease: str, found: Set[Link]) -> bool:
        """Whether Orphanet knows it, and half of its several genes lie under forms named for it."""
        if (
            _is_vague(ontology, disease, frozenset())
            or ontology.ancestors(disease) & REGION_CLASSES
        ):
            return False
        forms = ontology.named_forms(disease) - {disease}
        below = found & gather(reachable(forms, ontology.children))
        return 2 * _count(below) >= _count(found) > 1

    lists: dict[str, frozenset[Link]] = {}
    for disease in ontology.diseases.values():
        own = links.get(disease.id, frozenset())
        if own or _is_disease(ontology, disease):
            found = handed_up(disease.id) | own
            if 0 < _count(found) <= LARGEST and (
                own or _stands_for(disease, found) or is_split(disease.id, found)
            ):
                lists[disease.id] = found
    thin = {d for d, found in lists.items() if _count(found) < SUBSTANTIAL} - common
    namesakes = Namesakes(gather(links.keys()))
    added = {}
    for vague in (d for d in thin if _is_vague(ontology, d, links.get(d, frozenset()))):
        more, size = namesakes.of(ontology.diseases[vague].name), _count(lists[vague])
        if _count(more | lists[vague]) - size >= max(_SMALL, size):
            added[vague] = more
    for vague, more in added.items():
        for above in ontology.ancestors(vague) & thin:
            lists[above] |= more
    return {d: _seeds(d, links.get(d, frozenset()), found) for d, found in lists.items()}

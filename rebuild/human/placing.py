"""Find the place of an Orphanet disease among MONDO's classes.

MONDO's cross-references are not all equivalences. The subtype of one gene also cites the disease
that it belongs to, and must not get all the genes of that.
"""

import re
from collections.abc import Mapping, Sequence

from rebuild.human import uniprot
from rebuild.human.graphs import reachable
from rebuild.human.mondo import HUMAN_DISEASE, Disease, Ontology, key, stems, words

FEW_GENES = 2
ONE_GENE = re.compile(r"\b[A-Z]?\d+[A-Z]{0,2}$| due to \S+ defect$")


def _similarity(name: str, disease: Disease) -> float:
    own = stems(name)
    return max(len(own & stems(other)) / len(own | stems(other)) for other in disease.names)


def _likeliest(name: str, cited: Sequence[Disease]) -> list[Disease]:
    """The only one, or those whose names share at least half of their words with it."""
    if len(cited) == 1:
        return list(cited)
    best = max((_similarity(name, disease) for disease in cited), default=0)
    return [disease for disease in cited if _similarity(name, disease) == best >= 0.5]


def _above(ontology: Ontology, subtypes: Sequence[Disease]) -> list[Disease]:
    """The nearest classes over these subtypes that are no subtypes themselves."""

    def step(found: str) -> list[str]:
        disease = ontology.diseases[found]
        return disease.parents if ONE_GENE.search(disease.name) else []

    reached = sorted(reachable((subtype.id for subtype in subtypes), step))
    return [ontology.diseases[found] for found in reached if not step(found)]


def _by_ending(name: str, by_name: Mapping[str, str]) -> str | None:
    """Holoprosencephaly, for "Semilobar holoprosencephaly"."""
    head = re.split(r" (?:due to|with|without) ", name.replace("syndromes", "syndrome"))[0]
    if re.search(r" and |-.* syndrome$", head):  # a list of features names none of them
        return None
    parts = words(head)
    endings = (by_name.get("".join(parts[start:])) for start in range(len(parts)))
    return next(filter(None, endings), None)


def place(ontology: Ontology, by_name: Mapping[str, str], code: str, name: str, size: int) -> str:
    """The class of a disease with ``size`` genes: MONDO's own, or one added under the nearest."""
    cited = [ontology.diseases[found] for found in ontology.by_equivalent.get(code, [])]
    subtypes = [found for found in cited if size > FEW_GENES and ONE_GENE.search(found.name)]
    near = _likeliest(name, [found for found in cited if found not in subtypes])
    same = by_name.get(key(name))
    if not same and len(near) == 1:
        only = sum(other.startswith("ORPHA:") for other in near[0].equivalents) == 1
        same = near[0].id if only else None
    if same:
        ontology.diseases[same].orphanet_names.append(name)
        return same
    parents = [found.id for found in near or _likeliest(name, _above(ontology, subtypes))]
    ontology.add(Disease(code, name, parents or [_by_ending(name, by_name) or HUMAN_DISEASE]))
    return code


def place_uniprot(ontology: Ontology, by_name: Mapping[str, str], entry: uniprot.Entry) -> str:
    """The class of that name, or one added under its series: Cataract, for "Cataract 50, late"."""
    if same := by_name.get(key(entry.name)):
        return same
    series = re.split(r",? \d+[A-Z]?\b", entry.name)[0]
    heads = (series, series.partition(",")[0], re.split(r",| with(?:out)? ", series)[0])
    # The first of a series often has the name of the whole as a synonym.
    parents = [
        found
        for head in heads
        if (found := by_name.get(key(head))) and stems(ontology.diseases[found].name) <= stems(head)
    ]
    ontology.add(Disease(entry.id, entry.name, parents[:1] or [HUMAN_DISEASE]))
    return entry.id

"""Name the seed lists, so that no name, synonym or ID leads to two of them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import NamedTuple

from rebuild.human.mondo import Disease, Ontology, key, stems
from rebuild.human.placing import ONE_GENE

SUBSTANTIAL = 12
_MOST_VIAS = 3
# MONDO's related synonyms come mixed with its exact ones; these mark the former.
_RELATED = re.compile(
    r"susceptibility|protection|resistance to|modifier|somatic|digenic|association with"
    r"|included|formerly|\|",
    re.IGNORECASE,
)


class Seeds(NamedTuple):
    """A list's ID, and where each of its genes came from."""

    id: str
    via: dict[str, list[str]]


class Entry(NamedTuple):
    """A seed list as it is shipped."""

    name: str
    synonyms: list[str]
    seeds: Seeds


def capitalised(name: str) -> str:
    """With a capital, unless the first word has its own spelling, as "mTOR" has."""
    return name[0].upper() + name[1:] if re.match(r"[a-z]+\b", name) else name


def _codes(disease: Disease) -> list[str]:
    """Its IDs elsewhere. Several of Orphanet's, or one on a numbered subtype, are only related."""
    orphanet = [code for code in disease.equivalents if code.startswith("ORPHA:")]
    is_exact = len(orphanet) == 1 and not ONE_GENE.search(disease.name)
    return [disease.id, *(code for code in disease.equivalents if is_exact or code not in orphanet)]


def _short(disease: Disease) -> list[str]:
    """A proper name as people say it: "long QT", "Alzheimer's"."""
    head, _, last = disease.name.rpartition(" ")
    is_proper = last in ("disease", "syndrome") and head not in (head.lower(), head.upper())
    return [head] if is_proper else []


def _owners(ontology: Ontology) -> dict[str, str]:
    """The class that each name means, among all classes, with or without a list.

    A name beats a name in Orphanet or one without "disorder", and those beat a synonym. Of equals,
    a class beats those below it. Any other contest has no winner. Last come short names, which
    every class claims that has one more word: "Fanconi" is a syndrome and an anemia.
    """
    claims: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for disease in ontology.diseases.values():
        short = [name for name in disease.synonyms if key(f"{name} disorder") == key(disease.name)]
        tiers = (
            [disease.name],
            disease.orphanet_names + short,
            disease.synonyms + _codes(disease),
            [disease.name.rpartition(" ")[0]],
        )
        for tier, names in enumerate(tiers):
            for name in names:
                claims[key(name)][tier].add(disease.id)
    best = {name: tiers[min(tiers)] for name, tiers in claims.items()}
    return {
        name: disease
        for name, rivals in best.items()
        for disease in rivals
        if all(disease in ontology.ancestors(rival) for rival in rivals)
    }


def _named(disease: Disease, seeds: Seeds) -> dict[str, str]:
    """The genes that come from a disease that bears this one's name, each with the first."""
    return {
        gene: source
        for gene, sources in seeds.via.items()
        for source in reversed(sources)
        if stems(disease.name) <= stems(source)
    }


def _with_rare_forms(disease: Disease, common: Seeds, rare: Seeds | None) -> Seeds:
    """Alzheimer disease has APP and PSEN1 too, though no common variant points to them."""
    via = dict(common.via)
    for gene, source in _named(disease, rare).items() if rare else ():
        via[gene] = [source, *via.get(gene, [])]
    return Seeds(common.id, via)


def name_lists(
    ontology: Ontology, rare: Mapping[str, Seeds], common: Mapping[str, Seeds], reserved: Set[str]
) -> tuple[list[Entry], list[Entry]]:
    """The rare and the common lists, by name. No synonym is one of ``reserved``, the genes.

    Where a class has both lists, its names go to the rare one if that is no smaller, or has
    enough genes from diseases of that name. The other is marked.
    """
    owners = _owners(ontology)
    taken = {key(seeds.id) for lists in (rare, common) for seeds in lists.values()}
    taken |= set(map(key, reserved))

    def entry(found: str, seeds: Seeds, mark: str) -> Entry:
        disease = ontology.diseases[found]
        name = capitalised(disease.name)
        if owners.get(key(name)) != found:
            name += f" ({seeds.id})"
        names = [disease.name, *disease.orphanet_names]
        names += [synonym for synonym in disease.synonyms if not _RELATED.search(synonym)]
        names += [] if mark else _codes(disease) + _short(disease)
        spellings = {key(n): n + mark for n in reversed(names) if owners.get(key(n)) == found}
        synonyms = [n for k, n in spellings.items() if k not in taken and k != key(name)]
        return Entry(name + mark, sorted(synonyms), seeds)

    def is_rare(found: str) -> bool:
        if found not in rare or found not in common:
            return found in rare
        mine, other = len(rare[found].via), len(common[found].via)
        named = len(_named(ontology.diseases[found], rare[found]))
        # Sickle cell anemia is a rare disease with one gene, whatever its modifiers.
        is_orphan = rare[found].id.startswith("ORPHA:") and other < SUBSTANTIAL
        return named >= SUBSTANTIAL or mine >= other or is_orphan

    return (
        [entry(d, seeds, "" if is_rare(d) else " (rare forms)") for d, seeds in rare.items()],
        [
            entry(d, seeds, " (GWAS)")
            if is_rare(d)
            else entry(d, _with_rare_forms(ontology.diseases[d], seeds, rare.get(d)), "")
            for d, seeds in common.items()
        ],
    )


def lines(entries: Iterable[Entry]) -> Iterator[str]:
    """The table, with a disease's synonyms on its first row."""
    yield "disease_id\tdisease_name\tgene\tvia\tsynonyms"
    for name, synonyms, seeds in sorted(entries):
        rows = ((gene, via) for gene in sorted(seeds.via) for via in seeds.via[gene][:_MOST_VIAS])
        for place, (gene, via) in enumerate(rows):
            yield "\t".join((seeds.id, name, gene, via, "" if place else "|".join(synonyms)))

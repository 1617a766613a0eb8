"""From curators' judgements of single diseases to a verdict on each gene of each seed list.

docs/updating.md states the rules.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from brw.data.diseases.catalogue import Catalogue
from brw.data.diseases.disease import Disease
from brw.data.diseases.names import bears_name, core, loose
from brw.data.diseases.verdicts import SCORES, Verdict
from brw.data.producers.classes import DiseaseClass
from brw.data.producers.download import Derived, GeneNamer
from brw.data.producers.validity import CLINGEN, Judgement
from brw.loader.errors import listing

_ENOUGH_FOR_A_SEED = SCORES["Moderate"]
_CONTRADICTED = SCORES["Disputed"]
_FROM_STUDIES = "GWAS Catalog:"  # how the origin of a seed from association studies begins
_ONLY_STUDIES = " (GWAS)"  # how the name of a list ends that claims no Mendelian cause
_NUMBERED = re.compile(r"(.*?),? (?:type )?1")
_NOTE = "This list has only the genes that curators link to exactly this disease."


@dataclass(frozen=True, eq=False)
class _Placed:
    """A judgement with its disease's class."""

    judgement: Judgement
    disease: DiseaseClass

    @property
    def score(self) -> int:
        return SCORES[self.judgement.grade]

    @property
    def is_clingen(self) -> bool:
        return self.judgement.curators == CLINGEN

    def covers(self, disease: DiseaseClass) -> bool:
        """Whether a disease is the judged one or a form of it."""
        return disease.id == self.disease.id or not disease.feeds.isdisjoint(self.disease.lists)

    def is_form_of(self, disease: DiseaseClass) -> bool:
        """Whether the judged disease lies below another, and bears its name."""
        is_below = not set(self.disease.part_of).isdisjoint(disease.lists)
        return is_below and bears_name(self.disease.name, disease.name)

    def verdict(self) -> Verdict:
        said = self.judgement
        curators = CLINGEN if self.is_clingen else f"{said.curators} in GenCC"
        # A gene can be disputed with one mode of inheritance, and be certain with another.
        disease = said.disease_name
        if self.score < 0 and said.inheritance:
            disease = f"{disease}, {said.inheritance}"
        return Verdict(said.grade, disease, ", ".join(filter(None, (curators, said.date))))


def _best(some: Iterable[_Placed]) -> _Placed | None:
    """The strongest judgement for or against. Ties go to ClinGen, and then to the latest."""
    return max(some, key=lambda x: (abs(x.score), x.is_clingen, x.judgement.date), default=None)


def _after_clingen(judged: list[_Placed]) -> list[_Placed]:
    """Let ClinGen overrule other curators on a disease. Its dispute also covers the subtypes."""
    return [
        each
        for each in judged
        if each.is_clingen
        or not any(
            other.disease.id == each.disease.id
            or (other.score <= _CONTRADICTED and other.covers(each.disease))
            for other in judged
            if other.is_clingen
        )
    ]


class Curation(NamedTuple):
    """The verdict on each gene of each list, and the genes that join a list."""

    verdicts: Derived
    seeds: Derived


class _Lists:
    """The shipped lists, and what the judgements of one gene mean for each."""

    def __init__(
        self, catalogue: Catalogue, classes: Mapping[str, DiseaseClass], symbol_of: GeneNamer
    ) -> None:
        self._catalogue, self._classes = catalogue, dict(classes)
        self.by_id = {disease.id: disease for disease in catalogue.diseases}
        self.new: dict[str, DiseaseClass] = {}  # the judged diseases that have no list
        self.holding: dict[str, dict[str, bool]] = defaultdict(dict)  # true: by association studies
        for disease in catalogue.diseases:
            for gene, origin in zip(disease.genes, disease.origins, strict=True):
                self.holding[symbol_of(gene)][disease.id] = _FROM_STUDIES in origin
        self._class_of: dict[str, DiseaseClass] = {}
        self._linked: dict[str, list[DiseaseClass]] = defaultdict(list)
        for each in dict.fromkeys(classes.values()):
            self._class_of |= dict.fromkeys(each.lists, each)
            for gene in each.genes:
                self._linked[symbol_of(gene)].append(each)

    def _series(self, disease: DiseaseClass, gene: str) -> DiseaseClass:
        """The disease that a judgement of a first subtype means for this gene.

        A first subtype belongs to one gene. For any other gene it stands for the whole series, as
        "Brugada syndrome 1" does in most of ClinGen's verdicts on Brugada syndrome.
        """
        own = [self.by_id[each] for each in disease.lists if each in self.by_id]
        if not (numbered := _NUMBERED.fullmatch(disease.name)) or not own:
            return disease
        if any(each.id in self.holding[gene] for each in own):
            return disease
        above = (self._class_of.get(each) for each in disease.part_of)
        series = core(loose(numbered[1]))
        return next((x for x in above if x and core(loose(x.name)) == series), disease)

    def place(self, judgement: Judgement, gene: str) -> list[_Placed]:
        """An ID that is newer than the shipped Mondo finds its list by the disease's name."""
        if (found := self._classes.get(judgement.disease_id)) is None:
            named = self._catalogue.matches(judgement.disease_name)
            found = self._class_of.get(named[0].id) if len(named) == 1 else None
            found = found or DiseaseClass(judgement.disease_id, judgement.disease_name)
        if not any(each in self.by_id for each in found.lists):
            found = self.new.setdefault(found.id, replace(found, lists=(found.id,)))
        return [_Placed(judgement, x) for x in dict.fromkeys((found, self._series(found, gene)))]

    def _from_above(self, disease: Disease, judged: list[_Placed]) -> _Placed | None:
        """The judgement of the nearest broader disease. Support counts only for its named forms."""
        own = self._class_of.get(disease.id)
        above = [each for each in judged if own and each.covers(own)]

        def breadth(each: _Placed) -> int:
            return min(self.by_id[x].size if x in self.by_id else 0 for x in each.disease.lists)

        nearest = min(above, key=lambda each: (breadth(each), -each.score), default=None)
        is_unrelated = nearest and not bears_name(disease.name, nearest.disease.name)
        return None if nearest and nearest.score > 0 and is_unrelated else nearest

    def _all_links_rejected(self, id_: str, gene: str, judged: list[_Placed]) -> _Placed | None:
        """A negative judgement, if there is one for each disease that put the gene on a list.

        A link to "Usher syndrome" is the same claim as one to "Usher syndrome type 1".
        """
        linked, against = self._linked[gene], [each for each in judged if each.score < 0]
        linked = [each for each in linked if id_ in each.feeds] or linked
        found = [
            _best(x for x in against if x.covers(each) or x.is_form_of(each)) for each in linked
        ]
        return _best(filter(None, found)) if all(found) else None

    def decide(self, id_: str, gene: str, judged: list[_Placed]) -> _Placed | None:
        """The judgement that settles a gene's place on one list, if any does."""
        inside = [each for each in judged if id_ in each.disease.feeds]
        own = [each for each in inside if id_ in each.disease.lists]
        is_listed = id_ in self.holding[gene]
        found = (
            _best(each for each in own if each.is_clingen and each.score >= _ENOUGH_FOR_A_SEED)
            or _best(each for each in inside if each.score >= _ENOUGH_FOR_A_SEED)
            or _best(each for each in own if each.score <= _CONTRADICTED)
            or _best(each for each in (inside if is_listed else own) if each.score > 0)
            or _best(own)
        )
        if found or not is_listed or self.holding[gene][id_]:
            return found
        return self._from_above(self.by_id[id_], judged) or self._all_links_rejected(
            id_, gene, judged
        )

    def description(self, id_: str, taken: set[str]) -> tuple[str, str, str, str]:
        """A list's name; for a new one also its synonyms, its nearest broader list and a note."""
        if id_ in self.by_id:
            return self.by_id[id_].name, "", "", ""
        disease, matches = self.new[id_], self._catalogue.matches
        name = disease.name
        if matches(name) or loose(name) in taken:
            name = f"{name} ({id_})"
        taken.add(loose(name))
        above = (self.by_id[each] for each in disease.part_of if each in self.by_id)
        nearest = min(above, key=lambda each: (each.size, each.id), default=None)
        synonyms = "|".join(code for code in disease.same_as if not matches(code))
        return name, synonyms, nearest.id if nearest else "", _NOTE


def curate(
    judgements: Sequence[Judgement],
    catalogue: Catalogue,
    classes: Mapping[str, DiseaseClass],
    symbol_of: GeneNamer,
) -> Curation:
    """What some judgements change in the lists of a catalogue."""
    lists, outside = _Lists(catalogue, classes, symbol_of), set()
    by_gene: dict[str, list[_Placed]] = defaultdict(list)
    for each in judgements:
        # If the ID is unknown, a symbol counts only as a gene's own, and never as an alias.
        gene = symbol_of(each.gene_id) or (symbol_of(each.symbol) == each.symbol and each.symbol)
        if gene:
            by_gene[gene] += lists.place(each, gene)
        else:
            outside.add(each.symbol)
    decided: dict[tuple[str, str], _Placed] = {}
    for gene, own in by_gene.items():
        judged = _after_clingen(own)
        for id_ in set(lists.holding[gene]).union(*(each.disease.feeds for each in judged)):
            name = lists.by_id[id_].name if id_ in lists.by_id else ""
            is_judged = not name.endswith(_ONLY_STUDIES) if name else id_ in lists.new
            if is_judged and (found := lists.decide(id_, gene, judged)):
                decided[id_, gene] = found

    verdicts: list[tuple[str, ...]] = [("disease_id", "gene", "score", "via", "disease_name")]
    about = "disease_name", "synonyms", "broader", "note"
    seeds: list[tuple[str, ...]] = [("disease_id", "gene", "grade", "via", *about)]
    described: dict[str, tuple[str, ...]] = {}
    taken, removed = set[str](), []
    for (id_, gene), found in sorted(decided.items()):
        if id_ not in described:
            described[id_] = lists.description(id_, taken)
        verdict, is_listed = found.verdict(), id_ in lists.holding[gene]
        verdicts.append((id_, gene, str(found.score), str(verdict), described[id_][0]))
        if is_listed and found.score < 0:
            removed.append(id_)
        elif not is_listed and found.score >= _ENOUGH_FOR_A_SEED:
            grade = "moderate" if found.score == _ENOUGH_FOR_A_SEED else "strong"
            origin = f"{found.judgement.disease_name} ({found.judgement.disease_id})"
            seeds.append((id_, gene, grade, origin, *described[id_]))
    grown = {row[0] for row in seeds[1:]}
    lost = (
        f" These genes have a verdict but are not in the bundle: {listing(sorted(outside), 5)}."
        if outside
        else ""
    )
    return Curation(
        Derived(
            verdicts,
            f"Curators gave {len(judgements):,} verdicts on {len(by_gene):,} genes. They remove "
            f"{len(removed):,} seeds from {len(set(removed)):,} lists.{lost}",
        ),
        Derived(
            seeds,
            f"The verdicts add {len(seeds) - 1:,} seeds to {len(grown):,} lists. Of these lists, "
            f"{len(grown & lists.new.keys()):,} are new.",
        ),
    )

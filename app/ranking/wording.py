"""What a gene shares with the seeds in `forecast`'s strongest sources, as a biologist would say."""

import re
from collections.abc import Callable
from functools import cache, cached_property

import numpy as np

from brw.analysis.arrays import Floats, Ints, row
from brw.analysis.forecast.scores import Forecast
from brw.analysis.forecast.shares import Shares
from brw.analysis.forecast.sources import FEATURES, NETWORK, SETS
from brw.data.assembly import Assembly

_CLAUSES = 3
_WORTH_SAYING = 0.2  # of the strongest source's share
_ASPECTS = {"process": "process", "function": "function", "component": "location"}
_EXPRESSION = re.compile(r"tissue|express|cell.type|gtex", re.IGNORECASE)
_NO_EPONYM = re.compile(r"\w{5,}(ia|is|ion|[tmlh]y|ic|al|oid|ar|ma|ed|ive|ous|ing|ness|ism),?")
_IDENTIFIER = re.compile(r"[A-Z]*[:_]?\d+")


def _phrase(noun: str, name: str) -> str:
    """A term in a sentence, without a doubled word, and in quotes if it could be misread."""
    last = f" {noun.split()[-1]}"
    if re.search(r" with |[,;]", name):
        return f'the {noun} "{name}"'
    if " " not in noun and name.endswith(last):
        return f"the {name}"
    return f"the {noun} {name.removesuffix(last)}"


class _Wording:
    def __init__(
        self, parts: Assembly, forecast: Forecast, genes: list[int], names_diseases: bool
    ) -> None:
        self._parts, self._genes, self._seeds = parts, genes, forecast.seeds
        self._shares = Shares(forecast, np.array(genes, dtype=int))
        self._own: dict[int, str] = {}  # at a locus, having a disease is no evidence
        if forecast.groups is None and names_diseases:
            known = parts.known_for.names({gene: parts.genes[gene] for gene in genes}, self._seeds)
            self._own = {gene: f"known for {disease}" for gene, disease in known.items()}
            self._own |= dict.fromkeys(self._seeds.tolist(), "a seed")
        self._sizes = cache(self._shares.term_sizes)
        self._usual: dict[int, Floats] = {}  # by source, where all seeds count for a gene

    @cached_property
    def _frequency(self) -> Callable[[Ints], Floats] | None:
        known = self._parts.phenotypes
        return known.frequency_among(self._seeds) if known else None

    def _and_more(self, seeds: Ints) -> str:
        named = [self._parts.symbols[seed] for seed in seeds[:2].tolist()]
        return f"{named[0]} and {len(seeds) - 1} more" if len(seeds) > 2 else " and ".join(named)

    def _typical(self, source: int, terms: Ints, counts: Ints) -> Floats:
        """How typical of the seeds some terms are, which so many of them have."""
        parts, share = self._parts, counts / len(self._seeds)
        typical: Floats = (
            share * np.log1p(share * len(parts.genes) / self._sizes(source)[terms]) ** 2
        )
        # A disease's rare phenotypes are not typical of it.
        if parts.evidence.annotations.traits[source].knows_diseases and self._frequency:
            typical *= self._frequency(terms)
        return typical

    def _typical_of_all(self, source: int) -> Floats:
        if source not in self._usual:
            shared = self._shares.shared_terms(source)
            self._usual[source] = self._typical(source, shared.terms, shared.counts)
        return self._usual[source]

    def _shared_term(self, place: int, source: int) -> str:
        """A term that counts and is typical of the seeds, with those most like the gene first."""
        shared = self._shares.shared_terms(source)
        places, values, counts = shared.of_gene(place)
        if not len(values) or values.max() <= 0:
            return ""
        parts, terms = self._parts, shared.terms[places]
        traits = parts.evidence.annotations.traits[source]
        if shared.all_count[place]:
            typical = self._typical_of_all(source)[places]
        else:
            typical = self._typical(source, terms, counts)
        best = int((np.sqrt(np.maximum(values, 0)) * typical).argmax())
        name = parts.terms.name(int(terms[best]))
        sharing = shared.holders_of_one(place, int(places[best]))
        noun = parts.terms.labels[source].strip() or _ASPECTS.get(traits.aspect, "term")
        plural, first = noun + ("es" if noun.endswith(("s", "x")) else "s"), name.split(" ")[0]
        in_sentence_case = first[1:].islower() and not re.search(r" [A-Z][a-z]", name)
        if in_sentence_case and (
            first.lower() in parts.terms.plain_words(source) or _NO_EPONYM.fullmatch(first)
        ):
            name = name[0].lower() + name[1:]
        what, others = _phrase(noun, name), ""
        if len(terms) > 1 and _IDENTIFIER.fullmatch(name):  # which would say nothing
            what, sharing = (
                f"{len(terms)} {plural}",
                np.flatnonzero(np.bincount(shared.holders(place, places))),
            )
        elif len(terms) > 2 and traits.knows_diseases:  # one of a syndrome's many would mislead
            others = f", and {len(terms) - 1} other {plural}"
        sharing = sharing[(-shared.closeness[place][sharing]).argsort(kind="stable")]
        return f"shares {what} with {self._and_more(self._seeds[sharing])}{others}"

    def _partners(self, place: int, number: int) -> str:
        evidence, name = self._parts.evidence, self._parts.network_names[number]
        links = (evidence.network, *evidence.other_networks)[number].edge_numbers
        partners = np.intersect1d(row(links, self._genes[place]), self._seeds)
        partners = partners[self._shares.count_for(place, partners)]
        if not len(partners):
            return f"near the seeds in {name if number else 'the network'}"
        linked = self._and_more(partners)
        return f"linked to {linked} in {name}" if number else f"interacts with {linked}"

    def _alike(self, place: int, table: int) -> str:
        named = self._parts.features[table]
        if _EXPRESSION.search(f"{named.label} {named.name}"):
            return "expressed like the seeds"
        return f"has {named.label or named.name} values like those of the seeds"

    def reason(self, place: int) -> str:
        say = {SETS: self._shared_term, NETWORK: self._partners, FEATURES: self._alike}
        sources = [
            (float(values[place]), kind, index)
            for (kind, index), values in self._shares.by_source.items()
            if kind in say and index is not None
        ]
        strongest = sorted(sources, reverse=True)[:_CLAUSES]
        clauses = [self._own.get(self._genes[place], "")] + [
            say[kind](place, index)
            for share, kind, index in strongest
            if share > max(_WORTH_SAYING * strongest[0][0], 0)
        ]
        return "; ".join(dict.fromkeys(filter(None, clauses))) or "little in common with the seeds"


def reasons_for(
    parts: Assembly, forecast: Forecast, genes: list[int], names_diseases: bool = True
) -> list[str]:
    """A reason for each of some genes. With ``names_diseases`` it says what a gene is known for."""
    return list(map(_Wording(parts, forecast, genes, names_diseases).reason, range(len(genes))))

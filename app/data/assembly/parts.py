"""From tidy tables to the arrays that the analysis reads. Files and Neo4j both come this way."""

import json
from functools import cached_property
from typing import NamedTuple

import numpy as np

from brw.analysis.arrays import Ints
from brw.analysis.evidence import Evidence, Features
from brw.analysis.network import Network
from brw.data.assembly.gene_index import GeneIndex
from brw.data.assembly.shaping import Shaping, shaped_network
from brw.data.coordinates import read_builds
from brw.data.diseases.catalogue import CATALOGUE_KINDS, Catalogue
from brw.data.diseases.described import DiseaseLists
from brw.data.diseases.disease import Disease
from brw.data.diseases.known_for import KnownFor, having_a_disease
from brw.data.phenotypes import LABEL, Phenotypes
from brw.data.terms import build_terms
from brw.data.texts import Texts
from brw.data.universe import approved, is_bundled, one_row_a_gene, overlap_problem
from brw.loader.errors import InputError, listing
from brw.loader.genes.names import key
from brw.loader.genes.resolve import (
    MATCHED,
    OUTSIDE,
    RENAMED,
    Fate,
    by_other_names,
    other_species,
    tally,
)
from brw.loader.ontology import Ontology
from brw.loader.source_kinds import CASE_GENES, DISEASE_PHENOTYPES, GENE_SUMMARIES, KINDS
from brw.loader.tidy import Edges, Links, Matrix, Source
from brw.progress import log

_SINGLE = ("coexpression", "expressed")


class FeatureNames(NamedTuple):
    """A numeric table's name, what one of its columns is called, and their headings."""

    name: str
    label: str
    columns: list[str]


def _as_written(name: str, fates: list[Fate]) -> list[Fate]:
    """Do not rename expressed genes that are mostly in the network's own names.

    The BRW authors' program does not, and their lists hold cut-off names such as AS1 and DT that
    are also aliases of unrelated genes.
    """
    renamed = [fate for fate in fates if fate.fate == RENAMED and key(fate.input) != key(fate.gene)]
    if not renamed or len(renamed) >= sum(fate.fate == MATCHED for fate in fates):
        return fates
    pairs = listing([f"{fate.input} ({fate.gene})" for fate in renamed], 4)
    log.warning(
        "%s: these genes are left out, although the network may have them under the names in "
        "brackets: %s.",
        name,
        pairs,
    )
    left = {f: Fate(f.input, OUTSIDE, "", f"write {f.gene} if that is meant") for f in renamed}
    return [left.get(fate, fate) for fate in fates]


def _is_main(source: Source) -> bool:
    return source.kind == "network" and is_bundled(source) and "first" in json.loads(source.options)


def _bundle_genes(main: Source | None, tables: list[Source]) -> list[str]:
    """A bundle keeps all of its genes, whether or not they have an edge."""
    naming = [s.table for s in tables if "identifiers_only" not in json.loads(s.options)]
    return approved(naming) or (main.table.genes if main else [])


class Assembly(GeneIndex):
    """One network's or one bundle's genes, in order of name, and everything else placed on them."""

    def __init__(self, sources: list[Source], shaping: Shaping) -> None:
        self.shaping = shaping
        self.bundle = next((source.bundle for source in sources if is_bundled(source)), "")
        networks = [source for source in sources if source.kind == "network"]
        main = next(filter(_is_main, networks), None) if self.bundle else networks[0]
        rest = sorted((s for s in sources if s is not main), key=lambda s: (s.kind, s.name))
        of_kind = {kind: [s for s in rest if s.kind == kind] for kind in KINDS}
        first = main or of_kind["genes"][0]
        self.provenance = [s.provenance for s in (first, *(s for s in rest if s is not first))]
        self._diseases = [source for kind in CATALOGUE_KINDS for source in of_kind[kind]]
        self._fates: dict[str, list[Fate]] = {}
        for kind in _SINGLE:
            if len(of_kind[kind]) > 1:
                names = listing([source.name for source in of_kind[kind]])
                raise InputError(
                    f"Only one {kind} source can be used, but there are several: {names}. Choose "
                    f"one with --{kind}."
                )

        facts = [source.table for source in of_kind["genes"]]
        if self.bundle:
            genes = _bundle_genes(main, of_kind["genes"])
            super().__init__(genes, first.species, facts, merge_genes=False)
            network = self._bundle_network(main)
        else:
            super().__init__(first.table.genes, first.species, facts, shaping.merge_genes)
            genes, network = shaped_network(first, shaping, self._merged)
            self._keep(genes)
        of_cases = [each for each in of_kind["ontology"] if each.label == LABEL]
        ontologies = [source.table for source in of_kind["ontology"] if source not in of_cases]
        if shaping.propagate and not ontologies:
            raise InputError(
                "Propagation of annotations to parent terms needs an ontology. Load one with brw "
                "load ontology, or give it with --ontology-file."
            )
        self.terms = build_terms(
            network.size,
            [(source, self._place(source)) for source in of_kind["annotations"]],
            Ontology(ontologies) if ontologies else None,
            shaping.propagate,
            self.short_name,
        )
        self.phenotypes = None
        if tables := of_kind[DISEASE_PHENOTYPES]:
            lists = DiseaseLists(self._telling_lists, of_kind[CASE_GENES], self.position)
            self.phenotypes = Phenotypes(of_cases, tables, lists, self.terms.ids)
        written = {g: text for each in of_kind[GENE_SUMMARIES] for g, _, text in each.table.rows}
        self.summaries = Texts([written.get(gene, "") for gene in self.genes])
        others = of_kind["network"]
        self.network_names = [self.short_name(source) for source in (first, *others)]
        self.features = [
            FeatureNames(self.short_name(source), source.label, source.table.columns)
            for source in of_kind["features"]
        ]
        self.builds = read_builds(of_kind["coordinates"], len(self.genes), self._position_of)
        expressed = [self._place(source) for source in of_kind["expressed"]]
        self.evidence = Evidence(
            network,
            self.terms.annotations,
            tuple(self._other_network(source, shaping.weighted) for source in others),
            next((self._other_network(source, True) for source in of_kind["coexpression"]), None),
            next((np.unique(genes[genes >= 0]) for genes in expressed), None),
            tuple(map(self._features, of_kind["features"])),
            having_a_disease(rest, self.position, self._place, lambda: self._telling_lists),
            tuple(number for number, source in enumerate(others) if source.knows_diseases),
            bool(self.bundle),
        )

    def __copy__(self) -> "Assembly":
        """A shallow copy, which shares all data and indexes with this assembly."""
        twin = object.__new__(Assembly)
        vars(twin).update(vars(self))
        return twin

    def prepare(self) -> None:
        """Do now what every use of a cached assembly would otherwise do again."""
        from brw.analysis import forecast, loci
        from brw.analysis.forecast.sources import blind_sources
        from brw.analysis.statistics.seed_recovery import without_papers

        _ = (
            self.symbols,
            self.full_names,
            self.catalogue.index,
            self.catalogue.short_index,
            self.catalogue.below,
            self.known_for,
        )
        forecast.prepare(self.evidence)
        loci.prepare(self.evidence)
        without_papers(self.evidence).kept(blind_sources, blind=True)  # for the trust line

    def short_name(self, source: Source) -> str:
        """A source's name without its bundle's."""
        return source.name.removeprefix(f"{source.bundle}/") if source.bundle else source.name

    @cached_property
    def catalogue(self) -> Catalogue:
        """The diseases."""
        catalogue, self._diseases = Catalogue(self._diseases), []
        return catalogue

    @cached_property
    def known_for(self) -> KnownFor:
        """What each gene is known for, by the lists that know diseases."""
        return KnownFor(self._telling_lists, self.position)

    @property
    def _telling_lists(self) -> list[Disease]:
        names = {source["name"] for source in self.provenance if source.get("knows_diseases")}
        return [each for each in self.catalogue.diseases if names.issuperset(each.sources)]

    def _bundle_network(self, main: Source | None) -> Network:
        if self.shaping.weighted and (main is None or main.table.weights is None):
            raise InputError(
                f"The network of the bundle {self.bundle} has no weights. Remove --weighted."
            )
        if main is None:
            return Network.from_pairs(len(self.genes), np.empty(0, int), np.empty(0, int))
        return self._other_network(main, self.shaping.weighted)

    def _resolve_all(self, source: Source) -> list[Fate]:
        fates = [self.resolve(name) for name in source.table.genes]
        if source.bundle:  # already in the universe's names
            return fates
        if isinstance(source.table, Links):
            fates = by_other_names(source.table, fates, self.resolve)
        if warning := other_species(fates, self.genes):
            log.warning("%s: %s", source.name, warning)
        if source.kind == "expressed":
            fates = _as_written(source.name, fates)
        self._fates[f"{source.kind} {source.name}"] = fates
        if problem := overlap_problem(fates, self.genes):
            raise InputError(problem, source.file or source.name)
        log.info("%s %s has these genes: %s.", source.kind.capitalize(), source.name, tally(fates))
        return fates

    def _place(self, source: Source) -> Ints:
        return self.positions(self._resolve_all(source))

    def _features(self, source: Source) -> Features:
        table: Matrix = source.table
        rows = one_row_a_gene(table, self._resolve_all(source))
        values = np.full((len(self.genes), table.values.shape[1]), np.nan)
        values[[self.position[gene] for gene in rows]] = table.values[list(rows.values())]
        return Features(values, source.knows_diseases)

    def _other_network(self, source: Source, weighted: bool) -> Network:
        edges: Edges = source.table
        place, weights = self._place(source), edges.weights if weighted else None
        return Network.from_pairs(len(self.genes), place[edges.first], place[edges.second], weights)

    @property
    def fates(self) -> dict[str, list[Fate]]:
        """What became of each source's genes."""
        own = [self.resolve(name) for name in self._all_names]
        name = f"bundle {self.bundle}" if self.bundle else f"network {self.network_names[0]}"
        return {name: own, **self._fates}

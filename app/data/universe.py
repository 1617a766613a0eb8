"""A bundle's genes, and its other sources rewritten in their names."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from brw.analysis.arrays import Ints
from brw.analysis.network import Network
from brw.data import example
from brw.loader.errors import InputError
from brw.loader.genes.gene_table import GeneTable
from brw.loader.genes.recognition import Recogniser
from brw.loader.genes.resolve import Fate, Resolver, by_other_names, naming, other_species
from brw.loader.tidy import Edges, Facts, GeneList, Links, Matrix, Source, Tidy
from brw.progress import log

LEAST_OVERLAP = 0.05
ADDITION = "+"  # in the name of a bundle that only adds a file to another: human+my-screen


def is_bundled(source: Source) -> bool:
    """Whether a manifest lists the source, as opposed to the user's bringing it."""
    return bool(source.bundle) and ADDITION not in source.bundle


def overlap_problem(fates: list[Fate], genes: list[str], whose: str = "network") -> str | None:
    """A message, if two files have almost no genes in common."""
    found = len({fate.gene for fate in fates} - {""})
    if found >= max(1, LEAST_OVERLAP * min(len(fates), len(genes))):
        return None
    return (
        f"Only {found:,} of its {len(fates):,} genes are in the {whose}. It uses "
        f"{naming([fate.input for fate in fates])}, and the {whose} uses {naming(genes)}. If the "
        "species differ, use files of the same species. If the types of identifier differ, add a "
        "gene table with brw load genes or --genes-file. If the wrong columns were read, inspect "
        "the file with brw check and choose them with --columns."
    )


def approved(tables: list[Facts]) -> list[str]:
    """The approved symbols of some gene tables, sorted."""
    return sorted({symbol for table in tables for _, symbol in table.pairs("approved")})


def identifiers_only(extra: Facts, universe: list[Facts]) -> Facts:
    """What a further gene table says of the universe's genes, without renaming or adding any."""
    subjects = {name: gene for table in universe for gene, name in table.pairs("approved")}
    subjects |= {gene: gene for gene in subjects.values()}
    return Facts(
        [
            (subjects[gene], "alias" if relation == "approved" else relation, name)
            for gene, relation, name in extra.rows
            if gene in subjects and relation != "name"
        ]
    )


def _links(links: Links, genes: list[str], place: Ints) -> Links:
    rows = np.flatnonzero(place[links.gene] >= 0)
    used, number = np.unique(links.set[rows], return_inverse=True)
    keys = number.astype(np.int64) * len(genes) + place[links.gene[rows]]
    order = np.argsort(keys, kind="stable")
    rows, starts = rows[order], np.flatnonzero(np.diff(keys[order], prepend=-1))
    set_, gene = np.divmod(keys[order][starts], len(genes))
    scores = None if links.scores is None else np.maximum.reduceat(links.scores[rows], starts)
    evidence = None
    if (codes := links.evidence) is not None:
        old = rows.tolist()
        evidence = [
            codes[old[a]] if b - a == 1 else sorted({x for i in old[a:b] for x in codes[i]})
            for a, b in pairwise([*starts.tolist(), len(old)])
        ]
    sets = [links.sets[i] for i in used.tolist()]
    described: dict[str, Any] = {
        name: {each: said[each] for each in sets if each in said} if said else {}
        for name in ("titles", "collections", "aspects", "synonyms")
        for said in [getattr(links, name)]
    }
    described |= {"about": links.about, "graded": links.graded}
    return Links(genes, sets, gene, set_, scores=scores, evidence=evidence, **described)


def one_row_a_gene(table: Matrix, fates: list[Fate]) -> dict[str, int]:
    """Each gene's row: the first under its own name, or else the first under another."""
    rows: dict[str, int] = {}
    for i in sorted(range(len(table)), key=lambda i: (fates[i].input != fates[i].gene, fates[i])):
        rows.setdefault(fates[i].gene, i)
    rows.pop("", None)
    return rows


class Universe:
    """The genes that a bundle can rank."""

    def __init__(self, genes: list[str], tables: list[Facts], species: int | None) -> None:
        self.genes = genes
        self.table: GeneTable = example.gene_table(species, tables)
        self.recogniser = Recogniser(self.table, set(genes))
        self._resolver = Resolver(genes, self.table)

    def symbol_of(self, name: str) -> str:
        """The universe's name for a gene, or nothing if it is unknown or ambiguous."""
        return self._resolver.resolve(name).gene

    def rewrite(self, source: Source) -> Source:
        """The source with every gene under the universe's name for it, and no other genes."""
        table = source.table
        fates = [self._resolver.resolve(name) for name in table.genes]
        if isinstance(table, Links):
            fates = by_other_names(table, fates, self._resolver.resolve)
        if warning := other_species(fates, self.genes):
            log.warning("%s: %s", source.name, warning)
        if problem := overlap_problem(fates, self.genes, "bundle"):
            raise InputError(problem, source.file or source.name)
        genes = sorted({fate.gene for fate in fates} - {""})
        number = {gene: i for i, gene in enumerate(genes)}
        place = np.array([number.get(fate.gene, -1) for fate in fates])
        new: Tidy
        if isinstance(table, Edges):
            ends = place[table.first], place[table.second]
            network = Network.from_pairs(len(genes), *ends, table.weights)
            new = Edges(genes, network.first, network.second, network.weights)
        elif isinstance(table, Links):
            new = _links(table, genes, place)
        elif isinstance(table, Matrix):
            rows = one_row_a_gene(table, fates)
            new = Matrix(genes, table.values[[rows[gene] for gene in genes]], table.columns)
        else:
            new = GeneList(genes)
        lost = Counter({"of genes outside the bundle, or twice named": len(table) - len(new)})
        return replace(source, table=new, dropped=source.dropped + lost)

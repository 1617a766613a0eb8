"""The associations of the GWAS Catalog."""

import re
from collections import defaultdict
from collections.abc import Mapping, Set
from math import log10
from pathlib import Path

from brw.data.diseases.names import loose
from brw.data.producers.classes import DiseaseClass, usual_id
from brw.data.producers.download import DATE, Derived, Download, GeneNamer, Release

SIGNIFICANT = -log10(5e-8) - 1e-9
_MOST_UNREADABLE = 0.01  # of the rows
_BETWEEN_GENES = re.compile(r"\s*[,;]\s*| - | x ")

Papers = dict[tuple[str, str], dict[str, set[str]]]
"""By a trait's ID and name, and then by gene: the papers that report an association."""


def read_associations(path: Path) -> tuple[Release, Papers]:
    """The genes that the Catalog maps to significant variants: those that hold the variant, or
    else the nearest on each side. A study of several traits at once counts for none of them."""
    columns = "MAPPED_TRAIT_URI", "MAPPED_GENE", "PVALUE_MLOG", "PUBMEDID"
    file = Download(path, columns, ("MAPPED_TRAIT", "DATE ADDED TO CATALOG"))
    papers: Papers = defaultdict(lambda: defaultdict(set))
    count, days, unreadable = 0, set(), []
    for line, (address, genes, strength, paper, trait, added) in file.rows():
        count += 1
        days.add(added)
        try:
            is_significant = float(strength or 0) >= SIGNIFICANT
        except ValueError:
            is_significant = False
            unreadable.append(line)
        if is_significant and genes and address and "," not in address:
            for gene in _BETWEEN_GENES.split(genes):
                papers[usual_id(address), trait][gene].add(paper)
    if len(unreadable) > _MOST_UNREADABLE * count:
        raise file.unexpected(
            "PVALUE_MLOG is not a number, in this row and in others.", unreadable[0]
        )
    return Release(max(filter(DATE.fullmatch, days), default=""), count), papers


def reported_genes(
    papers: Papers, lists: Set[str], classes: Mapping[str, DiseaseClass], symbol_of: GeneNamer
) -> Derived:
    """For the lists with these IDs, the genes reported for the disease or for a form of it."""
    by_name = {loose(each.name): each for each in classes.values()}
    found: dict[tuple[str, str], set[str]] = defaultdict(set)
    for (id_, trait), genes in papers.items():
        disease = classes.get(id_) or by_name.get(loose(trait))
        takers = lists & ({disease.id, *disease.feeds} if disease else {id_})
        for gene, own in genes.items() if takers else ():
            for taker in takers if (symbol := symbol_of(gene)) else ():
                found[taker, symbol] |= own
    rows = [(*pair, str(len(own))) for pair, own in sorted(found.items())]
    diseases, genes_marked = (len({row[i] for row in rows}) for i in (0, 1))
    summary = (
        f"{genes_marked:,} genes are marked as reported by a GWAS, in the lists of {diseases:,} "
        "diseases."
    )
    return Derived([("disease_id", "gene", "score"), *rows], summary)

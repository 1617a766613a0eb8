"""UniProt's diseases with the genes of the variants that it lists for each."""

from collections import defaultdict
from collections.abc import Set
from typing import NamedTuple

from rebuild.human.genes import Genes
from rebuild.human.packages import Packages

_FOLDER = "trytond/modules/health_genetics_uniprot/data/"
_PATHOGENIC = "lpp"


class Entry(NamedTuple):
    """A disease. ``mentioned`` are its genes with a variant of any significance."""

    id: str
    name: str
    number: str  # the MIM number, which MONDO cites too
    keywords: tuple[str, ...]
    genes: Set[str]
    mentioned: Set[str]


def read_uniprot(packages: Packages, genes: Genes) -> list[Entry]:
    """Every disease, with the genes that have a pathogenic or likely pathogenic variant in it."""
    variants = packages.fields(_FOLDER + "gene_variants.xml")
    certain, mentioned = defaultdict(set), defaultdict(set)
    for link in packages.fields(_FOLDER + "variant_phenotypes.xml").values():
        variant = variants[link["variant"]]
        coding = genes.by_uniprot.get(variant["protein"], [])
        mentioned[link["phenotype"]].update(coding)
        # Where several genes make one protein, as with the histones, it may lie in any of them.
        if variant["significance"] == _PATHOGENIC and len(coding) == 1:
            certain[link["phenotype"]].update(coding)
    return [
        Entry(
            id=f"UniProt:{code}",
            name=fields["disease_name"],
            number=fields["mim_reference"].removeprefix("MIM:"),
            keywords=tuple(filter(None, fields["keywords"].split(","))),
            genes=certain[code],
            mentioned=mentioned[code],
        )
        for code, fields in sorted(packages.fields(_FOLDER + "protein_diseases.xml").items())
    ]

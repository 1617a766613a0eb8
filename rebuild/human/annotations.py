"""The gene sets other than GO, each as lines of gene, term and the term's name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set

from rebuild.human.genes import Genes
from rebuild.human.graphs import reachable
from rebuild.human.links import OrphanetRow
from rebuild.human.packages import Packages

_LARGEST_PAPER = 100
_LARGEST_PATHWAY = 300
_REACTOME = "binn/data/downloads/"
_MGI = "mantis_ml/data/mgi/"


def _lines(
    links: Iterable[tuple[str, str]], names: Mapping[str, str], sizes: range | None = None
) -> Iterator[str]:
    """A term's name stands on its first row only."""
    members = defaultdict(set)
    for gene, term in links:
        members[term].add(gene)
    yield "gene\tterm\tname" if names else "gene\tterm"
    for term, genes in sorted(members.items()):
        if sizes is None or len(genes) in sizes:
            for place, gene in enumerate(sorted(genes)):
                name = "" if place else names.get(term, "").strip()
                yield f"{gene}\t{term}\t{name}" if names else f"{gene}\t{term}"


def pathways(packages: Packages, genes: Genes) -> Iterator[str]:
    """Reactome's pathways at every level."""
    parents = defaultdict(list)
    for parent, child in packages.rows(_REACTOME + "reactome_pathways_relation_2025_01_14.txt"):
        parents[child].append(parent)
    names = {
        r[0]: r[1] for r in packages.rows(_REACTOME + "reactome_pathways_names_2025_01_21.txt")
    }
    links = (
        (gene, pathway)
        for protein, lowest, *_ in packages.rows(_REACTOME + "uniprot_2_reactome_2025_01_14.txt")
        if lowest.startswith("R-HSA-")
        for gene in genes.by_uniprot.get(protein.partition("-")[0], ())
        for pathway in reachable([lowest], parents.__getitem__)
    )
    return _lines(links, names, range(2, _LARGEST_PATHWAY + 1))


def domains(packages: Packages, genes: Genes) -> Iterator[str]:
    """Pfam families, under the names of their InterPro entries."""
    entries = packages.entries("gecco/interpro/interpro.json")
    names = {member: entry["name"] for entry in entries for member in entry["members"]}
    return _lines(genes.named(packages.by_gene("pfam", "pfam_id")), names)


def mouse_phenotypes(packages: Packages, genes: Genes) -> Iterator[str]:
    """The body systems that mutations of the mouse orthologue affect."""
    names = {row[0]: row[1] for row in packages.rows(_MGI + "VOC_MammalianPhenotype.rpt")}
    rows = packages.rows(_MGI + "HMD_HumanPhenotype.rpt")
    links = genes.named((row[1].strip(), term) for row in rows for term in row[6].split())
    # "Normal phenotype" and "no phenotypic analysis" say that there is none.
    return _lines((link for link in links if link[1] not in ("MP:0002873", "MP:0003012")), names)


def publications(packages: Packages, genes: Genes) -> Iterator[str]:
    """Papers that join genes: one gene joins nothing, and hundreds are a screen."""
    links = genes.named(packages.by_gene("pubmed", "'PMID:' || pubmed_id"))
    return _lines(links, {}, range(2, _LARGEST_PAPER + 1))


def phenotypes(
    orphanet: Sequence[OrphanetRow], genes: Genes, causes: Set[tuple[str, str]]
) -> Iterator[str]:
    """The phenotypes of the diseases that each gene ``causes``."""
    rows = (row for row in orphanet if (genes.by_entrez.get(row.entrez), row.disease) in causes)
    links = genes.named((row.entrez, row.term) for row in rows)
    return _lines(links, {row.term: row.term_name for row in orphanet})

"""The NCBI taxa behind the species codes and names of KEGG, Reactome and miRTarBase."""

_SPECIES = {
    9606: ("hsa", "homo sapiens"),
    10090: ("mmu", "mus musculus"),
    10116: ("rno", "rattus norvegicus"),
    7955: ("dre", "danio rerio"),
    7227: ("dme", "drosophila melanogaster"),
    6239: ("cel", "caenorhabditis elegans"),
    4932: ("sce", "saccharomyces cerevisiae"),
    4896: ("spo", "schizosaccharomyces pombe"),
    3702: ("ath", "arabidopsis thaliana"),
    9913: ("bta", "bos taurus"),
    9615: ("cfa", "canis familiaris"),
    9823: ("ssc", "sus scrofa"),
    9031: ("gga", "gallus gallus"),
    8364: ("xtr", "xenopus tropicalis"),
    44689: ("ddi", "dictyostelium discoideum"),
    5833: ("pfa", "plasmodium falciparum"),
}
_TAXA = {name: str(number) for number, names in _SPECIES.items() for name in names}


def taxon(species: str) -> str:
    """The taxon of ``hsa`` or ``Homo sapiens``; the text itself if it is not listed."""
    return _TAXA.get(species.lower(), species)

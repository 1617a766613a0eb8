"""STRING's protein.aliases and protein.info: the gene behind each STRING protein."""

from brw.loader.genes.names import tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Facts

_GENE_SOURCES = ("Ensembl_HGNC_entrez_id", "Ensembl_HGNC_symbol", "preferred_name")


def recognise(table: Table) -> bool:
    """Recognise the format by its header."""
    return table.has("string_protein_id")


def read(reading: Reading) -> Facts:
    """Each protein, and its UniProt accessions, become identifiers of its gene."""
    table = reading.table
    info = table.find("preferred_name") == 1
    names: dict[str, dict[str, set[str]]] = {}
    for _, cells in table.rows(needed=2 if info else 3):
        source = "preferred_name" if info else cells[2]
        used = reading.keep(source in (*_GENE_SOURCES, "UniProt_AC"), "from other databases")
        if used and reading.keep_species(cells[0].partition(".")[0]):
            names.setdefault(cells[0], {}).setdefault(source, set()).add(tidy(cells[1]))
    rows = []
    for protein, found in names.items():
        genes = next((found[source] for source in _GENE_SOURCES if source in found), {protein})
        for gene in sorted(genes):
            rows += [(gene, "id", name) for name in (protein, *sorted(found.get("UniProt_AC", ())))]
            rows += [(gene, "alias", name) for name in sorted(found.get(_GENE_SOURCES[1], ()))]
    return Facts(rows)

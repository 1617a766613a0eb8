"""The Human Phenotype Ontology's genes_to_disease.txt."""

from brw.loader.genes.names import key
from brw.loader.rows.builders import LinkBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Links


def recognise(table: Table) -> bool:
    """Recognise the format by its header."""
    return table.has("ncbi_gene_id", "disease_id")


def read(reading: Reading) -> Links:
    """Genes are NCBI Gene IDs, and the association type is the evidence. Diseases have no names."""
    table = reading.table
    gene, disease = table.need("ncbi_gene_id"), table.need("disease_id")
    kind = table.find("association_type")
    links = (
        (line, key(cells[gene]), cells[disease], "", "")
        for line, cells in table.rows(needed=max(gene, disease) + 1)
        if kind is None or reading.keep_evidence(cells[kind])
    )
    return LinkBuilder(reading).add_rows(links).finish()

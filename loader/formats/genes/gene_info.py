"""NCBI's gene_info."""

from brw.loader.genes.names import tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Facts

_OTHERS = {
    "Symbol_from_nomenclature_authority": 10,
    "Full_name_from_nomenclature_authority": 11,
    "description": 8,
}


def recognise(table: Table) -> bool:
    """Recognise the format by its header, which older files write as a ``#Format:`` comment."""
    old = any(line.startswith("#Format: tax_id GeneID Symbol") for _, line in table.comments)
    return old or table.has("GeneID", "Symbol", "LocusTag", "Synonyms")


def read(reading: Reading) -> Facts:
    """The nomenclature authority's symbol is the approved one, where it differs from NCBI's."""
    table, rows = reading.table, []
    places = table.places("tax_id", "GeneID", "Symbol", "LocusTag", "Synonyms", "dbXrefs")
    others = [table.find(name) if table.has("GeneID") else i for name, i in _OTHERS.items()]
    for _, cells in table.rows(needed=max(places) + 1, width=12):
        taxon, gene, symbol, locus, synonyms, references = (tidy(cells[i]) for i in places)
        official, *titles = ("" if i is None or cells[i] == "-" else cells[i] for i in others)
        if reading.keep(symbol != "NEWENTRY", "placeholders") and reading.keep_species(taxon):
            approved = official or symbol
            rows.append((gene, "approved", approved))
            if title := next(filter(None, titles), ""):
                rows.append((gene, "name", title))
            names = [symbol, locus, *synonyms.split("|")]
            rows += [(gene, "alias", name) for name in names if name not in ("", "-", approved)]
            for database, _, name in (each.partition(":") for each in references.split("|")):
                if database in ("HGNC", "Ensembl", "MGI", "RGD", "SGD", "FLYBASE", "WormBase"):
                    rows.append((gene, "id", name))
    return Facts(rows)

"""HGNC's complete set, read by column name."""

from brw.loader.genes.names import tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Facts

_LISTS = {
    "hgnc_id": "id",
    "ensembl_gene_id": "id",
    "uniprot_ids": "id",
    "prev_symbol": "former",
    "alias_symbol": "alias",
}


def recognise(table: Table) -> bool:
    """Recognise the format by its header."""
    return table.has("hgnc_id", "symbol", "prev_symbol")


def read(reading: Reading) -> Facts:
    """A gene is known by its NCBI Gene ID, or by its symbol if it has none."""
    table, rows = reading.table, []
    if not table.has("hgnc_id"):
        raise table.error(
            "This is not a gene table that brw can read. Use HGNC's complete set, NCBI's "
            "gene_info or gene_history, or STRING's aliases."
        )
    symbol, entrez, status = table.need("symbol"), table.find("entrez_id"), table.find("status")
    title = table.find("name")
    lists = [
        (i, relation) for name, relation in _LISTS.items() if (i := table.find(name)) is not None
    ]
    for _, cells in table.rows(needed=symbol + 1):
        if reading.keep(status is None or "withdrawn" not in cells[status].lower(), "withdrawn"):
            gene = (entrez is not None and tidy(cells[entrez])) or cells[symbol]
            rows.append((gene, "approved", cells[symbol]))
            if title is not None and cells[title]:
                rows.append((gene, "name", cells[title]))
            rows += [
                (gene, kind, name) for i, kind in lists for name in cells[i].split("|") if name
            ]
    return Facts(rows)

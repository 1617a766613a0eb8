"""What a table holds in place of the genes that were looked for, and what takes that."""

import re

from brw.loader.columns.place_columns import place_columns
from brw.loader.genes.places import REGION, RS_NUMBER
from brw.loader.tables.table import Table

_PHENOTYPE = re.compile(r"HP[:_]\d{7}")


def _genes_across(table: Table) -> bool:
    top = table.header or table.head[0][1]
    genes = sum(
        any(map(table.genes.is_gene, table.genes.split(cell))) for cell in top if not cell.isdigit()
    )
    return genes > 1 and 2 * genes > len(top) and len(table.head) > (not table.header)


def diagnosis(table: Table) -> str:
    """Two sentences; or nothing, if it is none of the things that people mistake for genes."""
    if table.markup or not table.head:
        return ""
    columns = range(table.width)
    if at := place_columns(table):
        if at.end is not None or table.mostly(at.start, REGION.fullmatch):
            return (
                "It holds regions of the genome, and no genes. brw find DISEASE --candidates FILE "
                "--build 38 ranks the genes in them."
            )
        return (
            "It holds positions of variants, and no genes. brw loci FILE --build 38 finds the "
            "likeliest gene at each."
        )
    if any(table.mostly(place, RS_NUMBER.fullmatch) for place in columns):
        return (
            "It holds rs numbers, which brw cannot look up: positions are needed. Add columns "
            "chromosome and position, and give it to brw loci."
        )
    if any(table.mostly(place, _PHENOTYPE.search) for place in columns):
        return "It holds phenotypes, and no genes. brw find --phenotype FILE starts from those."
    if _genes_across(table):
        return (
            "Its genes run across the header, and brw reads them down a column. Transpose the "
            "table."
        )
    return ""

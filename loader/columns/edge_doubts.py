"""Signs that a table which is read as edges is something else."""

from itertools import takewhile

from brw.loader.columns.profile import Column
from brw.loader.columns.set_columns import DISEASES, TERMS, holds_accessions
from brw.loader.conventions import SCORE_WORDS
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table


def _is_matrix(reading: Reading, columns: list[Column], ends: list[Column]) -> bool:
    """Whether one of the two columns holds truth values, or numbers under a gene as heading."""
    if len(columns) < 3:
        return False
    if any(end.flags and not end.whole for end in ends) or all(end.flags for end in ends):
        return len(ends[0].cells) > 1
    below = [c for c in columns[1:] if c.numeric and c.heading.isupper() and not c.names_genes]
    return ends[1] in below and sum(reading.table.genes.is_gene(c.heading) for c in below) > 1


def _is_tgf(table: Table) -> bool:
    """Nodes with their labels, a line with only #, and then edges between those nodes."""
    first = table.lines[0][1].split()
    if not table.label.lower().endswith(".tgf") and (not first[0].isdigit() or first[-1].isdigit()):
        return False
    nodes, lines = set(), (line.split() for _, line in table.text.lines())
    for words in takewhile(["#"].__ne__, lines):
        if words and words[0] in nodes:
            return False
        nodes.update(words[:1])
    edge = next(filter(None, lines), [])
    return len(edge) > 1 and nodes.issuperset(edge[:2])


def refuse_tgf(table: Table) -> None:
    """Refuse Trivial Graph Format, whose lines of nodes would be misread as edges."""
    if _is_tgf(table):
        raise table.error(
            "This file is in Trivial Graph Format, which brw does not read. Save the network as "
            "GraphML or as an edge list."
        )


def doubt_edges(reading: Reading, columns: list[Column], places: list[int]) -> None:
    """Refuse the two columns that were found, or warn of them."""
    table, ends = reading.table, [columns[i] for i in places if i < len(columns)]
    if len(ends) < 2 or not all(end.values for end in ends):
        return
    if _is_matrix(reading, columns, ends):
        raise table.error(
            "The table looks like a matrix, but an adjacency matrix must have the same genes in "
            "its rows and its columns. Write one pair of genes on each line. If two columns hold "
            "the genes, name them with --columns A,B."
        )
    for end, other in (ends, ends[::-1]):
        title = table.title(end.place)
        if end.numeric and not other.numeric and (end.words & SCORE_WORDS or end.says_p):
            raise table.error(
                f"Column {title} holds scores, not genes. A network needs two genes on each row."
            )
        if end.whole and not other.numbers and len(end.values) > 3:
            mixed = (
                f"Column {title} holds numbers, but column {table.title(other.place)} holds names"
            )
            if len(columns) > 3:
                raise table.error(
                    f"{mixed}, so they may not be the two genes of an interaction. Name two "
                    "columns of genes with --columns A,B."
                )
            reading.notes.append(
                f"{mixed}, so one gene may appear as two nodes of the network. Use the same type "
                "of identifier in both columns."
            )
        for sets in (TERMS, DISEASES):
            if holds_accessions(end, sets) and other.could_be_genes and not end.could_be_genes:
                reading.notes.append(
                    f"Column {title} holds {sets.what}s, but they are read as genes of the network."
                )
    if any(c.values and c.values[0].startswith(("psi-mi:", "taxid:")) for c in columns):
        reading.notes.append(
            "The file looks like PSI-MITAB, but its columns are not in the standard order. So brw "
            "cannot remove genetic interactions, negative results and other species. Use the file "
            "as it was downloaded."
        )

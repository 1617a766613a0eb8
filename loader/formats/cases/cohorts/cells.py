"""What a single cell of a cohort's table may be: a term, or a mark for yes or no."""

from brw.loader.conventions import word_set
from brw.loader.formats.cases import words
from brw.loader.genes.tokens import HPO_ID
from brw.loader.tables.table import Table

OF_LABELS = word_set("id ids identifier label name number no code")
YES = word_set("yes y true 1 1.0 x + present observed \u2713 \u2714")
NO = word_set("no n false 0 0.0 - absent excluded")


def is_term(text: str, table: Table) -> bool:
    """Whether a text has an HPO ID, or is the name of a phenotype."""
    return bool(HPO_ID.search(text)) or words.is_plain_name(text, table.genes.phenotypes)


def is_mark(cell: str) -> bool:
    """Whether a cell says yes or no."""
    return cell.casefold() in YES or cell.casefold() in NO

"""The columns of a table that have each case's candidate genes."""

import re

from brw.loader.conventions import GENE_WORDS, MOST, word_set
from brw.loader.formats.cases.cohorts.labels import case_column, rows_by_case
from brw.loader.formats.cases.cohorts.parts import Choices
from brw.loader.genes.names import is_missing
from brw.loader.genes.recognition import is_no_gene
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header
from brw.loader.tables.table import Row, Table

_OF_CANDIDATES = word_set("candidate candidates")
_OF_GENES = _OF_CANDIDATES | {"gene", "genes"}


def genes_in(table: Table, rows: list[Row], places: list[int]) -> list[str]:
    """The names in some columns of a case's rows. A cell may have several."""
    cells = dict.fromkeys(cells[place] for _, cells in rows for place in places)
    filled = (x for x in cells if not (is_no_gene(x) or is_missing(x) or x.lower() == "none"))
    parted = (re.sub(r"\)\s+(?=\w)", "); ", cell) for cell in filled)  # "A (het) B (hom)"
    pieces = (name for cell in parted for name in table.genes.split(cell))
    return [x for piece in pieces for x in (piece.split() if "(" not in piece else [piece])]


def _holds_genes(table: Table, place: int) -> bool:
    """Plain numbers do not count, because nearly every number is the ID of some gene."""
    names = [genes_in(table, [(0, [cell])], [0]) for cell in table.sample(place)]
    known = (any(table.genes.is_known(x) and not x.isdecimal() for x in own) for own in names)
    return 2 * sum(known) > sum(map(bool, names))


def _series(table: Table, place: int) -> list[int]:
    """A column, with those that continue it: "gene 2" after "gene 1", or one with no heading."""
    stems = [re.sub(r"\d+$", "", header.plain(cell)) for cell in table.header]
    found = [i for i, stem in enumerate(stems) if stem == stems[place] != "" or i == place]
    while stems[found[-1] + 1 : found[-1] + 2] == [""] and not table.header[found[-1] + 1]:
        if table.sample(found[-1] + 1) and not _holds_genes(table, found[-1] + 1):
            break
        found.append(found[-1] + 1)
    return found


def _headed_as_candidates(table: Table) -> list[int]:
    found = [
        place
        for place in table.named_by(_OF_CANDIDATES)
        if header.words(table.header[place]) <= _OF_GENES or _holds_genes(table, place)
    ]
    series = _series(table, found[0]) if found else []
    return series if set(found) <= set(series) else []


def candidate_columns(table: Table, name: str | None, cases: int) -> tuple[list[int], list[int]]:
    """The columns of the candidates, and the other columns of genes, which are not used."""
    named = [
        place
        for place in table.named_by(GENE_WORDS)
        if header.words(table.header[place]) & _OF_GENES or _holds_genes(table, place)
    ]
    others = [place for place in named if place != cases]
    if name is not None and name.lower() == "none":
        return [], others
    if name is not None:
        if (place := table.place(name, "--candidate-column")) == cases:
            raise table.error("--candidate-column names the column of the cases. Correct it.")
        return _series(table, place), others
    if (found := _headed_as_candidates(table)) or not others:
        return found, others
    raise table.error(
        f"Column {others[0] + 1} seems to have genes. If they are each case's candidates, give "
        f"--candidate-column {others[0] + 1}. If not, give --candidate-column none."
    )


def _name_the_same_genes(table: Table, first: int, second: int) -> bool:
    """Whether two columns agree, as those of a gene's symbol and of its ID do."""
    rows = (cells for _, cells in table.head if len(cells) > max(first, second))
    pairs = [[set(table.genes.meaning(cells[i])) for i in (first, second)] for cells in rows]
    known = [not own.isdisjoint(other) for own, other in pairs if own and other]
    return sum(known) > MOST * len(known)


def candidates_by_case(reading: Reading, choices: Choices) -> dict[str, list[str]]:
    """From a table of cases and genes. It may head its cases as the cohort's table does."""
    table, name = reading.table, choices.case_column
    is_named = name is not None and not name.isdecimal() and table.has(name)
    remedy = 'Give the heading "case" to the column of the cases, and to no other.'
    is_plain = sum(header.plain(cell) == "case" for cell in table.header) == 1
    cases = case_column(table, name if is_named else "case" if is_plain else None, remedy)
    by_case = rows_by_case(reading, cases, choices.fill_down)
    if not (places := _headed_as_candidates(table)):
        others = [i for i, cell in enumerate(table.header) if cell and i != cases]
        named = [i for i in others if i in table.named_by(GENE_WORDS) or len(others) == 1]
        if not named:
            raise table.error('No column is headed "gene". Give that heading to the candidates.')
        best = max(named, key=lambda place: sum(map(table.genes.is_gene, table.sample(place))))
        places = _series(table, best)
        for other in (i for i in named if i not in places and _holds_genes(table, i)):
            if not _name_the_same_genes(table, best, other):
                raise table.error(
                    f"Columns {min(best, other) + 1} and {max(best, other) + 1} have different "
                    'genes. Give the heading "candidates" to the one that brw should use.'
                )
    return {label: genes_in(table, rows, places) for label, rows in by_case.items()}

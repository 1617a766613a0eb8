"""Which column of a table names the cases, and which rows belong to each case."""

import re
from collections import defaultdict

from brw.loader.conventions import word_set
from brw.loader.formats.cases import lines, words
from brw.loader.formats.cases.cohorts.cells import OF_LABELS, is_mark, is_term
from brw.loader.formats.cases.cohorts.parts import as_label
from brw.loader.genes.names import SPREADSHEET_ERRORS, is_missing
from brw.loader.genes.tokens import HPO_ID
from brw.loader.rows.single_pass import Reading
from brw.loader.tables import header, layout
from brw.loader.tables.table import Row, Table, is_content

_OF_CASES = word_set("case patient proband individual subject participant sample person pseudonym")
_DITTO = word_set("\" '' \u201d \u3003 ditto")


def _is_data(table: Table, place: int) -> bool:
    """Whether the first cell of a column is a term or a gene, like those below it."""
    cell, below = table.header[place], table.sample(place)
    if cell.isupper() and not header.is_label(cell) and table.genes.is_gene(cell):
        return any(map(table.genes.is_gene, below))
    if not HPO_ID.search(cell) and header.words(cell) & words.FILLERS:
        return False
    vocabulary = table.genes.phenotypes
    is_list = any(lines.has_term(x, vocabulary) for x in below if not is_mark(x))
    return is_list and bool(HPO_ID.search(cell) or is_term(re.split("[,;|]", cell)[0], table))


def _check_header(table: Table) -> None:
    """A first row of data must not be taken for the headings, which may stand in a comment."""
    if not any(_is_data(table, place) for place in range(len(table.header))):
        return
    comment = table.comments[-1][1].lstrip("# ") if table.comments else ""
    names = layout.split(comment, table.delimiter) or []
    if len(names) < 2 or not _case_places(names):
        raise table.error(
            "The table seems to have no headings. Add a first row that names the columns, such as "
            '"case", "phenotypes" or "gene".'
        )
    table.keep_first_row()
    table.header = names


def _case_places(headings: list[str]) -> list[int]:
    named = [header.words(cell) for cell in headings]
    found = [i for i, own in enumerate(named) if own & _OF_CASES and own <= _OF_CASES | OF_LABELS]
    return found or [i for i, own in enumerate(named) if own == {"id"}]


def _numbers_the_terms(table: Table, place: int) -> bool:
    """Whether a column "id" may only count the terms of one case."""
    cells, counts = table.sample(place), (len(HPO_ID.findall(" ".join(x))) for _, x in table.head)
    is_count = len(cells) > 1 and cells == [str(i + 1) for i in range(len(cells))]
    return header.plain(table.header[place]) == "id" and is_count and set(counts) == {1}


def case_column(table: Table, name: str | None, remedy: str) -> int:
    """The column that says whose a row is."""
    _check_header(table)
    if name is not None:
        return table.place(name, "--case-column")
    found = [x for x in _case_places(table.header) if not table.mostly(x, HPO_ID.search)]
    if len(found) == 1 and not _numbers_the_terms(table, found[0]):
        return found[0]
    if len(found) == 1:
        doubt = f"Column {found[0] + 1} may name the cases, or it may only number the rows"
    elif found:
        doubt = "Several columns may name the cases"
    else:
        doubt = 'No column is headed "case"'
    if sum(table.mostly(place, is_mark) for place in range(table.width)) > 1:
        remedy += " If each case has a column of its own, transpose the table."
    raise table.error(f"{doubt}. {remedy}")


def rows_by_case(reading: Reading, place: int, fill_down: bool) -> dict[str, list[Row]]:
    """A row without a case may belong to the case above it, so it stops the whole table."""
    table, found, label = reading.table, defaultdict(list), ""
    rows = list(table.rows())
    width = max((len(cells) for _, cells in rows), default=0)
    for line, cells in rows:
        cells += [""] * (width - len(cells))
        is_blank = not cells[place] or cells[place] in _DITTO
        if is_blank and not (fill_down and label):
            raise table.error(
                f"This row has no case in column {place + 1}. If such a row belongs to the case "
                "above it, give --fill-down. If not, write its case.",
                line,
            )
        label = label if is_blank else as_label(cells[place])
        if is_missing(label) or label in SPREADSHEET_ERRORS:
            raise table.error(
                f"Column {place + 1} has a sign for a missing value, in place of the row's case. "
                "Write the case, or give it another label.",
                line,
            )
        cells[place] = label
        found[label].append((line, cells))
    table.header += [""] * (width - len(table.header))
    below = ((line, text) for line, text in table.text.lines() if line > table.lines[0][0])
    if remarks := [line for line, text in below if _is_remark(text, table)]:
        reading.notes.append(
            f"Rows that begin with # or ! are left out as comments, from line {remarks[0]} "
            "on. If that is how a case's label begins, change the label."
        )
    return found


def _is_remark(text: str, table: Table) -> bool:
    return (
        not is_content(text) and text.lstrip(' "')[:1] in "#!" and table.delimiter in text.strip()
    )

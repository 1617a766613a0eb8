"""The phenotypes of diseases: ``disease_id``, ``disease_name``, ``hpo_id`` and ``frequency``."""

from functools import cache

from brw.loader.genes.names import tidy, tidy_title
from brw.loader.rows.single_pass import Reading
from brw.loader.tidy import Facts

_NOT_STATED = 0.5


@cache
def _frequency(cell: str) -> str:
    """The frequency as text, or "" if the cell is not a number from 0 to 1."""
    try:
        value = float(cell.replace(",", ".") or _NOT_STATED)
    except ValueError:
        return ""
    return f"{value:g}" if 0 <= value <= 1 else ""


def read(reading: Reading) -> Facts:
    """A fact is a disease with ``name`` and its name, or with a term and its frequency."""
    table, facts = reading.table, dict[tuple[str, str], str]()
    places = list(map(table.need, ("disease_id", "disease_name", "hpo_id", "frequency")))
    for line, cells in table.rows(max(places[0], places[2]) + 1):
        disease, name, term, cell = (cells[place] for place in places)
        if not (frequency := _frequency(cell)) or not disease or ":" not in term:
            table.bad_row(
                "Each row needs a disease, the ID of an HPO term, and a frequency from 0 to 1.",
                line,
            )
            continue
        if name:
            facts[tidy(disease), "name"] = tidy_title(name)
        key = tidy(disease), tidy(term)
        facts[key] = max(frequency, facts.get(key, frequency), key=float)
    return Facts([(*key, value) for key, value in facts.items()])

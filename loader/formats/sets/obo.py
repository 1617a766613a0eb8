"""OBO ontologies: only the tags that brw uses, streamed."""

import re

from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Facts

_TRAILING = re.compile(
    r'(?<!\\)\{\s*[\w:/#.-]+\s*=(?:"(?:\\.|[^"\\])*"|[^}"])*\}\s*(!.*)?$|\s!(\s.*)?$'
)
_SYNONYM = re.compile(r'\s*"((?:\\.|[^"\\])*)"\s*(EXACT)?')


def _name(words: list[str]) -> str:
    return re.sub(r"\\(.)", r"\1", " ".join(words))


def recognise(table: Table) -> bool:
    """Recognise the format by its first line, or by the stanza of a term."""
    return any(line.startswith(("format-version:", "[Term]")) for _, line in table.lines)


def read(reading: Reading) -> Facts:
    """Names, parents, obsolete terms and replacements; an ``alt_id`` is replaced by its term.

    A phenotype also has its exact synonyms, and the others as ``near``.
    """
    table, rows = reading.table, []
    table.titles, table.header = [], []
    if not recognise(table):
        raise table.error(
            "This is not an OBO file. Give an ontology in OBO format, such as go-basic.obo.",
            table.lines[0][0],
        )
    stanza = term = ""
    for line, text in table.text.lines():
        tag, _, value = text.strip().partition(":")
        words = _TRAILING.sub("", value).split() if "{" in value or "!" in value else value.split()
        if tag.startswith("["):
            stanza, term = tag, ""
        elif not stanza and tag == "data-version":
            reading.version = value.strip()
        elif stanza != "[Term]" or not words or tag.startswith("!"):
            continue
        elif tag == "id":
            term = words[0]
            rows.append((term, "term", ""))
        elif not term:
            raise table.error(
                "The first tag of a term must be its id. Add the id, or move it to the top of the "
                "term.",
                line,
            )
        elif tag == "name":
            rows.append((term, "name", _name(words)))
        elif tag in ("is_a", "replaced_by"):
            rows.append((term, tag, words[0]))
        elif tag == "relationship" and words[0] == "part_of" and len(words) > 1:
            rows.append((term, "part_of", words[1]))
        elif tag == "synonym" and term.startswith("HP:") and (found := _SYNONYM.match(value)):
            rows.append((term, "synonym" if found[2] else "near", _name([found[1]])))
        elif tag == "alt_id":
            rows.append((words[0], "replaced_by", term))
        elif tag == "is_obsolete" and words[0] == "true":
            rows.append((term, "obsolete", ""))
    return Facts(rows)

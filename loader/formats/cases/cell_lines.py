"""Cells with several lines. The lines are either items, or one text that is merely wrapped."""

import re
from itertools import combinations, pairwise

from brw.loader.formats.cases import lines, words
from brw.loader.formats.cases.words import UnexplainedError, Vocabulary
from brw.loader.genes.tokens import HPO_ID
from brw.loader.tables.workbook import CELL_BREAK

TWO_READINGS = (
    "The lines of a cell may be several phenotypes, or one name that is wrapped. Put a semicolon "
    "between two phenotypes, and write each name on one line."
)
_QUOTED = re.compile(r'(?:^|(?<=[\t,;]))"((?:[^"\t]|"")*+)"(?=[\t,;]|$)')
_MOST_LINES = 100  # of a cell
_LONGEST_NAME = 8  # lines


def _without_bullets(own: list[str], vocabulary: Vocabulary) -> list[str]:
    """Bullets are removed only if all lines have the same kind, since a contrast may be meant."""
    if all(text.startswith("- ") for text in own):
        return [text[2:] for text in own]
    bare = [x if words.is_plain_name(x, vocabulary) else lines.without_bullet(x) for x in own]
    kinds = {
        re.sub(r"\d+|^\(?[a-z]+(?=[.)])", "1", x.removesuffix(y))
        for x, y in zip(own, bare, strict=True)
    }
    return bare if len(kinds) == 1 else own


def _is_item(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a line has only terms, and ends in no word that may be meant for the next line."""
    try:
        parts = lines.parts_of(text, vocabulary)
    except UnexplainedError:
        return False
    mentions = [x for x in parts if isinstance(x, lines.Mention)]
    if not mentions or len(mentions) < len(parts) or lines.without_bullet(text) != text:
        return words.is_plain_name(text, vocabulary)
    last = re.search(r"([^\W\d_]+)[\s.:]*$", text)
    is_open = last and words.is_understood(last[1]) and not mentions[-1].term.endswith(last[1])
    return not is_open and not text.endswith(("-", ":"))


def _without_ids(text: str) -> str:
    return HPO_ID.sub("", text).replace("()", "").replace("[]", "").strip()


def _continues(above: str, text: str) -> bool:
    """Whether a line begins as the rest of the line above it would."""
    is_lower = _without_ids(above)[:1].isupper() and _without_ids(text)[:1].islower()
    return text[0] in "([" or (is_lower and not above.endswith((",", ";")))


def _has_wrapped_name(own: list[str], vocabulary: Vocabulary) -> bool:
    """Whether a name can be read across the end of a line. A semicolon there rules that out."""
    for first, last in combinations(range(len(own)), 2):
        if last - first < _LONGEST_NAME and not any(x.endswith(";") for x in own[first:last]):
            starts = {own[first], re.split("[,;] *(?=.)", own[first])[-1]}
            ends = {own[last].rstrip(",;"), re.split("[,;]", own[last])[0]}
            texts = (" ".join([a, *own[first + 1 : last], b]) for a in starts for b in ends)
            if own[first] and own[last] and any(lines.by_name(x, vocabulary) for x in texts):
                return True
    return False


def _on_one_line(cell: str, vocabulary: Vocabulary) -> str:
    own = [text.strip() for text in cell.split(CELL_BREAK) if text.strip()]
    if not 1 < len(own) <= _MOST_LINES:
        return cell.replace(CELL_BREAK, " ")
    bare = _without_bullets(own, vocabulary)
    items = [text.rstrip(",; ") for text in bare]
    are_items = all(_is_item(text, vocabulary) for text in items)
    if not are_items or any(_continues(*pair) for pair in pairwise(bare)):
        return " ".join(own)
    if bare == own and _has_wrapped_name([_without_ids(x).lstrip(",; ") for x in own], vocabulary):
        raise UnexplainedError
    return "; ".join(items)


def as_items(text: str, vocabulary: Vocabulary) -> str:
    """A row in which the lines of each cell are parted by semicolons, or else joined by spaces.

    It raises `UnexplainedError` if both readings fit.
    """
    if CELL_BREAK not in text:
        return text
    text = _QUOTED.sub(lambda cell: f'"{_on_one_line(cell[1], vocabulary)}"', text)
    return "\t".join(_on_one_line(cell, vocabulary) for cell in text.split("\t"))

"""What a dropped file or a typed text is, before any question is asked of it."""

from typing import Annotated, Any

from pydantic import Field

from brw.data.assembly import Assembly
from brw.data.gene_scores import SCORE_HEADINGS
from brw.data.inputs import peek, recogniser
from brw.loader.formats.cases.recognising import is_case
from brw.loader.formats.positions.leads import is_fine_mapping
from brw.loader.genes.places import CHROMOSOME, build_name, builds_in
from brw.loader.genes.tokens import Token, classify, other_than_genes
from brw.loader.guess import likely_kinds
from brw.loader.tables.text import Text
from brw.questions.query import place_words
from brw.web.asked import LONGEST_QUERY, Strict, Upload

_ROLES = {
    Token.POSITION: ("leads", "your positions.txt"),
    Token.REGION: ("candidates", "your regions.txt"),
}


class TypedText(Strict):
    """What stands in the box."""

    text: Annotated[str, Field(max_length=LONGEST_QUERY)]


def role_of(parts: Assembly, file: Upload) -> str | None:
    """What a file is. None for a plain list of genes, which may be seeds or candidates."""
    genes, (container, options) = recogniser(parts), file.opened()
    if is_case(Text(container, options.encoding), options, genes):
        return "phenotypes"
    table = peek((container, options), genes)
    if is_fine_mapping(table):  # which may name genes too
        return "leads"
    if table.find(*SCORE_HEADINGS) is not None and table.find("GENE", "ENSGID") is not None:
        return "gene-scores"
    kind = likely_kinds(table)[0]
    return kind if kind in ("candidates", "leads", "phenotypes") else None


def typed_places(parts: Assembly, text: str) -> dict[str, Any] | None:
    """Typed positions or regions as a file with one on each line, and the build if it is typed.

    Every other word gets a line too, so that the file's reader refuses it and nothing is lost.
    """
    words = place_words(text)
    builds = {word for word in words if builds_in(word) and classify(word) is Token.NAME}
    if len(set(map(build_name, builds))) == 1:
        words = [word for word in words if word not in builds]
    if (form := other_than_genes(words)) not in _ROLES or parts.catalogue.matches(text):
        return None
    lines = list[str]()
    for word in (word.replace(",", "") for word in words):
        if lines and word.isdecimal() and CHROMOSOME.fullmatch(lines[-1]):
            lines[-1] += f":{word}"
        else:
            lines.append(word)
    role, name = _ROLES[form]
    build = next(map(build_name, builds), None)
    return {"role": role, "name": name, "text": "\n".join(lines) + "\n", "build": build}

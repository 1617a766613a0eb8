"""What a word is by its form alone, before any gene is looked up."""

import re
from collections.abc import Sequence
from enum import Enum

from brw.loader.genes.places import CHROMOSOME, REGION, RS_NUMBER, VARIANT

HPO_ID = re.compile(
    r"(?:https?://\S*?/)?(?<![A-Za-z])HPO?(?: ?[:_] ?|[ .-]?(?=\d{7}\b))(\d+)", re.IGNORECASE
)
_WHOLE_HPO_ID = re.compile(r"(?<![A-Za-z])[Hh][Pp][Oo]?(?: ?[:_] ?|[ .-]?)0\d{6}\b")
_SMALLEST_POSITION = 100_000  # beside a chromosome's number; genes with such IDs are few


class Token(Enum):
    """The type of a word. The value is the plural that messages use for it."""

    PHENOTYPE = "phenotypes"
    POSITION = "positions of variants"
    REGION = "regions of the genome"
    RS_NUMBER = "rs numbers"
    NUMBER = "numbers"
    NAME = "names"  # or the IDs of genes


NO_GENES = (Token.PHENOTYPE, Token.POSITION, Token.REGION, Token.RS_NUMBER)
REMEDIES = {
    Token.PHENOTYPE: "To rank genes from phenotypes, use brw find --phenotype FILE.",
    Token.POSITION: (
        "To find the most probable gene at each position, use brw loci FILE --build 38."
    ),
    Token.REGION: (
        "To rank the genes in these regions, use brw find DISEASE --candidates FILE --build 38."
    ),
    Token.RS_NUMBER: (
        "brw cannot look up rs numbers, so their positions are needed. Give brw loci a file with "
        "the columns chromosome and position. If these columns have other headings, name them with "
        "--columns."
    ),
}


def has_hpo_id(text: str) -> bool:
    """Whether a text has an HPO ID with all its seven digits. ``HP_1`` may name a sample."""
    return bool(_WHOLE_HPO_ID.search(text))


def classify(word: str) -> Token:
    """The form of a word that has been tidied."""
    if word.isdecimal():
        return Token.NUMBER
    if has_hpo_id(word) or (":" in word and HPO_ID.fullmatch(word)):
        return Token.PHENOTYPE
    if REGION.fullmatch(word):
        return Token.REGION
    if (found := VARIANT.fullmatch(word)) and (":" in word or len(found[2]) > 4):  # not 2-Sep
        return Token.POSITION
    return Token.RS_NUMBER if len(word) > 3 and RS_NUMBER.fullmatch(word) else Token.NAME


def other_than_genes(words: Sequence[str]) -> Token | None:
    """What most of some words are, if they cannot be genes. A position may be two words."""
    found = list(map(classify, words))
    for i in range(len(words) - 1):
        is_far = found[i + 1] is Token.NUMBER and len(words[i + 1]) >= len(str(_SMALLEST_POSITION))
        if is_far and CHROMOSOME.fullmatch(words[i]):
            found[i] = found[i + 1] = Token.POSITION
    others = [token for token in found if token in NO_GENES]
    if 2 * len(others) <= len(words):
        return None
    return Token.POSITION if Token.POSITION in others else max(NO_GENES, key=others.count)

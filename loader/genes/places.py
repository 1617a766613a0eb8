"""Chromosomes, genome builds, and the ways of writing a place on them."""

import re

_BUILDS = {"37": "GRCh37", "19": "GRCh37", "38": "GRCh38", "36": "NCBI36", "18": "NCBI36"}
_BUILD = (
    r"(?:grch|hg|b|build|ncbi)[ _]?(3[678])|hg(1[89])|(?:human_g1k_v|hs)(37)(?:d5)?|assembly(38)"
)
_STATED = re.compile(rf"(?<![a-z\d])(?:{_BUILD})(?![a-z\d])", re.IGNORECASE)
_CHROMOSOME = r"(?:(?i:chr(?:om)?)\w+?|\d{1,2}|[XYxy]|MT?|XY)"
_NUMBER = r"\d{1,3}(?:[, ]\d{3})+|\d+"
CHROMOSOME = re.compile(_CHROMOSOME)
VARIANT = re.compile(
    rf"({_CHROMOSOME})[:_-] ?({_NUMBER})(?:[:_ -]+[A-Za-z<*][^\s]*|[ACGT]+>[ACGT]+)?"
)
REGION = re.compile(rf"({_CHROMOSOME})[:_] ?({_NUMBER}) ?(?:-|\.\.|_|:) ?({_NUMBER})")
RS_NUMBER = re.compile(r"rs\d+", re.IGNORECASE)


def builds_in(text: str) -> set[str]:
    """The human builds that a heading, a comment or an ID names."""
    return {_BUILDS["".join(numbers)] for numbers in _STATED.findall(text)}


def build_name(given: object) -> str:
    """``GRCh38`` for 38, hg38 and the like; another species' build as it is written."""
    text = str(given).strip()
    return _BUILDS.get(text) or next(iter(builds_in(text)), text)


def chromosome_name(cell: str) -> str:
    """Without ``chr`` and leading zeros. PLINK calls the two tips of X PAR1 and PAR2."""
    name = re.sub(r"^chr(om)?0*|^0+", "", cell.strip(), flags=re.IGNORECASE).upper()
    return {"M": "MT", "PAR1": "X", "PAR2": "X"}.get(name, name)

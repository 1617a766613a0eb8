"""The spellings of a disease's name, its ID and its initials."""

import re
import unicodedata

_POSSESSIVE = re.compile(r"(?<=\w)['\u2019`]s\b")
_WORD = re.compile(r"[^\W_]+|\+")
_PREFIXES = {
    "orpha": re.compile(r"^(?:orphanet|orphacode|orpha) ?(?=\d)"),
    "omim": re.compile(r"^o?mim ?(?=\d)"),
    "omimps": re.compile(r"^(?:o?mim ?)?ps ?(?=\d{6})"),
    "mesh": re.compile(r"^(?:mesh|msh) (?=[cd]\d)"),
    "icd10": re.compile(r"^icd ?10 ?(?:cm|who)? ?(?=[a-z]\d)"),
}
# British spellings become American ones, and a last s goes, so a possessive needs no apostrophe.
_FOLDS = {"ae": "e", "oe": "e", "our": "or", "is": "iz", "sulph": "sulf", "leuc": "leuk", "s": ""}
_FOLDS |= {"re": "er", "grey": "gray"}
_FOLDED = re.compile(
    r"[ao]e(?=\w{2})|(?<=\w\w)our|(?<=\w{3})is(?=ation|e[ds]?\b|ing)|sulph|leuc(?=[oe])|\bgrey\b"
    r"|(?<=\w[bt])re(?=s?\b)|(?<=\w{4})s\b"
)
_MINOR = {"of", "the", "and", "or", "with", "to", "in", "due"}
_GENERIC = {"disease", "disorder", "syndrome", "gwas", "rare", "form"}
_LONGEST_ABBREVIATION = 6


def plain(name: str) -> str:
    """A name without case, accents, punctuation and possessives; an ID under its usual prefix."""
    name = _POSSESSIVE.sub("", name.casefold())
    if not name.isascii():
        name = "".join(
            c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
        )
    name = " ".join(_WORD.findall(name))
    for prefix, spelling in _PREFIXES.items() if name[-1:].isdigit() else ():
        name = spelling.sub(f"{prefix} ", name)
    return name


def loose(name: str) -> str:
    """What the spellings of one name have in common."""
    return _FOLDED.sub(lambda found: _FOLDS[found[0]], plain(name))


def core(spelling: str) -> frozenset[str]:
    """The words of a `loose` name that tell which disease it is."""
    return frozenset(spelling.split()) - _MINOR - _GENERIC


def bears_name(name: str, of: str) -> bool:
    """Whether a name contains another, as "Usher syndrome type 1" contains "Usher syndrome".

    The order of the words does not matter, and general words such as "syndrome" are ignored.
    """
    narrow, broad = (core(loose(each).replace("carcinoma", "cancer")) for each in (name, of))
    return broad <= narrow


def is_abbreviation(text: str) -> bool:
    """Whether a text could be an abbreviation, in upper or lower case."""
    word = text.strip().replace(".", "")
    return 1 < len(word) <= _LONGEST_ABBREVIATION and word.isalnum() and word[0].isalpha()


def initials(name: str) -> str:
    """``t2d`` for type 2 diabetes; empty where they would be no abbreviation."""
    words = [word for word in plain(name).split() if word not in _MINOR]
    short = "".join(word if word.isdigit() else word[0] for word in words)
    return (
        short if len(words) > 1 and not {":", ",", "("} & {*name} and is_abbreviation(short) else ""
    )


def as_ids(text: str) -> list[str]:
    """The IDs that a bare code may be, and the wider ICD-10 codes above one."""
    code = plain(text)
    if re.fullmatch(r"(icd10 )?[a-z]\d\d( ?\w{1,4})?", code):
        letters = code.removeprefix("icd10 ").replace(" ", "")
        return [f"icd10 {letters[:3]} {letters[3:end]}" for end in range(len(letters), 2, -1)]
    return [f"{prefix} {code}" for prefix in _PREFIXES] if re.fullmatch(r"[cd]?\d+", code) else []

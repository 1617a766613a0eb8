"""Cleaning gene names that spreadsheets and databases have altered."""

import re
import unicodedata
from collections.abc import Callable

from brw.loader.genes.tokens import has_hpo_id

_WHOLE_NUMBER = re.compile(r"(\d+)[.,]0+")
_RAISED_POINT = "\u00b7"
_POWER = re.compile(
    r"([<\u2264]?) ?(?:(\d+(?:[.\u00b7]\d+)?) ?[xX*\u00d7\u00b7\u22c5] ?)?"
    r"10 ?(?:\^|\*\*)? ?[({]?(-\d+)[)}]?"
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\u00ad"))
_HYPHENS = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"), "-")
_RAISED = "\u00b9\u00b2\u00b3\u2070\u2074-\u2079\u1d43-\u1d49\u1d9c"  # digits, and a to e
_FOOTNOTE = re.compile(f"(?:(?<=[0-9])|(?<=[A-Z][A-Z]))[{_RAISED}]+")
_QUOTES = "\"'\u2018\u2019\u201c\u201d"
_AFTER = ".*\u2020\u2021"  # a full stop, or the mark of a footnote
_PREFIX = re.compile(r"^(NCBIGENE:|GENEID:|ENTREZ:|HSA:|UNIPROT(KB)?:|ENSEMBL:|\d+\.(?=[A-Z]))")
_ENSEMBL = re.compile(r"(ENS[A-Z]*[GTP]\d{11})(\.\d+)?([_:][A-Z][\w.-]*)?")
_UNIPROT = re.compile(
    r"([OPQ]\d[A-Z0-9]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z0-9]{2}\d){1,2})(-\d+|-PRO_\d+)?"
)
_OF_ANY_SPECIES = re.compile(
    r"(HGNC|MGI|RGD|SGD|ZFIN|FB|WB):\S+|FBGN\d+|WBGENE\d+|ZDB-GENE-\S+|AT[1-5CM]G\d{5}"
    r"|Y[A-P][LR]\d{3}[WC](-[A-Z])?|CG\d{4,5}"
)
_DECORATED = re.compile(r"([^\s(\[:._]+)([:._].+| ?[(\[].+| [cpg]\..+)")
_SAYS_WHICH = re.compile(r" \((\d+|ENS[A-Z]*G[\d.]+)\)|\(dist=\w+\)")
_OTHER_GENE = re.compile(r"_HUMAN|[._](AS|IT|OT|DT|P)\d*")  # an entry name, or an RNA beside it
_DATES = (
    re.compile(r"(?P<day>\d{1,2})[-./ ] ?(?P<month>[A-Z]{3})[A-Z]?\.?([-./ ]\d{2,4})?"),
    re.compile(r"(?P<month>MAR|SEP)[-/ ](?P<day>\d\d)"),
    re.compile(r"20\d\d-(?P<month>\d\d)-(?P<day>\d\d)([ T]00:00:00)?"),
)
_FAMILIES = {"MAR": "MARCH", "03": "MARCH", "SEP": "SEPT", "09": "SEPT"}
_FAMILIES |= {"OCT": "OCT", "10": "OCT", "DEC": "DEC", "12": "DEC"}
_TWO_MEANINGS = {"MARCH1": "MARC1", "MARCH2": "MARC2"}
SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!")
NO_ERROR_CELL = f"(?!{'|'.join(map(re.escape, SPREADSHEET_ERRORS))})"  # these start no comment
MISSING = frozenset(["", "-", "--", ".", "NA", "N/A", "n/a", "<NA>", "#N/A", "NaN", "nan"])
MISSING |= {"NULL", "null", "None", "---", "?", "No data"}


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or holds what programs write for no value."""
    return cell in MISSING


def plain_characters(text: str) -> str:
    """A text with plain spaces, dashes and digits in place of those of a word processor.

    A footnote's raised number becomes a dagger, so that it does not turn ABCA1 into ABCA12.
    """
    if text.isascii():
        return text
    text = _FOOTNOTE.sub("\u2020", text)
    return unicodedata.normalize("NFKC", text).translate(_INVISIBLE).translate(_HYPHENS)


def plain_number(cell: str) -> str:
    """``2.1e-20`` for a number that is printed as 2,1 x 10^-20, with any sign for times."""
    cell = tidy(cell).replace(",", ".")
    if found := "10" in cell and _POWER.fullmatch(cell):
        return f"{found[1]}{(found[2] or '1').replace(_RAISED_POINT, '.')}e{found[3]}"
    return cell


def tidy(cell: str) -> str:
    """Undo what saving does to a name: padding, quotes, ``672.0`` and look-alike characters."""
    if cell.replace("-", "").isalnum() and cell.isascii():
        return cell
    cell = plain_characters(cell).strip()
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[1:]
    if len(cell) > 1 and cell[0] in _QUOTES:
        cell = cell[1:-1].strip() if cell[-1] in _QUOTES else cell.removeprefix("'")
    number = _WHOLE_NUMBER.fullmatch(cell)
    return number[1] if number else cell


def tidy_title(cell: str) -> str:
    """A disease's name with plain, single spaces and composed accents."""
    return " ".join(unicodedata.normalize("NFC", cell).split())


def key(name: str) -> str:
    """A name without its case, database prefix, version, isoform or closing mark."""
    name = name.upper()
    if name.isalnum():
        return name
    name = _PREFIX.sub("", name if name[:-1].isdigit() else name.rstrip(_AFTER) or name)
    versioned = _ENSEMBL.fullmatch(name) or _UNIPROT.fullmatch(name)
    return versioned[1] if versioned else name


def undecorated(name: str, is_gene: Callable[[str], bool]) -> str:
    """The gene at the start of ``CHEK2(NM_007194:c.1A>G)``, ``BRCA1 (672)`` or ``PCSK9.M1.0.01``.

    An ID in brackets shows a gene even if it is not known. Any other name stays as it is: so does
    ``MAPT.AS1``, which R makes of MAPT-AS1, and ``BCR::ABL1``, which is two genes.
    """
    if not (found := _DECORATED.fullmatch(name)):
        return name
    start, rest = found.groups()
    if _SAYS_WHICH.fullmatch(rest):
        return start
    written = not start.isdigit() and (start.isupper() or "orf" in start)
    if not written or has_hpo_id(name) or _OTHER_GENE.fullmatch(rest) or not is_gene(start):
        return name
    other = rest.lstrip("_:.")
    second = other.isupper() and not is_identifier(other) and is_gene(other)
    return name if second or is_gene(f"{start}-{other}") else start


def is_identifier(name: str) -> bool:
    """Whether a name has the form of an NCBI Gene, HGNC, Ensembl or UniProt identifier."""
    name = key(name).removeprefix("HGNC:")
    return name.isdigit() or bool(_ENSEMBL.fullmatch(name) or _UNIPROT.fullmatch(name))


def has_gene_form(name: str) -> bool:
    """Whether a name can only be the identifier of a gene or its protein, in some species."""
    return not name.isdigit() and (
        is_identifier(name) or bool(_OF_ANY_SPECIES.fullmatch(key(name)))
    )


def undate(name: str) -> list[str]:
    """The symbols that a spreadsheet turns into this date, if it is one."""
    if not name.isalnum():
        for pattern in _DATES:
            if (date := pattern.fullmatch(name.upper())) and date["month"] in _FAMILIES:
                symbol = f"{_FAMILIES[date['month']]}{int(date['day'])}".replace("SEPT15", "SEP15")
                return [symbol, _TWO_MEANINGS[symbol]] if symbol in _TWO_MEANINGS else [symbol]
    return []

"""The downloads of ClinGen's gene validity and of GenCC's submissions."""

import re
from pathlib import Path
from typing import NamedTuple

from brw.data.diseases.verdicts import SCORES
from brw.data.producers.classes import usual_id
from brw.data.producers.download import CUT_SHORT, DATE, Download, Release

CLINGEN = "ClinGen"
_GRADES = {name.casefold(): name for name in SCORES} | {
    "disputed evidence": "Disputed",
    "refuted evidence": "Refuted",
    "no known disease relationship": "No known relationship",
    "no reported evidence": "No known relationship",
    "animal model only": "No known relationship",
}
_MODES = {"ad": "autosomal dominant", "ar": "autosomal recessive", "xl": "X-linked"}
_INHERITANCE = _MODES | {name.casefold(): name for name in _MODES.values()}
_ID = re.compile(r"[A-Z]+:\d+")
_LONG = 200  # rows, which an excerpt made by hand does not reach


class Judgement(NamedTuple):
    """One group of curators' classification of one gene in one disease."""

    gene_id: str
    symbol: str
    disease_id: str
    disease_name: str
    grade: str  # one of `SCORES`
    date: str  # empty if it is not stated
    inheritance: str  # empty if it is not known
    curators: str


def _judgement(file: Download, line: int, cells: list[str]) -> Judgement:
    gene_id, symbol, disease_id, name, classification, date, mode, curators = cells
    if (grade := _GRADES.get(" ".join(classification.casefold().split()))) is None:
        raise file.unexpected(
            f"{classification[:40]!r} is not a classification that brw knows.", line
        )
    if not gene_id.startswith("HGNC:") or not _ID.fullmatch(disease_id := usual_id(disease_id)):
        raise file.unexpected("The row lacks the ID of its gene or of its disease.", line)
    day = DATE.match(date)
    name = " ".join(name.removeprefix("obsolete ").replace(";", ",").split()) or disease_id
    mode = _INHERITANCE.get(mode.casefold().removesuffix(" inheritance"), "")
    curators = " ".join(re.sub("[();,]", " ", curators).split())
    return Judgement(
        gene_id, symbol, disease_id, name, grade, day[0] if day else "", mode, curators
    )


def read_clingen(path: Path) -> tuple[Release, list[Judgement]]:
    """A pair of a gene and a disease can have several rows, by mode of inheritance."""
    genes, diseases = ("GENE ID (HGNC)", "GENE SYMBOL"), ("DISEASE ID (MONDO)", "DISEASE LABEL")
    file = Download(path, (*genes, *diseases, "CLASSIFICATION"), ("CLASSIFICATION DATE", "MOI"))
    found = [_judgement(file, line, [*row, CLINGEN]) for line, row in file.rows(has_quotes=True)]
    # The download runs through the alphabet, which shows a cut even between two rows.
    if len(found) >= _LONG and (last := max(each.symbol for each in found)) < "Z":
        raise file.error(
            f"The genes in the file end at {last}, before the end of the alphabet. {CUT_SHORT}"
        )
    created = DATE.search(" ".join(file.titles))
    return Release(created[0] if created else max(x.date for x in found), len(found)), found


def read_gencc(path: Path) -> tuple[Release, list[Judgement]]:
    """There is a row for each submitter. The file has no date, so it gets its latest row's."""
    pair = "gene_curie", "gene_symbol", "disease_curie", "disease_title"
    dates = "submitted_as_date", "submitted_run_date"
    file = Download(path, (*pair, "classification_title", "submitter_title"), (*dates, "moi_title"))
    found, latest = [], ""
    for line, (*cells, curators, judged, published, mode) in file.rows(has_quotes=True):
        found.append(_judgement(file, line, [*cells, judged, mode, curators]))
        latest = max(latest, *DATE.findall(published or judged), "")
    return Release(latest, len(found)), found

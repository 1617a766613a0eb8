"""The Human Phenotype Ontology's annotations of diseases, and its links of genes to diseases."""

import re
from collections import defaultdict
from collections.abc import Mapping, Set
from pathlib import Path
from typing import NamedTuple

from brw.data.producers.classes import DiseaseClass
from brw.data.producers.download import CUT_SHORT, DATE, Derived, Download, GeneNamer, Release
from brw.loader.tidy import GRADES

TERMS_OF_USE = (
    "The Human Phenotype Ontology (HPO) has its own terms of use, at https://hpo.jax.org/license. "
    "Cite the HPO Consortium, state the version, and do not alter its content. Some annotations "
    "(evidence IEA) are derived from OMIM, and the HPO asks that you contact OMIM before you "
    "reuse them in software."
)
# The middle of the range that each of the ontology's frequency terms stands for.
FREQUENCIES = {
    "HP:0040280": 1.0,
    "HP:0040281": 0.9,
    "HP:0040282": 0.55,
    "HP:0040283": 0.17,
    "HP:0040284": 0.025,
    "HP:0040285": 0.0,
}
_NOT_STATED = 0.5
_COUNTED = re.compile(r"(\d+)/(\d+)")
_PERCENTAGE = re.compile(r"(\d+(?:\.\d+)?) ?%")
_STATED_COUNT = re.compile(r"(\d+):? (?:OMIM|DECIPHER|ORPHANET)")
_TERM, _DISEASE = re.compile(r"HP:\d{7}"), re.compile(r"[A-Za-z]+:\d+")
_LEAST_FOUND = 0.95  # of the diseases that the file says it has


class Annotations(NamedTuple):
    """Each disease's name, and the frequency of each of its phenotypes; 0 for an absent one."""

    names: dict[str, str]
    frequencies: dict[tuple[str, str], float]


def _share(cell: str) -> float | None:
    if percentage := _PERCENTAGE.fullmatch(cell):
        return min(float(percentage[1]) / 100, 1.0)
    return FREQUENCIES.get(cell) if cell else _NOT_STATED


def read_annotations(path: Path) -> tuple[Release, Annotations]:
    """``phenotype.hpoa``. The patients of several papers are pooled; of other rows the largest
    frequency counts. Rows on inheritance, onset and history are no phenotypes."""
    columns = "database_id", "disease_name", "qualifier", "hpo_id", "frequency", "aspect"
    file, count = Download(path, columns), 0
    names: dict[str, str] = {}
    shares: dict[tuple[str, str], float] = {}
    patients: dict[tuple[str, str], tuple[int, int]] = {}
    for line, (disease, name, qualifier, term, frequency, aspect) in file.rows():
        if not (_DISEASE.fullmatch(disease) and _TERM.fullmatch(term)) or len(aspect) != 1:
            raise file.unexpected("The row lacks a disease's ID, a term's ID or an aspect.", line)
        if qualifier not in ("", "NOT"):
            raise file.unexpected(f"{qualifier[:40]!r} is not a qualifier that brw knows.", line)
        names.setdefault(disease, name)
        count, pair = count + 1, (disease, term)
        if aspect != "P":
            continue
        if qualifier:
            shares.setdefault(pair, 0.0)
        elif counted := _COUNTED.fullmatch(frequency):
            having, examined = patients.get(pair, (0, 0))
            patients[pair] = having + int(counted[1]), examined + int(counted[2])
        elif (share := _share(frequency)) is not None:
            shares[pair] = max(share, shares.get(pair, 0.0))
        else:
            raise file.unexpected(f"{frequency[:40]!r} is not a frequency that brw knows.", line)
    for pair, (having, examined) in patients.items():
        shares[pair] = max(min(having / max(examined, 1), 1.0), shares.get(pair, 0.0))
    stated = sum(map(int, _STATED_COUNT.findall(" ".join(file.titles))))
    if len(names) < _LEAST_FOUND * stated:
        raise file.error(
            f"The file has only {len(names):,} of the {stated:,} diseases that its header "
            f"announces. {CUT_SHORT}"
        )
    if not any(shares.values()):
        raise file.error(
            "No row describes a phenotype (aspect P). Check that the file is phenotype.hpoa."
        )
    version = DATE.search(" ".join(file.titles))
    return Release(version[0] if version else "", count), Annotations(names, shares)


def disease_phenotypes(
    found: Annotations, classes: Mapping[str, DiseaseClass], terms: Set[str]
) -> Derived:
    """The descriptions of one disease get one name. ``terms`` are those that the ontology has."""
    rows: list[tuple[str, ...]] = [("disease_id", "disease_name", "hpo_id", "frequency")]
    described = set()
    for (disease, term), frequency in sorted(found.frequencies.items()):
        name = classes[disease].name if disease in classes else found.names[disease]
        rows.append((disease, "" if disease in described else name, term, f"{frequency:.3g}"))
        described.add(disease)
    summary = f"Cases are matched against {len(described):,} descriptions of diseases."
    if unknown := {term for _, term in found.frequencies} - terms:
        summary += (
            f" {len(unknown):,} of their terms are not in the ontology that is in use, and are "
            "ignored until you run: brw update hpo-ontology"
        )
    return Derived(rows, summary)


def case_genes(path: Path, symbol_of: GeneNamer) -> Derived:
    """From ``genes_to_disease.txt``, without the genes that only raise a risk.

    Orphanet's rows have no type, and include candidates and modifiers, so they count for less.
    """
    file = Download(path, ("ncbi_gene_id", "disease_id", "association_type"))
    grades = {"MENDELIAN": len(GRADES), "UNKNOWN": 1, "POLYGENIC": 0}
    found: dict[tuple[str, str], int] = defaultdict(int)
    for line, (gene, disease, kind) in file.rows():
        if kind not in grades or not _DISEASE.fullmatch(disease):
            raise file.unexpected("The row lacks a disease's ID or a type that brw knows.", line)
        if grades[kind] and (symbol := symbol_of(gene.rpartition(":")[2])):
            found[disease, symbol] = max(grades[kind], found[disease, symbol])
    rows = [(*pair, str(grade)) for pair, grade in sorted(found.items())]
    diseases, genes = (len({row[i] for row in rows}) for i in (0, 1))
    summary = f"{genes:,} genes are linked to {diseases:,} of the HPO's diseases."
    return Derived([("disease_id", "gene", "score"), *rows], summary)

"""The genes of a VCF that VEP, SnpEff or bcftools annotated. No variant or sample is kept."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import GeneList

MOST_VARIANTS = 200_000
_MANY_GENES = 1_000
_DECLARED = re.compile(r"##INFO=<ID=([^,]+),.*(?:Format: ?'?|Functional annotations: ?')([^'\"]+)")
_NAMES = (
    "SYMBOL",
    "Gene_Name",
    "Gene",
    "Gene_ID",
    "gene",
)  # the first that has a value is the gene
_SUMMARIES = ("LOF", "NMD")  # SnpEff's, which have only some of the genes
_EFFECTS = ("Consequence", "Annotation", "Effect")
_BESIDE = re.compile(r"(up|down)stream(_gene_variant)?|(conserved_)?intergenic.*", re.IGNORECASE)
_FILTER = (
    "brw does not assess variants. Filter them first by allele frequency, effect and inheritance."
)


class _Layout(NamedTuple):
    key: str
    names: list[int]
    effects: list[int]
    is_bracketed: bool  # SnpEff's classic EFF is written Effect(Impact|...|Gene_Name|...)


def recognise(_: Table) -> bool:
    """Always False: this format is recognised as markup, and not by its columns."""
    return False


def _layout(table: Table, lines: Iterator[tuple[int, str]]) -> _Layout:
    """The field that has the genes: CSQ or ANN if it can. The header is read to its end."""
    found = []
    for number, line in lines:
        if declared := _DECLARED.match(line):
            fields = [name.strip() for name in re.split(r"[|(]", declared[2])]
            names, effects = (
                [fields.index(x) for x in own if x in fields] for own in (_NAMES, _EFFECTS)
            )
            if names and declared[1] not in _SUMMARIES:
                found.append(_Layout(declared[1], names, effects, "Effect" in fields[:1]))
        elif line.startswith("#CHROM") and found:
            return min(found, key=lambda each: each.key in ("EFF", "BCSQ"))
        elif line.startswith("#CHROM"):
            raise table.error(
                "The VCF header declares none of the fields from which brw reads genes: CSQ, ANN, "
                "EFF and BCSQ. Annotate the file first with VEP, SnpEff or bcftools csq."
            )
        elif line.strip() and not line.startswith("#"):
            raise table.error(
                "A variant comes before the header line #CHROM. Restore the header of the VCF.",
                number,
            )
    raise table.error(
        "The file ends before the header line #CHROM, so it is incomplete. Copy or export it again."
    )


def _genes(info: str, layout: _Layout) -> list[str] | None:
    """The genes that a variant lies in, or None if it has no annotation."""
    start = f"{layout.key}="
    if not (own := [field[len(start) :] for field in info.split(";") if field.startswith(start)]):
        return None
    genes = []
    for annotation in own[0].split(","):
        cells = (annotation.replace("(", "|", 1) if layout.is_bracketed else annotation).split("|")
        names, effects = ([cells[i] for i in places if i < len(cells)] for places in layout[1:3])
        if not effects or not all(map(_BESIDE.fullmatch, re.split("[&+]", effects[0]))):
            genes += next(filter(None, names), "").split("&")
    return list(filter(None, genes))


def read(reading: Reading) -> GeneList:
    """Read each gene once. Genes that a variant is only upstream or downstream of are left out."""
    table, genes, count = reading.table, dict[str, None](), 0
    lines = table.text.lines()
    layout = _layout(table, lines)
    for number, line in lines:
        if not line.strip() or line.startswith("#"):
            continue
        if (count := count + 1) > MOST_VARIANTS:
            raise table.error(
                f"The file has more than the limit of {MOST_VARIANTS:,} variants. {_FILTER}"
            )
        if len(cells := line.split("\t", 8)) < 8 or not cells[1].isdigit():
            table.bad_row(
                "This line is not a variant. A variant has 8 or more columns, separated by tabs.",
                number,
            )
        elif reading.keep(cells[6] in ("PASS", "."), "that failed their FILTER"):
            own = _genes(cells[7], layout)
            reading.keep(bool(own), "without an annotation" if own is None else "in no gene")
            genes |= dict.fromkeys(own or ())
    if len(genes) > _MANY_GENES:
        reading.notes.append(
            f"The variants are in {len(genes):,} genes, which is too many for a list of "
            f"candidates. {_FILTER}"
        )
    return GeneList(list(genes))

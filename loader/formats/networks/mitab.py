"""PSI-MITAB 2.5 to 2.8, as IntAct, BioGRID and others write it."""

import re
from collections.abc import Iterator

from brw.loader.genes.names import key
from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges

_FIELD = re.compile(r'(?:"(?:\\.|[^"\\])*"|[^|"])+')
_PROTEIN_OR_GENE = re.compile(r"MI:0326|MI:0250|^-?$")
_GENE_DATABASES = (
    "entrez gene/locuslink",
    "entrezgene/locuslink",
    "entrez gene",
    "uniprotkb",
    "ensembl",
)
_NOT_PHYSICAL = re.compile(
    r"genetic|MI:0208|MI:0403|MI:079[4-9]|MI:2286|MI:2402|MI:23(6[89]|7[0-8])"
)
_DATA = re.compile(r"\d{3}")
_SCORE = re.compile(
    r"(?i)(?:(?:^|\|)(?:intact-miscore|(?:mi)?score|mint-score):|^(?=[\d.]+$))(\d*\.?\d+(?:[eE][-+]?\d+)?)"
)


def recognise(table: Table) -> bool:
    """Recognise the format by the taxa in column 10."""
    return table.mostly(9, re.compile("taxid:").match)


def _gene(identifiers: str, alternatives: str) -> str | None:
    for cell in (identifiers, alternatives):
        found: dict[str, str] = {}
        for field in _FIELD.findall(cell):
            database, _, value = field.partition(":")
            if "gene name" not in value and value not in ("", "-") and "_HUMAN" not in value:
                found.setdefault(database.lower(), value.partition("(")[0].strip('"'))
        for database in _GENE_DATABASES:
            if database in found:
                return key(found[database])
    return None


def _taxon(cell: str) -> str:
    found = re.search(r"taxid:(-?\d+)", cell.lower())
    return found[1] if found else ""


def read(reading: Reading) -> Edges:
    """Genes are NCBI Gene IDs, UniProt accessions without isoform, or Ensembl IDs."""
    physical = reading.physical_only(True)
    if _DATA.search("".join(reading.table.header[:2])):
        reading.table.keep_first_row()

    def edges() -> Iterator[tuple[int, str, str, float | None]]:
        for line, cells in reading.table.rows(needed=11, width=36):
            if "taxid:" not in (cells[9] + cells[10]).lower() and line == reading.table.head[0][0]:
                if _DATA.search(cells[0] + cells[1]):  # and no header in its own words
                    reading.table.bad_row(
                        "Columns 10 and 11 must give the species, as in taxid:9606.", line
                    )
                continue
            first, second = _gene(cells[0], cells[2]), _gene(cells[1], cells[3])
            found = _SCORE.search(cells[14])
            score = float(found[1]) if found else None
            proteins = all(map(_PROTEIN_OR_GENE.search, cells[20:22]))
            if (
                reading.keep(cells[35].lower() != "true", "negative")
                and reading.keep(first and second and proteins, "not between proteins")
                and reading.keep(not (physical and _NOT_PHYSICAL.search(cells[11])), "not physical")
                and reading.keep_score(score)
                and reading.keep_species(_taxon(cells[9]), _taxon(cells[10]))
            ):
                yield line, str(first), str(second), score

    return EdgeBuilder(reading).add_rows(edges()).finish()

"""The bundled data: a real example, the human gene table and GO's term names. See CREDITS.md."""

import gzip
from dataclasses import replace
from functools import cache
from pathlib import Path

from brw.loader.genes.gene_table import GeneTable
from brw.loader.read import read
from brw.loader.tidy import Facts, Source

_FOLDER = Path(__file__).parent
_SOURCES = {
    "network": ("example-string", "network.tsv.gz", "STRING 12.0, physical, score 900 or more"),
    "annotations": ("example-go", "annotations.tsv.gz", "GO biological process, 2022-09"),
    "diseases": ("example-orphanet", "diseases.tsv", "Orphanet, 2025-01"),
}


def sources() -> list[Source]:
    """The example's network, annotations and diseases."""
    return [
        replace(read(kind, _FOLDER / file, name=name), example=True, version=version)
        for kind, (name, file, version) in _SOURCES.items()
    ]


def _cells(file: str) -> list[str]:
    return gzip.decompress((_FOLDER / file).read_bytes()).decode().replace("\n", "\t").split("\t")


def _human_facts() -> Facts:
    cells = _cells("genes.tsv.gz")
    return Facts(list(zip(cells[::3], cells[1::3], cells[2::3], strict=False)))


@cache
def _hgnc_ids() -> dict[str, str]:
    """The NCBI Gene ID, or else the symbol, of each HGNC ID in the human bundle."""
    text = gzip.decompress((_FOLDER.parent / "human" / "genes.tsv.gz").read_bytes()).decode()
    names, *rows = (line.split("\t") for line in text.splitlines())
    hgnc, symbol, entrez = map(names.index, ("hgnc_id", "symbol", "entrez_id"))
    return {row[hgnc]: row[entrez] or row[symbol] for row in rows}


HUMAN_GENES = GeneTable(_human_facts, hgnc=_hgnc_ids)


def gene_table(species: int | None, loaded: list[Facts]) -> GeneTable:
    """The loaded tables, with the bundled one unless a ``species`` other than human is given."""
    if species is None and not loaded:
        return HUMAN_GENES
    return GeneTable(None, loaded) if species else GeneTable(_human_facts, loaded, _hgnc_ids)


@cache
def go_names() -> dict[str, str]:
    """Names for GO terms that come without one, as in a GAF file."""
    cells = _cells("terms.tsv.gz")
    return dict(zip(cells[::2], cells[1::2], strict=False))

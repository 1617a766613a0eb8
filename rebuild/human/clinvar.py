"""ClinVar's pathogenic variants of two stars or more, counted by gene and MONDO class."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rebuild.human.genes import Genes
from rebuild.human.packages import Packages

_FILE = "ideogram/dist/data/cache/variants/homo-sapiens-variants.tsv"
_DISEASES = "# disease_mondo_ids_and_names = "
_SOMATIC = 2  # a bit of ClinVar's origin


class Variant(NamedTuple):
    """The classes that a variant was reported for, and whether any report is from a tumour."""

    diseases: tuple[str, ...]
    somatic: bool = False


def _by_gene(packages: Packages) -> Iterator[tuple[str, list[str]]]:
    """The lines that the index gives for each symbol, which are those within the gene's span."""
    variants = packages.content(f"{_FILE}.gz")
    for symbol, *span in packages.rows(f"{_FILE}.li.gz"):
        if not symbol.startswith("#"):
            start, length = map(int, span)
            yield symbol, variants[start : start + length].decode().strip("\n").splitlines()


def _variant(line: str, classes: Sequence[str]) -> Variant:
    cells = line.split("\t")
    diseases = tuple(classes[int(i)] for i in cells[5].split(",") if i)
    return Variant(diseases, cells[11].isdigit() and bool(int(cells[11]) & _SOMATIC))


def read_clinvar(packages: Packages, genes: Genes) -> dict[str, list[Variant]]:
    """Each gene's variants. Only curated genes count, since an overlapping gene has them too.

    A variant within several of those goes to the one that has most for its diseases elsewhere.
    """
    header = (row[0] for row in packages.rows(f"{_FILE}.li.gz") if row[0].startswith(_DISEASES))
    classes = [f"MONDO:{x.partition('|')[0]}" for x in json.loads(next(header)[len(_DISEASES) :])]
    holders = defaultdict(list)
    for symbol, lines in _by_gene(packages):
        for line in lines if genes.by_symbol.get(symbol) in genes.curated else ():
            holders[line].append(genes.by_symbol[symbol])
    variants = [(_variant(line, classes), {*own}) for line, own in holders.items()]
    alone = Counter((*own, d) for each, own in variants if len(own) == 1 for d in each.diseases)
    found = defaultdict(list)
    for variant, own in variants:
        claims = {gene: sum(alone[gene, d] for d in variant.diseases) for gene in own}
        best = [gene for gene in own if claims[gene] == max(claims.values())]
        if len(best) == 1:
            found[best[0]].append(variant)
    return dict(found)

"""Whether a cell holds genes, and which."""

import re
from collections.abc import Collection
from typing import Any

from brw.loader.conventions import ALIAS
from brw.loader.genes.gene_table import TIERS, GeneTable
from brw.loader.genes.names import (
    MISSING,
    has_gene_form,
    is_missing,
    key,
    tidy,
    undate,
    undecorated,
)

_BETWEEN = re.compile(r"(?:\s*(?:[,;|]|///)\s*|\s+[-x]\s+)(?![^()]*\))")  # not in brackets
_MARKS = (",", ";", "|", "/", " - ", " x ", "(")
_ENTRY = re.compile(r"\b(?:sp|tr)\|([\w-]+)\|")  # UniProt's, as in FASTA files
NO_GENE = MISSING - {"NA"} | {"NR", "NONE", "intergenic", "Intergenic", "No mapped genes"}


def may_hold_several(cells: Collection[str]) -> bool:
    """A quick test of a whole column, before any cell is looked at."""
    text = "\n".join(cells)
    return any(mark in text for mark in _MARKS)


def is_no_gene(name: str) -> bool:
    """Whether a cell says that there is no gene. ``NA`` may be one."""
    return name in NO_GENE


class Recogniser:
    """Knows the genes of a gene table, a network's ``own`` names, and any ``phenotypes``."""

    def __init__(
        self, table: GeneTable | None = None, own: Collection[str] = (), phenotypes: Any = None
    ) -> None:
        self._table, self._own, self.phenotypes = table or GeneTable(), own, phenotypes

    def is_own(self, name: str) -> bool:
        """Whether a name is the network's."""
        return name in self._own

    def is_gene(self, name: str) -> bool:
        """Whether a name is the network's, an approved symbol or a known identifier."""
        return name in self._own or self._table.is_gene(name)

    def is_alike(self, name: str) -> bool:
        """Whether a name is a gene in upper or lower case, or an identifier of any species."""
        return has_gene_form(name) or self.is_gene(self._bare(name)) or bool(undate(name))

    def is_known(self, name: str) -> bool:
        """Whether a name is a gene under any of its names."""
        return name in self._own or bool(self.meaning(name) or undate(name))

    def meaning(self, name: str) -> list[str]:
        """The genes that a name may stand for."""
        return [] if is_missing(name) else self._lookup(name)[1]

    def _bare(self, name: str) -> str:
        return name if name in self._own else undecorated(name, self.is_gene)

    def _lookup(self, name: str) -> tuple[int, list[str]]:
        found = self._table.lookup(name)
        return found if found[1] else self._table.lookup(self._bare(name))

    def sureness(self, name: str) -> float:
        """1 for a gene written as its table or network writes it, less for an alias, else 0."""
        if name in self._own:
            return 1
        rank, genes = self._lookup(name)
        if not genes or is_missing(name):
            return 0
        if TIERS[rank] == "approved":
            return float(self._bare(name).isupper() or self._table.symbol(genes[0]) == name)
        return 1 if TIERS[rank] == "id" else ALIAS

    def split(self, cell: str, surely: bool = True) -> list[str]:
        """The names in a cell. Unless ``surely`` is true, it is split only if a part is a gene.

        ``BRCA1|672`` and ``BRCA1 (672)`` name one gene twice, so only the first name is returned.
        """
        cell = tidy(cell)
        if cell in self._own or not any(mark in cell for mark in _MARKS) or is_missing(cell):
            return [cell]
        if _ENTRY.match(cell):
            return self._once(_ENTRY.findall(cell)) if surely else [cell]
        parts = list(map(tidy, _BETWEEN.split(cell)))
        parts = [self._bare(part) if surely or len(parts) > 1 else part for part in parts]
        parts = [part for part in parts if not is_no_gene(part)]
        if len(parts) == 1 and "/" in parts[0]:
            names = [name.strip() for name in cell.split("/")]  # but not BRCA1/2, or AD/AR
            short = len(names) < 3 and any(name.isdigit() and len(name) < 3 for name in names)
            return names if 2 * sum(map(self.is_gene, names)) > len(names) and not short else parts
        named = [part for part in parts if not part.isdigit()] or parts
        if not (surely or any(map(self.is_alike, named))):
            return [cell]
        if len(parts) == 2 and not parts[0].isdigit() and parts[1].isdigit():
            return parts[:1] if "|" in cell else [cell] if len(parts[1]) < 3 else self._once(parts)
        return self._once(parts)

    def _once(self, names: list[str]) -> list[str]:
        first: dict[object, str] = {}
        for name in names:
            genes = self.meaning(name) if self.is_gene(name) else []
            if genes or not any((gene,) in first for gene in self.meaning(name)):  # no mere alias
                first.setdefault(tuple(genes) or key(name), name)
        return list(first.values())

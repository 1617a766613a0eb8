"""A given list of candidates, and which of them could not be ranked."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, cast

from brw.analysis.arrays import Mask
from brw.data.assembly import Assembly
from brw.data.inputs import gene_list, is_file, recogniser, split_options
from brw.data.positions import genes_in, typed_regions
from brw.data.privacy import read_privately
from brw.data.seeds.placing import Known, place, require
from brw.data.tables import Columns, from_rows
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import UNKNOWN
from brw.loader.read import is_path
from brw.loader.tidy import GeneList, Places
from brw.progress import log

_PLAIN = re.compile(r"[\w-]+")


@dataclass(frozen=True, eq=False)
class Candidates:
    """The names as given, their loci if they have any, and their places among the genes."""

    given: GeneList
    placed: Known
    positions: list[int]  # one for each name; -1 for none


def _only_genes(parts: Assembly, given: GeneList) -> GeneList:
    """Keep only gene names. Loci and other text are removed, as they may be private variants."""
    fates = enumerate(map(parts.resolve, given.genes), 1)
    names = [
        fate.gene
        or (fate.input if fate.fate != UNKNOWN and _PLAIN.fullmatch(fate.input) else f"entry {i}")
        for i, fate in fates
    ]
    return GeneList(names, given.weights, has_ncbi_ids=given.has_ncbi_ids)


def _typed_genes(given: Any) -> Any:
    """Genes that are typed with commas in place of a file, as a list; anything else as it is."""
    text = str(file) if is_path(file := split_options(given)[0]) else ""
    if re.fullmatch(r"[\w\s:,-]*,[\w\s:,-]*", text) and not os.path.exists(text):  # noqa: PTH110
        return re.findall(r"[^\s,]+", text)
    return given


def read_candidates(
    parts: Assembly, candidates: Any, build: str | None = None, of_a_case: bool = False
) -> Candidates | None:
    """Read candidates from a list, a file, a table or mapping of loci and genes, or regions."""
    if candidates is None:
        return None
    candidates = _typed_genes(typed_regions(candidates))
    if build is not None:
        if not (is_file(candidates) or hasattr(candidates, "itertuples")):
            raise InputError(
                "These candidates are not genomic regions, so they need no genome build. Remove "
                "--build."
            )
        candidates = split_options(candidates, build=build)
    if isinstance(candidates, Mapping) and any(
        isinstance(genes, str | list | tuple | set) for genes in candidates.values()
    ):
        rows = [
            (str(locus), str(gene))
            for locus, genes in candidates.items()
            for gene in ([genes] if isinstance(genes, str) else genes)
        ]
        label, listed = gene_list([gene for _, gene in rows], "candidates")
        given = GeneList(listed.genes, groups=[locus for locus, _ in rows])
    else:
        if of_a_case and (is_file(candidates) or hasattr(candidates, "itertuples")):
            genes = recogniser(parts)
            label, given = "the candidates", read_privately("candidates", candidates, genes)
        else:
            label, given = gene_list(candidates, "candidates", parts)
        if isinstance(regions := cast(object, given), Places):
            numbered = [f"region {i + 1}" for i in range(len(regions))]
            given = genes_in(
                parts, replace(regions, names=numbered) if of_a_case else regions, label
            )
    given = _only_genes(parts, given) if of_a_case else given
    placed = require(parts, place(parts, label, given), "Candidates")
    return Candidates(given, placed, parts.positions(map(parts.resolve, given.genes)).tolist())


def unranked(parts: Assembly, listed: Candidates, causes: Mapping[str, Mask]) -> Columns:
    """The candidates that were not ranked, each with the first of ``causes`` that applies."""
    rows, groups = [], listed.given.groups or [""] * len(listed.positions)
    for name, position, locus in zip(listed.given.genes, listed.positions, groups, strict=True):
        if position < 0:
            fate = parts.resolve(name)
            cause = fate.fate.replace("network", "bundle") if parts.bundle else fate.fate
            rows.append((name, "", f"{cause} ({fate.detail})" if fate.detail else cause, locus))
        elif cause := next((cause for cause, mask in causes.items() if mask[position]), ""):
            rows.append((name, parts.genes[position], cause, locus))
    rows = list(dict.fromkeys(rows))
    if skipped := list(dict.fromkeys(f"{gene} ({cause})" for _, gene, cause, _ in rows if gene)):
        log.warning("These candidates were not ranked: %s.", listing(skipped, 50))
    return from_rows(("input", "gene", "cause", "locus")[: 4 if listed.given.groups else 3], rows)

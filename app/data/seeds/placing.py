"""Placing given genes and terms on a dataset, and saying what became of them."""

import re
from dataclasses import dataclass

import numpy as np

from brw.analysis.arrays import Ints
from brw.analysis.evidence import Seeds
from brw.data.assembly import Assembly
from brw.data.diseases.disease import Disease
from brw.data.inputs import Genes, gene_list
from brw.loader.conventions import USUAL
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import (
    AMBIGUOUS,
    OUTSIDE,
    RENAMED,
    UNKNOWN,
    Fate,
    naming,
    other_species,
    tally,
)
from brw.loader.tidy import GeneList
from brw.progress import log

_FEW = 100  # seeds that are never too many, however small the network
_WHY_LEFT_OUT = {
    AMBIGUOUS: "they are ambiguous",
    UNKNOWN: "they are unknown",
    OUTSIDE: "their genes are outside the network",
}
_ACCESSION = re.compile(r"GO:\d{7}|HP:\d{7}|R-[A-Z]{3}-\d+|WP\d+|[a-z]{3}\d{5}|(?<=KEGG:)\d{5}")


@dataclass(frozen=True, eq=False)
class Known:
    """Seeds, the name they go by, what became of each input, and the sources that listed them."""

    label: str
    seeds: Seeds
    fates: list[Fate]
    sources: tuple[str, ...] = ()
    disease: Disease | None = None  # whose list they are, or started from
    remarks: tuple[str, ...] = ()  # on how the question was taken
    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()


def _tell(label: str, fates: list[Fate], whole: str) -> None:
    log.info("%s: %s.", label, tally(fates).replace("network", whole))
    for kind in (RENAMED, AMBIGUOUS, UNKNOWN, OUTSIDE):
        if named := [fate for fate in fates if fate.fate == kind]:
            if kind == RENAMED:
                log.info("Renamed: %s.", listing([f"{f.input} to {f.gene}" for f in named]))
                continue
            texts = [f"{f.input} ({f.detail})" if f.detail else f.input for f in named]
            more = " To list them all, use --fates." if len(texts) > 50 else ""
            why = _WHY_LEFT_OUT[kind].replace("network", whole)
            log.warning(
                "These names are left out, because %s: %s.%s", why, listing(texts, 50, 200), more
            )


def _check_numbers(given: GeneList, fates: list[Fate]) -> None:
    """Refuse numbers that are probably ranks, positions or counts, even if they are gene IDs."""
    numbers = [fate for fate in fates if fate.input.isdecimal()]
    taken = {fate.input for fate in numbers if fate.fate == RENAMED}  # through the gene table
    unknown = {fate.input for fate in numbers if fate.fate == UNKNOWN}
    if given.has_ncbi_ids or not taken:
        return
    is_small = all(len(number) < 3 for number in taken)
    are_few = len(unknown) > (1 - USUAL) * len({*numbers}) and (len(unknown) > 2 or is_small)
    named = {fate.gene for fate in fates if not fate.input.isdecimal()} - {""}
    pattern = "".join("0" if fate.input.isdecimal() else "a" for fate in fates)
    is_table = (
        re.fullmatch(r"(a0+){2,}|(0+a){2,}", pattern) and len(set(re.findall("0+", pattern))) == 1
    )
    are_strays = any(
        x.gene not in named and (is_table or len(x.input) < 3) for x in numbers if x.input in taken
    )
    if are_few or (named and are_strays):
        raise InputError(
            f"The numbers, such as {numbers[0].input}, do not look like NCBI Gene IDs. They may "
            "be ranks, counts or positions. Remove them, or if they are gene IDs, write each as "
            "in NCBIGene:672. With --seed or a file, you can also give --id-type ncbi."
        )


def place(parts: Assembly, label: str, given: GeneList, sources: tuple[str, ...] = ()) -> Known:
    """Resolve the names. A gene given twice keeps its larger weight; weight 0 is no seed."""
    fates = [parts.resolve(name) for name in given.genes]
    if not sources:
        _check_numbers(given, fates)
    weights: dict[int, float] = {}
    positions = parts.positions(fates).tolist()
    for position, weight in zip(positions, given.weights or [1.0] * len(fates), strict=True):
        if position >= 0 and weight > 0:
            weights[position] = max(weight, weights.get(position, 0.0))
    if unweighted := [f.input for f, w in zip(fates, given.weights or (), strict=False) if w == 0]:
        log.warning("These genes are left out, because their weight is 0: %s.", listing(unweighted))
    if given.whole_table and len(weights) > max(len(parts.genes) // 10, _FEW):
        raise InputError(
            f"The table would make {len(weights):,} of the {len(parts.genes):,} genes seeds, "
            "which is more than a tenth of all genes. Keep only the rows of the relevant genes. "
            'You can choose rows as in --where "padj < 0.05" or --top 200 --by padj.',
            label,
        )
    if not sources and (warning := other_species(fates, parts.genes)):
        log.warning("%s", warning)
    genes = sorted(weights)
    values = np.array([weights[gene] for gene in genes]) if given.weights else None
    return Known(
        label, Seeds(np.array(genes, dtype=int), values), list(dict.fromkeys(fates)), sources
    )


def require(parts: Assembly, known: Known, what: str = "Seeds") -> Known:
    """Log what became of the genes. Raise an error if none is left."""
    if not known.fates:
        raise InputError(f"No {what.lower()} are given. Name at least one gene.")
    whole = "bundle" if parts.bundle else "network"
    _tell(what, known.fates, whole)
    if not len(known.seeds.genes):
        raise InputError(
            f"None of the {what.lower()} is in the {whole}. They are "
            f"{naming([fate.input for fate in known.fates])}, and the {whole} has "
            f"{naming(parts.genes)}. Check that the species and the column are right, or add a "
            "gene table that translates the identifiers."
        )
    count = len(known.seeds.genes)
    if what == "Seeds" and count > max(len(parts.genes) // 10, _FEW):
        message = (
            "The %s seeds are more than a tenth of all genes, so they are not specific to any "
            "disease."
        )
        log.warning(message, f"{count:,}")
    return known


def _as_annotated(term: str, ids: set[str]) -> str:
    """The annotations' name for a term as g:Profiler, Enrichr or DAVID write it."""
    spellings = [term] + [
        start + code for code in _ACCESSION.findall(term) for start in ("", "hsa")
    ]
    return next((spelling for spelling in spellings if spelling in ids), term)


def given_terms(parts: Assembly, given: Genes) -> Ints:
    """The columns of a given enriched set."""
    ids = set(parts.terms.ids)
    wanted = {_as_annotated(term, ids) for term in gene_list(given, "terms")[1].genes}
    if missing := sorted(wanted - ids):
        if len(missing) == len(wanted):
            raise InputError(f"None of the given terms is in the annotations: {listing(missing)}.")
        log.warning(
            "These given terms are not in the annotations, and are left out: %s.", listing(missing)
        )
    return np.flatnonzero([term in wanted for term in parts.terms.ids])

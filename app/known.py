"""A disease's known genes: from a list, a file or a loaded disease, onto the network."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from os import PathLike
from typing import Any, TypeAlias

import numpy as np

from brw.analysis.arrays import Ints
from brw.analysis.evidence import Seeds
from brw.assembly import Assembly
from brw.inputs import is_file, read_input
from brw.loader.errors import InputError, listing
from brw.loader.names import tidy, tidy_title
from brw.loader.options import ReadOptions
from brw.loader.resolve import AMBIGUOUS, OUTSIDE, RENAMED, UNKNOWN, Fate, naming, tally
from brw.loader.tidy import GeneList, Links, Source
from brw.progress import log

Genes: TypeAlias = (
    str | PathLike[str] | tuple[Any, ReadOptions] | Mapping[str, float] | Iterable[str | int]
)
"""A file, a file with options, names with weights, or names."""


@dataclass(frozen=True, eq=False)
class Known:
    """Seeds, the name they go by, what became of each input, and the sources that listed them."""

    label: str
    seeds: Seeds
    fates: list[Fate]
    sources: tuple[str, ...] = ()


def gene_list(given: Any, kind: str) -> tuple[str, GeneList]:
    """A label and the names, from any form of `Genes`."""
    if is_file(given):
        source = read_input(kind, given)
        for why, count in source.dropped.items():
            log.warning("%s: %d rows %s are left out.", source.file, count, why)
        return ("seeds" if source.name == "-" else source.name), source.table
    if hasattr(given, "itertuples"):
        return kind, read_input(kind, given).table
    names = [tidy(str(name)) for name in given]
    if not isinstance(given, Mapping):
        return kind, GeneList(names)
    for name, weight in given.items():
        if not isinstance(weight, int | float | np.number) or not 0 <= weight < np.inf:
            raise InputError(f"The weight of {name} is {weight!r}. Use a finite number, 0 or more.")
    return kind, GeneList(names, list(map(float, given.values())))


def _tell(label: str, fates: list[Fate]) -> None:
    log.info("%s: %s.", label, tally(fates))
    for kind in (RENAMED, AMBIGUOUS, UNKNOWN, OUTSIDE):
        if named := [fate for fate in fates if fate.fate == kind]:
            if kind == RENAMED:
                log.info("Renamed: %s.", listing([f"{f.input} to {f.gene}" for f in named]))
                continue
            texts = [f"{f.input} ({f.detail})" if f.detail else f.input for f in named]
            more = " --fates lists them all." if len(texts) > 50 else ""
            log.warning("Left out, %s: %s.%s", kind, listing(texts, 50, 200), more)


def place(parts: Assembly, label: str, given: GeneList, sources: tuple[str, ...] = ()) -> Known:
    """Resolve the names. A gene given twice keeps its larger weight; weight 0 is no seed."""
    fates = [parts.resolve(name) for name in given.genes]
    weights: dict[int, float] = {}
    positions = parts.positions(fates).tolist()
    for position, weight in zip(positions, given.weights or [1.0] * len(fates), strict=True):
        if position >= 0 and weight > 0:
            weights[position] = max(weight, weights.get(position, 0.0))
    if unweighted := [f.input for f, w in zip(fates, given.weights or (), strict=False) if w == 0]:
        log.warning("Left out, with weight 0: %s.", listing(unweighted))
    genes = sorted(weights)
    values = np.array([weights[gene] for gene in genes]) if given.weights else None
    return Known(
        label, Seeds(np.array(genes, dtype=int), values), list(dict.fromkeys(fates)), sources
    )


def require(parts: Assembly, known: Known, what: str = "Seeds") -> Known:
    """Say what became of the genes; none left is an error."""
    if not known.fates:
        raise InputError(f"No {what.lower()} are given. Name at least one gene.")
    _tell(what, known.fates)
    if not len(known.seeds.genes):
        raise InputError(
            f"None of the {what.lower()} is in the network. They are "
            f"{naming([fate.input for fate in known.fates])}, and the network has "
            f"{naming(parts.genes)}. Check the species and the column, or add a gene table."
        )
    return known


def disease_rows(parts: Assembly) -> Iterator[tuple[str, str, list[str], list[Source]]]:
    """Each disease's ID, name, genes and sources. One ID in several sources is one disease."""
    found: dict[str, tuple[str, str, list[str], list[Source]]] = {}
    for source in parts.diseases:
        links: Links = source.table
        starts = np.searchsorted(links.set, np.arange(len(links.sets) + 1)).tolist()
        for i, id_ in enumerate(links.sets):
            _, name, genes, sources = found.get(id_, (id_, id_, [], []))
            own = [links.genes[gene] for gene in links.gene[starts[i] : starts[i + 1]].tolist()]
            found[id_] = id_, links.titles.get(id_, name), genes + own, [*sources, source]
    return iter(found.values())


def _known(parts: Assembly, label: str, genes: list[str], sources: list[Source]) -> Known:
    return place(parts, label, GeneList(genes), tuple(source.name for source in sources))


def _own(rows: list[Any]) -> list[Any]:
    """The user's diseases, or the example's if there are none."""
    return [row for row in rows if not all(source.example for source in row[3])] or rows


def find_disease(parts: Assembly, wanted: str) -> Known:
    """A disease by its ID or its name, in any case."""
    rows, folded = list(disease_rows(parts)), tidy_title(wanted).casefold()
    if not rows:
        raise InputError(
            "No diseases are loaded. Use brw load diseases, --diseases-file or --seeds."
        )
    matches = [row for row in rows if row[0] == wanted] or _own(
        [row for row in rows if folded in (tidy_title(text).casefold() for text in row[:2])]
    )
    if len(matches) > 1:
        ids = listing([row[0] for row in matches])
        raise InputError(f"Several diseases are named {wanted!r}. Give an ID: {ids}.")
    if not matches:
        names = {text.casefold(): text for row in rows for text in row[:2]}
        near = [name for name in sorted(names, key=len) if folded in name][:5]
        near += get_close_matches(folded, names, 5, 0.55)
        hint = f"Did you mean: {listing([names[n] for n in dict.fromkeys(near)], 5)}?"
        hint = hint if near else f"There are: {listing([row[1] for row in rows])}."
        raise InputError(f"No disease is named {wanted!r}. {hint}")
    return _known(parts, *matches[0][1:])


def all_diseases(parts: Assembly) -> list[Known]:
    """Every loaded disease."""
    return [_known(parts, *row[1:]) for row in _own(list(disease_rows(parts)))]


def one_disease(parts: Assembly, seeds: Genes | None, disease: str | None) -> Known:
    """The seeds of one ranking."""
    if (seeds is None) == (disease is None):
        raise InputError("Name the known genes in one way: with --seeds, --seed or --disease.")
    if disease is not None:
        return require(parts, find_disease(parts, disease))
    return require(parts, place(parts, *gene_list(seeds, "seeds")))


def given_terms(parts: Assembly, given: Genes) -> Ints:
    """The columns of a given enriched set."""
    wanted = set(gene_list(given, "terms")[1].genes)
    if missing := sorted(wanted - set(parts.terms.ids)):
        if len(missing) == len(wanted):
            raise InputError(f"None of the given terms is in the annotations: {listing(missing)}.")
        log.warning("Given terms that are not in the annotations: %s.", listing(missing))
    return np.flatnonzero([term in wanted for term in parts.terms.ids])

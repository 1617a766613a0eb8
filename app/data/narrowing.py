"""A dataset without some of its sources."""

from collections.abc import Sequence
from copy import copy

from brw.analysis.evidence import LeftOut
from brw.data.assembly import Assembly
from brw.loader.errors import InputError, listing


def source_names(parts: Assembly) -> tuple[list[str], list[str], list[str]]:
    """The names of the gene sets, the networks and the features, in the order of `LeftOut`."""
    return parts.terms.sources, parts.network_names, [table.name for table in parts.features]


def names_of(parts: Assembly, sources: LeftOut) -> list[str]:
    """The names behind some sources' numbers."""
    kinds = zip(source_names(parts), sources, strict=True)
    return [names[number] for names, numbers in kinds for number in sorted(numbers)]


def sources_named(parts: Assembly, names: Sequence[str]) -> LeftOut:
    """``go`` stands for ``go:process`` and the other aspects, and ``human/go`` for ``go``."""
    wanted, kinds = {name.removeprefix(f"{parts.bundle}/") for name in names}, source_names(parts)
    every = {name: {name, name.partition(":")[0]} for own in kinds for name in own}
    if unknown := wanted.difference(*every.values()):
        there = listing(list(dict.fromkeys(name.partition(":")[0] for name in every)), 30)
        raise InputError(f"No source of evidence is named {min(unknown)!r}. Choose from: {there}.")
    if all(spellings & wanted for spellings in every.values()):
        raise InputError("This would leave out every source of evidence. Keep at least one.")
    numbers = (frozenset(i for i, name in enumerate(own) if every[name] & wanted) for own in kinds)
    return LeftOut(*numbers)


def without(parts: Assembly, names: Sequence[str]) -> Assembly:
    """The same data, as if the named sources had never been given."""
    if not names:
        return parts
    narrower = copy(parts)
    narrower.evidence = parts.evidence.without(sources_named(parts, names))
    return narrower

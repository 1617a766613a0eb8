"""Finding a name among a network's genes, and saying what became of it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from brw.loader.errors import listing
from brw.loader.genes.gene_table import GeneTable
from brw.loader.genes.names import is_identifier, is_missing, key, undate, undecorated
from brw.loader.genes.tokens import NO_GENES, classify
from brw.loader.tidy import Links

MATCHED, RENAMED, AMBIGUOUS, UNKNOWN = "matched", "renamed", "ambiguous", "unknown"
OUTSIDE = "outside the network"
_NOT_HUMAN = re.compile(r"[A-Z]\d*(?!orf)[a-z][a-z\d.-]*|ENS[A-Z]{3,4}[GTP]\d+.*|FBgn\d+|MGI:\d+")


class Fate(NamedTuple):
    """What became of one input name. ``gene`` is the network's name for it, or empty."""

    input: str
    fate: str
    gene: str = ""
    detail: str = ""


def tally(fates: Iterable[Fate]) -> str:
    """Such as ``38 matched, 2 unknown``."""
    counts = Counter(each.fate for each in fates)
    order = MATCHED, RENAMED, AMBIGUOUS, UNKNOWN, OUTSIDE
    return ", ".join(f"{counts[fate]:,} {fate}" for fate in order if counts[fate])


def naming(names: list[str]) -> str:
    """Describe the type of these names, for a message on why two files share no genes."""
    example = names[len(names) // 2]
    if not is_identifier(example):
        kind = "symbols"
    elif key(example).isdigit():
        kind = "numbers"
    else:
        kind = "Ensembl IDs" if re.match("ENS", key(example)) else "UniProt accessions"
    return f"{kind} such as {example[:40]}"


def other_species(fates: Sequence[Fate], network: list[str]) -> str | None:
    """A warning, if these names are not written as the network's human genes are."""
    strange = [f.input for f in fates if f.fate != MATCHED and _NOT_HUMAN.fullmatch(f.input)]
    small = [f for f in fates if f.fate != MATCHED and f.input.islower()]
    if 4 * sum(f.fate == UNKNOWN for f in small) > len(small):  # and not just typed in haste
        strange += [f.input for f in small]
    if 2 * len(strange) <= len(fates):
        return None
    sample = network[:: len(network) // 200 + 1]
    if 5 * sum(bool(_NOT_HUMAN.fullmatch(name)) or name.islower() for name in sample) > len(sample):
        return None
    return (
        f"Names such as {listing(strange, 3)} look like genes of another species, such as mouse or "
        "fly. brw matches genes by their spelling, and does not look up orthologues. Convert the "
        "genes to the species of the network first."
    )


def by_other_names(links: Links, fates: list[Fate], resolve: Callable[[str], Fate]) -> list[Fate]:
    """Resolve genes by their IDs and synonyms in the file, if the network uses those names.

    A yeast GAF says TFC3 where networks say YAL001C. A name that two genes share is not used.
    """
    held = {fate.gene for fate in fates} - {""}
    claims = defaultdict(list)
    for i, fate in enumerate(fates):
        for name in () if fate.gene else links.other_names.get(fate.input, ()):
            found = resolve(name)
            if found.gene and found.gene not in held and key(found.gene) == key(name):
                claims[found.gene].append(i)
                break
    gained = {rows[0]: gene for gene, rows in claims.items() if len(rows) == 1}
    if 10 * len(gained) <= len(held):
        return fates
    return [
        Fate(fate.input, RENAMED, gained[i], "its ID or synonym in the file")
        if i in gained
        else fate
        for i, fate in enumerate(fates)
    ]


class Resolver:
    """Resolves a name: first as the network writes it, then in another case, then by gene table."""

    def __init__(self, network: list[str], table: GeneTable) -> None:
        self._names, self._own, self._table = network, set(network), table

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name in self._names:
            found[key(name)].append(name)
        return found

    @cached_property
    def _claims(self) -> dict[str, list[tuple[int, bool, str]]]:
        """For each gene, the network names that may mean it: tier, whether in doubt, name.

        A name with several meanings cannot mean a gene that the network holds under a better
        name. NOV is an alias of three genes; if two are there by their symbols, it is the third.
        """
        meanings = sorted((*self._table.lookup(name), name) for name in self._names)
        held: dict[str, int] = {}
        for rank, genes, _ in meanings:
            if len(genes) == 1:
                held.setdefault(genes[0], rank)
        claims = defaultdict(list)
        for rank, genes, name in meanings:
            free = [gene for gene in genes if held.get(gene, rank) >= rank] or genes
            for gene in free:
                claims[gene].append((rank, len(free) > 1, name))
        return {gene: sorted(names) for gene, names in claims.items()}

    def duplicates(self) -> dict[str, str]:
        """The network names that surely mean the same gene as a better name, with that name."""
        better = {}
        for claims in self._claims.values():
            best, *others = [name for _, doubtful, name in claims if not doubtful] or [""]
            better.update(dict.fromkeys(others, best))
        return better

    def _is_gene(self, name: str) -> bool:
        return name in self._own or self._table.is_gene(name)

    def resolve(self, name: str) -> Fate:
        """Resolve one name, and say what became of it."""
        if name in self._own:
            return Fate(name, MATCHED, name)
        if alike := self._by_key.get(key(name)):
            return self._one_of(name, alike, "the network's spelling")
        if (form := classify(name)) in NO_GENES:
            return Fate(name, UNKNOWN, "", f"{form.value} are no genes")
        if is_missing(name):  # R's NA is also an alias of XK
            return Fate(name, UNKNOWN, "", "no value")
        if symbols := undate(name):
            if len(symbols) > 1:
                return Fate(name, AMBIGUOUS, "", f"a spreadsheet's date for {' or '.join(symbols)}")
            found = self.resolve(symbols[0])
            fate = RENAMED if found.gene else found.fate
            return Fate(name, fate, found.gene, f"a spreadsheet's date for {symbols[0]}")
        _, genes = self._table.lookup(name)
        if not genes and (bare := undecorated(name, self._is_gene)) != name:
            found = self.resolve(bare)
            fate = RENAMED if found.gene else found.fate
            return Fate(name, fate, found.gene, found.detail or "the gene at its start")
        if not genes:
            dated = re.fullmatch(r"\d+[/.]\d+[/.]\d+", name)
            return Fate(name, UNKNOWN, "", "a spreadsheet may have made it a date" if dated else "")
        symbols = sorted(map(self._table.symbol, genes))
        if len(genes) > 1:
            return Fate(name, AMBIGUOUS, "", " or ".join(symbols))
        claims = self._claims.get(genes[0])
        if not claims:
            return Fate(name, OUTSIDE, "", "" if symbols[0] == name else symbols[0])
        rank, doubtful, best = claims[0]
        if doubtful:
            return Fate(name, AMBIGUOUS, "", f"the network's {best} may be this or another gene")
        rivals = [other for *standing, other in claims if standing == [rank, False]]
        return self._one_of(name, rivals, f"both are {symbols[0]}")

    @staticmethod
    def _one_of(name: str, genes: list[str], why: str) -> Fate:
        if len(genes) > 1:
            return Fate(name, AMBIGUOUS, "", " or ".join(genes))
        return Fate(name, RENAMED, genes[0], why)

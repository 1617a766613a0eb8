"""From variants to loci: cutting and clumping summary statistics, and checking a list of leads."""

import math
from bisect import bisect, insort
from collections import defaultdict

from brw.loader.formats.positions.place_rows import Place, counted_once
from brw.loader.rows.single_pass import Reading

GENOME_WIDE = 5e-8
CLUMP = 500_000  # bases
_CROWDED = 10_000  # bases; even independent signals are seldom so close to each other
_FEWEST_TO_JUDGE = 5  # rows
_FEWEST_TO_OVERRULE = 20  # rows; fewer may be the several signals of one or two genes


def clumped(hits: list[Place]) -> list[Place]:
    """The leads, in file order: the strongest variant, then each not near a stronger lead."""
    taken: dict[str, list[int]] = defaultdict(list)
    leads = []
    for hit in sorted(hits, key=lambda hit: (-(hit.strength or 0), hit.chromosome, hit.start)):
        own = taken[hit.chromosome]
        at = bisect(own, hit.start)
        if all(abs(other - hit.start) > CLUMP for other in own[max(at - 1, 0) : at + 1]):
            insort(own, hit.start)
            leads.append(hit)
    return sorted(leads, key=lambda lead: lead.line)


class Hits:
    """Gathers the significant variants of summary statistics, and counts the others."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self.threshold = reading, reading.options.p or GENOME_WIDE
        self._least = -math.log10(self.threshold) - 1e-9
        self.too_weak = f"with p above {self.threshold:g}, or none"
        self.found: list[Place] = []
        reading.applied.add("p")

    def is_significant(self, strength: float | None) -> bool:
        """Whether -log10 p is large enough. If not, the row is counted as left out."""
        return self._reading.keep(strength is not None and strength >= self._least, self.too_weak)

    def leads(self, source: str) -> list[Place]:
        """The lead of each locus. ``source`` says where the p-values came from."""
        reading, hits = self._reading, self.found
        if (
            not hits
            and (+reading.dropped).keys() <= {self.too_weak}
            and not reading.table.bad_lines
        ):
            raise reading.table.error(
                f"No variant has a p-value of {self.threshold:g} or less. To accept weaker "
                "associations, give a larger --p."
            )
        if zeros := sum(hit.strength == math.inf for hit in hits):
            reading.notes.append(
                f"{zeros:,} p-values are written as 0, so brw cannot tell which of them is the "
                "smallest. At each locus, the first of them becomes the lead variant. To avoid "
                "this, give the values as -log10 p."
            )
        leads = counted_once(reading, hits) if reading.options.independent else clumped(hits)
        reading.taken.append(
            f"summary statistics, with p-values from {source}; {len(hits):,} variants with p of "
            f"{self.threshold:g} or less form {len(leads):,} loci"
        )
        return leads


def _with_neighbour(leads: list[Place], bases: int) -> int:
    """The number of leads that lie within ``bases`` of another lead."""
    places = sorted((lead.chromosome, lead.start) for lead in leads)
    close = [
        i for i in range(1, len(places)) if places[i] < (places[i - 1][0], places[i - 1][1] + bases)
    ]
    return len({*close, *(i - 1 for i in close)})


def are_independent(reading: Reading, leads: list[Place], are_sets: bool = False) -> bool:
    """Whether the leads are declared independent, and are far enough apart for that to be true."""
    is_said = are_sets or reading.options.independent
    is_crowded = 2 * _with_neighbour(leads, _CROWDED) > len(leads) >= _FEWEST_TO_OVERRULE
    if is_said and is_crowded:
        reading.notes.append(
            "Most lead variants lie within 10 kb of another, so they may be in linkage "
            "disequilibrium. Each is used as a locus, but they do not count as independent "
            "support for a gene."
        )
    return is_said and not is_crowded


def check_spacing(reading: Reading, leads: list[Place], remedy: str) -> None:
    """Warn or refuse if most rows lie close together, as the variants of a few signals do."""
    table, count = reading.table, len(leads)
    if reading.options.independent or 2 * _with_neighbour(leads, CLUMP) <= count:
        return
    is_sure = (
        2 * len(clumped([x._replace(strength=0) for x in leads])) < count
        or 2 * _with_neighbour(leads, _CROWDED) > count
    )
    said = "Most variants in the file lie within 500 kb of another"
    if is_sure and count >= _FEWEST_TO_JUDGE:
        raise table.error(
            f"{said}, so they do not seem to be lead variants. {remedy} If each row is an "
            "independent signal, give --independent."
        )
    reading.notes.append(f"{said}, but each is still used as a separate locus. {remedy}")

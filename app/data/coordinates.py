"""A bundle's genes on each build, and a file's places on one of them."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from brw.analysis.arrays import Ints
from brw.analysis.loci.genome import Genome
from brw.loader.errors import InputError, listing
from brw.loader.tidy import Places, Source
from brw.progress import log

_HUMAN = [*map(str, range(1, 23)), "X", "Y"]
_LENGTHS = {
    "GRCh37": "249250621 243199373 198022430 191154276 180915260 171115067 159138663 146364022 "
    "141213431 135534747 135006516 133851895 115169878 107349540 102531392 90354753 81195210 "
    "78077248 59128983 63025520 48129895 51304566 155270560 59373566",
    "GRCh38": "248956422 242193529 198295559 190214555 181538259 170805979 159345973 145138636 "
    "138394717 133797422 135086622 133275309 114364328 107043718 101991189 90338345 83257441 "
    "80373285 58617616 64444167 46709983 50818468 156040895 57227415",
}
_MHC = range(25_000_000, 34_000_000)  # on chromosome 6, extended; near enough on both builds
_GENELESS = re.compile(r"MT|Y|(GL|KI|UN|HSCHR)[\w.]+|\w+_(ALT|FIX|RANDOM|HAP\d)")
_LONGEST_MITOCHONDRIAL = 16_571
_SMALL = 1_000_000  # bases; under 1% of the genome lies so near the start of a chromosome


def human_lengths(build: str) -> dict[str, int]:
    """The length of each chromosome. It is empty for the build of another species."""
    return dict(zip(_HUMAN, map(int, _LENGTHS.get(build, "").split()), strict=False))


@dataclass(frozen=True, eq=False)
class Build:
    """The genes' places, with the names of the chromosomes' numbers."""

    name: str
    chromosomes: list[str]
    genome: Genome

    def chromosome(self, name: str, position: int) -> str:
        """A chromosome's usual name.

        PLINK and GWAS-SSF give X and Y numbers. In PLINK 25 is the pseudoautosomal region of X, and
        in GWAS-SSF it is MT.
        """
        if self.name not in _LENGTHS:
            return name
        shared = "X" if position > _LONGEST_MITOCHONDRIAL else "MT"
        return {"23": "X", "24": "Y", "25": shared, "26": "MT", "XY": "X"}.get(name, name)

    def numbers(self, names: list[str]) -> Ints:
        """The number of each chromosome, or -1 for one without genes."""
        numbers = {name: number for number, name in enumerate(self.chromosomes)}
        return np.array([numbers.get(name, -1) for name in names], dtype=int)

    def in_mhc(self, chromosome: str, position: int) -> bool:
        """Whether a position is in the MHC, where one signal spans hundreds of genes."""
        return self.name in _LENGTHS and chromosome == "6" and position in _MHC


def read_builds(sources: list[Source], size: int, place: Callable[[str], int]) -> dict[str, Build]:
    """The gene positions on each build. If two sources place a gene, the later one is used."""
    spans: dict[str, dict[int, list[str]]] = defaultdict(dict)
    for source in sorted(sources, key=lambda each: each.bundle):
        for gene, build, where in source.table.rows:
            if (number := place(gene)) >= 0:
                spans[build][number] = where.split()
    builds = {}
    for build, own in spans.items():
        names = sorted(
            {span[0] for span in own.values()}, key=lambda n: (not n.isdigit(), len(n), n)
        )
        numbers, strands = {name: i for i, name in enumerate(names)}, {"+": 1, "-": -1, ".": 0}
        table = np.full((4, size), -1, dtype=np.int64)
        rows = [(numbers[c], int(a), int(b), strands[s]) for c, a, b, s in own.values()]
        table[:, list(own)] = np.transpose(rows)
        builds[build] = Build(build, names, Genome(*table))
    return builds


def _beyond(build: Build, places: Places) -> tuple[str, int, int | None] | None:
    """A chromosome, a position past its end, and the line if it is known."""
    lengths = human_lengths(build.name)
    rows: list[tuple[str, int, int | None]] = [
        *zip(places.chromosomes, places.starts, places.lines, strict=True)
    ]
    for name, position, line in rows + [(*pair, None) for pair in places.furthest.items()]:
        if position > lengths.get(name := build.chromosome(name, position), position):
            return name, position, line
    return None


def other_builds(builds: dict[str, Build], build: Build, places: Places) -> list[Build]:
    """The human builds that the places would also fit."""
    others = (each for each in builds.values() if each is not build and each.name in _LENGTHS)
    return [each for each in others if not _beyond(each, places)]


def on_build(builds: dict[str, Build], places: Places, label: str) -> tuple[Build, list[str]]:
    """The places' build, which is never guessed, and their chromosomes as it names them."""
    choices = listing([name.removeprefix("GRCh") for name in sorted(builds)])
    if not builds:
        raise InputError(
            "These are positions, but the data has no genomic coordinates of genes. Use a bundle "
            "that has coordinates, such as the bundle named human.",
            label,
        )
    if not places.build:
        raise InputError(
            "The genome build of these positions is not stated, and a wrong build would give "
            f"wrong genes. Give --build with one of: {choices}.",
            label,
        )
    if (build := builds.get(places.build)) is None:
        raise InputError(
            f"The data has no gene coordinates on the build {places.build}. Convert the positions "
            f"to one of these builds: {choices}.",
            label,
        )
    names = list(map(build.chromosome, places.chromosomes, places.starts))
    if past := _beyond(build, places):
        fits = [
            f"All the positions are possible on {each.name}. "
            for each in other_builds(builds, build, places)
        ]
        raise InputError(
            f"Position {past[1]:,} lies past the end of chromosome {past[0]} on {build.name}. "
            f"{''.join(fits)}Check the value of --build.",
            label,
            past[2],
        )
    for name, line in zip(names, places.lines, strict=True):
        if name not in build.chromosomes and not _GENELESS.fullmatch(name):
            message = f"{build.name} has no chromosome {name[:40]!r}. Correct or remove the row."
            raise InputError(message, label, line)
    if build.name in _LENGTHS and max(places.ends) < _SMALL and {*names} - {"MT", "X", "Y"}:
        doubt = (
            "Every position is under a million, so the positions may be in megabases or kilobases. "
            "Write them in base pairs."
        )
        if len(places) > 2:
            raise InputError(doubt, label)
        log.warning("%s", doubt)
    return build, names

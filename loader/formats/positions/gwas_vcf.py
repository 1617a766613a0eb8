"""GWAS-VCF: summary statistics with a study in the place of a sample, and -log10 p as ``LP``."""

import math
from collections.abc import Iterator

from brw.loader.formats.positions.clumping import Hits, are_independent
from brw.loader.formats.positions.place_rows import Place, finished
from brw.loader.genes.places import builds_in, chromosome_name
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Places

_FIXED = 9  # the columns before those of the studies


def recognise(_: Table) -> bool:
    """Always False: this format is recognised as markup, and not by its columns."""
    return False


def _header(table: Table, lines: Iterator[tuple[int, str]]) -> set[str]:
    """Read the header to its end, and return the builds that it states."""
    has_p, builds = False, set[str]()
    for number, line in lines:
        has_p = has_p or line.startswith("##FORMAT=<ID=LP,")
        builds |= builds_in(line) if line.startswith(("##contig", "##reference")) else set()
        if line.startswith("#CHROM") and has_p:
            table.header = line.split("\t")
            return builds
        if line.strip() and not line.startswith("##"):
            raise table.error(
                "This VCF declares no field LP, so it does not hold summary statistics "
                "(GWAS-VCF). If it holds the annotated variants of a patient, give it to brw find "
                "with --candidates.",
                number,
            )
    raise table.error(
        "The file ends before the header line #CHROM, so it is incomplete. Copy or export it again."
    )


def _study(reading: Reading) -> int:
    """The column of the one study, which ``--columns`` may name."""
    table, given = reading.table, reading.given_columns(range(1, 2), "one study")
    if (place := given[0] if given else _FIXED) < _FIXED or (
        not given and table.width != _FIXED + 1
    ):
        studies = ", ".join(map(table.title, range(_FIXED, table.width))) or "none"
        raise table.error(
            "brw reads exactly one study from a GWAS-VCF. The columns of studies in this file "
            f"are: {studies}. Choose one with --columns."
        )
    return place


def read(reading: Reading) -> Places:
    """Select and clump the significant variants, as for any summary statistics."""
    table, lines = reading.table, reading.table.text.lines()
    builds, study, hits = _header(table, lines), _study(reading), Hits(reading)
    furthest, layout, at = dict[str, str](), "", -1
    for number, line in lines:
        if not line.strip():
            continue
        cells = line.split("\t", study + 1)
        try:
            if cells[8] != layout:
                layout = cells[8]
                at = layout.split(":").index("LP") if "LP" in layout.split(":") else -1
            values = cells[study].split(":")[at : at + 1]  # trailing fields may be left out
            strengths = [float(x) for value in values for x in value.split(",") if x != "."]
            position, furthest[cells[0]] = int(cells[1]), cells[1]
        except (IndexError, ValueError):
            table.bad_row(
                "This line needs a variant with a number in its LP field, in columns that are "
                "separated by tabs.",
                number,
            )
            continue
        strength = max((x for x in strengths if not math.isnan(x)), default=None)
        if hits.is_significant(strength) and reading.keep(
            cells[6] in ("PASS", "."), "that failed their FILTER"
        ):
            chromosome = chromosome_name(cells[0])
            name = f"{chromosome}:{position}" if cells[2] == "." else cells[2]
            hits.found.append(Place(name, chromosome, position, position, number, strength))
    ends = {chromosome_name(name): int(position) for name, position in furthest.items()}
    leads = hits.leads("the field LP")
    return finished(reading, leads, builds, ends, are_independent(reading, leads))

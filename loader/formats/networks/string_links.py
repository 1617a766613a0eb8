"""STRING's links files: plain, detailed, full or physical."""

import re

import numpy as np

from brw.loader.rows.builders import EdgeBuilder
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Edges


def recognise(table: Table) -> bool:
    """Recognise the format by its header and by identifiers such as ``9606.ENSP00000000233``."""
    named = table.has("protein1", "protein2", "combined_score")
    return named and table.mostly(0, re.compile(r"\d+\.\S").match)


def read(reading: Reading) -> Edges:
    """Genes keep STRING's identifiers. "Physical" means that experiments support the link."""
    table, builder = reading.table, EdgeBuilder(reading)
    places = [table.need("protein1"), table.need("protein2"), table.need("combined_score")]
    if reading.physical_only(False):
        experiments = table.find("experimental", "experiments")
        if experiments is None:
            raise table.error(
                "This STRING file does not list the types of evidence, so the physical "
                "interactions cannot be selected. Use STRING's physical or detailed links file."
            )
        places.append(experiments)
    lowest, prefix = reading.options.min_score, f"{reading.species}."
    if (
        lowest is not None
        and 0 < lowest < 1
        and not table.mostly(places[2], re.compile(r"0[.,]").match)
    ):
        raise table.error(
            f"STRING's scores go up to 999, not to 1. Use --min-score {lowest * 1000:g}."
        )
    for lines, (first, second, scores, *evidence) in table.columns(*places):
        wanted = np.ones(len(lines), dtype=bool)
        if evidence:
            wanted = reading.numbers(evidence[0], lines) > 0
            reading.dropped["not physical"] += int((~wanted).sum())
        if not all(name.startswith(prefix) for name in set(first)):
            for i in np.flatnonzero(wanted).tolist():
                wanted[i] = reading.keep_species(first[i].strip().partition(".")[0])
        weights = reading.numbers(scores, lines)
        builder.add(lines, first, second, weights, wanted)
    return builder.finish()

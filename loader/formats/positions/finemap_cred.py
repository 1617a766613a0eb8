"""FINEMAP's ``.cred`` file: after the column ``index``, a pair of columns for each set."""

from collections import defaultdict

from brw.loader.columns.place_columns import PlaceColumns
from brw.loader.formats.positions.credible_sets import lead_of
from brw.loader.formats.positions.place_rows import PlaceRows, counted_once
from brw.loader.formats.positions.sifting import NO_VALUE
from brw.loader.formats.positions.variant_rows import probability_in
from brw.loader.genes.places import VARIANT
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table
from brw.loader.tidy import Places


def recognise(table: Table) -> bool:
    """Recognise the format by its first three headings."""
    return table.has("index", "cred1", "prob1")


def read(reading: Reading) -> Places:
    """The files of several regions may be joined end to end, since each counts from 1 again."""
    table, region, sets = reading.table, 0, defaultdict(list)
    rows = PlaceRows(reading, PlaceColumns(None, 1))
    for line, cells in table.rows(3):
        if cells[0] == "index":
            continue
        region += cells[0] == "1"
        for place in (i for i in range(1, len(cells) - 1, 2) if cells[i] not in NO_VALUE):
            if not VARIANT.fullmatch(cells[place]):
                raise table.error(
                    f"The variant {cells[place][:40]!r} has no position in its name, but "
                    "positions are needed. Use FINEMAP's .snp file, or name the variants as in "
                    "1:12345:A:G.",
                    line,
                )
            pip = probability_in(table, line, cells, place + 1)
            if pip is not None and (variant := rows.place(line, ["", cells[place]])):
                sets[region, place].append(variant._replace(pip=pip))
    reading.taken[:] = [f"FINEMAP's credible sets, which make {len(sets):,} loci"]
    leads = [lead_of(variants, is_listed_whole=True) for variants in sets.values()]
    return rows.finish(counted_once(reading, leads), independent=True)

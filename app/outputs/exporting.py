"""A run as a table, a network file or a figure."""

from pathlib import Path

from brw.data.tables import Columns, from_rows
from brw.loader.errors import InputError
from brw.loader.genes.resolve import Fate
from brw.outputs import tabular
from brw.ranking.pictures import figures
from brw.ranking.record import Record
from brw.ranking.result import Ranking

FORMATS = (*tabular.FORMATS, "graphml", "cyjs", *figures.FORMATS)


def format_for(path: str | Path, format: str | None) -> str:
    """The given format, or the one that the file's ending names."""
    name = (format or str(path).removesuffix(".gz").rpartition(".")[2]).lower()
    if name not in FORMATS:
        raise InputError(
            f"End the name in one of these, or give --format: {', '.join(FORMATS)}.", str(path)
        )
    return name


def _seeds(record: Record) -> Columns:
    table = from_rows(Fate._fields, record.fates)
    if origins := record.origins:
        table["origin"] = [origins.get(name, "") for name in table["input"]]
    return table


def _further_sheets(record: Record) -> dict[str, Columns]:
    sheets = record.tables()
    if rows := record.weights:
        sheets["weights"] = {name: [row[name] for row in rows] for name in rows[0]}
    return sheets


def export(
    ranking: Ranking, path: str | Path, *, format: str | None = None, top: int | None = None
) -> None:
    """Write the format that the file's ending names.

    ``tsv``, ``csv``, ``json`` and ``xlsx`` hold the ranking, whole unless ``top`` is given;
    ``xlsx`` also has sheets for the seeds, terms, loci and whatever else the run has.
    ``graphml``, ``cyjs``, ``png``, ``svg`` and ``pdf`` hold any known genes and 20 candidates.
    """
    name = format_for(path, format)
    if top is not None and top < 1:
        raise InputError("Use a top of 1 or more.")
    record = ranking.record
    if name in tabular.FORMATS:
        about = [("disease", ranking.disease), ("method", ranking.method), ("run", ranking.id)]
        about += [(f"{s['kind']} {s['name']}", s["checksum"]) for s in record.sources]
        about += [item for item in (("name", ranking.name), ("trust", ranking.trust)) if item[1]]
        about.append(("kind", ranking.kind))
        tabular.write_table(
            record.ranked.first(top or 0),
            path,
            name,
            seeds=_seeds(record),
            enriched=record.enriched,
            run=from_rows(("item", "value"), about),
            **_further_sheets(record),
        )
        return

    from brw.outputs import networks
    from brw.ranking.pictures import module

    wanted = record, ranking.title, top or module.CANDIDATES
    if name in figures.FORMATS:
        figures.save(module.figure(*wanted), path, name)
    elif name == "graphml":
        networks.write_graphml(module.graph(*wanted), path)
    else:
        networks.write_cytoscape(module.module(*wanted).laid_out(), path)

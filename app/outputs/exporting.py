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
            "The file extension is not a known format. Use one of these as the extension, or "
            f"with --format: {', '.join(FORMATS)}.",
            str(path),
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
    """Save a ranking as a table, a network file or a figure.

    Parameters
    ----------
    ranking : Ranking
        The ranking to save.
    path : str or path
        The file to write. Its extension chooses the format:

        - ``tsv``, ``csv``, ``json`` and ``xlsx`` give the table of ranked genes. An ``xlsx`` file
          also has sheets for the seeds, the enriched terms, the loci and any other tables.
        - ``graphml`` and ``cyjs`` (for Cytoscape) give the network of the known genes and the best
          candidates.
        - ``png``, ``svg`` and ``pdf`` give a figure of that network.
    format : str, optional
        One of these formats, if the extension does not show it.
    top : int, optional
        The number of candidates. The default is all for a table, and 20 for a network or a figure.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> ranking = brw.prioritize(data, ["FANCA", "FANCC", "FANCD2", "FANCG"], method="rwr")
    >>> brw.export(ranking, "ranking.xlsx")
    >>> brw.export(ranking, "module.graphml", top=10)
    """
    name = format_for(path, format)
    if top is not None and top < 1:
        raise InputError("The number of top genes (--top) must be 1 or more.")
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

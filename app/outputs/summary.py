"""The texts that several kinds of result share: the lists of genes, and the data used."""

from collections.abc import Iterator

from brw.analysis.rankers import METHODS
from brw.data.tables import Columns, records
from brw.outputs.marks import marks
from brw.ranking.display import Line
from brw.ranking.record import Record

REPEATS = 48  # the splits on which a report compares methods


def _genes(table: Columns, marks_novel: bool) -> Iterator[Line]:
    width = max(map(len, table["symbol"]), default=0)
    for row in records(table):
        start = f"{row['rank']:>4}  {row['symbol']:<{width}}  "
        said = " [novel]" if marks_novel and row.get("novel") else ""
        said += "".join(f" [{mark.words}]" for mark in marks(row))
        yield Line(row.get("name", "") + said, start)
        if row["reason"]:
            yield Line(row["reason"], " " * len(start))


def gene_lists(record: Record, top: int) -> Iterator[Line]:
    """The best genes, and then the best genes with no known disease."""
    only_novel = record.options["novel"]
    among = " with no known Mendelian disease" if only_novel else ""
    yield Line(
        f"Genes to study next, of {len(record.ranked.genes):,} ranked genes{among}", is_heading=True
    )
    yield from _genes(record.ranked.first(top), not only_novel)
    if second := record.novel.first(top):
        title = "The best novel genes, which have no known Mendelian disease"
        yield Line(title, is_heading=True)
        yield from _genes(second, False)


def data_in_words(record: Record) -> str:
    """The data of a run for its methods paragraph, as in "on the bundle human"."""
    main, parts = record.sources[0], record.parts
    words = f"{'weighted ' if record.shaping.weighted else ''}network {main['name']}"
    if parts is not None:
        network = parts.evidence.network
        words += f" of {network.size:,} genes and {len(network.first):,} interactions"
    if not (bundle := main.get("bundle")):
        return f"on the {words}"
    if METHODS[record.method].reads_all_sources:
        genes = f"the {len(parts.genes):,} genes of " if parts else ""
        return f"on {genes}the bundle {bundle}"
    return f"on the bundle {bundle}, with its {words}"

"""NCBI Gene's summaries of what each gene does."""

from pathlib import Path

from brw.data.producers.download import Derived, Download, GeneNamer, Release
from brw.loader.tables.options import HUMAN


def read_summaries(path: Path) -> tuple[Release, dict[str, str]]:
    """The summaries of human genes, by NCBI Gene ID. The file holds all species."""
    file, found = Download(path, ("tax_id", "GeneID", "Summary")), dict[str, str]()
    for line, (taxon, gene, summary) in file.rows():
        if not (taxon.isdecimal() and gene.isdecimal()):
            raise file.unexpected("The row lacks the number of its species or of its gene.", line)
        if taxon == str(HUMAN) and summary not in ("", "-"):
            found.setdefault(gene, " ".join(summary.split()))
    if not found:
        raise file.error(
            "No row is about a human gene. Check that the file is NCBI's gene_summary.gz."
        )
    return Release("", len(found)), found


def gene_summaries(found: dict[str, str], symbol_of: GeneNamer) -> Derived:
    """The summaries of the bundle's genes."""
    named = {symbol: text for gene, text in found.items() if (symbol := symbol_of(gene))}
    summary = f"{len(named):,} genes have a summary of their function."
    return Derived([("gene", "summary"), *sorted(named.items())], summary)

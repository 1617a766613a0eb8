"""The numeric tables: expression by tissue, and constraint."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rebuild.human.genes import Genes, unambiguous
from rebuild.human.packages import Packages
from rebuild.human.writing import table

_GTEX = "mantis_ml/data/gtex/RNASeq/GTEx_Analysis_2016-01-15_v7_RNASeQCv1.1.8_gene_median_tpm.gct"
_CONSTRAINT = {
    "oe_lof_upper": "LOEUF",
    "pLI": "pLI",
    "pRec": "pRec",
    "exp_lof": "expected loss-of-function variants",
    "oe_mis_upper": "missense upper bound",
    "mis_z": "missense z",
}


def _rounded(value: str) -> str:
    """Three significant digits, with 1230 rather than 1.23e+03; empty if missing."""
    return "" if value in ("NA", "NaN") else format(float(f"{float(value):.3g}"), "g")


def _lines(
    headings: Iterable[str], rows: Iterable[tuple[str | None, bool, Sequence[str]]]
) -> Iterator[str]:
    """Rows are a gene, whether an ID rather than a symbol found it, and its values.

    A gene with several rows has the one that its ID found; if that leaves several, it has none.
    """
    found = defaultdict(list)
    for gene, by_id, values in rows:
        if gene:
            found[gene, by_id].append(values)
    best = {gene: found[gene, by_id] for gene, by_id in sorted(found)}
    cells = ([gene, *map(_rounded, only[0])] for gene, only in best.items() if len(only) == 1)
    return table(["gene", *headings], (row for row in cells if any(row[1:])))


def tissues(packages: Packages, genes: Genes) -> Iterator[str]:
    """GTEx's median TPM."""
    header, *rows = packages.rows(_GTEX)
    ids = (genes.by_ensembl.get(row[0].partition(".")[0]) for row in rows)
    return _lines(
        header[2:],
        (
            (gene or genes.by_symbol.get(row[1]), bool(gene), row[2:])
            for gene, row in zip(ids, rows, strict=True)
        ),
    )


def constraint(packages: Packages, genes: Genes) -> Iterator[str]:
    """gnomAD's measures for the canonical transcript."""
    pairs = genes.named(packages.by_gene("ensembl_trans", "trans_id"))
    transcripts = unambiguous((transcript, gene) for gene, transcript in pairs)
    rows = (
        (
            transcripts.get(row["transcript"]) or genes.by_symbol.get(row["gene"]),
            row["transcript"] in transcripts,
            [row[column] for column in _CONSTRAINT],
        )
        for row in packages.records("mantis_ml/data/gnomad/constraint.txt")
        if row["canonical"] == "true"
    )
    return _lines(_CONSTRAINT.values(), rows)

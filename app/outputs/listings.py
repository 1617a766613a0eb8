"""The report's plain tables: terms, seeds, candidates that were not ranked, and sources."""

from collections.abc import Callable
from typing import Any

from brw.data.tables import Columns, finite, from_rows, head, is_missing
from brw.loader.errors import listing
from brw.loader.genes.resolve import MATCHED, Fate
from brw.outputs.tabular import as_text
from brw.ranking.record import Record

Listing = dict[str, Any]
_TERMS = 200
_NUMBERS = ("p", "q", "Seeds", "Genes", "Weight", "Rank if hidden", "Match")
_LABELLED = (
    "Ranked as",
    "Locus",
    "Grade",
    "Does not explain",
)  # on a narrow page, these make no sense without a heading


def csv_line(values: list[Any]) -> str:
    """One row as ``brw export`` would write it, so that no cell becomes a formula."""
    text = as_text({str(i): [value] for i, value in enumerate(values)}, "csv")
    return text.partition("\n")[2]


def as_listing(columns: Columns, saved: Columns | None = None) -> Listing:
    """Without the columns that are empty. A file gets ``saved``, where that says more."""
    columns = {title: own for title, own in columns.items() if set(own) - {"", None}}
    saved = saved or columns
    rows = zip(zip(*finite(columns).values(), strict=True), *saved.values(), strict=True)
    return {
        "titles": list(columns),
        "numbers": _NUMBERS,
        "labelled": _LABELLED,
        "csv": csv_line(list(saved)),
        "rows": [{"cells": cells, "csv": csv_line(values)} for cells, *values in rows],
    }


def _symbols(record: Record, genes: list[str]) -> list[str]:
    parts = record.parts
    return genes if parts is None else [parts.symbols[parts.position[gene]] for gene in genes]


def terms(record: Record) -> Listing | None:
    """The most significant of the enriched terms, and a few words on them."""
    table, count = head(record.enriched, _TERMS), len(record.enriched["term"])
    if not count:
        return None
    honest = not all(map(is_missing, table.get("q_all", ())))
    shown = {
        "Term": table["name"],
        "p": table["p"],
        "q": table["q_all" if honest else "q"],
        "Seeds": table["seeds"],
        "Genes": table["size"],
        "Which seeds": [listing(_symbols(record, genes), 8) for genes in table["genes"]],
    }
    found = as_listing(shown, table)
    for row, term in zip(found["rows"], table["term"], strict=True):
        row["term"] = term
    what = "given as enriched" if record.options["given_enriched"] else "enriched among the seeds"
    family = "all terms" if honest else "only the terms on a seed, which makes it too small"
    found["about"] = (
        f"{count:,} term{'s are' if count > 1 else ' is'} {what}"
        + f"; these are the first {_TERMS}" * (count > _TERMS)
        + f". q is p corrected for testing {family}."
    )
    return found


def seeds(record: Record, hidden_ranks: dict[str, int], full_name: Callable[[str], str]) -> Listing:
    """What became of each name, those that were lost or changed first."""
    fates = sorted(record.fates, key=lambda f: (bool(f.gene), f.fate == MATCHED, f.input))
    table = from_rows(Fate._fields, fates)
    weights = dict(zip(record.seeds["gene"], record.seeds["weight"], strict=True))
    weights = weights if record.options["weighted_seeds"] else {}
    return as_listing(
        {
            "Given as": table["input"],
            "Ranked as": [fate.gene * (fate.gene != fate.input) for fate in fates],
            "Name": [gene and full_name(gene) for gene in table["gene"]],
            "Fate": [
                (f.fate + f" ({f.detail})" * bool(f.detail)) * (f.fate != MATCHED) for f in fates
            ],
            "Grade": list(map(record.grades.get, table["input"])),
            "Weight": list(map(weights.get, table["gene"])),
            "Rank if hidden": list(map(hidden_ranks.get, table["gene"])),
            "Why it is a seed": list(map(record.origins.get, table["input"])),
        }
    )


def unranked(record: Record) -> Listing | None:
    """The given candidates that have no rank, with the cause."""
    if not (table := record.unranked) or not table["input"]:
        return None
    shown = {"Given as": table["input"], "Locus": table.get("locus", []), "Cause": table["cause"]}
    return as_listing(shown, table)


def sources(record: Record) -> list[dict[str, Any]]:
    """Each source, with its date, credit and licence as ``facts``."""
    said = ("version", "released", "credit", "licence", "edited")
    return [
        source | {"facts": [source[name] for name in said if source.get(name)]}
        for source in record.sources
    ]

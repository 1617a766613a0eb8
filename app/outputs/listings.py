"""The report's plain tables: terms, seeds, candidates that were not ranked, and sources."""

from collections.abc import Callable
from typing import Any

from brw.analysis.rankers import METHODS
from brw.data.seeds.grading import grade_in_words
from brw.data.tables import Columns, finite, from_rows, head, is_missing
from brw.loader.errors import listing
from brw.loader.genes.resolve import MATCHED, Fate
from brw.outputs.tabular import as_text
from brw.ranking.record import Record

Listing = dict[str, Any]
_TERMS = 200
# The page has these clearer headings. A downloaded table keeps the names that programs read.
_SHOWN_AS = {
    "Given as": "Input",
    "Fate": "How it was recognised",
    "Rank if hidden": "Rank when held out",
}
_NUMBERS = ("p", "q", "Seeds", "Genes", "Weight", "Rank when held out", "Match")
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
    """A table for the report, without its empty columns. A download has ``saved``, if given."""
    columns = {title: own for title, own in columns.items() if set(own) - {"", None}}
    saved = saved or columns
    rows = zip(zip(*finite(columns).values(), strict=True), *saved.values(), strict=True)
    return {
        "titles": [_SHOWN_AS.get(title, title) for title in columns],
        "numbers": _NUMBERS,
        "labelled": _LABELLED,
        "csv": csv_line(list(saved)),
        "rows": [{"cells": cells, "csv": csv_line(values)} for cells, *values in rows],
    }


def _symbols(record: Record, genes: list[str]) -> list[str]:
    parts = record.parts
    return genes if parts is None else [parts.symbols[parts.position[gene]] for gene in genes]


def _about_terms(record: Record, count: int, passing: int, over_all: bool) -> str:
    def are(number: int) -> str:
        return f"{number:,} terms are" if number > 1 else f"{number or 'No'} term is"

    family = "all terms" if over_all else "only the terms that annotate a seed, so it is too small"
    said = [f"The q-value is the p-value corrected for testing {family}."]
    if record.options["given_enriched"]:
        said.insert(0, f"{are(count)} given as enriched.")
    else:
        threshold = f"with a q-value of at most {record.parameters.alpha:g}"
        said.insert(0, f"{are(passing)} enriched among the seeds, {threshold}.")
        if count > passing:
            said.append(f"The method uses {count:,} terms, because its own test is less strict.")
    return " ".join(said + [f"The table shows the first {_TERMS} terms."] * (count > _TERMS))


def terms(record: Record) -> Listing | None:
    """The enriched terms, counted by the q that is shown; and any others that the method used."""
    table = record.enriched
    over_all = not all(map(is_missing, table.get("q_all", ())))
    q_column = "q_all" if over_all else "q"
    passing = [
        i for i, q in enumerate(table[q_column]) if q is not None and q <= record.parameters.alpha
    ]
    if not (record.options["given_enriched"] or METHODS[record.method].enriches):
        table = {name: [column[i] for i in passing] for name, column in table.items()}
    if not (count := len(table["term"])):
        return None
    table = head(table, _TERMS)
    shown = {
        "Term": table["name"],
        "p": table["p"],
        "q": table[q_column],
        "Seeds": table["seeds"],
        "Genes": table["size"],
        "Which seeds": [listing(_symbols(record, genes), 8) for genes in table["genes"]],
    }
    found = as_listing(shown, table)
    for row, term in zip(found["rows"], table["term"], strict=True):
        row["term"] = term
    return found | {"about": _about_terms(record, count, len(passing), over_all)}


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
            "Grade": [
                grade_in_words(record.grades.get(name, ""), record.graded_by.get(name, ""))
                for name in table["input"]
            ],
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

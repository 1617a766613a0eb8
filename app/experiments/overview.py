"""The experiments' results in a few rows, for a terminal or a notebook."""

from typing import Any

import pandas as pd

from brw.data.tables import Columns, from_frame


def subject(diseases: Any) -> str:
    """One disease's name, or how many there are."""
    return str(diseases[0]) if len(diseases) == 1 else f"{len(diseases):,} diseases"


def _intervals(rows: pd.DataFrame, name: str) -> list[str]:
    bounds = zip(rows[f"{name}_low"], rows[f"{name}_high"], strict=True)
    return [f"{low:.2f} to {high:.2f}" if low == low else "" for low, high in bounds]


def of_methods(summary: pd.DataFrame, differences: pd.DataFrame) -> Columns:
    """A row for each method, the best at the largest k first."""
    *cutoffs, deepest = sorted(set(summary["k"]))
    last = summary[summary["k"] == deepest].sort_values("recall", ascending=False, kind="stable")
    methods, best = last["method"].tolist(), last["method"].iloc[0]
    recall = summary.set_index(["k", "method"])["recall"].round(3)
    shown = [k for k in cutoffs if k in (10, 50) or len(cutoffs) < 3]
    table: Columns = {"method": methods}
    table |= {f"recall@{k}": [recall[k, name] for name in methods] for k in (*shown, deepest)}
    table["95% interval"] = _intervals(last, "recall")
    paired = differences[differences["disease"] == last["disease"].iloc[0]]
    paired = paired[(paired["metric"] == "recall") & (paired["k"] == deepest)]
    p = {frozenset(pair): value for *pair, value in paired[["method", "other", "p"]].to_numpy()}
    table[f"p vs {best}"] = [p.get(frozenset((name, best))) for name in methods]
    table["AUROC"] = last["auroc"].round(3).tolist()
    if (last["recall_all"] < last["recall"]).any():
        table[f"all@{deepest}"] = last["recall_all"].round(3).tolist()
    if "novel_recall" in last and last["novel_recall"].notna().any():
        table[f"novel@{deepest}"] = last["novel_recall"].round(3).tolist()
    return table


def footnotes(summary: pd.DataFrame, later: bool) -> list[str]:
    """Which genes the columns of `of_methods` count."""
    last = summary[summary["k"] == (deepest := summary["k"].max())]
    row, notes = last.iloc[0], []
    inside, outside = row["genes"], row["outside"]
    if later and outside:
        notes.append(
            f"{outside:,} of the {inside + outside:,} later genes are not in the data, and count "
            "as missed."
        )
    elif (last["recall_all"] < last["recall"]).any():
        notes.append(
            f"The column all@{deepest} is the recall if the known genes that are not in the "
            f"network count as missed ({outside:,} of {inside + outside:,})."
        )
    if "novel_recall" in last and last["novel_recall"].notna().any():
        notes.append(
            f"The column novel@{deepest} is the recall of the {row['novel_genes']:,} later genes "
            "that had no known disease, in a ranking of only the genes with no known disease."
        )
    return notes


def of_noise(table: pd.DataFrame) -> Columns:
    """Recall at the largest k: a row for each noise and strength, a column for each method."""
    last = table[table["k"] == table["k"].max()]
    means = last.pivot_table("recall", ["noise", "strength"], "method", sort=False).round(3)
    return from_frame(means.sort_index().reset_index())

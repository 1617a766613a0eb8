"""The tables of genes in the report and in the page."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from brw.data.tables import Columns, finite, records
from brw.loader.errors import listing
from brw.outputs import evidence
from brw.outputs.cards import GeneCards
from brw.outputs.listings import csv_line
from brw.ranking.columns import RankedGenes
from brw.ranking.explanation import share_rows
from brw.ranking.result import Ranking

Row = dict[str, Any]
SharesAt = Callable[[list[Row]], list[evidence.Explained]]  # rows of loci, to their "shares"
_NUMBERS = {"score": "Score", "p": "p", "z": "z", "fdr": "FDR", "stability": "Stability"}
_MARKS = ("also_in", "rejected", "gwas_studies")
_SAVED = ("rank", "gene", "symbol", "name", "novel", "reason", *_MARKS)
_SAVED_LOCI = ("locus", "gene", "symbol", "name", "novel", "runner_up", "not_ranked", "reason")
_SECOND_LIST = 30  # genes
_PRINTED = 4  # cards
_RIVALS = 6  # named after a locus's best gene


class GenePages:
    """Makes the tables. A report embeds their genes' cards; the ``live`` page asks for each one."""

    def __init__(self, ranking: Ranking, live: bool = False) -> None:
        self._record, self.live, self.cards = ranking.record, live, GeneCards(ranking)
        self._order: list[str] = []  # of the sources, the same in every heat map

    @property
    def only_novel(self) -> bool:
        """Whether the run ranks only genes with no known Mendelian disease."""
        return bool(self._record.options.get("novel"))

    def _open(self, cards: list[Row], novel: bool = False) -> None:
        if not self.live:
            self.cards.explain(cards, novel)
            self.cards.embed(cards)

    def _table(
        self,
        rows: list[Row],
        saved: tuple[str, ...],
        numbers: dict[str, str],
        explained: list[evidence.Explained],
        novel: bool = False,
    ) -> Row:
        parts, heat = self._record.parts, evidence.HeatMap("", [], [[] for _ in rows])
        if parts is not None:
            heat = evidence.heat_map(parts, explained, self._order)
            self._order = self._order or heat.columns
        names = [name for name in (*saved, *numbers) if rows and name in rows[0]]
        scores = self._record.novel if novel else self._record.ranked
        return {
            "rows": [
                row | {"heat": cells, "csv": csv_line([*(row.get(name) for name in names), *cells])}
                for row, cells in zip(rows, heat.rows, strict=True)
            ],
            "csv": csv_line([*names, *(f"{source} (%)" for source in heat.columns)]),
            "sources": heat.columns,
            "unit": heat.unit,
            "against": any(cell < 0 for cells in heat.rows for cell in cells),
            "numbers": numbers,
            "full_bars": {"probability": 1, "score": scores.genes and scores.row(1)["score"]},
            "marks_novel": "novel" in names and not novel and not self.only_novel,
        }

    def rows_at(self, ranked: RankedGenes, places: Sequence[int], novel: bool = False) -> Row:
        """The table of the genes at some places of the ranking, or of its ``novel`` list."""
        columns, parts = ranked.at(places), self._record.parts
        cards = [self.cards.outline(row, novel) for row in finite(records(columns))]
        explained = cards
        if self.live and ranked.split and parts and places:
            explained = [{"shares": share_rows(parts, own)} for own in ranked.split(places)]
        else:
            self.cards.explain(cards, novel)
        self._open(cards, novel)
        numbers = {name: title for name, title in _NUMBERS.items() if name in columns}
        return self._table(cards, _SAVED, numbers, explained, novel)

    def lists(self, top: int, loci: Columns | None = None) -> Row:
        """The tables of the best ``candidates``, of any ``loci``, and of the ``novel`` genes."""
        record = self._record
        ranked, novel = record.ranked, record.novel
        if not self.live:
            ranked = replace(ranked, unworded=ranked.first(), word=None)
        elif record.parts is None:  # only the headline is wanted of these genes
            ranked = RankedGenes(ranked.unworded)
        leaders = self.rows_at(ranked, range(len(ranked.genes))[:top])
        for row in leaders["rows"][:_PRINTED] if record.parts else ():
            self.cards.made(row)["printed"] = True
        found = {"candidates": leaders, "only_novel": self.only_novel}
        if loci and loci["gene"]:
            found["loci"] = self.loci(loci, top, {"score": "Score", "margin": "Margin"})
        if novel.genes:
            places = range(len(novel.genes))[: min(top, _SECOND_LIST)]
            found["novel"] = self.rows_at(novel, places, novel=True)
        return found

    def loci(
        self,
        table: Columns,
        top: int,
        numbers: dict[str, str],
        order: Sequence[str] = (),
        shares_at: SharesAt | None = None,
    ) -> Row:
        """Each locus's best gene, by score or in a given ``order``, with the genes that follow it.

        In a report the first two genes of the ``top`` loci open; cards for hundreds would take
        megabytes. With ``shares_at`` for the heat map, no other gene is explained in full, which
        takes time and memory for every seed.
        """
        members: dict[str, list[Row]] = defaultdict(list)
        for row in finite(records(table)):
            members[row["locus"]].append(row)
        ordered = sorted(members.values(), key=lambda own: -own[0]["score"])
        ordered = [members[locus] for locus in order] or ordered

        def cards_of(rows: list[Row]) -> list[Row]:
            return [self.cards.outline(self.cards.ranked(row)) for row in rows]

        self._open(cards_of([row for own in ordered[:top] for row in own[:2]]))
        explained = firsts = cards_of([own[0] for own in ordered])
        if shares_at and self._record.parts:
            explained = shares_at([own[0] for own in ordered])
        else:
            self.cards.explain(firsts)
        unranked, rows = defaultdict(list), []
        for row in records(self._record.unranked):
            unranked[row["locus"]].append(f"{row['input']} ({row['cause']})")
        for card, (best, *others) in zip(firsts, ordered, strict=True):
            card["reason"] = card.get("reason") or best["reason"]
            at_locus = {name: best[name] for name in ("locus", "reason", *numbers)} | {
                "runner_up": others[0]["symbol"] if others else "",
                "others": list(map(self.cards.made, others[:_RIVALS])),
                "not_ranked": listing(unranked[best["locus"]], _RIVALS),
                "further": [other["symbol"] for other in others[_RIVALS:]],
            }
            rows.append(card | at_locus)
        return self._table(rows, _SAVED_LOCI, numbers, explained)

    def anchor(self, nodes: list[Row]) -> None:
        """Give a network's nodes the anchors of their cards."""
        if self.live:
            return
        as_seed = "It is a seed: one of the genes that the ranking starts from"
        cards = [
            self.cards.outline(node, standing="" if node["role"] == "candidate" else as_seed)
            for node in nodes
        ]
        pairs = list(zip(nodes, cards, strict=True))
        self.cards.explain([card for node, card in pairs if node["role"] == "candidate"])
        self.cards.embed(cards)
        for node, card in pairs:
            node["anchor"] = card["anchor"]

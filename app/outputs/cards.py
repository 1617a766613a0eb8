"""The card that a gene opens to: the facts on the gene, and then the evidence for it."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from brw.analysis.arrays import row as neighbours
from brw.analysis.rankers import METHODS
from brw.data.tables import finite, records
from brw.loader.errors import listing
from brw.outputs import evidence
from brw.outputs.facts import GeneFacts
from brw.ranking.columns import RankedGenes
from brw.ranking.display import as_words
from brw.ranking.explanation import explain_many, gene_named
from brw.ranking.result import Ranking

Row = dict[str, Any]
_TERMS = 100  # of a gene, so that the lighter sources have some too


class GeneCards:
    """Makes each gene's card once. ``embedded`` gathers those that go into a report's file."""

    def __init__(self, ranking: Ranking) -> None:
        self._ranking, self._record = ranking, ranking.record
        self._facts, self._seeds = GeneFacts(self._record), self._record.known_genes()
        self._made: dict[tuple[str, bool], Row] = {}  # by gene, and whether of the second list
        self.embedded: list[Row] = []

    @cached_property
    def _places(self) -> dict[str, int]:
        return {gene: place for place, gene in enumerate(self._record.ranked.genes)}

    def ranked(self, known: Row) -> Row:
        """A gene's row of the ranking. A gene that is not ranked keeps what is ``known`` of it."""
        if (place := self._places.get(known["gene"])) is None:
            return known | {"rank": None, "novel": False}
        row: Row = finite(self._record.ranked.row(place + 1))
        return row

    def _standing(self, row: Row, novel: bool) -> str:
        if row["rank"] and (own := self._record.standing(row)):
            return f"It has {own}"
        score = f"a score of {as_words(row['score'])}"
        if row["rank"]:
            among = f"of {len(self._places):,}"
            among = "among the genes with no known Mendelian disease" if novel else among
            return f"It has rank {row['rank']:,} {among}, with {score}"
        if row["gene"] in self._seeds:
            return f"It is a seed, so it has no rank among the candidates. It has {score}"
        return f"It is not among the ranked genes. It would have {score}"

    def outline(self, row: Row, novel: bool = False, standing: str = "") -> Row:
        """What a table needs of a gene. `explain` and `embed` add the rest to the same card."""
        gene = row["gene"]
        if (gene, novel) not in self._made:
            self._made[gene, novel] = row | {
                "name": row.get("name") or self._facts.name(gene, row["symbol"]),
                "seed": gene in self._seeds,
                "standing": standing or self._standing(row, novel),
                "of_second_list": novel,
            }
        return self._made[gene, novel]

    def made(self, row: Row) -> Row:
        """A gene's card if it has one, or else its row."""
        return self._made.get((row["gene"], False), row)

    def _evidence(self, genes: Iterable[str], novel: bool = False) -> dict[str, Row]:
        """Each gene's score, with the evidence for it."""
        parts, walks = self._record.data()[0], "restart" in METHODS[self._ranking.method].parameters
        accounts = {}
        for each in explain_many(self._ranking, genes, novel=novel, paths=walks, terms=_TERMS):
            found = each.to_dict()
            found["shares"] = self._record.shown_shares(found["shares"])
            own = {"score": each.score, "shares": found["shares"]}
            accounts[each.gene] = evidence.account(parts, found) | own
        return accounts

    def explain(self, cards: list[Row], novel: bool = False) -> None:
        """Add their evidence, if the run still has its data."""
        new = {card["gene"]: card for card in cards if "shares" not in card}
        if new and self._record.parts is not None:
            for gene, account in self._evidence(new, novel).items():
                new[gene] |= account

    def _add_facts(self, card: Row) -> None:
        gene, parts = card["gene"], self._record.parts
        card |= self._facts.of(gene, card["symbol"]) | {"loci": self._record.loci_of(gene)}
        if parts is not None:
            near = neighbours(parts.evidence.network.edge_numbers, parts.position[gene]).tolist()
            partners = [parts.symbols[i] for i in near if parts.genes[i] in self._seeds]
            card["partners"] = listing(partners, 20)

    def embed(self, cards: list[Row]) -> None:
        """Put these cards in the report."""
        for card in cards:
            if "anchor" not in card:
                self._add_facts(card)
                self.embedded.append(card)
                card["anchor"] = f"gene-{len(self.embedded)}"

    def full_name(self, gene: str) -> str:
        """A gene's full name, or nothing."""
        parts = self._record.parts
        return self._facts.name(gene, parts.symbols[parts.position[gene]] if parts else gene)

    def _unlisted(self, gene: str) -> Row:
        parts = self._record.data()[0]
        row = self.ranked({"gene": gene, "symbol": parts.symbols[parts.position[gene]]})
        if not row["rank"] and self._record.unscored:
            return self.outline(row, standing=f"{gene} {self._record.unscored}")
        return self.outline(row | self._evidence([gene])[gene])

    def whole(self, name: str, listed: RankedGenes, novel: bool = False) -> Row:
        """The whole card of any gene, by any of its names, with its place among the ``listed``."""
        gene = name if name in listed.genes else gene_named(self._record.data()[0], name)
        if gene in listed.genes:
            (row,) = finite(records(listed.at([listed.genes.index(gene)])))
            self.explain([card := self.outline(row, novel)], novel)
        else:
            card = self._unlisted(gene)
        self._add_facts(card)
        return card

"""The result of a question from loci, and how it is shown."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.analysis import loci
from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Share
from brw.analysis.forecast.scores import Forecast
from brw.analysis.forecast.shares import Key
from brw.analysis.loci.genome import REACH, Nearby
from brw.analysis.loci.probabilities import Weights, distance_scores
from brw.data.tables import Columns, as_properties, is_missing, records
from brw.loader.errors import InputError, listing
from brw.outputs.evidence import shares_by_source
from brw.outputs.marks import marks
from brw.questions.inferred import InferredResult
from brw.questions.loci import tracks
from brw.questions.loci.methods_text import methods_paragraph
from brw.ranking.display import Line, as_percent, as_words, count_of
from brw.ranking.explanation import share_rows

if TYPE_CHECKING:
    from brw.outputs.genes import GenePages

CONFIDENT = 0.5  # a probability
CLOSENESS = "closeness to the lead"
_PARTS = {  # of a score, beside similarity: their columns and their names
    "score_distance": "distance from the lead",
    "score_support": "other independent signals",
    "score_coding": "protein change",
}
# Runs that do not record their weights were made with these, with similarity and without it.
_FORMER_WEIGHTS = {
    True: Weights(similarity=1.35, to_start=1.33, to_gene=0.2),
    False: Weights(to_start=1.49, to_gene=0.67),
}
_IN_THE_GRAPH = (
    *("rank", "score", "probability", "distance", "nearest", "reason", "support"),
    *("coding_probability", "score_similarity", *_PARTS, "gene_score"),
)


def _lines(
    title: str, picks: list[dict[str, Any]], top: int, scores_name: str | None
) -> Iterator[Line]:
    if picks:
        cut = f": the first {top} of {len(picks):,}" if 0 < top < len(picks) else ""
        yield Line(title + cut, is_heading=True)
    for row in picks[: top or None]:
        words = row["known"] and "known", row["flag"], *(mark.words for mark in marks(row))
        best = f"{row['symbol']} {row['probability']:.0%} ({row['name']})"
        best += "".join(f" [{each}]" for each in words if each)
        yield Line(best, f"  {row['locus']}: ")
        yield Line(row["reason"], "      ")
        rivals = [
            f"{each['symbol']} {each['probability']:.0%}{' (nearest)' if each['nearest'] else ''}"
            for each in row["others"]
            if each["nearest"] or each["probability"] >= 0.1
        ]
        if rivals:
            yield Line(listing(rivals, 4), "      next: ")
        scored = [x for x in (row, *row["others"]) if not is_missing(x.get("gene_score"))]
        if scored and (top_gene := max(scored, key=lambda x: x["gene_score"])) is not row:
            said = f"{top_gene['symbol']} {as_words(top_gene['gene_score'])} (not scored)"
            yield Line(said, f"      highest {scores_name}: ")


@dataclass(eq=False, kw_only=True)
class LociResult(InferredResult):
    """Each gene's probability at each locus."""

    kind = "loci"
    unscored = "is at none of this run's loci"
    table_names = ("loci", "leads")

    loci: Columns  # a row for each gene at each locus
    leads: Columns

    def picks(self) -> list[dict[str, Any]]:
        """Each locus's likeliest gene, with the ``others`` that follow it.

        First come the confident picks outside the MHC that are ``not_nearest`` to their leads.
        """
        by_locus: dict[str, list[dict[str, Any]]] = {}
        for row in records(self.loci):
            by_locus.setdefault(row["locus"], []).append(row)
        found = [best | {"others": others} for best, *others in by_locus.values()]
        for row in found:
            is_sure = row["probability"] >= CONFIDENT and not row["flag"]
            row["not_nearest"] = is_sure and not row["nearest"]
        return sorted(
            found, key=lambda x: (not x["not_nearest"], bool(x["flag"]), -x["probability"])
        )

    def known_genes(self) -> set[str]:
        at_loci = dict(zip(self.loci["gene"], self.loci["known"], strict=True))
        return {gene for gene in self.seeds["gene"] if at_loci.get(gene, True)}

    def main_table(self) -> Columns:
        return self.loci

    def first_gene(self) -> str:
        return str(self.picks()[0]["gene"])

    def standing(self, row: dict[str, Any]) -> str:
        said = f"a probability of {as_percent(row['probability'])} at {row['locus']}"
        if is_missing(score := row.get("gene_score")):
            return said
        return f"{said} (its {self.options['gene_scores']} of {as_words(score)} is not scored)"

    def basis(self) -> str:
        return f"at {count_of(self.leads['locus'], 'locus', 'loci')}"

    def scores_of(self, genes: Ints, novel: bool) -> Floats:
        gene = self.data()[0].genes[genes[0]]
        raise InputError(f"{gene} {self.unscored}. Choose a gene at one of them.")

    @property
    def _weights(self) -> Weights:
        recorded = self.options.get("score_weights")
        return Weights(**recorded) if recorded else _FORMER_WEIGHTS[self.options["by_likeness"]]

    @cached_property
    def _similarity(self) -> Forecast:
        parts, seeds = self.data()
        if not self.options["by_likeness"]:
            return Forecast(len(parts.genes), seeds.genes[:0], np.empty(0), [])
        genome = parts.builds[self.options["build"]].genome
        return loci.similarity(parts.evidence, genome, seeds).scaled(self._weights.similarity)

    def _own_parts(self, rows: list[dict[str, Any]]) -> dict[Key, Floats]:
        """The parts of some rows' scores that depend on the locus."""
        if "score_weights" in self.options:
            return {(name, None): np.array([row[x] for row in rows]) for x, name in _PARTS.items()}
        to_start, to_gene = np.transpose([(x["distance_to_start"], x["distance"]) for x in rows])
        unused = np.zeros(len(rows), dtype=int)
        distance = distance_scores(Nearby(unused, unused, to_start, to_gene), self._weights)
        return {(_PARTS["score_distance"], None): distance}

    def forecast(self) -> Forecast:
        """A gene's parts are those at the locus where it is likeliest."""
        parts, found = self.data()[0], self._similarity
        best = set(zip(self.ranked.genes, self.columns["locus"], strict=True))
        rows = [row for row in records(self.loci) if (row["gene"], row["locus"]) in best]
        genes = [parts.position[row["gene"]] for row in rows]
        priors = dict(found.priors)
        for key, values in self._own_parts(rows).items():
            priors[key] = np.zeros(found.size)
            priors[key][genes] = values
        return replace(found, priors=priors)

    def shown_shares(self, shares: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """Distance is measured from the edge of the window, so that being near counts for a gene.

        In the score it is a penalty, which is 0 only at a gene's start. Adding the same number to
        all genes of a locus changes no probability.
        """
        edge, unused = np.array([REACH]), np.zeros(1, dtype=int)
        (farthest,) = distance_scores(Nearby(unused, unused, edge, edge), self._weights).tolist()
        kind = _PARTS["score_distance"]
        distance = sum(each["share"] for each in shares if each["kind"] == kind)
        closeness = {"source": CLOSENESS, "kind": kind, "share": max(distance - farthest, 0.0)}
        return [closeness, *(each for each in shares if each["kind"] != kind)]

    def _shares_at(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """By source alone, which takes no time for each seed."""
        parts, own = self.data()[0], self._own_parts(rows)
        found = shares_by_source(self._similarity, [parts.position[row["gene"]] for row in rows])
        for place, shares in enumerate(found):
            shares += [Share(*key, float(values[place])) for key, values in own.items()]
        return [{"shares": self.shown_shares(share_rows(parts, shares))} for shares in found]

    def loci_of(self, gene: str) -> list[dict[str, Any]]:
        places = [place for place, each in enumerate(self.loci["gene"]) if each == gene]
        names = "locus", "probability", "nearest"
        rows = [{name: self.loci[name][place] for name in names} for place in places]
        return sorted(rows, key=lambda row: -row["probability"])

    def locus_card(self, name: str) -> dict[str, Any] | None:
        return next((tracks.track(x, {}) for x in self.picks() if x["locus"] == name), None)

    def graph_rows(self) -> dict[str, list[dict[str, Any]]]:
        rows: dict[str, Any] = {
            name: {"properties": row | {"name": name, "build": self.options["build"]}, "genes": []}
            for name, row in zip(
                self.leads["locus"], as_properties(self.leads, ["locus"]), strict=True
            )
        }
        own = as_properties(
            {name: self.loci[name] for name in _IN_THE_GRAPH if name in self.loci}, ()
        )
        for locus, gene, row in zip(self.loci["locus"], self.loci["gene"], own, strict=True):
            rows[locus]["genes"].append({"gene": gene, "properties": row})
        return {"runs/loci": list(rows.values())}

    def graph_keys(self) -> list[str]:
        return [*self.leads, *_IN_THE_GRAPH]

    def summary(self, top: int) -> Iterator[Line]:
        count, picks = count_of(self.leads["locus"], "locus", "loci"), self.picks()
        yield Line(f"{count} on {self.options['build']}, with {len(self.ranked.genes):,} genes.")
        yield from map(Line, (self.trust["sentence"], *self.notes))
        scores_name = self.options.get("gene_scores")
        first = [row for row in picks if row["not_nearest"]]
        yield from _lines(
            "Loci where the likely gene is not the nearest one", first, top, scores_name
        )
        title = "The other loci" if first else "The likeliest gene at each locus"
        yield from _lines(title, picks[len(first) :], top, scores_name)

    def methods_paragraph(self) -> str:
        return methods_paragraph(self, self.leads, self.loci)

    def sections(self, pages: "GenePages", top: int, repeats: int) -> dict[str, Any]:
        picks = self.picks()
        order = [pick["locus"] for pick in picks]
        numbers = {"probability": "Probability"}
        if name := self.options.get("gene_scores"):
            numbers["gene_score"] = f"{name} (not scored)"
        table = pages.loci(self.loci, top, numbers, order, self._shares_at)
        anchors = {card["gene"]: card["anchor"] for card in pages.cards.embedded}
        for number, (pick, row) in enumerate(zip(picks, table["rows"], strict=True), 1):
            is_embedded = not pages.live and number <= tracks.MOST
            pick["opens"] = row["opens"] = is_embedded and f"locus-{number}"
        drawn = picks[: tracks.SHOWN if pages.live else tracks.MOST]
        return {
            "candidates": {"rows": []},
            "loci": table | {"loci_open": True},
            "picks": picks,
            "tracks_of": [tracks.track(pick, anchors) for pick in drawn],
            "tracks_shown": tracks.SHOWN,
            "genome": tracks.overview(self.options["build"], self.leads, picks),
        }

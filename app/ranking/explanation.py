"""Why a gene has its score."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from brw.analysis.arrays import Ints, row
from brw.analysis.attribution import Attribution, Share, strongest_paths
from brw.analysis.forecast.scores import KNOWN, SIMILARITY
from brw.analysis.forecast.sources import FEATURES, NETWORK, SETS
from brw.analysis.walks.transition import plain_transition
from brw.data.assembly import Assembly
from brw.data.tables import frame, from_rows
from brw.loader.errors import InputError
from brw.loader.genes.names import tidy
from brw.ranking import display
from brw.ranking.pictures import figures
from brw.ranking.result import Ranking
from brw.ranking.weights import source_name

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

PATHS = 5
LEADING_TERMS = 30


@dataclass(frozen=True, eq=False)
class Explanation:
    """A gene's score, divided into the contributions of seeds, terms and sources.

    `explain` returns an object of this class. You do not create one yourself.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> ranking = brw.prioritize(data, ["FANCA", "FANCC", "FANCD2", "FANCG"], method="rwr")
    >>> explanation = brw.explain(ranking, "FANCL")
    >>> explanation.is_seed
    False
    >>> sorted(explanation.seeds["seed"])
    ['FANCA', 'FANCC', 'FANCD2', 'FANCG']
    """

    gene: str
    """The gene that is explained."""
    rank: int | None
    """The gene's rank, or None if it is not among the ranked genes."""
    score: float
    """The gene's score."""
    _content: dict[str, Any]

    def _table(self, name: str, *columns: str) -> pd.DataFrame:
        return frame(from_rows(columns, ([row[c] for c in columns] for row in self._content[name])))

    @property
    def is_seed(self) -> bool:
        """Whether the gene is one of the known genes that the ranking started from."""
        return bool(self._content["is_seed"])

    @property
    def shares(self) -> pd.DataFrame:
        """The contributions to the score, which add up to the score.

        The columns are ``source``, ``share`` (the contribution) and ``kind`` (the kind of source).
        """
        return self._table("shares", "source", "share", "kind")

    @property
    def seeds(self) -> pd.DataFrame:
        """The contribution of each seed, in the columns ``seed`` and ``share``."""
        return self._table("seeds", "seed", "share")

    @property
    def terms(self) -> pd.DataFrame:
        """The contribution of each annotation term.

        The columns are ``term``, ``name``, ``share`` (the contribution), ``own`` (whether the term
        annotates this gene), ``source`` and ``seeds`` (the seeds that have the term).
        """
        return self._table("terms", "term", "name", "share", "own", "source", "seeds")

    @property
    def features(self) -> pd.DataFrame:
        """The contribution of each gene feature, such as the expression in one tissue.

        The columns are ``feature``, ``share`` (the contribution) and ``source``.
        """
        return self._table("features", "feature", "share", "source")

    @property
    def paths(self) -> pd.DataFrame:
        """The most probable paths through the network from the nearest seeds to the gene.

        The columns are ``path`` (a list of genes) and ``probability`` (that of a random walk taking
        this path).
        """
        return self._table("paths", "path", "probability")

    def to_dict(self) -> dict[str, Any]:
        """Convert the whole explanation to plain Python values.

        Returns
        -------
        dict
            The same content that ``brw explain --json`` prints.
        """
        return {"gene": self.gene, "rank": self.rank, "score": self.score, **self._content}

    def plot(self, path: str | Path | None = None) -> Figure | None:
        """Draw the contributions to the score as a bar chart.

        Parameters
        ----------
        path : str or path, optional
            The file in which to save the figure. Its name must end in ``.png``, ``.svg`` or
            ``.pdf``.

        Returns
        -------
        matplotlib.figure.Figure or None
            The figure, or None if it was saved to ``path``.
        """
        shares = [(row["source"], row["share"]) for row in self._content["shares"]]
        return figures.finish(figures.share_bars(self._title, shares), path)

    @property
    def _title(self) -> str:
        place = f"rank {self.rank}" if self.rank else "a seed" if self.is_seed else "not ranked"
        return f"{self._content['symbol']}: {place}, score {self.score:.3g}"

    def _repr_html_(self) -> str:
        shares = from_rows(
            ("source", "share"), self.shares[["source", "share"]].to_numpy().tolist()
        )
        facts = f"{self._content['method']} for {self._content['disease']}"
        return display.as_html(self._title, facts, shares)

    def __repr__(self) -> str:
        return f"<Explanation: {self.gene}, rank {self.rank}, score {self.score:.4g}>"


def _source(parts: Assembly, share: Share) -> str:
    if share.index is None:
        return "has a known disease" if share.kind == KNOWN else share.kind
    if share.kind in (SETS, NETWORK, FEATURES):
        return source_name(parts, share.kind, share.index)
    if share.kind == SIMILARITY:
        return f"{share.kind} in {parts.features[share.index].name}"
    match share.kind:
        case "seed":
            return parts.genes[share.index]
        case "term":
            return parts.terms.name(share.index)
        case "annotations":
            return f"terms of {parts.terms.sources[share.index]}"
    return f"{share.kind} in {parts.network_names[share.index]}"


def _largest_first(values: dict[int, float]) -> list[tuple[int, float]]:
    return sorted(values.items(), key=lambda item: -item[1])


def _by_share(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return sorted(rows, key=lambda row: -row["share"])


def share_rows(parts: Assembly, shares: Iterable[Share]) -> list[dict[str, Any]]:
    """The parts of a score with the names of their sources, the largest first."""
    return _by_share(
        [
            {"source": _source(parts, each), "share": each.value, "kind": each.kind}
            for each in shares
        ]
    )


def _term_rows(
    parts: Assembly, found: Attribution, gene: int, seeds: Ints, most: int | None
) -> list[dict[str, Any]]:
    terms, annotations, rows = parts.terms, parts.evidence.annotations, []
    own = set(row(annotations.labels, gene).tolist())
    prefix = "terms of " * any(share.kind == "annotations" for share in found.shares)
    for term, share in _largest_first(found.terms)[:most]:
        if term in found.holders:  # the gene has it, or a term below it
            holders, has = found.holders[term], True
        else:
            members = np.intersect1d(row(annotations.members, term), seeds, assume_unique=True)
            holders, has = members.tolist(), term in own
        rows.append(
            {"term": terms.locate(term)[1], "name": terms.name(term), "share": share, "own": has}
            | {"source": prefix + terms.source(term), "seeds": [parts.genes[i] for i in holders]}
        )
    for source, share in found.other_terms.items() if most is None else ():
        rows.append(
            {"term": "", "name": "terms that no seed has", "share": share, "own": True}
            | {"source": terms.sources[source], "seeds": []}
        )
    return _by_share(rows)


def _feature_rows(parts: Assembly, found: Attribution) -> list[dict[str, Any]]:
    rows = []
    for table, shares in found.features.items():
        source, _, columns = parts.features[table]
        names = [*columns, "the profile as a whole"]
        rows += [{"feature": names[i], "share": x, "source": source} for i, x in shares.items()]
    return _by_share(rows)


def gene_named(parts: Assembly, name: str) -> str:
    """The gene that a symbol, an alias or an ID means."""
    if name in parts.position:
        return name
    fate = parts.resolve(tidy(str(name)))
    if not fate.gene:
        detail = f" ({fate.detail})" if fate.detail else ""
        raise InputError(f"{name} is {fate.fate}{detail}. Give a gene of the ranking.")
    return fate.gene


def explain_many(
    ranking: Ranking,
    genes: Iterable[str],
    *,
    novel: bool = False,
    paths: bool = False,
    terms: int | None = LEADING_TERMS,
) -> list[Explanation]:
    """`explain` for many genes at once, with their leading ``terms`` and, if asked, ``paths``.

    ``novel`` explains their scores in the run's second list, that of genes with no known disease.
    """
    record, (parts, seeds) = ranking.record, ranking.record.data()
    positions = np.array([parts.position[gene_named(parts, gene)] for gene in genes], dtype=int)
    if not len(positions):
        return []
    novel = novel and not record.options.get("novel")
    listed = record.novel if novel else record.ranked
    places = {gene: place for place, gene in enumerate(listed.genes)}
    ranked = [places.get(parts.genes[gene]) for gene in positions.tolist()]
    scores = np.array([0.0 if i is None else listed.unworded["score"][i] for i in ranked])
    if unranked := [i for i, place in enumerate(ranked) if place is None]:
        scores[unranked] = record.scores_of(positions[unranked], novel)
    split, onward = record.shares_of(positions, scores, novel), 1 - ranking.parameters.restart

    def explanation(gene: int, place: int | None, score: float, found: Attribution) -> Explanation:
        routes = []
        if paths:
            transition = found.transition or parts.evidence.derived(plain_transition)
            routes = strongest_paths(transition, seeds.genes, gene, onward, PATHS)
        content = {
            "symbol": parts.symbols[gene],
            "is_seed": record.is_seed(parts.genes[gene]),
            "method": ranking.method,
            "disease": ranking.disease,
            "shares": share_rows(parts, found.shares),
            "seeds": [{"seed": parts.genes[i], "share": x} for i, x in _largest_first(found.seeds)],
            "terms": _term_rows(parts, found, gene, seeds.genes, terms),
            "features": _feature_rows(parts, found),
            "paths": [
                {"path": [parts.genes[i] for i in way], "probability": p} for way, p in routes
            ],
        }
        return Explanation(parts.genes[gene], None if place is None else place + 1, score, content)

    return list(map(explanation, positions.tolist(), ranked, scores.tolist(), split))


def explain(ranking: Ranking, gene: str) -> Explanation:
    """Explain why a gene has its score in a ranking.

    Parameters
    ----------
    ranking : Ranking
        A result of `find`, `loci` or `prioritize`, or a stored run.
    gene : str
        The symbol or another name of the gene.

    Returns
    -------
    Explanation
        The contributions of the seeds, terms and sources to the score, and the paths through the
        network from the seeds to the gene.

    Raises
    ------
    InputError
        If the gene is not in the data, or if the data of a stored run is no longer loaded.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> ranking = brw.prioritize(data, ["FANCA", "FANCC", "FANCD2", "FANCG"], method="rwr")
    >>> explanation = brw.explain(ranking, "FANCL")
    >>> explanation.shares[["source", "share"]].round(4)
       source   share
    0   FANCA  0.0038
    1   FANCC  0.0037
    2   FANCG  0.0035
    3  FANCD2  0.0027
    """
    return explain_many(ranking, [gene], paths=True, terms=None)[0]

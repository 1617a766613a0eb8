"""What two diseases share: candidates, terms and a place in the network."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from brw.analysis.arrays import Floats, Ints
from brw.analysis.enrichment import among_all_terms
from brw.analysis.errors import AnalysisError
from brw.analysis.statistics.separation import separation, with_null
from brw.data.assembly import Assembly
from brw.data.seeds.placing import place
from brw.data.tables import Columns, from_frame
from brw.experiments.disease_plots import SIDES, Statistic, disease_overlap, tally, varied
from brw.loader.errors import listing
from brw.loader.tidy import GeneList
from brw.progress import log
from brw.ranking.display import as_html
from brw.ranking.enrichment import testable_evidence
from brw.ranking.pictures import figures
from brw.ranking.result import Ranking

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ALPHA = 0.05
MOST_PERMUTATIONS = 100_000
_SEPARATION = (
    *("s", "null_mean", "null_sd", "z", "p", "within_first", "within_second"),
    *("between", "between_null", "between_p"),
)
_TERMS = ["term", "name", "source", "found_in", "first_q", "second_q"]


@dataclass(frozen=True, eq=False)
class DiseaseComparison:
    """The candidates, terms and seeds that two diseases share, and their distance in the network.

    `compare_diseases` returns an object of this class. You do not create one yourself. In each of
    its tables, the column ``found_in`` is ``"both"``, ``"first"`` or ``"second"``.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> first = brw.prioritize(data, disease="Fanconi anemia")
    >>> second = brw.prioritize(data, disease="Hereditary breast and ovarian cancer")
    >>> comparison = brw.compare_diseases(first, second, permutations=100)
    >>> comparison.seeds.query("found_in == 'both'")["symbol"].tolist()
    ['BRCA1', 'BRCA2', 'BRIP1', 'PALB2', 'RAD51', 'RAD51C']
    """

    names: tuple[str, str]
    """The names of the first and the second disease."""
    table: pd.DataFrame
    """The top candidates of both diseases, with the shared ones first.

    The columns are ``gene``, ``symbol``, ``found_in``, ``first_rank``, ``second_rank`` and
    ``seed_of``. The last says if a candidate for one disease is a known gene of the other.
    """
    terms: pd.DataFrame
    """The terms that are enriched in one or both diseases.

    The columns are ``term``, ``name``, ``source``, ``found_in``, ``first_q`` and ``second_q``. The
    q-values are corrected for all terms.
    """
    seeds: pd.DataFrame
    """The known genes of both diseases, in the columns ``gene``, ``symbol`` and ``found_in``."""
    separation: dict[str, float]
    """The network separation of the two sets of seeds, and the numbers behind it.

    - ``s`` is the separation. Below 0, the two sets overlap.
    - ``null_mean`` and ``null_sd`` describe the separation of random genes with the same degrees.
    - ``z`` and the two-sided ``p`` compare ``s`` with those random genes.
    - ``within_first``, ``within_second`` and ``between`` are the mean distances within and between
      the sets.
    - ``between_null`` is the mean distance between random sets, and ``between_p`` is the p-value
      for a distance as short as ``between``.
    """
    null: Floats
    """The separation of each pair of random gene sets."""
    _between_null: Floats = field(default_factory=lambda: np.empty(0))

    @property
    def verdict(self) -> str:
        """Sentences that say how near the two sets of seeds are to each other in the network."""
        s, mean, spread, _, p, _, _, between, usual, nearer = self.separation.values()
        if np.isnan(p):
            return "The network separation could not be measured."
        near = nearer <= ALPHA
        if p > ALPHA:
            where = (
                "lie near each other"
                if near
                else "lie no nearer to each other than expected by chance"
            )
        elif s < mean:
            where = "overlap"
        else:
            where = "form distinct but neighbouring modules" if near else "form separate modules"
        return (
            f"The two sets of seeds {where} in the network. Their separation is {s:.2f}, and that "
            f"of random genes with the same degrees is {mean:.2f} ± {spread:.2f} (p = {p:.2g}). "
            f"On average the two sets are {between:.2f} steps apart, and random sets are "
            f"{usual:.2f} steps apart (p = {nearer:.2g})."
        )

    def counts(self) -> Columns:
        """Count the seeds, candidates and terms that are shared, and those of only one disease.

        Returns
        -------
        dict of list
            A table as a mapping of column names to values. The columns are ``count of``, ``both``,
            ``first`` and ``second``.
        """
        tables = {"seeds": self.seeds, "top candidates": self.table, "enriched terms": self.terms}
        rows = [tally(table) for table in tables.values()]
        return {"count of": list(tables)} | {side: [row[side] for row in rows] for side in SIDES}

    def plot(self, path: str | Path | None = None) -> Figure | None:
        """Draw the counts, the network separation, and the best shared candidates and terms.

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
        found, tables = self.separation, (self.table, self.terms)
        title, unit = (
            f"Separation (p = {found['p']:.2g})",
            "Network separation (below 0, the two sets overlap)",
        )
        drawn = Statistic(title, unit, found["s"], self.null)
        if found["p"] > ALPHA and len(self._between_null):  # the verdict is then on nearness
            title = f"Distance between the two sets (p = {found['between_p']:.2g})"
            unit = "Mean steps to the nearest seed of the other disease"
            drawn = Statistic(title, unit, found["between"], self._between_null)
        figure = disease_overlap(self.names, self.counts(), *tables, drawn, self.verdict)
        return figures.finish(figure, path)

    def __repr__(self) -> str:
        genes, terms = tally(self.table)["both"], tally(self.terms)["both"]
        facts = f"{genes:,} candidates and {terms:,} terms, separation {self.separation['s']:.2f}"
        return f"<DiseaseComparison: {' and '.join(self.names)} share {facts}>"

    def _repr_html_(self) -> str:
        shared = self.table.drop(columns="gene"), varied(self.terms, 5).drop(columns="found_in")
        return (
            as_html(" and ".join(self.names), self.verdict, self.counts())
            + as_html("Candidates", "", from_frame(shared[0]))
            + as_html("Shared terms", "", from_frame(shared[1]))
        )


def _side(first: bool, second: bool) -> str:
    return "both" if first and second else "first" if first else "second"


def _in_order(rows: Iterable[tuple[Any, ...]], columns: list[str], by: list[float]) -> pd.DataFrame:
    """The shared rows, then the first's and the second's, each in ascending order of ``by``."""
    table = pd.DataFrame(rows, columns=columns)
    order = np.lexsort((by, [SIDES.index(side) for side in table["found_in"]]))
    return table.iloc[order].reset_index(drop=True)


def _symbols(ranking: Ranking) -> dict[str, str]:
    """Each gene's symbol, which pairs it across networks that name their genes differently."""
    record = ranking.record
    symbols = {gene: gene for gene in record.seeds["gene"]}
    symbols |= zip(record.columns["gene"], record.columns["symbol"], strict=True)
    if record.parts:
        symbols |= zip(record.parts.genes, record.parts.symbols, strict=True)
    return symbols


def _genes(pair: tuple[Ranking, Ranking], k: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables of candidates and of seeds."""
    same = pair[0].record.sources[0]["checksum"] == pair[1].record.sources[0]["checksum"]
    names: dict[str, tuple[str, str]] = {}
    seeds, ranks = list[set[str]](), list[dict[str, int]]()
    for ranking in pair:
        symbols, columns = _symbols(ranking), ranking.record.columns
        keys = {gene: gene if same else symbol for gene, symbol in symbols.items()}
        names = {keys[gene]: (gene, symbol) for gene, symbol in symbols.items()} | names
        seeds.append({keys[gene] for gene in ranking.record.known_genes()})
        scored = (keys[g] for g, x in zip(columns["gene"], columns["score"], strict=True) if x)
        ranked = dict.fromkeys(gene for gene in scored if gene not in seeds[-1])
        ranks.append({gene: rank for rank, gene in enumerate(ranked, 1)})
    rows, worst = [], []
    for gene in dict.fromkeys(gene for own in ranks for gene in list(own)[:k]):
        places = [own.get(gene, k + 1) for own in ranks]
        known = _side(*(gene in own for own in seeds)) if gene in seeds[0] | seeds[1] else ""
        found = _side(*(rank <= k for rank in places))
        rows.append((*names[gene], found, *(own.get(gene) for own in ranks), known))
        worst.append(float(max(rank for rank in places if rank <= k)))
    kinds = {"first_rank": "Int64", "second_rank": "Int64"}
    table = _in_order(rows, ["gene", "symbol", "found_in", *kinds, "seed_of"], worst).astype(kinds)
    every = sorted(seeds[0] | seeds[1])
    listed = [(*names[gene], _side(*(gene in own for own in seeds))) for gene in every]
    return table, _in_order(listed, ["gene", "symbol", "found_in"], [0.0] * len(listed))


def _terms(parts: Assembly, seeds: list[Ints]) -> pd.DataFrame:
    q, terms = np.ones((2, len(parts.terms.ids))), parts.terms
    evidence = testable_evidence(parts)
    for own, genes in zip(q, seeds, strict=True):
        tested = among_all_terms(evidence, genes)
        own[tested.terms] = tested.q
    passes = q <= ALPHA
    found = np.flatnonzero(passes.any(axis=0)).tolist()
    rows = (
        (terms.ids[i], terms.name(i), terms.source(i), _side(*passes[:, i]), *q[:, i])
        for i in found
    )
    return _in_order(rows, _TERMS, (q * passes).max(axis=0)[found].tolist())


def _as_low(value: float, null: Floats) -> float:
    return float(1 + (null <= value + 1e-12).sum()) / (1 + len(null))


def _separation(
    parts: Assembly, seeds: list[Ints], draws: int, random_seed: int
) -> tuple[dict[str, float], Floats, Floats] | None:
    network = parts.evidence.network
    linked = [genes[network.degrees[genes] > 0] for genes in seeds]
    if min(map(len, linked)) < 2:
        log.warning(
            "The network separation was not measured, because it needs two seeds with an "
            "interaction in each disease."
        )
        return None
    if lone := np.setdiff1d(np.concatenate(seeds), np.concatenate(linked)).tolist():
        names = listing([parts.symbols[gene] for gene in lone])
        log.info(
            "These seeds are left out of the network separation, because they have no "
            "interaction: %s.",
            names,
        )
    swap = linked[0].tolist() > linked[1].tolist()  # the same draws, whichever is named first
    first, second = linked[::-1] if swap else linked
    measured = with_null(network, first, second, draws, np.random.default_rng(random_seed))
    values = separation(measured)
    valid = ~np.isnan(values[1:])
    s, null, between, usual = values[0], values[1:][valid], measured[0, 2], measured[1:, 2][valid]
    if np.isnan(s) or len(null) < 2:
        log.warning(
            "The network separation was not measured, because the network has too few paths "
            "between the seeds."
        )
        return None
    mean, spread = null.mean(), null.std(ddof=1)
    z, p = (s - mean) / spread if spread else np.nan, 2 * min(_as_low(s, null), _as_low(-s, -null))
    within = measured[0, [1, 0] if swap else [0, 1]]
    numbers = s, mean, spread, z, min(p, 1), *within, between, usual.mean(), _as_low(between, usual)
    return dict(zip(_SEPARATION, map(float, numbers), strict=True)), null, usual


def _common_data(pair: tuple[Ranking, Ranking]) -> tuple[Assembly, list[Ints]] | None:
    """The data of the ranking that has more terms, and both sets of seeds on it."""
    held = [(each.record.parts, each) for each in pair if each.record.parts]
    if not held:
        log.warning("The runs' sources are no longer loaded, so only their genes are compared.")
        return None
    parts, owner = max(held, key=lambda each: len(each[0].terms.ids))
    placed = [place(parts, "", GeneList(each.record.seeds["gene"])) for each in pair]
    if len({each.record.sources[0]["checksum"] for each in pair}) > 1:
        log.warning(
            "The networks differ between the two rankings. The terms and the separation are "
            "computed with the data of %s.",
            owner.title,
        )
    if lost := [fate.input for known in placed for fate in known.fates if not fate.gene]:
        log.warning("Seeds that this network lacks are left out: %s.", listing(lost))
    return parts, [known.seeds.genes for known in placed]


def compare_diseases(
    first: Ranking, second: Ranking, *, k: int = 200, permutations: int = 1000, random_seed: int = 0
) -> DiseaseComparison:
    """Compare two diseases by their candidates, their enriched terms and their network distance.

    A term counts as enriched if its q-value, corrected for all terms, is at most 0.05. The network
    separation of the seeds is the measure of Menche et al. (2015).

    Parameters
    ----------
    first : Ranking
        The ranking for the first disease.
    second : Ranking
        The ranking for the second disease, preferably by the same method and on the same data.
    k : int, default=200
        The number of top genes of each ranking to compare.
    permutations : int, default=1000
        The number of pairs of random gene sets with which the separation is tested. The random
        genes have the same degrees as the seeds.
    random_seed : int, default=0
        The seed of the random number generator. The same number gives the same result.

    Returns
    -------
    DiseaseComparison
        What the two diseases share, and what belongs to only one of them.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> first = brw.prioritize(data, disease="Fanconi anemia")
    >>> second = brw.prioritize(data, disease="Dilated cardiomyopathy")
    >>> brw.compare_diseases(first, second, permutations=100).verdict
    'The two sets of seeds form separate modules in the network. ...'
    """
    if k < 1 or not 2 <= permutations <= MOST_PERMUTATIONS or random_seed < 0:
        raise AnalysisError(
            f"--k must be 1 or more, --permutations must be from 2 to {MOST_PERMUTATIONS:,}, and "
            "--random-seed must be 0 or more."
        )
    pair, names = (first, second), (first.title, second.title)
    if names[0] == names[1]:
        names = f"{names[0]} ({first.id or 'first'})", f"{names[1]} ({second.id or 'second'})"
    if first.method != second.method:
        log.warning(
            "The methods differ between the two rankings (%s and %s). They would give different "
            "candidates even for the same disease.",
            first.method,
            second.method,
        )
    table, seeds = _genes(pair, k)
    terms, measured = pd.DataFrame(columns=_TERMS), None
    if common := _common_data(pair):
        terms, measured = _terms(*common), _separation(*common, permutations, random_seed)
    measured = measured or (dict.fromkeys(_SEPARATION, np.nan), np.empty(0), np.empty(0))
    return DiseaseComparison(names, table, terms, seeds, *measured)

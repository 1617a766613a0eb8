"""Ranking the genes for a case's phenotypes."""

from dataclasses import replace
from typing import Any

import numpy as np

from brw.analysis import phenotypes
from brw.analysis.arrays import Ints, best_first
from brw.analysis.forecast.scores import Forecast
from brw.analysis.phenotypes import HAS, LACKS, LIKE, Matched
from brw.analysis.rankers import BEST
from brw.data.assembly import Assembly
from brw.data.narrowing import without
from brw.data.phenotypes import Phenotypes
from brw.data.questions.case import Case, Given
from brw.data.tables import Columns, from_rows, records
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import MATCHED, Fate
from brw.ranking.candidates import read_candidates, unranked
from brw.ranking.options import words_of
from brw.ranking.reasons import LEADERS
from brw.ranking.record import ENRICHED_COLUMNS, SELF_SEEDED, Record
from brw.ranking.result import Ranking
from brw.ranking.scoring import (
    SECOND_LIST,
    Request,
    allowed_genes,
    describing_columns,
    exclusions,
    leading_columns,
)
from brw.ranking.weights import weight_rows
from brw.ranking.wording import reasons_for

RESEARCH_ONLY = "brw is for research, and not for diagnosis."
DISEASES = 20
# From this match of the best disease on: the verdict, its words, and how often the solved gene of
# published cases was in the top 10 and the top 100. benchmarks/phenotypes.py measures them.
TRUST = (
    (5.0, "strong", "A specific query", 43, 58),
    (4.0, "some", "A fairly specific query", 33, 49),
    (3.0, "some", "A vague query", 19, 39),
    (-np.inf, "none", "Too vague to rank by", 0, 0),
)


def _known(parts: Assembly) -> Phenotypes:
    assert parts.phenotypes is not None  # the case was read by them
    return parts.phenotypes


def _trust(matched: Matched) -> dict[str, Any]:
    best = float(matched.diseases.max())
    _, verdict, lead, ten, hundred = next(each for each in TRUST if best >= each[0])
    found = f"{lead}: the best disease stands {best:.1f} standard deviations out."
    record = (
        f"Of published cases like that, {ten}% had their gene in the genome's top 10, and "
        f"{hundred}% in its top 100."
    )
    sentence = f"{found} {record if hundred else 'Add the rarest findings.'}"
    return {"sentence": sentence, "verdict": verdict, "specificity": best}


class _Account:
    """Says what the best diseases of some genes explain."""

    def __init__(self, parts: Assembly, case: Case, matched: Matched, diseases: Ints) -> None:
        self._known, self._matched, self._count = _known(parts), matched, len(case.present)
        terms, diseases = np.r_[case.present, case.excluded], np.unique(diseases[diseases >= 0])
        self._names = [self._known.names[term] for term in terms.tolist()]
        fits = self._known.knowledge.fits(diseases, terms).tolist()
        self.fits: dict[int, list[int]] = dict(zip(diseases.tolist(), fits, strict=True))

    def terms(self, disease: int, fit: int, excluded: bool = False) -> list[str]:
        pairs = list(zip(self._names, self.fits[disease], strict=True))
        return [
            name
            for name, own in (pairs[self._count :] if excluded else pairs[: self._count])
            if own == fit
        ]

    def reason(self, gene: int) -> str:
        disease = int(self._matched.best_disease[gene])
        clauses = {
            "explains": self.terms(disease, HAS),
            "has something like": self.terms(disease, LIKE),
            "does not explain": self.terms(disease, LACKS),
            "would have the excluded": self.terms(disease, HAS, excluded=True),
        }
        said = "; ".join(f"{verb} {listing(names, 4)}" for verb, names in clauses.items() if names)
        return f"{self._known.disease_names[disease]}: {said}"


def _genes(parts: Assembly, found: Forecast, order: Ints, reasons: dict[int, str]) -> Columns:
    ranked = order.tolist()
    said = [reasons.get(gene, "") for gene in ranked]
    return leading_columns(parts, found.scores, ranked) | describing_columns(parts, ranked, said)


def _diseases(parts: Assembly, matched: Matched, best: Ints, account: _Account) -> Columns:
    known, causes = _known(parts), _known(parts).knowledge.causes
    rows = [
        (
            rank,
            known.disease_ids[disease],
            known.disease_names[disease],
            float(matched.diseases[disease]),
            [parts.symbols[gene] for gene in causes.genes[causes.diseases == disease].tolist()],
            account.terms(disease, HAS),
            account.terms(disease, LACKS),
        )
        for rank, disease in enumerate(best.tolist(), 1)
    ]
    return from_rows(("rank", "id", "name", "match", "genes", "explains", "unexplained"), rows)


def _check(parts: Assembly, asked: Request) -> None:
    if asked.method != BEST or asked.permutations or asked.drop:
        raise InputError("Phenotypes take no --method, --permutations or --drop. Leave them out.")
    if not len(_known(parts).knowledge.causes.genes):
        raise InputError("No disease of this bundle has both phenotypes and genes under one ID.")
    if asked.novel and parts.evidence.known_disease is None:
        raise InputError("--novel needs a bundle that knows which genes have a disease. Drop it.")


def for_case(parts: Assembly, case: Case, asked: Request) -> Ranking:
    """The best matching diseases, then all genes, and then those with no known disease."""
    _check(parts, asked)
    parts, known = without(parts, words_of(asked.without)), _known(parts)
    matched = phenotypes.match(known.knowledge, case.present, len(parts.genes))
    found, seeds = phenotypes.scores(parts.evidence, matched), phenotypes.seeds_of(matched)
    taken, listed = parts.evidence.known_disease, None
    if asked.candidates is not None:
        listed = read_candidates(parts, asked.candidates, asked.build, of_a_case=True)
    causes = exclusions(parts, seeds, listed, replace(asked, include_seeds=True), asked.novel)
    order = best_first(found.scores, np.flatnonzero(allowed_genes(found.size, causes)))
    novel = order[:0] if taken is None or asked.novel else order[~taken[order]][:SECOND_LIST]

    shown, best = (
        np.union1d(order[:LEADERS], novel),
        best_first(matched.diseases, np.arange(len(matched.diseases)))[:DISEASES],
    )
    account = _Account(parts, case, matched, np.r_[matched.best_disease[shown], best])
    described, others = (
        shown[(matched.best_disease[shown] >= 0) == x].tolist() for x in (True, False)
    )
    reasons = {gene: account.reason(gene) for gene in described}
    for gene, reason in zip(others, reasons_for(parts, found, others), strict=True):
        reasons[gene] = reason.replace("the seeds", "the matching genes")
    fits = {
        parts.genes[g]: "".join(map(str, account.fits[matched.best_disease[g]])) for g in described
    }

    names = [parts.genes[gene] for gene in seeds.genes.tolist()]
    extras = {
        "phenotypes": from_rows(Given._fields, case.fates),
        "diseases": _diseases(parts, matched, best, account),
        "fits": fits,
        "trust": _trust(matched),
        "weights": weight_rows(parts, found),
        "novel": _genes(parts, found, novel, reasons) if len(novel) else None,
        "unranked": listed and unranked(parts, listed, causes),
        "origins": {
            name: known.disease_names[disease]
            for name, disease in zip(names, matched.best_disease[seeds.genes].tolist(), strict=True)
        },
    }
    options = {
        "without": words_of(asked.without),
        "given_candidates": bool(listed),
        "novel": asked.novel,
    }
    record = Record(
        _genes(parts, found, order, reasons),
        {
            "gene": names,
            "weight": np.asarray(seeds.weights).tolist(),
            "score": found.scores[seeds.genes].tolist(),
        },
        from_rows(ENRICHED_COLUMNS, ()),
        [Fate(name, MATCHED, name) for name in names],
        parts.provenance,
        parts.shaping,
        {**SELF_SEEDED, **options},
        [RESEARCH_ONLY],
        candidate_fates=listed.placed.fates if listed else [],
        parts=parts,
        extras={name: value for name, value in extras.items() if value},
    )
    title = listing([known.names[term] for term in case.present.tolist()], 3)
    return Ranking(BEST, title, asked.parameters, record, name=asked.name)


def in_use(record: Record) -> list[dict[str, Any]]:
    """A run's terms in the order of its ``fits``: each once, the excluded ones last."""
    rows = {row["term"]: row for row in records(record.extras["phenotypes"]) if row["term"]}
    return sorted(rows.values(), key=lambda row: row["excluded"])


def forecast_of(record: Record) -> Forecast:
    """A run's scores in parts again."""
    parts = record.data()[0]
    known, present = _known(parts), [row for row in in_use(record) if not row["excluded"]]
    terms = np.array([term for row in present for term in known.by_id(row["term"]) or ()])
    return phenotypes.scores(
        parts.evidence, phenotypes.match(known.knowledge, terms, len(parts.genes))
    )

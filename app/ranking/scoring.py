"""Ranking the candidates of one disease."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask, best_first
from brw.analysis.enrichment import Enrichment, enriched_set
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import Method, method_named
from brw.analysis.statistics.metrics import checked
from brw.data.assembly import Assembly
from brw.data.dataset import Dataset
from brw.data.diseases.relatives import thin_warning
from brw.data.inputs import Genes
from brw.data.narrowing import without
from brw.data.questions.known import one_disease, with_dropped
from brw.data.questions.seeds import Known, given_terms
from brw.data.tables import Columns
from brw.loader.errors import InputError, listing
from brw.progress import log
from brw.ranking.candidates import (
    Candidates,
    by_locus,
    loci,
    locus_columns,
    read_candidates,
    unranked,
)
from brw.ranking.enrichment import enriched_columns
from brw.ranking.notes import run_notes
from brw.ranking.options import Options, taken_from, with_options_of, words_of
from brw.ranking.reasons import LEADERS
from brw.ranking.record import Record
from brw.ranking.result import Ranking
from brw.ranking.scored import Scored, scored
from brw.ranking.seed_facts import also_listed, seed_extras
from brw.ranking.settings import combine
from brw.ranking.surprise import surprise_columns
from brw.ranking.trust import trust

SECOND_LIST, AT_ONCE = 50, 20  # genes
_SEED = "a seed"
_RECORDED = ("include_seeds", "permutations", "stability_top", "random_seed", "novel")


@dataclass(frozen=True, kw_only=True)
class Request(Options):
    """All that is asked of a ranking, beside its seeds."""

    method: str
    parameters: Parameters
    guided: bool = False  # as `find` is: with the trust line, and a second list of novel genes
    tests_trust: bool = True  # the page asks for that afterwards
    most_seeds: int | None = None  # a server's limit
    hasty: bool = False  # only the first genes of the first list get reasons

    @classmethod
    def of(
        cls, command: str, method: str, parameters: Parameters | None, keywords: dict[str, Any]
    ) -> Self:
        """Keywords that are not among the command's options change the parameters."""
        options, guided = vars(taken_from(keywords, command)), command == "find"
        parameters = combine(parameters, keywords)
        return cls(method=method, parameters=parameters, guided=guided, **options)

    def __post_init__(self) -> None:
        method = method_named(self.method)
        if self.permutations < 0 or self.stability_top < 1 or self.random_seed < 0:
            raise AnalysisError("Use 0 or more permutations, a top of 1 or more and a seed from 0.")
        if self.enriched is not None and (self.permutations or not method.enriches):
            raise AnalysisError(
                "A given enriched set is for brw, bnr and brw-multiomics, without permutations, "
                "which redo the enrichment. Drop one of the two."
            )
        if self.build is not None and self.candidates is None:
            raise InputError("--build goes with --candidates that are regions, or with brw loci.")
        if self.name is not None and not self.name.strip():
            raise InputError("A run's name cannot be empty. Give one, or drop --name.")


def _sources_used(parts: Assembly, known: Known, request: Request) -> list[dict[str, Any]]:
    method = method_named(request.method)
    reads_terms = method.reads_terms or request.permutations > 0
    main, *rest = parts.provenance
    wanted = {
        "network": method.reads_all_sources,
        "annotations": reads_terms,
        "ontology": reads_terms or parts.shaping.propagate,
        "genes": True,
        "coexpression": method.reads_expression,
        "expressed": method.reads_expression,
        "features": method.reads_features,
        "disease-genes": True,
    }
    # A bundle is assembled whole, so a run needs all of it to be explained.
    used = (s for s in rest if parts.bundle or wanted.get(s["kind"], s["name"] in known.sources))
    return [main, *used]


def _evidence(parts: Assembly, method: Method, seeds: Seeds, request: Request) -> Evidence:
    evidence = parts.evidence
    if request.novel and evidence.known_disease is None:
        raise InputError(
            "--novel needs to know which genes already have a disease. Use a bundle, or add "
            "their list: brw load disease-genes FILE, or --disease-genes-file."
        )
    if method.needs_edge and evidence.bundled and not evidence.network.degrees[seeds.genes].any():
        raise AnalysisError(
            f"No seed has an interaction, so {request.method} has nothing to go by. Use "
            "--method forecast."
        )
    return method.view(evidence.for_novel() if request.novel else evidence)


def _enriched(method: Method, evidence: Evidence, seeds: Seeds, request: Request) -> Enrichment:
    """Of a bundle, GO's processes alone: two seeds in one paper would make thousands of terms."""
    found = enriched_set(evidence.classic(), seeds, request.parameters)
    if not method.reads_terms:
        return replace(found, **{name: values[:0] for name, values in vars(found).items()})
    if len(found.terms) and (method.enriches or not evidence.bundled):
        log.info("Enriched terms: %d.", len(found.terms))
    return found


def exclusions(
    parts: Assembly, seeds: Seeds, listed: Candidates | None, request: Request, novel: bool
) -> dict[str, Mask]:
    """The genes that are no candidates whatever their scores, by cause."""
    size, causes = len(parts.genes), {}
    if not request.include_seeds:
        causes[_SEED] = seeds.vector(size) > 0
    if novel and parts.evidence.known_disease is not None:
        causes["has a known disease"] = parts.evidence.known_disease
    if listed is not None:
        causes["has weight 0"] = listed.placed.seeds.vector(size) == 0
    return causes


def allowed_genes(size: int, causes: dict[str, Mask]) -> Mask:
    allowed: Mask = ~np.any([np.zeros(size, dtype=bool), *causes.values()], axis=0)
    return allowed


def _order(scores: Floats, reached: Mask, causes: dict[str, Mask]) -> Ints:
    return best_first(scores, np.flatnonzero(reached & allowed_genes(len(scores), causes)))


def leading_columns(parts: Assembly, scores: Floats, ranked: list[int]) -> Columns:
    return {
        "rank": list(range(1, len(ranked) + 1)),
        "gene": [parts.genes[i] for i in ranked],
        "score": scores[ranked].tolist(),
        "symbol": [parts.symbols[i] for i in ranked],
    }


def describing_columns(parts: Assembly, ranked: list[int], reasons: list[str]) -> Columns:
    """The ``reasons`` may be for the first genes only."""
    columns: Columns = {"reason": reasons + [""] * (len(ranked) - len(reasons))}
    if parts.bundle:
        columns["name"] = [parts.full_names[i] for i in ranked]
    if parts.evidence.known_disease is not None:
        columns["novel"] = (~parts.evidence.known_disease[ranked]).tolist()
    return columns


def _second_list(
    parts: Assembly, method: Method, first: Scored, causes: dict[str, Mask], most: int
) -> Columns:
    result = first.novel()
    order = _order(result.scores, method.reach(parts.evidence, result.scores), causes)
    ranked = order[:SECOND_LIST].tolist()
    return leading_columns(parts, result.scores, ranked) | describing_columns(
        parts, ranked, result.reasons(ranked[:most])
    )


def rank(parts: Assembly, known: Known, request: Request) -> Ranking:
    """`prioritize`, once the seeds are placed."""
    method, parameters = method_named(request.method), request.parameters
    known = with_dropped(parts, known, words_of(request.drop))
    if request.most_seeds and len(known.seeds.genes) > request.most_seeds:
        raise InputError(
            f"That is more than the limit of {request.most_seeds:,} seeds. Use brw find."
        )
    parts = without(parts, words_of(request.without))
    terms = None if request.enriched is None else given_terms(parts, request.enriched)
    seeds = replace(known.seeds, enriched=terms)
    evidence = _evidence(parts, method, seeds, request)
    found = _enriched(method, evidence, seeds, request)
    notes = run_notes(parts, request.method, parameters, seeds, found)
    if known.disease and parts.bundle:
        notes += thin_warning(parts.catalogue, known.disease, len(seeds.genes))
    if not request.permutations and (request.stability_top, request.random_seed) != (50, 0):
        notes.append("--stability-top and --random-seed have no effect without --permutations.")
    for note in notes:
        log.warning("%s", note)
    listed = (
        None
        if request.candidates is None
        else read_candidates(parts, request.candidates, request.build)
    )

    result = scored(parts, method, evidence, seeds, parameters, found)
    if result.is_blank:
        names = listing([parts.symbols[gene] for gene in seeds.genes.tolist()])
        raise AnalysisError(
            f"Nothing that {request.method} reads joins {names} to any other gene, so there is "
            "nothing to rank by. Name more genes, or bring evidence on these with --add FILE."
        )
    scores, reached = checked(result.scores), method.reach(evidence, result.scores)
    reached[seeds.genes] = True
    causes = exclusions(parts, seeds, listed, request, request.novel)
    order = _order(scores, reached, causes)

    options = {
        **{name: getattr(request, name) for name in _RECORDED},
        "weighted_seeds": seeds.weights is not None,
        "given_enriched": terms is not None,
        "given_candidates": listed is not None,
        "added": list(known.added),
        "dropped": list(known.dropped),
        "without": words_of(request.without),
    }
    columns = leading_columns(parts, scores, order.tolist())
    if request.permutations:
        scorer = partial(method.ranker.score, evidence, parameters=parameters)
        tested = allowed_genes(len(scores), {c: mask for c, mask in causes.items() if c != _SEED})
        groups = by_locus(listed) if listed is not None and listed.given.groups else None
        contests = None if groups is None else [np.array(own, int) for own in groups.values()]
        columns |= surprise_columns(
            evidence, method, scorer, seeds, scores, order, options, tested, contests
        )
    worded = order[: AT_ONCE if request.hasty else LEADERS].tolist()
    columns |= describing_columns(parts, order.tolist(), result.reasons(worded))
    columns |= also_listed(parts, known, columns["gene"])

    extras: dict[str, Any] = {"weights": result.weights, **seed_extras(known)}
    if listed is not None:
        beyond = "has no interaction" if method.ranks_all else "beyond the method's reach"
        if listed.given.groups and len(seeds.genes) > 1:  # a seed competes at its locus
            causes.pop(_SEED, None)
        extras["unranked"] = unranked(parts, listed, causes | {beyond: ~reached})
        if listed.given.groups:
            fair = result.as_if_hidden(np.intersect1d(seeds.genes, listed.positions))
            extras["loci"] = loci(
                parts, listed, fair, _order(fair, reached, causes), seeds, result.reasons
            )
            columns |= locus_columns(extras["loci"], columns["gene"])
    if request.guided and request.tests_trust:
        extras["trust"] = trust(parts, seeds, request.method, parameters)
    if request.guided and not request.novel and parts.evidence.known_disease is not None:
        others = exclusions(parts, seeds, listed, request, novel=True)
        extras["novel"] = _second_list(
            parts, method, result, others, 0 if request.hasty else SECOND_LIST
        )
        extras["novel"] |= also_listed(parts, known, extras["novel"]["gene"])

    seed_columns: Columns = {
        "gene": [parts.genes[i] for i in seeds.genes],
        "weight": (seeds.strengths if seeds.weights is None else seeds.weights).tolist(),
        "score": scores[seeds.genes].tolist(),
    }
    record = Record(
        columns,
        seed_columns,
        enriched_columns(parts, seeds, found, evidence.classic()),
        known.fates,
        _sources_used(parts, known, request),
        parts.shaping,
        options,
        notes,
        candidate_fates=listed.placed.fates if listed else [],
        parts=parts,
        extras={name: value for name, value in extras.items() if value},
    )
    return Ranking(request.method, known.label, parameters, record, name=request.name)


@with_options_of("score")
def prioritize(
    data: Dataset,
    seeds: Genes | None = None,
    method: str = "brw",
    *,
    disease: str | None = None,
    parameters: Parameters | None = None,
    **changes: Any,
) -> Ranking:
    """Rank the dataset's genes from the ``seeds``, or from a loaded ``disease``.

    ``seeds`` is a list of names, a mapping of names to weights, or a file. So are ``candidates``,
    which may also be a mapping of loci to genes. Keywords that are not below change `Parameters`.
    """
    request = Request.of("score", method, parameters, changes)
    return rank(data.parts, one_disease(data.parts, seeds, disease), request)

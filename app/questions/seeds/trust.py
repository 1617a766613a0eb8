"""How far to trust a ranking for its seeds, in one line."""

from functools import partial
from math import comb
from typing import Any

from brw.analysis import forecast
from brw.analysis.evidence import LeftOut, Seeds, knowing_diseases
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import Method, method_named
from brw.analysis.statistics.seed_recovery import hide_in_turn, without_papers
from brw.analysis.statistics.significance import Scorer
from brw.data.assembly import Assembly
from brw.data.narrowing import names_of
from brw.loader.errors import listing

TOP = 100
FEWEST_SEEDS = 3
SIGNIFICANT = 0.002
STRONG = 1 / 3  # of the seeds come back
SURELY = 0.15  # a share of returning seeds that a strong signal must be shown to exceed
_DOUBT = 0.05  # the chance that it does not
_AMPLE = 100  # seeds, of which a third are always enough
FEWEST_FOUND = 2  # a single seed that comes back may be one lucky link


def _left_out(parts: Assembly, method: Method) -> list[str]:
    """The sources that the method reads, and that would give a hidden seed away."""
    evidence, knowing = parts.evidence, knowing_diseases(parts.evidence)
    terms = frozenset(
        number
        for number, traits in enumerate(evidence.annotations.traits)
        if method.reads_terms
        and (traits.knows_diseases or traits.papers)
        and (method.reads_all_sources or traits.classic)
    )
    networks = knowing.networks if method.reads_all_sources else frozenset()
    features = knowing.features if method.reads_features else frozenset()
    return names_of(parts, LeftOut(terms, networks, features))


def verdict_of(back: int, count: int, chance: float, p: float) -> str:
    """A share of few seeds is uncertain, so the fewer they are, the more of them must come back."""
    if p > SIGNIFICANT or back <= chance or back < FEWEST_FOUND:
        return "none"
    fewer = (comb(count, k) * SURELY**k * (1 - SURELY) ** (count - k) for k in range(back))
    is_sure = count > _AMPLE or 1 - sum(fewer) <= _DOUBT
    return "strong" if is_sure and back >= STRONG * count else "some"


def _sentence(found: dict[str, Any]) -> str:
    lead = {"strong": "Strong signal", "some": "Some signal", "none": "No signal"}[found["verdict"]]
    chance = f"{found['chance']:.1f}" if found["chance"] >= 0.095 else f"{found['chance']:.2f}"
    sentences = [
        f"{lead}: In cross-validation, {found['found']} of the {found['hidden']} seeds ranked in "
        f"the top {found['top']}; {chance} would by chance."
    ]
    if found["left_out"]:
        sentences.append(f"The test did not use these sources: {listing(found['left_out'], 3)}.")
    if found["verdict"] == "none":
        sentences.append(
            "Unrelated genes that are studied as much can do as well, so do not rely on this list."
        )
        return " ".join(sentences)
    if found["verdict"] == "some" and found["found"] >= STRONG * found["hidden"]:
        sentences.append("The seeds are too few to show a strong signal.")
    return " ".join([*sentences, "New genes are harder to find."])


def trust(parts: Assembly, seeds: Seeds, method: str, parameters: Parameters) -> dict[str, Any]:
    """Hide the seeds in turn, without papers and sources that know diseases, and say how it went.

    The ``verdict`` is ``strong``, ``some``, ``none`` or ``too few seeds``. Of the ``hidden`` seeds,
    ``found`` came back in the ``top``, where ``chance`` would put so many. ``ranks`` has each one's
    rank among the ``candidates``.
    """
    chosen, count = method_named(method), len(seeds.genes)
    candidates = len(parts.genes) - count + 1
    top = max(min(TOP, candidates // 10), 1)
    found: dict[str, Any] = {"top": top, "candidates": candidates}
    found["left_out"] = _left_out(parts, chosen)
    if count < FEWEST_SEEDS:
        sentence = f"Too few seeds to test the signal: The test needs {FEWEST_SEEDS} or more."
        untested = {"found": 0, "hidden": 0, "chance": 0.0, "p": 1.0, "ranks": {}}
        return {"sentence": sentence, "verdict": "too few seeds", **found, **untested}
    evidence = chosen.view(parts.evidence.derived(without_papers).blind())
    scorer: Scorer = partial(chosen.ranker.score, evidence, parameters=parameters)
    if chosen.learns_weights:
        scorer = partial(forecast.scores_of_folds, evidence)
    recovery = hide_in_turn(evidence, scorer, seeds)
    back, chance = recovery.found(top), count * top / candidates
    verdict = verdict_of(back, count, chance, recovery.p)
    genes = [parts.genes[gene] for gene in recovery.genes.tolist()]
    found |= {"verdict": verdict, "found": back, "hidden": count, "p": recovery.p}
    found["chance"] = chance
    found["ranks"] = dict(zip(genes, map(round, recovery.ranks.tolist()), strict=True))
    return {"sentence": _sentence(found), **found}

"""How far to trust a ranking for its seeds, in one line."""

from functools import partial
from typing import Any

from brw.analysis.evidence import LeftOut, Seeds, knowing_diseases
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import Method, method_named
from brw.analysis.statistics.seed_recovery import hide_in_turn, without_papers
from brw.data.assembly import Assembly
from brw.data.narrowing import names_of
from brw.loader.errors import listing

TOP = 100
FEWEST_SEEDS = 3
SIGNIFICANT = 0.002
STRONG = 1 / 3  # of the seeds come back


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


def _sentence(found: dict[str, Any]) -> str:
    lead = {"strong": "Strong signal", "some": "Some signal", "none": "No signal"}[found["verdict"]]
    chance = f"{found['chance']:.1f}" if found["chance"] >= 0.095 else f"{found['chance']:.2f}"
    without = f", without {listing(found['left_out'], 3)}" if found["left_out"] else ""
    counted = (
        f"hidden in turn, {found['found']} of {found['hidden']} seeds came back in the top "
        f"{found['top']} (chance: {chance}){without}"
    )
    if found["verdict"] == "none":
        warning = "Unrelated genes, equally studied, can do as well: do not rely on this list."
        return f"{lead}: {counted}. {warning}"
    return f"{lead}: {counted}. New genes are harder to find."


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
        sentence = f"Too few seeds to test the signal: that takes {FEWEST_SEEDS} or more."
        untested = {"found": 0, "hidden": 0, "chance": 0.0, "p": 1.0, "ranks": {}}
        return {"sentence": sentence, "verdict": "too few seeds", **found, **untested}
    evidence = chosen.view(parts.evidence.derived(without_papers).blind())
    scorer = partial(chosen.ranker.score, evidence, parameters=parameters)
    recovery = hide_in_turn(evidence, scorer, seeds)
    back, verdict = recovery.found(top), "none"
    chance = count * top / candidates
    if recovery.p <= SIGNIFICANT and back > chance:
        verdict = "strong" if back >= STRONG * count else "some"
    genes = [parts.genes[gene] for gene in recovery.genes.tolist()]
    found |= {"verdict": verdict, "found": back, "hidden": count, "p": recovery.p}
    found["chance"] = chance
    found["ranks"] = dict(zip(genes, map(round, recovery.ranks.tolist()), strict=True))
    return {"sentence": _sentence(found), **found}

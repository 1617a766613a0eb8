"""What a user should know of a run before reading its ranking."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from brw.analysis.enrichment import Enrichment
from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Seeds
from brw.analysis.parameters import Parameters, idle
from brw.analysis.rankers import method_named
from brw.data.assembly import Assembly


def flags(names: Iterable[str]) -> str:
    """Keywords as the command line spells them."""
    return ", ".join(f"--{name.replace('_', '-')}" for name in names)


def changed_parameters(parameters: Parameters) -> list[str]:
    """The names of the parameters that differ from their defaults."""
    return [name for name, x in vars(parameters).items() if x != getattr(Parameters, name)]


def without_effect(names: list[str], cause: str) -> list[str]:
    """The warning that these flags have no effect; an empty list if there are no flags."""
    verb = "has" if len(names) == 1 else "have"
    return [f"{flags(names)} {verb} no effect {cause}."] if names else []


def ignored_settings(parts: Assembly, names: Sequence[str], parameters: Parameters) -> list[str]:
    """Warnings about the given settings that none of these methods uses, one for each cause."""
    methods, evidence = list(map(method_named, names)), parts.evidence
    changed = changed_parameters(parameters)
    read = {name for method in methods for name in method.parameters}
    unread = [name for name in changed if name not in read]
    expression = any(method.reads_expression for method in methods)
    unused = {
        "weighted": parts.shaping.weighted and not any(each.weighs_edges for each in methods),
        "propagate": parts.shaping.propagate and not any(each.reads_terms for each in methods),
        "coexpression": evidence.coexpression is not None and not expression,
        "expressed": evidence.expressed is not None and not expression,
    }
    causes = {
        f"on the scores of {', '.join(names)}": unread + [name for name in unused if unused[name]]
    }
    needs = {
        name: f"with {flags([by])} {getattr(parameters, by)}"
        for name, by in idle(parameters).items()
    }
    if evidence.coexpression is None:
        needs["network_mix"] = "without a co-expression network"
    if evidence.expressed is None:
        needs["restart_mix"] = "without expressed genes"
    for name in changed:
        if name in read and name in needs:
            causes.setdefault(needs[name], []).append(name)
    return [note for cause, own in causes.items() for note in without_effect(own, cause)]


def run_notes(
    parts: Assembly, name: str, parameters: Parameters, seeds: Seeds, found: Enrichment
) -> list[str]:
    """Warnings on inputs that the method cannot use; an error if it has nothing to rank by."""
    method, notes = method_named(name), []
    if method.enriches and not len(found.terms):
        cause = "No term is enriched"
        if not parts.terms.ids:
            cause = "No annotations are given, so no term is enriched"
        if method.needs_enrichment:
            raise AnalysisError(
                f"{cause}: {method.unenriched}. Raise --alpha, or use --method rwr."
            )
        notes.append(f"{cause}: {method.unenriched}.")
    if "node_translation" in method.parameters and parameters.node_function == "inverse-sigmoid":
        midpoint = parameters.node_sigmoid[1]
        if len(found.terms) and len(parts.genes) < 2 * midpoint:
            notes.append(
                f"The random walk restarts from about {midpoint:g} genes, which is most of this "
                "network. Lower --node-translation, or use --method fusion."
            )
    if seeds.weights is not None and not method.weighs_seeds:
        notes.append(f"The method {name} does not use the seeds' weights.")
    if parts.evidence.other_networks and not method.reads_all_sources and not parts.bundle:
        notes.append(f"The method {name} uses only the first network, {parts.network_names[0]}.")
    return notes + ignored_settings(parts, [name], parameters)

"""What every experiment starts with: its diseases, its methods and its cut-offs."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from brw.analysis.errors import AnalysisError
from brw.analysis.evidence import Evidence, knowing_diseases
from brw.analysis.parameters import LARGEST_MODULE, Parameters
from brw.analysis.rankers import BEST, method_named
from brw.analysis.statistics.splits import Fold, Protocol
from brw.data.assembly import Assembly
from brw.data.diseases.disease import Disease
from brw.data.inputs import Genes, gene_list, is_file
from brw.data.narrowing import names_of
from brw.data.seeds.known import known_genes
from brw.data.seeds.placing import Known, place, require
from brw.loader.errors import InputError, listing
from brw.loader.genes.names import key
from brw.progress import log
from brw.ranking.notes import ignored_settings

SeedSets: TypeAlias = Genes | Mapping[str, Genes] | Sequence[Genes] | None
"""One disease's genes, several under their names, or a list of paths."""

PAPER_METHODS = ("brw", "rwr", "bnr", "diamond")


def _listed(parts: Assembly, seeds: Any) -> list[Known]:
    if seeds is None:
        return []
    if isinstance(seeds, Mapping) and any(
        isinstance(v, Iterable) or is_file(v) for v in seeds.values()
    ):
        return [
            place(parts, name, gene_list(genes, "seeds", parts)[1]) for name, genes in seeds.items()
        ]
    several = isinstance(seeds, list) and all(is_file(s) and not isinstance(s, str) for s in seeds)
    return [
        place(parts, *gene_list(each, "seeds", parts)) for each in (seeds if several else [seeds])
    ]


def named_cases(
    parts: Assembly, seeds: SeedSets, diseases: str | Sequence[str] | None
) -> list[tuple[Known, Disease | None]]:
    """The seed sets and the named diseases, under distinct labels; all loaded diseases if none."""
    names = [diseases] if isinstance(diseases, str) else diseases or ()
    listed, named = _listed(parts, seeds), list(dict.fromkeys(map(parts.catalogue.find, names)))
    if not listed and not (named := named or parts.catalogue.preferred):
        raise InputError(
            "No diseases are loaded. Load some with brw load diseases, or give --diseases-file "
            "or --seeds."
        )
    found = listed + [known_genes(parts, disease) for disease in named]
    if len(found) == 1:
        require(parts, found[0])
    elif lost := sorted({f.input for known in found for f in known.fates if not f.gene}):
        log.warning("Known genes that are not in the network are left out: %s.", listing(lost, 20))
    seen: Counter[str] = Counter()
    for i, known in enumerate(found):
        seen[known.label] += 1
        if seen[known.label] > 1:
            found[i] = replace(known, label=f"{known.label} ({seen[known.label]})")
    return list(zip(found, [None] * len(listed) + named, strict=True))


def cases(parts: Assembly, seeds: SeedSets, diseases: str | Sequence[str] | None) -> list[Known]:
    """The known genes of `named_cases`."""
    return [known for known, _ in named_cases(parts, seeds, diseases)]


def outside(known: Known) -> int:
    """How many of the given genes the data does not hold."""
    return len({key(fate.input) for fate in known.fates if not fate.gene})


def share_inside(known: Known) -> float:
    """The fraction of the given genes that are in the data.

    Multiplying by it turns the recall of those genes into the recall of all the given genes.
    """
    return len(known.seeds.genes) / (len(known.seeds.genes) + outside(known))


def blind_evidence(parts: Assembly) -> Evidence:
    """The evidence for cross-validation, without the sources that would reveal held-out genes."""
    evidence = parts.evidence
    if names := names_of(parts, knowing_diseases(evidence)):
        log.info(
            "These sources are left out of the test, because they would reveal which genes have "
            "a disease: %s.",
            listing(names),
        )
    return evidence.blind()


def split_cases(found: list[Known], protocol: Protocol) -> tuple[dict[str, list[Fold]], list[str]]:
    """Each disease's folds, and the diseases that are too small to have any."""
    folds = {known.label: protocol.split(known.seeds) for known in found}
    if skipped := [label for label, own in folds.items() if not own]:
        log.warning(
            "These diseases are skipped, because they have too few genes in the network for "
            "cross-validation: %s.",
            listing(skipped, 20),
        )
    if len(skipped) == len(folds):
        raise AnalysisError(
            "No disease has enough genes in the network. A random split needs 3 genes, and "
            "k-fold cross-validation needs one gene for each fold."
        )
    return {label: own for label, own in folds.items() if own}, skipped


def checked_methods(
    parts: Assembly, methods: str | Sequence[str] | None, default: Sequence[str]
) -> list[str]:
    """The given methods, or those of the default that the data allows; a bundle adds forecast."""
    annotated = bool(parts.terms.ids)
    if not methods:
        usual = dict.fromkeys([BEST, *default] if parts.bundle else default)
        return [name for name in usual if annotated or not method_named(name).enriches]
    names = list(dict.fromkeys([methods] if isinstance(methods, str) else methods))
    for name in names:
        if method_named(name).enriches and not annotated:
            log.warning("No annotations are given, so %s has no enriched terms to use.", name)
    return names


def checked_settings(
    parts: Assembly, methods: Sequence[str], cutoffs: Sequence[int], parameters: Parameters
) -> tuple[tuple[int, ...], Parameters]:
    """Sort the cut-offs, and let DIAMOnD's module reach the largest. Warn of unused settings."""
    if not cutoffs or min(cutoffs) < 1:
        raise AnalysisError("Each value of --k must be 1 or more.")
    for note in ignored_settings(parts, methods, parameters):
        log.warning("%s", note)
    size = min(max(parameters.module_size, *cutoffs), LARGEST_MODULE)
    return tuple(sorted(set(cutoffs))), replace(parameters, module_size=size)

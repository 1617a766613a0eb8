"""The prospective test: rank from the genes known at one date, and look for those found later."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from brw.analysis.statistics.metrics import METRICS
from brw.analysis.statistics.splits import Fold
from brw.data.assembly import Assembly
from brw.data.diseases.catalogue import Catalogue
from brw.data.diseases.disease import Disease
from brw.data.inputs import Input, gene_list, has_options, is_file, peek, read_input
from brw.data.seeds.placing import Known, place
from brw.experiments.runner import run_trials
from brw.experiments.tabulation import Sample
from brw.experiments.work import Trial
from brw.experiments.workers import Workers
from brw.loader.columns.profile import profile
from brw.loader.errors import InputError, listing
from brw.loader.genes.names import key
from brw.loader.genes.recognition import Recogniser
from brw.loader.genes.resolve import naming
from brw.loader.guess import likely_kinds
from brw.loader.tidy import GeneList
from brw.progress import log

FEWEST_NOVEL = 2
Case = tuple[Known, Disease | None]


def _is_list(given: Input) -> bool:
    """Whether an input holds genes alone. Any other column of text may name their diseases."""
    if isinstance(given, Mapping):
        return not any(isinstance(genes, Iterable) or is_file(genes) for genes in given.values())
    if hasattr(given, "itertuples"):
        return len(given.columns) == 1
    if not is_file(given):
        return True
    if str(given[0] if has_options(given) else given) == "-":
        raise InputError("The later genes cannot come from standard input. Give a file.")
    if has_options(given) and given[1].column:
        return True
    table = peek(given)
    used = [column for column in profile(table) if column.values]
    plain = len(used) < 2 or all(column.numeric or column.names_genes for column in used)
    return plain and "diseases" not in likely_kinds(table)


def _names(parts: Assembly, given: Input) -> list[str]:
    return gene_list(given, "candidates", parts)[1].genes


def _by_disease(parts: Assembly, given: Input) -> Catalogue:
    if not isinstance(given, Mapping):
        genes = Recogniser(parts.gene_table, parts.position)
        return Catalogue([read_input("diseases", given, genes=genes)])
    catalogue = Catalogue([])
    catalogue.diseases = [
        Disease(str(name), str(name), True, _names(parts, own)) for name, own in given.items()
    ]
    return catalogue


def _paired(found: Sequence[Case], catalogue: Catalogue) -> dict[str, Disease]:
    """Each case's later genes: by its disease's ID, or else by its name."""
    ids = {each.id: each for each in catalogue.diseases}
    pairs = {known.label: ids[own.id] for known, own in found if own and own.id in ids}
    taken = set(pairs.values())
    for known, own in found:
        name = own.name if own else known.label
        if known.label in pairs or not catalogue.matches(name):
            continue
        if (match := catalogue.find(name)) not in taken or not own:
            pairs[known.label] = match
    if len(found) == len(catalogue.diseases) == 1 and found[0][1] is None:
        pairs[found[0][0].label] = catalogue.diseases[0]  # a list of seeds has no name to go by
    if not pairs:
        theirs, ours = [each.name for each in catalogue.diseases], [each.label for each, _ in found]
        raise InputError(
            f"The later genes are listed for {listing(theirs, 3)}, but the known genes are listed "
            f"for {listing(ours, 3)}. Use the same disease names or IDs in both. For one disease, "
            "you can give a plain list of genes."
        )
    return pairs


def _later_genes(
    parts: Assembly, found: Sequence[Case], given: Input, everything: bool
) -> dict[str, GeneList]:
    if _is_list(given):
        if len(found) > 1:
            raise InputError(
                "A plain list of later genes is for one disease only. Name that disease, or give "
                "a table with a column of diseases and a column of genes."
            )
        return {found[0][0].label: GeneList(_names(parts, given))}
    catalogue = _by_disease(parts, given)
    pairs = _paired(found, catalogue)
    used = set(pairs.values())
    if everything and (unused := [each.name for each in catalogue.diseases if each not in used]):
        log.warning(
            "These diseases are left out, because they have later genes but no known genes: %s.",
            listing(unused, 20),
        )
    return {label: GeneList(disease.genes) for label, disease in pairs.items()}


def _listed_outside(parts: Assembly) -> set[str]:
    """The genes with a known disease that the data does not hold, as far as it remembers them."""
    lists = (fates for name, fates in parts.fates.items() if name.startswith("disease-genes "))
    return {key(fate.input) for fates in lists for fate in fates if not fate.gene}


def later_folds(
    parts: Assembly, found: Sequence[Case], given: Input, everything: bool
) -> tuple[dict[str, Fold], dict[str, Fold], list[str]]:
    """Each disease's seeds with its later genes; with its novel ones; and the diseases with none.

    ``everything`` says that no disease was singled out, so all in ``given`` should have seeds.
    """
    lists, diseased = _later_genes(parts, found, given, everything), parts.evidence.known_disease
    listed = set() if diseased is None or parts.bundle else _listed_outside(parts)
    folds, novel, lost, early = {}, {}, set[str](), set[str]()
    for known, _ in found:
        later = place(parts, known.label, lists.get(known.label, GeneList([])))
        before = {fate.gene or key(fate.input) for fate in known.fates}
        early |= {f.input for f in later.fates if (f.gene or key(f.input)) in before}
        missing = {key(f.input): f.input for f in later.fates if not f.gene}
        outside = missing.keys() - before
        lost |= {missing[name] for name in outside}
        genes = later.seeds.genes[[parts.genes[i] not in before for i in later.seeds.genes]]
        if len(genes) or outside:
            folds[known.label] = Fold(known.seeds, genes, len(outside))
        if diseased is not None:
            fresh = Fold(known.seeds, genes[~diseased[genes]], len(outside - listed))
            if len(fresh.held_out) + fresh.outside >= FEWEST_NOVEL:
                novel[known.label] = fresh
    if early:
        log.warning(
            "These genes do not count as later genes, because they are already seeds: %s.",
            listing(sorted(early), 20),
        )
    if not any(len(fold.held_out) for fold in folds.values()):
        cause = f"They are {naming(sorted(lost))}, and the data has {naming(parts.genes)}. "
        raise InputError(
            f"None of the later genes is a candidate. {cause if lost else ''}Give genes that are "
            "in the data and are not seeds."
        )
    if lost:
        log.warning(
            "These later genes are not in the data, so they count as missed: %s.",
            listing(sorted(lost), 20),
        )
    if skipped := [known.label for known, _ in found if known.label not in folds]:
        log.warning(
            "These diseases are skipped, because they have no later genes: %s.",
            listing(skipped, 20),
        )
    return folds, novel, skipped


def measure_later(
    parts: Assembly, folds: dict[str, Fold], trials: Sequence[Trial], workers: Workers
) -> list[Sample]:
    """The trials on each disease. One with no seed in the data misses all of its genes."""
    seeded = [fold for fold in folds.values() if len(fold.training.genes)]
    own = [replace(trial, folds=[fold]) for fold in seeded for trial in trials]
    title = "Evaluating novel genes" if trials[0].novel else "Evaluating"
    results, samples = iter(run_trials(parts.evidence, own, workers, title) if own else ()), []
    for label, fold in folds.items():
        missed = np.zeros((len(fold.held_out) + fold.outside, len(METRICS), len(trials[0].cutoffs)))
        values = {t.method: next(results) if len(fold.training.genes) else missed for t in trials}
        samples.append(Sample(label, values, len(fold.held_out), fold.outside))
    return samples

"""A disease's known genes, with those that a user adds or drops."""

from dataclasses import replace
from typing import Any

import numpy as np

from brw.analysis.evidence import Seeds
from brw.data.assembly import Assembly
from brw.data.diseases.disease import Disease
from brw.data.diseases.relatives import broader, remarks
from brw.data.diseases.verdicts import rejected, verdict_on
from brw.data.inputs import Genes, gene_list, typed_genes
from brw.data.seeds.grading import graded_genes, rejected_genes, rejection_remark
from brw.data.seeds.placing import Known, place, require
from brw.loader.errors import InputError, listing
from brw.loader.tidy import GeneList


def known_genes(parts: Assembly, disease: Disease) -> Known:
    """A disease's genes, placed on the dataset."""
    placed = place(parts, disease.name, GeneList(disease.genes), tuple(disease.sources))
    return replace(placed, disease=disease)


def find_disease(parts: Assembly, wanted: str) -> Known:
    """A disease by its ID, its name or a synonym."""
    disease = parts.catalogue.find(wanted)
    said = tuple(remarks(parts.catalogue, disease, wanted))
    known = replace(known_genes(parts, disease), remarks=said)
    if not disease.genes and (remark := rejection_remark(known)):
        above = broader(parts.catalogue, disease)
        remedy = f"Ask for the broader disease {above.caption}, or name" if above else "Name"
        raise InputError(
            f"{disease.name} has no seed genes left. {remark} {remedy} the genes that you want as "
            "seeds in place of the disease."
        )
    return known


def all_diseases(parts: Assembly) -> list[Known]:
    """Every loaded disease; the user's own, if there are any."""
    return [known_genes(parts, disease) for disease in parts.catalogue.preferred if disease.genes]


def _weights(seeds: Seeds) -> dict[int, float]:
    weights = np.ones(len(seeds.genes)) if seeds.weights is None else seeds.weights
    return dict(zip(seeds.genes.tolist(), weights.tolist(), strict=True))


def with_added(parts: Assembly, known: Known, seeds: Genes | None) -> Known:
    """Further seeds. One that is there already takes the weight that is given."""
    if seeds is None:
        return known
    more = require(parts, place(parts, *gene_list(seeds, "seeds", parts)), "Added seeds")
    before = _weights(known.seeds)
    weights = dict(sorted((before | _weights(more.seeds)).items()))
    weighted = known.seeds.weights is not None or more.seeds.weights is not None
    joined = Seeds(np.array(list(weights)), np.array([*weights.values()]) if weighted else None)
    held = {fate.gene for fate in known.fates} - {""}
    fates = known.fates + [fate for fate in more.fates if fate.gene not in held]
    added = tuple(parts.genes[gene] for gene in weights if gene not in before)
    return replace(known, seeds=joined, fates=fates, added=added)


def with_dropped(parts: Assembly, known: Known, names: list[str]) -> Known:
    """Turn some seeds into candidates. Genes that curators reject are already not seeds."""
    genes = [parts.genes[gene] for gene in known.seeds.genes.tolist()]
    fates = [parts.resolve(name) for name in typed_genes(",".join(names))]
    is_out = rejected(known.disease).keys() - genes if known.disease else set()
    fates = [fate for fate in fates if fate.gene not in is_out]
    if strangers := [fate.input for fate in fates if fate.gene not in genes]:
        raise InputError(
            f"Only a seed gene can be dropped, and these are not seeds: {listing(strangers)}. The "
            f"seeds are: {listing(genes, 30)}."
        )
    if not (dropped := {fate.gene for fate in fates}):
        return known
    if not len(kept := np.flatnonzero([gene not in dropped for gene in genes])):
        raise InputError(
            "That drops every seed gene. Keep at least one. To add another seed, use --seed."
        )
    rest = [fate for fate in known.fates if fate.gene not in dropped]
    return replace(known, seeds=known.seeds.subset(kept), fates=rest, dropped=(*sorted(dropped),))


def one_disease(parts: Assembly, seeds: Genes | None, disease: str | None) -> Known:
    """The seeds of one ranking: a disease's, some given ones, or both."""
    if disease is not None:
        return with_added(parts, require(parts, find_disease(parts, disease)), seeds)
    if seeds is None:
        raise InputError(
            "No known genes were given. Name the known genes with --seeds, --seed or --disease."
        )
    return require(parts, place(parts, *gene_list(seeds, "seeds", parts)))


def seed_facts(known: Known) -> dict[str, Any]:
    """What a run records of its seeds, under the names of a `Record`'s fields."""
    graded = graded_genes(known.disease) if known.disease else {}
    facts: dict[str, Any] = {
        name: {
            fate.input: graded[fate.input][place]
            for fate in known.fates
            if fate.input in graded and graded[fate.input][place]
        }
        for place, name in enumerate(("origins", "grades", "graded_by"))
    }
    for fate in (each for each in known.fates if each.gene in known.added):
        verdict = known.disease and verdict_on(known.disease, fate.gene)
        facts["origins"][fate.input] = "Added to the list" + (f"; {verdict}" if verdict else "")
    said = list(known.remarks)
    if remark := rejection_remark(known):
        said.append(f"{remark} You can add any of them back as a seed.")
    return facts | {"remarks": said, "rejected": rejected_genes(known)}

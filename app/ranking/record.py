"""All that a run stores."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.rankers import method_named
from brw.data.assembly import Assembly, Shaping
from brw.data.tables import Columns
from brw.loader.errors import InputError
from brw.loader.genes.resolve import Fate
from brw.version import __version__

ENRICHED_COLUMNS = ("term", "name", "source", "p", "q", "seeds", "size", "genes", "q_all")
# The options of a run whose seeds are its own findings, and are ranked too.
SELF_SEEDED = {
    **{"include_seeds": True, "weighted_seeds": True, "given_candidates": False, "novel": False},
    **{"permutations": 0, "stability_top": 50, "random_seed": 0, "given_enriched": False},
}


@dataclass(eq=False)
class Record:
    """All that a run stores beside its method, parameters and disease."""

    columns: Columns
    seeds: Columns  # gene, weight, score
    enriched: Columns
    fates: list[Fate]
    sources: list[dict[str, Any]]  # the main network first
    shaping: Shaping
    options: dict[str, Any]  # include_seeds, permutations, stability_top, random_seed, ...
    notes: list[str]
    version: str = __version__
    candidate_fates: list[Fate] = field(default_factory=list)
    parts: Assembly | None = None  # absent once the sources have changed
    # As JSON holds them, where the run has them. Tables, as columns: leads, loci, unranked, novel
    # (the top of the second list), phenotypes, diseases. Mappings: origins and grades (by seed),
    # trust, fits (by gene, a digit for each phenotype in use). Lists: weights, remarks.
    extras: dict[str, Any] = field(default_factory=dict)

    def all_fates(self) -> dict[str, list[Fate]]:
        """What became of the seeds, of a list of candidates, and of each source's genes."""
        listed = {"seeds": self.fates, "candidates": self.candidate_fates}
        return listed | (self.parts.fates if self.parts else {})

    def data(self) -> tuple[Assembly, Seeds]:
        """The data and the seeds that the run was made from."""
        if (parts := self.parts) is None:
            raise InputError(
                "This needs the run's data, and its sources have since been replaced or removed. "
                "Its ranking is kept. Load the same files again, or score again."
            )
        genes = np.array([parts.position[gene] for gene in self.seeds["gene"]], dtype=int)
        weights = np.array(self.seeds["weight"]) if self.options["weighted_seeds"] else None
        enriched = None
        if self.options["given_enriched"]:
            given = set(self.enriched["term"])
            enriched = np.flatnonzero([term in given for term in parts.terms.ids])
        return parts, Seeds(genes, weights, enriched)

    def evidence(self, method: str) -> Evidence:
        """The evidence that the run's method was given."""
        whole = self.data()[0].evidence
        return method_named(method).view(whole.for_novel() if self.options.get("novel") else whole)

"""A few words on each leading gene, cheap enough to come with every ranking."""

import numpy as np

from brw.analysis.arrays import row, rows
from brw.analysis.enrichment import Enrichment, tested_terms
from brw.analysis.evidence import Evidence, Seeds
from brw.analysis.rankers import Method
from brw.data.assembly import Assembly
from brw.loader.errors import listing
from brw.ranking.display import count_of


def reasons(
    parts: Assembly,
    method: Method,
    seeds: Seeds,
    enriched: Enrichment,
    evidence: Evidence,
    ranked: list[int],
) -> list[str]:
    """A gene's links to seeds and its most significant term."""
    links = evidence.network.edge_numbers
    is_seed = seeds.vector(evidence.size) > 0
    beside_seed = np.zeros(evidence.size, dtype=bool)
    beside_seed[rows(links, seeds.genes)] = True
    shared = (
        tested_terms(evidence, seeds.genes)
        if method.reads_terms and not method.enriches
        else enriched
    )
    noun = "enriched term" if method.enriches else "seed term"
    p = np.full(len(parts.terms.ids), np.inf)
    p[shared.terms] = shared.p

    def reason(gene: int) -> str:
        near, terms = row(links, gene), row(evidence.annotations.labels, gene)
        clauses = ["a seed"] if is_seed[gene] else []
        if partners := [parts.symbols[i] for i in near[is_seed[near]]]:
            clauses.append(f"interacts with {listing(partners, 3)}")
        elif count := int(beside_seed[near].sum()):
            clauses.append(f"two steps from a seed, through {count_of(count, 'gene')}")
        if count := int(np.isfinite(p[terms]).sum()):
            best = parts.terms.name(int(terms[np.argmin(p[terms])]))
            best = f"term {best}" if best.isdigit() else best
            which = "which is" if count == 1 else "of which the most significant is"
            clauses.append(f"{count_of(count, noun)}, {which} {best}")
        return "; ".join(clauses) or f"far from the seeds, with {count_of(len(near), 'partner')}"

    return list(map(reason, ranked))

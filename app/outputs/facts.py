"""What is known of a gene whatever the ranking: its name, its function, its pages and diseases."""

import gzip
import json
from collections import defaultdict
from functools import cache, lru_cache
from typing import Any

from brw.data.diseases.catalogue import Catalogue
from brw.data.manifest import SHIPPED
from brw.loader.tables.options import HUMAN
from brw.outputs import profiles
from brw.outputs.links import gene_links
from brw.ranking.record import Record

_IDENTIFIERS = ("hgnc_id", "ensembl_gene_id", "entrez_id", "uniprot_ids")


@cache
def _human_lines() -> tuple[list[str], dict[str, str]]:
    """The header, and each line by its symbol. A `GeneTable` would first index every alias."""
    packed = SHIPPED["human"].with_name("genes.tsv.gz").read_bytes()
    first, *lines = gzip.decompress(packed).decode().splitlines()
    header = first.split("\t")
    column = header.index("symbol")
    return header, {line.split("\t", column + 1)[column]: line for line in lines}


def _human_gene(symbol: str) -> dict[str, str]:
    header, lines = _human_lines()
    return dict(zip(header, lines[symbol].split("\t"), strict=True)) if symbol in lines else {}


def _is_human(record: Record) -> bool:
    if record.parts is not None:
        return record.parts.species is None
    return all(
        str(json.loads(source["options"]).get("species", HUMAN)) == str(HUMAN)
        for source in record.sources
    )


@lru_cache(maxsize=1)  # the page asks again and again
def _findings(catalogue: Catalogue, telling: frozenset[str]) -> dict[str, list[str]]:
    """For each gene of a bundle, what its sources say of it, those that know diseases first."""
    found: dict[str, list[str]] = defaultdict(list)
    for disease in sorted(catalogue.diseases, key=lambda d: telling.isdisjoint(d.sources)):
        for gene, origin in zip(disease.genes, disease.origins, strict=True):
            found[gene] += (origin or disease.name).split("; ")
    return found


class GeneFacts:
    """The facts on a run's genes, as far as its data and the shipped human table give them."""

    def __init__(self, record: Record) -> None:
        self._parts, self._human = record.parts, _is_human(record)
        telling = frozenset(each["name"] for each in record.sources if each.get("knows_diseases"))
        parts = record.parts
        self._findings = _findings(parts.catalogue, telling) if parts and parts.bundle else {}

    def name(self, gene: str, symbol: str) -> str:
        """A gene's full name, or nothing."""
        own = self._parts and self._parts.full_names[self._parts.position[gene]]
        return own or (_human_gene(symbol).get("name", "") if self._human else "")

    def of(self, gene: str, symbol: str) -> dict[str, Any]:
        """All that a gene's card says before it comes to the evidence."""
        parts, known = self._parts, _human_gene(symbol) if self._human else {}
        identifiers = [each for name in _IDENTIFIERS for each in known.get(name, "").split("|")]
        facts: dict[str, Any] = {"findings": list(dict.fromkeys(self._findings.get(gene, ())))}
        if parts is not None:
            place = parts.position[gene]
            identifiers = identifiers if known else parts.gene_table.identifiers(gene)
            facts |= {
                "summary": parts.summaries[place],
                "functions": profiles.functions(parts, place),
                "knows_diseases": bool(self._findings),
                "expression": profiles.expression(parts, place),
                "constraint": profiles.constraint(parts, place),
            }
        return facts | {"links": gene_links(symbol, identifiers, self._human)}

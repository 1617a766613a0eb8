"""A saved run as a question again, so that the page can change it."""

import base64
import math
from typing import Any

from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.data.assembly import Assembly
from brw.data.tables import Columns, is_missing
from brw.outputs.tabular import as_text
from brw.ranking.record import Record
from brw.ranking.result import Ranking

_SMALLEST_P = 300  # as -log10; a smaller one is no number in double precision


def _file(name: str, role: str, table: Columns) -> dict[str, Any]:
    content = base64.b64encode(as_text(table, "tsv").encode(errors="replace")).decode()
    return {"name": name, "role": role, "content": content, "pasted": True}


def _known_genes(parts: Assembly, ranking: Ranking) -> dict[str, Any]:
    """The disease with the run's changes, if that still gives its seeds; or else those seeds."""
    record = ranking.record
    genes, options = record.known_genes(), record.options
    if options["weighted_seeds"] and len(genes) == len(record.seeds["gene"]):
        pairs = zip(record.seeds["gene"], record.seeds["weight"], strict=True)
        return {"seeds": [f"{gene}={weight!r}" for gene, weight in pairs]}
    added, dropped = options.get("added", []), options.get("dropped", [])
    for disease in parts.catalogue.matches(ranking.disease) if genes else ():
        listed = {parts.resolve(gene).gene for gene in disease.genes} - {""}
        if listed.union(added).difference(dropped) == genes:
            return {"query": disease.id, "typed": disease.name, "seeds": added, "drop": dropped}
    return {"seeds": sorted(genes)}


def _leads(record: Record, leads: Columns) -> dict[str, Any]:
    table = {name: leads[name] for name in ("locus", "chromosome", "position")}
    strengths = leads.get("minus_log10_p", [math.nan])
    if not any(map(is_missing, strengths)):
        table["p"] = [10 ** -min(each, _SMALLEST_P) for each in strengths]
    if not any(map(is_missing, leads.get("size", [math.nan]))):
        table["size"] = list(map(int, leads["size"]))
    options = {"build": record.options["build"], "independent": record.options.get("independent")}
    return {"files": [_file("leads.tsv", "leads", table)], **options}


def _candidates(record: Record, loci: Columns | None) -> dict[str, Any]:
    table: Columns = {"gene": [fate.gene for fate in record.candidate_fates if fate.gene]}
    if loci:
        table = {"locus": loci["locus"], "gene": loci["gene"]}
    table = table if table["gene"] else {"gene": record.ranked.genes}
    return {"files": [_file("candidates.tsv", "candidates", table)]}


def _lost(parts: Assembly, record: Record) -> list[str]:
    """What the run had, and a question of the page cannot have."""
    checksums = [{source["checksum"] for source in x} for x in (record.sources, parts.provenance)]
    differences = {
        f"the method {record.method}": record.method != BEST,
        "changed parameters": record.parameters != Parameters(),
        "permutations": record.options["permutations"],
        "other data than this server has now": checksums[0] != checksums[1],
        "the protein changes of credible sets": any(
            record.tables().get("loci", {}).get("coding_probability", ())
        ),
        "gene scores": record.options.get("gene_scores"),
    }
    return [words for words, differs in differences.items() if differs]


def question_of(parts: Assembly, ranking: Ranking) -> dict[str, Any]:
    """The page's state for the same question. Its ``caution`` says what the copy lacks."""
    record, tables = ranking.record, ranking.record.tables()
    state = _known_genes(parts, ranking) | {"without": record.options.get("without", [])}
    state["novel"] = bool(record.options.get("novel"))
    if case := record.case_to_edit():
        state["terms"] = case["terms"]
    if leads := tables.get("leads"):
        state |= _leads(record, leads)
    elif record.options["given_candidates"]:
        state |= _candidates(record, tables.get("loci"))
    if lost := _lost(parts, record):
        state["caution"] = (
            f"This copy can differ from the saved run, which used {' and '.join(lost)}."
        )
    return state

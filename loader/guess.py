"""What kind of input a file is, by its content."""

from brw.loader.columns.gene_columns import gene_pair
from brw.loader.columns.place_columns import are_regions, plain_places
from brw.loader.columns.profile import Column, profile
from brw.loader.columns.set_columns import DISEASES, TERMS, Sets, holds_accessions
from brw.loader.conventions import END_WORDS, HALF
from brw.loader.errors import InputError
from brw.loader.formats import DOCUMENTS, FORMATS, reader
from brw.loader.formats.cases.recognising import is_case
from brw.loader.formats.positions import regions
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.table import Table

_ENDS = END_WORDS | {"bait", "prey", "a", "b"}
_OF_DOCUMENTS = {"vcf": "candidates", "phenopacket": "phenotypes"}
_LOOSE = ("sif", "gmt", "slashed")  # told by their shape alone


def _by_format(table: Table, loose: bool) -> list[str]:
    for kind in ("ontology", "genes", "annotations", "network", "diseases"):
        for name in FORMATS[kind]:
            module = reader(kind, name)
            if (
                (name in _LOOSE) == loose
                and hasattr(module, "recognise")
                and module.recognise(table)
            ):
                return ["annotations" if table.find("hpo_id") is not None else kind]
    return []


def _is_network(table: Table, columns: list[Column]) -> bool:
    if any(c.is_headed("sharedname") for c in columns) and table.find("interaction") is not None:
        return True
    try:
        first, second = (columns[i] for i in gene_pair(table, columns))
    except (InputError, IndexError):
        return False
    if first.agrees(second) or first.counts or first.numeric != second.numeric:
        return False
    meet = bool(set(first.values) & set(second.values))
    if first.numeric:
        return first.whole and second.whole and (meet or (first.names_genes and second.names_genes))
    twins = bool(first.words) and first.words - _ENDS == second.words - _ENDS
    return twins or (len(columns) < 6 and (meet or min(first.alike, second.alike) >= HALF))


def _has(columns: list[Column], sets: Sets) -> bool:
    return any(
        c.values and (c.words & sets.words - {"set"} or holds_accessions(c, sets)) for c in columns
    )


def likely_kinds(table: Table) -> list[str]:
    """The kinds that a file may be, the likeliest first. ``seeds`` stands for any list of genes."""
    if table.markup:
        if "##FORMAT=<ID=LP," in table.text.start():
            return ["leads"]
        return [_OF_DOCUMENTS.get(DOCUMENTS.get(table.markup, ""), "network")]
    if kinds := _by_format(table, False):
        return kinds
    if table.width < 3 and is_case(table.text, ReadOptions(), table.genes):
        return ["phenotypes"]
    if (at := plain_places(table)) and not regions.names_genes(table):
        return ["candidates" if are_regions(table, at) else "leads"]
    columns = profile(table)
    used = [column for column in columns if column.values]
    if len(used) < 2 or (len(table.head) < 2 and not table.header):
        return ["seeds"]
    named = [
        kind for kind, sets in (("annotations", TERMS), ("diseases", DISEASES)) if _has(used, sets)
    ]
    if not named and _is_network(table, columns):
        return ["network"]
    if kinds := _by_format(table, True):
        return kinds
    if named:
        results = any(column.says_p or column.is_headed("gelstatus") for column in used)
        return ["seeds"] * results + named
    texts = [column for column in used if not column.numeric]
    if len(texts) == 2 == len(used):
        grouped = any(len(column.values) < len(column.filled) for column in texts)
        return ["annotations", "seeds"] if grouped else ["seeds", "annotations"]
    return ["seeds", "features"] if len(texts) < len(used) else ["seeds"]

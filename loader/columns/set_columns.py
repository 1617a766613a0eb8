"""Choosing the column that holds a table's terms or diseases."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean

from brw.loader.columns.profile import Column, titles
from brw.loader.conventions import (
    ABOUT_SETS,
    DISEASE_WORDS,
    FEW,
    MOST,
    NEARLY_ALL,
    PLAIN_WORDS,
    SCORE_WORDS,
    SOME,
    TERM_WORDS,
    TITLE_WORDS,
    VAGUE_WORDS,
)
from brw.loader.tables import header
from brw.loader.tables.table import Table

_TERM = re.compile(
    r"(GO|HP|MP|UBERON|CL|KEGG|REAC|WP|CORUM|path):\S+|R-[A-Z]{3}-\d+\S*|(hsa|mmu|map)\d{5}"
    r"|(WP|PF|IPR)\d{3,}|[a-z]{3}-(miR|let)-\S+"
)
_DISEASE = re.compile(r"(?i:MONDO|O?MIM|ORPHA(net)?|DOID|EFO|MESH|UMLS|MedGen)[:_]\w+|C\d{7}")
_TERM_NAME = re.compile(
    r"^(HALLMARK|KEGG|REACTOME|GO[A-Z]*|WP|BIOCARTA|PID)_|(?i:pathway|process|signal|regulation)"
)
_DISEASE_NAME = re.compile(
    r"(?i)disease|disorder|syndrome|cancer|tumou?r|fever|diabetes|deficiency|epilepsy|asthma"
    r"|(oma|itis|osis|pathy|emia|plasia|trophy|phrenia)\b"
)
ANY_ACCESSION = re.compile(r"[A-Za-z]\w*[:_][A-Z]?\d+")
BRACKETED = re.compile(r"\[([A-Z]+:\d+)\]")
_EVIDENCE = re.compile(  # GO's codes
    "EXP|IDA|IPI|IMP|IGI|IEP|HTP|HDA|HMP|HGI|HEP|IBA|IBD|IKR|IRD|ISS|ISO|ISA|ISM|IGC|RCA|TAS|NAS|IC"
    "|ND|IEA"
)
_ASPECTS = {
    "P": ("p", "bp", "gobp", "process", "biologicalprocess"),
    "F": ("f", "mf", "gomf", "function", "molecularfunction"),
    "C": ("c", "cc", "gocc", "component", "cellularcomponent"),
}
_LETTERS = {name: letter for letter, names in _ASPECTS.items() for name in names}
_SCANNED_BLOCKS = 400


@dataclass(frozen=True)
class Sets:
    """How to recognise the column of terms, or the column of diseases."""

    what: str
    words: frozenset[str]
    accession: re.Pattern[str]
    wording: re.Pattern[str]  # of their names
    headings: tuple[str, ...]  # which settle it, in files that have many other candidates


TERMS = Sets("term", TERM_WORDS, _TERM, _TERM_NAME, ("gsname", "standardname", "complexname"))
DISEASES = Sets("disease", DISEASE_WORDS | {"set", "panel"}, _DISEASE, _DISEASE_NAME, ("level4",))


def aspect_letter(cell: str) -> str:
    """P, F or C for any spelling of a GO aspect; else nothing."""
    return _LETTERS.get(header.plain(cell).removesuffix("geneontology"), "")


def is_evidence(column: Column) -> bool:
    """Whether a column holds GO's evidence codes."""
    return column.mostly(_EVIDENCE.fullmatch, NEARLY_ALL)


def is_database(column: Column) -> bool:
    """Whether a column names the databases of the BRW authors' files."""
    return column.mostly(lambda cell: cell.lower() in ("go", "kegg", "reactome"))


def holds_accessions(column: Column, sets: Sets) -> bool:
    """Whether a column holds identifiers of terms, or of diseases."""
    return column.mostly(lambda cell: sets.accession.match(cell) or BRACKETED.search(cell))


def _distinct(table: Table, columns: list[Column]) -> list[Column]:
    """The first column of each different grouping of the rows. An ID and its name are one."""
    if len(columns) < 2:
        return columns
    rows = {
        tuple("".join(row[column.place : column.place + 1]) for column in columns)
        for row in table.scan(_SCANNED_BLOCKS)
    }

    def alike(i: int, j: int) -> bool:
        pairs = {(row[i], row[j]) for row in rows if row[i] and row[j]}
        return min(len({a for a, _ in pairs}), len({b for _, b in pairs})) > NEARLY_ALL * len(pairs)

    varied = [i for i in range(len(columns)) if not i or len({row[i] for row in rows} - {""}) > 1]
    kept: list[int] = []
    for i in varied:
        if not any(alike(i, j) for j in kept):
            kept.append(i)
    return [columns[i] for i in kept]


def _unnamed(table: Table, columns: list[Column], gene: Column | None) -> list[Column]:
    """The columns that may hold the sets, because they have no other recognised meaning."""
    found: list[Column] = []
    for column in columns:
        said = column.words & (ABOUT_SETS | SCORE_WORDS) or column.names_genes
        aside = (
            is_evidence(column) or is_database(column) or column.mostly(aspect_letter, NEARLY_ALL)
        )
        counted = column.numeric and (bool(found) or (table.header and not column.heading))
        placed = column.chromosomes or column.mostly(re.compile(r"rs\d+").fullmatch)
        if not (said or aside or counted or placed or (gene and column.agrees(gene))):
            found.append(column)
    return found


def _determines(one: Column, other: Column) -> bool:
    """Whether each value of one column, though they repeat, goes with one value of the other."""
    pairs = [(a, b) for a, b in zip(one.cells, other.cells, strict=True) if a and b]
    count = len({a for a, _ in pairs})
    return count > 3 and count <= MOST * len(pairs) and len(set(pairs)) == count


def _speaks_against(first: Column, other: Column, gene: Column, sets: Sets) -> bool:
    """Whether another column looks more like the sets than the one in their usual place."""
    if len(other.filled) > len(first.filled):
        return True
    worded = [fmean(bool(sets.wording.search(v)) for v in c.values) for c in (first, other)]
    if worded[1] > worded[0] + SOME:
        return True
    if worded[0] > SOME:
        return False
    pairs = set(zip(gene.cells, first.cells, strict=True))
    if len(pairs) == len(gene.values) == len(first.values) > 9:  # the genes' full names
        return True
    finer = len(other.values) > len(first.values) and _determines(other, first)
    return finer and sets is TERMS  # a category of the terms


def _as_usual(table: Table, free: list[Column], gene: Column, sets: Sets) -> list[Column]:
    """The column after the genes (before them, for diseases), and any other with accessions."""
    left = _unnamed(table, free, gene)
    if not left or (gene.place, left[0].place) != ((1, 0) if sets is DISEASES else (0, 1)):
        return []
    first, *others = left
    if (
        first.counts
        or not first.words <= PLAIN_WORDS | VAGUE_WORDS
        or (table.header and not first.words)
    ):
        return []
    if any(_speaks_against(first, other, gene, sets) for other in others):
        return []
    if not (coded := [column for column in others if holds_accessions(column, sets)]):
        return [first]
    if not first.mostly(header.is_prose) or any(c.mostly(aspect_letter, NEARLY_ALL) for c in free):
        return []
    if len(_distinct(table, [first, *coded])) == 1:
        return [first]
    if sets is TERMS:
        return []
    return [first] if first.mostly(sets.wording.search, FEW) else [first, *coded]


def set_column(
    table: Table, columns: list[Column], sets: Sets, gene: Column | None, flag: str
) -> Column:
    """The column of terms or diseases: by a heading, by accessions, or as the only one left."""
    free = [column for column in columns if column.values and column is not gene]
    if len(free) == 1:
        return free[0]
    free = [column for column in free if column.whole or not column.numeric]
    named = [c for c in free if c.words & sets.words and not c.words & ABOUT_SETS]
    named = [
        c for c in named if not is_evidence(c) and not c.mostly(aspect_letter, NEARLY_ALL)
    ] or [c for c in named if c.is_headed(sets.what)]
    coded = [column for column in free if holds_accessions(column, sets)]
    if gene is None and coded:  # a list of terms
        named = [column for column in named if column in coded]
    candidates = [c for c in free if c.is_headed(*sets.headings)] or named or coded
    usual = _as_usual(table, free, gene, sets) if gene and not (table.header and candidates) else []
    if len(usual) == 1:
        return usual[0]
    tests: tuple[Callable[[Column], object], ...] = (
        lambda c: sets.what in c.words and c.words <= PLAIN_WORDS | sets.words and c in coded,
        lambda c: c in coded and (gene is None or not any(x.is_headed(sets.what) for x in named)),
        lambda c: sets.what in c.words and c.words <= PLAIN_WORDS | sets.words,
        lambda c: not c.words & TITLE_WORDS,
    )
    for test in tests[1:] if any(c.is_headed(sets.what) for c in named) else tests:
        candidates = list(filter(test, candidates)) or candidates
    if not candidates:
        left = _unnamed(table, free, gene)
        candidates = sorted(left, key=lambda column: not column.mostly(ANY_ACCESSION.fullmatch))
    spread = not table.header and len({column.values[0][:3] for column in coded}) < len(coded)
    if (
        not named
        and sum(column.flags for column in free) > 1
        and candidates[:1]
        and candidates[0].flags
    ):
        raise table.error(
            f"The table looks like a matrix with a column for each {sets.what}. Write one gene "
            f"and one {sets.what} on each row. If two columns already hold them, choose those "
            f"with {flag}."
        )
    if len(rivals := usual or (coded if spread else _distinct(table, candidates))) == 1:
        return rivals[0]
    doubt = (
        f"Several columns may hold the {sets.what}s"
        if rivals
        else f"No column of {sets.what}s was found among these columns"
    )
    raise table.error(
        f"{doubt}: {titles(table, rivals or columns)}. Choose the right one with {flag}."
    )


def title_column(columns: list[Column], gene: Column, chosen: Column, sets: Sets) -> int | None:
    """The column that gives the sets' names."""
    free = [column for column in columns if column not in (gene, chosen)]
    stem = chosen.words - PLAIN_WORDS
    known = ("termname", "goterm", "pathwayname", "description", "name")
    for heading in known if sets is TERMS else ("diseasename", "name", "disease"):
        for column in free:
            if column.is_headed(heading):
                return column.place
    stem = stem & sets.words or stem
    titled = [c for c in free if c.words & TITLE_WORDS and c.words & stem and not c.names_genes]
    titled = [column for column in titled if not column.words & ABOUT_SETS - chosen.words]
    return titled[0].place if titled and chosen.mostly(ANY_ACCESSION.match) else None

"""Choosing the columns that hold genes: by their values first, then by heading, then by place."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations

from brw.loader.columns.profile import Column, titles
from brw.loader.conventions import (
    ABOUT_SETS,
    DISEASE_WORDS,
    END_WORDS,
    FEW,
    HALF,
    LOCUS_WORDS,
    MOST,
    NEARLY_ALL,
    NO_GENE_IDS,
    SOME,
    TERM_WORDS,
)
from brw.loader.genes.names import has_gene_form, tidy
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.table import Table

_OTHER_PARTS = TERM_WORDS | DISEASE_WORDS | LOCUS_WORDS | ABOUT_SETS
_END = re.compile(r"[\W_]*([12]|(?<![A-Za-z])[abAB])\b|(?<=[a-z])[AB]$")


def _holders(columns: list[Column], wanted: int, pair: Sequence[Column] = ()) -> list[Column]:
    """The columns that hold genes; if no values resolve, those whose headings say so."""
    shaped = [column for column in columns if column.could_be_genes]
    named = [column for column in shaped if column.names_genes or column in pair]
    others = [column for column in shaped if column not in named and not column.whole]
    if len(named) >= wanted:
        others = [column for column in others if not column.words & _OTHER_PARTS]
        if len(named) == wanted and not others:  # no rival, so the gene table stays closed
            return named
    texts = [c for c in shaped if (c in others or c in named) and not c.whole and c.alike >= HALF]
    variety = max((len(column.values) for column in texts + named), default=0)
    varied = [c for c in texts if c in named or len(c.values) > 3 or 2 * len(c.values) > variety]
    if len({*varied, *named}) >= wanted:  # a few repeated values are a category: AR, C5
        texts = varied if wanted == 1 or len(_groups(_in_order(varied, named))) > 1 else texts
    if sure := [column for column in texts if column.known >= HALF]:
        kept = [
            c for c in named if c.whole or c.known >= FEW or not any(s.displaces(c) for s in sure)
        ]
        if len(_groups(found := _in_order(sure, kept))) >= wanted:
            return found
    return _in_order(texts, named)


def _in_order(*parts: list[Column]) -> list[Column]:
    return sorted({column for part in parts for column in part}, key=lambda column: column.place)


def _groups(columns: list[Column], unknown: bool = False) -> list[list[Column]]:
    """Columns that name the same genes, as a symbol and its ID do, go together."""
    groups: list[list[Column]] = []
    for column in columns:
        for group in groups:
            said = {column.agrees(other) for other in group}
            if True in said or (unknown and said == {None}):
                group.append(column)
                break
        else:
            groups.append([column])
    return groups


def _best(group: list[Column]) -> Column:
    """The column whose names are recognised best. Of equal ones, the first of the plainest."""
    if len(group) == 1:
        return group[0]
    named = [column for column in group if column.names_genes]
    group = [c for c in group if c.names_genes or all(map(c.displaces, named))]
    most = max(column.resolved for column in group)
    hgnc = [c for c in group if c.says_hgnc and (c.whole or c.mostly(lambda cell: ":" in cell))]
    good = [c for c in group if c.resolved >= NEARLY_ALL * most and c not in hgnc] or group
    return min(good, key=lambda c: (not c.plainly_genes, not c.names_genes, c.place))


def _without_strange_numbers(holders: list[Column]) -> list[Column]:
    """Remove columns of numbers that are not the NCBI Gene IDs of the symbols next to them."""
    if not any(column.whole for column in holders):
        return holders
    symbols = [c for c in holders if not c.whole and c.names_genes and c.known >= HALF]
    if not symbols:
        return holders
    return [
        column
        for column in holders
        if not column.whole
        or any(map(column.agrees, symbols))
        or (column.says_ncbi and not any(column.agrees(other) is False for other in symbols))
    ]


def gene_column(table: Table, columns: list[Column], flag: str) -> Column | None:
    """The one column of genes, or None if neither values nor headings show it."""
    holders = _without_strange_numbers(_holders(columns, 1))
    if not holders and (empty := [c for c in columns if c.plainly_genes and not c.values]):
        raise table.error(
            f"Column {titles(table, empty)} should hold the genes, but it is empty. Fill it in. "
            f"To use another column, give {flag}."
        )
    if len(holders) < 2:
        return next(iter(holders), None)
    for column in holders:
        if column.is_headed("mappedgene", "mappedgenes"):  # the GWAS Catalog's own choice
            return column
    groups = _groups(holders, unknown=True)
    tests: tuple[Callable[[Column], bool], ...] = (
        lambda c: c.plainly_genes and (not c.whole or c.says_ncbi or c.says_hgnc),
        lambda c: c.names_genes and not c.whole,
    )
    for test in tests:
        if len(groups) > 1 and not all(c.words & {"bait", "prey"} for c in holders[:2]):
            groups = [group for group in groups if any(map(test, group))] or groups
    if len(groups) > 1:
        rivals = titles(table, map(_best, groups))
        raise table.error(
            f"Several columns hold different genes: {rivals}. Choose one with {flag}."
        )
    return _best(groups[0])


def _named_pair(columns: list[Column]) -> list[Column]:
    """Two columns whose headings make a pair: gene1 and gene2, bait and prey, from and to."""
    named = [column for column in columns if column.names_genes]
    ends = [column for column in columns if column.words & END_WORDS]
    shown = [c for c in columns if c.is_headed("preferrednamea", "preferrednameb")]  # STRING's
    stems = [_END.sub("", column.heading) for column in named]
    twins = ([c for c, s in zip(named, stems, strict=True) if s == stem] for stem in stems)
    for pair in (shown, *twins, named, ends):
        if len(pair) == 2:
            return pair
    return []


def _numbers_the_rows(first: Column, second: Column, third: Column) -> bool:
    """Whether a network's first column is a key, and the next two are its genes."""
    alike = third.could_be_genes and third.whole == second.whole
    if not (first.whole and alike and len(first.values) == len(first.filled)):
        return False
    if not third.whole or first.words & {"id", "index", "row"}:
        return True
    if max(third.numbers) <= 1000:  # weights, as STRING's are
        return first.counts and len(first.cells) > 9 and not first.heading
    return first.counts or first.known < MOST <= min(second.known, third.known)


def _by_place(table: Table, columns: list[Column], holders: list[Column], ask: str) -> list[Column]:
    """The first two columns, for names that no gene table has, unless that is in doubt."""
    used = [c for c in columns if c.values and (c.heading or not table.header)]
    if len(used) > 2 and _numbers_the_rows(*used[:3]):
        if used[1].whole and not table.header:
            raise table.error(
                f"It is not clear whether the first column holds gene IDs or row numbers. {ask}"
            )
        used = used[1:]
    pair, texts = used[:2], [column for column in used if not column.numeric]
    if len(used) > 3 and texts == used[:1]:
        raise table.error(
            "Only the first column holds names, as in a matrix of genes by samples. An adjacency "
            f"matrix must have the same genes in its rows and its columns. {ask}"
        )
    if len(used) > 2:
        least = max(len(column.values) for column in pair)
        meeting = [
            [a, b]
            for a, b in combinations(texts[:50], 2)
            if set(a.values) & set(b.values) and max(len(a.values), len(b.values)) >= least
        ]
        apart = not set(pair[0].values) & set(pair[1].values)
        measure = any(column.numeric and not column.whole for column in pair)
        if (apart and meeting) or measure or not set(holders) <= set(pair):
            raise table.error(f"It is not clear which two columns hold the genes. {ask}")
    return pair


def _of_one_form(groups: list[list[Column]]) -> list[list[Column]]:
    """Prefer two columns with one type of identifier, or each gene would become two nodes."""

    def form(column: Column) -> tuple[bool, ...]:
        ensembl = column.mostly(lambda cell: "ENS" in cell)
        return column.whole, column.mostly(has_gene_form), ensembl

    for column in (*map(_best, groups), *groups[0]):
        if all(kept := [[c for c in group if form(c) == form(column)] for group in groups]):
            return kept
    return groups


def gene_pair(table: Table, columns: list[Column]) -> list[int]:
    """The places of a network's two columns of genes."""
    if len(columns) <= 2:
        return [0, 1]
    ask = (
        f"The columns are: {titles(table, columns)}. Name the two columns of genes, and the column "
        "of weights if there is one, with --columns A,B[,WEIGHT]."
    )
    shaped = [column for column in columns if column.could_be_genes]
    pair = _named_pair(shaped)
    rivals = [c for c in shaped if not c.whole or c.names_genes or c in pair]
    if pair and len(rivals) == 2:
        return [column.place for column in pair]
    used = [column for column in columns if column.values]
    if len(used) <= 2 and not pair:
        return [*(column.place for column in used), table.width, table.width + 1][:2]
    if not table.header and len(used) > 2 and len(used[2].filled) < len(used[1].filled):
        ends = {*used[0].values, *used[1].values}
        if not used[2].numeric and used[2].mostly(ends.__contains__, SOME):
            raise table.error(
                "The file looks like an adjacency list, with several partners on a line. Write "
                f"one pair of genes on each line. {ask}"
            )
    holders = [] if rivals == used[:2] else _holders(columns, 2, pair)
    if len(_groups(cleared := _without_strange_numbers(holders))) >= 2:
        holders = cleared
    groups = _groups(holders)
    if pair and (set(pair) <= set(holders) or len(groups) < 2) and not _same_genes(pair):
        return [column.place for column in pair]
    if pair := [c for c in _named_pair(holders) if not _same_genes(_named_pair(holders))]:
        return [column.place for column in pair]
    if len(groups) > 2:
        raise table.error(f"More than two columns hold genes. {ask}")
    if len(groups) == 2:
        return [_best(group).place for group in _of_one_form(groups)]
    if len(holders) > 1:
        raise table.error(
            "The columns name the same gene on each row, and no column names its interaction "
            f"partner. {ask}"
        )
    return [column.place for column in _by_place(table, used, holders, ask)]


def _same_genes(pair: list[Column]) -> bool:
    """Whether two columns are one gene's two names, and not a row of self-loops."""
    return pair[0].cells != pair[1].cells and bool(pair[0].agrees(pair[1]))


def identified(reading: Reading, column: Column | None) -> Callable[[str], str] | None:
    """What turns a column's bare numbers into HGNC IDs, if that is what they are."""
    stated = reading.options.id_type
    reading.applied.add("id_type")
    if stated is None and column is not None:
        stated = "hgnc" if column.says_hgnc else None
        if column.whole and column.words & NO_GENE_IDS and not column.says_ncbi:
            raise reading.table.error(
                f"The numbers in column {reading.table.title(column.place)} are not a type of "
                "gene ID that brw knows. Use gene symbols. If the numbers are NCBI Gene or HGNC "
                "IDs, say so with --id-type."
            )
    return _as_hgnc if stated == "hgnc" else None


def _as_hgnc(cell: str) -> str:
    return f"HGNC:{name}" if (name := tidy(cell)).isdigit() else name

"""DataFrames, graphs, mappings and rows as text, so that they are read as files are."""

from collections.abc import Callable, Iterable
from itertools import islice
from statistics import fmean
from typing import Any

from brw.loader.conventions import GENE_WORDS, HALF, MOST
from brw.loader.tables.header import words

IsGene = Callable[[str], bool]


def _share(names: Iterable[Any], test: IsGene) -> float:
    return fmean([test(str(name)) for name in islice(names, 200)] or [0])


def name_gene_index(given: Any, is_gene: IsGene) -> Any:
    """A DataFrame of numbers may have NCBI Gene IDs for its index, and not row numbers."""
    if not hasattr(given, "itertuples") or given.index.dtype.kind not in "iu" or given.index.name:
        return given
    named = any(not isinstance(c, str) or words(c) & (GENE_WORDS | {"id"}) for c in given.columns)
    if named or any(dtype.kind not in "iufb" for dtype in given.dtypes) or not len(given):
        return given
    known = given.index.max() > max(2 * len(given), 1000) and _share(given.index, is_gene) > MOST
    return given.rename_axis("gene") if known else given


def _pairs(given: Any, is_gene: IsGene) -> list[tuple[Any, Any]]:
    """Gene and set, from a mapping of each set's genes, or else of each gene's sets."""
    pairs = [(member, name) for name, members in given.items() for member in _cells(members)]
    names = dict.fromkeys(name for _, name in pairs)
    by_gene = len(names) > 2 and _share(names, lambda n: not n.isdigit() and is_gene(n)) > MOST
    if by_gene and _share(dict.fromkeys(str(member) for member, _ in pairs), is_gene) < HALF:
        return [(name, member) for member, name in pairs]
    return pairs


def _frame_rows(frame: Any) -> tuple[Iterable[Any], bool]:
    header, index = all(isinstance(name, str) for name in frame.columns), frame.index
    if is_adjacency(frame):
        frame, header = frame.reset_index(allow_duplicates=True), True
    elif index.dtype.kind not in "iu" or index.name is not None:
        frame = frame.reset_index(drop=True)
        for i, name in enumerate(index.names):  # last, so that the columns keep their numbers
            if name is None or name not in frame.columns:
                heading = "index" if name is None else str(name)
                frame.insert(
                    frame.shape[1], heading, index.get_level_values(i), allow_duplicates=True
                )
    body = frame.astype(object).where(frame.notna(), "").itertuples(index=False)
    return [frame.columns, *body] if header else body, header


def is_adjacency(given: Any) -> bool:
    """Whether a DataFrame has the same names across and down."""
    if not hasattr(given, "itertuples") or not 1 < len(given) == len(given.columns):
        return False
    return set(given.index) == set(given.columns) != set(range(len(given)))


def as_text(given: Any, is_gene: IsGene) -> tuple[bytes, bool]:
    """A TSV, and whether it has a header."""
    rows: Iterable[Any] = given
    header = False
    if hasattr(given, "to_frame") and getattr(getattr(given, "index", None), "nlevels", 1) > 1:
        rows = [(*names, value) for names, value in given.items()]  # as from stack()
    elif hasattr(given, "itertuples"):
        rows, header = _frame_rows(given)
    elif hasattr(given, "edges"):
        rows = list(given.edges(data="weight", default=None))
        weighted = any(weight is not None for _, _, weight in rows)
        rows = [(a, b, 1 if w is None else w) if weighted else (a, b) for a, b, w in rows]
    elif hasattr(given, "items"):
        rows, header = [("gene", "set"), *_pairs(given, is_gene)], True
    lines = ("\t".join(map(_quoted, _cells(row))) for row in rows)
    return "\n".join(lines).encode(errors="replace"), header


def _quoted(cell: Any) -> str:
    text = "|".join(map(str, cell)) if isinstance(cell, list | tuple | set) else str(cell)
    return '"' + " ".join(text.split()).replace('"', '""') + '"'


def _cells(row: Any) -> Iterable[Any]:
    return [row] if isinstance(row, str) or not hasattr(row, "__iter__") else row

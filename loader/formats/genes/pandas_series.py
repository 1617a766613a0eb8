"""The genes of a pandas Series, with their weights if it has them."""

from typing import Any

from brw.loader.columns.profile import look_like_p_values, says_p_values
from brw.loader.conventions import GENE_WORDS
from brw.loader.errors import InputError
from brw.loader.genes.names import tidy
from brw.loader.genes.recognition import Recogniser
from brw.loader.tables.header import words


def is_series(given: Any) -> bool:
    """Whether an input is a Series."""
    return hasattr(given, "to_frame") and hasattr(given, "index")


def _names(values: Any) -> list[str]:
    """Bare numbers are HGNC IDs if the name of the Series or its index says so."""
    hgnc = bool(words(str(values.name or "")) & {"hgnc", "hgncid"})
    names = (tidy(str(value)) for value in values)
    return [f"HGNC:{name}" if hgnc and name.isdigit() else name for name in names]


def from_series(series: Any, kind: str, genes: Recogniser) -> list[str] | dict[str, float]:
    """The genes of a Series: its index if it holds weights or booleans, or else its values."""
    given = series.dropna().infer_objects()
    index, sort = given.index, given.dtype.kind
    if sort not in "biuf":
        if kind == "terms":
            return _names(given)
        return [name for cell in _names(given) for name in genes.split(cell, surely=False)]
    name, above = words(str(series.name or "")), words(str(index.name or ""))
    numbered = name & GENE_WORDS or (index.dtype.kind in "iu" and not above & GENE_WORDS)
    if sort != "b" and numbered and not (given % 1 != 0).any():
        return _names(given)
    if index.nlevels > 1:
        raise InputError(
            "The Series has an index with several levels. Keep only the level that holds the genes."
        )
    if sort == "b":
        return _names(index[given.to_numpy(bool)])
    if kind != "seeds":
        return _names(series.index)
    if says_p_values(str(series.name or "")) or (not name and look_like_p_values(given.tolist())):
        raise InputError(
            "The values of the Series look like p-values. As weights, they would favour the least "
            "significant genes. Pass its .index to give all genes the same weight, or its "
            ".to_dict() if the values are weights."
        )
    best = series.infer_objects().groupby(level=0, sort=False).max()
    return dict(zip(_names(best.index), best.tolist(), strict=True))

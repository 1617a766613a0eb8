"""A score for each gene from another program, such as MAGMA or PoPS."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from brw.analysis.arrays import Floats
from brw.data.assembly import Assembly
from brw.data.inputs import recogniser, split_options
from brw.loader.conventions import LOG_WORDS, P_WORDS
from brw.loader.errors import InputError, listing
from brw.loader.formats.genes.pandas_series import is_series
from brw.loader.read import read
from brw.loader.tables.header import plain, words
from brw.progress import log

SCORE_HEADINGS = ("PoPS_Score", "ZSTAT")  # as PoPS and MAGMA write them
_TINY = 1e-300  # for a p-value that is written as 0


class GeneScores(NamedTuple):
    """The larger a value, the better. A gene that the file does not have gets NaN."""

    name: str
    values: Floats


def _column(names: list[str], label: str) -> int:
    headings = list(map(plain, names))
    for heading in map(plain, (*SCORE_HEADINGS, "score")):
        if heading in headings:
            return headings.index(heading)
    if len(names) > 1:
        raise InputError(
            f"It is not clear which column has the genes' scores: {listing(names, 10)}. Name it, "
            f'as in --columns "gene-scores:{names[-1]}".',
            label,
        )
    return 0


def read_gene_scores(parts: Assembly, given: Any) -> GeneScores:
    """From a file, a DataFrame, a Series or a mapping. P-values become -log10 p."""
    given, options = split_options(given)
    if isinstance(given, Mapping) or is_series(given):
        import pandas as pd

        name = str(getattr(given, "name", None) or "gene score")
        given = pd.DataFrame(given.items(), columns=["gene", name])
    source = read("features", given, options, genes=recogniser(parts))
    for note in source.notes:
        log.warning("%s", note)
    table, label = source.table, source.file or "the gene scores"
    column = _column(table.columns, label)
    name, numbers = table.columns[column], table.values[:, column]
    if words(name) & P_WORDS and not words(name) & LOG_WORDS and np.nanmax(numbers) <= 1:
        name, numbers = f"-log10 {name}", np.abs(np.log10(np.maximum(numbers, _TINY)))
    places = np.array([parts.position.get(parts.resolve(gene).gene, -1) for gene in table.genes])
    if not (count := int((places >= 0).sum())):
        raise InputError(
            f"None of its genes is known to brw. An example is {table.genes[0][:40]!r}. Name the "
            'column of the genes, as in --column "gene-scores:GENE".',
            label,
        )
    log.info(
        "%s: the scores in column %r are used, for %s of its %s genes.",
        label,
        table.columns[column],
        f"{count:,}",
        f"{len(places):,}",
    )
    genes, firsts = np.unique(places, return_index=True)
    values = np.full(len(parts.genes), np.nan)
    values[genes[genes >= 0]] = numbers[firsts[genes >= 0]]
    return GeneScores(name, values)

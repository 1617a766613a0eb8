"""The terms of one source that some genes share with the seeds, and their parts of the scores."""

from functools import cached_property

import numpy as np
from scipy import sparse

from brw.analysis.arrays import Floats, Ints, Mask, rows
from brw.analysis.forecast.views import Cells


class SharedTerms:
    """``terms`` are those that any seed has. The methods name a term by its place among them.

    ``parts`` has a row for each gene and ``held`` one for each seed; their columns are terms.
    ``counting`` says, for each gene, which seeds have a part in its score.
    """

    def __init__(self, parts: Cells, held: Cells, width: int, counting: Mask) -> None:
        is_held = np.zeros(width, dtype=bool)
        is_held[held.columns] = True
        self.terms, self._counting = np.flatnonzero(is_held), counting
        place = np.empty(width, dtype=np.int32)
        place[self.terms] = np.arange(len(self.terms))
        (genes, seeds), kept = counting.shape, is_held[parts.columns]
        self._parts = sparse.csr_array(
            (parts.values[kept], (parts.rows[kept], place[parts.columns[kept]])),
            (genes, len(self.terms)),
        )
        self._holders = sparse.csr_array(
            (held.values != 0, (place[held.columns], held.rows)), (len(self.terms), seeds)
        )
        self.counts = np.diff(self._holders.indptr)  # none is 0
        self.all_count = np.asarray(counting.all(axis=1))  # for each gene

    def of_gene(self, row: int) -> tuple[Ints, Floats, Ints]:
        """The terms that a gene shares with a seed, their parts, and how many seeds have each."""
        span = slice(self._parts.indptr[row], self._parts.indptr[row + 1])
        places, values = self._parts.indices[span], self._parts.data[span]
        counts = self.counts[places]
        if self.all_count[row]:
            return places, values, counts
        counted = self._counting[row].take(rows(self._holders, places))
        counts = np.add.reduceat(counted, counts.cumsum() - counts, dtype=int)
        return places[counts > 0], values[counts > 0], counts[counts > 0]

    def holders(self, row: int, places: Ints) -> Ints:
        """The seeds that have some of a gene's terms, term after term, by their places."""
        seeds = rows(self._holders, places)
        counted: Ints = seeds[self._counting[row].take(seeds)]
        return counted

    def holders_of_one(self, gene: int, place: int) -> Ints:
        """`holders` for a single term, which is several times quicker."""
        seeds = self._holders.indices[self._holders.indptr[place] : self._holders.indptr[place + 1]]
        counted: Ints = seeds if self.all_count[gene] else seeds[self._counting[gene].take(seeds)]
        return counted

    @cached_property
    def closeness(self) -> Floats:
        """For each gene and seed, the sum of the positive parts of the terms that they share."""
        positive = self._parts.copy()
        np.maximum(positive.data, 0, out=positive.data)
        summed: Floats = (positive @ self._holders).toarray() * self._counting
        return summed

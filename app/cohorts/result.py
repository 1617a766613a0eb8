"""The public result for a cohort."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from brw.cohorts import wording
from brw.cohorts.tables import Tables
from brw.data.tables import frame
from brw.home import whole_file
from brw.ranking.display import as_html

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Cohort:
    """The rankings of many cases, and the genes that several of them point to.

    `cohort` makes one. The tables are in `table`, `diseases`, `shared` and `cases`.

    Parameters
    ----------
    tables : object
        The results in brw's internal form. It is not meant to be used directly.

    Examples
    --------
    >>> import brw
    >>> brw.cohort({"A": ["HP:0001250", "HP:0000252"]})
    <Cohort: 1 case was ranked.>
    """

    tables: Tables  # not public

    @property
    def table(self) -> pd.DataFrame:
        """The best genes of each case.

        Returns
        -------
        pandas.DataFrame
            A row for each ``case`` and ``gene``, with its ``rank``, ``score`` and ``name``, whether
            it is ``novel``, its best matching ``disease``, and the ``reason`` for its score.

        Examples
        --------
        >>> import brw
        >>> result = brw.cohort("cases.tsv")  # doctest: +SKIP
        >>> result.table.query("rank == 1")  # doctest: +SKIP
        """
        return frame(self.tables.genes)

    @property
    def diseases(self) -> pd.DataFrame:
        """The diseases that match each case best.

        Returns
        -------
        pandas.DataFrame
            A row for each ``case`` and disease, with the columns of `Ranking.diseases`.

        Examples
        --------
        >>> import brw
        >>> result = brw.cohort("cases.tsv")  # doctest: +SKIP
        >>> result.diseases[["case", "rank", "name"]]  # doctest: +SKIP
        """
        return frame(self.tables.diseases)

    @property
    def shared(self) -> pd.DataFrame:
        """The genes with no known disease that rank high in several cases.

        Returns
        -------
        pandas.DataFrame
            A row for each ``gene``, the best first, with its ``p`` value, its number of ``cases``,
            their ``similarity`` and their ``labels``. Only a gene whose ``finding`` is true does
            better than in the shuffled cohorts.

        Examples
        --------
        >>> import brw
        >>> result = brw.cohort("cases.tsv")  # doctest: +SKIP
        >>> result.shared.query("finding")  # doctest: +SKIP
        """
        return frame(self.tables.shared).astype({"finding": bool})

    @property
    def cases(self) -> pd.DataFrame:
        """What became of each case.

        Returns
        -------
        pandas.DataFrame
            A row for each ``case``, with the ``number`` that messages call it by, and its
            ``warnings``. Its ``problem`` is empty unless it could not be ranked.

        Examples
        --------
        >>> import brw
        >>> result = brw.cohort("cases.tsv")  # doctest: +SKIP
        >>> result.cases.query("problem != ''")  # doctest: +SKIP
        """
        return frame(self.tables.cases)

    def report(self, path: str | Path) -> None:
        """Write a short report as one HTML file, which works offline.

        The report has the cases' labels, so share it with care.

        Parameters
        ----------
        path : str or pathlib.Path
            The file to write.

        Returns
        -------
        None

        Examples
        --------
        >>> import brw
        >>> brw.cohort("cases.tsv").report("cohort.html")  # doctest: +SKIP
        """
        with whole_file(path) as draft:
            draft.write_text(wording.as_page(self.tables), encoding="utf-8", errors="replace")

    def __repr__(self) -> str:
        return f"<Cohort: {wording.counted(self.tables)}>"

    def _repr_html_(self) -> str:
        shown = {name: own for name, own in self.tables.shared.items() if name != "labels"}
        return as_html(wording.counted(self.tables), wording.verdict(self.tables), shown)

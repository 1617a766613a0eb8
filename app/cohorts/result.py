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
    """The rankings of many cases, and the genes that several point to. `cohort` makes one."""

    tables: Tables  # not public

    @property
    def table(self) -> pd.DataFrame:
        """Each ``case``'s best genes: ``rank``, ``gene``, ``score``, ``disease`` and ``reason``."""
        return frame(self.tables.genes)

    @property
    def diseases(self) -> pd.DataFrame:
        """Each ``case``'s best diseases, with the columns of `Ranking.diseases`."""
        return frame(self.tables.diseases)

    @property
    def shared(self) -> pd.DataFrame:
        """The genes with no known disease that rank high in several cases, the best first.

        Only a row whose ``finding`` is true does better than the shuffled cohorts.
        """
        return frame(self.tables.shared).astype({"finding": bool})

    @property
    def cases(self) -> pd.DataFrame:
        """Every ``case``, with its ``number`` in messages, and its ``problem`` if it has one."""
        return frame(self.tables.cases)

    def report(self, path: str | Path) -> None:
        """Write a short report as one HTML file. It works offline, and has the cases' labels."""
        with whole_file(path) as draft:
            draft.write_text(wording.as_page(self.tables), encoding="utf-8", errors="replace")

    def __repr__(self) -> str:
        return f"<Cohort: {wording.counted(self.tables)}>"

    def _repr_html_(self) -> str:
        shown = {name: own for name, own in self.tables.shared.items() if name != "labels"}
        return as_html(wording.counted(self.tables), wording.verdict(self.tables), shown)

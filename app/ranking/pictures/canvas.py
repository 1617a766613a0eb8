"""A figure that a notebook can show. Importing this imports Matplotlib, so do it late."""

import io

from matplotlib.figure import Figure


class Picture(Figure):
    """Matplotlib's own figures show in a notebook only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        data = io.BytesIO()
        self.savefig(data, format="png", dpi=100)
        return data.getvalue()

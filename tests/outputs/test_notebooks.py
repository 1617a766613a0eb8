from pathlib import Path

from support import HOSTILE

from brw.ranking.display import as_html
from brw.ranking.pictures import figures


def test_a_figure_is_written_or_else_returned_for_a_notebook():
    shares = [(HOSTILE, 5.0), ("against", -4.0), ("small", 0.5), ("smaller", -0.25)]
    figure = figures.share_bars(HOSTILE, shares, most=2)
    assert [bar.get_width() for bar in figure.axes[0].patches] == [5, -4, 0.25]
    assert figures.finish(figure, None) is figure
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert figures.finish(figure, "a.svg") is None
    assert "2 more" in Path("a.svg").read_text()


def test_a_notebook_gets_the_first_rows_as_text():
    columns = {HOSTILE: [[HOSTILE, "B"], "second", "third"], "p": [0.123456, float("nan"), 1.0]}
    page = as_html(HOSTILE, HOSTILE, columns, rows=2)
    assert page.count("&lt;img src=x") == 4
    assert all(text in page for text in (">0.123<", "second", "first 2 of 3 rows"))
    assert not any(text in page for text in ("<img", "nan", "third"))

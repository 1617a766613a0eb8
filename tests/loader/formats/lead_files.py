"""Reading a text as a file of leads."""

from pathlib import Path

import brw
from brw.data.positions import read_leads


def read(text, name="leads.txt", build=38, p=None):
    Path(name).write_text(text)
    return read_leads(name, build, p).table


def places(table):
    return list(zip(table.chromosomes, table.starts, strict=True))


def with_flags(text, **flags):
    Path("l.tsv").write_text(text)
    return read_leads(("l.tsv", brw.ReadOptions(**flags)), 38, None)


LEADS = [("1", 5_000_000), ("2", 7_000_000)]

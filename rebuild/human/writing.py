"""Tables as lines, and lines as reproducible gzip files."""

import gzip
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """Tab-separated lines, in the order given."""
    yield "\t".join(header)
    yield from map("\t".join, rows)


def write(path: Path, lines: Iterable[str]) -> None:
    """Pack the lines, with no date or file name in the gzip header."""
    path.write_bytes(gzip.compress("".join(line + "\n" for line in lines).encode(), mtime=0))

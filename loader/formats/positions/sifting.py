"""Picking the few rows that may be significant out of millions, with pandas' reader."""

import io
import math
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from brw.loader.columns.place_columns import PlaceColumns
from brw.loader.genes.names import MISSING
from brw.loader.genes.places import chromosome_name
from brw.loader.tables.table import Table

NO_VALUE = MISSING | {"#NA"}
_PIECE = 2**23  # characters
_SMALL = 2**18  # reading fewer row by row is faster than importing pandas
Lines = list[tuple[int, str]]


class Sieve:
    """Keeps every line that may be significant, so that it can then be parsed exactly."""

    def __init__(self, table: Table, at: PlaceColumns, p: int, logs: bool, threshold: float):
        self._table, self._at, self._p, self._logs = table, at, p, logs
        self._threshold = threshold
        self.furthest: dict[str, int] = {}
        self.passed_over = 0

    def _pieces(self) -> Iterator[tuple[int, str]]:
        start, blocks, size = 0, list[str](), 0
        for first, block in self._table.blocks():
            start, size = start or first, size + len(block)
            blocks.append(block)
            if size > _PIECE:
                yield start, "".join(blocks)
                start, blocks, size = 0, [], 0
        if blocks:
            yield start, "".join(blocks)

    def _sift(self, first: int, text: str) -> Lines:
        if len(text) < _SMALL:
            return [(first, text)]
        import pandas as pd

        at, data, table = self._at, text.encode(), self._table
        placed = [] if at.chromosome is None else [at.chromosome, at.start]
        ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n")) + 1
        try:
            frame = pd.read_csv(
                io.BytesIO(data),
                sep=r"\s+" if table.delimiter == " " else table.delimiter,
                header=None,
                usecols=[self._p, *placed],
                dtype=dict.fromkeys(placed[:1], "category"),
                na_values=list(NO_VALUE),
                skip_blank_lines=False,
                low_memory=False,
            )
        except ValueError:
            return [(first, text)]
        if len(frame) != len(ends):
            return [(first, text)]
        p = pd.to_numeric(frame[self._p], errors="coerce").to_numpy(float)
        if self._logs:
            dull = np.abs(p) < -math.log10(self._threshold) * (1 - 1e-9)
        else:
            dull = (p > self._threshold * (1 + 1e-9)) & (p <= 1)
        dull |= frame[self._p].isna().to_numpy()
        if placed:
            positions = pd.to_numeric(frame[at.start], errors="coerce")
            for name, last in positions.groupby(frame[placed[0]], observed=True).max().items():
                self.note(chromosome_name(str(name)), int(last) if math.isfinite(last) else 0)
        self.passed_over += int(dull.sum())
        rows = np.flatnonzero(~dull).tolist()
        return [(first + i, data[ends[i - 1] if i else 0 : ends[i]].decode()) for i in rows]

    def note(self, chromosome: str, position: int) -> None:
        """Record a position that occurs in the file."""
        self.furthest[chromosome] = max(position, self.furthest.get(chromosome, 0))

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield blocks of lines with their line numbers, while the next block is unpacked."""
        with ThreadPoolExecutor(1) as pool:
            waiting: Future[Lines] | None = None
            for piece in self._pieces():
                ready = waiting.result() if waiting else []
                waiting = pool.submit(self._sift, *piece)
                yield from ready
            yield from waiting.result() if waiting else ()

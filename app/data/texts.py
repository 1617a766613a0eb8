"""Many texts that cost nothing to read back from the cache."""

from collections.abc import Sequence

import numpy as np


class Texts:
    """Texts by number, held in one array. Most queries never look at most of them."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._joined = np.frombuffer("".join(texts).encode(), np.uint8)
        self._starts = np.cumsum([0, *(len(text.encode()) for text in texts)])

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, number: int) -> str:
        return self._joined[self._starts[number] : self._starts[number + 1]].tobytes().decode()

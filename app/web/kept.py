"""The latest rankings of the page, so that a search, a page or a card needs no new ranking."""

import threading
from collections import OrderedDict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from brw.data.assembly import Assembly
from brw.questions.question import Question
from brw.ranking.columns import RankedGenes
from brw.ranking.result import Ranking

MOST_KEPT = 6


@dataclass(eq=False)
class Answered:
    """A ranking, the command that gives the same, and its question unless it is a saved run."""

    ranking: Ranking
    command: str
    question: Question | None = None
    messages: list[dict[str, Any]] = field(default_factory=list)

    def __post_init__(self) -> None:
        # A ranking lets go of its fitted model once it has its reasons. Later pages still need it.
        self.ranked: RankedGenes = replace(self.ranking.record.ranked)

    @cached_property
    def searched_texts(self) -> list[str]:
        """For each ranked gene, what a search looks in."""
        columns = self.ranked.unworded
        texts = (columns[name] for name in ("gene", "symbol", "name") if name in columns)
        return [" ".join(own).casefold() for own in zip(*texts, strict=True)]


class Kept:
    """Those that were used last. All are forgotten when the bundle's data changes."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._parts: Assembly | None = None
        self._answers: OrderedDict[str, Answered] = OrderedDict()

    def get(self, parts: Assembly, key: str) -> Answered | None:
        """The answer under this key, if it was made from these data."""
        with self._lock:
            if parts is not self._parts or key not in self._answers:
                return None
            self._answers.move_to_end(key)
            return self._answers[key]

    def put(self, parts: Assembly, key: str, answered: Answered) -> None:
        """Keep an answer, in place of the one that was not used for longest."""
        with self._lock:
            if parts is not self._parts:
                self._parts, self._answers = parts, OrderedDict()
            self._answers[key] = answered
            self._answers.move_to_end(key)
            if len(self._answers) > MOST_KEPT:
                self._answers.popitem(last=False)

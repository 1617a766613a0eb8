"""The queues in which the routes' work waits, and files as replies."""

from collections.abc import Callable
from typing import TypeVar

from fastapi import Request
from fastapi.responses import Response

from brw.progress import messages
from brw.ranking.result import Ranking
from brw.web.answers import Answers
from brw.web.asked import Asked
from brw.web.guards import Queue

T = TypeVar("T")


class Work:
    """Saving can take a minute, and suggestions must not wait at all, so each has its queue."""

    def __init__(self, answers: Answers) -> None:
        self.answers = answers
        self.ranking, self.storing, self.typing = Queue(2), Queue(1), Queue(1)

    async def on(self, request: Request, asked: Asked, work: Callable[[], T]) -> T:
        """Work on a question. Its messages may speak of a case, so they go into no log."""

        def quietly() -> T:
            with messages():
                return work()

        request.state.asked = asked  # for the buttons of a refusal
        return await (self.ranking if asked.run is None else self.storing).do(request, quietly)

    async def ranked(self, request: Request, asked: Asked, use: Callable[[Ranking], T]) -> T:
        """Rank anew, and use the ranking."""
        return await self.on(request, asked, lambda: use(self.answers.anew(asked).ranking))


def as_file(text: str, name: str, kind: str) -> Response:
    """A reply that a browser saves."""
    saved = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(text.encode(errors="replace"), headers=saved, media_type=kind)

"""The public routes under /api, which /openapi.json describes, and the server as a whole."""

from collections.abc import Collection
from typing import Annotated, Any

from fastapi import APIRouter, Depends, FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from fastapi.security import HTTPBearer
from pydantic import Field

import brw
from brw.data.tables import finite
from brw.outputs import reporting, tabular
from brw.ranking.result import Ranking
from brw.web import failures, page_routes, replies
from brw.web.answers import Answers
from brw.web.asked import Asked, Word
from brw.web.guards import Gate, Refusal
from brw.web.suggestions import Suggestion, suggest
from brw.web.work import Work, as_file

Json = dict[str, Any]


class Find(Asked):
    """A question, and how much of its answer to give."""

    top: int = Field(100, ge=0, description="The rows of the table; 0 for all.")
    trust: bool = Field(True, description="Test the signal, which takes longer than ranking.")


class Explain(Asked):
    """A question, and a gene."""

    gene: Word


class Save(Asked):
    """A question, and an optional name for its run."""

    name: Word | None = None


class _Table(Response):
    media_type = "text/tab-separated-values"


def _api(work: Work) -> APIRouter:
    token = Depends(HTTPBearer(auto_error=False))
    refusals: dict[Any, Any] = {status: {"model": replies.Refused} for status in ("4XX", 422, 503)}
    api = APIRouter(prefix="/api", dependencies=[token], responses=refusals)
    answers = work.answers

    @api.post("/find", response_model=replies.Found)
    async def find(asked: Find, request: Request) -> Response:
        """Rank, and store nothing."""
        return await work.on(
            request, asked, lambda: JSONResponse(answers.as_json(asked, asked.top, asked.trust))
        )

    @api.post("/explain", response_model=replies.Explained)
    async def explain(asked: Explain, request: Request) -> Json:
        """A gene's `rank` and `score` in parts, as `brw explain --json` gives them."""

        def explained(ranking: Ranking) -> Json:
            found: Json = finite(brw.explain(ranking, asked.gene).to_dict())
            return found

        return await work.ranked(request, asked, explained)

    @api.post("/report", response_class=HTMLResponse)
    async def report(asked: Asked, request: Request) -> Response:
        """The file of `brw report`."""
        text = await work.ranked(request, asked, reporting.as_page)
        return as_file(text, "report.html", "text/html")

    @api.post("/table", response_class=_Table)
    async def table(asked: Asked, request: Request) -> Response:
        """The whole ranking as TSV; from leads, each gene at each locus."""
        found = await work.ranked(request, asked, _as_tsv)
        return as_file(found, "ranking.tsv", _Table.media_type)

    @api.get("/suggest")
    async def suggestions(
        text: Annotated[str, Query(max_length=2000)], request: Request
    ) -> list[Suggestion]:
        """Suggestions that complete a query."""
        return await work.typing.do(request, lambda: suggest(answers.parts, text))

    @api.get("/runs", response_model=list[replies.Run])
    async def runs(request: Request) -> list[Json]:
        """The latest saved runs."""
        return await work.storing.do(request, answers.runs)

    @api.post("/runs", status_code=201, response_model=replies.Saved)
    async def save(asked: Save, request: Request) -> Json:
        """Store a ranking in Neo4j, and give its `id`."""
        return {"id": await work.storing.do(request, lambda: answers.save(asked, asked.name))}

    return api


def _as_tsv(ranking: Ranking) -> str:
    return tabular.as_text(ranking.record.main_table(), "tsv")


def application(answers: Answers, token: str, hosts: Collection[str] = ()) -> Gate:
    """The whole server. ``hosts`` are the names that it goes by, beside those of loopback."""
    app = FastAPI(title="brw", version=brw.__version__, docs_url=None, redoc_url=None)
    work = Work(answers)
    for routes in _api, page_routes.of_the_shell, page_routes.of_an_answer:
        app.include_router(routes(work))

    async def failed(request: Request, error: Exception) -> Response:
        is_page, asked = (
            request.url.path.startswith("/page/"),
            getattr(request.state, "asked", None),
        )
        return failures.response(answers.parts, error, is_page, asked)

    ours = brw.InputError, brw.AnalysisError, brw.DatabaseError
    for kind in (Refusal, RequestValidationError, *ours):
        app.add_exception_handler(kind, failed)
    return Gate(app, token, hosts)

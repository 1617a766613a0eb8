"""The routes. Those under /api are public, and described at /openapi.json."""

from collections.abc import Callable, Collection
from typing import Annotated, Any, Literal, TypeVar

from fastapi import APIRouter, Depends, FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from fastapi.security import HTTPBearer
from pydantic import Field

import brw
from brw.data.diseases.catalogue import WhichDiseaseError
from brw.data.tables import finite, printable
from brw.loader.errors import RunningTextError, WhichPhenotypeError
from brw.outputs import reporting, tabular
from brw.progress import messages
from brw.ranking.result import Ranking
from brw.web import cases, page, replies
from brw.web.answers import Answers
from brw.web.asked import Asked, Strict, Upload, Word
from brw.web.guards import Gate, Queue, Refusal
from brw.web.suggestions import Suggestion, of_disease, suggest, suggest_phenotypes

T = TypeVar("T")
Json = dict[str, Any]
_CHOICES = 8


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


class _Typed(Strict):
    text: Annotated[str, Field(max_length=2000)]
    kind: Literal["any", "phenotypes"]


class _Term(Strict):
    term: Word


class _Table(Response):
    media_type = "text/tab-separated-values"


class _Work:
    """Saving can take a minute, and suggestions must not wait at all, so each has its queue."""

    def __init__(self, answers: Answers) -> None:
        self.answers = answers
        self.ranking, self.storing, self.typing = Queue(2), Queue(1), Queue(1)

    async def on(self, request: Request, asked: Asked, work: Callable[[Asked], T]) -> T:
        queue = self.ranking if asked.run is None else self.storing
        return await queue.do(request, lambda: work(asked))

    async def ranked(self, request: Request, asked: Asked, use: Callable[[Ranking], T]) -> T:
        def work(question: Asked) -> T:
            with messages():
                return use(self.answers.ranking(question)[0])

        return await self.on(request, asked, work)


def _api(work: _Work) -> APIRouter:
    token = Depends(HTTPBearer(auto_error=False))
    refusals: dict[Any, Any] = {status: {"model": replies.Refused} for status in ("4XX", 422, 503)}
    api = APIRouter(prefix="/api", dependencies=[token], responses=refusals)
    answers = work.answers

    @api.post("/find", response_model=replies.Found)
    async def find(asked: Find, request: Request) -> Response:
        """Rank, and store nothing."""
        return await work.on(
            request, asked, lambda own: JSONResponse(answers.as_json(own, asked.top, asked.trust))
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
        return _file(text, "report.html", "text/html")

    @api.post("/table", response_class=_Table)
    async def table(asked: Asked, request: Request) -> Response:
        """The whole ranking as TSV; from leads, each gene at each locus."""
        found = await work.ranked(request, asked, _as_tsv)
        return _file(found, "ranking.tsv", _Table.media_type)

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


def _file(text: str, name: str, kind: str) -> Response:
    saved = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(text.encode(errors="replace"), headers=saved, media_type=kind)


def _pages(work: _Work) -> APIRouter:
    """What only the page calls. These may change."""
    pages, answers = APIRouter(include_in_schema=False), work.answers

    @pages.get("/")
    async def shell() -> Response:
        return HTMLResponse(page.shell(answers))

    @pages.get("/page.css")
    async def styles() -> Response:
        return Response(page.joined("css"), media_type="text/css")

    @pages.get("/page.js")
    async def scripts() -> Response:
        return Response(page.joined("js"), media_type="text/javascript")

    @pages.post("/page/answer")
    async def answer(asked: Asked, request: Request, whole: bool = False) -> Response:
        return await work.on(
            request, asked, lambda own: JSONResponse(page.answer(answers, own, whole))
        )

    @pages.post("/page/gene")
    async def gene(asked: Explain, request: Request) -> Json:
        card = await work.on(request, asked, lambda own: page.card(answers, own, asked.gene))
        return {"card": card}

    @pages.post("/page/role")
    async def role(file: Upload, request: Request) -> Json:
        return {"role": await work.ranking.do(request, lambda: answers.role_of(file))}

    @pages.post("/page/suggest")
    async def suggestions(typed: _Typed, request: Request) -> list[Any]:
        find = suggest if typed.kind == "any" else suggest_phenotypes
        return await work.typing.do(request, lambda: list[Any](find(answers.parts, typed.text)))

    @pages.post("/page/term")
    async def term(asked: _Term, request: Request) -> Json:
        return await work.typing.do(request, lambda: cases.neighbours(answers.parts, asked.term))

    @pages.post("/page/letter")
    async def letter(asked: cases.Letter, request: Request) -> Json:
        return await work.ranking.do(request, lambda: cases.read(answers.parts, asked))

    return pages


def _failure(answers: Answers, error: Exception) -> Response:
    """``error`` is one message; a name that leaves a question also gets ``choices``."""
    if isinstance(error, Refusal):
        return error.response()
    if isinstance(error, RequestValidationError):  # without its input, which may be a case
        said = (
            f"{'.'.join(map(str, each['loc'][1:]))}: {each['msg']}" for each in error.errors()[:3]
        )
        return JSONResponse({"error": printable(f"{'; '.join(said).lstrip(': ')}.")}, 422)
    message, choices = str(error), []
    if isinstance(error, WhichDiseaseError):
        message = error.question
        choices = [of_disease(answers.parts, each) for each in error.choices[:_CHOICES]]
    elif isinstance(error, WhichPhenotypeError):
        message = error.question
        offered = zip(error.choices, error.queries, strict=True) if error.file is None else ()
        choices = [Suggestion("phenotype", name, id_, query) for (id_, name), query in offered]
        message = message if choices else str(error)
    message = message.encode(errors="replace").decode()
    content: Json = {"error": message, "choices": [vars(each) for each in choices]}
    if isinstance(error, RunningTextError):
        content["running_text"] = True
    return JSONResponse(content, 503 if isinstance(error, brw.DatabaseError) else 400)


def application(answers: Answers, token: str, hosts: Collection[str] = ()) -> Gate:
    """The whole server. ``hosts`` are the names that it goes by, beside those of loopback."""
    app = FastAPI(title="brw", version=brw.__version__, docs_url=None, redoc_url=None)
    work = _Work(answers)
    app.include_router(_api(work))
    app.include_router(_pages(work))

    async def failed(_: Request, error: Exception) -> Response:
        return _failure(answers, error)

    ours = brw.InputError, brw.AnalysisError, brw.DatabaseError
    for kind in (Refusal, RequestValidationError, *ours):
        app.add_exception_handler(kind, failed)
    return Gate(app, token, hosts)

"""The routes that only the page calls. They are not public, and may change."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse, JSONResponse, Response
from pydantic import Field

from brw.outputs import tabular
from brw.web import cases, copies, inputs, page, paging
from brw.web.asked import Asked, Strict, Upload, Word
from brw.web.suggestions import suggest, suggest_phenotypes
from brw.web.work import Work, as_file

Json = dict[str, Any]


class _Typed(Strict):
    text: Annotated[str, Field(max_length=2000)]
    kind: Literal["any", "phenotypes"]


class _Term(Strict):
    term: Word


class _Card(Asked):
    gene: Word
    second_list: bool = False


class _Locus(Asked):
    locus: Annotated[str, Field(max_length=2000)]


def of_the_shell(work: Work) -> APIRouter:
    """The page itself, and what it asks while a question is being put together."""
    routes, answers = APIRouter(include_in_schema=False), work.answers

    @routes.get("/")
    async def shell() -> Response:
        return HTMLResponse(page.shell(answers))

    @routes.get("/page.css")
    async def styles() -> Response:
        return Response(page.joined("css"), media_type="text/css")

    @routes.get("/page.js")
    async def scripts() -> Response:
        return Response(page.joined("js"), media_type="text/javascript")

    @routes.post("/page/role")
    async def role(file: Upload, request: Request) -> Json:
        return {"role": await work.ranking.do(request, lambda: inputs.role_of(answers.parts, file))}

    @routes.post("/page/places")
    async def places(typed: inputs.TypedText, request: Request) -> Json | None:
        return await work.typing.do(request, lambda: inputs.typed_places(answers.parts, typed.text))

    @routes.post("/page/suggest")
    async def suggestions(typed: _Typed, request: Request) -> list[Any]:
        find = suggest if typed.kind == "any" else suggest_phenotypes
        return await work.typing.do(request, lambda: list[Any](find(answers.parts, typed.text)))

    @routes.post("/page/term")
    async def term(asked: _Term, request: Request) -> Json:
        return await work.typing.do(request, lambda: cases.neighbours(answers.parts, asked.term))

    @routes.post("/page/letter")
    async def letter(asked: cases.Letter, request: Request) -> Json:
        return await work.ranking.do(request, lambda: cases.read(answers.parts, asked))

    return routes


def of_an_answer(work: Work) -> APIRouter:
    """An answer and its parts. Only the first request of a question ranks."""
    routes, answers = APIRouter(prefix="/page", include_in_schema=False), work.answers

    @routes.post("/answer")
    async def answer(asked: Asked, request: Request, whole: bool = False) -> Response:
        return JSONResponse(
            await work.on(request, asked, lambda: page.answer(answers, asked, whole))
        )

    @routes.post("/rows")
    async def rows(asked: paging.Viewed, request: Request) -> Json:
        return {"html": await work.on(request, asked, lambda: page.rows(answers, asked))}

    @routes.post("/csv")
    async def csv(asked: paging.Viewed, request: Request) -> Response:
        def text() -> str:  # its first character tells Excel that it is UTF-8
            table = paging.as_table(answers.kept(asked), asked.view)
            return "\ufeff" + tabular.as_text(table, "csv")

        return as_file(await work.on(request, asked, text), "genes.csv", "text/csv")

    @routes.post("/gene")
    async def gene(asked: _Card, request: Request) -> Json:
        arguments = answers, asked, asked.gene, asked.second_list
        return {"html": await work.on(request, asked, lambda: page.gene_card(*arguments))}

    @routes.post("/locus")
    async def locus(asked: _Locus, request: Request) -> Json:
        arguments = answers, asked, asked.locus
        return {"html": await work.on(request, asked, lambda: page.locus_card(*arguments))}

    @routes.post("/copy")
    async def copy(asked: Asked, request: Request) -> Json:
        return await work.on(
            request, asked, lambda: copies.question_of(answers.parts, answers.kept(asked).ranking)
        )

    return routes

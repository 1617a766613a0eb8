"""Why there is no answer, as a program and as the page are told."""

import re
from typing import Any

from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, Response

from brw.cypher.errors import DatabaseError
from brw.data.assembly import Assembly
from brw.data.diseases.catalogue import WhichDiseaseError
from brw.data.tables import printable
from brw.loader.errors import RunningTextError, WhichPhenotypeError
from brw.web import readings, remedies
from brw.web.asked import Asked
from brw.web.guards import Refusal
from brw.web.suggestions import Suggestion, of_disease

_CHOICES = 8
_ASKS_FOR_AN_ID = re.compile(r"[^.?]*\bID\b[^.?]*:$")


def _with_choices(parts: Assembly, error: Exception) -> tuple[str, list[Suggestion]]:
    if isinstance(error, WhichDiseaseError):
        return error.question, [of_disease(parts, each) for each in error.choices[:_CHOICES]]
    if isinstance(error, WhichPhenotypeError) and error.file is None and error.choices:
        offered = zip(error.choices, error.queries, strict=True)
        return error.question, [Suggestion("phenotype", name, id_, q) for (id_, name), q in offered]
    return str(error), []


def _meanings(
    parts: Assembly, asked: Asked, error: Exception, choices: list[Suggestion]
) -> list[readings.Button]:
    """The diseases or phenotypes that the query may mean."""
    if isinstance(error, WhichDiseaseError):
        diseases = error.choices[:_CHOICES]
    elif "disease" in remedies.flags_in(str(error)):
        diseases = parts.catalogue.matches(asked.text)
    else:
        return [
            readings.Button(label=f"{each.name} ({each.detail})", ask={"query": each.query})
            for each in choices
        ]
    return [readings.for_disease(parts, asked, each) for each in diseases]


def _settings(parts: Assembly, asked: Asked, message: str) -> list[readings.Button]:
    """What a message offers with ``--seed`` or ``--build``."""
    flags = remedies.flags_in(message)
    buttons = readings.as_gene(parts, asked) if "seed" in flags else []
    if remedies.REMOVE_THE_BUILD in message:
        buttons.append(readings.Button(label="Remove my choice of a build", change={"build": None}))
    elif "build" in flags and asked.files:
        buttons += readings.for_builds(parts, asked.build)
    return buttons


def for_page(parts: Assembly, error: Exception, asked: Asked | None) -> dict[str, Any]:
    """A message without flags, the ``buttons`` that settle it, and the ``fields`` that it names."""
    message, choices = _with_choices(parts, error)
    if choices:
        message = _ASKS_FOR_AN_ID.sub(" Choose one:", message)
    named, buttons = remedies.FIELDS | remedies.SWITCHES, []
    if asked:
        buttons = _meanings(parts, asked, error, choices) + _settings(parts, asked, str(error))
    return {
        "error": remedies.without_flags(message),
        "buttons": buttons,
        "fields": [named[flag][0] for flag in remedies.flags_in(message) if flag in named],
    }


def response(parts: Assembly, error: Exception, is_page: bool, asked: Asked | None) -> Response:
    """``error`` is one message. A program also gets the ``choices`` for an unclear name."""
    if isinstance(error, RequestValidationError):  # without its input, which may be a case
        said = (f"{'.'.join(map(str, x['loc'][1:]))}: {x['msg']}" for x in error.errors()[:3])
        return JSONResponse({"error": printable(f"{'; '.join(said).lstrip(': ')}.")}, 422)
    if isinstance(error, Refusal):
        message = remedies.without_flags(str(error)) if is_page else str(error)
        return Refusal(error.status, message).response()
    if is_page:
        content = for_page(parts, error, asked)
    else:
        message, choices = _with_choices(parts, error)
        content = {"error": message, "choices": [vars(each) for each in choices]}
    content["error"] = content["error"].encode(errors="replace").decode()
    if isinstance(error, RunningTextError):
        content["running_text"] = True
    status = 503 if isinstance(error, DatabaseError) else 400
    if is_page:  # a question back to the user is no fault, which a browser would log it as
        return JSONResponse(content, headers={"Brw-Refusal": str(status)})
    return JSONResponse(content, status)

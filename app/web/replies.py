"""The JSON that the public routes answer with, as /openapi.json describes it."""

from typing import Any

from pydantic import BaseModel

from brw.web.suggestions import Suggestion

Rows = list[dict[str, Any]]


class Gene(BaseModel, extra="allow"):
    """A ranked gene, with all the columns of `brw find -o`."""

    rank: int
    gene: str
    score: float
    symbol: str
    reason: str


class Found(BaseModel):
    """A ranking. Its tables have the names and columns that they have in Python, or no rows."""

    kind: str
    title: str
    table: list[Gene]
    novel: list[Gene]
    seeds: Rows
    loci: Rows
    unranked: Rows
    phenotypes: Rows
    diseases: Rows
    trust: str
    remarks: list[str]
    messages: Rows
    command: str


class Explained(BaseModel, extra="allow"):
    """A gene's score and its parts. The `shares` add up to the score."""

    gene: str
    rank: int | None
    score: float
    shares: Rows
    seeds: Rows
    terms: Rows
    features: Rows
    paths: Rows


class Saved(BaseModel):
    id: str


class Run(Saved):
    name: str
    disease: str
    method: str
    created_at: str
    kind: str


class Refused(BaseModel):
    """Why there is no answer, with `choices` if a name has several meanings.

    `running_text` says that the query is sentences, whose terms must be checked before any ranking.
    """

    error: str
    choices: list[Suggestion] = []
    running_text: bool = False

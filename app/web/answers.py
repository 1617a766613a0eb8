"""The work behind the routes, on one bundle that stays in memory."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from brw import finding
from brw.data.additions import assemble
from brw.data.assembly import Shaping
from brw.data.bundle import Bundle
from brw.data.inputs import peek
from brw.data.tables import finite, head, records
from brw.loader.genes.recognition import Recogniser
from brw.loader.guess import likely_kinds
from brw.outputs import browsing
from brw.progress import log
from brw.ranking.result import Ranking
from brw.server.connection import uses_own_server
from brw.server.local import LocalServer
from brw.store.database import Database
from brw.web.guards import Refusal
from brw.web.question import Question, Upload

_MOST_RUNS = 100
_heard = threading.local()


def _divert(record: logging.LogRecord) -> bool:
    said = getattr(_heard, "said", None)
    if said is not None:
        said.append({"warning": record.levelno >= logging.WARNING, "text": record.getMessage()})
    return said is None


@contextmanager
def messages() -> Iterator[list[dict[str, Any]]]:
    """What the command line would print goes to the one who asked, and into no log."""
    log.addFilter(_divert)
    _heard.said = []
    try:
        yield _heard.said
    finally:
        _heard.said = None


class Answers:
    """Exploring touches no database."""

    def __init__(self, bundle: str | Path = "human", store: bool = True) -> None:
        self.bundle, self.store = str(bundle), store
        self.parts = assemble([Bundle.open(bundle)], Shaping())
        self.parts.resolve("672")  # builds the indexes of names, so that no request waits for them

    def _need_store(self) -> None:
        if not self.store:
            raise Refusal(409, "This server was started with --no-store, so it keeps no runs.")

    def ranking(self, question: Question, **haste: Any) -> Ranking:
        """A new one, or the saved one that is named."""
        if question.run is None:
            return question.ranker(self.parts, **haste)(self.parts)
        if question != Question(run=question.run):
            raise Refusal(400, "A saved run cannot be changed. Give run alone.")
        self._need_store()
        with Database() as database:
            return database.run(question.run)

    def as_json(self, question: Question, top: int, trust: bool) -> dict[str, Any]:
        """The tables of a ranking, as rows."""
        with messages() as said:
            ranking = self.ranking(question, tests_trust=trust)
        record = ranking.record
        tables = {"table": head(record.columns, top) if top else record.columns}
        for name in ("novel", "loci", "unranked", "phenotypes", "diseases"):
            tables[name] = record.extras.get(name, {})
        rows = {name: finite(records(table)) for name, table in tables.items()}
        return rows | {
            "title": ranking.title,
            "seeds": ranking.seeds.to_dict("records"),
            "trust": ranking.trust,
            "remarks": [*ranking.remarks, *record.notes],
            "messages": said,
            "command": question.command(ranking, self.bundle),
        }

    def role_of(self, file: Upload) -> str | None:
        """What a file is, unless it is a plain list of genes, which may be either."""
        genes = Recogniser(self.parts.gene_table, self.parts.position)
        kind = likely_kinds(peek(file.opened(), genes))[0]
        return kind if kind in ("candidates", "leads", "phenotypes") else None

    def save(self, question: Question, name: str | None) -> str:
        """Store it as the command would, and return the run's id."""
        self._need_store()
        if question.run is not None:
            raise Refusal(400, "That run is saved already.")
        with messages():
            ranked = question.ranker(self.parts, name)
            return str(finding.stored(ranked(self.parts), [Bundle.open(self.bundle)], ranked).id)

    def runs(self) -> list[dict[str, Any]]:
        """The latest saved runs. Looking does not make a store."""
        self._need_store()
        if uses_own_server() and LocalServer().is_new:
            return []
        with Database() as database:
            table = database.runs().sort_values("created_at", ascending=False)[:_MOST_RUNS]
        names = ["id", "name", "disease", "method", "created_at"]
        rows = table[names].fillna("").astype(str).to_numpy().tolist()
        return [dict(zip(names, row, strict=True)) for row in rows]

    def in_browser(self, run: str) -> tuple[str, str]:
        """A saved run's address in Neo4j Browser, and how to sign in."""
        with Database() as database:
            return browsing.link_to(run, database.client.address)

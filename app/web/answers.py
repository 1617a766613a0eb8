"""The work behind the routes, on one bundle that stays in memory."""

import shlex
import threading
from pathlib import Path
from typing import Any

from brw import finding
from brw.data import updates
from brw.data.additions import assemble
from brw.data.assembly import Assembly, Shaping
from brw.data.bundle import Bundle
from brw.data.tables import finite, records
from brw.outputs import browsing
from brw.progress import messages
from brw.server.connection import uses_own_server
from brw.server.local import LocalServer
from brw.store.database import Database
from brw.web.asked import Asked, within_limits
from brw.web.guards import Refusal
from brw.web.kept import Answered, Kept

TABLES = ("table", "novel", "loci", "unranked", "phenotypes", "diseases")
_MOST_RUNS = 100


class Answers:
    """Exploring touches no database."""

    def __init__(self, bundle: str | Path = "human", store: bool = True) -> None:
        self.bundle, self.store = str(bundle), store
        self._lock, self._kept = threading.Lock(), Kept()
        self._open(updates.current())

    def _open(self, update: Path | None) -> None:
        parts = assemble([Bundle.open(self.bundle)], Shaping())
        parts.resolve("672")  # builds the indexes of names, so that no request waits for them
        self._parts, self._update = parts, update

    @property
    def parts(self) -> Assembly:
        """The bundle's data. It is read again after `brw update`, which may run at any time."""
        with self._lock:
            if (update := updates.current()) != self._update:
                self._open(update)
            return self._parts

    def _need_store(self) -> None:
        if not self.store:
            raise Refusal(409, "This server keeps no runs. It was started with --no-store.")

    def anew(self, asked: Asked) -> Answered:
        """A new ranking, or the saved one that is named."""
        if asked.run is None:
            with messages() as said:
                question = within_limits(self.parts, asked.request())
                ranking = question.answer()
            return Answered(ranking, asked.command(question, self.bundle), question, said)
        if asked.fingerprint() != Asked(run=asked.run).fingerprint():
            raise Refusal(400, "A saved run cannot be changed. Give run alone.")
        self._need_store()
        command = shlex.join(["brw", "report", "--run", asked.run, "-o", "report.html"])
        with messages() as said, Database() as database:
            return Answered(database.run(asked.run), command, messages=said)

    def kept(self, asked: Asked, afresh: bool = False) -> Answered:
        """The page's last answer to the same question, if there is one and ``afresh`` is false."""
        parts, key = self.parts, asked.fingerprint()
        if afresh or (found := self._kept.get(parts, key)) is None:
            self._kept.put(parts, key, found := self.anew(asked))
        return found

    def as_json(self, asked: Asked, top: int, trust: bool) -> dict[str, Any]:
        """The tables of a ranking, as rows. Without ``trust`` no cross-validation is begun."""
        answered = self.anew(asked)
        ranking, record = answered.ranking, answered.ranking.record
        tables = record.tables() | {"table": record.ranked.first(top)}
        return {name: finite(records(tables.get(name, {}))) for name in TABLES} | {
            "kind": ranking.kind,
            "title": ranking.title,
            "seeds": ranking.seeds.to_dict("records"),
            "trust": ranking.trust if trust else record.trust.get("sentence", ""),
            "remarks": [*ranking.remarks, *record.notes],
            "messages": answered.messages,
            "command": answered.command,
        }

    def save(self, asked: Asked, name: str | None) -> str:
        """Store it as the command would, and return the run's id."""
        self._need_store()
        if asked.run is not None:
            raise Refusal(400, "That run is saved already.")
        with messages():
            ranking = within_limits(self.parts, request := asked.request(name)).answer()
            return str(finding.stored(ranking, request, [Bundle.open(self.bundle)]).id)

    def runs(self) -> list[dict[str, Any]]:
        """The latest saved runs. Looking does not make a store."""
        self._need_store()
        if uses_own_server() and LocalServer().is_new:
            return []
        with Database() as database:
            table = database.runs().sort_values("created_at", ascending=False)[:_MOST_RUNS]
        names = ["id", "name", "disease", "method", "created_at", "kind"]
        rows = table[names].fillna("").astype(str).to_numpy().tolist()
        return [dict(zip(names, row, strict=True)) for row in rows]

    def in_browser(self, run: str) -> tuple[str, str]:
        """A saved run's address in Neo4j Browser, and what to know when opening it."""
        with Database() as database:
            link, signing_in = browsing.link_to(run, database.client.address)
            return link, f"{signing_in} {browsing.other_colours(run, database.runs())}"

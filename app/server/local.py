"""Starting, finding and stopping the server that lives in one folder."""

import json
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from brw.cypher.errors import DatabaseError
from brw.home import home, whole_file
from brw.progress import log, task
from brw.server import failures, processes, room
from brw.server.claims import Claim
from brw.server.jars import install_neo4j
from brw.server.java import java, last_words
from brw.server.settings import HOST, write_password, write_settings
from brw.server.staging import Staging

if TYPE_CHECKING:
    from brw.cypher.client import Address

_PATIENCE = 300  # seconds; recovery after a kill replays the transaction log
_JARS_SIZE = 330_000_000  # twice over while they are fetched
_OTHERS_AT_WORK = (
    "SHOW TRANSACTIONS YIELD database, currentQuery WHERE database = 'neo4j' "
    "AND NOT coalesce(currentQuery, '') STARTS WITH 'SHOW TRANSACTIONS' RETURN 1"
)


def _answers(port: int) -> bool:
    with suppress(OSError), socket.create_connection((HOST, port), timeout=1):
        return True
    return False


def _free_ports(preferred: list[int]) -> list[int]:
    """The preferred ports where they are free, so that other clients keep working; else any."""
    ports = []
    with ExitStack() as stack:
        for port in preferred:
            try:
                holder = socket.create_server((HOST, port))
            except OSError:
                holder = socket.create_server((HOST, 0))
            ports.append(stack.enter_context(holder).getsockname()[1])
    return ports


class LocalServer:
    """The server outlives the command that starts it. A file lock, which dies with its holder,
    makes simultaneous commands take turns."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = (folder or home() / "neo4j").resolve()
        self.log_file = self.folder / "logs" / "console.log"
        self.password_file = self.folder / "password"
        self._home_argument = f"--home-dir={self.folder}"
        self.jars, self.staging = self.folder / "lib", Staging(self.folder)
        self.claim = Claim(self.folder, self.log_file)
        self._first_start = self.folder / "first-start"
        self._lock = FileLock(self.folder / "lock")

    @property
    def _state(self) -> dict[str, int]:
        with suppress(OSError, ValueError, TypeError, KeyError):
            state = json.loads((self.folder / "state.json").read_text())
            return {name: int(state[name]) for name in ("bolt", "http", "pid")}
        return {"bolt": 0, "http": 0, "pid": 0}

    def _record(self, **state: int) -> None:
        with whole_file(self.folder / "state.json") as path:
            path.write_text(json.dumps(self._state | state))

    @property
    def uri(self) -> str:
        """Its Bolt address."""
        return f"bolt://{HOST}:{self._state['bolt']}"

    @property
    def browser(self) -> str:
        """Neo4j Browser's address."""
        return f"http://{HOST}:{self._state['http']}/browser/"

    @property
    def password(self) -> str:
        """The generated password of the user ``neo4j``."""
        return self.password_file.read_text().strip()

    @property
    def address(self) -> "Address":
        """Where it is, and how to sign in."""
        from brw.cypher.client import Address

        return Address(self.uri, "neo4j", self.password, "neo4j", self._after_refusal)

    @property
    def pid(self) -> int | None:
        """The running server's process."""
        return processes.find(self._home_argument, self._state["pid"])

    @property
    def is_new(self) -> bool:
        """Whether it has no graph yet, not even an empty one."""
        return not self.staging.has_graph

    def _is_ready(self) -> bool:
        state = self._state
        if self.pid is None or not (_answers(state["http"]) and _answers(state["bolt"])):
            return False
        self._first_start.unlink(missing_ok=True)
        return True

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep other commands and machines from starting, stopping or replacing the server."""
        if self._lock.is_locked:
            yield
            return
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            self._lock.acquire(timeout=2)
        except Timeout:
            log.info(
                "Waiting for another brw command, which is starting Neo4j or loading data into it."
            )
            self._lock.acquire()
        try:
            if self.pid is None:
                self.claim.take()
            yield
        finally:
            if self.pid is None:
                self.claim.release()
            self._lock.release()

    def install(self) -> None:
        """Fetch the jars as needed, and clear up after a command that was killed."""
        with self.held():
            self.staging.sweep()
            self.staging.settle()
            if not self.jars.exists():
                room.require(self.folder, _JARS_SIZE)
            install_neo4j(self.jars)

    def start(self) -> bool:
        """Install and start the server as needed; whether it had to be started."""
        if self._is_ready():
            return False
        with self.held():
            if self.pid is not None and self._state["bolt"] and self._wait():
                return False
            self.stop()
            self.install()
            room.require(self.folder)
            self._set_up_accounts()
            with task("Starting Neo4j"):
                for _ in range(3):  # another program can take a port before the server does
                    self._launch()
                    if self._wait():
                        log.info(
                            "Neo4j is running at %s. It keeps running until you run `brw db stop`.",
                            self.uri,
                        )
                        return True
                    if "already in use" not in self._last_words():
                        break
            self.stop()
            cause = (
                room.full_disk(self.folder)
                or f"The last lines of {self.log_file} are:\n{self._last_words()}"
            )
            raise DatabaseError(f"Neo4j did not start. {cause}")

    def stop(self, *, at_once: bool = False) -> bool:
        """Stop the server; whether it was running. On a full disk it cannot shut down cleanly."""
        if self.pid is None:
            return False
        with self.held():
            patience = 0 if at_once or room.full_disk(self.folder) else processes.PATIENCE
            was_running = processes.end(self._home_argument, self._state["pid"], patience)
            self.claim.take()  # anew: to others, a claim lapses when its server shuts down
            return was_running

    def query(self, text: str) -> list[list[Any]]:
        """The rows of a query on the running server."""
        from brw.cypher.client import Client

        with closing(Client(self.address)) as client:
            return client.query(text, {}, write=True)[1]

    def is_busy(self) -> bool:
        """Whether any client has a transaction open on the running server."""
        return bool(self.query(_OTHERS_AT_WORK))

    def _after_refusal(self, said: str) -> str | None:
        """Stop a server whose database has failed, so that the next command recovers it."""
        if not failures.is_fatal(said, self.folder):
            return None
        failed = self.pid
        with self.held():
            if self.pid == failed:
                self.stop(at_once=True)
        return failures.advice(said, self.folder, self.log_file.with_name("debug.log"))

    def _set_up_accounts(self) -> None:
        """Neo4j's database of accounts is made anew if its first start did not finish."""
        system = [self.folder / "data" / part / "system" for part in ("databases", "transactions")]
        if self._first_start.exists() or not system[0].exists():
            self._first_start.touch()
            for folder in filter(Path.exists, system):
                shutil.rmtree(folder)
            write_password(self.folder, self.password_file)
        elif not self.password_file.exists():
            raise DatabaseError(
                f"The password file {self.password_file} is missing. Create it again, with the "
                "Neo4j password in it."
            )

    def _launch(self) -> None:
        bolt, http = _free_ports([self._state["bolt"], self._state["http"]])
        write_settings(self.folder, bolt, http)
        self._record(bolt=bolt, http=http)
        launch = java(
            self.jars,
            self.folder,
            "org.neo4j.server.CommunityEntryPoint",
            self._home_argument,
            f"--config-dir={self.folder / 'conf'}",
            "--console-mode",
        )
        if sys.platform == "win32":  # a hidden console of its own, by which to stop it cleanly
            launch["creationflags"] = subprocess.CREATE_NO_WINDOW
        with self.log_file.open("w") as output:
            process = subprocess.Popen(**launch, stdout=output, start_new_session=True)
        process.returncode = 0  # it is meant to outlive this object, which would otherwise warn
        self._record(pid=process.pid)

    def _wait(self) -> bool:
        deadline = time.monotonic() + _PATIENCE
        time.sleep(0.1)  # a new process has no command line at first
        while self.pid is not None and time.monotonic() < deadline:
            if self._is_ready():
                return True
            time.sleep(0.1)
        return False

    def _last_words(self) -> str:
        return last_words(self.log_file.read_text(errors="replace"))

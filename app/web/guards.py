"""Who may ask, and how much at once."""

import asyncio
import secrets
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from brw.web.asked import LARGEST_REQUEST

T = TypeVar("T")
LOOPBACK = frozenset(["localhost", "127.0.0.1", "::1"])
MOST_WAITING = 32
_OPEN = frozenset(["/", "/page.css", "/page.js", "/openapi.json"])  # which hold no data
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


class Refusal(Exception):
    """A request that gets a status and one sentence."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status

    def response(self) -> JSONResponse:
        """With the header that its status calls for."""
        headers = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}}
        return JSONResponse({"error": str(self)}, self.status, headers.get(self.status))


def _part(address: str, name: str) -> str:
    try:
        return str(getattr(urlsplit(address), name)).lower()
    except ValueError:
        return ""


class Gate:
    """Checks a request's headers before any of its body is read."""

    def __init__(self, app: ASGIApp, token: str, hosts: Collection[str]) -> None:
        self._app, self._token = app, token.encode()
        self._hosts = LOOPBACK | {host.lower() for host in hosts}

    def _check(self, path: str, headers: Headers) -> None:
        host = headers.get("host", "").lower()
        if _part(f"//{host}", "hostname") not in self._hosts or "@" in host:
            raise Refusal(403, "This server does not go by that name. See brw serve --allow-host.")
        if "origin" in headers and _part(headers["origin"], "netloc") != host:
            raise Refusal(403, "Requests from another site's pages are refused.")
        scheme, _, token = headers.get("authorization", "").partition(" ")
        right = scheme.lower() == "bearer" and secrets.compare_digest(token.encode(), self._token)
        if not right and path not in _OPEN:
            raise Refusal(401, "This needs the token that brw serve printed.")
        if "transfer-encoding" in headers:
            raise Refusal(411, "Send the request whole, with its Content-Length.")
        if int(headers.get("content-length", 0)) > LARGEST_REQUEST:
            limit = f"The request is larger than the limit of {LARGEST_REQUEST // 2**20} MiB."
            raise Refusal(413, f"{limit} Give such a file to the command line.")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        try:
            if scope["type"] == "http":
                self._check(scope["path"], Headers(scope=scope))
        except Refusal as refusal:
            app = refusal.response()
        await app(scope, receive, guarded)


class Queue:
    """Work of one kind, on a few threads. What its asker has given up is not begun."""

    def __init__(self, threads: int) -> None:
        self._pool, self._turns = ThreadPoolExecutor(threads), asyncio.Semaphore(threads)
        self._waiting = 0

    async def do(self, request: Request, work: Callable[[], T]) -> T:
        """The work's result, in its turn."""
        if self._waiting >= MOST_WAITING:
            raise Refusal(429, f"{MOST_WAITING} requests are waiting already. Try again shortly.")
        self._waiting += 1
        try:
            async with self._turns:
                if await request.is_disconnected():
                    raise Refusal(408, "The request was given up.")
                return await asyncio.get_running_loop().run_in_executor(self._pool, work)
        finally:
            self._waiting -= 1

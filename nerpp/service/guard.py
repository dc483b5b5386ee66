"""What a request must pass before any work is done: its host, a place in the queue, its size."""

from __future__ import annotations

import asyncio
import ipaddress
import socket
from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from nerpp import limits

HEALTH_PATH = "/health"

_BODY_SECONDS = 30  # so that a stalled client neither holds its place nor delays a shutdown


class Hosts:
    """The names under which the service may be asked.

    A web page can point a name of its own at this machine, and so reach a local service. It cannot
    do that with a bare address, so a service that listens beyond loopback accepts any of those.
    """

    def __init__(self, listening_on: str, more: Iterable[str] = ()) -> None:
        self.public = not _is_loopback(listening_on)
        names = ["localhost", listening_on, *more, *([socket.gethostname()] if self.public else [])]
        self._names = {_host_name(f"//{name}") for name in names} - {""}

    def allow(self, url: str) -> bool:
        """Tell whether a URL's host is one of them."""
        name = _host_name(url)
        return name in self._names or _is_loopback(name) or (self.public and _is_address(name))


def _host_name(url: str) -> str:
    try:
        return (urlsplit(url).hostname or "").removesuffix(".")
    except ValueError:
        return ""


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _is_loopback(name: str) -> bool:
    return name == "localhost" or (_is_address(name) and ipaddress.ip_address(name).is_loopback)


@dataclass
class Queue:
    """Counts the requests that are being read, worked on or waiting."""

    capacity: int
    requests: int = 0


class Guard:
    """ASGI middleware. It reads each body itself, so that no more than the limit is ever held."""

    def __init__(self, app: ASGIApp, hosts: Hosts, queue: Queue) -> None:
        self._app, self._hosts, self._queue = app, hosts, queue

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            self._check_host(Headers(scope=scope))
            if scope["path"] == HEALTH_PATH and scope["method"] in ("GET", "HEAD"):
                await self._app(scope, receive, send)
            else:
                await self._queued(scope, receive, send)
        except HTTPException as refusal:
            answer = JSONResponse({"detail": refusal.detail}, refusal.status_code, refusal.headers)
            await answer(scope, receive, send)

    def _check_host(self, headers: Headers) -> None:
        host, origin = headers.get("host", ""), headers.get("origin")
        if not self._hosts.allow(f"//{host}"):
            raise HTTPException(400, f"The host {host[:80]!r} is not served. See --allow-host.")
        if origin is not None and _host_name(origin) != _host_name(f"//{host}"):
            raise HTTPException(403, "Requests from the pages of other sites are not served.")

    async def _queued(self, scope: Scope, receive: Receive, send: Send) -> None:
        if self._queue.requests >= self._queue.capacity:
            raise HTTPException(503, "The queue is full. Try again shortly.", {"Retry-After": "1"})
        self._queue.requests += 1
        try:
            unread = [await _whole_body(Headers(scope=scope), receive)]

            async def replay() -> Message:
                return unread.pop() if unread else await receive()

            # Every body here is JSON, whatever `curl -d` calls it.
            MutableHeaders(scope=scope)["content-type"] = "application/json"
            await self._app(scope, replay, send)
        finally:
            self._queue.requests -= 1


async def _whole_body(headers: Headers, receive: Receive) -> Message:
    declared, body = int(headers.get("content-length", 0)), bytearray()
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            while max(declared, len(body)) <= limits.REQUEST_BYTES:
                message = await receive()
                if message["type"] != "http.request":
                    return message
                body += message.get("body", b"")
                if not message.get("more_body") and len(body) <= limits.REQUEST_BYTES:
                    return {"type": "http.request", "body": bytes(body)}
    except TimeoutError:
        raise HTTPException(408, f"The body took more than {_BODY_SECONDS} seconds.") from None
    raise HTTPException(413, f"The body is over {limits.REQUEST_BYTES:,} bytes. Send it in parts.")

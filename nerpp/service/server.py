"""Run the service until it is told to stop."""

from __future__ import annotations

import logging
import socket
from contextlib import closing

import uvicorn

from nerpp.batch.jobs import ParseJob
from nerpp.errors import NerppError
from nerpp.service.app import create_app
from nerpp.service.guard import Hosts, Queue
from nerpp.service.workers import Workers

_log = logging.getLogger("nerpp")


def serve(job: ParseJob, address: tuple[str, int], jobs: int, hosts: Hosts, queue: Queue) -> None:
    """Serve. On SIGTERM or Ctrl-C uvicorn finishes its requests, and then passes the signal on."""
    with _listener(*address) as listener, closing(Workers(jobs)) as workers:
        workers.warm_up(job)
        app = create_app(job, workers, hosts, queue)
        # No log of requests: the page's address holds its user's text.
        config = uvicorn.Config(
            app, lifespan="off", ws="none", access_log=False, log_config=None, server_header=False
        )
        host, port = listener.getsockname()[:2]
        if hosts.public:
            _log.warning("Anyone who can reach this machine can use the service, without a login.")
        _log.info("Serving on http://%s:%d/", f"[{host}]" if ":" in host else host, port)
        uvicorn.Server(config).run([listener])


def _listener(host: str, port: int) -> socket.socket:
    """Take the port before the model is loaded, so that a clash shows at once."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, UnicodeError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise NerppError(
            f"Cannot listen on {host}:{port}: {cause}. Choose another --host or --port."
        ) from None
    # Connections inherit this. Without it an answer's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener

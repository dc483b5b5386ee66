"""`nerpp serve`."""

from __future__ import annotations

from importlib.util import find_spec
from typing import Any

import click

from nerpp.cli import options
from nerpp.errors import NerppError
from nerpp.io.process import use_one_core


@click.command("serve")
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on; 0.0.0.0 lets other machines in.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    metavar="N",
    help="0 takes any that is free.",
)
@click.option(
    "--allow-host",
    multiple=True,
    metavar="NAME",
    help="A further name that requests may give as their host, such as a proxy's.",
)
@options.jobs
@click.option(
    "--queue",
    type=click.IntRange(1),
    default=64,
    show_default=True,
    metavar="N",
    help="Requests to hold at once; more get the answer 503.",
)
@options.model
@options.stages
@options.dates
def serve_command(
    host: str, port: int, allow_host: tuple[str, ...], jobs: int, queue: int, **settings: Any
) -> None:
    """Parse, find concepts and align over HTTP, with a page to try it on."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise NerppError('The service needs FastAPI and uvicorn: pip install ".[serve]".')
    if settings["concepts"] == "gold":
        raise click.UsageError("Gold concepts come from a bank, and cannot be served.")
    use_one_core()
    from nerpp.batch.jobs import ParseJob
    from nerpp.service.guard import Hosts, Queue
    from nerpp.service.server import serve

    job = ParseJob(format="json", **settings)
    serve(job, (host, port), jobs, Hosts(host, allow_host), Queue(queue))

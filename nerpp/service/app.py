"""The service's routes."""

from __future__ import annotations

from dataclasses import replace
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse

from nerpp import limits
from nerpp.batch.jobs import ParseJob
from nerpp.errors import NerppError
from nerpp.service import page, schemas, tasks
from nerpp.service.guard import HEALTH_PATH, Guard, Hosts, Queue
from nerpp.service.workers import Workers

_REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"model": schemas.Refusal, "description": description}
    for status, description in {
        400: "The Host header names a host that is not served.",
        413: f"The body is over {limits.REQUEST_BYTES:,} bytes.",
        422: f"The body is not as described, or has over {limits.REQUEST_TEXTS} entries.",
        503: "The queue is full. Try again after the seconds in `Retry-After`.",
    }.items()
}


def create_app(job: ParseJob, workers: Workers, hosts: Hosts, queue: Queue) -> FastAPI:
    """Build the application. `job` holds the model and its stages, which no request can change."""
    # FastAPI's own pages of documentation would load their scripts from the network.
    app = FastAPI(
        title="NER++",
        summary="English to Abstract Meaning Representation.",
        version=version("nerpp"),
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
        exception_handlers={RequestValidationError: _explain_body, NerppError: _explain_fault},
    )
    app.add_middleware(Guard, hosts=hosts, queue=queue)
    answers: dict[str, Any] = {"response_model": schemas.Results, "responses": _REFUSALS}

    @app.post("/parse", **answers)
    async def parse(body: schemas.ParseRequest, request: Request) -> Response:
        """Parse each text into a graph, as `nerpp parse --format json` does."""
        chosen = replace(job, tokenised=body.tokenised)
        return _results(await workers.run(tasks.parse, chosen, body.texts, request.is_disconnected))

    @app.post("/concepts", **answers)
    async def concepts(body: schemas.ConceptsRequest, request: Request) -> Response:
        """Find each word's fragment, as `nerpp concepts --format json` does."""
        chosen = replace(
            job, concepts_only=True, tokenised=body.tokenised, alternatives=body.alternatives
        )
        return _results(await workers.run(tasks.parse, chosen, body.texts, request.is_disconnected))

    @app.post("/align", **answers)
    async def align(body: schemas.AlignRequest, request: Request) -> Response:
        """Find the words of each node, as `nerpp align --format json` does."""
        texts: list[Any] = [None] * len(body.graphs) if body.texts is None else body.texts
        if len(texts) != len(body.graphs):
            raise HTTPException(422, "Give one of `texts` for each of `graphs`.")
        pairs = list(zip(body.graphs, texts, strict=True))
        return _results(await workers.run(tasks.align, job, pairs, request.is_disconnected))

    @app.get(HEALTH_PATH)
    async def health() -> schemas.Health:
        """Say that the service is up, and how busy. This never waits in the queue."""
        return schemas.Health(
            status="ok", version=app.version, requests=queue.requests, capacity=queue.capacity
        )

    @app.get("/", include_in_schema=False)
    async def home(request: Request, text: str = "") -> Response:
        answered = None
        if text.strip():
            (answered,) = await workers.run(tasks.draw, job, [text], request.is_disconnected)
        return HTMLResponse(page.whole_page(text, answered), headers=page.HEADERS)

    return app


def _results(lines: list[str]) -> Response:
    """Join the lines of JSON that the workers wrote, without reading them again."""
    body = '{"results": [' + ", ".join(line.rstrip("\n") for line in lines) + "]}\n"
    return Response(body, media_type="application/json")


async def _explain_body(request: Request, error: Any) -> Response:
    """Name the first faults. FastAPI's own answer would repeat the whole input."""
    faults = []
    for fault in error.errors()[:3]:
        place = ".".join(map(str, fault["loc"][1:])) if fault["type"] != "json_invalid" else ""
        faults.append(f"{ascii(place[:80]) if place else 'The body'}: {fault['msg']}.")
    return JSONResponse({"detail": " ".join([*faults, "See /openapi.json."])}, 422)


async def _explain_fault(request: Request, error: Any) -> Response:
    return JSONResponse({"detail": str(error)}, 500)

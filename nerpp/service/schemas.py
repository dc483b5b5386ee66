"""What requests and answers hold, for checking the first and describing both in OpenAPI."""

from __future__ import annotations

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from nerpp import limits

_MOST_ALTERNATIVES = 10
_GRAPH_EXAMPLE = "(f / freeze-01 :ARG1 (r / river))"


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class ParseRequest(_Request):
    """Sentences to parse."""

    texts: list[str] = Field(max_length=limits.REQUEST_TEXTS, examples=[["The river froze."]])
    tokenised: bool = Field(False, description="Take each text's tokens as its spaces give them.")


class ConceptsRequest(ParseRequest):
    """Sentences to find the fragments of."""

    alternatives: int = Field(
        3, ge=0, le=_MOST_ALTERNATIVES, description="Other readings to give with each fragment."
    )


class AlignRequest(_Request):
    """Graphs to align with their sentences."""

    graphs: list[str] = Field(
        max_length=limits.REQUEST_TEXTS, description="In PENMAN.", examples=[[_GRAPH_EXAMPLE]]
    )
    texts: list[str] | None = Field(
        None,
        description="A sentence for each graph; by default its own `# ::tok` or `# ::snt` line.",
        examples=[["The river froze."]],
    )


class Token(BaseModel):
    """A token, and where it stands in its text, in characters."""

    text: str
    start: int
    end: int


class Fragment(BaseModel):
    """The piece of graph that the tokens `start` to `end` (exclusive) evoke."""

    model_config = ConfigDict(extra="allow")

    start: int
    end: int
    characters: list[int]
    action: str
    nodes: list[dict[str, Any]] = Field(description="Each has `label`, `constant` and `implicit`.")
    edges: list[list[int | str]] = Field(description="Source, role and target, within `nodes`.")
    probability: float | None = None
    alternatives: list[dict[str, Any]] = []


class Result(BaseModel):
    """One line of `--format json`."""

    model_config = ConfigDict(extra="allow")

    id: str = Field(description="The position in the request from 1, or a graph's own `::id`.")
    text: str
    tokens: list[Token]
    fragments: list[Fragment]
    graph: str | None = Field(None, description="In PENMAN. `/concepts` gives none.")
    confidence: float | None = Field(None, description="The expected Smatch, from 0 to 1.")
    relations: list[Any] = Field([], description="The edges between fragments.")
    omitted: list[Any] = Field([], description="Numbers, names and negations not in the graph.")
    error: str | None = Field(None, description="Why this one text or graph was refused.")


class Results(BaseModel):
    """A result for each text or graph, in order."""

    results: list[Result]


class Health(BaseModel):
    """`requests` are being worked on or waiting; beyond `capacity` the answer is 503."""

    status: str
    version: str
    requests: int
    capacity: int


class Refusal(BaseModel):
    """Why a whole request was refused."""

    detail: str

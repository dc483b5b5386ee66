"""The parser as a spaCy component: `nlp.add_pipe("nerpp")`, then `doc._.amr`."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from spacy.language import Language
from spacy.tokens import Doc, Span, Token

from nerpp.errors import NerppError

if TYPE_CHECKING:
    from nerpp.parser import Parser
    from nerpp.result import Result

_SETTINGS_KEY, _GRAPHS_KEY = "nerpp.settings", "nerpp.graphs"
_DEFAULTS = {"model": None, "concepts": None, "relations": None, "dates": "builtin"}

_Settings = tuple[str | None, str | None, str | None, str]


# Results cannot be serialised with a `Doc`. One that comes without them is parsed again on demand.
_RESULTS: WeakKeyDictionary[Doc, dict[str, Result]] = WeakKeyDictionary()


class TokenNode(NamedTuple):
    """A node that a token evoked. `position` indexes `token._.amr.amr.nodes`."""

    label: str
    variable: str  # empty for a constant
    position: int


class AmrComponent:
    """Parses each sentence on the pipeline's own tokens, and changes none of its annotation.

    The graphs are kept as text in `doc.user_data`, so they travel with a `Doc` between processes.
    """

    def __init__(self, settings: _Settings) -> None:
        self._settings = settings
        _parser(settings)  # a bad model should fail here, not at the first text

    def __call__(self, doc: Doc) -> Doc:
        doc.user_data[_SETTINGS_KEY] = self._settings
        if len(doc) < 2 or doc.has_annotation("SENT_START"):
            doc.user_data[_GRAPHS_KEY] = {_key(span): _parse(span) for span in doc.sents}
        return doc


@Language.factory("nerpp", default_config=_DEFAULTS)
def make_component(
    nlp: Language,
    name: str,
    model: str | None,
    concepts: str | None,
    relations: str | None,
    dates: str,
) -> AmrComponent:
    """Build the component; its settings are those of `nerpp.load`."""
    Doc.set_extension("to_amr", method=_doc_to_amr, force=True)
    Span.set_extension("to_amr", method=_span_to_amr, force=True)
    Doc.set_extension("amr", getter=_doc_results, force=True)
    Span.set_extension("amr", getter=_result, force=True)
    Token.set_extension("amr", getter=_token_result, force=True)
    Span.set_extension("amr_nodes", getter=_span_nodes, force=True)
    Token.set_extension("amr_nodes", getter=_token_nodes, force=True)
    return AmrComponent((model, concepts, relations, dates))


@lru_cache(maxsize=4)
def _parser(settings: _Settings) -> Parser:
    from nerpp.parser import load

    model, concepts, relations, dates = settings
    return load(model, concepts=concepts, relations=relations, dates=dates)


def _key(span: Span) -> str:
    return f"{span.start} {span.end} {span.end_char}"


def _result(span: Span) -> Result:
    """Parse a span as a sentence of its own, once."""
    results = _RESULTS.setdefault(span.doc, {})
    if _key(span) not in results:
        settings = span.doc.user_data.get(_SETTINGS_KEY, _DEFAULTS.values())
        results[_key(span)] = replace(_parser(tuple(settings))(span), start=span.start_char)
    return results[_key(span)]


def _parse(span: Span) -> str:
    from nerpp.parser import amrlib_string

    return amrlib_string(_result(span))


def _check_sentences(doc: Doc) -> None:
    if len(doc) > 1 and not doc.has_annotation("SENT_START"):
        raise NerppError('The Doc has no sentence boundaries. Add "sentencizer" to the pipeline.')


def _doc_results(doc: Doc) -> list[Result]:
    _check_sentences(doc)
    return [replace(_result(span), id=str(number)) for number, span in enumerate(doc.sents, 1)]


def _token_result(token: Token) -> Result:
    return _result(_sentence_of(token))


def _sentence_of(token: Token) -> Span:
    _check_sentences(token.doc)
    return token.sent


def _token_nodes(token: Token) -> list[TokenNode]:
    sentence = _sentence_of(token)
    result, index = _result(sentence), token.i - sentence.start
    spans = (span for span in result.alignment.spans if span.start <= index < span.end)
    graph = result.amr
    return [
        TokenNode(graph.nodes[node].label, graph.variables[node], node)
        for span in spans
        for node in span.nodes
    ]


def _span_nodes(span: Span) -> list[TokenNode]:
    """Give the nodes that a span's tokens have in their sentences' graphs, each once."""
    found = ((token.sent.start, node) for token in span for node in _token_nodes(token))
    return [node for _, node in dict.fromkeys(found)]


def _span_to_amr(span: Span) -> list[str]:
    return [span.doc.user_data.get(_GRAPHS_KEY, {}).get(_key(span)) or _parse(span)]


def _doc_to_amr(doc: Doc) -> list[str]:
    _check_sentences(doc)
    return [graph for sentence in doc.sents for graph in _span_to_amr(sentence)]

"""The parser as a spaCy component: `nlp.add_pipe("nerpp")`, then `doc._.to_amr()`."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from spacy.language import Language
from spacy.tokens import Doc, Span

from nerpp.errors import NerppError

if TYPE_CHECKING:
    from nerpp.parser import Parser

_SETTINGS_KEY, _GRAPHS_KEY = "nerpp.settings", "nerpp.graphs"
_DEFAULTS = {"model": None, "concepts": None, "relations": None, "dates": "builtin"}

_Settings = tuple[str | None, str | None, str | None, str]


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
    return AmrComponent((model, concepts, relations, dates))


@lru_cache(maxsize=4)
def _parser(settings: _Settings) -> Parser:
    from nerpp.parser import load

    model, concepts, relations, dates = settings
    return load(model, concepts=concepts, relations=relations, dates=dates)


def _key(span: Span) -> str:
    return f"{span.start} {span.end} {span.end_char}"


def _parse(span: Span) -> str:
    settings = span.doc.user_data.get(_SETTINGS_KEY, _DEFAULTS.values())
    return _parser(tuple(settings)).parse_spans([span])[0]


def _span_to_amr(span: Span) -> list[str]:
    return [span.doc.user_data.get(_GRAPHS_KEY, {}).get(_key(span)) or _parse(span)]


def _doc_to_amr(doc: Doc) -> list[str]:
    if len(doc) > 1 and not doc.has_annotation("SENT_START"):
        raise NerppError('The Doc has no sentence boundaries. Add "sentencizer" to the pipeline.')
    return [graph for sentence in doc.sents for graph in _span_to_amr(sentence)]

"""Any other spaCy pipeline as the front end (`nerpp train --pipeline`)."""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING

import numpy as np

from nerpp.amr.sentence import Entity, Sentence, Tokens
from nerpp.errors import NerppError
from nerpp.frontend.docs import blank_doc

if TYPE_CHECKING:
    from spacy.tokens import Doc

_COREFERENCE_SPANS = "coref_clusters"


class ForeignFrontEnd:
    """Runs a pipeline's components on given tokens. What it does not annotate stays empty."""

    def __init__(self, name: str) -> None:
        import spacy

        try:
            self._nlp = spacy.load(name)
        except (OSError, ImportError, ValueError, AttributeError, TypeError):
            raise NerppError(
                f"The spaCy pipeline {name!r} cannot be loaded. Install it, or check its name."
            ) from None
        self._lock = threading.Lock()  # not every component is safe to share between threads

    def analyse(self, tokens: Tokens) -> Sentence:
        """Tag and parse one sentence."""
        if not tokens.words:
            return Sentence.empty(tokens.text)
        with self._lock:
            doc = self._nlp(blank_doc(tokens, self._nlp))
        if len(doc) != len(tokens.words):
            raise NerppError("The spaCy pipeline merges or splits tokens. Remove that component.")
        roots = [token.i for token in doc if token.head.i == token.i]
        heads = [roots[0] if token.head.i == token.i else token.head.i for token in doc]
        heads[roots[0]] = -1
        static = np.array([token.vector for token in doc]) if doc.vocab.vectors_length else None
        contextual = np.asarray(doc.tensor) if doc.tensor.size else static
        contextual = np.zeros((len(doc), 1)) if contextual is None else contextual
        return Sentence(
            *tokens,
            lemmas=[token.lemma_ or token.lower_ for token in doc],
            pos=[token.pos_ or "X" for token in doc],
            tags=[token.tag_ or "XX" for token in doc],
            heads=heads,
            deps=[token.dep_.replace("ROOT", "root") or "dep" for token in doc],
            entities=[Entity(entity.start, entity.end, entity.label_) for entity in doc.ents],
            vectors=contextual.astype(np.float32),
            static_vectors=(contextual if static is None else static).astype(np.float32),
            chains=_chains(doc),
        )


def _chains(doc: Doc) -> list[list[int]] | None:
    groups = [group for key, group in doc.spans.items() if key.startswith(_COREFERENCE_SPANS)]
    return [[token.i for mention in group for token in mention] for group in groups] or None

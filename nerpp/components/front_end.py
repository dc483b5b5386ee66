"""The bundled front end as a spaCy component: `nlp.add_pipe("nerpp_front_end")`."""

from __future__ import annotations

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from nerpp.frontend.docs import annotate, tokens_of


class FrontEndComponent:
    """Fills tags, lemmas, dependencies, entities and `doc.tensor`.

    It parses sentence by sentence where boundaries are set, and else the whole `Doc` as one.
    """

    def __init__(self, model: str | None) -> None:
        from nerpp.frontend.loading import front_end_of
        from nerpp.model.storage import Model

        self._model = model
        self._front_end = front_end_of(Model.open(model))

    def __call__(self, doc: Doc) -> Doc:
        spans = list(doc.sents) if doc.has_annotation("SENT_START") else [doc[:]]
        vectors = []
        for span in filter(len, spans):
            sentence = self._front_end.analyse(tokens_of(span))
            annotate(span, sentence)
            vectors.append(sentence.vectors)
        if vectors:
            doc.tensor = np.concatenate(vectors)
        return doc

    def __reduce__(self) -> tuple[type, tuple[str | None]]:
        return type(self), (self._model,)


@Language.factory("nerpp_front_end", default_config={"model": None})
def make_front_end(nlp: Language, name: str, model: str | None) -> FrontEndComponent:
    """Build the component, from the bundled model by default."""
    return FrontEndComponent(model)

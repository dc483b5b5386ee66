"""Between spaCy's `Doc` and the plain `Sentence` that stages read."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from nerpp.amr.sentence import Sentence, Tokens
from nerpp.frontend.tokenizer import checked, hide_markup, plain

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc, Span


@cache
def _english() -> Language:
    from spacy.lang.en import English

    return English()


def tokens_of(span: Doc | Span) -> Tokens:
    """Take spaCy's tokens one for one, white space included; offsets point into `span.text`."""
    first = span[0].idx if len(span) else 0
    words = [" ".join(plain(token.text).split()) for token in span]
    offsets = [(token.idx - first, token.idx - first + len(token)) for token in span]
    return hide_markup(checked(Tokens(span.text, words, offsets)))


def blank_doc(tokens: Tokens | Sentence, nlp: Language | None = None) -> Doc:
    """Make a `Doc` with these tokens, spelled as in the text."""
    from spacy.tokens import Doc

    words = [
        tokens.text[start:end].encode(errors="replace").decode() for start, end in tokens.offsets
    ]
    spaces = [*tokens.spaces[:-1], False][: len(words)]
    return Doc((nlp or _english()).vocab, [word or "\ufffd" for word in words], spaces)


def to_doc(sentence: Sentence) -> Doc:
    """Make a `Doc` with all of a sentence's annotation."""
    doc = blank_doc(sentence)
    if len(sentence):
        annotate(doc[:], sentence)
        doc.tensor = sentence.vectors
    return doc


def annotate(span: Span, sentence: Sentence) -> None:
    """Write a sentence's tags, lemmas, tree and entities onto a span with the same tokens."""
    from spacy.tokens import Span

    for i, token in enumerate(span):
        token.lemma_, token.pos_, token.tag_ = sentence.lemmas[i], sentence.pos[i], sentence.tags[i]
        head = sentence.heads[i]
        token.head, token.dep_ = (token, "ROOT") if head < 0 else (span[head], sentence.deps[i])
    first, doc = span.start, span.doc
    entities = [
        Span(doc, first + start, first + end, label) for start, end, label in sentence.entities
    ]
    doc.set_ents(entities, default="unmodified")

"""The parser: a front end, a concept stage and a relation stage."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from nerpp.amr.fragment import Fragment
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.errors import LimitError, NerppError
from nerpp.formats.banks import comment
from nerpp.frontend.docs import tokens_of
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.frontend.tokenizer import from_words, tokenize
from nerpp.io.lines import Source
from nerpp.loading import load_concept_stage, load_relation_stage, stage_names
from nerpp.model.storage import Model
from nerpp.pipeline import find_fragments, parse
from nerpp.result import Result
from nerpp.stages import (
    ConceptStage,
    Options,
    RelationStage,
)

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span

Input: TypeAlias = "str | Sequence[str] | Doc | Span"


class Parser:
    """Parses one sentence a call: raw text, a list of tokens, or a spaCy `Doc` or `Span`.

    Make one with `nerpp.load`. It keeps nothing between calls, so threads can share it.
    """

    def __init__(
        self, front_end: FrontEnd, concepts: ConceptStage, relations: RelationStage
    ) -> None:
        self._front_end, self._concepts, self._relations = front_end, concepts, relations

    def __call__(self, sentence: Input) -> Result:
        """Parse one sentence. One beyond the limits gives an empty graph and an `error`."""
        try:
            return parse(self._analyse(sentence), self._concepts, self._relations)
        except LimitError as error:
            text = getattr(sentence, "text", sentence)
            return Result.refused(
                text if isinstance(text, str) else " ".join(map(str, text)), str(error)
            )

    def pipe(self, sentences: Iterable[Input]) -> Iterator[Result]:
        """Parse lazily and in order; each result's `id` is its position, from 1."""
        numbered = enumerate(_many(sentences), 1)
        return (replace(self(sentence), id=str(number)) for number, sentence in numbered)

    def concepts(self, sentence: Input, *, alternatives: int = 0) -> list[Fragment]:
        """Run the first stage alone. Each fragment keeps up to so many other readings."""
        return find_fragments(self._analyse(sentence), self._concepts, alternatives)

    def parse_sents(
        self, sents: Iterable[str], add_metadata: bool = True, disable_progress: bool = True
    ) -> list[str]:
        """Give PENMAN strings, as amrlib does, but never None."""
        return self._as_strings(sents, add_metadata, disable_progress)

    def parse_spans(self, spans: Iterable[Span], add_metadata: bool = True) -> list[str]:
        """Give PENMAN strings for spaCy spans, as amrlib does."""
        return self._as_strings(spans, add_metadata, quiet=True)

    def _as_strings(self, sentences: Iterable[Input], add_metadata: bool, quiet: bool) -> list[str]:
        from nerpp.io.progress import progress

        strings = []
        for result in map(
            self, _many(sentences) if quiet else progress(_many(sentences), "Parsing")
        ):
            notes = [comment("snt", result.text)] if add_metadata else []
            notes += [comment("error", result.error)] if add_metadata and result.error else []
            strings.append("\n".join([*notes, str(result)]))
        return strings

    def _analyse(self, sentence: Input) -> Sentence:
        return self._front_end.analyse(as_tokens(sentence))


def load(
    model: Source | None = None,
    *,
    system: str | None = None,
    concepts: str | None = None,
    relations: str | None = None,
    dates: str = "builtin",
    pipeline: str | None = None,
) -> Parser:
    """Load a parser from a model folder, by default the bundled one.

    `concepts` and `relations` choose among the model's stages, and `system` chooses those of one
    paper. `pipeline` says where the spaCy pipeline is that the model was trained on, if any.
    """
    folder = Model.open(model)
    concepts, relations = stage_names(folder, system, concepts, relations)
    if concepts == "gold":
        raise NerppError("Gold concepts come from a bank. Use `nerpp parse --input amr` for them.")
    first = load_concept_stage(folder, concepts, Options(dates))
    return Parser(front_end_of(folder, pipeline), first, load_relation_stage(folder, relations))


def as_tokens(sentence: Input) -> Tokens:
    """Tokenise raw text; take the caller's own tokens as they are."""
    if isinstance(sentence, str):
        return tokenize(sentence)
    if hasattr(sentence, "vocab"):
        return tokens_of(sentence)  # type: ignore[arg-type]
    if isinstance(sentence, Sequence) and all(isinstance(word, str) for word in sentence):
        return from_words(sentence)
    kind = type(sentence).__name__
    raise TypeError(f"A sentence is a string, a list of strings, a Doc or a Span, not {kind}.")


def _many(sentences: Iterable[Input]) -> Iterable[Input]:
    if isinstance(sentences, str):
        raise TypeError("Give a list of sentences, not one string.")
    return sentences

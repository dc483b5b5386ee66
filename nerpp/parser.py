"""The parser: a front end, a concept stage and a relation stage."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from nerpp import limits
from nerpp.amr.fragment import Fragment, Links, flatten
from nerpp.amr.graph import Edge
from nerpp.errors import LimitError, ModelError, NerppError
from nerpp.formats.banks import comment
from nerpp.frontend.docs import tokens_of
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.frontend.sentence import Sentence
from nerpp.frontend.tokenizer import Tokens, from_words, tokenize
from nerpp.io.lines import Source
from nerpp.result import Result
from nerpp.stages import (
    ConceptStage,
    Options,
    RelationStage,
    choose_stages,
    find_concept_stage,
    find_relation_stage,
)
from nerpp.storage import Model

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
        from nerpp.progress import progress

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


def stage_names(
    model: Model, system: str | None, concepts: str | None, relations: str | None
) -> tuple[str, str]:
    """Name the two stages: those asked for, else the system's, else the model's defaults."""
    _, concepts, relations = choose_stages(system, None, concepts, relations)
    defaults = model.manifest["defaults"]
    return concepts or defaults["concepts"], relations or defaults["relations"]


def load_concept_stage(model: Model, name: str, options: Options) -> ConceptStage:
    """Load one of a model's concept stages."""
    loader = partial(find_concept_stage(name).from_state, options=options)
    return model.load(_part(model, "concepts", name), loader)


def load_relation_stage(model: Model, name: str) -> RelationStage:
    """Load one of a model's relation stages."""
    loader = partial(find_relation_stage(name).from_state, options=Options())
    return model.load(_part(model, "relations", name), loader)


def _part(model: Model, kind: str, name: str) -> str:
    if name not in model.stages(kind):
        raise ModelError(
            f"{model.folder} has no weights for --{kind} {name}, only for "
            f"{', '.join(model.stages(kind))}. Train them with `nerpp train --{kind} {name}`."
        )
    return f"{kind}.{name}"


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


def find_fragments(
    sentence: Sentence, stage: ConceptStage, alternatives: int = 0
) -> list[Fragment]:
    """Run a concept stage, and note where each fragment stands in the text."""
    if not any(map(str.isalnum, sentence.text)):
        return []
    return _placed(sentence, stage.fragments(sentence, alternatives))


def _placed(sentence: Sentence, fragments: Iterable[Fragment]) -> list[Fragment]:
    offsets = sentence.offsets
    return [f._replace(characters=(offsets[f.start][0], offsets[f.end - 1][1])) for f in fragments]


def parse(sentence: Sentence, concepts: ConceptStage, relations: RelationStage) -> Result:
    """Run both stages: in one pass, if the first is built to do the second's work too."""
    if getattr(concepts, "includes", None) is type(relations) and any(
        map(str.isalnum, sentence.text)
    ):
        fragments, links = concepts.parse(sentence)  # type: ignore[attr-defined]
        return Result.assembled(sentence, _placed(sentence, fragments), links)
    return join(sentence, find_fragments(sentence, concepts), relations)


def join(sentence: Sentence, fragments: Sequence[Fragment], stage: RelationStage) -> Result:
    """Run a relation stage. Its cost grows with the square, so very many fragments go in runs."""
    if len(fragments) <= limits.JOINED_FRAGMENTS:
        links = stage.connect(sentence, fragments) if fragments else Links((), 0)
        return Result.assembled(sentence, fragments, links)
    roots = flatten(fragments).roots
    edges, tops = [], []
    for first in range(0, len(fragments), limits.JOINED_FRAGMENTS):
        links, base = (
            stage.connect(sentence, fragments[first:][: limits.JOINED_FRAGMENTS]),
            roots[first],
        )
        edges += [Edge(base + source, role, base + target) for source, role, target in links.edges]
        tops.append(base + links.top)
    edges += [Edge(tops[0], ":mod", top) for top in tops[1:]]
    return Result.assembled(sentence, fragments, Links(tuple(edges), tops[0], optimal=False))

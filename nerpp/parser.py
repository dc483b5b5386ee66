"""The parser: a front end, a concept stage and a relation stage."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import count
from numbers import Number
from typing import TYPE_CHECKING, Any, NamedTuple

from nerpp.amr.fragment import Fragment
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.errors import LimitError, ModelError, NerppError
from nerpp.formats.banks import comment
from nerpp.frontend.documents import sentences_in
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.inputs import Input, as_tokens, is_missing, many, warn_of_sentences
from nerpp.io.lines import Source
from nerpp.io.parallel import map_in_order
from nerpp.loading import load_concept_stage, load_relation_stage, stage_names
from nerpp.model.storage import Model
from nerpp.pipeline import analyse, find_fragments, parse
from nerpp.result import Result
from nerpp.stages import (
    ConceptStage,
    Options,
    RelationStage,
)

if TYPE_CHECKING:
    from spacy.tokens import Span

_MISSING = "the value is missing"


class _Origin(NamedTuple):
    """How a parser was loaded. `folder` is None for the bundled model, wherever that lies."""

    folder: str | None
    checksums: tuple[tuple[str, str], ...]
    concepts: str
    relations: str
    dates: str
    pipeline: str | None


class Parser:
    """Parses one sentence a call: raw text, a list of tokens, or a spaCy `Doc` or `Span`.

    Make one with `nerpp.load`. It keeps nothing between calls, so threads can share it. It can
    be pickled for joblib, Dask or Spark: each process then loads the same model once.

    >>> parser = load()
    >>> parser("The river froze.").roles()[0].argument_words
    'The river'
    """

    _origin: _Origin | None = None

    def __init__(
        self, front_end: FrontEnd, concepts: ConceptStage, relations: RelationStage
    ) -> None:
        self._front_end, self._concepts, self._relations = front_end, concepts, relations

    def __call__(self, sentence: Input) -> Result:
        """Parse one sentence. A missing or too long one gives an empty graph and an `error`."""
        if is_missing(sentence):
            return Result.refused("", _MISSING)
        warn_of_sentences(sentence)
        try:
            return parse(self._analyse(sentence), self._concepts, self._relations)
        except LimitError as error:
            return _refused(sentence, error)

    def pipe(
        self, sentences: Iterable[Input], *, jobs: int = 1, ids: Iterable[object] | None = None
    ) -> Iterator[Result]:
        """Parse lazily and in order. Every sentence gives a result, a missing one too.

        Args:
            sentences: Such as a list, or a column of a data frame.
            jobs: Processes to use; -1 is one for each core. The results are the same.
            ids: One for each sentence; by default its position, from 1.

        >>> [(r.id, r.error) for r in load().pipe(["It froze.", None], ids=["a", "b"])]
        [('a', None), ('b', 'the value is missing')]
        """
        if not isinstance(jobs, int) or (jobs < 1 and jobs != -1):
            raise ValueError(f"jobs is a number of processes, or -1 for all cores, not {jobs!r}.")
        portable = map(_portable, many(sentences))
        results = map_in_order(self._parse_portable, portable, jobs)
        named = zip(results, count(1) if ids is None else ids, strict=ids is not None)
        return (replace(result, id=str(name)) for result, name in named)

    def document(self, text: str, *, jobs: int = 1) -> list[Result]:
        """Split running text, and parse each sentence. A result's `start` is its offset in `text`.

        A blank line ends a sentence, and so does an item of a list; other line breaks do not.

        >>> [(r.start, r.text) for r in load().document("Dr. Li left. It froze.")]
        [(0, 'Dr. Li left.'), (13, 'It froze.')]
        """
        if is_missing(text):
            return [replace(Result.refused("", _MISSING), id="1")]
        if not isinstance(text, str):
            raise TypeError(f"A document is one string, not {type(text).__name__}.")
        lines = list(sentences_in(text))
        results = self.pipe((line.text for line in lines), jobs=jobs)
        return [replace(r, start=line.offset) for r, line in zip(results, lines, strict=True)]

    def concepts(self, sentence: Input, *, alternatives: int = 0) -> list[Fragment]:
        """Run the first stage alone. Each fragment keeps up to so many other readings."""
        if is_missing(sentence):
            return []
        warn_of_sentences(sentence)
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

        results = self.pipe(sentences if quiet else progress(many(sentences), "Parsing"))
        return list(map(amrlib_string if add_metadata else str, results))

    def _parse_portable(self, sentence: Tokens | str | Result) -> Result:
        return sentence if isinstance(sentence, Result) else self(sentence)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._origin is None:
            raise TypeError("Only a parser that `nerpp.load` made can go to another process.")
        return _reload, (self._origin,)

    def _analyse(self, sentence: Input) -> Sentence:
        return analyse(self._front_end, as_tokens(sentence))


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
    parser = Parser(front_end_of(folder, pipeline), first, load_relation_stage(folder, relations))
    place = None if model is None else str(folder.folder.absolute())
    checksums = tuple(sorted((part, str(sha)) for part, sha in folder.manifest["parts"].items()))
    parser._origin = _Origin(place, checksums, concepts, relations, dates, pipeline)
    return parser


def amrlib_string(result: Result) -> str:
    """Write a graph under its sentence, as amrlib does."""
    notes = [comment("snt", result.text)]
    if result.error:
        notes.append(comment("error", result.error))
    return "\n".join([*notes, str(result)])


@lru_cache(maxsize=2)
def _reload(origin: _Origin) -> Parser:
    """Load an unpickled parser, once in a process however many tasks carry it."""
    folder, checksums, concepts, relations, dates, pipeline = origin
    parser = load(folder, concepts=concepts, relations=relations, dates=dates, pipeline=pipeline)
    if parser._origin is None or parser._origin.checksums != checksums:
        raise ModelError(
            f"{folder or 'The bundled model'} is not the model that this parser was pickled with. "
            "Install the same one everywhere, or call `nerpp.load` again."
        )
    return parser


def _refused(sentence: Input, error: LimitError) -> Result:
    text = getattr(sentence, "text", sentence)
    return Result.refused(text if isinstance(text, str) else " ".join(map(str, text)), str(error))


def _portable(sentence: Input) -> Tokens | str | Result:
    """Make a cell of a column into what can go to another process, as a `Span` cannot."""
    if isinstance(sentence, str):
        return sentence
    if is_missing(sentence):
        return Result.refused("", _MISSING)
    if isinstance(sentence, Number):  # a column of texts as read from a file may hold "42"
        return str(sentence)
    warn_of_sentences(sentence)
    try:
        return as_tokens(sentence)
    except LimitError as error:
        return _refused(sentence, error)

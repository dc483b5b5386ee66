"""A model's own front end: one pass of its encoder gives everything that later stages use."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from nerpp.amr.sentence import Entity, Sentence, Tokens
from nerpp.frontend.lemmas import Lemmatizer
from nerpp.frontend.pieces import WordPieces
from nerpp.frontend.trees import best_tree
from nerpp.lexicon.spellings import plain_spelling
from nerpp.model.network import Network
from nerpp.stages import State

WINDOW = 160  # pieces; the encoder has seen few sentences that are longer
_CONTEXT_PARTS = 5  # a fifth of a window at each inner edge is read for its context alone


class Embedded(NamedTuple):
    """A sentence as the encoder takes it."""

    tokens: Tokens
    plain: list[str]  # the words, with chat spellings written out
    pieces: np.ndarray  # (piece, width), between the two end marks
    shapes: np.ndarray  # (piece,)
    counts: list[int]  # of each word's pieces


class BundledFrontEnd:
    """Analyses tokens with the encoder and heads of a model folder."""

    def __init__(self, state: State) -> None:
        self._word_pieces = WordPieces.from_state(state)
        self._window = min(WINDOW, state["sizes"].get("positions", WINDOW))
        self._pools = bool(state["sizes"].get("piece_depth"))
        self._width = state["sizes"].get("projection") or state["sizes"]["width"]
        self._pieces, self._scales = state["pieces"], state["piece_scales"][:, None]
        self._encoder, self._syntax = Network(state["encoder"]), Network(state["syntax"])
        self._labels = state["labels"]
        self._lemmatizer = Lemmatizer(self._labels["rules"], state["known_words"])

    def analyse(self, tokens: Tokens) -> Sentence:
        """Tag and parse one sentence."""
        if not tokens.words:
            return Sentence.empty(tokens.text)
        return self.annotate(self.encode(self.embed(tokens)))

    def embed(self, tokens: Tokens) -> Embedded:
        """Take the first step of `analyse`, for a sentence that has words."""
        plain = list(map(plain_spelling, tokens.words))
        ids, shapes, counts = self._word_pieces.encode(plain, tokens.spaces)
        rows = np.array(ids)
        pieces = self._pieces.take(rows, axis=0) * self._scales.take(rows, axis=0)
        return Embedded(tokens, plain, pieces, np.array(shapes), counts)

    def encode(self, embedded: Embedded) -> tuple[Embedded, np.ndarray]:
        """Take the second step: add a vector for each word."""
        return embedded, self._encode(embedded.pieces, embedded.shapes, embedded.counts)

    def annotate(self, encoded: tuple[Embedded, np.ndarray]) -> Sentence:
        """Take the last step: read every layer from the vectors."""
        ((text, words, offsets), plain, pieces, _, counts), vectors = encoded
        *best, arcs = self._syntax(vectors=vectors, positions=np.arange(len(words)))
        pos, tags, rules, entities, deps = (ids.tolist() for ids in best)
        tags, heads = self._named("tags", tags), best_tree(arcs)
        # "ppl" has the lemma of "people", but "idk" stands for several words and keeps its own.
        spelled = [word if " " in full else full for word, full in zip(words, plain, strict=True)]
        return Sentence(
            text,
            words,
            offsets,
            lemmas=list(map(self._lemmatizer.lemma, spelled, tags, rules)),
            pos=self._named("pos", pos),
            tags=tags,
            heads=heads,
            deps=[
                "root" if head < 0 else "parataxis" if dep == "root" else dep
                for head, dep in zip(heads, self._named("deps", deps), strict=True)
            ],
            entities=_spans(self._named("entities", entities)),
            vectors=vectors,
            static_vectors=_word_means(pieces, counts),
        )

    def _named(self, layer: str, ids: list[int]) -> list[str]:
        names = self._labels[layer]
        return [names[i] for i in ids]

    def _encode(self, pieces: np.ndarray, shapes: np.ndarray, counts: list[int]) -> np.ndarray:
        """Give the words' vectors. A long sentence goes in overlapping windows, with end marks."""
        count = len(pieces)
        if count <= self._window:
            return self._run(pieces, shapes, counts)
        owners = np.arange(-1, len(counts)).repeat([1, *counts])  # each piece's word
        states = np.zeros((count, self._width), np.float32)
        context = self._window // _CONTEXT_PARTS
        stride = self._window - 2 - 2 * context
        for start in range(1, count - 1, stride):
            end = min(start + stride, count - 1)
            first, last = max(start - context, 1), min(end + context, count - 1)
            rows = [0, *range(first, last), count - 1]
            inside = np.bincount(owners[first:last] - owners[first]).tolist()
            window = self._run(pieces[rows], shapes[rows], inside)
            states[start:end] = window[owners[start:end] - owners[first]]
        return _word_means(states, counts)

    def _run(self, pieces: np.ndarray, shapes: np.ndarray, counts: list[int]) -> np.ndarray:
        inputs = {"pieces": pieces[None], "shapes": shapes[None]}
        inputs["positions"] = np.arange(len(shapes))
        if self._pools:
            return self._encoder(**inputs, pooling=_pooling(counts))[0][0, 1:]
        return _word_means(self._encoder(**inputs)[0][0], counts)


def _pooling(counts: list[int]) -> np.ndarray:
    """Give the matrix that averages the two end marks, and then each word's pieces."""
    owners = np.arange(len(counts) + 1).repeat([1, *counts])
    matrix = np.zeros((len(counts) + 1, len(owners) + 1), np.float32)
    matrix[0, -1] = 0.5
    matrix[owners, np.arange(len(owners))] = 1 / np.array([2, *counts])[owners]
    return matrix


def _word_means(rows: np.ndarray, counts: list[int]) -> np.ndarray:
    """Average each word's pieces, and leave out the two end marks."""
    inner = rows[1:-1]
    if len(inner) == len(counts):
        return inner
    starts = [0, *accumulate(counts[:-1])]
    means = inner[starts]
    for word, (start, count) in enumerate(zip(starts, counts, strict=True)):
        if count > 1:
            means[word] = inner[start : start + count].sum(axis=0) / count
    return means


def _spans(labels: Sequence[str]) -> list[Entity]:
    entities: list[Entity] = []
    for token, label in enumerate(labels):
        if label.startswith("I-") and entities and entities[-1].end == token:
            entities[-1] = entities[-1]._replace(end=token + 1)
        elif label != "O":
            entities.append(Entity(token, token + 1, label[2:]))
    return entities

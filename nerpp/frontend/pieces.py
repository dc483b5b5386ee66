"""The encoder's input: word pieces, and the word shapes that an uncased encoder cannot see."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from nerpp.stages import State

_SPELLINGS = 7
SHAPES = 2 * _SPELLINGS + 1  # each spelling with and without a space after, and the edges
_EDGE = 0
_MOST_PIECES = 12  # a longer word, such as a URL, is known by its two ends


def shape_of(word: str) -> int:
    """Classify a word's spelling, from 1 to 7."""
    if word.islower():
        return 1
    if word.isupper():
        return 2 if len(word) > 1 else 3
    if word[:1].isupper():
        return 4
    if any(map(str.isalpha, word)):
        return 5
    return 6 if any(map(str.isdigit, word)) else 7


class SpecialPieces(NamedTuple):
    """The ids of the pieces that stand for no text."""

    first: int
    last: int
    unknown: int
    mask: int


class Pieces(NamedTuple):
    """A sentence between its two end marks."""

    ids: list[int]
    shapes: list[int]  # for each piece, that of its word
    counts: list[int]  # for each word, the number of its pieces


class WordPieces:
    """Splits words with the encoder's own tokeniser, given in the `tokenizers` library's JSON."""

    def __init__(self, tokenizer: str, special: SpecialPieces) -> None:
        from tokenizers import Tokenizer

        self.special = special
        self._tokenizer = Tokenizer.from_str(tokenizer)
        self._tokenizer.no_padding()
        self._tokenizer.no_truncation()
        self._tokenizer.encode_special_tokens = True  # a user's "[SEP]" is text
        self.of_word = lru_cache(maxsize=1 << 15)(self._split)

    @classmethod
    def from_state(cls, state: State) -> WordPieces:
        """Read a front end's state. Model format 1 has only an uncased BERT vocabulary."""
        if "tokenizer" in state:
            return cls(state["tokenizer"], SpecialPieces(*state["special_pieces"]))
        from tokenizers import Tokenizer, models, normalizers, pre_tokenizers

        ids = {piece: i for i, piece in enumerate(state["vocabulary"])}
        tokenizer = Tokenizer(models.WordPiece(ids, unk_token="[UNK]"))
        tokenizer.normalizer = normalizers.BertNormalizer(lowercase=True)
        tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
        special = SpecialPieces(ids["[CLS]"], ids["[SEP]"], ids["[UNK]"], ids["[MASK]"])
        return cls(tokenizer.to_str(), special)

    def state(self) -> State:
        """Give what `from_state` reads."""
        return {"tokenizer": self._tokenizer.to_str(), "special_pieces": list(self.special)}

    def _split(self, word: str) -> list[int]:
        # RoBERTa's pieces for whole words begin with a space; BERT's tokeniser drops it.
        ids = self._tokenizer.encode(" " + word, add_special_tokens=False).ids
        if len(ids) > _MOST_PIECES:
            return ids[: _MOST_PIECES // 2] + ids[-_MOST_PIECES // 2 :]
        return ids or [self.special.unknown]

    def encode(self, words: Sequence[str], spaces: Sequence[bool]) -> Pieces:
        """Split a sentence, given its words and whether a space follows each."""
        ids, shapes, counts = [self.special.first], [_EDGE], []
        for word, space in zip(words, spaces, strict=True):
            pieces = self.of_word(word)
            ids += pieces
            shapes += [shape_of(word) + _SPELLINGS * space] * len(pieces)
            counts.append(len(pieces))
        return Pieces([*ids, self.special.last], [*shapes, _EDGE], counts)

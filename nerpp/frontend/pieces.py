"""The encoder's input: word pieces, and the word shapes that an uncased encoder cannot see."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

SHAPES = 15  # seven kinds of spelling, with and without a space after, and the sentence's edges
_MOST_PIECES = 12  # a longer word, such as a URL, is known by its two ends


def shape_of(word: str) -> int:
    """Classify a word's spelling."""
    if word.islower():
        return 1
    if word.isupper():
        return 2 if len(word) > 1 else 3
    if word[:1].isupper():
        return 4
    if any(map(str.isalpha, word)):
        return 5
    return 6 if any(map(str.isdigit, word)) else 7


class WordPieces:
    """Splits words into the pieces of a BERT vocabulary."""

    def __init__(self, vocabulary: Sequence[str]) -> None:
        from tokenizers import Tokenizer, models, normalizers, pre_tokenizers

        self.vocabulary = list(vocabulary)
        ids = {piece: i for i, piece in enumerate(vocabulary)}
        self.first, self.last, self._unknown = ids["[CLS]"], ids["[SEP]"], ids["[UNK]"]
        self._tokenizer = Tokenizer(models.WordPiece(ids, unk_token="[UNK]"))
        self._tokenizer.normalizer = normalizers.BertNormalizer(lowercase=True)
        self._tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
        self.of_word = lru_cache(maxsize=1 << 15)(self._split)

    def _split(self, word: str) -> list[int]:
        ids = self._tokenizer.encode(word).ids or [self._unknown]
        half = _MOST_PIECES // 2
        return ids if len(ids) <= _MOST_PIECES else ids[:half] + ids[-half:]

    def encode(
        self, words: Sequence[str], spaces: Sequence[bool]
    ) -> tuple[list[int], list[int], list[int]]:
        """Give the piece ids, a shape for each piece, and the number of pieces in each word."""
        ids, shapes, counts = [self.first], [0], []
        for word, space in zip(words, spaces, strict=True):
            pieces = self.of_word(word)
            ids += pieces
            shapes += [shape_of(word) + 7 * space] * len(pieces)
            counts.append(len(pieces))
        return [*ids, self.last], [*shapes, 0], counts

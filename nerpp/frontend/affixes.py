"""Cut one chunk of text into words by spaCy's rules, without the second that its import takes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

RULES_FILE = "tokens.json.gz"

_LONGEST_EXCEPTION = 12  # in the words that the affixes would cut it into


@dataclass(frozen=True)
class Splitter:
    """Gives the words that a `spacy.Tokenizer` with the same rules gives.

    `exceptions` holds the words of chunks such as "don't" and "U.S.", which go before all rules.
    """

    exceptions: Mapping[str, list[str]]
    prefix: re.Pattern[str]
    suffix: re.Pattern[str]
    find_infixes: Callable[[str], Iterable[re.Match[str]]]
    url: re.Pattern[str]

    def split(self, chunk: str) -> list[str]:
        """Split text that has no white space."""
        return self._rejoined(self._cut(chunk, self.exceptions))

    def _cut(self, text: str, exceptions: Mapping[str, list[str]]) -> list[str]:
        """Peel affixes from both ends, and then cut what is left at its infixes."""
        before: list[str] = []
        after: list[str] = []
        while text and text not in exceptions:
            prefix = _found(self.prefix, text)
            rest = text.removeprefix(prefix)
            suffix = "" if rest in exceptions else _found(self.suffix, rest)
            if suffix and text.removesuffix(suffix) in exceptions:
                prefix = ""
            if not prefix and not suffix:
                break
            before.append(prefix)
            after.append(suffix)
            text = text.removeprefix(prefix).removesuffix(suffix)
        middle = exceptions.get(text) or self._at_infixes(text)
        return [word for word in (*before, *middle, *reversed(after)) if word]

    def _at_infixes(self, text: str) -> list[str]:
        if "." in text and self.url.match(text):
            return [text]
        words, done = [], 0
        for infix in self.find_infixes(text):
            if infix.start():
                words += [text[done : infix.start()], infix[0]]
                done = infix.end()
        return [*words, text[done:]]

    def _rejoined(self, words: list[str]) -> list[str]:
        """Mend the exceptions that were cut up inside a longer chunk; the longest go first."""
        runs = [
            range(start, end)
            for start in range(len(words))
            for end in range(start + 2, min(start + _LONGEST_EXCEPTION, len(words)) + 1)
            if (text := "".join(words[start:end])) in self.exceptions
            and self._cut(text, {}) == words[start:end]
        ]
        kept: list[range] = []
        seen: set[int] = set()
        for run in sorted(runs, key=len, reverse=True):
            if run[0] not in seen and run[-1] not in seen:
                kept.append(run)
            seen.update(run)
        for run in sorted(kept, key=min, reverse=True):
            words[run.start : run.stop] = self.exceptions["".join(words[run.start : run.stop])]
        return words


def _found(affix: re.Pattern[str], text: str) -> str:
    match = affix.search(text)
    return match[0] if match else ""

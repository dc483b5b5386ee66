"""Features from PropBank's description of a frame, so that a rare frame's roles can be guessed."""

from __future__ import annotations

import re

from nerpp.lexicon.frames import Frame, frames

_DESCRIBED = (":ARG0", ":ARG1", ":ARG2", ":ARG3")
NO_ROLE_WORDS = "|" * len(_DESCRIBED)
_ARTICLES = frozenset({"the", "a", "an"})


def role_words() -> dict[str, str]:
    """Give each frame's features, with bars between them.

    >>> role_words()["give-01"].split("|")[:2]
    [':ARG0 doer', ':ARG1 thing']
    """
    return {name: _features(frame) for name, frame in frames().items()}


def _features(frame: Frame) -> str:
    roles = [f"{role} {_key_word(frame.roles.get(role, ''))}" for role in _DESCRIBED]
    in_verbnet = (name for name in frame.classes if name[-1].isdigit())
    return "|".join([*roles, f"class {next(in_verbnet, '').partition('.')[0]}"])


def _key_word(description: str) -> str:
    words = (word for word in re.findall("[a-z]+", description.lower()) if word not in _ARTICLES)
    first = next(words, "")
    if first.endswith(("er", "or")) and first not in ("other", "for", "color"):
        return "doer"
    return "done" if first.endswith("ed") else first

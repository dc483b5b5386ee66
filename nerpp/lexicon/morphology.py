"""What a word is made from: the stems behind its suffixes, and its negating affixes."""

from __future__ import annotations

from functools import lru_cache

from nerpp.lexicon.dictionary import dictionary
from nerpp.lexicon.tables import lexicon

PRONOUNS = {
    form: forms.split()[0]
    for forms in (
        "i me my mine myself",
        "you your yours yourself yourselves u ur ya",
        "he him his himself",
        "she her hers herself",
        "it its itself",
        "we us our ours ourselves",
        "they them their theirs themselves",
    )
    for form in forms.split()
}
"""From each form of a personal pronoun to its concept."""

_SUFFIXES = {
    "ly": ("", "le", "e"), "ily": ("y",), "ally": ("",), "bly": ("ble",), "ness": ("",),
    "iness": ("y",), "ity": ("", "e"), "bility": ("ble",), "ful": ("",), "iful": ("y",),
    "al": ("", "e"), "ical": ("y", "ics"), "ial": ("", "e", "y"), "ic": ("", "y", "e", "ics"),
    "ous": ("", "e"), "ious": ("y", "ion"), "ive": ("", "e"), "y": ("", "e"), "ish": ("",),
    "en": ("",), "ment": ("",), "ion": ("", "e"), "ation": ("", "e"), "ication": ("y",),
    "ance": ("", "e", "ant"), "ence": ("", "e", "ent"), "ant": ("", "e"), "ent": ("", "e"),
    "ing": ("", "e"), "ed": ("", "e"), "ied": ("y",), "s": ("",), "ies": ("y",),
    "ward": ("",), "ern": ("",),
}  # fmt: skip
_NOUN_SUFFIXES = ("ance", "ence", "ment", "ion", "ity")
_ACTOR_SUFFIXES = {"er": ("", "e"), "or": ("", "e"), "ier": ("y",), "ist": ("", "e"), "ant": ("",)}
_ABLE_SUFFIXES = {"able": ("", "e", "ate"), "ible": ("", "e"), "iable": ("y",), "ably": ("", "e")}
_ADVERBS = (("ily", "y"), ("bly", "ble"), ("ly", ""), ("ly", "le"), ("ly", "l"), ("ally", ""))
_AMERICAN = (
    ("our", "or"),
    ("ise", "ize"),
    ("isation", "ization"),
    ("tre", "ter"),
    ("ence", "ense"),
)
_NEGATING_PREFIXES = ("un", "non-", "non", "in", "im", "il", "ir", "dis")
ONLY_LOOK_NEGATED = frozenset(
    "invaluable priceless inflammable infamous indifferent ingenious impassive impassioned".split()
)
_SHORTEST_STEM = 3


class _Suffixes:
    """Suffixes, each with the endings that may take its place."""

    def __init__(self, endings: dict[str, tuple[str, ...]]) -> None:
        self._by_last_letter: dict[str, list[tuple[str, tuple[str, ...]]]] = {}
        for suffix, own in endings.items():
            self._by_last_letter.setdefault(suffix[-1], []).append((suffix, own))

    def stems(self, word: str) -> list[str]:
        """List the known words that are left without a suffix."""
        stems: list[str] = []
        for suffix, endings in self._by_last_letter.get(word[-1:], ()):
            if word.endswith(suffix) and len(base := word[: -len(suffix)]) >= _SHORTEST_STEM - 1:
                stems += [base + ending for ending in endings]
                if base[-1] == base[-2]:
                    stems.append(base[:-1])
        known = lexicon().known
        return [stem for stem in stems if stem in known and len(stem) >= _SHORTEST_STEM]


_DERIVING, _OF_ACTORS, _OF_ABILITY = map(_Suffixes, (_SUFFIXES, _ACTOR_SUFFIXES, _ABLE_SUFFIXES))


@lru_cache(maxsize=1 << 14)
def stems_of(word: str) -> tuple[str, ...]:
    """List the words that a word may derive from, nearest first.

    >>> "glee" in stems_of("gleefully"), "destroy" in stems_of("destruction")
    (True, True)
    """
    tables = lexicon()
    # A word with a frame of its own only looks like a derived noun: "commence" is no "comment".
    only_looks_derived = word in tables.senses and word.endswith(_NOUN_SUFFIXES)
    near = [*tables.verbs_of_nouns.get(word, ())]
    near += [] if only_looks_derived else _DERIVING.stems(word)
    for british, american in _AMERICAN:
        if british in word and (respelled := word.replace(british, american)) in tables.known:
            near.append(respelled)
    near += tables.bases.get(word, ())
    far = [stem for step in near if step != word for stem in _DERIVING.stems(step)]
    if word.endswith("ly") and len(word) > 6 and not near and word not in tables.known:
        adjective = _rare_adjective(word)
        far += [adjective, word.removesuffix("fully"), *_DERIVING.stems(adjective)]
    return tuple([stem for stem in dict.fromkeys(near + far) if stem != word])


def _rare_adjective(adverb: str) -> str:
    """Spell the adjective behind an adverb in "-ly", where the lexicon has neither."""
    spellings = [adverb.removesuffix(old) + new for old, new in _ADVERBS if adverb.endswith(old)]
    listed = (spelling for spelling in spellings if spelling in dictionary()["J"].lemmas)
    return next(listed, spellings[0])


def verbs_of_actor(noun: str) -> list[str]:
    """List what the doer that a noun names may do: "sailor" gives "sail"."""
    listed = lexicon().verbs_of_actors.get(noun, ())
    return list(dict.fromkeys([*listed, *_OF_ACTORS.stems(noun)]))


def verbs_of_possibility(adjective: str) -> list[str]:
    """List what an adjective may say can be done: "readable" gives "read"."""
    return _OF_ABILITY.stems(adjective)


def negated_words(word: str) -> list[str]:
    """List the words that an affix of this word may negate.

    >>> negated_words("unfair"), negated_words("harmless")
    (['fair'], ['harm'])
    """
    if not word.startswith(_NEGATING_PREFIXES) and "less" not in word:
        return []
    if word in ONLY_LOOK_NEGATED:
        return []
    rests = [word.removeprefix(prefix) for prefix in _NEGATING_PREFIXES if word.startswith(prefix)]
    rests += [
        word.removesuffix(end) for end in ("less", "lessly", "lessness") if word.endswith(end)
    ]
    return [
        rest
        for rest in rests
        if len(rest) >= _SHORTEST_STEM
        and (rest in lexicon().known or stems_of(rest) or verbs_of_possibility(rest))
    ]

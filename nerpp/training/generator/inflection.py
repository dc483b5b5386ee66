"""The forms of English words."""

from __future__ import annotations

import re

# Base, past and participle.
_IRREGULAR_VERBS = """
    be/was/been have/had/had do/did/done go/went/gone eat/ate/eaten drink/drank/drunk
    buy/bought/bought sell/sold/sold bring/brought/brought find/found/found lose/lost/lost
    steal/stole/stolen hide/hid/hidden break/broke/broken build/built/built see/saw/seen
    meet/met/met write/wrote/written read/read/read drive/drove/driven ride/rode/ridden
    wear/wore/worn sew/sewed/sewn leave/left/left sleep/slept/slept sing/sang/sung swim/swam/swum
    run/ran/run fall/fell/fallen rise/rose/risen freeze/froze/frozen grow/grew/grown
    give/gave/given send/sent/sent lend/lent/lent show/showed/shown tell/told/told say/said/said
    think/thought/thought know/knew/known hear/heard/heard forget/forgot/forgotten
    begin/began/begun swear/swore/sworn teach/taught/taught forbid/forbade/forbidden
    catch/caught/caught feed/fed/fed keep/kept/kept make/made/made take/took/taken
    throw/threw/thrown hold/held/held choose/chose/chosen draw/drew/drawn bite/bit/bitten
    win/won/won pay/paid/paid speak/spoke/spoken sit/sat/sat fly/flew/flown cut/cut/cut
    hurt/hurt/hurt let/let/let come/came/come weep/wept/wept sweep/swept/swept shake/shook/shaken
    forgive/forgave/forgiven understand/understood/understood fight/fought/fought put/put/put
    sink/sank/sunk flee/fled/fled
"""
IRREGULAR = {base: forms for base, *forms in (v.split("/") for v in _IRREGULAR_VERBS.split())}
_STRESSED_LAST = ("dmit", "bmit", "ermit", "prefer", "regret", "begin", "forget", "forbid")
_PLURALS = {"child": "children", "person": "people", "knife": "knives", "shelf": "shelves"}
_PLURALS |= {"wolf": "wolves", "mouse": "mice", "goose": "geese", "scarf": "scarves"}
_PLURALS |= {"potato": "potatoes", "tomato": "tomatoes", "wife": "wives", "calf": "calves"}
_PLURALS |= {"crisis": "crises"}
_DEGREES = {"good": ("better", "best"), "bad": ("worse", "worst")}


def _suffixed(word: str, suffix: str) -> str:
    """Add a suffix that starts with a vowel."""
    if re.fullmatch(r"(qu|[^aeiou])*[aeiou][^aeiouwxy]", word) or word.endswith(_STRESSED_LAST):
        return word + word[-1] + suffix
    if suffix != "ing":
        return re.sub(r"(?<=[^aeiou])y$", "i", word).removesuffix("e") + suffix
    if word.endswith("ie"):
        return word[:-2] + "ying"
    return re.sub(r"(?<=.[^eoy])e$", "", word) + suffix


def _with_s(word: str) -> str:
    if re.search(r"(s|x|z|ch|sh)$", word):
        return word + "es"
    return re.sub(r"(?<=[^aeiou])y$", "ie", word) + "s"


def plural_of(noun: str) -> str:
    """Give a noun's plural.

    >>> plural_of("berry"), plural_of("fisherman")
    ('berries', 'fishermen')
    """
    if noun.endswith("man") and noun != "human":
        return noun[:-3] + "men"
    return _PLURALS.get(noun) or _with_s(noun)


def present_of(verb: str) -> str:
    """Give the third person singular."""
    return {"be": "is", "have": "has", "do": "does", "go": "goes"}.get(verb) or _with_s(verb)


def past_of(verb: str) -> str:
    """Give the simple past."""
    return IRREGULAR[verb][0] if verb in IRREGULAR else _suffixed(verb, "ed")


def participle_of(verb: str) -> str:
    """Give the past participle."""
    return IRREGULAR[verb][1] if verb in IRREGULAR else _suffixed(verb, "ed")


def gerund_of(verb: str) -> str:
    """Give the form in -ing."""
    return _suffixed(verb, "ing")


def degrees_of(adjective: str) -> tuple[str, str]:
    """Give the comparative and the superlative.

    >>> degrees_of("big"), degrees_of("fragile")
    (('bigger', 'biggest'), ('more fragile', 'most fragile'))
    """
    if adjective in _DEGREES:
        return _DEGREES[adjective]
    syllables = len(re.findall(r"[aeiouy]+", adjective.removesuffix("e")))
    short = syllables == 1 or (syllables == 2 and adjective.endswith("y"))
    if short and not adjective.endswith("ed"):
        return _suffixed(adjective, "er"), _suffixed(adjective, "est")
    return f"more {adjective}", f"most {adjective}"


def with_article(words: str) -> str:
    """Put "a" or "an" in front."""
    vowel = re.match(r"(?!uni|use|ute|eu|ewe|one)[aeiou]|honest|hour|heir", words)
    return f"an {words}" if vowel else f"a {words}"

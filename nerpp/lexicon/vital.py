"""Vital words: the numbers, names and negations that a graph must not lose in silence."""

from __future__ import annotations

import re
from enum import StrEnum

from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense, unquote
from nerpp.lexicon.tables import lexicon
from nerpp.values.numbers import PLURAL_SCALES, read_number

_NEGATIONS = frozenset("not n't nt no never without cannot idk idc dunno".split())
_NEGATIVE_CONCEPTS = frozenset(
    "- no no-longer no-one nothing none instead-of-91 regardless-91 request-confirmation-91".split()
)
_BEFORE_A_SENTENCE = frozenset({'"', "'", ":", ".", "!", "?", "...", ""})
_FUNCTION_WORDS = frozenset("ADP AUX CCONJ DET PART PRON SCONJ".split())
_AFTER_IDLE_ONE = frozenset("day morning afternoon evening night time hand another".split())
_NUMERO = re.compile(r"no\.[0-9]")  # "No. 7"
_DIGITS = re.compile(r"\d+(?:\.\d+)*")


class Vital(StrEnum):
    """The kinds of vital word."""

    NUMBER = "number"
    NAME = "name"
    NEGATION = "negation"


def vital_words(sentence: Sentence) -> dict[int, Vital]:
    """Give the kind of each vital token."""
    found = {}
    for token, word in enumerate(sentence.words):
        is_ordinary = word.isalpha() and word.islower() and sentence.pos[token] != "NUM"
        may_negate = word in _NEGATIONS or sentence.lemmas[token] in _NEGATIONS
        if is_ordinary and not may_negate and word not in PLURAL_SCALES:
            continue
        if _is_a_number(sentence, token):
            found[token] = Vital.NUMBER
        elif _is_a_negation(sentence, token):
            found[token] = Vital.NEGATION
        elif _is_in_a_name(sentence, token):
            found[token] = Vital.NAME
    return found


def _is_a_negation(sentence: Sentence, token: int) -> bool:
    if sentence.lower[token] == "no" and _NUMERO.match("".join(sentence.lower[token : token + 3])):
        return False
    if negates_nothing(sentence, token):
        return False
    return sentence.lower[token] in _NEGATIONS or sentence.lemmas[token] in ("not", "without")


def negates_nothing(sentence: Sentence, token: int) -> bool:
    """Spot the "not" of "not only ... but" and of "whether or not"."""
    words = sentence.lower
    if words[token] != "not":
        return False
    if words[token + 1 : token + 2] in (["only"], ["just"], ["merely"]):
        return words[token + 1] == "only" or "also" in words[token:]
    return "whether" in words[:token] and words[token - 1] == "or"


def _is_in_a_name(sentence: Sentence, token: int) -> bool:
    word, pos = sentence.words[token], sentence.pos[token]
    if word.islower() or not any(map(str.isalpha, word)):
        return False
    is_known = sentence.lemmas[token].lower() in lexicon().known
    may_open_a_sentence = token == 0 or sentence.words[token - 1] in _BEFORE_A_SENTENCE
    if token and sentence.words[token - 1] == '"' and not sentence.spaces[token - 1]:
        # A title often opens a quotation, and is tagged as the words that it is made of.
        may_open_a_sentence = pos != "NOUN" and is_known
    is_function_word = pos in _FUNCTION_WORDS and is_known
    is_function_word &= not sentence.tags[token].startswith("NN")  # the two taggers must agree
    is_capitalised = word[0].isupper() and not may_open_a_sentence
    return pos == "PROPN" or (is_capitalised and not is_function_word)


def _is_a_number(sentence: Sentence, token: int) -> bool:
    word = sentence.lower[token]
    if not word.isalpha() and any(map(str.isnumeric, word)):
        return not sentence.lemmas[token].isalpha() and word != "<3"  # "b4" stands for a word
    if word in PLURAL_SCALES:
        return True
    if sentence.pos[token] != "NUM" or not read_number(word):
        return False
    # "One" often counts nothing: "the old one", "one of them", "no one", "one day".
    return word != "one" or _counts(sentence, token)


def _counts(sentence: Sentence, token: int) -> bool:
    head = sentence.heads[token]
    if head <= token or sentence.deps[token] != "nummod":
        return False
    return sentence.lower[head] not in _AFTER_IDLE_ONE


def holds(action: Action, subgraph: Subgraph, kind: Vital, word: str) -> bool:
    """Tell whether a subgraph accounts for a vital word of its span, given in lower case.

    A number needs a reader, or else its value or spelling among the nodes.

    >>> five = Subgraph.constant("5")
    >>> [holds(Action.DICT, five, Vital.NUMBER, word) for word in ("five", "5", "55")]
    [True, True, False]
    """
    if kind is Vital.NAME or action in (Action.NAME, Action.PERSON, Action.VALUE, Action.DATE):
        return True
    if kind is Vital.NEGATION:
        return any(node.label in _NEGATIVE_CONCEPTS for node in subgraph.nodes)
    labels = [unquote(node.label).lower() for node in subgraph.nodes]
    if (number := read_number(word.removesuffix("s"))) and unquote(number.label) in labels:
        return True
    # A name may be cut up in another way: "IL-2" as "IL" and "2".
    stated = [digits for label in labels for digits in _DIGITS.findall(strip_sense(label))]
    stated += [digits for n in subgraph.nodes if n.constant for digits in _DIGITS.findall(n.label)]
    wanted = _DIGITS.findall(word)
    return bool(wanted) and set(wanted) <= set(stated)
